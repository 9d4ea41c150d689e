"""The one error that users are meant to see, and help with wording it."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """Something given cannot be used. The message names the place and the mend."""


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
