"""A proposer and a protected station on one meridian, far from any sea."""

from typing import NamedTuple

from tests.plan.rio import by_hand
from tests.plan.rio.registers import adding, at_power, judged, mast, with_land
from tests.support import fixed, within_db

STEP_DB = 0.05
"""How closely the product must match a threshold that was found by hand."""


class Pair(NamedTuple):
    home: str
    site: tuple[float, float]
    partner: str
    towards_deg: float

    def at(self, km):
        """The point that far from the proposer, in the direction of the partner."""
        return by_hand.away(self.site, km, self.towards_deg)

    def own(self, **changes):
        return mast("Own", self.home, self.site, **changes)

    def new(self, **changes):
        return adding(self.own(**changes))

    def victim(self, km, **changes):
        return mast("Victim", self.partner, self.at(km), **changes)

    def register(self, *stations, border_km=None):
        """The partner's land is all around, or it begins at a parallel that far away."""
        latitude, longitude = self.site
        box = {"south": latitude - 35, "north": latitude + 35}
        if border_km is not None:
            box["north" if self.towards_deg else "south"] = self.at(border_km)[0]
        plan = with_land(self.partner, west=longitude - 30, east=longitude + 30, **box)
        return fixed(*stations, plan=plan)


ZONE_1 = Pair("PRG", (-22, -61), "ARG", 180)
ZONE_2 = Pair("BOL", (-17, -61), "B", 0)
NORTH = Pair("CAN", (51, -103), "USA", 180)
CENTRAL = Pair("HND", (15.3, -85.4), "NCG", 180)
ZONES = {1: ZONE_1, 2: ZONE_2}


def finding_of(result, rule):
    (finding,) = [f for f in result.findings if f.rule == rule and hasattr(f, "stations")]
    return finding


def rules_broken(result):
    return {finding.rule for finding in result.findings if finding.verdict != "compliant"}


def assert_threshold(register, proposal, rule, power_kw, *, breach="needs-coordination"):
    """The rule passes just below the power and fails just above it. Gives the worst point."""
    below, above = (
        judged(register, at_power(proposal, power_kw * 10 ** (step_db / 10)))
        for step_db in (-STEP_DB, STEP_DB)
    )
    finding = finding_of(above, rule)
    assert finding.max_power_kw == within_db(power_kw, STEP_DB)
    assert finding_of(below, rule).max_power_kw == within_db(power_kw, STEP_DB)
    assert (finding_of(below, rule).verdict, finding.verdict) == ("compliant", breach)
    assert "undetermined" not in (below.verdict, above.verdict)
    if breach == "needs-coordination":
        assert finding.administration in above.administrations_to_ask
    return finding.stations[0]


def sky_limit_kw(site, points, permitted_uv_m, percent=50):
    """The power at which the sky wave first reaches what is permitted at any of the points."""
    return min(
        (permitted_uv_m(point) / by_hand.sky_uv_m(by_hand.distance_km(site, point), 1, percent))
        ** 2
        for point in points
    )
