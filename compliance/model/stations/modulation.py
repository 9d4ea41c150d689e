"""A station's modulation: AM, or DRM with its robustness mode, QAM order and protection level."""

import re
from typing import Annotated, NamedTuple

from pydantic import AfterValidator

AM, ANY_DRM = "am", "drm"
_LEVELS = {16: 2, 64: 4}
"""How many protection levels each order of QAM has (ETSI ES 201 980)."""
_FORM = re.compile(r"drm(?::([ab])(?::(16|64)-?qam(?::(\d))?)?)?", re.IGNORECASE)


class Drm(NamedTuple):
    """What is known of a DRM signal. Each part may be unknown."""

    mode: str | None
    qam: int | None
    level: int | None


def drm_of(modulation: str) -> Drm | None:
    """The parts of a text such as drm:A:64qam:1; None if it is no such text."""
    found = _FORM.fullmatch(modulation)
    if not found:
        return None
    mode, qam, level = found.groups()
    return Drm(mode and mode.upper(), int(qam) if qam else None, int(level) if level else None)


def checked_modulation(text: str) -> str:
    """The modulation in its one spelling."""
    if text.strip().lower() == AM:
        return AM
    drm = drm_of(text.strip())
    if drm is None:
        raise ValueError(
            f'"{text}" is not a modulation. Write am, or for DRM the robustness mode (A or B), '
            "16qam or 64qam, and the protection level, as in drm:A:64qam:1."
        )
    if drm.qam and (drm.level or 0) >= _LEVELS[drm.qam]:
        raise ValueError(
            f"{drm.qam}-QAM has no protection level {drm.level}. Choose one from 0 to "
            f"{_LEVELS[drm.qam] - 1}."
        )
    parts = (ANY_DRM, drm.mode, drm.qam and f"{drm.qam}qam", drm.level)
    return ":".join(str(part) for part in parts if part is not None)


def in_words(modulation: str) -> str:
    """As in "DRM (mode A, 64-QAM, level 1)"."""
    drm = drm_of(modulation)
    if drm is None:
        return "AM"
    forms = zip(("mode {}", "{}-QAM", "level {}"), drm, strict=True)
    known = ", ".join(form.format(part) for form, part in forms if part is not None)
    return f"DRM ({known})" if known else "DRM"


def all_modulations() -> list[str]:
    """Every spelling: AM, and DRM with all that can be known or left open of it."""
    found = [AM, ANY_DRM]
    for mode in "AB":
        found.append(f"{ANY_DRM}:{mode}")
        for qam, levels in _LEVELS.items():
            found.append(f"{ANY_DRM}:{mode}:{qam}qam")
            found += [f"{ANY_DRM}:{mode}:{qam}qam:{level}" for level in range(levels)]
    return found


Modulation = Annotated[str, AfterValidator(checked_modulation)]
