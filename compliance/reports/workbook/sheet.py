"""Writes a sheet from top to bottom, keeping text as text and every row tall enough to read."""

import datetime
import io
import math
import re
import textwrap
from collections.abc import Iterable, Sequence
from copy import copy
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.drawing.image import Image
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.worksheet import Worksheet

from compliance.model.base import clean
from compliance.reports.outline import Amount, Table

INK, MUTED, HEAD, RULE, ENTRY = "1F2933", "52606D", "E4E9F0", "CBD2D9", "FFF6D6"
VERDICT_FILLS = {
    "compliant": "D9F0E3",
    "needs-coordination": "FFF0C7",
    "doubtful": "FFF0C7",
    "undetermined": "E4E7EB",
    "non-compliant": "FADBD5",
}
LEVEL, MARGIN, TENTHS, DEGREES = "0.00", "+0.00;-0.00;0.00", "#,##0.0", "0.0000"
POWER = "power"
"""Stands for a format with as many decimals as the power has."""

_TALLEST_ROW_PT = 409
_CHARACTER_PT = 5.25


class Formula(NamedTuple):
    """The only value that a cell takes as a formula."""

    text: str


class Column(NamedTuple):
    heading: str
    width: float = 11
    form: str | None = None
    """The number format. None for text."""
    span: int = 1


class _Look(NamedTuple):
    size: float
    bold: bool
    colour: str
    side: Any
    fill: str | None
    ruled: bool


Result = tuple[str, str, object, str]
"""A label, a formula, the value that it should give, and the number format."""


def new_workbook(title: str, *, write_only: bool = False) -> Workbook:
    workbook = Workbook(write_only=write_only)
    if not write_only:
        workbook.remove(workbook.worksheets[0])
    workbook.properties.title = clean(title)[:255]
    workbook.properties.creator = "frequency-compliance"
    return workbook


def workbook_bytes(workbook: Workbook) -> bytes:
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def put(cell: Any, value: object) -> None:
    """Sets a cell so that no text can turn into a formula, an error or an escape."""
    if isinstance(value, Formula):
        cell.value = "=" + value.text
    elif isinstance(value, str):
        lines = "\n".join(clean(line) for line in value.split("\n"))
        cell.value = re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", lines)
        cell.data_type = "s"
        if lines.startswith(("=", "+", "-", "@", "#")):
            cell.quotePrefix = True  # so that it stays text when edited, too
    else:
        cell.value = value


def prepare_page(
    grid: Any, widths: Sequence[float], *, footer: str, landscape: bool, one_page: bool = False
) -> None:
    """Sets the columns' widths, and prints the sheet across one page of A4."""
    for index, width in enumerate(widths, start=1):
        grid.column_dimensions[get_column_letter(index)].width = width
    grid.page_setup.paperSize = Worksheet.PAPERSIZE_A4
    grid.page_setup.orientation = "landscape" if landscape else "portrait"
    grid.sheet_properties.pageSetUpPr.fitToPage = True
    grid.page_setup.fitToHeight = 1 if one_page else 0
    grid.page_margins = PageMargins(left=0.6, right=0.6, top=0.6, bottom=0.75, footer=0.35)
    grid.oddFooter.left.text = footer.replace("&", "&&")
    grid.oddFooter.right.text = "&A, page &P of &N"
    grid.oddFooter.left.size = grid.oddFooter.right.size = 8


class Sheet:
    def __init__(
        self,
        workbook: Workbook,
        name: str,
        widths: Iterable[float],
        *,
        footer: str,
        landscape: bool = False,
        one_page: bool = False,
    ) -> None:
        self.widths = list(widths)
        self.row = 1
        """The next row to be written."""
        self._page_start = 1
        self._styles: dict[_Look, object] = {}
        # A sheet is shrunk to the width of A4, and then more of its rows fit a page.
        across_pt, down_pt = (756, 498) if landscape else (509, 745)
        self._page_pt = 0.96 * down_pt * max(1, sum(self.widths) * _CHARACTER_PT / across_pt)
        self.grid: Worksheet = workbook.create_sheet(name)
        self.grid.sheet_view.showGridLines = False
        prepare_page(self.grid, self.widths, footer=footer, landscape=landscape, one_page=one_page)

    def write(
        self,
        column: int,
        value: object,
        *,
        span: int = 1,
        form: str | None = None,
        size: float = 10,
        bold: bool = False,
        colour: str = INK,
        fill: str | None = None,
        align: str | None = None,
        ruled: bool = False,
    ) -> Cell:
        """Fills a cell of the present row, or `span` cells merged."""
        cell = self.grid.cell(self.row, column)
        assert isinstance(cell, Cell)
        side = align or ("right" if form else "left")
        look = _Look(size, bold, colour, side, fill, ruled)
        self._dress(cell, look)
        put(cell, value)
        if isinstance(value, datetime.date):
            cell.number_format = "yyyy-mm-dd"
        elif form and not isinstance(value, str):
            cell.number_format = _power_format(value) if form == POWER else form
        if span > 1:  # `merge_cells` would take a millisecond to do the same
            last = column + span - 1
            self.grid.merged_cells.ranges.add(CellRange(None, column, self.row, last, self.row))
            for covered in range(column + 1, last + 1) if ruled else ():
                self._dress(self.grid.cell(self.row, covered), look)
        room = (sum(self.widths[column - 1 : column - 1 + span]) - 1.5) * 11.5 / size
        text = value if isinstance(value, str) else ""
        lines = sum(len(textwrap.wrap(part, max(int(room), 1))) or 1 for part in text.split("\n"))
        self.make_room(lines * size * 1.3 + 4)
        return cell

    def _dress(self, cell: Any, look: _Look) -> None:
        """Each look is worked out once, as openpyxl is slow to recognise a style."""
        if look in self._styles:
            cell._style = copy(self._styles[look])
            return
        cell.font = Font(name="Calibri", size=look.size, bold=look.bold, color=look.colour)
        cell.alignment = Alignment(
            look.side, "center", wrap_text=True, indent=1 if look.side == "left" else 0
        )
        if look.fill:
            cell.fill = PatternFill("solid", start_color=look.fill)
        if look.ruled:
            cell.border = Border(bottom=Side("thin", color=RULE))
        self._styles[look] = copy(cell._style)

    def make_room(self, height_pt: float) -> None:
        """Neither Excel nor LibreOffice fits a row to merged cells, so the height is set here."""
        dimensions = self.grid.row_dimensions[self.row]
        dimensions.height = min(max(dimensions.height or 0, height_pt), _TALLEST_ROW_PT)

    def new_page(self, row: int) -> None:
        self.grid.row_breaks.append(Break(id=row - 1))
        self._page_start = row

    def keep_together(self, first: int) -> None:
        """Moves the rows from `first` to the present one to a new page, if they would be split."""
        heights = self.grid.row_dimensions
        filled_pt = sum(heights[row].height or 15 for row in range(self._page_start, self.row))
        if filled_pt > self._page_pt and first > self._page_start:
            self.new_page(first)

    def next_row(self) -> None:
        self.row += 1

    def gap(self) -> None:
        self.make_room(9)
        self.next_row()

    def text(self, text: str, **style: Any) -> None:
        """A paragraph across the whole sheet."""
        self.write(1, text, span=len(self.widths), **style)
        self.next_row()

    def title(self, text: str) -> None:
        self.text(text, size=15, bold=True)

    def heading(self, text: str) -> None:
        self.gap()
        self.text(text, size=11.5, bold=True)

    def note(self, text: str) -> None:
        self.text(text, size=9, colour=MUTED)

    def pair(self, label: str, value: object, *, indent: int = 1, **style: Any) -> Cell:
        """A label across `indent` columns, and its value across the rest."""
        self.write(1, label, span=indent, colour=MUTED, ruled=True)
        rest = len(self.widths) - indent
        cell = self.write(indent + 1, value, span=rest, align="left", ruled=True, **style)
        self.next_row()
        return cell

    def header(self, columns: Sequence[Column]) -> None:
        """Each unit stands on a line of its own."""
        headings = [column.heading.replace(" (", "\n(", 1) for column in columns]
        self.line(columns, headings, bold=True, fill=HEAD)

    def line(self, columns: Sequence[Column], values: Sequence[object], **style: Any) -> None:
        index = 1
        for column, value in zip(columns, values, strict=True):
            fill = VERDICT_FILLS.get(str(value)) if column.heading == "Verdict" else None
            options = {"form": column.form, "span": column.span, "fill": fill, **style}
            self.write(index, value, ruled=True, **options)
            index += column.span
        self.next_row()

    def table(self, columns: Sequence[Column], rows: Iterable[Sequence[object]]) -> None:
        self.header(columns)
        for values in rows:
            self.line(columns, values)

    def outlined(self, part: Table) -> None:
        for row in part.rows:
            forms = [f"#,##{0:.{c.decimals}f}" if isinstance(c, Amount) else None for c in row]
            columns = [Column(h, form=form) for h, form in zip(part.headings, forms, strict=True)]
            if row is part.rows[0]:
                self.header(columns)
            self.line(columns, [cell.value if isinstance(cell, Amount) else cell for cell in row])

    def recomputed(self, *results: Result) -> None:
        """Each formula beside the value that the other sheets report."""
        self.header(
            (Column(""), Column("Recomputed", form="General"), Column("Reported", form="General"))
        )
        for label, formula, reported, form in results:
            columns = (Column(""), Column("", form=form), Column("", form=form))
            self.line(columns, (label, Formula(formula), reported))

    def picture(self, png: bytes, *, width_px: int) -> None:
        image = Image(io.BytesIO(png))
        image.width, image.height = width_px, round(image.height * width_px / image.width)
        self.grid.add_image(image, f"A{self.row}")
        for _ in range(math.ceil(image.height / 20) + 1):
            self.make_room(15)  # 20 pixels
            self.next_row()


def _power_format(value: object) -> str:
    if not isinstance(value, int | float):
        return "General"
    decimals = len(f"{value:.9f}".rstrip("0").partition(".")[2])
    return "#,##0" + ("." + "0" * decimals if decimals else "")
