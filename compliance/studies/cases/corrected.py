"""Reads a case as if its station had always had the name and licence that it has now."""

from collections.abc import Iterable

from compliance.model.cases import Case
from compliance.model.stations.corrections import Renaming, as_called_now


def as_corrected(case: Case, renamings: Iterable[Renaming]) -> Case:
    """The case with the corrections that were made while it was pending. No revision is new."""
    for renaming in renamings:
        for rewording in (each for each in renaming.rewordings if each.case == case.id):
            earlier = [each for each in case.revisions if each.time < renaming.time]
            revisions = [
                each.model_copy(update={"proposal": rewording.proposal})
                if each.proposal == earlier[-1].proposal
                else each
                for each in earlier
            ]
            gists = (as_called_now(g, g.time, [renaming], case.id) for g in case.assessments)
            case = case.model_copy(
                update={
                    "revisions": (*revisions, *case.revisions[len(earlier) :]),
                    "assessments": tuple(gists),
                }
            )
    return case
