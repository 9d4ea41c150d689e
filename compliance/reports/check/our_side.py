"""The sentences that tell a neighbour's proposal from our side."""

from compliance.model.administrations import country
from compliance.model.check.assessment import Assessment
from compliance.model.check.finding import Service
from compliance.model.check.our_side import OurSide
from compliance.model.wording import BEYOND_ANY_TRANSMITTER_KW, counted, limit_kw, listed, some


def effect(side: OurSide) -> str:
    """In a few words, for a list."""
    if side.is_doubtful:
        return "not affected, with doubts"
    return side.effect.replace("-", " ")


def headline(side: OurSide) -> str:
    return {
        "affected": "IT AFFECTS US.",
        "undetermined": "IT MAY AFFECT US.",
        "not-affected": "IT DOES NOT AFFECT US.",
    }[side.effect]


def tone(side: OurSide) -> str:
    """The verdict whose colour it takes."""
    if side.is_doubtful:
        return "doubtful"
    return {"affected": "non-compliant", "not-affected": "compliant"}.get(side.effect, side.effect)


def maximum(side: OurSide) -> str:
    if side.max_power_kw == 0:
        return "There is no power up to which we could agree without harm."
    if side.effect == "not-affected" and (side.max_power_kw or 0) > BEYOND_ANY_TRANSMITTER_KW:
        return "No power that could be built would."
    if side.max_power_kw is not None:
        return f"We could agree up to {limit_kw(side.max_power_kw)} without harm."
    return "No power can be given up to which we could agree." if side.unknowns else ""


def safe_power(side: OurSide) -> str:
    """Empty if no doubt lowers the power."""
    if not side.doubts or side.safe_power_kw is None:
        return ""
    if side.is_doubtful:
        return (
            f"A doubt could overturn that: we are safe only up to {limit_kw(side.safe_power_kw)}."
        )
    return f"We are safe from every doubt up to {limit_kw(side.safe_power_kw)}."


def particulars(assessment: Assessment, side: OurSide) -> list[str]:
    """Which of our stations suffer, what is not known, and who else must agree."""
    said = list(side.unknowns)
    harms = {
        (s.name, s.frequency_khz): s
        for s in sorted(assessment.own_stations, key=_margin_db, reverse=True)
    }
    if harms:
        worst_first = sorted(harms.values(), key=_margin_db)
        names = some(map(harm, worst_first), 4)
        said.insert(0, f"It affects {counted(len(harms), 'station')} of ours: {names}.")
    if others := sorted(
        map(country, set(assessment.administrations_to_ask) - set(side.administrations))
    ):
        proposer = country(assessment.inputs.station.administration)
        needs = "needed" if assessment.is_decided else "needs"
        said.append(f"{proposer} {needs} the agreement of {listed(others)}.")
    return said


def _margin_db(service: Service) -> float:
    return float("-inf") if service.margin_db is None else service.margin_db


def harm(service: Service) -> str:
    if service.increase_db is not None:
        return f"{service.name} (usable field {service.increase_db:+.2f} dB by {service.period})"
    if service.margin_db is None:
        return f"{service.name} (where no field is allowed)"
    return f"{service.name} ({-service.margin_db:.2f} dB over the limit by {service.period})"
