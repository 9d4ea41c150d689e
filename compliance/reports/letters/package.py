"""What the partners of a case are sent, as one ZIP archive with a folder for each."""

import io
from collections.abc import Sequence
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

from compliance.files.proposal_text import proposal_text
from compliance.model.administrations import country
from compliance.model.cases import CaseView
from compliance.model.check.assessment import Assessment
from compliance.model.letters.letter import Letter
from compliance.reports.cases.workbook import partner_workbook
from compliance.reports.letters.document import letter_file
from compliance.studies.letters.stated import stated_in_full


class Request(NamedTuple):
    letter: Letter
    template: bytes
    assessment: Assessment


def package_file(case: CaseView, requests: Sequence[Request]) -> bytes:
    """Its names hold nothing that a user has typed."""
    content = io.BytesIO()
    with ZipFile(content, "w", ZIP_DEFLATED) as archive:
        for letter, template, assessment in requests:
            symbol, sender = letter.recipient.administration, letter.sender.administration
            comment = f"A proposal of {country(sender)}. Its reference: {letter.our_reference}"
            files = {
                "letter.docx": letter_file(letter, template),
                "workbook.xlsx": partner_workbook(case, assessment, symbol),
                "proposal.toml": proposal_text(stated_in_full(assessment), [comment]).encode(),
            }
            for name, file in files.items():
                archive.writestr(f"{symbol}/{name}", file)
    return content.getvalue()
