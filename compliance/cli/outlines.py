"""Shows a study that has an outline, and writes its files."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from compliance.cli.output import show_result, tell
from compliance.errors import InputError

if TYPE_CHECKING:
    from compliance.reports.outline import Outline


def present(
    study: Callable[[], "Outline"], *, xlsx: Path | None, chart: Path | None, as_json: bool
) -> "Outline":
    """The files' names are checked before the study runs."""
    from compliance.reports.outline import outline_text
    from compliance.reports.saving import check_target, save

    if xlsx:
        check_target(xlsx, ".xlsx")
    if chart:
        check_target(chart, ".png", ".svg")
    outline = study()
    if chart:
        from compliance.reports.charts.canvas import save_figure
        from compliance.reports.charts.results import chart_of

        if not outline.chart:
            raise InputError("This study has no chart. Leave --chart out.")
        save_figure(chart_of(outline.result), chart)
    if xlsx:
        from compliance.reports.workbook.outline import outline_workbook

        save(xlsx, outline_workbook(outline))
    show_result(outline.result, lambda _: outline_text(outline), as_json=as_json)
    if xlsx:
        tell(f"\nWorkbook: {xlsx}")
    return outline
