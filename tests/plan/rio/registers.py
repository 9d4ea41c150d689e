"""Small registers under Rio 1981, and the checks on them."""

from compliance.files.toml import read_plan
from compliance.model.check.proposal import Proposal
from compliance.model.plan.plan import Plan
from compliance.model.stations.station import Station
from compliance.studies.check.inputs import gather
from compliance.studies.check.judgement import judge
from tests.support import GE75_DAY

RIO = read_plan("rj81")


def rio_with(**changes):
    return Plan(**dict(RIO) | changes)


def with_land(administration, *, south, north, west, east):
    """The plan, with a country that is a plain box."""
    ring = [(west, south), (east, south), (east, north), (west, north), (west, south)]
    borders = {"file": "box", "polygons": [[ring]]}
    return rio_with(areas=[{"administration": administration, "borders": borders}])


def mast(name, administration, site, **changes):
    """Unless changed: class B, with 1 kW on a short vertical at 1,000 kHz, day and night."""
    values = {
        "name": name,
        "administration": administration,
        "latitude": site[0],
        "longitude": site[1],
        "frequency_khz": 1000,
        "power_kw": 1,
        "antenna": "short-vertical",
        "station_class": "B",
    }
    return Station(**values | changes)


def adding(station):
    values = {key: value for key, value in station if key in Proposal.model_fields}
    return Proposal(action="add", station=station.name, **values)


def changing(station, **changes):
    return Proposal(station=station.name, **changes)


def at_power(proposal, power_kw):
    return proposal.model_copy(update={"power_kw": power_kw})


def judged(register, proposal):
    return judge(gather(register, proposal, today=GE75_DAY, at=None))
