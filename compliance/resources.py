"""Finds the bundled folders, in a wheel and in a checkout alike."""

from pathlib import Path


def bundled(*parts: str) -> Path:
    """The path of something under `data/` or `migrations/`."""
    package = Path(__file__).parent
    installed = package / "_bundled"
    return (installed if installed.is_dir() else package.parent).joinpath(*parts)
