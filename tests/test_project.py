"""The docs and the layout, held to the code."""

import ast
import re
import shlex
import zipfile
from collections import Counter

import pytest

import compliance
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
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


def blocks(page, language):
    text = (ROOT / page).read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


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


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


@pytest.mark.pictures
def test_readme_shows_what_the_demo_prints_and_its_python_runs(desk, capsys):
    assert desk.done("demo").out == blocks("README.md", "text")[0]
    exec(blocks("README.md", "python")[0], {})
    assert capsys.readouterr().out == "compliant 1223.0\n"
    assert all(getattr(compliance, name) for name in compliance.__all__)


@pytest.mark.parametrize(
    "page",
    [
        p.relative_to(ROOT / "docs").as_posix()
        for p in PAGES
        if "```console" in p.read_text("utf-8")
    ],
)
def test_walkthroughs_run_as_printed(desk, page):
    """A block that follows or opens with a file's name is that file, exactly as printed."""
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    for name, block in re.findall(r"`(\S+\.\w+)`:\n\n```\w+\n(.*?)^```", text, re.S | re.M):
        desk.write(name, block)
    for block in blocks(f"docs/{page}", "toml"):
        if name := re.match(r"# (\S+\.\w+)\n", block):
            desk.write(name[1], block)
    for block in blocks(f"docs/{page}", "console"):
        steps = r"^\$ (?:COMPLIANCE_USER=(\w+) )?(compliance|python -m zipfile) (.*)\n"
        steps += r"((?:(?!\$ ).*\n)*)"
        for person, program, command, shown in re.findall(steps, block, re.M):
            if program != "compliance":
                zipfile.main(shlex.split(command))
                continue
            outcome = desk.acting(person or "clerk").run(*shlex.split(command))
            has_verdict = not {"check", "screen"}.isdisjoint(command.split()[:3])
            assert outcome.status in ((0, 1) if has_verdict else (0,)), outcome.err
            assert shown in outcome.out, command
