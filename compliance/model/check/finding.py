"""What one rule says about a proposal, and how findings add up to a verdict."""

from collections.abc import Iterable
from decimal import ROUND_FLOOR, Context
from typing import Annotated, Literal, get_args

from compliance.model.base import HIGHEST_POWER_KW, Frozen, unwritten_at
from compliance.model.check.path import Occasion, PathField
from compliance.notes import Mend, Note
from compliance.radio.methods.method import DayOrNight, Wave

Verdict = Literal["compliant", "needs-coordination", "undetermined", "non-compliant"]
SEVERITY: tuple[Verdict, ...] = get_args(Verdict)

ROUNDING_NOISE = 1e-9
"""A load that exceeds its allowance by this share is at the limit, not over it."""


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    return max(verdicts, key=SEVERITY.index)


def admissible_kw(power_kw: float) -> float | None:
    """A greatest power as it is reported: rounded down to four digits; None if it is no bound."""
    if power_kw > HIGHEST_POWER_KW:
        return None
    lifted = max(power_kw, 0.0) * (1 + ROUNDING_NOISE / 10)  # 4.999999999999999 is 5
    return float(Context(prec=4, rounding=ROUND_FLOOR).create_decimal(repr(float(lifted))))


class Finding(Frozen):
    """What one rule says about the proposal, towards one administration."""

    plan: str | None
    rule: str
    """The rule's id in its plan."""
    kind: str
    """The rule's kind. Findings that come from no rule have `allotment`, `removal`, `no-plan`,
    `no-limit`, `site`, `hours`, `unknown-radiation`, `unknown-horizon` or `agreed-terms`."""
    administration: str
    verdict: Verdict
    max_power_kw: float | None
    """What this rule alone allows, at every point and both times of day."""
    reason: str
    source: str | None = None
    """The treaty's clause."""
    provisional: bool = False
    """Whether it rests on a rule or figure that has not been compared with the treaty."""
    provisional_figures: Annotated[tuple[str, ...], unwritten_at(())] = ()
    """The provisional figures that it rests on, unless the whole rule is provisional."""
    breach: Verdict = "non-compliant"
    """The verdict above the finding's maximum power."""
    tried_kw: Annotated[float | None, unwritten_at(None)] = None
    """The maximum power before rounding, if it was found by trial and not in closed form."""
    note_code: str | None = None
    """Why it is undetermined, where that matter has a code of its own."""
    mend: Mend | None = None

    @property
    def note(self) -> Note:
        """The reason of an undetermined finding as a note, with its mend."""
        if self.note_code:
            return Note(self.note_code, self.reason, mend=self.mend)
        return Note("undetermined", self.reason, mend=self.mend)


class PowerFinding(Finding):
    """A finding about a cap on the power."""

    period: DayOrNight
    limit_kw: float
    gain: float
    """What each kW of the station counts as: 1, or for a cap on e.m.r.p. the antenna's gain."""
    others_kw: float
    """What the network's other transmitters use of the limit."""
    total_kw: float
    """What the station and those others use together."""
    margin_db: float | None


class Contribution(Frozen):
    """One transmitter's part of the field at a point."""

    station: str
    path: PathField
    reference: PathField | None
    """The path of the reference antenna, where that sets the allowance."""
    allowance_dbuv_m: float | None
    share: float | None
    """(field / allowance)². None if there is a field but no allowance."""


class Trial(Frozen):
    """The figures at one point and time of day."""

    point: str
    """The point's name."""
    period: DayOrNight
    latitude: float
    longitude: float
    distance_km: float
    azimuth_deg: float
    field_before_dbuv_m: float | None
    """The field before the change."""
    field_dbuv_m: float | None
    limit_dbuv_m: float | None
    margin_db: float | None
    max_power_kw: float | None


class FieldFinding(Trial, Finding):
    """A finding about a field, at the point and time of day that decide."""

    method: str
    elsewhere_kw: float | None
    """What another point or time of day allows, unrounded, where that is less."""
    others_share: float | None
    """What the network's other transmitters use of the allowance, 1 being all of it."""
    contributions: tuple[Contribution, ...]
    """Each transmitter's path. The proposed station comes first."""
    trials: tuple[Trial, ...]
    """The figures at every point that was tried."""


class Interferer(Frozen):
    """Another station that interferes."""

    name: str
    administration: str
    frequency_khz: float
    nuisance_dbuv_m: float
    """Its field plus the protection ratio."""


class SumTerm(Interferer):
    """One term of a sum that leaves out the weak: a station, or a synchronised network."""

    field_dbuv_m: float
    ratio_db: float
    time_percent: float
    counted: bool
    """False for a term that is excluded as too weak."""


class InterferenceSum(Frozen):
    """The other stations' interference at night, and what it leaves for a further one."""

    at_site: bool
    """It is summed at the protected station's site, and not at the point itself."""
    exclusion_share: float
    terms: tuple[SumTerm, ...]
    """The strongest first: those that count, and up to four that are excluded."""
    usable_dbuv_m: float | None
    permitted_dbuv_m: float
    """For the further station's field plus its protection ratio."""


class ContourPoint(Frozen):
    """How the limit at a point of a protected contour comes about."""

    station_class: str | None
    """The protected station's. None if it is not known."""
    zone: str | None
    """The protected station's noise zone."""
    contour_dbuv_m: float
    """The field that draws the contour."""
    nominal_dbuv_m: float
    """The field that is protected against noise alone: on a border, the station's own there."""
    on_border: bool
    """Whether the point lies on the border that cuts the contour."""
    sum: InterferenceSum | None
    """The night sum, if the rule takes one."""
    permitted_dbuv_m: float | None
    """The field that the rule allows a new station or network."""
    network_dbuv_m: float | None
    """What the rest of the proposed station's synchronised network uses of that."""
    accepted_dbuv_m: float | None
    """The field that the station may keep in any case, as it is on record. The limit is the greater
    of this and what the network leaves."""


class Service(Frozen):
    """Another station, at the point and time of day at which the proposal harms it most."""

    name: str
    administration: str
    frequency_khz: float
    licence: str | None
    period: DayOrNight
    latitude: float
    longitude: float
    distance_km: float
    ratio_db: float
    """The protection ratio."""
    field_dbuv_m: float | None
    """The proposed station's field there."""
    limit_dbuv_m: float | None
    """None if no field at all is allowed."""
    margin_db: float | None
    max_power_kw: float | None
    """The most that would spare it."""
    affected: bool
    service: Wave = "ground-wave"
    """The wave by which it serves."""
    modulation: str = "am"
    occasion: Occasion | None = None
    """At short wave, the worst moment."""
    wanted_dbuv_m: float | None = None
    """Its own field, under a rule about a protection ratio."""
    usable_without_dbuv_m: float | None = None
    """Its usable field with the station that changes off the air."""
    usable_before_dbuv_m: float | None = None
    usable_after_dbuv_m: float | None = None
    increase_db: float | None = None
    """The rise of its usable field."""
    earlier_increase_db: float | None = None
    """The part of that rise which the administration's earlier changes on record have caused."""
    on_record: bool | None = None
    """None under a rule that goes by the register."""
    interferers: tuple[Interferer, ...] = ()
    contour: Annotated[ContourPoint | None, unwritten_at(None)] = None
    """Under a rule that protects a contour."""
    people_lost: int | None = None
    """In the towns that it would cease to serve at that time of day. None if that is not told."""


class ServiceFinding(FieldFinding):
    """A finding about a partner's stations, at the worst station's worst point."""

    stations_considered: int
    stations: tuple[Service, ...]
    """Those that are affected, the worst first; if none is, the one that comes closest."""


class OwnServices(Finding):
    """The administration's own stations that are affected. It is no part of a verdict."""

    stations: tuple[Service, ...]


class DistanceFinding(Finding):
    """A finding about the distance to a partner. The coordinates are those of its point."""

    latitude: float
    longitude: float
    distance_km: float
    azimuth_deg: float
    over_sea: bool
    """Whether the path counts as one over sea."""
    sea_share: float | None = None
    emrp_kw: float
    coordination_distance_km: float
    """Within it, a station of that e.m.r.p. needs agreement."""
    unrounded_kw: float
    """The maximum power before rounding."""


AnyFinding = ServiceFinding | FieldFinding | PowerFinding | DistanceFinding | Finding
