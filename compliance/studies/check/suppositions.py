"""The assumptions of a check that can be turned against the proposal, each with its sentence."""

from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any

from compliance.model.check.assessment import Inputs
from compliance.rules.footing import (
    QUIETEST,
    USUAL,
    Background,
    Footing,
)
from compliance.studies.check.doubts_about.antenna import about_the_antenna
from compliance.studies.check.doubts_about.corrections import (
    about_the_corrections,
)
from compliance.studies.check.doubts_about.points import (
    about_constants_and_points,
)
from compliance.studies.check.doubts_about.supposition import Supposition
from compliance.studies.check.doubts_about.surroundings import (
    about_the_background,
    about_the_ground,
    about_the_night,
)
from compliance.studies.check.judgement import Judgement
from compliance.studies.check.situations import situations

ALL_ABOUT_OTHERS = Supposition(
    "background",
    Footing(wet_soil=True, background=QUIETEST),
    "All doubts about unknown soil and other stations hold together.",
    "the other stations' soil, antennas, networks and audio classes",
)


def is_about_others(supposition: Supposition) -> bool:
    """Whether it supposes nothing but a part of `ALL_ABOUT_OTHERS`, or finer boundaries with it."""
    footing = supposition.footing
    rest = replace(footing, wet_soil=False, background=USUAL.background)
    return rest == USUAL and supposition.code != "radials"


def suppositions(inputs: Inputs, usual: Judgement) -> list[Supposition]:
    """The suppositions that could matter to this check, each after all that it includes."""
    cases = situations(inputs)
    antenna, ground = list(about_the_antenna(cases)), list(about_the_ground(cases, usual))
    background = list(about_the_background(cases, usual))
    corrections = list(about_the_corrections(cases))
    return [
        *about_constants_and_points(inputs, usual),
        *antenna,
        *_together(antenna, "antenna", "All doubts about the antenna hold together."),
        *ground,
        *_together(ground, "ground", "All doubts about soil and boundaries hold together."),
        *background,
        *_together(background, "background", "All doubts about other stations hold together."),
        *about_the_night(cases),
        *corrections,
        *_together(corrections, "corrections", "Both corrections of the sky wave are otherwise."),
    ]


def _together(parts: Sequence[Supposition], code: str, text: str) -> list[Supposition]:
    if len(parts) < 2:
        return []
    background = Background(**_turned([part.footing.background for part in parts]))
    footing = replace(Footing(**_turned([part.footing for part in parts])), background=background)
    settled_by = "; ".join(dict.fromkeys(part.settled_by for part in parts))
    return [Supposition(code, footing, text, settled_by, tuple(part.code for part in parts))]


def _turned(parts: Sequence[Footing] | Sequence[Background]) -> dict[str, Any]:
    """Every setting that any of them turns."""
    settings = ((key.name, getattr(part, key.name)) for part in parts for key in fields(part))
    return {name: value for name, value in settings if value}
