"""The layout and the contributors' pages, held to the code."""

import ast
import re
from collections import Counter

from tests.manual.pages import blocks
from tests.support import ROOT

# A module may import from its own layer and from those after it.
LAYERS = [
    "cli",
    "web",
    "actions",
    "reports",
    "register",
    "files",
    "studies",
    "rules",
    "model",
    "radio",
]


def test_imports_point_down():
    for path in (ROOT / "compliance").rglob("*.py"):
        layer = path.relative_to(ROOT / "compliance").parts[0].removesuffix(".py")
        above = LAYERS[: LAYERS.index(layer)] if layer in LAYERS else []
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("compliance"):
                target = f"{node.module}.{node.names[0].name}".split(".")[1]
                assert target not in above, f"{path} imports {node.module}"


def test_the_paths_named_for_contributors_exist():
    text = "".join(page.read_text("utf-8") for page in (ROOT / "docs/contributing").glob("*.md"))
    quoted = re.findall(r"`([\w/]+(?:/|\.py|\.md|\.toml))`", text)
    drawn = re.findall(r"\w+/[\w/.]*", blocks("docs/contributing/architecture.md", "text")[0])
    assert quoted
    assert drawn
    named = [path for path in (*quoted, *drawn) if not path.startswith("/")]
    homes = (ROOT, ROOT / "compliance", ROOT / "tests/promises")
    assert [path for path in named if not any((home / path).exists() for home in homes)] == []


def test_no_source_folder_has_more_than_16_modules():
    modules = Counter(path.parent for path in (ROOT / "compliance").rglob("*.py"))
    assert {folder: count for folder, count in modules.items() if count > 16} == {}
