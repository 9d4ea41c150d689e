"""Writes the manual's pages of commands, JSON and routes from the code."""

from pathlib import Path

from tests.manual.reference import commands, json_types, routes

FOLDER = Path(__file__).parents[3] / "docs/reference"
PAGES = {"commands.md": commands.page, "json.md": json_types.page, "routes.md": routes.page}
