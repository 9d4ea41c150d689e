"""Fills a Word template with a letter. An office's template runs in a sandbox."""

import datetime
import io
from collections.abc import Mapping
from typing import Any

from docx.document import Document
from docx.oxml import OxmlElement
from docx.shared import Pt, RGBColor
from docx.text.paragraph import Paragraph
from docxtpl import DocxTemplate
from jinja2 import StrictUndefined, TemplateError, meta, nodes
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup, escape

from compliance.errors import nearest
from compliance.model.letters.letter import Letter
from compliance.reports.letters.language import wording_of
from compliance.reports.letters.values import values_of

_FILTERS = ("capitalize", "default", "length", "lower", "title", "trim", "upper")
_ALLOWED = (
    *(nodes.Output, nodes.TemplateData, nodes.Name, nodes.Getattr, nodes.Const, nodes.Filter),
    *(nodes.If, nodes.For, nodes.CondExpr, nodes.And, nodes.Or, nodes.Not),
    *(nodes.Compare, nodes.Operand),
)
"""Placeholders, conditions and loops. Nothing that computes, so nothing that can run away."""
_ROW_KEYS = ("title", "rows", "label", "before", "after", "name", "period", "effect")
_LOOP_KEYS = ("index", "first", "last")
_DEEPEST_LOOP = 2


def letter_file(letter: Letter, template: bytes) -> bytes:
    """The draft's mark is added here, so that no template can leave it out."""
    mark = wording_of(letter.language).words["draft"] if letter.is_draft else None
    document = filled(template, values_of(letter), mark)
    properties = document.core_properties
    properties.title = letter.our_reference
    properties.created = properties.modified = datetime.datetime.now(datetime.UTC)
    content = io.BytesIO()
    document.save(content)
    return content.getvalue()


def filled(template: bytes, values: Mapping[str, Any], mark: str | None = None) -> Document:
    """Raises `TemplateError` for what a template may not hold, even in a branch not taken."""
    word = _Template(io.BytesIO(template))
    if mark:
        _mark_as_draft(word.get_docx(), mark)
    word.render(values, _Sandbox(values), autoescape=True)
    document: Document = word.docx
    return document


class _Template(DocxTemplate):  # type: ignore[misc]
    def render_properties(self, *_: object) -> None:
        """The file's properties hold no placeholders."""


def _as_text(value: object) -> Markup:
    """Braces are written as references, or docxtpl would take {_{ in a name for its own escape."""
    return Markup(str(escape(value)).replace("{", "&#123;").replace("}", "&#125;"))


class _Sandbox(ImmutableSandboxedEnvironment):
    def __init__(self, values: Mapping[str, Any]) -> None:
        super().__init__(undefined=StrictUndefined, autoescape=True, finalize=_as_text)
        self.globals.clear()
        self.filters = {name: self.filters[name] for name in _FILTERS}
        self._placeholders = list(values)

    def from_string(self, source: Any, *_: Any, **__: Any) -> Any:
        tree = self.parse(source)
        _require_plain(tree, loops=0)
        for name in sorted(meta.find_undeclared_variables(tree)):
            _require_known(name, self._placeholders)
        return super().from_string(tree)


def _require_plain(parent: nodes.Node, loops: int) -> None:
    for node in parent.iter_child_nodes():
        if not isinstance(node, _ALLOWED):
            raise TemplateError("It may hold only placeholders, conditions and loops.")
        if isinstance(node, nodes.Getattr):
            _require_known(node.attr, [*_ROW_KEYS, *_LOOP_KEYS])
        if isinstance(node, nodes.For) and (
            loops == _DEEPEST_LOOP or not isinstance(node.iter, nodes.Name | nodes.Getattr)
        ):
            raise TemplateError("A loop must run over a placeholder, within one other at most.")
        _require_plain(node, loops + isinstance(node, nodes.For))


def _require_known(name: str, known: list[str]) -> None:
    if name not in known:
        guesses = nearest(name, known)
        mend = f'Did you mean "{guesses[0]}"?' if guesses else f"There are: {', '.join(known)}."
        raise TemplateError(f'"{name}" is not a placeholder. {mend}')


def _mark_as_draft(document: Document, mark: str) -> None:
    """Above the letter, and at the foot of each page."""
    first = Paragraph(OxmlElement("w:p"), document)
    document.element.body.insert(0, first._p)
    marks = [(first, 14)]
    for place, section in enumerate(document.sections):
        for footer in (section.footer, section.first_page_footer, section.even_page_footer):
            if place == 0 or not footer.is_linked_to_previous:
                marks.append((footer.add_paragraph(), 9))
    for paragraph, size in marks:
        font = paragraph.add_run(mark).font
        font.bold, font.size, font.color.rgb = True, Pt(size), RGBColor(0xC0, 0, 0)
