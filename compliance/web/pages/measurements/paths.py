"""Uploading fields measured on many paths, for a curve or to try a method."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from fastapi import APIRouter, Request, Response

from compliance.actions import recordings
from compliance.errors import NotFoundError
from compliance.files.toml import parse_toml
from compliance.model.account import Account
from compliance.model.base import Name
from compliance.model.measurements.curve import Curve
from compliance.model.measurements.paths import CurveStudy
from compliance.model.plan.rule import MethodName
from compliance.model.validation import build
from compliance.radio.ionosphere.sunspots import SunspotSeries
from compliance.reports.measurements.paths import comparison_outline, curve_outline, curve_toml
from compliance.reports.outline import Outline
from compliance.web.access import Posted, Viewer
from compliance.web.forms import Typed
from compliance.web.jobs import Jobs, Work
from compliance.web.responses import download, go, page
from compliance.web.uploads import as_file

router = APIRouter(prefix="/recordings")


@router.get("/curve")
def curve_form(request: Request, account: Viewer) -> Response:
    return page(request, "measure_curve")


@router.post("/curve")
def start_curve(request: Request, account: Viewer, form: Posted, jobs: Work) -> Response:
    reading = _reading(form)

    def study(path: Path) -> Outline:
        return curve_outline(recordings.curve(path, **reading))

    return _start(request, account, jobs, form, "measure_curve", "Smoothing the curve", study)


@router.get("/curve/{job_id}/curve.toml")
def curve_file(account: Viewer, jobs: Work, job_id: str) -> Response:
    found = jobs.succeeded("study", job_id, account).result.result
    if not isinstance(found, CurveStudy):
        raise NotFoundError("The study has no curve.")
    return download(curve_toml(found).encode(), "curve", ".toml", "application/toml")


@router.get("/compare")
def comparison_form(request: Request, account: Viewer) -> Response:
    return page(request, "measure_compare")


@router.post("/compare")
def start_comparison(request: Request, account: Viewer, form: Posted, jobs: Work) -> Response:
    method, reading = form.typed("method", MethodName, required=True), _reading(form)
    percent = form.number("time_percent", float)
    series = form.typed("sunspot_series", SunspotSeries)
    curve = form.read("curve", _curve, required=method == "curve")

    def study(path: Path) -> Outline:
        return comparison_outline(
            recordings.comparison(
                path,
                method,
                time_percent=50 if percent is None else percent,
                curve=curve,
                sunspot_series=series,
                **reading,
            )
        )

    return _start(request, account, jobs, form, "measure_compare", "Comparing the fields", study)


def _curve(text: str) -> Curve:
    return build(Curve, parse_toml(text, place="The curve"), place="The curve")


def _reading(form: Typed) -> dict[str, Any]:
    lines = map(str.strip, form.values.get("columns", "").splitlines())
    return {"told": [line for line in lines if line], "sheet": form.typed("sheet", Name)}


def _start(
    request: Request,
    account: Account,
    jobs: Jobs,
    form: Typed,
    template: str,
    title: str,
    study: Callable[[Path], Outline],
) -> Response:
    file = form.file
    if file is None or form.errors:
        form.fail("file", "Choose a file." if file is None else "Choose the file again.")
        return page(request, template, form=form)

    def work(_: object) -> Outline:
        with as_file(file) as path:
            return study(path)

    return go(jobs.start("study", title, account, work, form=template, typed=form.values).url)
