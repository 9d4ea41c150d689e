"""An office changes a template in Word."""

import io
import re
import zipfile

import docx
import pytest

from compliance.errors import InputError
from compliance.model.office import LANGUAGES, LETTER_KINDS
from compliance.reports.letters.bundled import bundled_template
from compliance.reports.letters.trial import check_template
from tests.letters.support import OUTGOING, letter, text_of
from tests.support import ROOT


def word_file(*paragraphs, header=None):
    document, content = docx.Document(), io.BytesIO()
    for text in paragraphs:
        document.add_paragraph(text)
    if header:
        document.sections[0].header.add_paragraph(header)
    document.save(content)
    return content.getvalue()


@pytest.mark.parametrize(("kind", "language"), list(zip(LETTER_KINDS, LANGUAGES, strict=True)))
def test_bundled_templates_pass_and_the_manual_has_their_placeholders(kind, language):
    check_template(content := bundled_template(kind, language), kind, language, place="")
    manual = (ROOT / "docs/reference/letters.md").read_text("utf-8")
    names = set(re.findall(r"\{\{ (\w+) \}\}|if (?:not )?(\w+)", text_of(content)))
    assert names
    assert [name for pair in names for name in pair if name and f"`{name}`" not in manual] == []


def test_changed_template_is_used_kept_in_backups_verified_and_reset(desk):
    desk.after(*OUTGOING).done("office", "template", "copy", "request", "fr", "own.docx")
    document = docx.Document("own.docx")
    document.add_paragraph("Dossier {{ our_").add_run("reference }}").bold = True  # as Word splits
    document.save("own.docx")
    desk.done("office", "template", "load", "request", "fr", "own.docx")
    assert letter(desk, 1, "F").endswith("Dossier MW-17")
    assert "Dossier" not in letter(desk, 1, "F", "--language", "de")
    desk.done("office", "set", "--name", "Another")
    assert "own.docx" in desk.done("office", "template", "list").out
    assert "Template request (fr) loaded from own.docx" in desk.done("log").out
    desk.done("office", "template", "copy", "request", "fr", "first.docx", "--bundled")
    assert "Dossier" not in text_of((desk.folder / "first.docx").read_bytes())

    desk.done("backup", "saved.db")
    desk.done("restore", "saved.db", "--db", "restored.db")
    assert letter(desk, 1, "F", "--db", "restored.db").endswith("Dossier MW-17")
    desk.done("verify")
    desk.sql("UPDATE files SET content = x'00'")
    assert "own.docx was altered" in desk.run("verify").out
    assert "altered" in desk.refused("case", "letter", 1, "F", "--out", "a.docx")

    desk.done("office", "template", "reset", "request", "fr")
    assert "Dossier" not in letter(desk, 1, "F")
    desk.done("verify")


def padded(name, size):
    content = io.BytesIO(word_file("x"))
    with zipfile.ZipFile(content, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(name, bytes(size))
    return content.getvalue()


@pytest.mark.parametrize(
    ("make", "expected"),
    [
        (lambda: word_file("{{ our_refrence }}"), 'Did you mean "our_reference"?'),
        (lambda: word_file("x", header="{{ boss }}"), '"boss" is not a placeholder'),
        (lambda: word_file("{% if due == 'x' and late %}{{ boss }}{% endif %}"), '"boss"'),
        (lambda: word_file("{% for a in affected %}{{ a.label }}{% endfor %}"), "label"),
        (lambda: word_file("{{ date.__class__ }}"), '"__class__" is not a placeholder'),
        (lambda: word_file("{{ date * 1000 }}"), "only placeholders, conditions and loops"),
        (lambda: word_file("{{ reason | safe }}"), "safe"),
        (lambda: word_file("Before {% if due %} after"), "is broken, near"),
        (lambda: word_file("We agree."), "lacks {{ max_power }}"),
        (lambda: b"Dear Sir", "Save it in Word"),
        (lambda: bytes(10_000_001), "limit of 10 MB"),
        (lambda: padded("word/media/logo.bmp", 50_000_001), "limit of 50 MB"),
        (lambda: padded("word/header9.xml", 1_000_001), "limit of 1 MB"),
    ],
)
def test_faulty_template_is_refused(make, expected):
    with pytest.raises(InputError, match=r"^own\.docx") as caught:
        check_template(make(), "agreed", "en", place="own.docx")
    assert expected in str(caught.value)
