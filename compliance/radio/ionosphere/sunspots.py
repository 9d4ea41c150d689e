"""The two series of sunspot numbers. The methods take the classic one, as their maps do."""

from typing import Literal

from compliance.notes import Note

SunspotSeries = Literal["classic", "2015"]
"""That which was published until June 2015, and that which SILSO has published since."""
_OVER_CLASSIC = 1.45


def classic_number(number: float, series: SunspotSeries | None) -> float:
    return number / _OVER_CLASSIC if series == "2015" else number


def series_notes(series: SunspotSeries | None) -> list[Note]:
    text = (
        f"Sunspot numbers were given in the series of 2015, and are divided by {_OVER_CLASSIC} "
        "for the classic one."
    )
    return [Note("sunspots-converted", text, "minor")] if series == "2015" else []
