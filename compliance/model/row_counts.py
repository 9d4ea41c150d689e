"""How many rows of a file met each fate, for results that do not list the rows."""

from typing import Self

from compliance.model.base import Frozen
from compliance.model.tally import Tally
from compliance.model.wording import counted, some
from compliance.notes import Note


class RowCounts(Frozen):
    """What became of a file's rows. Each that holds anything is counted just once."""

    taken: int
    rejected: int
    heading: int
    skipped: dict[str, int]
    """By reason."""
    skipped_sheets: dict[str, str]
    """The reason for each sheet but the one that was read."""

    @classmethod
    def of(cls, tally: Tally) -> Self:
        return cls(
            taken=len(tally.taken),
            rejected=len(tally.rejected),
            heading=len(tally.heading),
            skipped={reason: len(rows) for reason, rows in tally.skipped.items()},
            skipped_sheets=dict(tally.skipped_sheets),
        )

    @property
    def notes(self) -> list[Note]:
        """What was passed over, if anything was."""
        notes = []
        if self.skipped:
            reasons = "; ".join(f"{counted(n, 'row')}: {why}" for why, n in self.skipped.items())
            text = f"Read {counted(self.taken, 'row')}. Skipped {reasons}."
            notes.append(Note("rows-skipped", text, "minor"))
        if self.skipped_sheets:
            sheets = (f'"{name}" ({why})' for name, why in self.skipped_sheets.items())
            notes.append(Note("sheets-skipped", f"Sheets not read: {some(sheets, 10)}.", "minor"))
        return notes
