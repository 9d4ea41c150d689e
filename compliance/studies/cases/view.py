"""A case as the faces show it on one day: where everybody stands, and what it waits for."""

import datetime
from typing import Any

from compliance.model.cases import Case, CaseView
from compliance.model.office import Office
from compliance.model.wording import some
from compliance.studies.cases.coordination import AGREED, coordination_of
from compliance.studies.cases.direction import misdirection
from compliance.studies.cases.expiry import expiry_of
from compliance.studies.cases.our_answer import incoming_keys
from compliance.studies.cases.reassessment import to_check_again


def view(case: Case, today: datetime.date, office: Office | None = None) -> CaseView:
    keys: dict[str, Any] = {
        "revision": len(case.revisions),
        "version": len(case.acts),
        "verdict": case.latest.verdict,
        "max_power_kw": case.latest.max_power_kw,
        "steps": case.possible_steps,
    }
    keys |= incoming_keys(case, today) if case.is_incoming else _outgoing_keys(case, today)
    if outdated := to_check_again([case]):
        keys |= {"caution": outdated, "next": "a new check"}
    if office and (caution := misdirection(case, office)):
        coordination = (
            each.model_copy(update={"status": "overdue"})
            if each.administration in office.symbols and each.status == "agreed-by-silence"
            else each
            for each in coordination_of(case, today)
        )
        keys |= {
            "coordination": tuple(coordination),
            "caution": caution,
            "next": "its withdrawal",
            "steps": ("withdraw", "note"),
        }
    return CaseView.model_validate(dict(case) | keys)


def _outgoing_keys(case: Case, today: datetime.date) -> dict[str, Any]:
    coordination = coordination_of(case, today)
    waiting = [
        p for p in coordination if p.needed and p.status not in AGREED and case.state == "open"
    ]
    by_task = {
        "ask {}": [p for p in waiting if p.status == "to-ask"],
        "the objection of {}": [p for p in waiting if p.status == "objected"],
        "the overdue answer of {}": [p for p in waiting if p.status == "overdue"],
        "the answer of {}": waiting,
    }
    tasks = (
        task.format(some(p.administration for p in who)) for task, who in by_task.items() if who
    )
    task = next(tasks, {"open": "a decision", "approved": "apply"}.get(case.state))
    expiry = expiry_of(case, coordination, today)
    if expiry and expiry.status == "expired":
        task, waiting = "a new start", []
    return {
        "coordination": coordination,
        "next": task,
        "due": min((partner.due for partner in waiting if partner.due), default=None),
        "expiry": expiry,
    }
