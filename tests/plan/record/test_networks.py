"""The lower ratio within a synchronised network is lost on leaving it."""

import pytest

from compliance.model.plan.plan import Plan
from tests.plan.rio.registers import changing, judged, mast
from tests.support import GE75, fixed


@pytest.mark.parametrize(
    ("protects", "network", "verdict"),
    [
        (("SUI", "D"), "Other", "needs-coordination"),
        (("SUI", "D"), "Chain", "compliant"),
        (("D",), "Other", "compliant"),
    ],
)
def test_leaving_a_network_is_assessed_where_own_stations_are_protected(protects, network, verdict):
    """Geneva's ratio of 8 dB becomes 30 dB."""
    rule = GE75.referenced_rules[0]
    changed = type(rule)(**dict(rule) | {"protects": protects})
    plan = Plan(**dict(GE75) | {"rules": [changed if r is rule else r for r in GE75.rules]})
    alike = {"frequency_khz": 1089, "power_kw": 10, "station_class": None, "network": "Chain"}
    own = mast("Own", "SUI", (47, 7.6), **alike)
    others = mast("Twin", "SUI", (46.5, 9), **alike), mast("Far", "D", (51, 9), **alike)
    register = fixed(own, *others, plan=plan)
    assert judged(register, changing(own, network=network)).verdict == verdict
