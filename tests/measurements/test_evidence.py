"""A recording against a rule's limit."""

import hashlib

import numpy as np
import openpyxl
import pytest

from tests.support import DEMO, PROPOSAL

NOON = 1_638_619_200  # 2021-12-04
SWEDEN = ("--site", "55.4,13.7")


def recording(desk, nights, level, spread=0.5, heading="unix,field_dbuv_m"):
    """An hour before each midnight, and a far stronger hour by day."""
    offsets = np.random.default_rng(1).normal(0, spread, nights)
    rows = (
        f"{NOON + 86_400 * night + 3600 * hour + 60 * minute},{level + offset + 30 * (hour == 0)}"
        for night, offset in enumerate(offsets)
        for hour in (0, 11)
        for minute in range(60)
    )
    return desk.write("log.csv", "\n".join([heading, *rows]))


def weighed(office, *options, **series):
    outcome = office.run("measure", "evidence", recording(office, **series), *options, "--json")
    assert outcome.status == (outcome.json["verdict"] != "compliant")
    return outcome.json


@pytest.mark.parametrize(
    ("nights", "level", "spread", "verdict", "too_short"),
    [
        (12, 45, 0.5, "compliant", False),
        (12, 53, 0.5, "non-compliant", False),
        (9, 20, 0.5, "undetermined", True),
        (12, 48, 5, "undetermined", True),
    ],
)
def test_the_limit_is_the_papers_and_chance_never_decides(
    office, nights, level, spread, verdict, too_short
):
    found = weighed(
        office, *SWEDEN, "--station", "Beromünster", nights=nights, level=level, spread=spread
    )
    assert (found["verdict"], found["too_short"], "too short" in found["reason"]) == (
        verdict,
        too_short,
        too_short,
    )
    assert (found["days"], found["limit_dbuv_m"]) == (nights, pytest.approx(49.16, abs=0.01))


def test_a_rare_share_of_the_time_needs_many_days_and_counts_the_whole_day(office):
    office.done("plan", "load", DEMO / "tropo-plan.toml")
    options = ("--site", "47.3,11.4", "--rule", "border")
    assert weighed(office, *options, nights=50, level=0)["days_needed"] == 100
    found = weighed(office, *options, nights=100, level=10)
    assert (found["verdict"], found["field_dbuv_m"]) == (
        "non-compliant",
        pytest.approx(41, abs=0.5),
    )


def test_a_place_that_is_not_protected_or_a_relative_level_proves_nothing(office):
    station = ("--station", "Beromünster")
    assert (
        "not in what the rule protects"
        in weighed(office, "--site", "52.5,13.4", *station, nights=12, level=0)["reason"]
    )
    relative = ("measure", "evidence", recording(office, 12, -60, heading="unix,dBm"), *SWEDEN)
    assert "--calibration" in office.refused(*relative, *station)
    assert "--station" in office.refused(*relative)
    assert (
        office.run(*relative, *station, "--calibration", 115, "--json").json["verdict"]
        == "non-compliant"
    )


def test_it_is_attached_to_a_case_once_with_its_checksum(office):
    office.done("case", "open", PROPOSAL)
    for _ in range(2):
        weighed(office, *SWEDEN, "--case", 1, "--xlsx", "evidence.xlsx", nights=12, level=45)
    sha256 = hashlib.sha256((office.folder / "log.csv").read_bytes()).hexdigest()
    (exhibit,) = office.done("case", "show", 1, "--xlsx", "case.xlsx", "--json").json["evidence"]
    assert (exhibit["person"], exhibit["finding"]["sha256"]) == ("planner", sha256)
    for name in ("case.xlsx", "evidence.xlsx"):
        assert any(
            sha256 in str(row) for sheet in openpyxl.load_workbook(name) for row in sheet.values
        )
    office.done("verify")
    stored = office.done("case", "fetch", 1, 1, "--out", "back.csv", "--json").json
    assert (stored["name"], stored["kind"]) == ("log.csv", "recording")
    assert (office.folder / "back.csv").read_bytes() == (office.folder / "log.csv").read_bytes()
    assert office.sql("SELECT count(*) FROM case_attachments") == [(1,)]
    office.sql("DELETE FROM case_evidence")
    assert office.run("verify").status == 1


def test_recording_beyond_the_limit_leaves_its_checksum_alone(office, monkeypatch):
    monkeypatch.setattr("compliance.actions.cases.evidence.ATTACHMENT_LIMIT_MB", 0)
    office.done("case", "open", PROPOSAL)
    weighed(office, *SWEDEN, "--case", 1, nights=12, level=45)
    case = office.done("case", "show", 1, "--json").json
    assert (len(case["evidence"]), case["attachments"]) == (1, [])


@pytest.mark.parametrize(
    ("level", "other", "minutes", "verdict"),
    [
        (45, "OVLD", 10, "compliant"),
        (45, "OVLD", 35, "undetermined"),
        (53, "---", 35, "undetermined"),
        (45, ">47", 35, "undetermined"),
        (45, ">60", 10, "compliant"),
        (45, ">60", 35, "non-compliant"),
    ],
)
def test_levels_that_the_receiver_could_not_read_never_decide(
    office, level, other, minutes, verdict
):
    """The limit is 49.16 dBµV/m for half of the time, and each night has an hour."""
    rows = (
        f"{NOON + 86_400 * night + 39_600 + 60 * minute},{other if minute < minutes else level}"
        for night in range(12)
        for minute in range(60)
    )
    file = office.write("log.csv", "\n".join(["unix,field_dbuv_m", *rows]))
    found = office.run("measure", "evidence", file, *SWEDEN, "--station", "Beromünster", "--json")
    assert found.json["verdict"] == verdict


def test_a_dead_receiver_and_another_channel_prove_nothing(office):
    def write(head, level):
        rows = (
            f"{NOON + 86_400 * night + 39_600 + 60 * minute},{level(night, minute)}"
            for night in range(26)
            for minute in range(30)
        )
        file = office.write("log.csv", "\n".join([head, *rows]))
        return ("measure", "evidence", file, *SWEDEN, "--station", "Beromünster")

    dying = write("unix,dBuV/m", lambda night, minute: (55 + minute % 3) * (night < 11))
    found = office.run(*dying, "--json").json
    assert (found["verdict"], found["days"]) == ("undetermined", 11)
    assert office.run(*write("unix,dBuV/m", lambda *_: 0), "--json").json["days"] == 0
    assert "1143" in office.refused(*write("unix,dBuV/m,kHz", lambda *_: "40,1143"))
    assert "1143" in office.refused(*write("Frequenz: 1143 kHz\nunix,dBuV/m", lambda *_: 40))
    office.done(*write("# Frequency = 1.562 MHz\nunix,dBuV/m", lambda *_: 40))
