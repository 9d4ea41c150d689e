"""What an applied case does to the terms on which partners have agreed to its station."""

import datetime
from collections.abc import Sequence

from compliance.model.cases import Case, Exchange
from compliance.model.plan.record import AgreedCap
from compliance.studies.cases.coordination import agreed_by, exceeds, exchanges_with


def terms_after(
    case: Case, station_id: int, held: Sequence[AgreedCap], plans: Sequence[str], day: datetime.date
) -> tuple[AgreedCap, ...]:
    """All terms of the register, once a case that was judged under `plans` is applied on a day.

    A partner's new terms take the place of its old ones. Those are lifted only if it has now agreed
    to more.
    """
    station = case.latest.after
    if station is None:
        return tuple(held)
    stated = {
        symbol: AgreedCap(
            administration=symbol,
            max_power_kw=exchange.max_power_kw,
            plans=tuple(plans),
            case=case.id,
            file_reference=case.file_reference,
            date=exchange.date,
            recorded_at=exchange.time,
            station_id=station_id,
            station=station,
        )
        for symbol, exchange in _last_caps(case).items()
        if exchange.max_power_kw and not exceeds(case, exchange.max_power_kw)
    }
    for cap in (cap for cap in held if cap.station_id == station_id):
        if (
            cap.administration in stated
            and stated[cap.administration].recorded_at < cap.recorded_at
        ):
            del stated[cap.administration]  # the partner's later word stands
    agreed = agreed_by(case, day)

    def is_replaced(cap: AgreedCap) -> bool:
        beyond = exceeds(case, cap.max_power_kw) or cap.station.antenna != station.antenna
        renewed = cap.administration in stated or (cap.administration in agreed and beyond)
        return renewed and cap.station_id == station_id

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


def overtaken_agreements(case: Case, caps: Sequence[AgreedCap]) -> list[str]:
    """A sentence for each partner that has capped the station since its last word on this case."""
    needed = {partner.administration for partner in case.latest.partners}
    return [
        f"{cap.sentence} That is later than its answer in this case, so it must agree again."
        for cap in caps
        if cap.administration in needed
        and (exceeds(case, cap.max_power_kw) or cap.station.antenna != case.station.antenna)
        and all(each.time < cap.recorded_at for each in exchanges_with(case, cap.administration))
    ]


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
