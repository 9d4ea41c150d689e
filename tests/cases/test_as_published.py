"""A neighbour's proposal stays watched, and stays what it was, while the register changes."""

import pytest

from tests.cases.test_incoming import ago, received, step
from tests.plan.record.conftest import BY_HAND_KW, COLUMNS, HOME, VICTIM, new

HARMLESS = ("HOME", "--power", "1.1kW")
FAR = new("FAR", "47,8", "1kW", frequency="1197kHz")


@pytest.fixture
def italy(pair):
    pair.desk.done("office", "set", "--administration", "I")
    return pair


@pytest.mark.parametrize(
    ("proposal", "rows"),
    [
        (HARMLESS, [f"{HOME},day", f"{HOME},night"]),
        (HARMLESS, ["HOME,F,1197,45,2,1,short-vertical,always"]),
        (FAR, ["FAR,SUI,1197,47,8,1,short-vertical,always"]),
    ],
    ids=["split", "namesake", "added"],
)
def test_a_case_that_cannot_be_checked_again_asks_for_an_answer(italy, proposal, rows):
    assert received(italy, *proposal)["our_answer"]["status"] == "not-needed"
    italy.imported(*rows, columns=f"{COLUMNS},period")
    (case,) = step(italy, "list")
    assert (case["our_answer"]["status"], case["due"]) == ("to-answer", ago(10 - 112))
    assert "case recheck 1 FILE --published" in italy.desk.not_allowed(
        "case", "answer", 1, "agreed"
    )
    assert step(italy, "answer", 1, "objected")["our_answer"]["status"] == "objected"


def test_such_a_case_says_why_and_goes_on_once_it_is_worded_anew(italy):
    received(italy, "HOME", "--power", "1.1kW", "--night-power", "1kW")
    italy.imported("HOME,F,1197,45,2,1,short-vertical")
    shown = " ".join(italy.desk.done("case", "show", 1, "--xlsx", "case.xlsx").out.split())
    assert "IT MAY AFFECT US" in shown
    assert '2 stations are named "HOME"' in shown
    italy.desk.done("verify", "case.xlsx")
    text = 'station = "HOME"\npower_kw = 1.1\nselect.administration = "SUI"\n'
    case = step(italy, "recheck", 1, italy.desk.write("p.toml", text), "--published", ago(10))
    assert (case["our_answer"]["status"], case["our_answer"]["published"]) == (
        "not-needed",
        ago(10),
    )


@pytest.mark.parametrize("way", ["screen", "receive"])
def test_an_edition_does_not_take_back_what_was_published(italy, way):
    raised = HOME.replace(",1,", ",4.3,")
    italy.imported(raised)
    if way == "screen":
        circular = italy.desk.write("circular.csv", f"{COLUMNS}\n{raised}\n")
        italy.desk.acting("clerk").run("screen", circular, "--open", "2", "--published", ago(10))
        italy.desk.acting("head")
    else:
        received(italy, "HOME")
    italy.imported(HOME, VICTIM, options=["--edition", "Next"])
    case = step(italy, "recheck", 1)
    gist = case["assessments"][-1]
    assert (case["revision"], gist["before"]["power_kw"], gist["after"]["power_kw"]) == (1, 1, 4.3)
    assert (gist["our_side"]["effect"], gist["our_side"]["max_power_kw"]) == (
        "affected",
        BY_HAND_KW,
    )
    step(italy, "answer", 1, "agreed", "--max-power", "2kW")
    assert step(italy, "apply", 1)["assessments"][-1]["after"]["power_kw"] == 2


def test_it_is_judged_on_its_published_channel_though_the_register_has_left_that(italy):
    received(italy)
    received(italy, "HOME", "--frequency", "1197kHz")
    step(italy, "apply", 2)
    gist = step(italy, "recheck", 1)["assessments"][-1]
    assert (gist["after"]["frequency_khz"], gist["our_side"]["effect"]) == (1089, "affected")


def test_a_proposal_in_doubt_is_not_final_without_our_answer_or_a_reason(italy):
    """Over wet soil the day's ground wave would reach Italy."""
    case = received(italy, "HOME", "--power", "20kW", "--night-power", "1kW")
    assert case["assessments"][-1]["our_side"]["effect"] == "not-affected"
    assert "not answered" in italy.desk.not_allowed("case", "apply", 1)
    italy.desk.done("case", "apply", 1, "--reason", "Circular 3000, Part B")


def test_under_rio_a_publication_protects_our_case_of_the_same_day(desk):
    desk.after(("init",), ("plan", "load", "rj81"))
    desk.imported(f"{COLUMNS}\nVECINA,ARG,1180,-30,-60,1,tower:90deg\n")
    desk.done("plan", "fix-reference", "rj81", "--complete")
    desk.done("office", "set", "--administration", "PRG")
    ours = new("NUESTRA", "-25.5,-56.5", "1kW", frequency="1180kHz", administration="PRG")
    opened = desk.done("case", "open", *ours, "--json").json["revisions"][0]["time"][:10]
    for day in (ago(0), ago(2)):
        command = ("case", "receive", "VECINA", "--power", "50kW", "--published", day, "--json")
        effect = desk.done(*command).json["assessments"][0]["our_side"]["effect"]
        assert effect == ("affected" if opened <= day else "not-affected")
