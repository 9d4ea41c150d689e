"""What an applied case does to the terms on which partners have agreed to its station."""

import datetime
from collections.abc import Sequence

from compliance.model.cases import Case, Exchange
from compliance.model.check.finding import ROUNDING_NOISE
from compliance.model.plan.plan import Plan
from compliance.model.plan.record import AgreedCap
from compliance.model.stations.station import Station
from compliance.rules.agreed_caps import covered_kw
from compliance.rules.antenna_readings import pattern_under
from compliance.studies.cases.coordination import agreed_by, exceeds, exchanges_with
from compliance.studies.cases.expiry import strictest


def terms_after(
    case: Case,
    station_id: int,
    held: Sequence[AgreedCap],
    plans: Sequence[Plan],
    day: datetime.date,
) -> tuple[AgreedCap, ...]:
    """All terms of the register, once a case that was judged under `plans` is applied on a day.

    A partner's new terms take the place of its old ones. Those are lifted only if it has since
    agreed to more. Terms that have lapsed, or were for another revision, bind but lift nothing.
    """
    station = case.latest.after
    if station is None:
        return tuple(held)
    limit = strictest(plan.time_limit for plan in plans if plan.governs(station))
    agreed = agreed_by(case, day, limit)

    def is_lifted(cap: AgreedCap) -> bool:
        answers = exchanges_with(case, cap.administration)
        is_later = cap.administration in agreed and not _precedes(answers[-1], cap)
        return is_later and _goes_beyond(station, cap, plans)

    stated = {}
    for symbol, exchange in _last_caps(case).items():
        cap = _as_cap(case, exchange, station_id, plans)
        # A partner that is not affected cannot hold a station below the power that it gets.
        is_void = exceeds(case, cap.max_power_kw) and cap.station.is_digital == station.is_digital
        if not (is_void or (exchange.revision < len(case.revisions) and is_lifted(cap))):
            stated[symbol] = cap
    for old in (cap for cap in held if cap.station_id == station_id):
        if not (new := stated.get(old.administration)):
            continue
        stands = (
            old.administration in agreed
            and exchanges_with(case, old.administration)[-1].max_power_kw
        )
        loosens = _covered_kw(station, new, plans) > _covered_kw(station, old, plans)
        is_older = new.recorded_at < old.recorded_at or new.date < old.date
        if is_older or (loosens and not stands and not is_lifted(old)):
            del stated[old.administration]

    def is_replaced(cap: AgreedCap) -> bool:
        return cap.station_id == station_id and (cap.administration in stated or is_lifted(cap))

    # Terms that bind it as another row of their transmitter follow it from now on.
    before = case.latest.before
    own = {cap.administration for cap in held if cap.station_id == station_id}
    taken_over = {
        cap.administration: cap.model_copy(update={"station_id": station_id})
        for cap in held
        if before and cap.administration not in own and cap.binds(station_id, before)
    }
    kept = (cap for cap in (*held, *taken_over.values()) if not is_replaced(cap))
    return (*kept, *stated.values())


def overtaken_agreements(case: Case, caps: Sequence[AgreedCap], plans: Sequence[Plan]) -> list[str]:
    """A sentence for each partner that has capped the station since its last word on this case."""
    needed = {partner.administration for partner in case.latest.partners}
    return [
        f"{cap.sentence} That is later than its answer in this case, so it must agree again."
        for cap in caps
        if cap.administration in needed
        and (_goes_beyond(case.station, cap, plans) or cap.station.antenna != case.station.antenna)
        and all(_precedes(each, cap) for each in exchanges_with(case, cap.administration))
    ]


def _precedes(exchange: Exchange, cap: AgreedCap) -> bool:
    """Whether it was recorded, or else dated, before the terms."""
    return exchange.time < cap.recorded_at or exchange.date < cap.date


def _goes_beyond(station: Station, cap: AgreedCap, plans: Sequence[Plan]) -> bool:
    return station.power_kw > _covered_kw(station, cap, plans) * (1 + ROUNDING_NOISE)


def _covered_kw(station: Station, cap: AgreedCap, plans: Sequence[Plan]) -> float:
    """The least that the terms give the station under any of the plans that govern it."""
    return min(
        (
            covered_kw(cap, station, pattern_under(plan, station, integrated=False), plan)
            for plan in plans
            if plan.governs(station)
        ),
        default=cap.max_power_kw,
    )


def _as_cap(case: Case, exchange: Exchange, station_id: int, plans: Sequence[Plan]) -> AgreedCap:
    """The terms of an answer, for the station of the revision that was answered."""
    assert exchange.max_power_kw
    shown = [each.after for each in case.assessments if each.revision == exchange.revision]
    return AgreedCap(
        administration=exchange.administration,
        max_power_kw=exchange.max_power_kw,
        plans=tuple(plan.id for plan in plans),
        case=case.id,
        file_reference=case.file_reference,
        date=exchange.date,
        recorded_at=exchange.time,
        station_id=station_id,
        station=shown[-1] or case.station,
    )


def _last_caps(case: Case) -> dict[str, Exchange]:
    """Each partner's last agreement up to a power, unless it then agreed to all of it."""
    caps: dict[str, Exchange] = {}
    for exchange in (each for each in case.exchanges if each.reply == "agreed"):
        earlier = caps.get(exchange.administration)
        if exchange.max_power_kw:
            caps[exchange.administration] = exchange
        elif earlier and earlier.revision == exchange.revision:
            del caps[exchange.administration]
    return caps
