"""A settled proposal as a remedy: whom it serves, what it gives up, and what it radiates."""

from collections.abc import Iterator, Sequence

import numpy as np

from compliance.model.antenna.base import BaseAntenna
from compliance.model.antenna.simple import DipoleArray, Vertical
from compliance.model.antenna.towers import TowerArray
from compliance.model.check.assessment import Assessment, Inputs
from compliance.model.check.finding import Service, admissible_kw
from compliance.model.check.proposal import PERIODS
from compliance.model.design.people import People
from compliance.model.design.remedies import Direction, Remedy, RemedyKind, Served
from compliance.model.stations.airtime import times_on_air
from compliance.model.stations.station import Station
from compliance.model.wording import counted, khz, kw, listed, some
from compliance.radio.antennas.patterns import wavelength_m
from compliance.radio.methods.method import band_of
from compliance.studies.check.situations import situations
from compliance.studies.design.people import people_served
from compliance.studies.design.remedies.asked import Asked, period_of
from compliance.studies.design.remedies.rays import Rays
from compliance.studies.design.remedies.settling import Settled, safe_kw

_STEP_DEG = 3
_NOBODY = People(at_home=0, abroad=0, towns=0)
_WORTH_TELLING = 0.95


def served(rows: Sequence[tuple[Inputs, Station]]) -> Served | None:
    """Whom a station's rows serve, each among the interferers of its inputs; None above MF.

    A null floor is a bound on the harm, so it serves nobody.
    """
    if any(band_of(station.frequency_khz) != "lf-mf" for _, station in rows):
        return None
    people = dict.fromkeys(PERIODS, _NOBODY)
    for inputs, station in rows:
        ideal = station.antenna.model_copy(update={"null_floor_db": None})
        periods = [station.period] if inputs.counterpart else times_on_air(station)
        for period in (period for period in PERIODS if period in periods):
            people[period] = people_served(
                inputs, station.model_copy(update={"antenna": ideal}), period
            )
    day, night = people.values()
    return Served(at_home=(day.at_home + night.at_home) // 2, day=day, night=night)


def served_by(rows: Sequence[Inputs]) -> Served | None:
    return served([(inputs, inputs.station) for inputs in rows])


def remedy_of(kind: RemedyKind, asked: Asked, settled: Settled, today: Served | None) -> Remedy:
    """Without its radiation. `today` is whom the station serves at present."""
    assessment = settled.assessment
    day, night = (assessment.during(period).inputs for period in PERIODS)
    rows = [part.inputs for part in assessment.parts]
    people, in_short = served_by(rows), summary(asked, rows)
    own = tuple(dict.fromkeys(service.name for service in assessment.own_stations))
    gives_up = [*_changes(asked, assessment), *_service_lost(people, today)]
    gives_up += [f"It harms our own {some(map(_harm, assessment.own_stations))}."] if own else []
    major = (note for part in assessment.parts for note in part.notes if note.weight == "major")
    return Remedy(
        kind=kind,
        summary=in_short,
        power_kw=night.station.power_kw,
        day_power_kw=day.station.power_kw if assessment.other_period else None,
        max_power_kw=assessment.max_power_kw,
        safe_power_kw=assessment.safe_power_kw,
        period=period_of(assessment.inputs.station) if assessment.other_period else None,
        people=people,
        gives_up=tuple(gives_up),
        own_stations=own,
        people_lost=sum(service.people_lost or 0 for service in assessment.own_stations),
        notes=tuple(dict.fromkeys(major)),
        proposal=settled.proposal.model_copy(update={"title": f"{night.station.name}: {in_short}"}),
        station=night.station,
        radiation=(),
    )


def _harm(service: Service) -> str:
    facts = [f"{service.increase_db:+.1f} dB by {service.period}"] if service.increase_db else []
    facts += [f"{service.people_lost:,} people lost"] if service.people_lost else []
    return service.name + (f" ({', '.join(facts)})" if facts else "")


def radiation_of(inputs: Inputs, limits: Rays) -> tuple[Direction, ...]:
    """By azimuth, what the station radiates and what the strictest point there admits."""
    station = inputs.station
    pattern = situations(inputs)[0].transmitter(station).pattern
    azimuths_deg = np.arange(0, 360, _STEP_DEG)
    fields = pattern.field_mv_m(np.radians(np.arange(0, 91, 2)), np.radians(azimuths_deg)[:, None])
    fields = fields * station.power_kw**0.5
    shares = limits.shares(pattern) * station.power_kw
    admissible_v = limits.weight.sum(axis=1) ** -0.5
    sectors = np.round(np.degrees(limits.azimuth_rad) / _STEP_DEG) % azimuths_deg.size
    directions = []
    for sector, azimuth_deg in enumerate(azimuths_deg.tolist()):
        rows = np.flatnonzero(sectors == sector)
        row = rows[np.argmax(shares[rows])] if rows.size else None
        directions.append(
            Direction(
                azimuth_deg=azimuth_deg,
                horizon_v=round(fields[sector, 0], 2),
                strongest_v=round(fields[sector].max(), 2),
                radiated_v=None
                if row is None
                else round(admissible_v[row] * shares[row] ** 0.5, 2),
                admissible_v=None if row is None else round(admissible_v[row], 2),
            )
        )
    return tuple(directions)


def _as_asked(asked: Asked, station: Station) -> Station:
    return asked.assessment.during(period_of(station)).inputs.station


def _has_new_antenna(wanted: Station, station: Station) -> bool:
    return station.frequency_khz == wanted.frequency_khz and station.antenna != wanted.antenna


def summary(asked: Asked, rows: Sequence[Inputs]) -> str:
    """The power of each row, and whatever else is not as it was asked for."""
    words = []
    for station in (row.station for row in rows):
        is_new = _has_new_antenna(_as_asked(asked, station), station)
        antenna = f" on {_named(station.antenna)}" if is_new else ""
        words.append(
            kw(admissible_kw(station.power_kw) or station.power_kw)
            + antenna
            + f" by {station.period}" * (len(rows) > 1)
        )
    frequency_khz = rows[0].station.frequency_khz
    is_moved = frequency_khz != asked.station.frequency_khz
    return listed(words) + (f" on {khz(frequency_khz)}" if is_moved else "")


def _named(antenna: BaseAntenna) -> str:
    if isinstance(antenna, DipoleArray):
        count = antenna.dipoles_per_row
        dipoles = f"{count} × {count} dipoles" if count > 1 else "one dipole"
        return f"{dipoles}, axis {antenna.axis_azimuth_deg:g}°"
    if isinstance(antenna, TowerArray):
        return counted(len(antenna.towers), "tower")
    assert isinstance(antenna, Vertical)
    return f"a mast of {antenna.height_m:g} m"


def _changes(asked: Asked, assessment: Assessment) -> Iterator[str]:
    frequency_khz = assessment.inputs.station.frequency_khz
    is_moved = frequency_khz != asked.station.frequency_khz
    if is_moved:
        yield f"Listeners must tune to {khz(frequency_khz)}, and the antenna be matched to it."
    for part in assessment.parts:
        station, before = part.inputs.station, part.inputs.before
        wanted = _as_asked(asked, station)
        is_new = _has_new_antenna(wanted, station)
        if station.power_kw < wanted.power_kw:
            less_db = 10 * np.log10(wanted.power_kw / station.power_kw)
            asked_for = f"the {kw(wanted.power_kw)} asked for"
            text = f"The power{part.when} is {less_db:.1f} dB below {asked_for}"
            no_gain = before and station.power_kw <= before.power_kw
            yield f"{text}, and no more than today." if no_gain else f"{text}."
            if station.power_kw < _WORTH_TELLING * safe_kw(part):
                why = "hold with its doubts together" + " and a building error" * is_new
                why = f"spare our own stations, or to {why}" if is_moved else why
                yield f"It stays below its safe power{part.when}, to {why}."
        if is_new:
            yield from _to_build(station)


def _to_build(station: Station) -> Iterator[str]:
    antenna, wave_m = station.antenna, wavelength_m(station.frequency_khz)
    if isinstance(antenna, Vertical):
        height = antenna.electrical_height(station.frequency_khz)
        yield f"A mast of {antenna.height_m:g} m ({height:.2f} λ) must be built."
    elif isinstance(antenna, DipoleArray):
        height_m = antenna.electrical_height(station.frequency_khz) * wave_m
        yield (
            f"{counted(antenna.dipoles_per_row**2, 'dipole')} of {wave_m / 2:.0f} m must be hung "
            f"{height_m:.0f} m above the ground."
        )
        by_day = ", so no service by day" * ("day" in times_on_air(station))
        yield f"There is no ground wave{by_day}, and the sky wave fades at night."
    elif isinstance(antenna, TowerArray):
        first, *others = antenna.towers
        places = (
            f"one {(t.spacing_deg or 0) / 360 * wave_m:.0f} m towards {t.bearing_deg:g}° (ratio "
            f"{t.field_ratio:g}, phase {t.phase_deg:g}°)"
            for t in others
        )
        yield (
            f"Towers of {(first.height_deg or 0) / 360 * wave_m:.0f} m must be built: "
            f"{listed(['one at the site', *places])}."
        )


def _service_lost(people: Served | None, today: Served | None) -> Iterator[str]:
    for period in PERIODS if people and today else ():
        then, now = (getattr(each, period).at_home for each in (today, people))
        if now < _WORTH_TELLING * then:
            yield f"By {period} it serves {then - now:,} fewer people at home than today."
