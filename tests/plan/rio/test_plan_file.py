"""Faulty copies of the plan file are refused, with the place and the mend."""

import pytest

from compliance.errors import InputError
from compliance.files.toml import bundled_plans, read_plan

TEXT = bundled_plans()["rj81"].read_text(encoding="utf-8")
FIRST_ZONE = 'name = "1"\nsource = "Annex 2, 4.8"\n'
CO_CHANNEL = "{ offset_khz = 0, ratio_db = 26, synchronised_db = 8 }"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('method = "rj81"', 'method = "p1147"', "Give the plan the method rj81"),
        (FIRST_ZONE, FIRST_ZONE + 'period = "day"\n', "must hold everywhere"),
        (FIRST_ZONE, FIRST_ZONE + 'administrations = ["B"]\n', "must hold everywhere"),
        ('["GRD"]', '["GRD"]\ncorners = [[0, 0], [1, 1]]', 'at least three "corners"'),
        ("[-20, -45], [16", "[-200, -45], [16", "corners"),
        ('["GRD"]', '["GRX"]', "GRX"),
        ('name = "2"', 'name = "3"', "no figure for class C in zone 3 by day"),
        ('zone = "2", field_uv_m = 250', 'zone = "II", field_uv_m = 250', 'unknown zone "II"'),
        ('{ classes = ["C"], zone = "2", field_uv_m = 10000 },', "", "class C in zone 2 by night"),
        ('{ classes = ["C"], period = "night", max_power_kw = 1 },', "", "C in zone 1 by night"),
        ("time_percent = 10\nsource", "time_percent = 20\nsource", "does not give 20 %"),
        ("time_percent = 10\nsource", "time_percent = 50\nsource", "no administration uses"),
        ('"night"\nagainst = "sky-wave"', '"day"\nagainst = "sky-wave"', "only at night"),
        ("exclusion_share = 0.5\n", "", '"summed" and "exclusion_share" together'),
        ("exclusion_share = 0.5", "exclusion_share = 50", "exclusion_share"),
        ('"sky-wave"\nsummed', '"ground-wave"\nsummed', "only sky waves on one channel"),
        ("field_uv_m = 100 }", "field_uv_m = 0.1 }", "field_uv_m"),
        ("field_uv_m = 100 }", "field_uv_m = nan }", "field_uv_m"),
        ("channel_step_khz = 10", "channel_step_khz = 10\nradials = 8", "radials"),
        (CO_CHANNEL, "", "ratios"),
        ("max_power_kw = 100", "max_power_kw = 0", "max_power_kw"),
    ],
)
def test_faulty_plan_is_refused(tmp_path, old, new, message):
    assert old in TEXT
    (path := tmp_path / "faulty.toml").write_text(TEXT.replace(old, new, 1), encoding="utf-8")
    with pytest.raises(InputError, match=r"faulty\.toml") as refusal:
        read_plan(str(path))
    assert message in str(refusal.value)
