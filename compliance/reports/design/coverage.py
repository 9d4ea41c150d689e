"""A coverage in words and tables, for every face."""

from collections.abc import Sequence

from compliance.model.design.coverage import Coverage, Radial, ServiceArea
from compliance.model.design.people import Town
from compliance.model.wording import counted, kw, listed
from compliance.notes import Note, major_first
from compliance.reports.table import NOTHING, figure, table
from compliance.reports.terminal import note_lines, paragraphs

PEOPLE_HEADINGS = (
    ">People in towns",
    ">At home",
    ">Abroad",
    ">Towns",
    ">Ground wave (km)",
    ">Needed at the site (dBµV/m)",
)
_MOST_NAMED = 5


def coverage_title(result: Coverage) -> str:
    hours = result.hours_after_sunset
    when = f"by {result.period}" if hours is None else f"{hours:g} h after sunset"
    what = f"{result.min_field_dbuv_m:g} dBµV/m or more"
    what = "Above the usable field" if result.against == "usable-field" else what
    return f"{what}, {when} ({result.method})"


def no_service(result: Coverage) -> str:
    return f"no service by {result.period}"


def range_text(service: ServiceArea) -> str:
    ranges = [radial.range_km for radial in service.radials]
    ends = (f"{km:,.{int(km < 100)}f}" for km in (min(ranges), max(ranges)))
    return "–".join(dict.fromkeys(ends)) + " km"


def spans(radial: Radial, what: str) -> str:
    """Where a radial has a zone, or selective fading, as in "0–40, 95–120"."""
    found: list[list[float]] = []
    for stretch in radial.stretches:
        if stretch.zone == what or (what == "selective" and stretch.selective_fading):
            if found and found[-1][1] == stretch.from_km:
                found[-1][1] = stretch.to_km
            else:
                found.append([stretch.from_km, stretch.to_km])
    return ", ".join(f"{start:.0f}–{end:.0f}" for start, end in found) or NOTHING


def people_cells(service: ServiceArea) -> list[str]:
    """Its cells under `PEOPLE_HEADINGS`."""
    people = service.people
    counts = (people.total, people.at_home, people.abroad, people.towns)
    return [
        *(f"{count:,}" for count in counts),
        figure(service.service_range_km, ",.1f"),
        figure(service.needed_dbuv_m, ".1f"),
    ]


def coverage_sentences(result: Coverage) -> list[str]:
    """Whom the change gains and loses, and where to look if nothing is served at this time."""
    said = []
    if not result.area_km2:
        said.append(f"The proposed station has {no_service(result)}.")
    for word, change in (("Gained", result.gained), ("Lost", result.lost)):
        if change.towns:
            said.append(
                f"{word}: {change.total:,} people in {counted(change.towns, 'town')}"
                f"{_largest(change.largest, change.towns)}."
            )
    return said


def _largest(towns: Sequence[Town], count: int) -> str:
    names = [f"{town.name} ({town.administration})" for town in towns[:_MOST_NAMED]]
    return f"{', the largest being' if count > len(names) else ':'} {listed(names)}"


def coverage_notes(result: Coverage) -> list[Note]:
    """Those of both periods, each once."""
    return major_first(list(dict.fromkeys(note for each in result.periods for note in each.notes)))


def coverage_text(result: Coverage) -> str:
    kinds = (*result.zones_km2, "selective")
    radials = table(
        [
            ">Azimuth",
            *(f">{case.capitalize()} km" for case in result.cases),
            *map(str.capitalize, kinds),
        ],
        (
            [
                f"{radial.azimuth_deg:g}°",
                *(f"{service.radials[n].range_km:.1f}" for service in result.cases.values()),
                *(spans(radial, kind) for kind in kinds),
            ]
            for n, radial in enumerate(result.radials)
        ),
    )
    key = (
        f"These are the radials by {result.period}. Zones and selective fading are those of the "
        "proposed station, in km from its site."
    )
    is_served = any(service.area_km2 for service in result.cases.values())
    return paragraphs(
        *map(_period_text, result.periods),
        f"{radials}\n{key}" * is_served,
        note_lines(coverage_notes(result)),
    )


def _period_text(result: Coverage) -> str:
    areas = table(
        ["", "Station", ">Range", ">Area km²", ">Primary", ">Fading", ">Secondary", ">Selective"],
        (
            [
                case.capitalize(),
                f"{kw(s.station.power_kw)} on {s.station.antenna}",
                range_text(s) if s.area_km2 else no_service(result),
                *(
                    f"{km2:,.0f}" if s.area_km2 else NOTHING
                    for km2 in (s.area_km2, *s.zones_km2.values(), s.selective_fading_km2)
                ),
            ]
            for case, s in result.cases.items()
        ),
    )
    people = table(
        ["", *PEOPLE_HEADINGS],
        ([case.capitalize(), *people_cells(s)] for case, s in result.cases.items()),
    )
    head = f"{result.station}: {coverage_title(result)}"
    return paragraphs(head, areas, "\n".join([people, *coverage_sentences(result)]))
