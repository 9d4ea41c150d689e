"""The generated pages, held to the code and to what the program really prints."""

import datetime
import re
import shlex
from collections import Counter
from collections.abc import Sequence
from typing import Any, Literal, get_args, get_origin

import pytest

from compliance.actions.atlas import map_of_channel
from compliance.reports.atlas.channel import channel_geojson
from compliance.web.problems import Problem
from tests.manual.reference import FOLDER, PAGES, json_types, routes
from tests.manual.reference.commands import all_commands, takes
from tests.manual.reference.keys import choices_of, is_object, keys_of
from tests.manual.reference.printed import PRINTED
from tests.manual.reference.type_names import file_formats, name_of
from tests.promises.kept import of_every_release, read_json
from tests.promises.surface import shape_of
from tests.support import DEMO, ROOT

JSON_TYPES = {str: "string", datetime.date: "string", bool: "boolean", type(None): "null"}
JSON_TYPES |= {int: "number", float: "number", dict: "object"}
JSON_TYPES |= {tuple: "array", list: "array", Sequence: "array"}


def json_type(choice):
    if get_origin(choice) is Literal:
        return JSON_TYPES[type(get_args(choice)[0])]
    return "object" if is_object(choice) else JSON_TYPES[get_origin(choice) or choice]


def held_under(key, choice):
    """What the page says that this key of the type holds, or with `[]` its items."""
    if is_object(choice):
        return [each.annotation for each in keys_of(choice) if each.name == key]
    if get_origin(choice) is dict:
        return [get_args(choice)[1]]
    is_list = json_type(choice) == "array" and key == "[]"
    return [item for item in get_args(choice) if item is not ...] if is_list else []


def misdescribed(shape, *annotations, path="$"):
    """Each printed key that the page lacks, or to which it gives another type."""
    choices = [choice for annotation in annotations for choice in choices_of(annotation)]
    if Any in choices:
        return
    printed = [typed.rpartition(":")[::2] for typed in shape.get(path, ())]
    for key, found in printed:
        held = [each for choice in choices for each in held_under(key, choice)]
        inner = path + ("[]" if key == "[]" else f".{key}")
        described = [choice for each in held for choice in choices_of(each)]
        if Any not in described and found not in map(json_type, described):
            yield f"{inner} is printed as {found}"
        else:
            yield from misdescribed(shape, *held, path=inner)


def never_printed(document, annotation):
    """The keys of the closest type that a document lacks, though they are not marked so."""
    if isinstance(document, list):
        return never_printed(document[0], get_args(annotation)[0])
    promised = (
        {key.name for key in keys_of(kind) if not key.may_be_missing}
        for kind in choices_of(annotation)
        if {key.name for key in keys_of(kind)} & document.keys()
    )
    return min((keys - document.keys() for keys in promised), key=len)


def command_of(line):
    return max((name for name in PRINTED if f"{line} ".startswith(f"{name} ")), key=len)


@pytest.mark.parametrize("name", PAGES)
def test_page_is_as_the_code_would_write_it(name):
    is_current = (FOLDER / name).read_text(encoding="utf-8") == PAGES[name]()
    assert is_current, f"{name} is out of date. Run: python -m tests.manual.reference"


def test_every_command_has_its_help_and_its_json():
    commands = all_commands()
    assert PRINTED.keys() == {name for name, each in commands.items() if takes(each, "--json")}
    parameters = [(name, each) for name, command in commands.items() for each in command.params]
    assert [f"{name} {each.name}" for name, each in parameters if not each.help] == []


def test_every_environment_variable_is_on_the_page():
    source = "".join(path.read_text("utf-8") for path in (ROOT / "compliance").rglob("*.py"))
    variables = re.compile(r"COMPLIANCE_[A-Z_]+")
    assert set(variables.findall(source)) == set(variables.findall(PAGES["commands.md"]()))


def test_no_two_types_share_a_name():
    kinds = [*file_formats(), *(kind for each in json_types.sections().values() for kind in each)]
    assert [name for name, count in Counter(map(name_of, kinds)).items() if count > 1] == []


def test_openapi_names_the_role_that_each_route_demands():
    for title, route in routes.all_routes().items():
        named = re.findall(r"Needs\s+the\s+role\s+(\w+)", route.description)
        assert (named or ["viewer"]) == [routes.least_role(route)], title


@of_every_release("surface.json")
def test_the_keys_that_a_release_printed_are_described(kept):
    surface, answers, faults = read_json(kept), routes.answers(), []
    for call in surface["command calls"]:
        faults += misdescribed(call["shape"], PRINTED[command_of(call["line"])])
    for call in (call for call in surface["api calls"] if "/api/v1" in call["line"]):
        asked = call["line"].replace("/api/v1", "").partition("?")[0]
        (title,) = (t for t in answers if re.fullmatch(re.sub(r"{\w+}", "[^/]+", t), asked))
        faults += misdescribed(call["shape"], answers[title] if call["status"] < 400 else Problem)
    assert faults == []


def test_a_key_that_is_not_described_is_found():
    shape = shape_of([{"name": 1, "tokens": [{"id": 1, "new": True}]}])
    assert list(misdescribed(shape, PRINTED["user list"])) == [
        "$[].name is printed as number",
        "$[].tokens[].new is printed as boolean",
    ]


# The commands that put their JSON together without a model, in an order in which they can run.
WITHOUT_MODEL = """
init
upgrade
backup copy.db
restore copy.db --db restored.db
export out.csv
office show
office set --administration SUI --name Office
office template list
office template copy request en template.docx
plan copy ge75 copied.toml
plan load copied.toml
case open Musterdorf --power 2.5kW
case apply 1
case letter 1 F --out letter.docx
case ask 1 --out requests.zip
case attach 1 out.csv
case fetch 1 1 --out fetched.csv
case file 1 --out case.zip
case withdraw 1
case decisions --from 2000-01-01 --to 2999-12-31
correct Musterdorf --remark Seen --reason Visit
correct Musterdorf --power 5kW --reason Visit
stations
import faulty.csv --dry-run --skip-invalid
import changed.csv --edition New
plan fix-reference ge75
log
user add system --role viewer --no-password
user change system --role planner
user token system
user list
user revoke system 1
"""


def test_json_without_a_model_has_just_the_keys_that_are_described(desk):
    desk.in_geneva()
    shown = channel_geojson(map_of_channel("ge75", 1089, db=None))
    faults = list(misdescribed(shape_of(shown), routes.answers()["GET /map"]))
    listed = (DEMO / "ge75-extract.csv").read_text(encoding="utf-8")
    changed = listed.replace("46N45,20,", "46N45,25,")
    desk.write("changed.csv", changed)
    desk.write("faulty.csv", changed.replace("46N10,0.5,", "46N10,much,"))
    for line in WITHOUT_MODEL.strip().splitlines():
        outcome = desk.run(*shlex.split(line), "--json")
        assert outcome.out, f"{line}: {outcome.err}"
        document, kind = outcome.json, PRINTED[command_of(line)]
        faults += (f"{line}: {fault}" for fault in misdescribed(shape_of(document), kind))
        faults += (f"{line}: {key} is not printed" for key in never_printed(document, kind))
    assert faults == []
