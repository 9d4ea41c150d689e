"""Italy's office answers Switzerland, whose HOME may have 1.127 kW (tests/plan/record/conftest.py).

Under Geneva 1975, Article 4, 3.2.10, we have 16 weeks, and 8 more after a request for information.
"""

import datetime

import icalendar
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from compliance.model.cases import Answer, Assessed, Case, Partner, Publication, Revision
from compliance.model.check.our_side import OurSide
from compliance.model.check.proposal import Proposal
from compliance.studies.cases.view import view
from tests.plan.record.conftest import BY_HAND_KW, HOME, VICTIM, new
from tests.support import DEMO, station

TODAY = datetime.date.today()


def ago(days):
    return str(TODAY - datetime.timedelta(days=days))


@pytest.fixture
def italy(pair):
    pair.desk.done("office", "set", "--administration", "I", "--name", "Ministero")
    return pair


def received(office, *proposal, days_ago=10):
    proposal = proposal or ("HOME", "--power", "4.3kW")
    command = ("case", "receive", *proposal, "--published", ago(days_ago), "--json")
    case = office.desk.acting("clerk").done(*command).json
    office.desk.acting("head")
    return case


def step(office, *arguments):
    return office.desk.done("case", *arguments, "--json").json


def test_a_neighbour_s_proposal_is_told_from_our_side(italy):
    result = italy.check("HOME", "--power", "4.3kW")
    side, (harmed,) = result["our_side"], result["own_stations"]
    assert (side["effect"], side["max_power_kw"]) == ("affected", BY_HAND_KW)
    assert (harmed["name"], harmed["increase_db"]) == ("VICTIM", pytest.approx(6.2, abs=0.05))
    text = italy.desk.run("check", "HOME", "--power", "4.3kW", "--xlsx", "a.xlsx").out
    assert "IT AFFECTS US. We could agree up to 1.12" in text
    assert "agreement of Italy" not in text
    italy.desk.done("verify", "a.xlsx")


def test_our_own_proposals_and_a_register_without_an_office_are_told_as_ever(pair):
    before = pair.check("VICTIM", "--power", "50kW"), pair.check("HOME", "--power", "4.3kW")
    assert not any("our_side" in each for each in before)
    assert "office set" in pair.desk.refused("case", "receive", "HOME", "--published", "today")
    assert "watches the day" in pair.desk.done("office", "show").out
    pair.desk.done("office", "set", "--administration", "I")
    assert pair.check("VICTIM", "--power", "50kW") == before[0]


def test_a_limit_set_by_a_third_country_is_not_ours(desk):
    desk.in_geneva().done("office", "set", "--administration", "I")
    result = desk.run("check", "Musterdorf", "--power", "3kW", "--json").json
    (italy,) = [f for f in result["findings"] if f["administration"] == "I"]
    assert (result["verdict"], result["our_side"]["effect"]) == (
        "needs-coordination",
        "not-affected",
    )
    assert result["max_power_kw"] < 3 < result["our_side"]["max_power_kw"] == italy["max_power_kw"]
    assert result["safe_power_kw"] < 3 < result["our_side"]["safe_power_kw"]


def test_what_is_not_known_never_reads_as_harmless(italy):
    unknown = ("--antenna", "directional")
    near = italy.check("HOME", "--power", "0.1kW", *unknown)["our_side"]
    assert (near["effect"], near["max_power_kw"]) == ("undetermined", None)
    elsewhere = italy.check(*new("FAR", "47,8", "1kW", *unknown, frequency="1200kHz"))
    assert elsewhere["verdict"] == "non-compliant"  # off the raster, which harms nobody by itself
    assert elsewhere["our_side"]["effect"] == "not-affected"


def test_a_plan_that_the_proposal_leaves_out_still_protects_us(italy):
    italy.desk.done("plan", "load", "copenhagen-1948")
    case = received(italy, "HOME", "--power", "4.3kW", "--date", "1970-06-01")
    assert (case["our_answer"]["status"], case["due"]) == ("to-answer", ago(10 - 112))


def test_a_request_for_information_gains_eight_weeks_only_in_time(italy):
    case = received(italy, days_ago=112)
    assert (case["direction"], case["due"], case["next"]) == ("incoming", ago(0), "our answer")
    assert step(italy, "answer", 1, "information-requested")["due"] == ago(-56)
    received(italy, days_ago=113)
    late = step(italy, "answer", 2, "information-requested")
    assert (late["our_answer"]["status"], late["due"]) == ("missed", ago(1))


def test_a_missed_deadline_is_never_shown_as_an_agreement(italy):
    received(italy, days_ago=113)
    text = italy.desk.done("case", "show", 1).out
    assert "We count as having agreed" in text
    assert "agreed-by-silence" not in text
    assert step(italy, "answer", 1, "objected")["our_answer"]["status"] == "missed"
    received(italy, days_ago=113)
    in_time = step(italy, "answer", 2, "objected", "--date", ago(1))
    assert (in_time["our_answer"]["status"], in_time["caution"]) == ("objected", None)


def test_a_draft_stops_no_clock_until_another_person_signs_it(italy):
    received(italy)
    italy.desk.acting("clerk")
    draft = step(italy, "answer", 1, "objected", "--reason", "Rome")
    assert (draft["our_answer"]["status"], draft["due"]) == ("to-answer", ago(10 - 112))
    assert "Another person" in italy.desk.not_allowed("case", "approve", 1)
    italy.desk.acting("head")
    signed = step(italy, "approve", 1)
    assert (signed["our_answer"]["status"], signed["due"]) == ("objected", None)
    (row,) = step(italy, "decisions", "--from", ago(1), "--to", ago(-1))
    assert (row["outcome"], row["person"], row["reason"]) == ("objected", "head", "Rome")


def test_an_agreement_is_refused_if_the_harm_has_grown_since_the_check(italy):
    received(italy)
    italy.imported("NEARER,I,1089,45.5,9.2,1,short-vertical")
    assert "Recheck" in italy.desk.not_allowed("case", "answer", 1, "agreed")
    assert step(italy, "answer", 1, "objected")["our_answer"]["status"] == "objected"


def test_the_final_change_goes_on_record_at_our_cap_which_then_binds(italy):
    received(italy)
    step(italy, "answer", 1, "agreed", "--max-power", "2kW")
    assert "only up to 2 kW" in italy.desk.not_allowed("case", "apply", 1, "--max-power", "3kW")
    assert step(italy, "apply", 1)["state"] == "applied"
    assert italy.desk.done("case", "show", 1).out.startswith(
        f"Case 1 ({TODAY.year}-0001) is final at 2 kW."
    )
    assert italy.flagged() == set()
    assert italy.check("HOME", "--power", "2kW")["our_side"]["effect"] == "not-affected"
    above = italy.check("HOME", "--power", "2.01kW")["our_side"]
    assert (above["effect"], above["max_power_kw"]) == ("affected", 2)
    italy.desk.done("verify")


@pytest.mark.parametrize(("answers", "said"), [((), "not answered"), (("objected",), "objected")])
def test_it_is_not_final_without_us_unless_an_approver_says_where(italy, answers, said):
    received(italy)
    for answer in answers:
        step(italy, "answer", 1, answer)
    assert said in italy.desk.not_allowed("case", "apply", 1)
    assert "approver" in italy.desk.acting("clerk").not_allowed("case", "apply", 1, "--reason", "x")
    italy.desk.acting("head").done("case", "apply", 1, "--reason", "Circular 3000, Part B")


def test_a_neighbour_s_small_steps_add_up_on_our_record(italy):
    received(italy, "HOME", "--power", "1.1kW")
    step(italy, "apply", 1)
    assert italy.check("HOME", "--power", "1.2kW")["our_side"]["max_power_kw"] == BY_HAND_KW


def test_only_the_neighbour_s_final_change_takes_its_station_off_the_record(geneva):
    geneva.fixed(HOME, VICTIM, options=["--complete"])
    geneva.desk.done("office", "set", "--administration", "SUI")
    assert "case receive" in geneva.desk.refused("case", "open", "VICTIM", "--remove")
    assert "case open" in geneva.desk.refused("case", "receive", "HOME", "--published", "today")
    received(geneva, "VICTIM", "--remove")
    assert geneva.check("HOME", "--power", "100kW")["verdict"] == "needs-coordination"
    step(geneva, "apply", 1)
    assert geneva.check("HOME", "--power", "100kW")["verdict"] == "compliant"


def test_a_changed_proposal_needs_its_own_publication_and_answer(italy):
    received(italy, days_ago=100)
    step(italy, "answer", 1, "agreed")
    more = italy.desk.write("more.toml", 'station = "HOME"\npower_kw = 9\n')
    assert "--published" in italy.desk.refused("case", "recheck", 1, more)
    case = step(italy, "recheck", 1, more, "--published", ago(2))
    assert (case["our_answer"]["status"], case["due"]) == ("to-answer", ago(2 - 112))
    italy.desk.acting("deputy")  # the head has recorded this revision, and so cannot sign
    step(italy, "answer", 1, "objected")
    corrected = step(italy, "recheck", 1, "--published", ago(5))["our_answer"]
    assert (corrected["status"], corrected["due"]) == ("objected", ago(5 - 112))
    ours = italy.desk.write("ours.toml", 'station = "VICTIM"\npower_kw = 9\n')
    assert "our own" in italy.desk.refused("case", "recheck", 1, ours, "--published", "today")


def test_a_neighbour_s_case_from_before_the_office_was_set_can_only_be_withdrawn(pair):
    number = pair.opened("HOME", "--power", "4.3kW")
    step(pair, "coordinate", number, "I", "asked", "--date", ago(200), "--reason", "Old")
    pair.desk.done("office", "set", "--administration", "I")
    (case,) = step(pair, "list")
    assert (case["coordination"][0]["status"], case["steps"]) == ("overdue", ["withdraw", "note"])
    assert "case receive" in pair.desk.not_allowed("case", "approve", number)
    assert step(pair, "withdraw", number)["caution"] is None


def test_the_office_keeps_its_side_while_an_incoming_case_is_pending(italy):
    received(italy)
    assert "Case 1" in italy.desk.not_allowed("office", "set", "--administration", "SUI")
    office = italy.desk.done("office", "set", "--address", "Via 1\nRoma", "--json").json
    assert (office["name"], office["address"]) == ("Ministero", ["Via 1", "Roma"])
    italy.desk.sql("UPDATE office SET document = replace(document, 'Roma', 'Bern')")
    assert "office 1 differs" in italy.desk.run("verify").out


def test_an_office_that_acts_for_a_territory_counts_its_stations_as_ours(pair):
    pair.desk.done("office", "set", "--administration", "SMR", "--also", "I")
    assert pair.check("HOME", "--power", "4.3kW")["our_side"]["max_power_kw"] == BY_HAND_KW
    assert pair.opened("VICTIM", "--power", "5kW") == 1


def test_our_deadlines_lead_the_list_and_the_calendar(italy):
    ours = italy.opened("VICTIM", "--power", "100kW", "--file-reference", "a;b,c\\d")
    step(italy, "coordinate", ours, "SUI", "asked", "--date", ago(111))
    received(italy, days_ago=10)
    received(italy, days_ago=50)
    assert [case["id"] for case in step(italy, "list", "--ical", "due.ics")] == [3, 2, 1]
    events = icalendar.Calendar.from_ical((italy.desk.folder / "due.ics").read_bytes()).walk(
        "VEVENT"
    )
    assert [str(e["dtstart"].dt) for e in events[:3]] == [ago(-62), ago(-102), ago(-1)]
    assert events[2]["summary"] == "The answer of Switzerland is due: VICTIM, a;b,c\\d"
    assert len({e["uid"] for e in events}) == len(events) == 4  # with our case's last day


def test_under_rio_we_have_60_days_and_its_station_is_protected_from_its_publication(desk):
    desk.in_rio()
    proposal = DEMO / "rj81-proposal.toml"
    theirs = desk.run("check", proposal, "--json").json
    desk.done("office", "set", "--administration", theirs["administrations_to_ask"][0])
    case = desk.done("case", "receive", proposal, "--published", ago(30), "--json").json
    assert case["due"] == ago(-30)  # Article 4, 4.2.16
    station = theirs["inputs"]["after"]
    ours = next(
        s
        for s in theirs["inputs"]["others"]
        if s["administration"] == theirs["administrations_to_ask"][0]
        and s["frequency_khz"] == station["frequency_khz"]
    )
    (earlier,) = desk.run("check", ours["name"], "--json").json["inputs"]["earlier_cases"]
    assert earlier["received"] == ago(30)


def test_a_finished_case_leads_with_its_decision_and_asks_nobody(pair):
    number = pair.opened("HOME", "--power", "4.3kW")
    pair.agrees(number, "I", "--max-power", "2kW")
    pair.applied(number, "--max-power", "2kW")
    text = pair.desk.done("case", "show", number, "--xlsx", "case.xlsx").out
    workbook = openpyxl.load_workbook(pair.desk.folder / "case.xlsx")
    cells = [str(cell) for sheet in workbook for row in sheet.values for cell in row if cell]
    assert "is approved at 2 kW, and applied." in text.splitlines()[0]
    assert any("is approved at 2 kW" in cell for cell in cells[:3])
    assert not any("Ask for the agreement" in each for each in (text, *cells))
    pair.desk.done("verify", "case.xlsx")


@given(
    st.integers(0, 250),
    st.lists(
        st.tuples(
            st.sampled_from(["objected", "information-requested"]),
            st.integers(0, 250),
            st.booleans(),
        ),
        max_size=3,
    ),
)
def test_a_deadline_is_missed_exactly_if_no_signed_objection_came_in_time(today, said):
    start, act = datetime.date(2020, 1, 1), {"person": "head", "time": "2020-01-01T00:00:00Z"}
    said = sorted((each for each in said if each[1] <= today), key=lambda each: each[1])
    gist = Assessed(
        **act,
        step="open",
        revision=1,
        before=None,
        after=station(),
        verdict="needs-coordination",
        max_power_kw=1,
        partners=(),
        sha256="",
        our_side=OurSide(administrations=("I",), effect="affected", max_power_kw=1),
        our_terms=Partner(
            administration="I", reply_weeks=16, information_weeks=8, silence_is_consent=True
        ),
    )
    case = Case(
        id=1,
        state="open",
        direction="incoming",
        file_reference="x",
        applicant=None,
        assessments=(gist,),
        revisions=(Revision(**act, proposal=Proposal(station="x"), at=None),),
        publications=(Publication(**act, revision=1, date=start),),
        answers=[
            Answer(
                **act,
                revision=1,
                assessment=1,
                answer=word,
                date=start + datetime.timedelta(day),
                max_power_kw=None,
                reason=None,
                signed=signed,
            )
            for word, day, signed in said
        ],
    )
    days = {
        word: [d for w, d, signed in said if signed and w == word]
        for word in ("objected", "information-requested")
    }
    last_day = 168 if any(day <= 112 for day in days["information-requested"]) else 112
    status = view(case, start + datetime.timedelta(today)).our_answer.status
    assert (status == "missed") == (min([*days["objected"], today]) > last_day)


def test_a_case_for_day_and_night_goes_on_under_a_corrected_name(italy):
    received(italy, "HOME", "--power", "4kW", "--night-power", "1kW")
    step(italy, "apply", 1, "--reason", "Circular 3000, Part B")
    received(italy, "HOME", "--night-power", "3kW")
    step(italy, "answer", 2, "agreed", "--max-power", "2kW")
    italy.desk.done("correct", "HOME", "--name", "HEIM", "--reason", "Misspelt")
    step(italy, "apply", 2)
    rows = italy.desk.stations("--administration", "SUI")
    assert {(s["name"], s["period"], s["power_kw"]) for s in rows} == {
        ("HEIM", "day", 4),
        ("HEIM", "night", 2),
    }
    italy.desk.done("verify")


@pytest.mark.parametrize("change", ["apply", "import"])
def test_a_harmless_proposal_asks_for_an_answer_once_the_register_makes_it_harmful(italy, change):
    assert received(italy, "HOME", "--power", "1.1kW")["our_answer"]["status"] == "not-needed"
    if change == "apply":
        received(italy, *new("TWIN", "47,8.2", "0.06kW"))
        step(italy, "apply", 2)
    else:
        received(italy, *new("OTHER", "47,8", "50kW", frequency="1197kHz"))
        italy.imported("THIRD,I,1197,44,11,10,short-vertical")
    case = step(italy, "show", 1 if change == "apply" else 2)
    assert (case["our_answer"]["status"], case["due"]) == ("to-answer", ago(10 - 112))


def test_our_agreement_waives_no_rule_of_the_treaty(italy):
    received(italy, "HOME", "--frequency", "1093kHz")
    step(italy, "answer", 1, "agreed")
    assert "non-compliant" in italy.desk.not_allowed("case", "apply", 1)


def test_on_a_low_power_channel_our_silence_is_no_consent(geneva):
    """Article 4, 3.2.10 stands under the heading of the other channels."""
    geneva.fixed(HOME, "LOCAL,I,1485,45.8,9.1,1,short-vertical")
    geneva.desk.done("office", "set", "--administration", "I")
    case = received(geneva, *new("NEAR", "46.2,9", "1kW", frequency="1485kHz"), days_ago=120)
    assert (case["our_answer"]["status"], case["our_answer"]["silence_is_consent"]) == (
        "missed",
        False,
    )
    assert "not answered" in geneva.desk.not_allowed("case", "apply", 1)


def test_what_we_granted_in_time_stands_against_a_later_answer(italy):
    received(italy, days_ago=200)
    step(italy, "answer", 1, "agreed", "--max-power", "3kW", "--date", ago(190))
    for late in (("objected",), ("agreed", "--max-power", "2kW")):
        ours = step(italy, "answer", 1, *late)["our_answer"]
        assert (ours["status"], ours["max_power_kw"]) == ("missed", 3)
    assert "not published" in italy.desk.refused("case", "recheck", 1, "--published", ago(5))
    assert step(italy, "apply", 1)["assessments"][-1]["after"]["power_kw"] == 3


def test_an_agreement_does_not_follow_the_station_to_another_site(italy):
    received(italy)
    italy.desk.acting("clerk").done("case", "answer", 1, "agreed")
    signed = italy.desk.acting("head").done("case", "approve", 1, "--reason", "Internal", "--json")
    assert signed.json["answers"][-1]["reason"] is None
    italy.imported("HOME,SUI,1089,46.1,8.9,1,short-vertical")
    case = step(italy, "recheck", 1)
    assert (case["our_answer"]["status"], case["assessments"][-1]["after"]["latitude"]) == (
        "agreed",
        47,
    )
    case = step(italy, "recheck", 1, "--restart", "--published", ago(3))
    assert (case["our_answer"]["status"], case["due"]) == ("to-answer", ago(3 - 112))
    assert case["assessments"][-1]["after"]["latitude"] == 46.1
