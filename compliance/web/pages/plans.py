"""The plans, with their rules and reference situations."""

from collections.abc import Callable
from contextlib import ExitStack
from functools import cache
from pathlib import Path, PureWindowsPath

from fastapi import APIRouter, Request, Response

from compliance.actions import plans as actions
from compliance.actions.references import fix_reference
from compliance.errors import InputError
from compliance.files.plan.newer_editions import newer_editions
from compliance.files.text import decode
from compliance.files.toml import LIMIT_MB, bundled_plans, parse_toml, read_named_files, read_plan
from compliance.model.base import Name, clean
from compliance.model.plan.plan import Plan
from compliance.model.plan.reference import lack_of_reference
from compliance.model.validation import build
from compliance.studies.check.cautions import plan_cautions
from compliance.web.access import Administrator, Approver, Db, Posted, Viewer
from compliance.web.forms import Typed
from compliance.web.jobs import Work
from compliance.web.responses import go, page
from compliance.web.uploads import as_file

router = APIRouter()


def _list(request: Request, db: Db, form: Typed | None = None) -> Response:
    plans = actions.list_plans(db)
    newer = newer_editions(plans)
    return page(
        request,
        "plans",
        form=form,
        plans=plans,
        newer=newer,
        bundled=sorted(bundled_plans().keys() - {plan.id for plan in plans}),
    )


@router.get("/plans")
def list_(request: Request, account: Viewer, db: Db) -> Response:
    return _list(request, db)


@router.post("/plans")
def load(request: Request, account: Administrator, db: Db, form: Posted) -> Response:
    try:
        name = form.values.get("bundled", "")
        plan = read_plan(name) if name in bundled_plans() else _uploaded(form)
    except InputError as error:
        form.fail("file", error)
        return _list(request, db, form)
    actions.load_plan(plan, db=db, person=account.name, reason=f"Load of {plan.id}")
    return go(f"/plans/{plan.id}")


def _uploaded(form: Typed) -> Plan:
    """It reaches only the files uploaded with it, and never one of the server's."""
    if form.file is None or len(form.file[1]) > LIMIT_MB * 1_000_000:
        raise InputError(f"Choose a plan file of {LIMIT_MB} MB at most.")
    place = f'"{clean(form.file[0])}"'
    keys = parse_toml(decode(form.file[1], place=place), place=place)
    with ExitStack() as opened:
        read_named_files(keys, _finder(form.files.get("named_files", []), opened, place))
    return build(Plan, keys, place=place)


def _finder(
    uploads: list[tuple[str, bytes]], opened: ExitStack, place: str
) -> Callable[[str], Path]:
    """Finds an upload by the last part of a name, as a browser sends no folders."""
    asked: dict[str, PureWindowsPath] = {}

    def last_part(name: str) -> str:
        return clean(PureWindowsPath(name).name).casefold()

    @cache
    def saved(part: str) -> Path:
        found = [upload for upload in uploads if last_part(upload[0]) == part]
        if len(found) != 1:
            fault = "was uploaded twice" if found else "was not uploaded with it"
            raise InputError(
                f'{place} names other files, and "{asked[part].name}" {fault}. Choose the plan '
                "again, and beside it each file that it names."
            )
        return opened.enter_context(as_file(found[0]))

    def find(name: str) -> Path:
        part = last_part(name)
        if asked.setdefault(part, PureWindowsPath(name)) != PureWindowsPath(name):
            raise InputError(
                f'{place} names two files called "{asked[part].name}", in different folders. '
                "Rename one."
            )
        return saved(part)

    return find


def _plan(request: Request, db: Db, plan_id: str, form: Typed | None = None) -> Response:
    plan, reference = actions.find_plan(db, plan_id)
    lack = lack_of_reference(plan, reference) if plan.referenced_rules else None
    return page(
        request,
        "plan",
        form=form,
        plan=plan,
        reference=reference,
        lack=lack,
        notes=[*newer_editions([plan]).values(), *plan_cautions(plan)],
    )


@router.get("/plans/{plan_id}")
def show(request: Request, account: Viewer, db: Db, plan_id: str) -> Response:
    return _plan(request, db, plan_id)


@router.post("/plans/{plan_id}/reference")
def fix(
    request: Request, account: Approver, db: Db, form: Posted, jobs: Work, plan_id: str
) -> Response:
    edition = form.typed("edition", Name)
    if not form.values.get("complete"):
        form.fail("complete", "Tick this once it is true.")
    if form.errors:
        return _plan(request, db, plan_id, form)
    job = jobs.start(
        "reference",
        "Fixing the reference situation",
        account,
        lambda progress: fix_reference(
            plan_id,
            edition=edition,
            complete=bool(form.values.get("no_gaps")),
            db=db,
            person=account.name,
            progress=progress,
        ),
    )
    return go(job.url)


@router.get("/reference/{job_id}")
def fixed(request: Request, account: Approver, jobs: Work, job_id: str) -> Response:
    return page(request, "reference", fixed=jobs.succeeded("reference", job_id, account).result)
