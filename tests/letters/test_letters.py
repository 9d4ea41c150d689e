"""Requests, reminders and answers say what is true, in the partner's language."""

import datetime
import re
import tomllib

import pytest

from compliance.model.antenna import Antenna
from compliance.model.letters.letter import Operation
from compliance.model.office import LANGUAGES
from compliance.model.validation import checked
from compliance.reports.letters.language import wording_of
from compliance.reports.letters.station import characteristics
from compliance.resources import bundled
from tests.letters.support import (
    GENEVA,
    OUTGOING,
    SWISS,
    days_ago,
    in_english,
    letter,
    refusal,
    unzipped,
)
from tests.support import DEMO, station

FRENCH = (*GENEVA, ("office", "set", "--administration", "F"))
WEEK = 7


def asked(desk, days):
    desk.after(*OUTGOING)
    desk.done("case", "coordinate", 1, "F", "asked", "--date", days_ago(days), "--reason", "Late")
    return desk


def received(desk, days=10):
    proposal = ("Musterdorf", "--power", "3kW", "--applicant", "MW-17")
    return desk.after(*FRENCH, ("case", "receive", *proposal, "--published", days_ago(days)))


def test_request_has_all_that_the_partner_must_know(desk):
    text = letter(desk.after(*OUTGOING), 1, "F", "--language", "en", "--their-reference", "F/9")
    (finding,) = [
        each
        for each in desk.done("case", "show", 1, "--json").json["assessment"]["findings"]
        if each["administration"] == "F"
    ]
    rise_db, margin_db = finding["stations"][0]["increase_db"], -finding["margin_db"]
    for part in (
        "Funkamt\nWeg 1\nSwitzerland\nAgence\nRue 2\nFrance\n" + in_english(days_ago(0)),
        "Request for agreement: MUSTERDORF (Switzerland), 1089 kHz",
        "Our reference\nMW-17\nYour reference\nF/9",
        "(Geneva, 1975)\nProvision\nArticle 4, 3.1\n",
        "Power\n1 kW\n3 kW",
        "47°00′00″ N, 7°40′00″ E",
        f"EXEMPLEVILLE, 1080 kHz\nby day\nusable field +{rise_db:.2f} dB, margin −{margin_db:.2f}",
        f"answer by {in_english(days_ago(-16 * WEEK))}",  # Article 4, 3.2.10
        "deemed to have agreed (Article 4, 3.2.10)",
        "Name, function and signature",
    ):
        assert part in text
    assert not re.search("DRAFT|Enclosures|BEISPIELBERG|[{}]", text)
    assert desk.done("case", "show", 1, "--json").json["exchanges"] == []


def test_language_is_that_of_the_contact(desk):
    outcome = desk.after(*OUTGOING).done("case", "letter", 1, "F", "--out", "a.docx", "--json")
    assert outcome.json == {
        "case": 1,
        "administration": "F",
        "kind": "request",
        "language": "fr",
        "draft": False,
        "date": str(days_ago(0)),
        "due": str(days_ago(-16 * WEEK)),
        "file": "a.docx",
    }
    text = letter(desk, 1, "F")
    for part in ("MUSTERDORF (Suisse)", "(Genève, 1975)", "3.2.5 et 3.2.9; annexe 2", "de jour"):
        assert part in text


@pytest.mark.parametrize(
    ("language", "expected"),
    [
        ("en", "1,250.5 kW|−0.50 dB|1 March 2027|Germany|Rules of Procedure, Part A3, on Annex 2"),
        ("fr", "1 250,5 kW|−0,50 dB|1er mars 2027|Allemagne|Règles de procédure, partie A3, sur l"),
        ("de", "1.250,5 kW|−0,50 dB|1. März 2027|Deutschland|Verfahrensregeln, Teil A3, zu Anhang"),
        ("it", "1250,5 kW|−0,50 dB|1º marzo 2027|Germania|Regole di procedura, parte A3, sull’all"),
        ("es", "1250,5 kW|−0,50 dB|1 de marzo de 2027|Alemania|Reglas de Procedimiento, parte A3"),
    ],
)
def test_each_language_writes_in_its_own_way(language, expected):
    say = wording_of(language)
    written = [say.amount(1250.5, "kW"), say.decibels(-0.5), say.date(datetime.date(2027, 3, 1))]
    written += [say.country("D"), say.clause("Rules of Procedure, Part A3, on Annex 2")]
    assert re.sub(r"\s", " ", "|".join(written)).startswith(expected)
    assert say.clause("Notes and Articles of our own") == "Notes and Articles of our own"


def test_every_language_has_the_keys_and_placeholders_of_english():
    def shape(value):
        if isinstance(value, dict):
            return {key: shape(each) for key, each in value.items() if key != "clauses"}
        return sorted(re.findall(r"\{+[^}]*\}+", value))

    files = (bundled("data", "letters", f"{each}.toml") for each in LANGUAGES)
    english, *others = (shape(tomllib.loads(file.read_text("utf-8"))) for file in files)
    assert others == [english] * 4


@pytest.mark.parametrize(
    ("antenna", "german"),
    [
        ("short-vertical", "kurze Vertikalantenne"),
        ("assumed-short-vertical", "nicht beschrieben; kurze Vertikalantenne angenommen"),
        ("directional", "Richtantenne, Diagramm unbekannt"),
        ("vertical:0.625wl", "Vertikalantenne, Höhe 0,625 λ"),
        ("dipole-array:2x2:0.2wl:0deg", "Dipolgruppe 2×2, Höhe 0,2 λ, Achse 0°"),
        ("tower:120deg:top-loading=20deg", "Mast, Höhe 120°, Dachkapazität 20°"),
        ('tower-array:{"towers": [{"height_deg": 90}]}', "Mastgruppe, Masten: 1"),
        (
            'tabulated:{"gains_db": [0], "axis_azimuth_deg": 7.5}',
            "Diagramm nach Tabelle, Achse 7,5°",
        ),
        (
            "curtain:4x2:0.5wl:9deg:slew=-5deg",
            "Vorhangantenne HR 4/2/0,5, Schwenkung −5°, Achse 9°",
        ),
        ("dish:10m:90deg", "Parabolantenne, Durchmesser 10 m, Höhe 10 m, Achse 90°"),
    ],
)
def test_every_antenna_is_described(antenna, german):
    after = station(antenna=checked(Antenna, antenna, place=""))
    new = Operation(before=None, after=after, findings=(), agreed_caps=())
    rows = {row["label"]: row for row in characteristics(new, wording_of("de"))}
    assert rows["Antenne"]["after"].replace("\u00a0", " ") == german
    assert rows["Frequenz"]["before"] == "keine Zuteilung"


def test_reminder_follows_a_request_of_an_earlier_day(desk):
    text = letter(asked(desk, 30), 1, "F", "--language", "en")
    assert f"On {in_english(days_ago(30))} we asked" in text
    assert f"answer by {in_english(days_ago(30 - 16 * WEEK))}" in text
    desk.done("case", "coordinate", 1, "F", "information-requested")
    text = letter(desk, 1, "F", "--language", "en")
    assert f"answer by {in_english(days_ago(30 - 24 * WEEK))}" in text
    assert "a further 8 weeks" in text
    desk.done("case", "coordinate", 1, "F", "agreed", "--max-power", "2.8kW")
    assert "France has agreed" in refusal(desk, 1, "F")
    desk.acting("head").done("case", "approve", 1, "--max-power", "2.8kW")
    copy = letter(desk, 1, "F", "--language", "en", "--kind", "request")
    assert "1 kW\n3 kW" in copy
    assert f"France\n{in_english(days_ago(30))}" in copy
    assert f"answer by {in_english(days_ago(30 - 16 * WEEK))}" in copy


def test_no_reminder_once_silence_is_consent(desk):
    assert "Reminder" in letter(asked(desk, 16 * WEEK), 1, "F", "--language", "en")
    assert "by its silence" in refusal(asked(desk, 16 * WEEK + 1), 1, "F")


def test_on_a_low_power_channel_silence_is_no_consent(desk):
    """Article 4, 3.3 has no time limit, so the letter must not cite 3.2.10."""
    desk.after(*SWISS).done(
        "case", "open", "Musterdorf", "--frequency", "1485kHz", "--power", "0.5kW"
    )
    desk.done("case", "coordinate", 1, "F", "asked", "--date", days_ago(120))
    text = letter(desk, 1, "F", "--language", "en")
    for part in ("Territory: France", "coordination distance of", "Article 4, 3.3.1", "was due on"):
        assert part in text
    assert "Silence does not count as agreement." in text
    assert not re.search("3.2.10|deemed|16 weeks", text)


def test_untrue_letters_of_our_own_case_are_refused(desk):
    desk.after(*OUTGOING)
    assert "does not need the agreement of Italy. It needs that of France (F)" in refusal(
        desk, 1, "I"
    )
    assert "case ask 1" in refusal(desk, 1, "F", "--kind", "reminder")
    assert "our own proposal" in refusal(desk, 1, "F", "--kind", "agreed")
    assert "--language" in desk.refused(
        "case", "letter", 1, "F", "--language", "hu", "--out", "a.docx"
    )
    assert ".docx" in desk.refused("case", "letter", 1, "F", "--out", "a.pdf")
    desk.done("case", "withdraw", 1)
    assert "withdrawn" in refusal(desk, 1, "F")
    desk.done("case", "open", "Musterdorf", "--power", "2kW")
    assert "needs no administration's agreement" in refusal(desk, 2, "F")


def test_without_an_office_the_error_says_what_to_set(desk):
    desk.after(*GENEVA).done("case", "open", "Musterdorf", "--power", "3kW")
    for command in (("letter", 1, "F", "--out", "a.docx"), ("ask", 1, "--out", "a.zip")):
        assert "office set --administration" in desk.refused("case", *command)


def test_answer_is_a_draft_until_it_is_signed(desk):
    assert "case answer 1" in refusal(received(desk), 1, "SUI")
    desk.done("case", "answer", 1, "agreed", "--max-power", "admissible")
    assert letter(desk, 1, "SUI").startswith("DRAFT")
    parts = unzipped((desk.folder / "letter.docx").read_bytes())
    assert all(b"DRAFT" in part for name, part in parts.items() if name.startswith("word/footer"))
    desk.acting("head").done("case", "approve", 1)
    text = letter(desk, 1, "SUI")
    assert "DRAFT" not in text
    for part in ("does not exceed 2.425 kW (2425 W)", "Your reference\nMW-17", "EXEMPLEVILLE"):
        assert part in text
    assert f"ends on {in_english(days_ago(10 - 16 * WEEK))}" in text
    assert 'is "agreed", not "objected"' in refusal(desk, 1, "SUI", "--kind", "objected")
    assert "goes to SUI" in refusal(desk, 1, "D")
    assert "only letter is our answer" in refusal(desk, 1, "SUI", "--kind", "request")
    desk.done("case", "withdraw", 1)
    assert "withdrawn" in refusal(desk, 1, "SUI")


def test_request_for_information_gains_time_and_an_objection_replaces_it(desk):
    received(desk).acting("head").done("case", "answer", 1, "information-requested")
    text = letter(desk, 1, "SUI")
    assert "Provision\nArticle 4, 3.2.7" in text
    assert f"ends on {in_english(days_ago(10 - 24 * WEEK))}" in text
    desk.done("case", "answer", 1, "objected", "--reason", "Too strong.")
    text = letter(desk, 1, "SUI")
    assert "does not give its agreement.\nOur reasons: Too strong." in text
    assert "is not an agreement" in text


def test_late_objection_does_not_claim_to_be_in_time(desk):
    received(desk, 16 * WEEK + 1).acting("head").done("case", "answer", 1, "objected")
    text = letter(desk, 1, "SUI")
    assert f"ended on {in_english(days_ago(1))}" in text
    assert "is not an agreement" not in text


def test_rio_gives_60_days_and_its_own_clauses(desk):
    desk.in_rio().done("office", "set", "--administration", "URG")
    desk.done("case", "open", DEMO / "rj81-proposal.toml")
    text = letter(desk, 1, "ARG", "--language", "es")
    for part in ("artículo 4, 4.2.1\n", "60 días", "(artículo 4, 4.2.16)", "dBµV/m", "Clase\nB"):
        assert part in text


def test_objection_under_a_plan_without_a_procedure_names_the_territory(office):
    office.done("office", "set", "--administration", "S")
    proposal = ("Beromünster", "--power", "50kW", "--plan", "copenhagen-1948")
    office.done("case", "receive", *proposal, "--published", days_ago(1))
    office.acting("head").done("case", "answer", 1, "objected")
    text = letter(office, 1, "SUI", "--language", "de")
    for part in ("Kopenhagen 1948", "Gebiet: Schweden\nbei Nacht", "Ebert 1970, Abschnitt 4"):
        assert part in text
    assert not re.search("Frist|Bestimmung", text)


def test_users_text_stays_text(desk):
    odd = "A & <b> {{ 7*7 }} {%p if x %} {_{ y }_} {#"
    received(desk).done("office", "set", "--name", odd)
    desk.done("office", "contact", "SUI", "--address", odd)
    desk.done("case", "answer", 1, "objected", "--reason", odd)
    assert letter(desk, 1, "SUI", "--their-reference", odd).count(odd) == 4
