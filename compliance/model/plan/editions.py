"""The editions of a plan file, and what each has changed."""

from typing import Annotated

from pydantic import Field

from compliance.model.base import Frozen, Text

EditionNumber = Annotated[int, Field(strict=True, ge=1, le=10_000)]


class EditionChange(Frozen):
    """One thing that an edition does otherwise than the one before."""

    edition: Annotated[EditionNumber, Field(ge=2)]
    text: Text


class Edition(Frozen):
    """The two keys of a plan file that tell its edition."""

    edition: EditionNumber = 1
    changes: tuple[EditionChange, ...] = ()

    def changes_since(self, held: int) -> list[str]:
        """The sentences of the editions after that one, the earliest first."""
        later = (change for change in self.changes if change.edition > held)
        return [change.text for change in sorted(later, key=lambda change: change.edition)]
