"""What became of every row and sheet of a file."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace


@dataclass(frozen=True, kw_only=True)
class Tally:
    """Each row that holds anything is in just one of the four groups, by its number."""

    heading: tuple[int, ...]
    taken: frozenset[int]
    rejected: frozenset[int]
    skipped: Mapping[str, tuple[int, ...]]
    """By reason."""
    sheet: str | None
    """The sheet that these rows are on."""
    skipped_sheets: Mapping[str, str]
    """The reason for each other sheet."""

    @property
    def counts(self) -> dict[str, int]:
        return {
            "taken": len(self.taken),
            "rejected": len(self.rejected),
            "skipped": sum(map(len, self.skipped.values())),
            "heading": len(self.heading),
        }

    def rejecting(self, rows: Iterable[int]) -> "Tally":
        """With taken rows that a later step finds fault with."""
        late = self.taken.intersection(rows)
        return replace(self, taken=self.taken - late, rejected=self.rejected | late)
