"""Reads the cells that say what a station sends, and whether it serves by sky wave."""

import re
from collections.abc import Sequence

from compliance.files.stations.columns.layout import Column, Row
from compliance.files.stations.columns.marks import answer, is_empty
from compliance.files.tables.read import as_text
from compliance.files.values.vocabulary import folded, meaning_of, tokens
from compliance.model.stations.modulation import AM, ANY_DRM, checked_modulation, drm_of
from compliance.model.stations.station_list import Cell
from compliance.model.wording import some

_DRM = re.compile(r"(?<![a-z])drm(?![c-z])(?: ?30)?", re.IGNORECASE)
_LEFT_OUT = re.compile(r"(?<![\d.,])9 ?khz|(?<=\b[ab])2\b|(?:code rate )?\b0[.,][5-7]\d?\b")
"""The 9 kHz channel, which is also the 2 of "DRM_A2", and a code rate such as 0.6."""
_TWO_CHANNELS = re.compile(r"(?<![\d.,])(?:18|20) ?khz|\b[a-d][45]\b")
_DETAILS = re.compile(
    r"(?P<mode>[ab])?(?:(?:(?P<qam>16|64)qam|qam(?P<order>16|64))(?P<level>\d)?)?"
)
_DIGITAL_CLASS = re.compile(r"(?:\d+K\d* ?)?[DGWX][1279][EWX](?:[A-Z]{2})?")
_ANALOGUE_CLASS = re.compile(r"(?:\d+k\d*)?a3e[a-z]{0,2}", re.IGNORECASE)


def names_drm(text: str) -> bool:
    return bool(_DRM.search(text) or meaning_of(text, "digital"))


def may_be_drm(text: str) -> bool:
    """Whether it names DRM, or a digital class of emission such as 9K00X7E."""
    return names_drm(text) or bool(_DIGITAL_CLASS.fullmatch(text))


def modulation(cell: Cell) -> str:
    """Whatever does not name DRM is AM. Details count only if every word is understood."""
    text = as_text(cell).lower()
    if drm_of(text):
        return checked_modulation(text)
    if not names_drm(text):
        return AM
    words = tokens(text)
    if any(len(word) > 1 and meaning_of(word, "no", "negation", "planned") for word in words):
        raise ValueError("it leaves open what the station sends today. Write AM or DRM.")
    if any(_is_analogue(word) or word == "simulcast" for word in words):
        raise ValueError("it names both AM and DRM. Give each a row, with its own power and hours.")
    if _TWO_CHANNELS.search(text.replace("_", " ")):
        raise ValueError("it names DRM that is two channels wide. Give each channel a row.")
    found = _details(text)
    parts = [ANY_DRM]
    if found and found["mode"]:
        parts.append(found["mode"])
        if qam := found["qam"] or found["order"]:
            parts += filter(None, (f"{qam}qam", found["level"]))
    return checked_modulation(":".join(parts))


def warn_of_other_modulations(column: Column, rows: Sequence[Row]) -> None:
    texts = sorted(text for text in set(column.filled(rows)) if not is_empty(text))
    if other := [f'"{text}"' for text in texts if not (_is_analogue(text) or names_drm(text))]:
        column.warn("modulation-assumed", f"holds {some(other)}, taken as AM. For DRM, write DRM.")
    if vague := [f'"{text}"' for text in texts if _is_vague(text.lower())]:
        column.warn(
            "modulation-assumed",
            f"holds {some(vague)}, taken as DRM of any mode in a 9 kHz channel, as not every word "
            "is understood. Write it as in drm:A:64qam:1, or write AM.",
        )


def yes_or_no(cell: Cell) -> bool:
    said = answer(as_text(cell))
    if said is None:
        raise ValueError("it is neither yes nor no. Write one of them.")
    return said


def drm_mark(cell: Cell) -> str:
    """A cell under a heading that asks for DRM: yes, no, or a modulation."""
    text = as_text(cell)
    if names_drm(text) or _is_analogue(text):
        return modulation(cell)
    return ANY_DRM if yes_or_no(cell) else AM


def _details(text: str) -> re.Match[str] | None:
    """The robustness mode, QAM order and protection level, if the text says nothing else."""
    words = tokens(_LEFT_OUT.sub(" ", _DRM.sub(" ", text).replace("_", " ")))
    return _DETAILS.fullmatch("".join(w for w in words if not meaning_of(w, "digital", "of_drm")))


def _is_vague(text: str) -> bool:
    """Whether it is taken as DRM although some of it is not understood."""
    try:
        return modulation(text) == ANY_DRM and not _details(text)
    except ValueError:
        return False


def _is_analogue(text: str) -> bool:
    return bool(meaning_of(text, "analogue") or _ANALOGUE_CLASS.fullmatch(folded(text)))
