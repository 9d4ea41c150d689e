"""Tries an office's template on made-up letters, so that no real one fails later."""

import datetime
import io
import zipfile

from jinja2 import TemplateError, TemplateSyntaxError

from compliance.errors import InputError
from compliance.model.administrations import administrations
from compliance.model.letters.letter import Deadline, Letter, Operation
from compliance.model.office import Contact, Language, LetterKind, Office
from compliance.model.stations.station import Station
from compliance.notes import Mend
from compliance.reports.letters.document import filled, letter_file
from compliance.reports.letters.values import values_of

LIMIT_MB = 10
_UNPACKED_MB, _TEXT_MB = 50, 1
_CAP = "987654"


def check_template(content: bytes, kind: LetterKind, language: Language, *, place: str) -> None:
    """Raises `InputError` unless it gives a letter with and without all that a letter may lack."""
    mend = Mend("copy-template", f"{kind} {language}")
    letter = _sample(kind, language)
    bare = values_of(letter)
    full = {key: value or (True if value is False else "x") for key, value in bare.items()}
    full |= {"affected": [dict.fromkeys(("name", "period", "effect"), "x")], "max_power": _CAP}
    try:
        _check_size(content, place)
        letter_file(letter, content)
        filled(content, full | {"late": False})
        text = "".join(filled(content, full).element.body.xpath(".//w:t/text()"))
    except InputError:
        raise
    except TemplateSyntaxError as error:
        near = " ".join(" ".join(getattr(error, "docx_context", ())).split())[:200]
        matter = f'A placeholder or condition is broken, near "{near}": {error.message}'
        raise InputError(f"{place}: {matter}", mend) from None
    except TemplateError as error:
        raise InputError(f"{place}: {error}", mend) from None
    except Exception:  # the readers of ZIP, XML and Word each fail in many ways of their own
        raise InputError(
            f"{place} gives no letter. Save it in Word as a document (.docx), with each condition "
            "and loop ending in the paragraph or table in which it begins.",
            mend,
        ) from None
    if kind == "agreed" and _CAP not in text:
        raise InputError(
            f"{place} lacks {{{{ max_power }}}}, so an agreement up to a power would read as one "
            "to the whole proposal. Put it back.",
            mend,
        )


def _check_size(content: bytes, place: str) -> None:
    if len(content) > LIMIT_MB * 1_000_000:
        raise InputError(f"{place} is larger than the limit of {LIMIT_MB} MB for a template.")
    parts = zipfile.ZipFile(io.BytesIO(content)).infolist()
    texts = ("word/document", "word/header", "word/foot")
    for what, size, limit_mb in (
        ("Unpacked, it", sum(part.file_size for part in parts), _UNPACKED_MB),
        ("Its text", sum(p.file_size for p in parts if p.filename.startswith(texts)), _TEXT_MB),
    ):
        if size > limit_mb * 1_000_000:
            raise InputError(f"{place}: {what} is larger than the limit of {limit_mb} MB.")


def _sample(kind: LetterKind, language: Language) -> Letter:
    """A draft with as little in it as a letter can have."""
    symbol, today = next(iter(administrations())), datetime.date.today()
    station = Station.model_validate(
        {"name": "x", "administration": symbol, "antenna": "short-vertical"}
        | {"frequency_khz": 1000, "latitude": 0, "longitude": 0, "power_kw": 1}
    )
    return Letter(
        case=1,
        kind=kind,
        language=language,
        is_draft=True,
        date=today,
        sender=Office(administration=symbol),
        recipient=Contact(administration=symbol),
        our_reference="x",
        their_reference=None,
        plans=(),
        operations=(Operation(before=None, after=station, findings=(), agreed_caps=()),),
        deadline=Deadline(start=today, silence_is_consent=False),
    )
