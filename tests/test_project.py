"""The layout and the contributors' pages, held to the code."""

import ast
import re
from collections import Counter

import typer

from compliance.cli.main import app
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


def commands(group, prefix=""):
    for name, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from commands(command, f"{prefix}{name} ")
        else:
            yield prefix + name, command


def test_imports_point_down():
    for path in (ROOT / "compliance").rglob("*.py"):
        layer = path.relative_to(ROOT / "compliance").parts[0].removesuffix(".py")
        above = LAYERS[: LAYERS.index(layer)] if layer in LAYERS else []
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("compliance"):
                target = f"{node.module}.{node.names[0].name}".split(".")[1]
                assert target not in above, f"{path} imports {node.module}"


def test_the_paths_named_in_the_architecture_exist():
    text = (ROOT / "docs/contributing/architecture.md").read_text(encoding="utf-8")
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


def test_every_command_and_option_is_documented():
    manual = (ROOT / "docs/reference/commands.md").read_text(encoding="utf-8")
    for name, command in commands(typer.main.get_command(app)):
        assert f"`compliance {name}" in manual
        for option in (o for parameter in command.params for o in parameter.opts if "--" in o):
            assert re.search(rf"{option}\b", manual), f"{name} {option}"
