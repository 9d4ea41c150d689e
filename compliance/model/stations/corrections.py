"""What the office has corrected of a station without a case: its name, licence and remark."""

from collections.abc import Iterable
from typing import NamedTuple, TypeVar

from pydantic import BaseModel

from compliance.model.base import Frozen, Name, Text
from compliance.model.check.proposal import Proposal
from compliance.model.plan.plan import Plan
from compliance.model.stations.station import Station

Value = TypeVar("Value")
_LABELS = {"name", "administration", "frequency_khz", "licence"}
"""The keys by which a part of a result names a station."""


class Correction(Frozen):
    """New values. A key that is not set stays, and None takes a licence or remark away."""

    name: Name | None = None
    licence: Name | None = None
    remark: Text | None = None


class Rewording(Frozen):
    """A pending case's proposal, in words that fit the corrected register."""

    case: int
    proposal: Proposal
    is_own: bool
    """Whether the case is about the corrected station, and not about its new namesake."""


class Renaming(Frozen):
    """One correction of a station's name, licence or both."""

    time: str
    """ISO 8601 in UTC."""
    before: Station
    name: Name
    licence: Name | None
    rewordings: tuple[Rewording, ...] = ()

    @property
    def after(self) -> Station:
        return self.before.model_copy(update={"name": self.name, "licence": self.licence})

    def applied_to(self, value: Value, case_id: int | None = None) -> Value:
        """A result, or any part of one, with the station as it is called now.

        In a case about the station, that holds on whatever channel the case would put it.
        """
        is_own = any(each.case == case_id and each.is_own for each in self.rewordings)
        renamed: Value = self._within(value, is_own)  # type: ignore[assignment]
        return renamed

    def _within(self, value: object, is_own: bool) -> object:
        if type(value) is tuple:
            return tuple(self._within(each, is_own) for each in value)
        if not isinstance(value, BaseModel) or isinstance(value, Plan):
            return value
        keys, old = vars(value), self.before
        if not keys.keys() >= _LABELS:
            return value.model_copy(update={k: self._within(v, is_own) for k, v in keys.items()})
        is_namesake = (keys["administration"], keys["name"].casefold()) == old.assignment[:2]
        has_licence = keys["licence"] == old.licence
        if is_namesake and (is_own or (has_licence and keys["frequency_khz"] == old.frequency_khz)):
            licence = self.licence if has_licence else keys["licence"]
            return value.model_copy(update={"name": self.name, "licence": licence})
        return value


class Corrections(Frozen):
    """All that the register keeps of one station's corrections."""

    remark: Text | None = None
    """The office's own. It is no part of a check, so no partner sees it."""
    renamings: tuple[Renaming, ...] = ()


class Corrected(NamedTuple):
    """What a correction has done."""

    stations: dict[int, Station]
    """The rows by id, as they are now."""
    changes: dict[str, tuple[str | None, str | None]]
    """Each value before and after, by its key."""
    cases: list[int]
    """The pending cases that go on under the new name or licence."""


def as_called_now(
    value: Value, time: str, renamings: Iterable[Renaming], case_id: int | None = None
) -> Value:
    """A result of that time, or a part of one, with the renamings that have been made since."""
    for renaming in renamings:
        if renaming.time > time:
            value = renaming.applied_to(value, case_id)
    return value
