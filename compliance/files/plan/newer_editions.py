"""Finds the plans of which the program bundles a newer edition."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path

from compliance.files.toml import bundled_plans, read_toml
from compliance.model.plan.editions import Edition
from compliance.model.plan.plan import Plan
from compliance.model.validation import build
from compliance.notes import Mend, Note


def newer_editions(plans: Iterable[Plan]) -> dict[str, Note]:
    """By a plan's id, the note that a newer edition is bundled, and what loading it changes."""
    paths = bundled_plans()
    return {
        plan.id: _note(plan, bundled)
        for plan in plans
        if plan.id in paths and (bundled := _edition_in(paths[plan.id])).edition > plan.edition
    }


@cache
def _edition_in(path: Path) -> Edition:
    """Read once, and without the rest of the plan, as every check asks."""
    keys = read_toml(path, what="a plan")
    wanted = {key: keys[key] for key in Edition.model_fields if key in keys}
    return build(Edition, wanted, place=str(path))


def _note(plan: Plan, bundled: Edition) -> Note:
    changes = bundled.changes_since(plan.edition)
    sentences = [
        f"The register holds edition {plan.edition} of {plan.name}, and edition "
        f"{bundled.edition} is bundled{', with these changes' if changes else ''}.",
        *changes,
        "Loading it replaces the plan, and service boundaries that it moves are traced again from "
        "the record. An office that has corrected its own copy must carry its corrections over.",
    ]
    return Note("newer-edition", " ".join(sentences), mend=Mend("load-edition", plan.id))
