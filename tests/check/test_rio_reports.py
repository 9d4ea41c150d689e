"""What a planner sees of a check under Rio 1981."""

import math
from functools import cache

import openpyxl
import pytest

from compliance.files.toml import read_plan
from compliance.model.check.finding import InterferenceSum, SumTerm
from compliance.model.check.proposal import Proposal
from compliance.reports.check import contours
from compliance.reports.check.night_sums import night_sums
from compliance.reports.check.text import assessment_text
from compliance.reports.check.workbook import figures_workbook
from compliance.studies.check.assess import assess
from tests.support import DEMO, GE75_DAY, fixed, station

RJ81 = read_plan("rj81")
PROPOSAL = DEMO / "rj81-proposal.toml"


def mast(name, symbol, latitude, longitude, **changes):
    place = {"administration": symbol, "latitude": latitude, "longitude": longitude}
    usual = {"frequency_khz": 1180, "antenna": "tower:90deg", "class": "B", "conductivity_ms_m": 10}
    return station(name=name, **place | usual | changes)


HOME = mast("Home", "URG", -33, -57.5, power_kw=1)
VICTIM = mast("Victim", "ARG", -37, -62.5)
CROWD = [
    mast("West", "CHL", -36.8, -72.5, power_kw=10),
    mast("North", "ARG", -27.5, -65),
    mast("Weak", "PRG", -25.5, -56.5, power_kw=1),
]
NEXT_DOOR = mast("Next door", "ARG", -33, -58.7, frequency_khz=1190, power_kw=50)
NEW = {"action": "add", "administration": "URG", "frequency_khz": 1180, "antenna": "tower:90deg"}
NEW |= {"station": "New", "class": "B", "power_kw": 1, "conductivity_ms_m": 10}


def outcome(*stations, **proposal):
    wanted = Proposal(**{"station": "Home"} | proposal)
    return assess(fixed(*stations, plan=RJ81), wanted, today=GE75_DAY)


def in_a_network(power_kw):
    fellow = mast("Fellow", "URG", -34, -56, network="N", power_kw=power_kw)
    return outcome(fellow, VICTIM, CROWD[0], **NEW, latitude=-33, longitude=-56, network="N")


RIO_CASES = {
    name: cache(case)
    for name, case in {
        "sums": lambda: outcome(HOME, VICTIM, *CROWD, power_kw=10),
        "class-a": lambda: outcome(
            HOME, mast("Far", "PRU", -11.5, -76, **{"class": "A"}), *CROWD[:2], power_kw=60
        ),
        "on-record": lambda: outcome(HOME.changed({"power_kw": 20}), VICTIM, power_kw=20),
        "network": lambda: in_a_network(0.2),
        "network-leaves-nothing": lambda: in_a_network(30),
        "inside-a-contour": lambda: outcome(NEXT_DOOR, **NEW, latitude=-33, longitude=-57.9),
    }.items()
}


def rows_of(sheet):
    return [[cell for cell in row if cell is not None] for row in sheet.values]


def words(text):
    return " ".join(text.split())


def test_night_sum_reads_as_the_example_of_appendix_5_section_4():
    """The treaty's fields. It prints 3,812 and 4,555 for 3,821 and 4,566, with a ratio of 20."""
    ratio_db, result = 20 * math.log10(20), RIO_CASES["sums"]()
    terms = tuple(
        SumTerm(
            name=name,
            administration="CHL",
            frequency_khz=1180,
            field_dbuv_m=20 * math.log10(field_uv_m),
            nuisance_dbuv_m=20 * math.log10(field_uv_m * 20),
            ratio_db=ratio_db,
            time_percent=50,
            counted=name in "ACB",
        )
        for name, field_uv_m in zip("ACBDE", (140, 130, 125, 65, 52), strict=True)
    )
    usable_dbuv_m = 20 * math.log10(math.hypot(2800, 2600, 2500))
    summed = InterferenceSum(
        at_site=True,
        exclusion_share=0.5,
        terms=terms,
        usable_dbuv_m=usable_dbuv_m,
        permitted_dbuv_m=usable_dbuv_m - 20 * math.log10(2),
    )
    victim = contours.affected(result)[0].service
    point = victim.contour.model_copy(update={"sum": summed})
    alone = {"findings": (), "own_stations": (victim.model_copy(update={"contour": point}),)}

    (shown,) = night_sums(result.model_copy(update=alone))
    *rows, proposed = ([str(cell) for cell in row] for row in shown.terms.rows)
    assert [(row[2], row[6], row[8], row[9]) for row in rows] == [
        ("140.0", "2,800", "2,800", "Counted: the strongest"),
        ("130.0", "2,600", "3,821", "Counted: at least 50 % of 2,800"),
        ("125.0", "2,500", "4,566", "Counted: at least 50 % of 3,821"),
        ("65.0", "1,300", "–", "Excluded: less than 50 % of 4,566"),
        ("52.0", "1,040", "–", "Excluded: less than 50 % of 4,566"),
    ]
    assert (proposed[0], proposed[9].endswith("above the limit")) == ("Proposed: Home", True)
    assert "below 2,283 µV/m (67.17 dBµV/m), or it would reach 50 %" in shown.conclusion[1]


def test_tables_name_the_class_and_the_rule_and_use_no_word_of_geneva():
    result = RIO_CASES["sums"]()
    text, workbook = assessment_text(result), figures_workbook(result)
    assert "Victim (ARG) B 1180 co-channel night" in words(text)
    assert "Field Limit Margin Max. power People lost Interferers in the night sum" in words(text)
    assert max(map(len, (contours.KEY, contours.INTERFERERS_KEY))) <= 100
    sheets = str([rows_of(workbook[name]) for name in ("Summary", "Stations", "Night sums")])
    assert "['Victim', 'ARG', 'B', 1180.0, 'co-channel', 'night'" in sheets
    assert [word for word in ("Wanted", "Rise", "boundary") if word in text + sheets] == []


def test_an_overlap_is_told_in_words_and_a_null_limit_as_no_field():
    result = RIO_CASES["inside-a-contour"]()
    text = words(assessment_text(result))
    assert "The 2.5 mV/m contours of the station and Next door would overlap" in text
    rules = {each.rule: each for each in contours.affected(result)}
    assert set(rules) == {"overlap", "adjacent"}
    assert rules["overlap"].cells[-4:-1] == ["no field", "–", "0 kW"]
    assert "a site within the contour" in str(rows_of(figures_workbook(result)["Stations"]))


def test_a_station_of_unknown_class_is_listed_once_though_several_rules_protect_it():
    result = outcome(HOME, VICTIM.changed({"station_class": None}), power_kw=50)
    failed = {f.rule for f in result.findings if f.verdict == "needs-coordination"}
    assert {"co-channel-night-a", "co-channel-night"} <= failed
    (at_night,) = [each for each in contours.affected(result) if each.service.period == "night"]
    assert (at_night.cells[0], at_night.service.max_power_kw) == ("?", result.max_power_kw)


@pytest.mark.parametrize(
    ("case", "set_by", "sentence"),
    [
        ("on-record", "what is on record", "The station may keep the"),
        ("network", "what the network leaves", "The rest of the proposed station's network gives"),
        ("network-leaves-nothing", "what the network leaves", "That leaves no field"),
    ],
)
def test_a_limit_says_what_sets_it(case, set_by, sentence):
    result = RIO_CASES[case]()
    listed = [*contours.affected(result), *contours.closest(result)]
    assert next(e for e in listed if e.service.name == "Victim").limit_set_by == set_by
    (summed,) = [each for each in night_sums(result) if each.title.startswith("Victim")]
    assert sentence in " ".join(summed.conclusion)


def test_a_case_goes_from_open_to_apply_and_its_workbooks_verify(desk):
    desk.in_rio().done("case", "open", PROPOSAL)
    desk.done("case", "show", 1, "--partner", "PRG", "--xlsx", "theirs.xlsx")
    for symbol in ("ARG", "B", "PRG"):
        desk.done("case", "coordinate", 1, symbol, "asked")
        desk.done("case", "coordinate", 1, symbol, "agreed")
    desk.acting("head").done("case", "approve", 1)
    desk.done("case", "apply", 1)
    desk.done("case", "show", 1, "--xlsx", "case.xlsx")
    for name in ("theirs.xlsx", "case.xlsx"):
        assert desk.done("verify", name, "--json").json["ok"]
    assert desk.done("check", PROPOSAL, "--json").json["verdict"] == "compliant"

    theirs = openpyxl.load_workbook(desk.folder / "theirs.xlsx")
    titles = [row[0] for row in rows_of(theirs["Night sums"]) if row and ": class" in row[0]]
    assert titles == ["SAN NINGUNO (PRG): class C, noise zone 1, summed at its site"]
    headings, entry = rows_of(theirs["Notice"])[3:5]
    assert [heading.split(".")[0] for heading in headings] == [
        *map(str, range(1, 11)),
        *("11a", "11b", "12", "13"),
    ]
    # A quarter-wave mast gives 313.6 mV/m for 1 kW, and 1 Ω beside its 36.56 Ω takes 1.3 %.
    field_mv_m = pytest.approx(313.6 * math.sqrt(10 * 36.56 / 37.56), rel=0.002)
    place = "56W00'00\" 33S00'00\""
    assert entry[:-1] == [
        *(1180, "URG", "VILLA EJEMPLO", place, "B", "D and N", 10, "A"),
        *(pytest.approx(90), field_mv_m),
    ]


def test_the_plan_shows_its_zones_groups_caps_and_contours(desk):
    shown = words(desk.in_rio().done("plan", "show", "rj81").out)
    for row in (
        "1 night Annex 2, 4.8, note 1 of GRD",
        "CAN, GRL, MEX, SPM, USA, PTR, VIR 10 Annex 2, 4.5",
        "A day any 100 may stay",
        "C 2 10,000 any",
        "20 -29.5",
    ):
        assert row in shown


@pytest.mark.pictures
def test_the_studies_run_under_rio(desk):
    desk.in_rio()
    best = desk.done("orient", "Vila Imaginaria", "--power", "20kW", "--json").json
    assert best["max_power_kw"] > 10  # what is on record at the present axis
    assert "(rj81)" in desk.done("coverage", PROPOSAL, "--min-field", 54).out
    desk.done("audit", "--plan", "rj81", "--xlsx", "audit.xlsx")
    headings, *stations = rows_of(openpyxl.load_workbook(desk.folder / "audit.xlsx")["Stations"])
    assert ("boundary" in str(headings), len(stations)) == (False, 10)


def test_scan_offers_the_classs_cap_on_a_free_channel(desk):
    desk.in_rio().done("plan", "copy", "rj81", "few.toml")
    plan = (desk.folder / "few.toml").read_text(encoding="utf-8")
    few = "from_khz = 1180, to_khz = 1230, step_khz = 50"
    desk.write("few.toml", plan.replace("from_khz = 540, to_khz = 1600, step_khz = 10", few))
    desk.done("plan", "load", "few.toml")
    offers = desk.done("scan", PROPOSAL, "--json").json["channels"]
    checked = desk.run("check", PROPOSAL, "--json").json["max_power_kw"]
    assert {o["frequency_khz"]: o["max_power_kw"] for o in offers} == {1230: 50, 1180: checked}


def test_field_of_rj81_is_table_iii_with_8_db_for_a_tenth_of_the_time(desk):
    """1,000 km due north: 28.14 dBµV/m for 100 mV/m, less the cosine of eq. 1's 8.6°."""
    path = ("--from", "-30,-60", "--to", f"{-30 + 1000 / 111.18},-60", "--frequency", "1180kHz")
    found = desk.done("field", "--method", "rj81", *path, "--time-percent", 10, "--json").json
    expected = 28.14 + 8 + 20 * math.log10(3 * math.cos(math.radians(8.6)))
    assert found["field_dbuv_m"] == pytest.approx(expected, abs=0.02)


def test_in_a_register_with_both_plans_each_station_falls_under_its_regions(desk):
    alone = desk.in_rio().run("check", PROPOSAL, "--json").json
    desk.done("plan", "load", "ge75")
    desk.done("import", DEMO / "ge75-extract.csv")
    desk.done("plan", "fix-reference", "ge75")
    rio = desk.run("check", PROPOSAL, "--json").json
    geneva = desk.run("check", DEMO / "ge75-proposal.toml", "--json").json
    assert rio["findings"] == alone["findings"]
    assert ({f["plan"] for f in geneva["findings"]}, geneva["max_power_kw"]) == ({"ge75"}, 2.425)
    for plan in ("ge75", "rj81"):
        audit = desk.done("audit", "--plan", plan, "--json").json
        assert [each["verdict"] for each in audit["stations"]] == ["compliant"] * 10
        assert "Not listed: 10 stations that only another plan governs." in audit["warnings"]


@pytest.mark.parametrize(("symbol", "site"), [("MEX", "28.6,-106.1"), ("CAN", "50.4,-104.6")])
def test_a_neighbours_proposal_gets_a_verdict_against_the_fcc_sample(samples, desk, symbol, site):
    desk.after(
        ("init",),
        ("plan", "load", "rj81"),
        ("import", samples / "registers" / "usa-fcc-540-600khz.txt"),
        ("plan", "fix-reference", "rj81"),
    )
    new = ("New", "--add", "--administration", symbol, "--site", site, "--frequency", "570kHz")
    wish = ("--power", "10kW", "--antenna", "tower:90deg", "--class", "B")
    result = desk.run("check", *new, *wish, "--json").json
    assert (result["verdict"], result["administrations_to_ask"]) == ("needs-coordination", ["USA"])
    assert 0 < result["max_power_kw"] < 10
    stations = [each for finding in result["findings"] for each in finding.get("stations", ())]
    assert "B" in {each["contour"]["station_class"] for each in stations}
