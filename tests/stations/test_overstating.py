"""Nothing vague in a list overstates a station in silence. Values are worked out from the cells."""

import pytest

SITE = "Name;Country;kHz;Lat;Lon;"


def content(headings, cells):
    return f"{SITE}{headings}\nA;SUI;765;46.6;6.7;{cells}\n"


def said(desk, text, *options):
    outcome = desk.done("import", desk.write("list.csv", text), *options)
    return " ".join(
        line[2:] for line in (outcome.out + outcome.err).splitlines() if line[:1] == "!"
    )


@pytest.mark.parametrize(
    ("headings", "cells", "expected"),
    [
        ("Day kW;Night kW;EMRP (kW)", "50;1;60", {"day": (50, 60), "night": (1, 1.2)}),
        ("Day kW;Night kW;EMRP (kW)", "1;50;60", {"day": (1, 1.2), "night": (50, 60)}),
        ("Day kW;Night kW;EMRP (kW)", "50;0;60", {"day": (50, 60)}),
        ("Day kW;Night kW;EMRP (kW)", "50;;60", {"day": (50, 60)}),
        ("Day kW;Night kW;EMRP (kW)", ";;60", {"always": (60, 60)}),
        ("kW;Night kW;EMRP (kW)", "50;;60", {"always": (50, 60)}),
        ("kW;Night kW;CMF (V)", "40;10;2000", {"day": (40, 2000), "night": (10, 1000)}),
        ("Night kW;EMRP (kW)", "1;60", {"day": (60, 60), "night": (1, None)}),
        ("kW;Night EMRP (kW)", "50;5", {"day": (50, None), "night": (5, 5)}),
        ("kW;Day EMRP (kW);Night EMRP (kW)", "50;60;6", {"day": (50, 60), "night": (6, 6)}),
        ("kW;Day EMRP (kW);Night EMRP (kW)", "50;60;90", {"day": (50, 60), "night": (50, 90)}),
        ("kW;Day EMRP (kW);Night EMRP (kW)", "50;60;0", {"day": (50, 60)}),
    ],
)
def test_one_figure_beside_a_pair_is_the_maximum(empty, headings, cells, expected):
    empty.imported(content(headings, cells))
    found = {s["period"]: (s["power_kw"], s["emrp_kw"] or s["cmf_v"]) for s in empty.stations()}
    assert found == expected
    assert empty.imported(content(headings, cells))["unchanged"] == len(expected)


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        *(("kW", cell) for cell in ("10-50", "10/5", "<1", "10 max", "10?")),
        *(("kW;UTC", f"5;{cell}") for cell in ("7-5", "6-6", "6:30-5:30", "6-9pm", "6am-18pm")),
        ("Day kW;Night kW;EMRP (kW)", "50;x;60"),
        ("Day kW;Night kW;EMRP (kW)", "50;-1;60"),
    ],
)
def test_vague_figure_is_a_fault(empty, headings, cells):
    result = empty.imported(content(headings, cells), "--skip-invalid")
    assert (result["added"], result["rejected"]) == (0, 1)


@pytest.mark.parametrize(
    ("headings", "cells", "expected"),
    [
        ("Remarks", "24Feb.5-off", "as closed: 2"),
        ("Active", "0", "as closed: 2"),
        ("Phase", "geplant", "as planned: 2"),
        ("Status", "CP", "as planned: 2"),
        ("Remarks", "1 kW at night", "limited in time or power: 2"),
        ("Bemerkung", "nur im Sommer", "limited in time or power: 2"),
        ("Type", "DA", "as directional: 2"),
        ("Notes", "DA to the north", "as directional: 2"),
        ("Antenna;Azimuth", "mast;120", "count as radiating all round"),
        ("Season", "summer", "counts all year"),
        ("Valid until", "2001-01-01", "whatever its dates"),
        ("Night", "1", "night_power_kw=Night"),
        ("Nachtabsenkung (dB)", "6", "changes nothing at night"),
        ("In-use power (kW)", "1", "power_kw=In-use power"),
        ("Sign on;Sign off", "0600;1800", "join the two"),
        ("UTC;Days", "06-18;?", "count on all days"),
        ("Hours", "none", "count as always on the air"),
        ("Mast height", "300", "taken as metres"),
        ("EMRP (kW)", "1", "below what the power gives"),
        ("Night kW;EMRP (kW)", "1;6", "scaled down"),
        ("Day EMRP (kW);Night EMRP (kW)", "6;", "the general power counts"),
    ],
)
def test_what_may_overstate_is_told(empty, headings, cells, expected):
    assert expected in said(empty, content(f"kW;{headings}", f"5;{cells}"))


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Status", "Renewal Pending"),
        ("Remarks", "non-directional"),
        ("Note", "gestito da RAI"),
        ("Operator", "Silent Valley Radio"),
    ],
)
def test_harmless_words_are_quoted_but_mark_no_station(empty, heading, cell):
    text = content(f"kW;Antenna;{heading}", f"5;vertical:50m;{cell}")
    (warning,) = empty.imported(text)["warnings"]
    assert f'"{heading}" holds "{cell}" (row 2)' in warning


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Active", "yes"),
        ("Closed", "no"),
        ("Azimuth", "0"),
        ("EMRP (kW)", "4.5"),
    ],
)
def test_harmless_cells_draw_no_warning(empty, headings, cells):
    text = content(f"kW;Antenna;{headings}", f"5;vertical:50m;{cells}")
    assert [w for w in empty.imported(text)["warnings"] if "wherever it exceeds" not in w] == []


def test_mark_in_the_name_is_told(empty):
    assert "as closed" in said(empty, content("kW", "5").replace("\nA;", "\nA (closed);"))


@pytest.mark.parametrize(("heading", "warns"), [("Leistung MW", True), ("Power (MW)", False)])
def test_mw_may_be_medium_wave(empty, heading, warns):
    assert ("medium wave" in said(empty, content(heading, "1"))) == warns


@pytest.mark.parametrize(
    ("other", "warns"),
    [
        ("765;46.6111;6.7083;5;night", True),
        ("765.2;46.6;6.7;5;always", True),
        ("765;46.7;6.7;5;always", False),
        ("774;46.6;6.7;5;always", False),
    ],
)
def test_one_transmitter_under_two_names_is_told(empty, other, warns):
    first, second = content("kW;Period", "5;always"), f"B;SUI;{other}\n"
    assert ("each is counted" in said(empty, first + second, "--dry-run")) == warns
    empty.imported(first)
    assert ("both now count" in said(empty, f"{SITE}kW;Period\n{second}")) == warns


def test_night_that_the_list_has_dropped_is_told(empty):
    empty.imported(content("Day kW;Night kW", "50;5"))
    assert "765 kHz, by night" in said(empty, content("Day kW;Night kW", "50;0"))


@pytest.mark.parametrize(
    ("last", "added"),
    [("Total;;1161;80;14;8", 2), ("Somme;;1161;46.9;7.5;8", 2), ("Somme;;999;46.9;7.5;8", 3)],
)
def test_row_of_sums_is_no_station(empty, last, added):
    text = f"{SITE}kW\nA;;558;46.6;6.7;5\nB;;603;47;8;3\n{last}\n"
    assert empty.imported(text, "--administration", "SUI")["added"] == added
