"""Two offices, each with a register of its own, take one proposal to the record on both sides."""

import re
import zipfile

import docx
import pytest

from tests.plan.record.conftest import COLUMNS, HOME, VICTIM


def words_of(path):
    return " ".join(paragraph.text for paragraph in docx.Document(path).paragraphs)


@pytest.mark.parametrize(
    "proposal",
    [
        ("HOME", "--power", "6kW", "--antenna", "vertical:90m", "--site", "46.8,7.9"),
        ("HOME", "--power", "20kW", "--night-power", "6kW"),
    ],
)
def test_each_office_needs_only_what_the_other_sends(desk, proposal):
    def office(symbol):
        def run(person, *arguments):
            return desk.acting(person).run("--db", f"{symbol}.db", *arguments, "--json")

        for command in (
            ("init",),
            ("office", "set", "--administration", symbol),
            ("plan", "load", "ge75"),
            ("import", desk.write("plan.csv", f"{COLUMNS}\n{HOME}\n{VICTIM}\n")),
            ("plan", "fix-reference", "ge75"),
        ):
            assert run("clerk", *command).status == 0
        return run

    bern, rome = office("SUI"), office("I")
    asked = bern("clerk", "case", "open", *proposal).json
    bern("clerk", "case", "ask", 1, "--out", "requests.zip")
    with zipfile.ZipFile("requests.zip") as requests:
        requests.extractall("post")

    received = rome("clerk", "case", "receive", "post/I/proposal.toml", "--published", "today").json
    assert received["assessments"][0]["our_side"]["max_power_kw"] == asked["max_power_kw"]
    assert received["due"] == bern("clerk", "case", "show", 1).json["due"]
    rome("head", "case", "answer", 1, "agreed", "--max-power", "2.5kW")
    rome("clerk", "case", "letter", 1, "SUI", "--out", "answer.docx")

    granted = re.search(r"(\d\.\d+)\skW", words_of("answer.docx"))[1] + "kW"
    bern("clerk", "case", "coordinate", 1, "I", "agreed", "--max-power", granted)
    cap = "--max-night-power" if "--night-power" in proposal else "--max-power"
    bern("head", "case", "approve", 1, cap, granted)
    assert [run("head", "case", "apply", 1).json["state"] for run in (bern, rome)] == [
        "applied"
    ] * 2

    ours, theirs = (
        run("clerk", "stations", "--administration", "SUI").json for run in (bern, rome)
    )
    assert min(row["power_kw"] for row in ours) == 2.5
    for key in ("power_kw", "antenna", "latitude", "period", "standing"):
        assert [row[key] for row in ours] == [row[key] for row in theirs]
    assert [run("clerk", "audit", "--plan", "ge75").status for run in (bern, rome)] == [0, 0]
    assert [run("clerk", "verify").json["ok"] for run in (bern, rome)] == [True, True]
