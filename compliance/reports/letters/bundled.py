"""Builds the bundled Word templates from the sentences in `data/letters`."""

import io
from collections.abc import Sequence
from functools import cache
from typing import Any

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt
from docx.table import Table

from compliance.model.office import Language, LetterKind
from compliance.reports.letters.language import wording_of

Sentences = Sequence[tuple[str, str]]
"""Each with the condition under which it stands, and its key among the template's words."""

_OF_A_REQUEST: Sentences = (
    ("due and not late", "answer_by"),
    ("late", "was_due"),
    ("late or not due", "answer_soon"),
    ("reply_time and from_publication", "from_publication"),
    ("reply_time and not from_publication", "from_request"),
    ("added_time", "added_time"),
    ("silence_is_consent", "your_silence"),
    ("not silence_is_consent", "no_consent"),
)
_OF_AN_ANSWER: Sentences = (
    ("", "published"),
    ("due and not late", "time_ends"),
    ("late", "time_ended"),
    ("added_time", "added_time"),
    ("silence_is_consent", "our_silence"),
    ("due and not silence_is_consent", "no_consent"),
)
_BELOW_THE_EFFECTS: Sentences = (
    ("criteria", "criteria"),
    ("has_margins", "margin"),
    ("provisional", "provisional"),
)
# Size in points, space before and after it, and whether it is bold.
_STYLES = {
    "Normal": (10, 0, 6, False),
    "Address": (10, 0, 0, False),
    "Sender": (12, 0, 0, True),
    "Subject": (11, 18, 8, True),
    "Cell": (9, 1.5, 1.5, False),
    "Cell Heading": (9, 1.5, 1.5, True),
    "After Table": (10, 12, 6, False),
    "Small Print": (8, 3, 0, False),
}
_RULES = "".join(
    f'<w:{side} w:val="single" w:sz="4" w:color="A6A6A6"/>' for side in ("top", "bottom", "insideH")
)


@cache
def bundled_template(kind: LetterKind, language: Language) -> bytes:
    say = wording_of(language)
    words, document = say.template, _empty(say.locale)
    is_request = kind in ("request", "reminder")
    _add_head(document, words, kind)
    document.add_paragraph(words["salutation"], "After Table")
    opening = (("max_power", "agreed_up_to"), ("not max_power", "agreed"))
    document.add_paragraph(_text(opening, words) if kind == "agreed" else words[kind])
    if not is_request:
        _add_if(document, "reason", words["reason"][kind])
    _add_characteristics(document, words)
    _add_effects(document, words, "affects_you" if is_request else "affects_us")
    if kind == "agreed":
        _add_if(document, "unaffected", words["unaffected"], "After Table")
    deadline = list(_OF_A_REQUEST if is_request else _OF_AN_ANSWER)
    if kind in ("objected", "information-requested"):
        deadline.append(("not late", "is_comment"))
    last = document.add_paragraph(_text(deadline, words), "After Table")
    last.paragraph_format.keep_with_next = True
    _add_foot(document, words, kind)
    content = io.BytesIO()
    document.save(content)
    return content.getvalue()


def _text(sentences: Sentences, words: dict[str, Any]) -> str:
    return "".join(
        f"{{% if {condition} %}}{words[key]} {{% endif %}}" if condition else f"{words[key]} "
        for condition, key in sentences
    )


def _empty(locale: str) -> Document:
    """A4, in the language, with the styles of `_STYLES`."""
    document = docx.Document()
    properties, page = document.core_properties, document.sections[0]
    properties.author = properties.comments = ""
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin, page.right_margin = Mm(25), Mm(20)
    page.top_margin = page.bottom_margin = Mm(17)
    page.header_distance = page.footer_distance = Mm(9)
    for name, (size, before, after, is_bold) in _STYLES.items():
        styles = document.styles
        style = styles[name] if name in styles else styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        style.font.name, style.font.size, style.font.bold = "Arial", Pt(size), is_bold
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1
    for tag in document.styles.element.iter(qn("w:lang")):
        tag.set(qn("w:val"), locale.replace("_", "-"))
    return document


def _add_if(document: Document, condition: str, text: str, style: str | None = None) -> None:
    document.add_paragraph(f"{{%p if {condition} %}}", "Small Print")
    document.add_paragraph(text, style)
    document.add_paragraph("{%p endif %}", "Small Print")


def _add_head(document: Document, words: dict[str, Any], kind: LetterKind) -> None:
    document.add_paragraph("{{ sender }}", "Sender")
    document.add_paragraph("{{ sender_address }}", "Address")
    recipient = document.add_paragraph(
        "{{ recipient }}\n{{ recipient_address }}"
        "{% if recipient_email %}\n{{ recipient_email }}{% endif %}",
        "Address",
    )
    date = document.add_paragraph("{{ date }}", "After Table")
    recipient.paragraph_format.space_before = Mm(8)
    for paragraph in (recipient, date):
        paragraph.paragraph_format.left_indent = Mm(95)
    document.add_paragraph(words["subject"][kind], "Subject")
    rows: list[Sequence[str]] = [
        (words[key], f"{{{{ {key} }}}}") for key in ("our_reference", "their_reference")
    ]
    for key in ("treaty", "clause"):
        rows += [[f"{{%tr if {key} %}}"], (words[key], f"{{{{ {key} }}}}"), ["{%tr endif %}"]]
    _add_table(document, (35, 130), rows)


def _add_characteristics(document: Document, words: dict[str, Any]) -> None:
    table = _add_table(
        document,
        (47, 59, 59),
        [
            ["{%tr for operation in operations %}"],
            ("{{ operation.title }}", words["before"], words["after"]),
            ["{%tr for row in operation.rows %}"],
            ("{{ row.label }}", "{{ row.before }}", "{{ row.after }}"),
            ["{%tr endfor %}"],
            ["{%tr endfor %}"],
        ],
    )
    _rule(table, heading=1)


def _add_effects(document: Document, words: dict[str, Any], lead: str) -> None:
    document.add_paragraph("{%p if affected %}", "Small Print")
    document.add_paragraph(words[lead], "After Table").paragraph_format.keep_with_next = True
    table = _add_table(
        document,
        (57, 23, 85),
        [
            (words["affected"], words["period"], words["effect"]),
            ["{%tr for row in affected %}"],
            ("{{ row.name }}", "{{ row.period }}", "{{ row.effect }}"),
            ["{%tr endfor %}"],
        ],
    )
    _rule(table, heading=0)
    table.rows[0]._tr.get_or_add_trPr().append(_element("tblHeader"))
    document.add_paragraph(_text(_BELOW_THE_EFFECTS, words), "Small Print")
    document.add_paragraph("{%p endif %}", "Small Print")


def _add_foot(document: Document, words: dict[str, Any], kind: LetterKind) -> None:
    document.add_paragraph(words["closing"], "After Table").paragraph_format.keep_with_next = True
    signature = document.add_paragraph(f"{'_' * 45}\n{words['signature']}", "Small Print")
    signature.paragraph_format.space_before = Mm(12)
    signature.paragraph_format.keep_together = True
    if kind == "request":
        _add_if(document, "enclosures", words["enclosures"], "Small Print")
        document.paragraphs[-2].paragraph_format.space_before = Pt(8)
    footer = document.sections[0].footer.paragraphs[0]
    footer.style, footer.alignment = "Small Print", WD_ALIGN_PARAGRAPH.RIGHT
    footer.add_run(f"{{{{ our_reference }}}}, {words['page']} ")
    footer._p.append(_element("fldSimple", 'w:instr="PAGE"', "<w:r><w:t>1</w:t></w:r>"))


def _add_table(document: Document, widths_mm: Sequence[int], rows: list[Sequence[str]]) -> Table:
    table: Table = document.add_table(len(rows), len(widths_mm))
    table.autofit = False
    for column, width_mm in zip(table.columns, widths_mm, strict=True):
        column.width = Mm(width_mm)
    for row, texts in zip(table.rows, rows, strict=True):
        row._tr.get_or_add_trPr().append(_element("cantSplit"))
        for place, cell in enumerate(row.cells):
            cell.width = Mm(widths_mm[place])
            cell.paragraphs[0].style = "Cell"
            cell.paragraphs[0].add_run(texts[place] if place < len(texts) else "")
    return table


def _rule(table: Table, *, heading: int) -> None:
    """Draws lines between the rows, and shades the heading."""
    layout = table._tbl.tblPr.find(qn("w:tblLayout"))
    layout.addprevious(_element("tblBorders", content=_RULES))
    for cell in table.rows[heading].cells:
        cell.paragraphs[0].style = "Cell Heading"
        cell.paragraphs[0].paragraph_format.keep_with_next = True
        cell._tc.get_or_add_tcPr().append(_element("shd", 'w:val="clear" w:fill="EDEDED"'))


def _element(tag: str, attributes: str = "", content: str = "") -> Any:
    return parse_xml(f"<w:{tag} {nsdecls('w')} {attributes}>{content}</w:{tag}>")
