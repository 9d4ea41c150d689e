"""Reads the cells that say what a station sends, and whether it serves by sky wave."""

import re
from collections.abc import Sequence

from compliance.files.stations.cells.words import is_blank
from compliance.files.stations.columns.layout import Column, Row
from compliance.files.tables.read import as_text
from compliance.files.values.vocabulary import meaning_of, tokens
from compliance.model.stations.modulation import AM, ANY_DRM, checked_modulation, drm_of
from compliance.model.stations.station_list import Cell
from compliance.model.wording import some

_MODE = re.compile(r"(?<![a-z])([ab])2?(?![a-z\d])")
"""As in "DRM_A2", whose 2 is the 9 kHz channel."""
_QAM = re.compile(r"(16|64)\W?qam|qam\W?(16|64)")
_LEVEL = re.compile(r"(?<![\d.,])(\d)(?![\d.,]|\s*khz)")
_ANALOGUE_CLASS = re.compile(r"(?:\d+k\d*)?a3e[a-z]{0,2}", re.IGNORECASE)


def names_drm(text: str) -> bool:
    return bool(re.search(r"(?i)(?<![a-z])drm(?![c-z])", text) or meaning_of(text, "digital"))


def modulation(cell: Cell) -> str:
    """DRM with as much as the cell says of it. Whatever does not name DRM is AM."""
    text = as_text(cell).lower()
    if drm_of(text):
        return checked_modulation(text)
    if not names_drm(text):
        return AM
    if any(meaning_of(word, "analogue") for word in tokens(text)):
        raise ValueError("it names both AM and DRM. Give each a row, with its own power and hours.")
    rest = text.replace("drm", " ")
    mode, qam = _MODE.search(rest), _QAM.search(rest)
    level = _LEVEL.search(rest, qam.end()) if qam else None
    parts = [ANY_DRM]
    for part in (mode and mode[1], qam and f"{qam[1] or qam[2]}qam", level and level[1]):
        if not part:
            break
        parts.append(part)
    return checked_modulation(":".join(parts))


def warn_of_other_modulations(column: Column, rows: Sequence[Row]) -> None:
    def is_known(text: str) -> bool:
        analogue = meaning_of(text, "analogue") or _ANALOGUE_CLASS.fullmatch(text.replace(" ", ""))
        return bool(is_blank(text) or analogue or names_drm(text))

    if unknown := sorted(f'"{text}"' for text in set(column.filled(rows)) if not is_known(text)):
        column.warn(
            "modulation-assumed", f"holds {some(unknown)}, taken as AM. For DRM, write DRM."
        )


def sky_wave_service(cell: Cell) -> bool:
    text = as_text(cell)
    answer = meaning_of(text, "yes", "no") or {"true": "yes", "false": "no"}.get(text.lower())
    if not (answer or is_blank(cell)):
        raise ValueError("it is neither yes nor no. Write one of them.")
    return answer == "yes"
