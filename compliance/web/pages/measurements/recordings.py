"""Uploading a recording, for its statistics or as evidence."""

from typing import Any

from fastapi import APIRouter, Request, Response

from compliance.actions import recordings
from compliance.actions.cases import evidence
from compliance.errors import InputError
from compliance.files.values import quantities
from compliance.model.base import Name
from compliance.model.check.proposal import Proposal
from compliance.model.measurements.recording import Evidence, Logger
from compliance.model.progress import Progress
from compliance.radio.methods.method import DayOrNight
from compliance.reports.measurements.recording import evidence_outline
from compliance.reports.outline import Outline
from compliance.web.access import Db, Planner, Posted, Viewer
from compliance.web.forms import HERE, Typed
from compliance.web.jobs import Work
from compliance.web.responses import go, page
from compliance.web.uploads import as_file

router = APIRouter(prefix="/recordings")


@router.get("")
def show(request: Request, account: Viewer, case: str = "") -> Response:
    return page(request, "recording", form=Typed({"case": case}))


def _logger(form: Typed) -> Logger | None:
    keys: dict[str, Any] = {}
    for key, field in Logger.model_fields.items():
        read = form.number if key in ("calibration_db", "max_gap_s") else form.typed
        if key != "columns" and (value := read(key, field.rebuild_annotation())) is not None:
            keys[key] = value
    columns = [
        f"{name}={heading}" for name in ("time", "level") if (heading := form.read(name, str))
    ]
    return None if form.errors else Logger(**keys, columns=tuple(columns))


@router.post("")
def start(request: Request, account: Viewer, db: Db, form: Posted, jobs: Work) -> Response:
    name = form.typed("station", Name)
    question = {
        "case": form.typed("case", int),
        "station": name and Proposal(station=name),
        "plan": form.typed("plan", Name),
        "rule": form.typed("rule", Name),
        "period": form.typed("period", DayOrNight),
    }
    site = form.read(
        "site", lambda text: quantities.position(text, place=HERE), required=any(question.values())
    )
    logger, file = _logger(form), form.file
    if file is None or logger is None:
        form.fail("file", "Choose a file." if file is None else "Choose the file again.")
        return page(request, "recording", form=form)

    def work(progress: Progress) -> Outline:
        with as_file(file) as path:
            if site is None:
                return recordings.recording(path, logger, progress)
            return evidence_outline(
                evidence.judge_recording(
                    path, logger, db=db, site=site, progress=progress, **question
                )
            )

    return go(
        jobs.start(
            "study",
            "Reading the recording",
            account,
            work,
            form="recording",
            typed=form.values,
            case=question["case"],
            recording=file[1] if question["case"] else None,
        ).url
    )


@router.post("/{job_id}/attach")
def attach(account: Planner, db: Db, form: Posted, jobs: Work, job_id: str) -> Response:
    job = jobs.succeeded("study", job_id, account)
    if not (isinstance(found := job.result.result, Evidence) and (case := job.given["case"])):
        raise InputError(
            "This is no evidence for a case. Upload the recording with a case's number."
        )
    evidence.attach(found, case, job.given["recording"], db=db, person=account.name)
    return go(f"/cases/{case}")
