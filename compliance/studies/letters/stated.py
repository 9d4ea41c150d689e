"""A change as a proposal that another office can check on its own register."""

from typing import Any

from compliance.model.check.assessment import Assessment, Inputs
from compliance.model.check.proposal import Proposal, Selection
from compliance.model.stations.station import Station
from compliance.studies.check.situations import situations
from compliance.studies.letters.contents import as_others_know_it

_OUR_OWN = {"licence"}
"""Another office's register does not know our licence numbers."""


def stated_in_full(assessment: Assessment) -> Proposal:
    """It leaves no value to the other register, and has no title, plan, date or licence."""
    inputs = assessment.inputs
    before = as_others_know_it(inputs)
    values = _values(inputs) | {"sea_gain_db": inputs.sea_gain_db}
    if before is None:
        return Proposal(action="add", station=inputs.station.name, **values)
    return Proposal(station=before.name, select=_selection(before), **values)


def _selection(station: Station) -> Selection:
    return Selection(
        **{key: getattr(station, key) for key in Selection.model_fields.keys() - _OUR_OWN}
    )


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
