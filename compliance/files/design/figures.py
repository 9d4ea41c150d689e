"""Settles what the figures of a pattern's table are, and refuses those that look otherwise."""

from compliance.errors import InputError
from compliance.files.design.heads import Head
from compliance.files.design.scales import (
    MOST_EXCESS_DB,
    RELATIVE_DB,
    Scale,
    bare_words,
    scale_in,
    words_of,
)
from compliance.notes import Mend, Note

KINDS = (
    "gain_db (over a short vertical), gain_dbi, attenuation_db, relative_db, relative_field, "
    'relative_power, or a field with its power and distance, as in "mV/m for 50 kW at 1 km"'
)
_DEFINED_KEYS = ("field_mv_m", "relative_db", "gain_db")
"""Their distance and reference antenna hold whatever a title says."""
_KEYS = (
    *_DEFINED_KEYS,
    "gain_dbi",
    "gain_dbd",
    "attenuation_db",
    "relative_field",
    "relative_power",
)


def scale_of(head: Head, heading: str, told: str | None, corner: bool) -> tuple[Scale, list[Note]]:
    stated = scale_in(heading, beside_angle=corner)
    if told:
        if not (scale := scale_in(told)):
            raise InputError(
                f'{head.table.place}: "{told}" is no kind of figure for a pattern. Write {KINDS}.'
            )
        notes = []
        if stated and not stated.converts_as(scale):
            text = f"The heading says {stated.name}, which is overruled."
            notes.append(Note("heading-overruled", text))
        return scale._replace(power_assumed=False), notes
    if not stated:
        raise _what_figures(head, heading, corner)
    return stated._replace(power_assumed=stated.power_assumed and not is_key(heading)), []


def _what_figures(head: Head, heading: str, corner: bool) -> InputError:
    """The question to ask of a heading that leaves its figures open."""
    if words_of(heading) == {"db"}:
        text = (
            "does not say whether more is stronger or weaker, nor over what. Head the column "
            "relative_db if the highest figure is the peak, attenuation_db if the lowest is, or "
            "gain_db for gains over a short vertical."
        )
    else:
        unknown = [] if corner else sorted(bare_words(heading))
        cause = f' ("{unknown[0]}" is not understood)' if unknown else ""
        text = (
            f"does not say what its figures are{cause}. They could be losses, gains over another "
            f"antenna, or levels of an unknown power. Head the column {KINDS}."
        )
    return InputError(f'{head.place}: "{heading}" {text}', Mend("name-pattern-values", "KIND"))


def is_key(heading: str) -> bool:
    """Whoever writes a heading as the manual does means what the manual says."""
    return heading.lower() in _KEYS


def check_signs(
    head: Head, heading: str, told: str | None, scale: Scale, gains_db: list[float]
) -> None:
    """Offices write attenuations with either sign, and call them relative levels too."""
    lowest, highest = min(gains_db, default=0), max(gains_db, default=0)
    if scale.sign < 0 and highest > max(-lowest, 0):
        raise InputError(
            f'{head.place}: the attenuations under "{heading}" are negative, which would make them '
            "gains. If they are levels below the peak, head the column relative_db.",
            Mend("name-pattern-values", "relative_db"),
        )
    if scale == RELATIVE_DB:
        rises = lowest >= 0 and highest > lowest
    else:
        is_gain = not scale.per_decade and scale.offset_db is not None
        rises = is_gain and 0 <= lowest - (scale.offset_db or 0) < 1 and highest > MOST_EXCESS_DB
    if rises and not (told or is_key(heading)):
        raise InputError(
            f'{head.place}: the figures under "{heading}" rise from 0, as attenuations do. Head '
            "the column attenuation_db or, if the highest is the peak, relative_db or gain_db.",
            Mend("name-pattern-values", "attenuation_db"),
        )


def check_ratios(head: Head, heading: str, scale: Scale, gains_db: list[float]) -> list[Note]:
    """Ratios to the peak reach 1 or 100, give or take a tenth. Other figures may be decibels."""
    if not scale.per_decade or scale.offset_db is not None or not gains_db:
        return []
    ratios = sorted({10 ** (gain_db / scale.per_decade) for gain_db in gains_db})
    # A lone 99 or 100 far above the rest is how a table of attenuations writes a null.
    is_null = len(ratios) > 2 and ratios[0] == 0 and ratios[-2] < ratios[-1] / 2
    if ratios[-1] <= 1.1 or (90 <= ratios[-1] <= 110 and not is_null):
        return []
    text = (
        f'the figures under "{heading}" reach {ratios[-1]:g}, but {scale.name} rise smoothly to 1 '
        "or 100 %. If they are decibels below the peak, head the column attenuation_db"
    )
    if is_key(heading):
        return [Note("values-doubtful", f"T{text[1:]}.")] if ratios[0] == 0 else []
    raise InputError(
        f"{head.place}: {text}; if the highest is the peak, relative_field or relative_power.",
        Mend("name-pattern-values", "KIND"),
    )


def check_decibels(head: Head, heading: str, scale: Scale, gains_db: list[float]) -> None:
    """Figures that rise to just 1, or from above 0 to just 100, may be ratios."""
    if scale.per_decade or scale.offset_db or is_key(heading):
        return
    figures = sorted({scale.sign * gain_db for gain_db in gains_db})
    if len(figures) > 2 and (
        (figures[0] >= 0 and figures[-1] == 1) or (figures[0] > 0 and figures[-1] == 100)
    ):
        raise InputError(
            f'{head.place}: the figures under "{heading}" rise to {figures[-1]:g}, as ratios do. '
            "Head the column relative_field or relative_power or, if they are decibels, "
            "attenuation_db, relative_db or gain_db.",
            Mend("name-pattern-values", "KIND"),
        )
