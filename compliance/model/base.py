"""The base class of the model, and the checked values that its types share."""

import datetime
import re
import unicodedata
from functools import cache, lru_cache
from typing import Annotated, Any, Literal

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    model_validator,
)

from compliance.errors import suggest
from compliance.version import VERSION

HIGHEST_POWER_KW = 1e9
"""No power above this is accepted, and a limit above it bounds nothing."""

_CONTROLS = re.compile("[\x00-\x1f\x7f-\xa0\u202f\u2028\u2029\u202a-\u202e\u2066-\u2069]+")
_NO_CHARACTERS = re.compile("[\ud800-\udfff\ufffe\uffff]")


def clean(text: str) -> str:
    """One line of text that terminals, XML and databases all take as it is."""
    if text.isascii() and text.isprintable():
        return text.strip()
    text = _NO_CHARACTERS.sub("\ufffd", _CONTROLS.sub(" ", text))
    return unicodedata.normalize("NFC", text).strip()


def _text(value: object) -> object:
    if isinstance(value, int) and not isinstance(value, bool):
        return str(value)  # a licence number written without quotes
    return clean(value) if isinstance(value, str) else value


def _date(value: object) -> object:
    if isinstance(value, str) and re.fullmatch(r"\d{4}-\d\d-\d\d", value):
        try:
            return datetime.date.fromisoformat(value)
        except ValueError:
            raise ValueError(f"{value} is not a day of the calendar. Check it.") from None
    if isinstance(value, datetime.date) and not isinstance(value, datetime.datetime):
        return value
    raise ValueError(f"{value} is not a date. Write year, month and day, as in 1970-06-01.")


@lru_cache(maxsize=4096)
def _to_the_hertz(frequency_khz: float) -> float:
    return round(frequency_khz, 3)


def checked_class(text: str) -> str:
    """A station's class, in capitals."""
    if not re.fullmatch(r"[A-Za-z0-9]{1,4}", name := text.strip()):
        raise ValueError(
            f'"{clean(text)[:40]}" is not a class. Write the plan\'s letter for it, as in B.'
        )
    return name.upper()


Name = Annotated[str, Field(min_length=1, max_length=200), BeforeValidator(_text)]
Text = Annotated[str, Field(min_length=1, max_length=2000), BeforeValidator(_text)]
Date = Annotated[datetime.date, BeforeValidator(_date)]
Flag = Annotated[bool, Field(strict=True)]
Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Latitude = Annotated[Number, Field(ge=-90, le=90)]
Longitude = Annotated[Number, Field(ge=-180, le=180)]
Azimuth = Annotated[Number, Field(ge=0, le=360)]
Elevation = Annotated[Number, Field(ge=0, le=90)]
PowerKw = Annotated[Number, Field(gt=0, le=HIGHEST_POWER_KW)]
FrequencyKhz = Annotated[Number, Field(ge=3, le=3e8), AfterValidator(_to_the_hertz)]
ConductivityMsM = Annotated[Number, Field(ge=0.001, le=100_000)]
Permittivity = Annotated[Number, Field(ge=1, le=100)]
Level = Annotated[Number, Field(ge=-200, le=200)]
Kilometres = Annotated[Number, Field(ge=0, le=20_000)]
StationClass = Annotated[str, AfterValidator(checked_class)]
AudioClass = Literal["A", "B", "C", "D"]
SeaGainDb = Annotated[Number, Field(ge=0, le=20)]
Sunspots = Annotated[Number, Field(ge=0, le=400)]
Site = tuple[Latitude, Longitude]
Month = Annotated[int, Field(ge=1, le=12)]
HourUtc = Annotated[Number, Field(ge=0, le=24), AfterValidator(lambda hour: hour % 24)]
_FROM_A_TABLE = BeforeValidator(
    lambda given: tuple(given.items()) if isinstance(given, dict) else given
)
Figures = Annotated[
    tuple[tuple[str, Number], ...],
    _FROM_A_TABLE,
    PlainSerializer(dict, return_type=dict[str, float]),
]
"""A table of named numbers, in a form that can be hashed."""
Remarks = Annotated[
    tuple[tuple[str, Text], ...], _FROM_A_TABLE, PlainSerializer(dict, return_type=dict[str, str])
]
"""Likewise, of named texts."""
Period = Literal["day", "night", "always"]


def unwritten_at(default: object) -> object:
    """Annotates a key that is left out of JSON while it has this value.

    So a key can be added to a plan without changing the fingerprints of checks that were stored.
    """
    return Field(exclude_if=lambda value: value == default)


def written_as(key: str) -> object:
    """Annotates a key whose name in files and JSON is a word that Python keeps for itself."""
    return Field(validation_alias=key, serialization_alias=key)


class Frozen(BaseModel):
    """An immutable record that refuses keys it does not know."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        defer_build=True,
        validate_by_name=True,
        serialize_by_alias=True,
    )

    @classmethod
    @cache
    def written_keys(cls) -> dict[str, str]:
        """For each attribute, its key in files and JSON."""
        return {name: field.serialization_alias or name for name, field in cls.model_fields.items()}

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: Any) -> Any:
        if isinstance(given, dict) and not given.keys() <= cls.__pydantic_fields__.keys():
            known = cls.written_keys().values()
            for key in given:
                if key not in cls.__pydantic_fields__ and key not in known:
                    raise ValueError(f'"{key}" is not a key here. {suggest(str(key), known)}')
        return given


class Numerous(Frozen):
    """A record that is held by the hundred thousand."""

    def model_post_init(self, context: Any, /) -> None:
        """Shares the set of keys that were given, which would take most of each record's memory.

        No frozen record changes that set, and a copy gets its own.
        """
        given = _one_set_of(frozenset(self.__pydantic_fields_set__))
        object.__setattr__(self, "__pydantic_fields_set__", given)


@lru_cache(maxsize=1024)
def _one_set_of(keys: frozenset[str]) -> set[str]:
    return set(keys)


class Study(Frozen):
    """A result that a command gives."""

    software_version: str = VERSION
