"""What the terminal and the pages say about letters and templates."""

from collections.abc import Sequence

from compliance.model.administrations import country
from compliance.model.letters.letter import Letter
from compliance.model.office import LANGUAGES, LetterKind, OwnTemplate
from compliance.reports.table import table

KINDS: dict[LetterKind, str] = {
    "request": "Request",
    "reminder": "Reminder",
    "agreed": "Agreement",
    "objected": "Objection",
    "information-requested": "Request for information",
}


def letter_line(letter: Letter) -> str:
    due = f", answer due {letter.deadline.due}" if letter.deadline.due else ""
    return (
        f"{KINDS[letter.kind]} to {country(letter.recipient.administration)} in "
        f"{LANGUAGES[letter.language]}{due * (letter.kind in ('request', 'reminder'))}."
        f"{' It is marked as a draft, as no approver has signed it.' * letter.is_draft}"
    )


def templates_text(templates: Sequence[OwnTemplate]) -> str:
    if not templates:
        return "All letters use the bundled templates."
    rows = ([each.kind, each.language, each.file, each.sha256[:16]] for each in templates)
    own = table(["Letter", "Language", "File", "SHA-256"], rows)
    return f"{own}\nAll other letters use the bundled templates."
