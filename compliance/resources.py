"""Finds the bundled folders, in a wheel and in a checkout alike."""

import hashlib
from functools import cache
from pathlib import Path


def bundled(*parts: str) -> Path:
    """The path of something under `data/`, `docs/` or `migrations/`, or of the README."""
    package = Path(__file__).parent
    installed = package / "_bundled"
    return (installed if installed.is_dir() else package.parent).joinpath(*parts)


@cache
def build() -> str:
    """A digest of the code and its data. It tells apart programs with one version number."""
    digest = hashlib.sha256()
    code = (path for path in Path(__file__).parent.rglob("*.py") if "_bundled" not in path.parts)
    for path in (*sorted(code, key=Path.as_posix), *sorted(bundled("data").glob("*.npz"))):
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:12]
