"""One step asks all partners, and each can work with what it is sent."""

import pytest

from compliance.actions.letters.writing import ask_partners
from compliance.errors import InputError
from tests.letters.support import GENEVA, OUTGOING, SWISS, days_ago, letter, text_of, unzipped


def statuses(desk):
    return {
        each["administration"]: (each["status"], each["asked"])
        for each in desk.done("case", "show", 1, "--json").json["coordination"]
    }


def test_all_that_are_still_to_ask_are_asked_at_once_and_the_partner_takes_it_in(desk):
    desk.after(*SWISS).done("case", "open", "Musterdorf", "--power", "10kW")
    for symbol in ("AUT", "D", "E"):
        desk.done("case", "coordinate", 1, symbol, "asked")
    entries, day = len(desk.done("log", "--json").json), str(days_ago(2))
    outcome = desk.done("case", "ask", 1, "--out", "sent.zip", "--date", day, "--json").json
    assert outcome["asked"] == ["F", "I"]
    assert [statuses(desk)[symbol] for symbol in "FI"] == [("asked", day)] * 2
    assert len(desk.done("log", "--json").json) == entries + 1
    files = unzipped((desk.folder / "sent.zip").read_bytes())
    names = ("letter.docx", "workbook.xlsx", "proposal.toml")
    assert list(files) == [f"{symbol}/{name}" for symbol in "FI" for name in names]
    assert "Pièces jointes" in text_of(files["F/letter.docx"])
    assert "Enclosures" in text_of(files["I/letter.docx"])
    ours = desk.done("case", "show", 1, "--json").json["assessment"]

    (desk.folder / "compliance.db").unlink()
    desk.after(*GENEVA, ("office", "set", "--administration", "F"))
    proposal = desk.write("proposal.toml", files["F/proposal.toml"].decode())
    desk.done("case", "receive", proposal, "--published", day)
    theirs = desk.done("case", "show", 1, "--json").json["assessment"]
    assert theirs["inputs"]["after"] == ours["inputs"]["after"]
    assert theirs["our_side"]["max_power_kw"] == 2.425  # as in the Geneva guide


def test_asking_again_gives_the_same_and_records_nothing(desk):
    desk.after(*OUTGOING).done("case", "ask", 1, "--out", "first.zip", "--date", days_ago(3))
    head = desk.sql("SELECT head FROM counters")
    assert "nothing was recorded" in desk.done("case", "ask", 1, "--out", "again.zip").out
    assert desk.sql("SELECT head FROM counters") == head
    first, again = (unzipped((desk.folder / f"{n}.zip").read_bytes()) for n in ("first", "again"))
    assert text_of(first["F/letter.docx"]) == text_of(again["F/letter.docx"])
    assert first["F/proposal.toml"] == again["F/proposal.toml"]


def test_nothing_is_recorded_unless_the_file_is_written(desk):
    def full_disk(content):
        raise InputError("No space left.")

    desk.after(*OUTGOING)
    assert "does not exist" in desk.refused("case", "ask", 1, "--out", "nowhere/a.zip")
    assert "future" in desk.refused("case", "ask", 1, "--out", "a.zip", "--date", days_ago(-1))
    assert "reason" in desk.not_allowed("case", "ask", 1, "--out", "a.zip", "--date", days_ago(200))
    assert "revision 1" in desk.not_allowed("case", "ask", 1, "--out", "a.zip", "--revision", 2)
    with pytest.raises(InputError, match="No space"):
        ask_partners(1, db="compliance.db", person="planner", deliver=full_disk)
    assert statuses(desk) == {"F": ("to-ask", None)}
    assert not (desk.folder / "a.zip").exists()


def test_day_and_night_reach_the_partner_together(desk):
    both = 'station = "Musterdorf"\n[day]\npower_kw = 3\n[night]\nantenna = "vertical:100m"\n'
    desk.after(*SWISS).done("case", "open", desk.write("both.toml", both))
    ours = desk.done("case", "ask", 1, "--out", "sent.zip", "--json").json
    files = unzipped((desk.folder / "sent.zip").read_bytes())
    day, night = text_of(files["F/letter.docx"]).split("Caractéristiques de ")[1:]
    assert (day[:4], "1 kW\n3 kW" in day) == ("jour", True)
    assert (night[:4], "1 kW\n1 kW" in night, "hauteur 100 m" in night) == ("nuit", True, True)
    (desk.folder / "theirs.xlsx").write_bytes(files["F/workbook.xlsx"])
    desk.done("verify", "theirs.xlsx")

    (desk.folder / "compliance.db").unlink()
    desk.after(*GENEVA, ("office", "set", "--administration", "F"))
    proposal = desk.write("proposal.toml", files["F/proposal.toml"].decode())
    theirs = desk.done("case", "receive", proposal, "--published", days_ago(0), "--json").json
    assert theirs["assessments"][0]["parts"] == ours["assessments"][0]["parts"]
    desk.acting("head").done("case", "answer", 1, "agreed", "--max-power", "2.5kW")
    assert "does not exceed 2.5 kW by day. " in letter(desk, 1, "SUI")
