"""The page of commands, from the help texts."""

import inspect
from collections.abc import Iterator
from typing import Any

import typer.main

from compliance.cli.main import app
from tests.manual.reference.markdown import Row, Tables, anchor, codes, document, prose, table

Command = Any
"""Click's, or in later versions of Typer its own copy of that class."""

_COMMON = ("--db", "--json", "--help")
_OPENING = """
# Commands

Each command follows the word `compliance`, as in `compliance check Musterdorf --power 10kW`.
A date is written as 2026-03-29.
"""
_SETTINGS = """
## For all commands

| Option | Meaning |
|---|---|
| `--help` | Explains the command. |
| `--json` | Prints the result as [one JSON document](json.md) on standard output. Messages go to \
standard error. Every command takes it but {without_json}. |
| `--db PATH\\|URL` | The register: an SQLite file, `sqlite:///PATH` or `postgresql://…`. It may \
stand before or after the command. These commands have no use for it: {without_db}. |
| `--version` | Gives the version. It stands in place of a command. |

| Environment variable | Meaning |
|---|---|
| `COMPLIANCE_DB` | The register, where `--db` names none. By default `compliance.db`. |
| `COMPLIANCE_USER` | The person whom the trail names. By default the login name. |
| `COMPLIANCE_CORES` | The most processor cores that long work uses. By default all. |
| `COMPLIANCE_TRACEBACK` | Set to 1, it shows the traceback of a failure. |

Set a variable with `export COMPLIANCE_USER=anna`. On Windows, write `set COMPLIANCE_USER=anna` in
the command prompt, or `$env:COMPLIANCE_USER = "anna"` in PowerShell.

| Exit status | Meaning |
|---|---|
| 0 | Done, or compliant. |
| 1 | Any other verdict, a refused step or a failed verification. |
| 2 | The command could not run. Nothing was changed. |
"""


def all_commands() -> dict[str, Command]:
    """By their whole names, such as `case open`. A group such as `case` is not among them."""
    return {name: each for name, each in _below(_root()) if not _is_group(each)}


def takes(command: Command, option: str) -> bool:
    return any(option in parameter.opts for parameter in command.params)


def page() -> str:
    commands, tables = all_commands(), Tables(("Argument or option", "Meaning"), least_shared=4)
    settings = _SETTINGS.format(
        without_json=codes(name for name, each in commands.items() if not takes(each, "--json")),
        without_db=codes(name for name, each in commands.items() if not takes(each, "--db")),
    )
    panels = _panels()
    contents = (
        (panel, ", ".join(f"[`{name}`]({anchor(name)})" for name in members))
        for panel, members in panels.items()
    )
    blocks = [_OPENING, table(("Subject", "Commands"), contents), settings]
    for panel, members in panels.items():
        blocks.append(f"## {panel}")
        for name, member in members.items():
            for whole_name, command in [(name, member), *_below(member, f"{name} ")]:
                blocks += _section(whole_name, command, tables)
    return document(*blocks)


def _root() -> Command:
    return typer.main.get_command(app)


def _is_group(command: Command) -> bool:
    return hasattr(command, "commands")


def _below(group: Command, prefix: str = "") -> Iterator[tuple[str, Command]]:
    for name, command in getattr(group, "commands", {}).items():
        yield prefix + name, command
        yield from _below(command, f"{prefix}{name} ")


def _panels() -> dict[str, dict[str, Command]]:
    """The first words of the commands, under the headings that `--help` gives them."""
    panels: dict[str, dict[str, Command]] = {}
    for name, command in _root().commands.items():
        panels.setdefault(command.rich_help_panel, {})[name] = command
    return panels


def _section(name: str, command: Command, tables: Tables) -> list[str]:
    heading = f"{'####' if ' ' in name else '###'} {name}"
    text = prose(inspect.cleandoc(command.help))
    if _is_group(command):
        members = (f"[`{each}`]({anchor(f'{name} {each}')})" for each in command.commands)
        return [heading, f"{text} Its commands are {', '.join(members)}."]
    parameters = [each for each in command.params if each.opts[0] not in _COMMON]
    needed = [_written(p) for p in parameters if p.required or p.param_type_name == "argument"]
    usage = f"`compliance {' '.join([name, *needed])}`" if needed else ""
    rows = [Row(_written(each), (_meaning(each),)) for each in parameters]
    return [heading, usage, text, tables.add(name, rows)]


def _written(parameter: Any) -> str:
    if parameter.param_type_name == "argument":
        return str(parameter.metavar)
    names = ", ".join([*parameter.opts, *parameter.secondary_opts])
    return names if parameter.is_flag else f"{names} {parameter.metavar}"


def _meaning(parameter: Any) -> str:
    sentences = [prose(parameter.help)]
    if parameter.default is not None and not isinstance(parameter.default, bool):
        sentences.append(f"The default is `{parameter.default}`.")
    if parameter.multiple and "repeat" not in parameter.help.lower():
        sentences.append("It may be repeated.")
    return " ".join(sentences)
