"""The audit trail, and the outcome of verifying it or a workbook."""

import hashlib
import json
from typing import Any, Literal, NamedTuple

from compliance.model.base import Frozen

Subject = Literal[
    "station",
    "plan",
    "map",
    "reference",
    "record",
    "terms",
    "corrections",
    "boundaries",
    "case",
    "user",
    "office",
]
NO_ENTRY = "0" * 64
"""What the first entry follows."""


class Entry(NamedTuple):
    id: int
    batch: str
    time: str
    person: str
    reason: str
    subject: str
    subject_id: str
    before: str | None
    after: str | None
    """These two are JSON, exactly as it was hashed."""
    hash: str = ""

    def hash_after(self, previous: str) -> str:
        """SHA-256 of the previous hash and the fields, in UTF-8, each on a line of its own."""
        fields = (previous, str(self.id), *self[1:7], self.before or "", self.after or "")
        return hashlib.sha256("\n".join(fields).encode()).hexdigest()

    @property
    def states(self) -> tuple[dict[str, Any], dict[str, Any]]:
        return json.loads(self.before or "{}"), json.loads(self.after or "{}")

    def document(self) -> dict[str, Any]:
        before, after = self.states
        return self._asdict() | {"before": before or None, "after": after or None}


class Digest(Frozen):
    sha256: str


class RegisterVerification(Frozen):
    """Whether the register agrees with its trail. It is given if no workbook is named."""

    ok: bool
    entries: int
    """How many the trail has."""
    head: str
    """The hash of the last entry."""
    problems: tuple[str, ...]
    """A sentence for each fault."""


class WorkbookVerification(Frozen):
    """Whether a workbook's inputs give its result again."""

    ok: bool
    cause: Literal["edited", "other-version"] | None
    """Why they do not: it was edited, or another version of the software wrote it."""
    problems: tuple[str, ...]
    """A sentence for each difference."""
    warnings: tuple[str, ...]
    fingerprint: str | None
    """That of the workbook's check."""
    workbook_version: str | None
    """The version of the software that wrote it."""
    software_version: str
