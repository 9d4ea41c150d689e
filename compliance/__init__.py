"""Checks radio transmitters against frequency treaties.

The names in `__all__` are the Python interface. Everything else in the package may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from compliance.errors import InputError
from compliance.version import VERSION

if TYPE_CHECKING:
    from compliance.actions.studies import check
    from compliance.files.toml import read_proposal
    from compliance.model.check.assessment import Assessment
    from compliance.model.check.proposal import Proposal
    from compliance.reports.check.workbook import write_workbook

__all__ = ["Assessment", "InputError", "Proposal", "check", "read_proposal", "write_workbook"]
__version__ = VERSION

# Imported on first use, so that a command loads only the libraries that it needs.
_HOMES = {
    "Assessment": "model.check.assessment",
    "Proposal": "model.check.proposal",
    "check": "actions.studies",
    "read_proposal": "files.toml",
    "write_workbook": "reports.check.workbook",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'compliance' has no attribute {name!r}")
        return getattr(import_module(f"compliance.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
