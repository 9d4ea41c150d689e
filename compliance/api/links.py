"""Runs a link study, which needs no register, and outlines it."""

from compliance.model.hf_link import HfLink
from compliance.model.tropo_link import TropoLink
from compliance.reports.hf_link import circuit_outline, hops_outline
from compliance.reports.outline import Outline
from compliance.reports.tropo_link import tropo_outline
from compliance.studies.circuit import study_circuit
from compliance.studies.hops import study_hops
from compliance.studies.tropo import study_tropo


def study_link(link: HfLink | TropoLink) -> Outline:
    if isinstance(link, TropoLink):
        return tropo_outline(study_tropo(link))
    return circuit_outline(study_circuit(link)) if link.start else hops_outline(study_hops(link))
