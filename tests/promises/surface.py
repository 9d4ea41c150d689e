"""Describes what a program can rely on, and finds what a later description has lost.

A command, route or Python name is described by its parts, each "required" or "optional".
A JSON document is described by its shape: for the path of each object, its keys and their types.
"""

import inspect
import re
from collections import defaultdict

import typer
from fastapi import FastAPI
from pydantic import BaseModel

import compliance
from compliance.cli.main import app
from compliance.web.app import PAGES, create_app
from tests.manual.reference.commands import all_commands

_TYPES = {dict: "object", list: "array", str: "string", bool: "boolean", int: "number"}
_TYPES |= {float: "number", type(None): "null"}


def _need(required):
    return "required" if required else "optional"


def command_surface():
    root = typer.main.get_command(app)
    return {
        name: dict(_command_parts(command))
        for name, command in [("compliance", root), *all_commands().items()]
    }


def _command_parts(command):
    arguments = [p for p in command.params if p.param_type_name == "argument"]
    for number, argument in enumerate(arguments, start=1):
        yield f"argument {number}", _need(argument.required)
    for option in (p for p in command.params if p.param_type_name == "option"):
        first, *others = (
            name if option.is_flag else f"{name} VALUE"
            for name in (*option.opts, *option.secondary_opts)
        )
        yield first, _need(option.required)
        yield from ((name, "optional") for name in others)
        if option.multiple:
            yield f"{first}, repeated", "optional"


def route_surface():
    served = create_app("never-opened.db")
    pages = FastAPI()  # the served description leaves the pages out
    for router in PAGES:
        pages.include_router(router)
    found = {
        f"{method} {route.path}": {}
        for route in served.routes
        for method in sorted((getattr(route, "methods", None) or set()) - {"HEAD"})
    }
    for description in (served.openapi(), pages.openapi()):
        definitions = description["components"]["schemas"]
        for path, operations in description["paths"].items():
            for method, operation in operations.items():
                found[f"{method.upper()} {path}"] = dict(_route_parts(operation, definitions))
    return found


def _route_parts(operation, definitions):
    for parameter in operation.get("parameters", ()):
        name = f"{parameter['in']} {parameter['name']}"
        yield name, _need(parameter["required"])
        yield from _schema_parts(parameter["schema"], definitions, name)
    if body := operation.get("requestBody"):
        yield "body", _need(body.get("required"))
        for content in body["content"].values():
            yield from _schema_parts(content["schema"], definitions, "body")


def _schema_parts(schema, definitions, path, within=()):
    """The keys and the allowed words under a JSON schema, as `antenna<vertical>.height_m`."""
    if "$ref" in schema:
        if schema["$ref"] in within:  # a type that holds itself has been listed already
            return
        within = (*within, schema["$ref"])
        schema = definitions[schema["$ref"].rpartition("/")[2]]
    for variant in (*schema.get("anyOf", ()), *schema.get("oneOf", ())):
        yield from _schema_parts(variant, definitions, path, within)
    for word in schema.get("enum", [schema["const"]] if "const" in schema else []):
        yield f"{path}={word}", "optional"
    if isinstance(schema.get("items"), dict):
        yield f"{path}[]", "optional"
        yield from _schema_parts(schema["items"], definitions, f"{path}[]", within)
    keys = dict(schema.get("properties", {}))
    if kind := keys.get("kind", {}).get("const"):
        del keys["kind"]
        path = f"{path}<{kind}>"
        yield path, "optional"
    for key, value in keys.items():
        yield f"{path}.{key}", _need(key in schema.get("required", ()))
        yield from _schema_parts(value, definitions, f"{path}.{key}", within)


def python_surface():
    names = [*compliance.__all__, "__version__"]
    return {name: dict(_python_parts(getattr(compliance, name))) for name in names}


def _python_parts(thing):
    if inspect.isfunction(thing):
        for number, parameter in enumerate(inspect.signature(thing).parameters.values(), start=1):
            if parameter.kind is not parameter.KEYWORD_ONLY:
                yield f"argument {number} is {parameter.name}", "optional"
            if parameter.kind in (parameter.POSITIONAL_OR_KEYWORD, parameter.KEYWORD_ONLY):
                yield f"keyword {parameter.name}", _need(parameter.default is parameter.empty)
    elif inspect.isclass(thing) and issubclass(thing, BaseModel):
        for name in sorted({*thing.model_fields, *dir(thing)} - {*dir(BaseModel)}):
            if not name.startswith("_"):
                yield f"attribute {name}", "optional"
        # Programs build a proposal, but only read an assessment.
        is_built = thing is compliance.Proposal
        schema = thing.model_json_schema(mode="validation" if is_built else "serialization")
        yield "fields", "optional"
        for part, need in _schema_parts(schema, schema["$defs"], "fields"):
            if is_built:
                yield part, need
            elif "=" not in part and not part.startswith("fields.inputs."):
                yield part, "optional"
    elif inspect.isclass(thing):
        yield from ((f"is a {base.__name__}", "optional") for base in thing.__mro__[1:-1])


SURFACES = {"commands": command_surface, "routes": route_surface, "python": python_surface}


def broken_parts(kept, present):
    """What is gone, and what a program must now give that it could leave out."""
    for name, old_parts in kept.items():
        if name not in present:
            yield f"{name} is gone"
            continue
        yield from (f"{name}: {part} is gone" for part in old_parts if part not in present[name])
        for part, need in present[name].items():
            parent = part.rpartition(".")[0]
            is_within_something_new = parent and parent not in old_parts
            if need == "required" != old_parts.get(part) and not is_within_something_new:
                yield f"{name}: {part} has become required"


def shape_of(document):
    """As `{"$": ["findings:array"], "$.findings": ["[]:object"], "$.findings[]": [...]}`."""
    found = defaultdict(set)

    def visit(value, parent, key):
        found[parent].add(f"{key}:{_TYPES[type(value)]}")
        if isinstance(value, dict):
            for inner_key, inner in value.items():
                visit(inner, _joined(parent, key), inner_key)
        elif isinstance(value, list):
            for item in value:
                visit(item, _joined(parent, key), "[]")

    visit(document, "", "$")
    return {path: sorted(keys) for path, keys in found.items()}


def _joined(parent, key):
    return f"{parent}.{key}" if parent and key != "[]" else parent + key


def _types_by_path(shape):
    types = defaultdict(set)
    for parent, keys in shape.items():
        for key, _, name in (typed.rpartition(":") for typed in keys):
            types[_joined(parent, key)].add(name)
    return types


def broken_keys(kept, present, *, provisional=False):
    """The key paths that are gone, or hold another type.

    Where the result is `provisional`, a correction may leave a value null or a list empty. The
    maximum power under a plan that is passed over may be provisional in any result, and so may
    the need for an exception.
    """
    now = _types_by_path(present)
    emptied = tuple(
        path + step
        for path, types in now.items()
        for step in (".", "[]")
        if provisional and types <= {"null", "array"} and f"{path}[]" not in now
    )
    for path, types in _types_by_path(kept).items():
        if path not in now:
            if not path.startswith(emptied):
                yield f"{path} is gone"
            continue
        may_be_null = provisional or path.endswith(("passed_over[].max_power_kw", ".exception"))
        if (lost := types - now[path] - {"null"}) and not (may_be_null and now[path] == {"null"}):
            yield f"{path} was {' or '.join(sorted(lost))}, and is {' or '.join(sorted(now[path]))}"


def form_fields(html):
    """The names in each form of a page, by its method and action. Ids in an action become `*`."""
    found = defaultdict(set)
    for tag, form in re.findall(r"<form\b(.*?)>(.*?)</form>", html, re.DOTALL):
        method = "POST" if 'method="post"' in tag else "GET"
        action = "".join(re.findall(r'action="(.*?)"', tag))
        action = re.sub(r"/(\d+|[\w-]{15,})(?=/|$)", "/*", action)
        found[f"{method} {action}"] |= set(re.findall(r'\sname="(.+?)"', form))
    return {form: dict.fromkeys(sorted(names), "optional") for form, names in found.items()}
