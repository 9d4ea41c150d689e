"""Recomputes a workbook from the inputs that it carries, and finds what differs."""

import io
import math
import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

import openpyxl

from compliance.errors import InputError
from compliance.files.tables.workbooks import check_size, readable
from compliance.files.text import read_bytes
from compliance.model.base import clean
from compliance.model.check.assessment import Assessment, Inputs, digest_of
from compliance.model.check.our_side import NO_LONGER_FITS
from compliance.model.plan.maps import NamedMap, WorldMap
from compliance.model.trail import WorkbookVerification
from compliance.model.wording import listed, some
from compliance.notes import Mend
from compliance.reports.check import seal
from compliance.reports.check.workbook import figures_workbook
from compliance.resources import build
from compliance.studies.check.assess import for_partner, reassess
from compliance.studies.check.periods.joined import joined
from compliance.version import VERSION

LIMIT_MB = 200
_MOST_LISTED = 20
_OF_THE_REGISTER = ("notes", "warnings", "passed_over")
_OF_THE_SOFTWARE = ("software_version", "fingerprint")
_WORDING = ("reason", "notes", "warnings", "note_code", "mend")
"""Keys of findings and paths that another version may word differently, with the same figures."""
_NOT_RECOMPUTED = (*_WORDING, "people_lost")
"""The people decide nothing, and change with each edition of the towns."""
# Another processor rounds differently, which can move a figure in its last printed digit.
_LEVELS_DB, _SHARE = 0.005, 0.0015
_BEFORE_THE_RECORD = (
    "It was computed before the record of {plans} existed. This version measures a change against "
    "that record, so it has not recomputed the figures. For today's figures, check the proposal "
    "again."
)
MapFinder = Callable[[Sequence[NamedMap]], Sequence[WorldMap]]


def verify_workbook(path: Path, find_maps: MapFinder = lambda _: ()) -> WorkbookVerification:
    """`find_maps` is called only if the inputs name a map. One that it lacks is an `InputError`."""
    content = read_bytes(path, limit_mb=LIMIT_MB, what="a workbook")
    with readable(str(path)):
        check_size(content, str(path), LIMIT_MB, lambda rows: None)
        workbook = openpyxl.load_workbook(io.BytesIO(content))
    if seal.SHEET not in workbook and "Findings" not in workbook:
        raise InputError(
            f"{path} is not the workbook of a check or a case. Only those can be verified."
        )
    try:
        document = seal.read_record(workbook)
        told, written, partner = document["assessment"], document["cells"], document["partner"]
        version, fingerprint = (
            f"{told['software_version']} (build {document['build']})",
            str(told["fingerprint"]),
        )
        edits = list(_edits(written, shown := seal.cells_of(workbook)))
        told_parts = [told, *filter(None, [told.get("other_period")])]
        edits += _edits_of_inputs(told_parts)
    except (ValueError, KeyError, TypeError, AttributeError):
        return _outcome(["The record that the workbook carries was edited or removed."], "edited")
    known = {"fingerprint": fingerprint, "workbook_version": clean(version)}
    if edits:
        return _outcome(edits, "edited", [], **known)

    # Today's program also writes the workbooks of results that format 1 computed.
    is_written_here = version == _software()
    is_computed_here = is_written_here and not _predates_record(told)
    try:
        inputs = [Inputs.model_validate(part["inputs"]) for part in told_parts]
        if _predates_record(told) and (plans := _plans_with_a_record(inputs[0])):
            differences = [_BEFORE_THE_RECORD.format(plans=listed(plans))]
        else:
            ours = joined([reassess(_with_maps(each, find_maps, path)) for each in inputs])
            ours = for_partner(ours, partner) if partner else ours
            differences = _differences_of_figures(told_parts, ours)
            if is_computed_here and not differences:
                differences = _missing_warnings(told_parts, ours)
        if is_written_here and not (is_computed_here and differences):
            # The record may have been edited along with the cells, so the sheets are written anew.
            anew = seal.cells_of(figures_workbook(Assessment.model_validate(told)))
            edits = list(_edits(anew, shown))
    except _MapsMissingError:
        raise
    except ValueError as error:
        differences = [f"This version cannot use the workbook's inputs: {error}"[:400]]
    added = [
        f"{name}!{at}"
        for name, cells in shown.items()
        for at in cells
        if at not in written.get(name, ())
    ]
    warnings = [f"Cells filled in since, which prove nothing: {some(added, 8)}."] if added else []
    cause = "edited" if edits or is_computed_here else "other-version"
    return _outcome(edits or differences, cause, warnings, **known)


def _predates_record(told: dict[str, Any]) -> bool:
    return bool(told.get("predates_record")) or "doubts" not in told


def _plans_with_a_record(inputs: Inputs) -> list[str]:
    """The names of the plans under which the change would now be measured against a record."""
    fixed = {reference.plan for reference in inputs.references}
    after = inputs.after
    return [
        plan.name for plan in inputs.plans if plan.id in fixed and after and plan.governs(after)
    ]


def _differences_of_figures(told_parts: Sequence[dict[str, Any]], ours: Assessment) -> list[str]:
    keys = ["inputs", *_OF_THE_REGISTER, *_OF_THE_SOFTWARE]
    if _predates_record(told_parts[0]):
        # Format 1 chose its alternatives, and knew a reference as current, in other ways.
        keys += ["alternatives", "references"]
    codes = {note.get("code") for part in told_parts for note in part.get("notes", ())}
    if NO_LONGER_FITS in codes or any(part.get("passed_over") for part in told_parts):
        keys.append("our_side")  # it then rests on what the inputs do not hold
    left_out = dict.fromkeys(keys, True)
    figures = ours.model_dump(mode="json", exclude={**left_out, "other_period": left_out})
    return list(_differences(told_parts[0], figures, ""))


def _missing_warnings(told_parts: Sequence[dict[str, Any]], ours: Assessment) -> list[str]:
    return [
        f"This warning is missing: {text}"
        for part, stated in zip((ours, ours.other_period), told_parts, strict=False)
        for text in (part.warnings if part else ())
        if text not in stated["warnings"]
    ]


def _edits_of_inputs(parts: Sequence[dict[str, Any]]) -> Iterator[str]:
    if any(digest_of(part.get("inputs")) != part["fingerprint"] for part in parts):
        yield "The inputs that the workbook carries do not match their fingerprint."
        return
    others = [part["inputs"]["after"] for part in reversed(parts)] if len(parts) > 1 else [None]
    if [part["inputs"].get("counterpart") for part in parts] != others:
        yield "The day and the night that the workbook carries are not those of one proposal."


class _MapsMissingError(InputError):
    """Nothing is wrong with the workbook, so it is no failed verification."""


def _with_maps(inputs: Inputs, find_maps: MapFinder, path: Path) -> Inputs:
    lack = "The register never held it"
    try:
        inputs = inputs.with_cells(find_maps(inputs.maps)) if inputs.maps else inputs
    except InputError as error:
        lack = f"{error} No register was read"
    if missing := [f"the {name.label}" for name in inputs.maps if not name.is_found]:
        raise _MapsMissingError(
            f"{path} shows no edit, but was computed with {listed(missing)}. {lack}, so the "
            "figures were not recomputed.",
            Mend("load-map"),
        )
    return inputs


def _software() -> str:
    return f"{VERSION} (build {build()})"


def _outcome(
    problems: list[str], cause: Any, warnings: list[str] | None = None, **known: str
) -> WorkbookVerification:
    rest = len(problems) - _MOST_LISTED
    return WorkbookVerification(
        ok=not problems,
        cause=cause if problems else None,
        problems=(
            *map(clean, problems[:_MOST_LISTED]),
            *([f"And {rest:,} more."] if rest > 0 else []),
        ),
        warnings=tuple(warnings or ()),
        fingerprint=known.get("fingerprint"),
        workbook_version=known.get("workbook_version"),
        software_version=_software(),
    )


def _edits(written: seal.Cells, shown: seal.Cells) -> Iterator[str]:
    for name, cells in written.items():
        if name not in shown:
            yield f'The sheet "{name}" was removed or renamed.'
            continue
        for at, value in cells.items():
            if not _is_same(value, found := shown[name].get(at)):
                yield f"{name}!{at} was {_short(value)}, and is now {_short(found)}."


def _is_same(written: object, found: object) -> bool:
    """A spreadsheet program keeps 15 digits, and writes formulas in its own way."""
    if isinstance(written, bool) or isinstance(found, bool):
        return str(written).upper() == str(found).upper().strip("=()")
    if isinstance(written, int | float) and isinstance(found, int | float):
        return math.isclose(written, found, rel_tol=1e-12, abs_tol=1e-15)
    if isinstance(written, str) and isinstance(found, str) and written[:1] == found[:1] == "=":
        return _skeleton(written) == _skeleton(found)
    return written == found


def _skeleton(formula: str) -> list[str]:
    parts = re.findall(r"[A-Za-z$][A-Za-z$\d]*|\d[\d.]*(?:E[-+]?\d+)?|\S", formula)
    return [
        f"{float(part):.12g}" if part[0].isdigit() and part.count(".") < 2 else part
        for part in parts
    ]


def _differences(told: Any, ours: Any, place: str) -> Iterator[str]:
    if isinstance(ours, dict) and isinstance(told, dict):
        for key in [key for key in ours if key in told and key not in _NOT_RECOMPUTED]:
            yield from _differences(told[key], ours[key], f"{place}.{key}".lstrip("."))
    elif isinstance(ours, list) and isinstance(told, list) and len(ours) == len(told):
        for number, pair in enumerate(zip(told, ours, strict=True), start=1):
            yield from _differences(*pair, f"{place} no. {number}")
    elif isinstance(ours, float) and isinstance(told, int | float):
        tolerance = (
            {"rel_tol": _SHARE} if place.endswith(("_kw", "share")) else {"abs_tol": _LEVELS_DB}
        )
        if not math.isclose(told, ours, **tolerance):
            yield f"{place}: the workbook has {_short(told)}, and this program gets {_short(ours)}."
    elif told != ours:
        yield f"{place}: the workbook has {_short(told)}, and this program gets {_short(ours)}."


def _short(value: object) -> str:
    if isinstance(value, list):
        return f"a list of {len(value)}"
    if isinstance(value, dict):
        names = [each for each in value.values() if isinstance(each, str)]
        return f"an entry ({', '.join(names[:3])})" if names else "an entry"
    if isinstance(value, float):
        return f"{value:.10g}"
    return "empty" if value is None else repr(value)[:100]
