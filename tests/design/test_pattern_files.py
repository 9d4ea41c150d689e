"""A pattern's figures mean what its heading, its format or the user says, and nothing else."""

import math

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from compliance.files.design.patterns import read_pattern
from tests.support import PROPOSAL

AZIMUTHS = range(0, 360, 45)
LOSSES_DB = [0, 3, 10, 20, 25, 20, 10, 3]
FIELDS = [10 ** (-loss / 20) for loss in LOSSES_DB]
# All of 1 kW: the mean square of the field, linear between azimuths, is that of 300 mV/m.
STEPS = list(zip(FIELDS, FIELDS[1:] + FIELDS[:1], strict=True))
PEAK_MV_M = 300 / math.sqrt(sum(a * a + a * b + b * b for a, b in STEPS) / 24)
WAYS = ("--azimuth", 0, "--azimuth", 90, "--azimuth", 180, "--elevation", 0)
WITH_AXIS = '[antenna]\nfile = "p.txt"\naxis_azimuth_deg = 90\n'


def table(heading, figures):
    rows = zip(AZIMUTHS, figures, strict=True)
    return f"Azimuth;{heading}\n" + "".join(f"{azimuth};{figure}\n" for azimuth, figure in rows)


def scaled(factor, exponent=1):
    return [f"{factor * field**exponent:.5f}" for field in FIELDS]


def below(peak_db):
    return [peak_db - loss for loss in LOSSES_DB]


def shown(desk, content, *options, name="p.csv"):
    return desk.done("antenna", desk.write(name, content), *WAYS, *options, "--json").json


def fields(result):
    return [way["field_mv_m"] for way in result["directions"]]


def beam(peak_mv_m):
    return pytest.approx([peak_mv_m * FIELDS[n] for n in (0, 2, 4)], rel=0.002)


@pytest.mark.parametrize(
    ("heading", "figures", "peak_mv_m"),
    [
        ("Attenuation (dB)", LOSSES_DB, PEAK_MV_M),
        ("Dämpfung (dB)", LOSSES_DB, PEAK_MV_M),
        ("Loss (dB)", LOSSES_DB, PEAK_MV_M),
        ("Relative attenuation (dB)", LOSSES_DB, PEAK_MV_M),
        ("Attenuation (dB)\n-;-", LOSSES_DB, PEAK_MV_M),
        ("relative_db", below(25), PEAK_MV_M),
        ("Relative power", scaled(1, 2), PEAK_MV_M),
        ("Relative field (%)", scaled(100), PEAK_MV_M),
        ("Field (mV/m at 1 km, 50 kW)", scaled(3500), 495),
        ("Field (mV/m at 1 mile)", scaled(310), 499),
        ("Field dB(µV/m)", below(113), 446.7),
        ("field_mv_m", scaled(3500), 3500),
        ("gain_dbd", below(2.62), 300),
        ("Gain (dB over isotropic)", below(4.77), 300),
        ("Realized power gain (dBi)", below(4.77), 300),
        ("Gain over a short vertical (dB)", below(0), 300),
        ("dB below maximum", LOSSES_DB, PEAK_MV_M),
        ("Relative level (dB)", below(0), PEAK_MV_M),
        ("Campo relativo (E/Emax)", scaled(1), PEAK_MV_M),
        ("Inverse distance field (mV/m)", scaled(310), 310),
        (
            "Relative field;dB",
            [f"{f};-{db}" for f, db in zip(FIELDS, LOSSES_DB, strict=True)],
            PEAK_MV_M,
        ),
    ],
)
def test_heading_says_what_the_figures_are(desk, heading, figures, peak_mv_m):
    result = shown(desk, table(heading, figures))
    assert fields(result) == beam(peak_mv_m)
    assert (result["peak"]["azimuth_deg"], result["front_to_back_db"]) == (
        0,
        pytest.approx(25, abs=0.01),
    )


@pytest.mark.parametrize(
    ("content", "cause", "values"),
    [
        (table("Tłumienie (dB)", LOSSES_DB), "does not say", "attenuation_db"),
        (table("dB", LOSSES_DB), "whether more is stronger or weaker", "attenuation_db"),
        (table("Gain (dB)", LOSSES_DB), "rise from 0", "attenuation_db"),
        (table("Gain (dBi x 10)", LOSSES_DB), "does not say", "attenuation_db"),
        (table("Gain (-dBi)", LOSSES_DB), "does not say", "attenuation_db"),
        (table("(E/Emax)²", scaled(1, 2)), "does not say", "relative_power"),
        (
            "Power (kW);2\n" + table("Field (mV/m)", scaled(2**0.5 * PEAK_MV_M)),
            "speaks of 2 kW",
            "Field (mV/m) for 2 kW",
        ),
        (table("Gain reduction (dB)", LOSSES_DB), "does not say", "attenuation_db"),
        (table("Relative gain", scaled(1, 2)), "does not say", "relative_power"),
        (table("e.m.r.p. dB(kW)", below(23)), "unknown power", "relative_db"),
        (table("Attenuation (dB)", below(0)), "are negative", "relative_db"),
        (table("Relative (dB)", LOSSES_DB), "rise from 0", "attenuation_db"),
        (table("Field (mV/m)", scaled(10 * PEAK_MV_M)), "names no power", "mV/m, 100 kW"),
        (
            "Night, 2 kW\n" + table("Field (mV/m)", scaled(2**0.5 * PEAK_MV_M)),
            "speaks of 2 kW",
            "Field (mV/m) for 2 kW",
        ),
    ],
    ids=lambda value: value[:30],
)
def test_doubtful_figures_are_asked_about_and_the_answer_counts(desk, content, cause, values):
    message = desk.refused("antenna", desk.write("p.csv", content))
    assert cause in message
    assert "--pattern-values" in message
    assert fields(shown(desk, content, "--pattern-values", values)) == beam(PEAK_MV_M)
    keys = f'[antenna]\nfile = "p.csv"\nvalues = "{values}"'
    assert fields(shown(desk, keys, name="p.toml")) == beam(PEAK_MV_M)


def test_columns_may_be_parted_by_spaces_unless_a_cell_is_missing(desk):
    content = "Mast at Talstadt\n" + table("Attenuation (dB)", LOSSES_DB).replace(";", "    ")
    assert fields(shown(desk, content, name="p.txt")) == beam(PEAK_MV_M)
    tight = table("Attenuation (dB)", LOSSES_DB).replace(";", " ")
    assert fields(shown(desk, tight, name="p.txt")) == beam(PEAK_MV_M)
    assert desk.refused("antenna", desk.write("p.txt", content.replace("90    10", "10")))


def test_thousands_marks_are_not_guessed(desk):
    content = table("mV/m at 50 kW", ["3.500", "2.500", "1.100", 350, 200, 350, "1.100", "2.500"])
    assert "decimals or thousands" in desk.refused("antenna", desk.write("p.csv", content))
    proven = shown(desk, content.replace(";200", ";200,5"))
    assert fields(proven)[0] == pytest.approx(3500 / 50**0.5, rel=0.001)


def test_check_reads_losses_as_losses_and_shows_what_it_understood(office):
    def checked(heading, figures, *options):
        file = office.write("p.csv", table(heading, figures))
        return office.run("check", PROPOSAL, "--antenna", file, *options, "--json").json

    told = checked("Tłumienie (dB)", LOSSES_DB, "--pattern-values", "attenuation_db")
    assert told["max_power_kw"] == checked("relative_field", scaled(1))["max_power_kw"]
    (note,) = [note for note in told["notes"] if note["code"] == "table-understood"]
    assert "azimuth 0° and elevation 0°, and its front-to-back ratio is 25.0 dB" in note["text"]
    assert "Front-to-back ratio            25.0 dB" in office.done("antenna", "p.csv").out
    assert "--antenna" in office.refused("check", "Beromünster", "--pattern-values", "gain_db")


def test_a_check_shows_the_notes_of_the_file_that_its_proposal_names(office):
    office.write("p.csv", "Turned by 60°\n" + table("attenuation_db", LOSSES_DB))
    keys = 'station = "Beromünster"\ndate = 1969-06-01\n[antenna]\nfile = "p.csv"'
    proposal = office.write("p.toml", keys)
    found = office.run("check", proposal, "--json").json
    codes = {note["code"] for note in found["notes"]}
    assert {"remark-unread", "values-read-as", "table-understood"} <= codes
    assert "Turned by 60°" in " ".join(found["warnings"])
    assert "Turned by 60°" in office.run("check", proposal).out
    assert "Turned by 60°" in office.run("orient", proposal).err
    assert "Turned" not in office.run("check", proposal, "--antenna", "short-vertical").out


MSI = "NAME Invented\nFREQUENCY 1\nGAIN 3 dBd\nHORIZONTAL 8\n" + "".join(
    f"{azimuth} {loss}\n" for azimuth, loss in zip(AZIMUTHS, LOSSES_DB, strict=True)
)


@pytest.mark.parametrize("gain", ["3 dBd", "3", "5,15 dBi"])
def test_msi(desk, gain):
    vertical = "VERTICAL 8\n0 0\n45 30\n90 30\n135 30\n180 25\n225 30\n270 40\n315 6.02\n"
    content = MSI.replace("3 dBd", gain) + vertical
    result = shown(desk, content, "--elevation", 45, name="p.msi")
    assert result["gain_dbi"] == pytest.approx(5.15, abs=0.001)
    assert result["front_to_back_db"] == pytest.approx(25, abs=0.001)
    assert fields(result)[1] == pytest.approx(fields(result)[0] / 2, rel=0.001)
    rows = result["file_rows"]
    assert (rows["taken"], rows["heading"], sum(rows["skipped"].values())) == (11, 3, 7)


def test_msi_with_a_coarse_vertical_cut_gives_its_horizon(desk):
    result = shown(desk, MSI + "VERTICAL 4\n0 0\n90 30\n180 25\n270 30\n", name="p.msi")
    assert (fields(result), result["antenna"]["elevations_deg"]) == (beam(313.4), [0])
    assert any("only the horizon" in text for text in result["warnings"])


def eznec(by_azimuth, horizon=True):
    """Strongest along the y axis, and 6 dB weaker at each step of 45° upwards."""

    def row(angle, phi, elevation):
        over = elevation > 90
        phi, elevation = (phi + 180 * over, 180 - elevation if over else elevation)
        db = 2.77 - LOSSES_DB[(phi - 90) % 360 // 45] - elevation / 7.5
        db = -99.99 if elevation == 90 or not (elevation or horizon) else db
        return f"{angle:4} {db:10.2f}    -99.99 {db:9.2f}     0.00     0.00\n"

    text = "  EZNEC+ ver. 6.0\n\n---- FAR FIELD PATTERN DATA ----\n\nFrequency = 1 MHz\n\n"
    text += "Reference = 2 dBi\n"
    columns = " deg.\n Deg      V dB      H dB      Tot dB    V Pha    H Pha\n"
    for fixed in (0, 45, 90) if by_azimuth else (0, 45, 90, 135):
        if by_azimuth:
            text += f"\nAzimuth Pattern   Elevation angle = {fixed}{columns}"
            text += "".join(row(phi, phi, fixed) for phi in range(0, 361, 45))
        else:
            text += f"\nElevation Pattern   Azimuth angle = {fixed}{columns}"
            text += "".join(row(up, fixed, up) for up in range(0, 181, 45))
    return text


@pytest.mark.parametrize("by_azimuth", [True, False])
def test_eznec(desk, by_azimuth):
    """With x to the east, y points north. 4.77 dBi is a short vertical's 300 mV/m."""
    desk.write("p.txt", eznec(by_azimuth))
    result = shown(desk, WITH_AXIS, name="p.toml")
    assert (fields(result), result["antenna"]["real_ground"]) == (beam(300), False)
    desk.write("p.txt", eznec(by_azimuth, horizon=False).replace(".", ",").replace("deg,", "deg."))
    assert shown(desk, WITH_AXIS, name="p.toml")["antenna"]["real_ground"]


def test_nec_output_with_a_normalised_table(desk):
    """5.18 dBi is the 314.5 mV/m of a quarter-wave mast."""
    ways = [(theta, phi) for phi in AZIMUTHS for theta in (0, 45, 90)]
    text = "  ---------- RADIATION PATTERNS -----------\n\n THETA PHI VERTC HORIZ TOTAL\n"
    text += "".join(
        f"{theta:8.2f}{phi:10.2f}     1.00  -999.99{5.18 - (90 - theta) / 9:9.2f}   0.0000   0.00 "
        "LINEAR  1.3315E+00  56.61  0.0000E+00  0.00\n"
        for theta, phi in ways
    )
    text += "\n   ---------- NORMALIZED GAIN ----------\n THETA PHI GAIN THETA PHI GAIN\n"
    text += "   90.00   0.00   0.00   45.00   90.00   0.00   45.00   225.00   -5.00\n" * 8
    desk.write("p.txt", text)
    assert fields(shown(desk, WITH_AXIS, name="p.toml")) == pytest.approx([314.5] * 3, abs=0.1)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("p.nec", "CM mast\nCE\nGW 1 10 0 0 0 0 0 75 0.2\nGE 1\nEN\n", "a model for NEC"),
        ("p.ant", "0\n-1.5\n" * 360, "Radio Mobile"),
        ("p.ez", "\0\0\0\1mast", "an EZNEC model"),
        ("p.msi", MSI.replace("315 3\n", ""), "7 of 8 angles"),
        ("p.msi", MSI.replace("90 10", "90 -10"), "row 7: the MSI format holds attenuations"),
        ("p.txt", eznec(True).replace("Tot dB", "Tot mV/m"), "form of EZNEC's table"),
        ("p.csv", table("gain_db", LOSSES_DB).replace("\n45;", "\n#REF!;"), "holds no value"),
    ],
    ids=lambda value: value[:20],
)
def test_refusal_names_its_cause(desk, name, content, cause):
    assert cause in desk.refused("antenna", desk.write(name, content))


def test_every_sheet_is_accounted_for_and_an_error_is_no_blank(desk):
    book = openpyxl.Workbook()
    book.active.append(["Made in 2021"])
    for name, figures in (("Day", [0] * 8), ("Night", LOSSES_DB)):
        sheet = book.create_sheet(name)
        for row in [("Azimuth", "Attenuation"), ("°", "dB"), *zip(AZIMUTHS, figures, strict=True)]:
            sheet.append(row)
    book["Day"]["B4"] = "#REF!"
    book.save("p.xlsx")
    assert 'sheet = "Day"' in desk.refused("antenna", "p.xlsx")
    keys = '[antenna]\nfile = "p.xlsx"\nsheet = "{}"'
    assert "holds no value" in desk.refused("antenna", desk.write("p.toml", keys.format("Day")))
    result = shown(desk, keys.format("Night"), name="p.toml")
    assert fields(result) == beam(PEAK_MV_M)
    assert set(result["file_rows"]["skipped_sheets"]) == {"Sheet", "Day"}
    book.remove(book["Day"])
    book.save("p.xlsx")
    assert '"Made in 2021"' in desk.done("antenna", "p.xlsx").out


@given(
    st.lists(st.sampled_from(["Mast 2", "# checked", "", ";"]), max_size=3),
    st.lists(
        st.tuples(
            st.integers(2, 9), st.sampled_from(["", "# a;b", "Source: maker", "Azimuth;gain_db"])
        ),
        max_size=5,
    ),
)
def test_every_row_is_accounted_for(tmp_path_factory, above, strays):
    lines = table("gain_db", below(0)).splitlines()
    for place, line in strays:
        lines.insert(place, line)
    path = tmp_path_factory.mktemp("pattern") / "p.csv"
    path.write_text("\n".join(above + lines), encoding="utf-8")
    rows = read_pattern(path, has_axis=False).rows
    extra = [line for line in (*above, *(line for _, line in strays)) if line.strip(";")]
    assert (rows.taken, rows.rejected, rows.heading) == (8, 0, 1)
    assert sum(rows.skipped.values()) == len(extra)
