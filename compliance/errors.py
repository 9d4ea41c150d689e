"""The errors that users are meant to see, and help with wording them."""

import difflib
from collections.abc import Iterable

from compliance.notes import Mend


class UserError(Exception):
    """Its message names the place and the matter. Each face adds the `mends` in its own way."""

    def __init__(self, message: str | None, *mends: Mend) -> None:
        super().__init__(message)
        self.mends = mends


class InputError(UserError, ValueError):
    """Something given cannot be used."""


class NotFoundError(InputError):
    """What was asked for is not in the register."""


class RefusedError(UserError):
    """A step that is well formed, but not allowed now or not for this person."""


def nearest(word: str, known: Iterable[str]) -> list[str]:
    """Up to three known words that resemble `word`, best first, ignoring case."""
    folded = {candidate.casefold(): candidate for candidate in known}
    return [folded[match] for match in difflib.get_close_matches(word.casefold(), folded)]


def suggest(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or else lists them all."""
    known = list(known)
    if matches := nearest(word, known):
        return f'Did you mean "{matches[0]}"?'
    return f"Use one of: {', '.join(known)}."
