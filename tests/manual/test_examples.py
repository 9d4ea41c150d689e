"""Every example of the manual runs as it is printed, from an empty folder."""

import re
from contextlib import ExitStack

import pytest

import compliance
from tests.manual.pages import DOCS, PAGES, blocks_of, name_of, page_files
from tests.manual.reader import Reader

# The contributors' examples change the source, and have tests of their own.
FOR_USERS = [page for page in PAGES if page.parent != DOCS / "contributing"]
# Blocks of `sh` install the program, and `nginx` and `sql` are for other programs.
NOT_RUN = ("sh", "nginx", "sql")
INSTALLS = re.compile(r"python3 -m (venv|pip) |\.venv/bin/pip install ")


def examples_of(page):
    return [block for block in blocks_of(page) if block.language not in NOT_RUN]


@pytest.mark.parametrize("page", [page for page in FOR_USERS if examples_of(page)], ids=name_of)
def test_a_pages_examples_run_as_printed(desk, monkeypatch, page):
    with ExitStack() as servers:
        reader = Reader(desk, monkeypatch, servers)
        for block in examples_of(page):
            reader.follow(block)


def test_only_installation_commands_are_exempt():
    exempt = [b.text for page in FOR_USERS for b in blocks_of(page) if b.language == "sh"]
    assert exempt
    assert [line for text in exempt for line in text.splitlines() if not INSTALLS.match(line)] == []


def test_each_example_file_is_used_by_a_command():
    for page in FOR_USERS:
        typed = "".join(block.text for block in blocks_of(page) if block.language == "console")
        assert [name for name in page_files(page) if name not in typed] == [], page


def test_each_public_name_of_the_package_exists_and_is_in_the_manual():
    text = (DOCS / "reference/checks.md").read_text(encoding="utf-8")
    assert all(getattr(compliance, name) for name in compliance.__all__)
    assert [name for name in compliance.__all__ if f"`{name}" not in text] == []
