"""An audit and a channel search as text."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from compliance.model.administrations import country
from compliance.model.check.finding import SEVERITY, Verdict
from compliance.model.plan.audit import Audit, ChannelOffer, Scan, Standing
from compliance.model.plan.reference import Reference
from compliance.model.stations.airtime import times_on_air
from compliance.model.stations.modulation import AM, in_words
from compliance.model.stations.station import Station
from compliance.model.wording import counted, exact, kw, limit_kw, site
from compliance.notes import Mend
from compliance.reports.check.sentences import interferers
from compliance.reports.table import NOTHING, figure, table
from compliance.reports.terminal import note_lines, paragraphs, with_mends

_MOST_LISTED = 40


def reference_sentence(reference: Reference) -> str:
    return (
        f"Reference situation of {reference.plan} {reference.state}: "
        f"{counted(reference.stations, 'station')}{', declared complete' * reference.complete}."
    )


def audit_sentences(audit: Audit) -> list[str]:
    counts = ", ".join(f"{count:,} {verdict}" for verdict, count in audit.counts.items() if count)
    head = (
        f"{counted(len(audit.stations), 'station')} under "
        f"{audit.plan_name}{counts and ': '}{counts}."
    )
    return [head, *([reference_sentence(audit.reference)] if audit.reference else [])]


def by_administration(stations: Iterable[Standing]) -> dict[str, Counter[Verdict]]:
    found: dict[str, Counter[Verdict]] = defaultdict(Counter)
    for station in stations:
        found[station.administration or ""][station.verdict] += 1
    return dict(sorted(found.items()))


def audit_text(audit: Audit) -> str:
    summary = table(
        ["Administration", *(f">{verdict}" for verdict in SEVERITY)],
        (
            [country(symbol) if symbol else "unreadable", *(f"{counts[v]:,}" for v in SEVERITY)]
            for symbol, counts in by_administration(audit.stations).items()
        ),
    )
    ranked = sorted(audit.stations, key=lambda station: -SEVERITY.index(station.verdict))
    stations = table(
        [
            "Station",
            ">kHz",
            "Period",
            "Verdict",
            ">Usable",
            ">Range",
            "Why, or else the main interferers",
        ],
        (
            [
                f"{s.name} ({s.administration or '?'})"
                + ", DRM" * (s.modulation not in (None, AM))
                + f", class {s.station_class}" * bool(s.station_class),
                figure(s.frequency_khz, "g"),
                s.period or "",
                s.verdict,
                figure(s.usable_field_dbuv_m, ".1f"),
                figure(s.service_range_km, ".1f"),
                next(
                    (why for why in s.reasons if why not in audit.warnings),
                    interferers(s.interferers),
                ),
            ]
            for s in ranked[:_MOST_LISTED]
        ),
    )
    key = (
        "Usable field at the site in dBµV/m and range in km; by night, unless the station has "
        "only the day."
    )
    if rest := len(ranked[_MOST_LISTED:]):
        more = with_mends(f"and {rest:,} more.", [Mend("see-all-stations")])
        key = f"{more}\n{key}"
    tables = (summary, f"{stations}\n{key}") if ranked else ()
    return paragraphs("\n".join(audit_sentences(audit)), *tables, note_lines(audit.notes))


def offer_power(offer: ChannelOffer) -> str:
    """In brackets while the verdict is undetermined."""
    if offer.max_power_kw is not None:
        return limit_kw(offer.max_power_kw)
    return "no limit" if offer.verdict == "compliant" else f"({limit_kw(offer.power_kw)})"


def offer_limiter(offer: ChannelOffer, station: Station) -> str:
    if (limit := offer.limited_by) is None:
        return NOTHING
    return (
        limit.rule
        if limit.administration == station.administration
        else country(limit.administration)
    )


def offer_people(offer: ChannelOffer) -> list[str]:
    """At home and abroad."""
    people = offer.people
    return [f"{people.at_home:,}", f"{people.abroad:,}"] if people else [NOTHING] * 2


def offer_harm(offer: ChannelOffer) -> str:
    """The own station that suffers most, and how many others do."""
    if not offer.own_stations:
        return NOTHING
    worst, *others = offer.own_stations
    by = ""
    if worst.increase_db is not None:
        by = f" {worst.increase_db:+.1f} dB"
    elif worst.margin_db is not None:
        by = f" {-worst.margin_db:.1f} dB over"
    return f"{worst.name}{by}" + f" and {len(others)} more" * bool(others)


def other_bands(scan: Scan) -> str:
    """Empty if every channel is shown."""
    rest = len(scan.channels) - len(scan.own_band)
    return f"Not shown: {counted(rest, 'channel')} outside the station's band." * bool(rest)


def scan_text(scan: Scan) -> str:
    station = scan.station
    head = (
        f"{station.name} ({station.administration}) at {site(*station.position)}: up to "
        f"{kw(station.power_kw)} on {station.antenna}, "
        + f"{in_words(station.modulation)}, " * station.is_digital
        + f"class {station.station_class}, " * bool(station.station_class)
        + f"{'day and night' if station.period == 'always' else f'by {station.period}'}"
    )
    channels = table(
        [
            ">kHz",
            ">No agreement up to",
            "Set by",
            ">Usable",
            ">Range",
            ">At home",
            ">Abroad",
            "Harms our own",
            f"At {kw(station.power_kw)}",
            "Ask",
        ],
        (
            [
                exact(c.frequency_khz),
                offer_power(c),
                offer_limiter(c, station),
                figure(c.usable_field_dbuv_m, ".1f"),
                figure(c.service_range_km, ".1f"),
                *offer_people(c),
                offer_harm(c),
                c.verdict,
                " ".join(c.administrations_to_ask),
            ]
            for c in scan.own_band
        ),
    )
    key = (
        "Usable field at the site in dBµV/m. Range in km and people in the towns served, by "
        f"{times_on_air(station)[0]}.\nThese and the harm are at that power or the wanted one, "
        "whichever is less. A channel that harms our own stations comes after those that do not."
    )
    if rest := other_bands(scan):
        key += f"\n{rest} The JSON has them."
    return paragraphs(
        "\n".join([head, *map(reference_sentence, scan.references)]),
        f"{channels}\n{key}",
        note_lines(scan.notes),
    )
