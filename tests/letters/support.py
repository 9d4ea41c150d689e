"""Two offices with the fictitious stations of the Geneva example, and ways to read a letter."""

import datetime
import io
import zipfile

import docx
import openpyxl

from compliance.reports.check.seal import read_record
from tests.support import DEMO

GENEVA = (
    ("init",),
    ("plan", "load", "ge75"),
    ("import", DEMO / "ge75-extract.csv"),
    ("plan", "fix-reference", "ge75"),
)
SWISS = (
    *GENEVA,
    ("office", "set", "--administration", "SUI", "--name", "Funkamt", "--address", "Weg 1"),
    ("office", "contact", "F", "--language", "fr", "--name", "Agence", "--address", "Rue 2"),
)
# The Geneva guide: up to 2.425 kW nobody is affected, and at 3 kW France alone.
OUTGOING = (*SWISS, ("case", "open", "Musterdorf", "--power", "3kW", "--file-reference", "MW-17"))


def days_ago(days):
    return datetime.date.today() - datetime.timedelta(days=days)


def in_english(day):
    return f"{day.day} {day:%B %Y}"


def text_of(content):
    """A line for each paragraph, with hard spaces as plain ones."""
    body = docx.Document(io.BytesIO(content)).element.body
    text = "\n".join(paragraph.text for paragraph in body.xpath(".//w:p"))
    return text.replace("\u00a0", " ").replace("\u202f", " ")


def letter(desk, *arguments):
    desk.done("case", "letter", *arguments, "--out", "letter.docx")
    return text_of((desk.folder / "letter.docx").read_bytes())


def refusal(desk, *arguments):
    message = desk.not_allowed("case", "letter", *arguments, "--out", "refused.docx")
    assert not (desk.folder / "refused.docx").exists()
    return message


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def opened(content):
    """The assessment that a workbook carries, and all text in it."""
    workbook = openpyxl.load_workbook(io.BytesIO(content))
    record = read_record(workbook)
    return record["assessment"], f"{record} {workbook.properties.title}"
