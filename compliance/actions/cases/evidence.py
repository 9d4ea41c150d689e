"""Judges a recording against a rule of the register, and attaches the finding to a case."""

import hashlib
from pathlib import Path

from compliance.actions import cases
from compliance.actions.cases.attachments import attach_evidence
from compliance.errors import InputError
from compliance.files.measurements.recording.read import read_recording
from compliance.files.text import read_bytes
from compliance.model.cases import ATTACHMENT_LIMIT_MB
from compliance.model.check.proposal import Proposal
from compliance.model.measurements.recording import Evidence, Logger
from compliance.model.progress import Progress, silent
from compliance.model.snapshot import Snapshot
from compliance.radio.earth.geodesy import Position
from compliance.radio.methods.method import DayOrNight
from compliance.register.database import Location
from compliance.register.snapshots import take_snapshot
from compliance.studies.check.change import resolve
from compliance.studies.measurements.evidence import pose, weigh
from compliance.studies.measurements.recording import Series


def judge_recording(
    path: Path,
    logger: Logger,
    *,
    db: Location,
    site: Position,
    plan: str | None = None,
    rule: str | None = None,
    period: DayOrNight | None = None,
    station: Proposal | None = None,
    case: int | None = None,
    progress: Progress = silent,
) -> Evidence:
    """A case gives its plans, and its station as that stands on the air. Nothing is changed."""
    if station and case is not None:
        raise InputError("A case names its station. Give only one of them.")
    if case is None:
        snapshot = take_snapshot(db, station)
        measured = resolve(station, snapshot.stations).before if station else None
    else:
        view, assessment, _ = cases.case_file(case, db=db)
        snapshot = Snapshot(plans=assessment.inputs.plans, stations=())
        gist = view.latest.during(period or "night")
        measured = (
            gist.after or gist.before if view.state == "applied" else gist.before or gist.after
        )
    plans = [snapshot.plan(plan)] if plan else list(snapshot.plans)
    question = pose(plans, rule, site, measured, period)
    return weigh(Series(read_recording(path, logger, progress)), question)


def storable(path: Path, evidence: Evidence) -> bytes | None:
    """The recording's content; None if it is too large to attach, or has changed since."""
    if path.stat().st_size > ATTACHMENT_LIMIT_MB * 1_000_000:
        return None
    content = read_bytes(path, limit_mb=ATTACHMENT_LIMIT_MB, what="an attachment")
    return content if hashlib.sha256(content).hexdigest() == evidence.sha256 else None


def attach(
    evidence: Evidence, case: int, recording: bytes | None, *, db: Location, person: str
) -> Evidence:
    attach_evidence(case, evidence, recording, db=db, person=person)
    return evidence.model_copy(update={"case": case})
