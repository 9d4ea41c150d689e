"""Rule kinds: a situation in, findings out. A new one is a file here and an entry below."""

from collections.abc import Callable, Sequence
from typing import Any

from compliance.model.finding import Finding
from compliance.rules import field_limit, power_cap, reference_equivalence
from compliance.rules.situation import Situation

JUDGES: dict[str, Callable[[Any, Situation], Sequence[Finding]]] = {
    "field-limit": field_limit.judge,
    "power-cap": power_cap.judge,
    "reference-equivalence": reference_equivalence.judge,
}
