"""How figures and lists are written in sentences and tables."""

from collections.abc import Iterable

BEYOND_ANY_TRANSMITTER_KW = 10_000
"""The strongest broadcast transmitters have some 2,500 kW. A higher limit is not worth telling."""
_IN_WATTS_BELOW_KW = 0.1

MONTHS = (
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
)


def clock(hour: float) -> str:
    return "{:02}:{:02}".format(*divmod(round(hour * 60), 60))


def kw(power_kw: float) -> str:
    return f"{power_kw:,.10g} kW"


def limit_kw(power_kw: float) -> str:
    """A computed limit: in watts if it is tiny, and without its figure if that is of no use."""
    if power_kw > BEYOND_ANY_TRANSMITTER_KW:
        return f"over {kw(BEYOND_ANY_TRANSMITTER_KW)}"
    if 0 < power_kw < _IN_WATTS_BELOW_KW:
        return "under 1 W" if power_kw < 0.001 else f"{1000 * power_kw:.10g} W"
    return kw(power_kw)


def khz(frequency_khz: float) -> str:
    """In MHz above short wave."""
    if frequency_khz > 30_000:
        return f"{frequency_khz / 1000:.12g} MHz"
    return f"{frequency_khz:.12g} kHz"


def site(latitude: float, longitude: float, *, decimals: int = 2) -> str:
    north, east = "N" if latitude >= 0 else "S", "E" if longitude >= 0 else "W"
    return f"{abs(latitude):.{decimals}f}{north} {abs(longitude):.{decimals}f}{east}"


def exact(number: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(number)).removesuffix(".0")


def listed(items: Iterable[str]) -> str:
    """As in "a, b and c", each item once."""
    *first, last = dict.fromkeys(items)
    return f"{', '.join(first)} and {last}" if first else last


def some(items: Iterable[str], most: int = 3) -> str:
    """As in "a, b, c and 12 more"."""
    items = list(dict.fromkeys(items))
    rest = len(items) - most
    return listed([*items[:most], f"{rest:,} more"] if rest > 1 else items)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def at_most(power_kw: float | None) -> str:
    """To follow a verdict."""
    return "" if power_kw is None else f" ({kw(power_kw)} at most)"
