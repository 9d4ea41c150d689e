"""What a result says besides its figures, and what would mend a matter.

The core says what the matter is, in a planner's words, and never names a command or an option. It
attaches a `Mend`, which each face words for itself: `reports/terminal.py` as an option, and
`web/mends.py` as a field or a link. A workbook shows none.
"""

from dataclasses import dataclass
from typing import Literal

Weight = Literal["major", "minor"]
"""A major note could change what a planner decides. A minor one is for the file."""


@dataclass(frozen=True)
class Mend:
    code: str
    value: str = ""
    """What the mend is about, such as a plan's id or a sheet's name."""


@dataclass(frozen=True)
class Note:
    code: str
    text: str
    weight: Weight = "major"
    mend: Mend | None = None
