"""The kinds of cell, among them those that hold no value and yet are not empty."""

import re

from compliance.model.stations.station_list import Cell

Row = tuple[int, list[Cell]]
"""A row's number, and its cells."""

COMMENT = ("#", "//")
# What spreadsheets write for an error, in any language: #REF!, #¡VALOR!, #NAME?, #N/A, Err:502.
_ERROR = re.compile(r"#[¡¿]?[^\W\d_a-z][^\sa-z]{1,14} ?[!?]|#(?:\w/\w|NV|N\.A\.|##+)|Err:\d{3}")
_UNSAVED = "formula with no saved value"


class Unreadable(str):
    """An error, or a formula that was never computed.

    Its text is neither empty nor a figure, a comment or a word for "nothing", so that a reader of
    figures refuses it unasked. A reader of free text must test for this class.
    """

    __slots__ = ()

    @property
    def problem(self) -> str:
        if self == _UNSAVED:
            return "its value is unknown. Open the workbook in a spreadsheet program, and save it."
        return "the cell holds no value. Correct its formula, or type the value."


UNSAVED = Unreadable(_UNSAVED)


def error_cell(code: str) -> Unreadable:
    return Unreadable(f"error {code}".strip())


def exported(text: str) -> str:
    """A cell of a text file, into which a spreadsheet writes its errors as it shows them."""
    return error_cell(text) if _ERROR.fullmatch(text) else text


def written_back(text: str) -> str:
    """A workbook's text. In a workbook of rejected rows, an unreadable cell stays unreadable."""
    return Unreadable(text) if text == _UNSAVED or text.startswith("error #") else text


def is_comment(row: list[Cell]) -> bool:
    return isinstance(row[0], str) and row[0].startswith(COMMENT)


def is_ruled_line(row: list[Cell]) -> bool:
    return all(isinstance(cell, str) and not re.search(r"[^\W_]", cell) for cell in row)


def count_figures(row: list[Cell] | list[str]) -> int:
    """How many cells are numbers, or begin as a number or an angle does."""
    return sum(not isinstance(c, str) or bool(re.match(r"[-+−]?[NSEW]?\.?\d", c)) for c in row)
