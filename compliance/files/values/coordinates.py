"""Reads latitudes and longitudes: decimal, or in degrees, minutes and seconds with any marks."""

import math
import re
from typing import Literal, NamedTuple

from compliance.files.values.vocabulary import meaning_of
from compliance.radio.earth.geodesy import Position

Axis = Literal["latitude", "longitude"]

_LETTERS = {"north": "N", "south": "S", "east": "E", "west": "W"}
_PLAIN = str.maketrans("−–\u00a0\u202fº˚′’‘´`″”“", "--  °°'''''\"\"\"", "\ufeff\u200b\u200e")
_PART = r"\d+(?:[.,]\d+)?"
_MARKED = re.compile(
    rf"""({_PART})\s*(?:[°:\s_/-]\s*({_PART})\s*(?:[':\s_/-]\s*({_PART})\s*(?:"|'')?|')?|°)?""",
    re.ASCII,
)
_DECIMAL = re.compile(r"-?1?\d?\d\.\d+(?:[eE][-+]\d\d?)?", re.ASCII)
_SAME_SITE_DEG = 0.025
"""Two forms of one site may differ by a rounding to the minute."""
_EXAMPLE = "Write it as in 47.1896, 47°11'22\"N or 47N11."


class CoordinateError(ValueError):
    def __init__(self, axis: Axis | None, problem: str) -> None:
        super().__init__(problem)
        self.axis = axis


class _Angle(NamedTuple):
    sign: str
    hemisphere: str
    parts: tuple[str, ...]

    @property
    def run(self) -> str:
        """The whole digits of an angle that has no marks, and so may be DDMMSS."""
        return self.parts[0].partition(".")[0] if len(self.parts) == 1 else ""


def position(latitude: str, longitude: str, *, o_means: str | None = None) -> Position:
    """Raises `CoordinateError`. `o_means` is east (Ost) or west (ouest, ovest, oeste)."""
    if _DECIMAL.fullmatch(latitude) and _DECIMAL.fullmatch(longitude):  # the bulk of long lists
        found = Position(float(latitude), float(longitude))
        if abs(found.latitude) <= 90 and abs(found.longitude) <= 180:
            return found
    return _position(_angle(latitude, "latitude"), _angle(longitude, "longitude"), o_means)


def pair(text: str, *, longitude_first: bool = False, o_means: str | None = None) -> Position:
    """Both coordinates in one text. Their hemispheres tell them apart, or else their order."""
    if point := re.fullmatch(r"POINT ?\((.*)\)", text, re.IGNORECASE):
        text, longitude_first = point[1], True
    forms = text.translate(_PLAIN).split(" / ")
    if len(forms) > 1 and len(hemispheres(forms[0])) == 2:  # one site, written in several ways
        first, *others = (pair(form, o_means=o_means) for form in forms)
        if any(math.dist(first, other) > _SAME_SITE_DEG for other in others):
            raise CoordinateError(None, "these are several sites. Keep one.")
        return first
    found = set()
    failure = CoordinateError(None, "these are not two coordinates. Write them as in 47N11 8E10.")
    for halves in _cuts(_spelt_short(text.strip("()[] "))):
        try:
            one, other = (_angle(half, None) for half in halves)
        except CoordinateError:
            continue
        if bool(one.hemisphere) != bool(other.hemisphere):
            continue
        if one.hemisphere in ("E", "W", "O") or (longitude_first and not one.hemisphere):
            one, other = other, one
        try:
            found.add(_position(one, other, o_means))
        except CoordinateError as error:
            failure = CoordinateError(None, str(error))
    if len(found) > 1:
        raise CoordinateError(
            None, "this can be read in two ways. Put a semicolon between the two."
        )
    if not found:
        raise failure
    return found.pop()


def hemispheres(text: str) -> set[str]:
    """The letters of the hemispheres that a text names."""
    return set(re.findall("(?<![A-Z])[NSEWO](?![A-Z])", _spelt_short(text)))


def _cuts(text: str) -> list[tuple[str, str]]:
    """The ways to cut a text in two, at the plainest kind of boundary that it has."""
    if len(letters := [match.start() for match in re.finditer("[NSEWO]", text)]) == 2:
        if letters[0] == 0:
            return [(text[: letters[1]].rstrip(" ,;/|-"), text[letters[1] :])]
        if letters[1] == len(text) - 1:
            return [(text[: letters[0] + 1], text[letters[0] + 1 :].lstrip(" ,;/|"))]
    for boundary in (r"\s*[;|/]\s*", r"\s*,\s+", r"\s+", ",", r"(?<=\d)(?=[-+])"):
        if cuts := list(re.finditer(boundary, text)):
            if len(cuts) % 2 and boundary != ",":  # both halves are written alike
                cuts = [cuts[len(cuts) // 2]]
            elif boundary == "," and len(cuts) == 3:
                cuts = [cuts[1]]
            return [(text[: cut.start()], text[cut.end() :]) for cut in cuts]
    if len(letters) == 2:  # 013E0747N22: the latitude has two digits of degrees, the longitude 3
        cut_at = letters[1] - (2 if text[letters[1]] in "NS" else 3)
        return [(text[:cut_at], text[cut_at:])]
    return []


def _spelt_short(text: str) -> str:
    """In capitals, with plain marks and a letter for each hemisphere."""
    text = text.translate(_PLAIN).strip()
    text = re.sub(r"(?i)(\d)\s*d(?:eg)?\s*([\d.]+)\s*m(?:\s*([\d.]+)\s*s)?", r"\1 \2 \3", text)
    text = re.sub(
        r"[^\W\d_]{2,}", lambda m: _LETTERS.get(meaning_of(m[0], *_LETTERS) or "", m[0]), text
    )
    return text.upper().strip()


def _angle(text: str, axis: Axis | None) -> _Angle:
    text = _spelt_short(text)
    sign = text[0] if text.startswith(("-", "+")) else ""
    text = text.removeprefix(sign).strip()
    # In 0° -30', the zero cannot carry the sign.
    if inner := re.search(r"(?<![NSEWO])\s-(?=\d)", text):
        if sign != "-" and re.search("[1-9]", text[: inner.start()]):
            raise CoordinateError(axis, "its minutes or seconds alone are negative. " + _EXAMPLE)
        sign, text = "-", re.sub(r"\s-(?=\d)", " ", text)
    before, hemisphere, after = text, "", ""
    if len(pieces := re.split("([NSEWO])", text)) == 3:
        before, hemisphere, after = (piece.strip() for piece in pieces)
    if before and after:  # the letter stands for the degree mark: 47N22, 47N2215
        if run := re.fullmatch(r"(\d\d)(\d\d(?:[.,]\d+)?)", after):
            after = f"{run[1]} {run[2]}"
        text = f"{before.removesuffix('°')}°{after}"
    else:
        text = before or after
    if dotted := re.fullmatch(r"(\d+)\.(\d\d?)\.(\d\d?(?:[.,]\d+)?)", text):
        text = " ".join(dotted.groups())
    if not (match := _MARKED.fullmatch(re.sub(r"^(?=[.,]\d)", "0", text))):
        raise CoordinateError(axis, f"this is not a {axis}. {_EXAMPLE}")
    parts = tuple(part.replace(",", ".") for part in match.groups() if part)
    return _Angle(sign, hemisphere, parts)


def _position(north: _Angle, east: _Angle, o_means: str | None) -> Position:
    # In a run of digits, a spreadsheet drops the leading zeros: 13107 is 1°31'07" or 131°07'.
    # The two coordinates of a site have the same precision, so the longer run tells.
    longest = max(len(north.run) + 1, len(east.run))
    places = 2 if longest >= 6 else 1 if max(len(north.run), len(east.run)) >= 4 else 0
    if any(angle.run and "." in angle.parts[0][:3] for angle in (north, east)):
        places = 0  # beside decimal degrees, a long run is a slip
    return Position(
        _degrees(north, "latitude", places, o_means), _degrees(east, "longitude", places, o_means)
    )


def _split_run(angle: _Angle, axis: Axis, places: int) -> tuple[str, ...]:
    """Degrees and minutes, and with two places seconds."""
    padded = angle.run.startswith("0") and len(angle.run) <= 2 * places + (axis == "longitude")
    if padded or len(angle.run) <= places:
        raise CoordinateError(axis, f"it has fewer digits than the other coordinate. {_EXAMPLE}")
    whole, point, decimals = angle.parts[0].partition(".")
    whole = whole.zfill(2 * places + 1)
    last = whole[-2:] + point + decimals
    return (whole[:-4], whole[-4:-2], last) if places == 2 else (whole[:-2], last)


def _degrees(angle: _Angle, axis: Axis, places: int, o_means: str | None) -> float:
    parts = _split_run(angle, axis, places) if places and angle.run else angle.parts
    hemisphere = angle.hemisphere
    values = [float(part) for part in parts]
    if any("." in part for part in parts[:-1]):
        raise CoordinateError(axis, f"only the last figure of a {axis} may have decimals.")
    degrees = sum(value / 60**index for index, value in enumerate(values))
    highest = 90 if axis == "latitude" else 180
    # Rounding leaves 60 seconds in real lists, and they can mean nothing else.
    if any(minutes >= 60 for minutes in values[1:2]) or any(s > 60 for s in values[2:]):
        raise CoordinateError(axis, f"minutes and seconds must be below 60. {_EXAMPLE}")
    if degrees > highest:
        raise CoordinateError(
            axis, f"a {axis} is at most {highest}°. Check it, and that the two are not swapped."
        )
    if hemisphere not in (("", "N", "S") if axis == "latitude" else ("", "E", "W", "O")):
        raise CoordinateError(axis, f"a {axis} cannot be {hemisphere}. Check the letter.")
    if hemisphere == "O":
        if o_means is None:
            raise CoordinateError(axis, "O is east in German and west in French. Write E or W.")
        hemisphere = _LETTERS[o_means]
    negative = hemisphere in ("S", "W")
    if angle.sign and hemisphere and (angle.sign == "-") != negative:
        raise CoordinateError(axis, "the sign contradicts the hemisphere. Keep one of them.")
    return -degrees if negative or angle.sign == "-" else degrees
