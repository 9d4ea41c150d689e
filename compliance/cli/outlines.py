"""Shows a study that has an outline, and writes its files."""

from pathlib import Path
from typing import TYPE_CHECKING

from compliance.cli.output import show_result, tell
from compliance.errors import InputError

if TYPE_CHECKING:
    from pydantic import BaseModel

    from compliance.reports.outline import Outline


def present(
    result: "BaseModel", outline: "Outline", *, xlsx: Path | None, chart: Path | None, as_json: bool
) -> None:
    from compliance.reports.outline import outline_text
    from compliance.reports.saving import check_target, save

    if xlsx:
        check_target(xlsx, ".xlsx")
    if chart:
        from compliance.reports.charts.canvas import save_figure

        if not outline.charts:
            raise InputError("This study has no chart. Leave --chart out.")
        save_figure(outline.charts[0].draw(), chart)
    if xlsx:
        from compliance.reports.workbook.outline import outline_workbook

        save(xlsx, outline_workbook(outline))
    show_result(result, lambda _: outline_text(outline), as_json=as_json)
    if xlsx:
        tell(f"\nWorkbook: {xlsx}")
