"""The worked examples for contributors, made in a copy of the program just as the page has them."""

import json
import os
import re
import shutil
import subprocess
import sys

from tests.support import ROOT

PAGE = (ROOT / "docs/contributing/extending.md").read_text(encoding="utf-8")
# One process for all the commands, as most of a command's time is its imports.
RUN = """
import contextlib, io, json, shlex, sys
from compliance.cli.main import main

printed = []
for line in json.loads(sys.argv[1]):
    sys.argv = shlex.split(line)
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.suppress(SystemExit):
        main()
    printed.append(out.getvalue())
print(json.dumps(printed))
"""


def blocks(languages):
    return re.findall(rf"^```(?:{languages})\n(.*?)^```", PAGE, re.DOTALL | re.MULTILINE)


def patch(folder, diff):
    head, _, hunks = diff.partition("\n")
    file = folder / head.removeprefix("--- ")
    text = file.read_text(encoding="utf-8")
    for hunk in hunks.split("@@\n"):
        lines = hunk.splitlines(keepends=True)
        old, new = ("".join(line[1:] for line in lines if line[0] != other) for other in "+-")
        assert text.count(old) == 1, f"{head} no longer has these lines once:\n{old}"
        text = text.replace(old, new)
    file.write_text(text, encoding="utf-8")


def test_a_new_rule_kind_and_a_new_method_work_as_the_page_shows(tmp_path):
    for folder in ("compliance", "data", "migrations"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    for block in blocks("python|toml"):
        name, _, content = block.removeprefix("# ").partition("\n")
        (tmp_path / name).write_text(content, encoding="utf-8")
    for diff in blocks("diff"):
        patch(tmp_path, diff)
    steps = re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", "".join(blocks("text")), re.MULTILINE)
    run = subprocess.run(
        [sys.executable, "-c", RUN, json.dumps([line for line, _ in steps])],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
        check=True,
    )
    assert len(steps) == 6
    for (line, shown), printed in zip(steps, json.loads(run.stdout), strict=True):
        assert printed and f"\n{shown}" in f"\n{printed}", (line, printed, run.stderr)
