"""What stands around a pattern's figures is understood, asked about or named."""

import pytest

from compliance.errors import InputError
from compliance.files.design.patterns import read_pattern


@pytest.fixture
def read(tmp_path):
    def read(top, cells="1", values=None):
        rows = "".join(f"{azimuth};{cells}\n" for azimuth in range(45, 360, 45))
        first = "0;" + cells.replace("80%", "1")
        (file := tmp_path / "p.csv").write_text(f"{top}\n{first}\n{rows}", encoding="utf-8")
        return read_pattern(file, has_axis=False, values=values)

    return read


@pytest.mark.parametrize(
    ("top", "cells", "expected"),
    [
        ("Azimuth (CCW);Gain (dB)", "1", '"ccw"'),
        ("Azimut (gegen Uhrzeigersinn);Gain (dB)", "1", '"gegen"'),
        ("Azimuth (from south);Gain (dB)", "1", '"south"'),
        ("Azimuth;Elevation (rad);Gain (dB)", "0;1", '"rad"'),
        ("Azimuth (gain in dB);0 rad;0.5 rad", "1;1", '"rad"'),
        ("Azimuth;Vertical angle;Gain (dB)", "20;1", "holds angles too"),
        ("Azimuth;Field (mV/m);Power (kW)", "250;0.25", "would not be read"),
        ("Azimuth;Field (mV/m);Distance (km)", "250;2", "would not be read"),
        ("Azimuth;Gain (dB);Unit", "1;dBi", "would not be read"),
        ("Field at one mile\nAzimuth;Field (mV/m)", "250", "does not agree"),
        ("Measured at 2 km\nAzimuth;Field (mV/m)", "250", "does not agree"),
        ("# Gains in dBi\nAzimuth;Gain (dB)", "1", "does not agree"),
        ("# Counter-clockwise\nAzimuth;Gain (dB)", "1", "anticlockwise"),
        ("Azimuth;Relative field", "80%", "among percentages"),
        ("Azimuth;Gain (dB);Azimuth;Gain (dB)", "1;5;1", "stands twice"),
        ("Elevation (gain in dB);0;120;240", "1;1;1", "Transpose"),
        ("Elevation / Azimuth (gain in dB);0;120;240", "1;1;1", "Transpose"),
        ("Azimuth;Gain (dBi) counterclockwise", "1", "anticlockwise"),
        ("Azimuth;Field (mV/m);;for 2 kW", "250", "speaks of 2 kW"),
        ("Azimuth (deg W of N);Gain (dB)", "1", '"w" in'),
        ("Azimuth (E of S);Gain (dB)", "1", "how the angles are counted"),
    ],
)
def test_what_may_change_the_meaning_is_refused(read, top, cells, expected):
    with pytest.raises(InputError, match=expected):
        read(top, cells)


@pytest.mark.parametrize(
    ("top", "cells", "values", "codes"),
    [
        ("Azimuth (degrees clockwise from true north);Gain (dB)", "1", None, []),
        ("Azimuth (deg E of N);Gain (dB)", "1", None, []),
        ("Azimuth (N=0, E=90);Gain (dB)", "1", None, []),
        ("Azimuth (gain in dB);0;30;Note", "1;1;new", None, ["column-unread"]),
        ("Azimuth;Gain (dBi) turned", "1", None, ["remark-unread"]),
        ("Azimuth;Relative field;;Rotation;60", "1", None, ["remark-unread"]),
        ("Azimuth;Day (dBi);Total (dBi)", "1;2", None, ["column-unread"]),
        ("Azimuth;Vert (dBi);Hori (dBi);Total (dBi)", "1;1;4", None, []),
        ("Bearing (°T);Gain (dB);Unit", "1;dB", None, []),
        ("Mast of 100 m\nAzimuth angle (0-360°);Field (mV/m)", "250", None, ["remark-unread"]),
        ("Azimuth;Gain (dB);Remark", "1;night", None, ["column-unread"]),
        ("Azimuth;Field (mV/m);kW", "250;2", "mV/m for 2 kW", ["column-unread"]),
        ("# Gains in dBi\nazimuth_deg;gain_db", "1", None, ["remark-unread"]),
    ],
)
def test_the_rest_is_understood_or_named(read, top, cells, values, codes):
    notes = read(top, cells, values).notes
    assert [note.code for note in notes if note.code.endswith("unread")] == codes


@pytest.mark.parametrize("remark", ["Sens trigonométrique", "# Rotation: 60", "Против часовой"])
def test_any_remark_is_quoted_with_what_was_understood(read, remark):
    (note,) = [n for n in read(f"{remark}\nAzimuth;Gain (dB)").notes if n.weight == "major"]
    assert remark in note.text
    assert "clockwise from true north" in note.text


def test_an_msi_comment_is_quoted(tmp_path):
    cut = "HORIZONTAL 8\n" + "".join(f"{azimuth} 0\n" for azimuth in range(0, 360, 45))
    (file := tmp_path / "p.msi").write_text(f"NAME A1\nCOMMENT 0 is east\n{cut}", encoding="utf-8")
    said = " ".join(note.text for note in read_pattern(file, has_axis=False).notes)
    assert '"COMMENT 0 is east"' in said
    assert "A1" not in said


def test_an_msi_key_may_not_contradict_the_gain(tmp_path):
    cut = "HORIZONTAL 8\n" + "".join(f"{azimuth} 0\n" for azimuth in range(0, 360, 45))
    (file := tmp_path / "p.msi").write_text(f"GAIN 3\nGAIN_UNIT dBi\n{cut}", encoding="utf-8")
    with pytest.raises(InputError, match="row 2"):
        read_pattern(file, has_axis=False)


def ratios(folder, heading, figures, values=None):
    rows = "".join(f"{45 * n};{figure}\n" for n, figure in enumerate(figures))
    (file := folder / "p.csv").write_text(f"Azimuth;{heading}\n{rows}", encoding="utf-8")
    return read_pattern(file, has_axis=False, values=values)


@pytest.mark.parametrize("heading", ["Relative field", "Relative power", "E/Emax", "Field (%)"])
@pytest.mark.parametrize("front", [0, 0.5])
def test_ratios_that_peak_at_neither_1_nor_100_are_questioned(tmp_path, heading, front):
    with pytest.raises(InputError, match=r"reach 25, but .* attenuation_db"):
        ratios(tmp_path, heading, [front, 3, 10, 18, 25, 18, 10, 3])


@pytest.mark.parametrize(
    ("heading", "peak", "values"),
    [
        ("Relative field", 1.05, None),
        ("Relative field", 100, None),
        ("relative_field", 2, None),
        ("Relative field", 2, "relative_field"),
    ],
)
def test_ratios_may_have_any_peak_once_that_is_said(tmp_path, heading, peak, values):
    """A tenth of the field is 20 dB less."""
    found = ratios(tmp_path, heading, [peak, *[peak / 10] * 7], values)
    front_db, side_db, *_ = found.keys["gains_db"][0]
    assert front_db - side_db == pytest.approx(20, abs=0.002)


LOSSES_DB = [0, 1, 3, 10, 20, 10, 3, 1]


@pytest.mark.parametrize(
    ("heading", "figures", "expected"),
    [
        ("Relative field", [0, 1, 3, 10, 99, 10, 3, 1], "reach 99"),
        ("Relative field (dB)", [loss + 0.2 for loss in LOSSES_DB], "as attenuations do"),
        ("Gain (dBi)", LOSSES_DB, "as attenuations do"),
        ("Field (mV/m)", LOSSES_DB, "less than 1 kW gives"),
        ("Attenuation (dB)", [1, 0.9, 0.7, 0.3, 0.1, 0.3, 0.7, 0.9], "as ratios do"),
        ("Attenuation (dB)", [100, 90, 70, 30, 10, 30, 70, 90], "as ratios do"),
    ],
)
def test_figures_that_look_like_another_kind_are_questioned(tmp_path, heading, figures, expected):
    with pytest.raises(InputError, match=expected):
        ratios(tmp_path, heading, figures)


def test_attenuations_under_the_exact_heading_of_ratios_draw_a_warning(tmp_path):
    notes = ratios(tmp_path, "relative_field", LOSSES_DB).notes
    assert ("values-doubtful", "major") in [(note.code, note.weight) for note in notes]


def test_an_ordinal_sign_stands_for_degrees(tmp_path):
    def read(sign):
        rows = "".join(f"{azimuth}{sign};{-azimuth / 45}\n" for azimuth in range(0, 360, 45))
        (file := tmp_path / "p.csv").write_text(f"Azimute ({sign});gain_db\n{rows}", "utf-8")
        return read_pattern(file, has_axis=False, values=None)

    assert read("º") == read("°")
