"""A station with what the register knows besides: its id, remark, standing and agreed terms."""

from typing import Literal, NamedTuple

from compliance.model.base import Date, Frozen
from compliance.model.plan.plan import Plan
from compliance.model.plan.record import AgreedCap
from compliance.model.stations.station import Station

Status = Literal["on-record", "differs", "not-on-record", "keeps-no-record"]


class Standing(NamedTuple):
    """Where a station stands under one plan."""

    plan: Plan
    status: Status
    recorded: Station | None


class AgreedTerms(Frozen):
    """A partner's terms, as a licensing system needs them."""

    administration: str
    max_power_kw: float
    """Up to which the partner has agreed."""
    antenna: str
    """In short form, as the partner was shown it."""
    modulation: str
    plans: tuple[str, ...]
    date: Date
    case: int
    file_reference: str

    @classmethod
    def of(cls, cap: AgreedCap) -> "AgreedTerms":
        shared = {key: value for key, value in cap if key in cls.model_fields}
        shown = cap.station
        return cls(**shared, antenna=shown.antenna.short_form, modulation=shown.modulation)


class HeldStation(NamedTuple):
    id: int
    """It stays through cases, corrections and imports, and is never given out again."""
    station: Station
    remark: str | None
    standing: tuple[Standing, ...]
    terms: tuple[AgreedCap, ...]

    def document(self) -> dict[str, object]:
        """As JSON, with the columns of a station list."""
        return {
            "id": self.id,
            **self.station.row(),
            "remark": self.remark,
            "standing": [
                {"plan": plan.id, "status": status, "recorded": recorded and recorded.row()}
                for plan, status, recorded in self.standing
            ],
            "agreed_terms": [AgreedTerms.of(cap).model_dump(mode="json") for cap in self.terms],
        }
