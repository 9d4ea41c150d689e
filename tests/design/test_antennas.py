"""Towers, tables and null floors."""

import csv
import json
import math

import pytest

from compliance.files.toml import read_antenna
from compliance.model.antenna import Antenna
from compliance.model.validation import checked
from compliance.studies.design.radiation import radiation
from tests.support import HEADER, PROPOSAL, TRUE_ARRAY, check, judged, station, within_db

# The example of 47 CFR 73.150(c), with its k of 323.5852 for 5 kW.
SHAPES = [
    {"height_deg": 120},
    {"height_deg": 120, "top_loading_deg": 20},
    {"height_deg": 220, "top_loading_deg": 15, "section_deg": 120, "section_loading_deg": 20},
]
ARRAY = {
    "kind": "tower-array",
    "declared_k_mv_m": 323.5852 / math.sqrt(5),
    "towers": [
        SHAPES[0] | {"phase_deg": -128.5},
        SHAPES[1] | {"field_ratio": 1.89, "spacing_deg": 110, "bearing_deg": 285},
        SHAPES[2] | {"phase_deg": 128.5, "spacing_deg": 220, "bearing_deg": 285},
    ],
}


def figures(antenna, azimuths=(0,), elevations=(0,), power_kw=1, frequency_khz=None):
    ways = {"azimuths_deg": azimuths, "elevations_deg": elevations}
    described = checked(Antenna, antenna, place="antenna")
    return radiation(described, frequency_khz=frequency_khz, power_kw=power_kw, **ways)


def fields(*arguments, **options):
    return [way.field_mv_m for way in figures(*arguments, **options).directions]


@pytest.mark.parametrize(
    ("shape", "expected"),
    list(zip(SHAPES, [(0.7698, 0.3458), (0.7364, 0.2960), (0.5930, 0.1423)], strict=True)),
)
def test_vertical_factors_of_the_regulations_towers(shape, expected):
    horizon, *raised, zenith = fields({"kind": "tower", **shape}, elevations=(0, 30, 60, 90))
    assert [field / horizon for field in raised] == pytest.approx(expected, abs=5e-5)
    assert zenith == 0


def test_array_matches_the_regulations_24_values(samples):
    with (samples / "tables/tower-array.csv").open(encoding="utf-8") as file:
        rows = [list(map(float, row)) for row in list(csv.reader(file))[1:]]
    assert len(rows) == 12
    for azimuth, elevation, *printed in rows:
        both = [ARRAY, ARRAY | {"standard_pattern": True}]
        ours = [fields(antenna, [azimuth], [elevation], 5)[0] for antenna in both]
        assert ours == pytest.approx(printed, abs=0.011)


def test_array_has_the_regulations_rms():
    assert figures(ARRAY, power_kw=5).horizon_rms_mv_m == pytest.approx(685, abs=0.05)


@pytest.mark.parametrize(
    ("antenna", "expected"),
    [
        ("short-vertical", (40, 300, 1, 300, 1)),
        ("vertical:0.25wl", (36.56, 314, 1, 314, 1.095)),
        ("vertical:0.5wl", (99.54, 190, 2, 380, 1.604)),
        ("vertical:0.625wl", (53.27, 261, 1.707, 445, 2.20)),
        ("dipole-array:2x2:0.2wl:0deg:k=127", (223.2, 127, 3.804, 483, 2.59)),
    ],
)
def test_command_shows_table_ii(desk, antenna, expected):
    keys = ("radiation_resistance_ohm", "k_mv_m", "pattern_max", "field_max_mv_m", "gain")
    result = desk.done("antenna", antenna, "--json").json
    assert [result[key] for key in keys] == pytest.approx(expected, rel=0.01)


def test_tower_keeps_its_metres_and_needs_a_frequency_then(desk):
    tower = station(frequency_khz=500, antenna="tower:90deg").changed({"frequency_khz": 1000})
    assert tower.pattern().peak_mv_m == pytest.approx(380, rel=0.002)  # Table II, half a wave
    assert "--frequency" in desk.refused("antenna", tower.antenna.short_form)
    desk.done("antenna", tower.antenna.short_form, "--frequency", "1MHz", "--chart", "a.svg")
    assert (desk.folder / "a.svg").read_text(encoding="utf-8").count("<path") > 10


def test_null_floor():
    deep, peak = fields(f"{TRUE_ARRAY}:floor=20dB", elevations=(0, 90))
    assert deep == pytest.approx(peak / 10)


def test_ideal_null_alone_never_leaves_the_power_unbounded():
    silent = check(antenna=TRUE_ARRAY, period="day")
    assert silent.max_power_kw == within_db(5 * (444 / 681) ** 2 * 1000, 0.05)  # Table II


def test_table_is_interpolated_in_field_across_north():
    table = {"kind": "tabulated", "gains_db": [6.0206] + [0] * 35}
    assert fields(table, (0, 5, 355, 180), (0, 60)) == pytest.approx(
        [600, 300, 450, 225, 450, 225, 300, 150], rel=1e-5
    )


def test_table_cannot_loosen_a_treaty_by_being_low_everywhere():
    result = check(antenna={"kind": "tabulated", "gains_db": [-20] * 36})
    assert result.max_power_kw == within_db(judged(antenna="short-vertical").max_power_kw, 0.01)
    assert any("20.0 dB less than it is fed" in text for text in result.warnings)


def cardioid(azimuth, elevation=0):
    """Strongest to the east."""
    return (1.5 + math.sin(math.radians(azimuth))) * math.cos(math.radians(elevation)) / 1.658


def db(*direction):
    return f"{20 * math.log10(max(cardioid(*direction), 1e-6)):.3f}"


AZIMUTHS, ELEVATIONS = range(0, 361, 10), range(0, 91, 5)
SKY = [(a, e) for e in ELEVATIONS for a in AZIMUTHS]
FILES = {
    "plan": "Azimuth (°);Gain (dB)\n"
    + "".join(f"{a};{db(a)}\n" for a in AZIMUTHS).replace(".", ","),
    "field": "azimuth,field_mv_m\n" + "".join(f"{a},{300 * cardioid(a)}\n" for a in AZIMUTHS),
    "relative": "azimuth,relative_field\n" + "".join(f"{a},{cardioid(a) / 7}\n" for a in AZIMUTHS),
    "long": "elevation_deg,azimuth_deg,gain_dbi\n"
    + "".join(f"{e},{a},{float(db(a, e)) + 4.771}\n" for a, e in SKY),
    "matrix": f"Azimuth (gain in dB),{','.join(map(str, ELEVATIONS))}\n"
    + "".join(f"{a},{','.join(db(a, e) for e in ELEVATIONS)}\n" for a in AZIMUTHS),
    "zenith": "ZENITH(DEG),AZIMUTH(DEG),VERT(dBi),HORI(dBi),TOTAL(dBi)\n"
    + "".join(f"{90 - e},{a},-99,-99,{float(db(90 - a, e)) + 4.771}\n" for a, e in SKY),
    "nec": " ---------- RADIATION PATTERNS -----------\n"
    + "".join(
        f"{90 - e:8.2f}{a:10.2f} -999.99 -999.99{float(db(90 - a, e)) + 4.771:9.2f} 0.0000 0.00 "
        "LINEAR\n"
        for a, e in SKY
    ),
}


@pytest.mark.parametrize("form", FILES)
def test_pattern_files(desk, form):
    """The last two count anticlockwise from an x axis that points east."""
    desk.write("pattern.txt", FILES[form])
    axis = 90 if form in ("zenith", "nec") else 0
    desk.write("p.toml", f'[antenna]\nfile = "pattern.txt"\naxis_azimuth_deg = {axis}')
    ways = ("--azimuth", 90, "--azimuth", 30, "--azimuth", 270, "--elevation", 0, "--elevation", 30)
    found = desk.done("antenna", "p.toml", *ways, "--json").json["directions"]
    expected = [300 * cardioid(a, e) for a in (90, 30, 270) for e in (0, 30)]
    assert [way["field_mv_m"] for way in found] == pytest.approx(expected, rel=0.003)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("", "no column of azimuths"),
        (FILES["field"].replace("field_mv_m", "gain"), 'row 1: "gain" does not say'),
        (FILES["plan"].replace("\n20;", "\n20;x"), 'row 4, "Gain (dB)" = "x'),
        (FILES["plan"] + "20;9\n", "row 39: azimuth 20° at elevation 0° stands twice"),
        (FILES["plan"].partition("190;")[0], "go from 180° to 0°"),
        (FILES["long"].replace("\n5,10,", "\n#"), "no gain for azimuth 10° at elevation 5°"),
        (FILES["field"].replace("\n10,", "\n10,-"), "cannot be negative"),
        (FILES["plan"].replace("\n30;", "-\n30;"), "sign in front"),
        ("azimuth,relative_field\n" + "".join(f"{a},0\n" for a in AZIMUTHS), "no field in any"),
        (FILES["nec"], "axis_azimuth_deg"),
    ],
    ids=lambda value: value[:30],
)
def test_malformed_pattern_names_the_place(office, content, expected):
    message = office.refused("check", PROPOSAL, "--antenna", office.write("pattern.csv", content))
    assert message.startswith("pattern.csv")
    assert expected in message


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_every_kind_is_stored_and_exported_whole(desk, suffix):
    table = {
        "kind": "tabulated",
        "gains_db": [[1.5, 2, 3, 4] * 2] * 3,
        "elevations_deg": [0, 45, 90],
    }
    kinds = [
        ARRAY | {"axis_azimuth_deg": 7.5},
        table | {"real_ground": True},
        {"kind": "tower", "null_floor_db": 25, **SHAPES[2]},
    ]
    forms = [checked(Antenna, kind, place="antenna").short_form for kind in kinds]
    rows = [
        f'{name},SUI,765,47,{7 + n},5,"{forms[n].replace(chr(34), chr(34) * 2)}",day\n'
        for n, name in enumerate("ABC")
    ]
    desk.done("init")
    desk.imported(HEADER + "".join(rows))
    assert [s["antenna"] for s in desk.stations()] == forms
    assert json.loads(forms[0].partition(":")[2])["towers"][1]["field_ratio"] == 1.89
    desk.done("export", f"out.{suffix}")
    assert desk.done("import", f"out.{suffix}", "--json").json["unchanged"] == 3


def test_turning_an_antenna_keeps_its_stated_radiation():
    stations = [station(antenna=TRUE_ARRAY, cmf_v=9000)]
    turned = judged(stations=stations, antenna=TRUE_ARRAY.replace("20.6", "20.7"))
    assert turned.max_power_kw == within_db(judged(stations=stations).max_power_kw, 0.05)


FROM_NEC = '[antenna]\nfile = "model.out"\naxis_azimuth_deg = 90\n'


@pytest.mark.parametrize(
    ("environment", "real"),
    [
        ("FINITE GROUND - REFLECTION COEFFICIENT APPROXIMATION", True),
        ("FINITE GROUND.  REFLECTION COEFFICIENT APPROXIMATION", True),
        ("FINITE GROUND.  SOMMERFELD SOLUTION", True),
        ("** FINITE GROUND.  SOMMERFELD SOLUTION      **", True),
        ("RADIAL WIRE GROUND SCREEN\r\n  120 WIRES", True),
        ("PERFECT GROUND\n - - - FAR FIELD GROUND PARAMETERS - - -\n CIRCLE CLIFF", True),
        ("PERFECT GROUND", False),
        ("Mast on an infinite ground\n Finite ground comes later\n PERFECT GROUND", False),
    ],
)
def test_nec_output_says_whether_its_ground_is_real(desk, environment, real):
    """The wordings are those that nec2c and the Fortran NEC-2 print."""
    desk.write("model.out", f"      {environment}\n{FILES['nec']}")
    antenna = read_antenna(str(desk.folder / desk.write("p.toml", FROM_NEC)), place="antenna")
    assert antenna.real_ground is real
    assert checked(Antenna, antenna.short_form, place="antenna").real_ground is real


@pytest.mark.parametrize("environment", ["", "FINITE GROUND.  SOMMERFELD SOLUTION"])
def test_proposal_may_mark_real_ground(desk, environment):
    desk.write("model.out", f"{environment}\n{FILES['nec']}")
    file = desk.folder / desk.write("p.toml", f"{FROM_NEC}real_ground = true")
    assert read_antenna(str(file), place="antenna").real_ground


def test_proposal_cannot_deny_real_ground(desk):
    desk.write("model.out", f"FINITE GROUND.  SOMMERFELD SOLUTION\n{FILES['nec']}")
    file = desk.write("p.toml", f"{FROM_NEC}real_ground = false")
    assert "its ground is finite" in desk.refused("antenna", file)


@pytest.mark.parametrize("heading", ["Gain (dB over a monopole)", "Gain dB(i)", "dB over dipole"])
def test_gain_over_another_antenna_is_not_taken_as_over_a_short_vertical(desk, heading):
    rows = "".join(f"{azimuth},5\n" for azimuth in range(0, 360, 45))
    file = desk.write("pattern.csv", f"azimuth_deg,{heading}\n{rows}")
    assert "another antenna" in desk.refused("antenna", file)
