"""A change as a proposal that another office can check on its own register."""

from collections.abc import Sequence
from typing import Any

from compliance.model.check.assessment import Assessment, Inputs
from compliance.model.check.proposal import PERIODS, Operation, Proposal, Selection
from compliance.studies.check.situations import situations
from compliance.studies.letters.contents import as_others_know_it

_OUR_OWN = {"licence"}
"""Another office's register does not know our licence numbers."""


def stated_in_full(assessment: Assessment) -> Proposal:
    """It leaves no value to the other register, and has no title, plan, date or licence."""
    parts = [part.inputs for part in assessment.parts]
    stated = [_values(inputs) for inputs in parts]
    values = _shared(stated) | {"sea_gain_db": parts[0].sea_gain_db}
    if len(parts) > 1:
        values = {key: value for key, value in values.items() if key not in Operation.model_fields}
        for period, own in zip(PERIODS, stated, strict=True):
            values[period] = Operation(**{key: own[key] for key in Operation.model_fields})
    known = list(filter(None, map(as_others_know_it, parts)))
    if not known:
        return Proposal(action="add", station=parts[0].station.name, **values)
    keys = Selection.model_fields.keys() - _OUR_OWN
    select = Selection(**_shared([{key: getattr(row, key) for key in keys} for row in known]))
    return Proposal(station=known[0].name, select=select, **values)


def _shared(rows: Sequence[dict[str, Any]]) -> dict[str, Any]:
    """A proposal has one site and one schedule, so what differs by day and night is left out."""
    return {key: value for key, value in rows[0].items() if all(r[key] == value for r in rows)}


def _values(inputs: Inputs) -> dict[str, Any]:
    station = inputs.station
    values = {k: v for k, v in station if k in Proposal.model_fields and k not in _OUR_OWN}
    if station.stated_mv_m:
        values["emrp_kw"] = float(f"{station.emrp_per_kw * station.power_kw:.12g}")
        values["power_kw"] = None if station.power_assumed else station.power_kw
    # A stated soil is believed, so it must be the one with which we have computed.
    soils = (each.after.conductivity_ms_m for each in situations(inputs))
    values["conductivity_ms_m"] = max(filter(None, soils), default=None)
    return values
