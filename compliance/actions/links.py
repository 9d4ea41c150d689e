"""Runs a link study, which needs no register, and outlines it."""

from compliance.model.links.short_wave import HfLink
from compliance.model.links.troposcatter import TropoLink
from compliance.reports.links.short_wave import circuit_outline, hops_outline
from compliance.reports.links.troposcatter import tropo_outline
from compliance.reports.outline import Outline
from compliance.studies.links.circuit import study_circuit
from compliance.studies.links.hops import study_hops
from compliance.studies.links.troposcatter import study_tropo


def study_link(link: HfLink | TropoLink) -> Outline:
    if isinstance(link, TropoLink):
        return tropo_outline(study_tropo(link))
    return circuit_outline(study_circuit(link)) if link.start else hops_outline(study_hops(link))
