"""A case's whole file as one ZIP archive, with a checksum for each part."""

import hashlib
import json
from collections.abc import Callable, Sequence
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile

from compliance.files.names import portable_name
from compliance.model.cases import Attachment, CaseView
from compliance.model.trail import Entry


def write_archive(
    target: IO[bytes],
    case: CaseView,
    *,
    workbook: bytes,
    assessments: Sequence[str],
    trail: Sequence[tuple[str, Entry]],
    content_of: Callable[[Attachment], bytes],
) -> None:
    """Holds one attachment in memory at a time.

    `assessments` are the stored texts. Each entry of the `trail` comes with the hash before it.
    """
    checksums = []
    with ZipFile(target, "w", ZIP_DEFLATED, compresslevel=1) as archive:

        def add(name: str, content: bytes) -> None:
            archive.writestr(name, content)
            checksums.append(f"{hashlib.sha256(content).hexdigest()}  {name}\n")

        add("case.xlsx", workbook)
        add("case.json", case.model_dump_json(indent=2).encode())
        entries = [{"previous_hash": previous, **entry._asdict()} for previous, entry in trail]
        add("trail.json", json.dumps(entries, indent=2, ensure_ascii=False).encode())
        for number, text in enumerate(assessments, start=1):
            add(f"assessments/{number:03}-{case.assessments[number - 1].step}.json", text.encode())
        for number, attachment in enumerate(case.attachments, start=1):
            add(f"attachments/{number:03}-{portable_name(attachment.name)}", content_of(attachment))
        archive.writestr("SHA256SUMS", "".join(checksums))
