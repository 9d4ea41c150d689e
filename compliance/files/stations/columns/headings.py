"""What a column holds, as its heading or the user says."""

import re
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

from compliance.errors import InputError, suggest
from compliance.files.stations.cells.clock import OTHER_ZONE, split_zone
from compliance.files.stations.cells.weekdays import NUMBERINGS, split_numbering
from compliance.files.stations.columns.radiated import REFERENCES, split_reference
from compliance.files.values.footnotes import without_mark
from compliance.files.values.units import UNITS, unit_key
from compliance.files.values.vocabulary import (
    folded,
    meaning_of,
    tokens,
    vocabulary,
    with_degree_signs,
)
from compliance.model.stations.schedule import Schedule

AXES = ("latitude", "longitude")
SITE = (*AXES, "coordinates")
POWERS = ("power", "emrp", "cmf")
BY_PERIOD = (*POWERS, *SITE, "antenna", "directivity", "azimuth", "height")
"""The fields that may have one column for the day and one for the night."""
IGNORE = "ignore"
GRID = "grid"
"""The unit of a column of eastings or northings."""

_PARTS = ("minutes", "seconds")
_SIDES = {"latitude": ("north", "south"), "longitude": ("east", "west")}
_UNIT_ALONE = {"khz": "frequency", "mhz": "frequency", "kw": "power", "dbw": "power"}
_ELECTRICAL = re.compile(r"ele[ck]t?|ele[ckt]?tri\w+")
_PHYSICAL = re.compile(r"phys|(?:phys|fis)i[ckqs]\w+")


class Meaning(NamedTuple):
    field: str
    unit: str | None = None
    """For coordinates: the hemisphere, the part of the angle, or which of the two comes first.
    For hours their zone, and for weekdays their numbering."""
    period: str | None = None
    rank: int = 0
    """Of two columns for one field, the lower rank is read."""
    sense: str = ""
    """The name of that rank in the vocabulary."""

    @property
    def option(self) -> str:
        """The FIELD of a mapping's FIELD=HEADING."""
        field = self.sense if self.sense in REFERENCES else self.field
        return "_".join(filter(None, (self.period, field, self.unit)))


@cache
def _named_fields() -> dict[str, Meaning]:
    forms = {field: list(units) for field, units in UNITS.items()}
    forms |= {axis: [*sides, *_PARTS, GRID] for axis, sides in _SIDES.items()}
    forms["coordinates"] = ["longitude_first", "south", "west", "south_west"]
    forms["hours"] = ["gmt", *(f"utc{hours:+}" for hours in range(-12, 15) if hours)]
    forms["weekdays"] = list(NUMBERINGS)
    meanings = [
        Meaning(field, unit, period, rank=-1)
        for field in (*vocabulary()["headings"], *Schedule._fields, IGNORE)
        for unit in (None, *forms.get(field, ()))
        for period in ((None, "day", "night") if field in BY_PERIOD else (None,))
    ]
    meanings += [m._replace(sense=s) for s in REFERENCES for m in meanings if m.field == "emrp"]
    named = {meaning.option: meaning for meaning in meanings}
    return named | {f"antenna_{name}": named[name] for name in named if name.startswith("height")}


def field_names() -> list[str]:
    """The fields of a mapping, but for the times of day of all fields other than the power."""
    return [
        name
        for name, meaning in _named_fields().items()
        if name == meaning.option and (not meaning.period or name.endswith(("power_kw", "power_w")))
    ]


def named_field(name: str) -> Meaning:
    """The meaning of a mapping's FIELD."""
    fields = _named_fields()
    key = name.strip().lower()
    zone, rest = split_zone(key.removeprefix("hours_"))
    if key.startswith("hours_utc") and zone and zone != "gmt" and not rest:
        return Meaning("hours", zone, rank=-1)
    if key not in fields:
        plain = [name for name, meaning in fields.items() if not meaning.period]
        raise InputError(f'"{name}" is not a field that a column can hold. {suggest(key, plain)}')
    return fields[key]


@lru_cache(maxsize=4096)
def interpret(heading: str) -> Meaning | None:
    """None for a heading that is not known in every word."""
    if re.search(r"\bmW\b", heading) or len(heading) > 120:
        return None
    heading = without_mark(heading)
    heading = re.sub(r"(?i)[(\[]\s*[-−]\s*(?:[WOS]|west|south)\s*[)\]]", "", heading)  # as usual
    if found := _of_airtime(heading) or _in_one_language(heading) or _radiated_power(heading):
        return found
    # "Frequenz / Fréquence (kHz)"
    parts = [_in_one_language(part) for part in re.split(r"[/|](?![^(]*\))", heading)]
    known = [part for part in parts if part]
    if len(known) == len(parts) and len({(part.field, part.period) for part in known}) == 1:
        units = {part.unit for part in known if part.unit}
        return known[0]._replace(unit=next(iter(units), None)) if len(units) < 2 else None
    return None


def _of_airtime(heading: str) -> Meaning | None:
    """Hours with their zone, as in "Time (UTC+1)", or weekdays with their numbering."""
    numbering, rest = split_numbering(heading)
    if numbering and (found := _in_one_language(rest)) and found.field == "weekdays":
        return found._replace(unit=numbering)
    zone, rest = split_zone(re.sub(r":\d+$", "", heading) if ")" in heading else heading)
    if not zone:
        return None
    if not tokens(rest):  # "UTC" or "Ortszeit" alone; but "West" or "Local" may be anything
        is_time = tokens(heading)[0] in ("utc", "gmt") or tokens(heading)[0].endswith("zeit")
        found = Meaning("hours") if is_time else None
    else:
        found = _in_one_language(rest)
    if not found or found.field not in ("hours", "period"):
        return None
    if found.field == "period":
        return found
    # Of several columns of hours, the one in UTC is read.
    return (
        Meaning("hours", rank=2)
        if zone == OTHER_ZONE
        else Meaning("hours", zone, rank=int(zone != "gmt"))
    )


def _radiated_power(heading: str) -> Meaning | None:
    """A heading such as "Power (kW ERP)"."""
    sense, rest = split_reference(heading)
    found = _in_one_language(rest) if sense else None
    if not (sense and found and found.field in ("power", "emrp")):
        return None
    rank = vocabulary()["headings"]["emrp"]["ranks"].index(sense)
    return found._replace(field="emrp", sense=sense, rank=rank)


def names_omnidirectional(heading: str) -> bool:
    """Whether a "yes" under the heading means that the antenna is not directional."""
    parts = tokens(heading)
    phrases = [*parts, *map("".join, pairwise(parts))]
    return folded(heading) == "nd" or any(
        len(phrase) > 3 and meaning_of(phrase, "omnidirectional") and not spelt([phrase])
        for phrase in phrases
    )


def as_headed(told: Meaning, heading: str) -> Meaning:
    """What the user says, but an e.r.p. or e.i.r.p. where the heading says that it is one."""
    sense, read = split_reference(heading)[0], interpret(heading)
    if told.field == "emrp" and read:
        sense = read.sense
    if told.field in ("power", "emrp") and not told.sense and sense in REFERENCES:
        return told._replace(field="emrp", sense=sense)
    return told


def _in_one_language(heading: str) -> Meaning | None:
    heading = re.sub(r":\d+$", "", heading)  # a column's width
    heading = re.sub(
        r"(?<=[a-z]{2})(?=[A-Z])|(?i:(?<=^tag)(?:es)?|(?<=^nacht))(?=[lL])", " ", heading
    )
    heading = re.sub(r"(?i)(?<=power)(?=day|night)|(?:(?<=day)|(?<=night))(?=power)", " ", heading)
    heading = re.sub(r"(?i)^(lat|long?|lng)(?=(?:lat|long?|lng)\b)", r"\1 ", heading)
    for mark, part in (('"″', " seconds"), ("'′", " minutes")):
        heading = re.sub(rf"(?<![^\s(\[])[{mark}](?=[)\]]?$)", part, heading)
    words = tokens(heading)
    if len("".join(words)) == 1:  # "P" is a power only with its unit
        return None
    if found := _as_height(heading, words) or spelt(words) or _angle(words):
        return found
    periods = {word: meaning_of(word, "day", "night") for word in words if len(word) > 2}
    period = {period for period in periods.values() if period}
    rest = [word for word in words if not periods.get(word)]
    is_watts = rest in (["watt"], ["watts"]) or (period and rest == ["w"])  # "W" may be west
    found = Meaning("power", "w", rank=9) if is_watts else _with_unit(rest)
    found = _as_height(heading, rest) or found
    if period and (found := found or _angle(rest)):
        fits = len(period) == 1 and found.field in BY_PERIOD
        return found._replace(period=period.pop()) if fits else None
    return found


def is_electrical(heading: str) -> bool:
    """Whether the heading calls a height electrical, in any of the languages."""
    return any(map(_ELECTRICAL.fullmatch, tokens(heading)))


def _as_height(heading: str, words: list[str]) -> Meaning | None:
    """A height may be called electrical or physical, and have a degree sign for its unit."""
    plain = [w for w in words if not (_ELECTRICAL.fullmatch(w) or _PHYSICAL.fullmatch(w))]
    found = _with_unit(words) or _with_unit(plain)
    if not found or found.field != "height":
        return None
    if "°" in with_degree_signs(heading):
        return found._replace(unit="deg") if found.unit in (None, "deg") else None
    return found


@cache
def _fillers() -> frozenset[str]:
    return frozenset(word for filler in vocabulary()["fillers"] for word in tokens(filler))


def _essential(words: list[str]) -> str:
    return "".join(word for word in words if word not in _fillers())


@cache
def synonyms() -> dict[str, Meaning]:
    """By their words, run together."""
    found: dict[str, Meaning] = {}
    for field, entry in vocabulary()["headings"].items():
        for rank, sense in enumerate(entry.get("ranks", [""])):
            for spelling in (s for language in entry.get(sense, entry).values() for s in language):
                words, meaning = tokens(spelling), Meaning(field, rank=rank, sense=sense)
                found.setdefault("".join(words), meaning)
                if len(_essential(words)) > 2:
                    found.setdefault(_essential(words), meaning)
    return found


def spelt(words: list[str]) -> Meaning | None:
    """The field that the words spell, with or without fillers."""
    return synonyms().get("".join(words)) or synonyms().get(_essential(words))


def _with_unit(words: list[str]) -> Meaning | None:
    """A unit counts only at the end: "MW power" is medium wave."""
    while words and words[-1] in _fillers():
        words = words[:-1]
    if found := spelt(words):
        return found
    joined = "".join(words)
    splits = [(words[:-n], "".join(words[-n:])) for n in range(min(4, len(words)), 0, -1)]
    splits += [([joined[:-n]], joined[-n:]) for n in (3, 2) if len(joined) > n + 2]
    for stem, tail in splits:
        if not (unit := unit_key(tail)):
            continue
        if not _essential(stem) and unit in _UNIT_ALONE:
            return Meaning(_UNIT_ALONE[unit], unit, rank=9)
        if found := spelt(stem):
            if found.field == "antenna" and unit in UNITS["height"]:
                found = Meaning("height")
            if unit == "db" and found.sense == "radiation":
                unit = "dbkw"  # as the Geneva plan has it
            if unit in UNITS.get(found.field, ()):
                return found._replace(unit=unit)
            if unit == "db" and found.field in UNITS:
                return found._replace(unit="db")  # over what, the user must say
    return None


def _angle(words: list[str]) -> Meaning | None:
    """A heading such as "Lat. (deg N)", "Lon min" or "Position (lon, lat)"."""
    fields = [found.field if (found := spelt([word])) else None for word in words]
    axes = [field for field in fields if field in AXES]
    rest = [w for w, f in zip(words, fields, strict=True) if f not in (*AXES, "coordinates")]
    rest = [word for word in rest if word not in _fillers() and not word.isdigit()]
    senses = ("degrees", *_PARTS, "north", "south", "east", "west", "hemisphere")
    said = {"minutes" if w == "m" else "?" if w == "o" else meaning_of(w, *senses) for w in rest}
    if None in said or not (axes or "coordinates" in fields):
        return None
    sides = {axis: said & set(_SIDES[axis]) for axis in AXES}
    if not axes and len(said) == 1:  # "Coordinates North" is one of a pair of columns
        axes = [axis for axis in AXES if sides[axis]]
    has_one_of_each = len(said) == 2 and all(sides.values())  # as in "Coordinates (N / W)"
    if len(set(axes)) != 1:
        if axes[:1] == ["longitude"]:
            return Meaning("coordinates", "longitude_first")
        negative = [side for side in ("south", "west") if has_one_of_each and side in said]
        return Meaning("coordinates", "_".join(negative) or None)
    if has_one_of_each:
        said = sides[axes[0]]
    if "degrees" in said:
        said -= {"degrees", *_PARTS}
    unit = said.pop() if len(said) == 1 else None
    if axes[0] == "longitude" and unit == "south":
        unit = "seconds"
    return Meaning(axes[0], unit if unit in (*_SIDES[axes[0]], *_PARTS, "?") else None)
