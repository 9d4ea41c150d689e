"""A case's attachments, as the terminal, the page and the workbook list them."""

from compliance.model.administrations import country
from compliance.model.cases import Attachment, Case


def size_text(size_bytes: int) -> str:
    if size_bytes < 1000:
        return f"{size_bytes} B"
    return f"{size_bytes / 1e3:.0f} kB" if size_bytes < 999_500 else f"{size_bytes / 1e6:.1f} MB"


def kind_text(attachment: Attachment) -> str:
    partner = attachment.partner
    return f"{attachment.kind}, {country(partner)}" if partner else attachment.kind


def attachment_line(number: int, attachment: Attachment) -> str:
    return (
        f"Attachment {number}: {attachment.name} ({kind_text(attachment)}, "
        f"{size_text(attachment.size_bytes)}), by {attachment.person} on {attachment.day}. "
        f"SHA-256 {attachment.sha256}"
    )


def attachment_lines(case: Case) -> list[str]:
    return [attachment_line(*pair) for pair in enumerate(case.attachments, start=1)]
