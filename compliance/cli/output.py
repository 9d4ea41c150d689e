"""Prints results and messages, on any console or pipe."""

import codecs
import io
import json
import os
import re
import sys
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeVar

import typer

from compliance.errors import RefusedError

if TYPE_CHECKING:
    from pydantic import BaseModel

Result = TypeVar("Result", bound="BaseModel")

_PLAIN = {
    "λ": "wl",
    "→": "->",
    "°": "d",
    "µ": "u",
    "–": "-",
    "−": "-",
    "×": "x",
    "ß": "ss",
    "Ω": "ohm",
    "ε": "eps",
    "±": "+-",
}
# Of a URL that was given in the place of a file, where a path may have lost one slash.
_PASSWORD = re.compile(r"(\bpostgres[\w+]*:/+[^:/\s]*:)\S+(?=@)|([?&]password=)[^&\s]+")
_CONTROLS = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def prepare_streams() -> None:
    codecs.register_error("as-json", _as_json)
    codecs.register_error("transliterate", _transliterate)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="transliterate")


def _as_json(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return json.dumps(error.object[error.start : error.end])[1:-1], error.end


def _transliterate(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    letter = error.object[error.start]
    bare = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    return _PLAIN.get(letter) or bare or "?", error.start + 1


def show(text: str) -> None:
    """A result, on standard output."""
    try:
        print(text, flush=True)
    except BrokenPipeError:
        # The reader has left. Exit with 2, as the usual 1 would be taken for a verdict.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise typer.Exit(2) from None


def show_json(document: Any) -> None:
    """In ASCII, which reads the same in every encoding."""
    show(json.dumps(document, indent=2, allow_nan=False))


def show_result(result: Result, text: Callable[[Result], str], *, as_json: bool) -> None:
    if as_json:
        document = result.model_dump_json(indent=2)  # many times as fast as the standard library
        escaped = document.encode("ascii", "as-json").decode("ascii")
        show(escaped.replace("\x7f", "\\u007f"))
    else:
        show(text(result))


def show_outcome(text: str, *, as_json: bool, **keys: object) -> None:
    if as_json:
        show_json(keys)
    else:
        show(text)


@contextmanager
def exit_if_refused(*, as_json: bool, keys: Callable[[], dict[str, Any]] = dict) -> Iterator[None]:
    """Tells of a refusal, and exits with 1. `keys` gives what the JSON has besides the reason."""
    try:
        yield
    except RefusedError as refusal:
        from compliance.reports.terminal import error_text

        tell(error_text(refusal))
        if as_json:
            show_json(keys() | {"refused": str(refusal)})
        raise typer.Exit(1) from None


def tell(message: str) -> None:
    """A message, on standard error."""
    print(_PASSWORD.sub(r"\1\2***", _CONTROLS.sub(" ", message)), file=sys.stderr, flush=True)
