"""Reads the patterns that programs write: NEC-2's output, EZNEC's table and the MSI format."""

import re
from collections.abc import Callable
from itertools import pairwise

from compliance.errors import InputError
from compliance.files.design.context import quote_remarks, refuse_anticlockwise
from compliance.files.design.readings import BELOW, Reading, Sample, direction
from compliance.files.design.scales import ATTENUATION, DIPOLE_DBI, GAIN_DBI
from compliance.files.tables.ledger import Ledger
from compliance.files.tables.read import Table
from compliance.model.antenna.tabulated import WIDEST_GAP_DEG
from compliance.model.tally import Tally
from compliance.notes import Note

_NUMBER = r"([-+−]?(?:\d+[.,]?\d*|[.,]\d+))"
_OUTSIDE = "outside the pattern"
_NEC_ROW = re.compile(r"(-?\d+\.\d+)\s*" * 5 + r"\d+\.\d+\s*-?\d+\.\d+\s")
# A model over perfect ground may still reflect its far field from a finite one (a "cliff").
_FINITE_GROUND = re.compile(
    r"\bFINITE +GROUND\W+(?:REFLECTION|SOMMERFELD)"
    r"|^[ \t*-]*(?:FINITE +GROUND|RADIAL WIRE GROUND SCREEN|FAR FIELD GROUND PARAMETERS)[ .*\r-]*$"
    r"|^[ \t*]*RELATIVE DIELECTRIC CONST",
    re.IGNORECASE | re.MULTILINE,
)
_EZNEC_SLICE = re.compile(
    rf"(?:(Azimuth) Pattern\s+Elevation|Elevation Pattern\s+Azimuth) angle\s*=\s*{_NUMBER}\s*deg",
    re.IGNORECASE,
)
_EZNEC_NO_FIELD_DBI = -99
_MSI_CUT = re.compile(r"^[ \t]*(HORIZONTAL|VERTICAL)[ \t]+(\d{1,4})[ \t]*$", re.I | re.M)
_MSI_PLAIN_KEY = re.compile(
    r"(?:(?:FILE)?NAME|MAKE|FREQUENCY|[HV]_WIDTH|FRONT_TO_BACK|POLARI[SZ]ATION)\b|TILT\D*0?$", re.I
)


class _Lines:
    """The lines of a program's file, and what has become of each."""

    def __init__(self, text: str, place: str) -> None:
        numbered = enumerate(map(str.strip, text.split("\n")), start=1)
        self.text, self.place = text, place
        self.filled = [(number, line) for number, line in numbered if line]
        rows = Table(place=place, form="text", rows=[(n, [line]) for n, line in self.filled])
        self.ledger, self.samples = Ledger(rows), list[Sample]()

    def add(self, number: int, theta_deg: float, phi_deg: float, gain_dbi: float) -> None:
        if abs(theta_deg) > 90:
            self.ledger.skip(BELOW, [number])
        else:
            way = direction(theta_deg, phi_deg)
            self.samples.append(Sample(number, *way, GAIN_DBI.gain_db(gain_dbi)))

    def tally(self) -> Tally:
        return self.ledger.close(taken=(s.row for s in self.samples), rejected=(), sheets={})

    def fault(self, number: int, problem: str) -> InputError:
        return InputError(f"{self.place}, row {number}: {problem}")

    def figures(self, number: int, line: str, count: int) -> list[float]:
        parts = line.split()
        if len(parts) != count or not all(re.fullmatch(_NUMBER, part) for part in parts):
            raise self.fault(number, f'"{line[:60]}" is not {count} figures. Write the file again.')
        return list(map(_value, parts))


def program_pattern(text: str, place: str) -> Reading | None:
    """None if the text is in none of these formats."""
    text = re.sub("\r\n?", "\n", text).rstrip("\x1a")
    reader: Callable[[_Lines], Reading]
    if "RADIATION PATTERNS" in text:
        reader = _nec
    elif re.search(r"^[ \t]*(Azimuth|Elevation) Pattern .*=", text, re.MULTILINE):
        reader = _eznec
    elif _MSI_CUT.search(text):
        reader = _msi
    else:
        return None
    frequencies = re.findall(r"FREQUENCY\s*[:=]\s*(\S+)\s*MHZ", text, re.IGNORECASE)
    if len(set(frequencies)) > 1:
        raise InputError(f"{place} holds several frequencies. Run the model for one.")
    return reader(_Lines(text, place))


def _value(text: str) -> float:
    return float(text.replace(",", ".").replace("−", "-"))


def _is_figures(line: str) -> bool:
    return bool(re.match(_NUMBER, line))


def _nec(lines: _Lines) -> Reading:
    """Rows of θ, φ and three gains in dBi, the last being the total. Words end such a table."""
    part = "outside"
    for number, line in lines.filled:
        if line.strip("-* ") == "RADIATION PATTERNS":
            part = "heading"
        elif part == "heading" and _is_figures(line):
            part = "rows"
        elif part == "rows" and not _is_figures(line):
            part = "outside"
        if part == "outside":
            lines.ledger.skip(_OUTSIDE, [number])
        elif part == "heading":
            lines.ledger.head([number])
        elif match := _NEC_ROW.match(f"{line} "):
            theta, phi, _, _, total = map(float, match.groups())
            lines.add(number, theta, phi, total)
        else:
            raise lines.fault(number, "the gains cannot be read. Run the model again.")
    real_ground = bool(_FINITE_GROUND.search(lines.text))
    return Reading(lines.place, lines.samples, GAIN_DBI, lines.tally(), True, real_ground)


def _eznec(lines: _Lines) -> Reading:
    """Slices of the far field, each at one elevation or azimuth, with gains over a reference."""
    reference_dbi, cut, columns = 0.0, None, list[str]()
    for number, line in lines.filled:
        if re.match("(Azimuth|Elevation) Pattern", line):
            cut, columns = _EZNEC_SLICE.match(line), []
            if not cut:
                raise lines.fault(number, _eznec_settings(line))
        elif cut and not columns:
            columns = re.findall(r"\w+(?: (?:dB|Pha)\b)?", line)
            if columns[:1] != ["Deg"] or "Tot dB" not in columns:
                raise lines.fault(number, _eznec_settings(line))
        elif cut and _is_figures(line):
            figures = lines.figures(number, line, len(columns))
            angle, fixed = figures[0], _value(cut[2])
            elevation, phi = (fixed, angle) if cut[1] else (angle, fixed)
            total = figures[columns.index("Tot dB")]
            gain_dbi = total + reference_dbi if total > _EZNEC_NO_FIELD_DBI else -999
            lines.add(number, (270 - elevation) % 360 - 180, phi, gain_dbi)
            continue
        elif line.startswith("Reference"):
            if not (found := re.fullmatch(rf"Reference\s*=\s*{_NUMBER}\s*dBi", line)):
                raise lines.fault(number, _eznec_settings(line))
            reference_dbi = _value(found[1])
        else:
            lines.ledger.skip(_OUTSIDE, [number])
            continue
        lines.ledger.head([number])
    # The table does not name its ground, but real ground leaves no field at the horizon.
    silent = all(s.gain_db < _EZNEC_NO_FIELD_DBI for s in lines.samples if s.elevation_deg == 0)
    return Reading(lines.place, lines.samples, GAIN_DBI, lines.tally(), True, silent)


def _eznec_settings(line: str) -> str:
    return (
        f'"{line[:60]}" is a form of EZNEC\'s table that cannot be read. Save it with gains in '
        "dBi, elevation angles, and azimuths anticlockwise from the x axis."
    )


def _msi(lines: _Lines) -> Reading:
    """The peak's gain, and attenuations in two cuts. Vertical angles run down from the horizon."""
    cuts: dict[str, list[tuple[int, float, float]]] = {}
    announced, gain_dbi, name = {}, None, ""
    remarks, bare_gain = dict[int, str](), False
    for number, line in lines.filled:
        if name and _is_figures(line):
            angle, loss_db = lines.figures(number, line, 2)
            if loss_db < -0.5:
                raise lines.fault(
                    number,
                    "the MSI format holds attenuations, which are not negative. If these are "
                    "gains below the peak, remove the minus signs.",
                )
            cuts[name].append((number, angle, loss_db))
            continue
        if found := _MSI_CUT.match(line):
            if (name := found[1].upper()) in cuts:
                raise lines.fault(number, "a second pattern begins. Keep one.")
            cuts[name], announced[name] = [], (number, int(found[2]))
        elif re.match(r"GAIN\b", line, re.IGNORECASE):
            if not (found := re.fullmatch(rf"GAIN\s+{_NUMBER}\s*(dB[di])?", line, re.IGNORECASE)):
                raise lines.fault(number, "write the gain as in GAIN 3 dBd or GAIN 5.15 dBi.")
            if gain_dbi is not None:
                raise lines.fault(number, "a second gain is given. Keep one.")
            gain_dbi = _value(found[1]) + DIPOLE_DBI * ((found[2] or "").lower() != "dbi")
            bare_gain = not found[2]
        else:
            remarks[number] = line
            lines.ledger.skip(_OUTSIDE, [number])
            continue
        lines.ledger.head([number])
    refuse_anticlockwise(lines.place, remarks)
    for number, line in remarks.items():
        if bare_gain and re.search("dbi|isotrop", line, re.IGNORECASE):
            raise lines.fault(
                number,
                f'"{line[:60]}" speaks of dBi, but a GAIN with no unit is in dBd. Write the gain '
                "as in GAIN 3 dBd or GAIN 5.15 dBi.",
            )
    for name, (number, count) in announced.items():
        if len(cuts[name]) != count:
            raise lines.fault(
                number, f"{len(cuts[name])} of {count} angles follow. Check that it is complete."
            )
    if not cuts.get("HORIZONTAL"):
        raise InputError(f"{lines.place} is in the MSI format, but has no HORIZONTAL cut. Add it.")

    scale = ATTENUATION
    if gain_dbi is not None:
        named = f"{scale.name} below {gain_dbi:g} dBi"
        scale = scale._replace(name=named, offset_db=GAIN_DBI.gain_db(gain_dbi))
    vertical = [(n, -angle % 360, loss_db) for n, angle, loss_db in cuts.get("VERTICAL", [])]
    lines.ledger.skip(f"{BELOW}, or behind", (n for n, up, _ in vertical if up > 90))
    upwards = [(n, up, loss_db) for n, up, loss_db in vertical if up <= 90]
    elevations = sorted(up for _, up, _ in upwards)
    if any(high - low > WIDEST_GAP_DEG for low, high in pairwise(elevations)):
        lines.ledger.skip("a vertical cut that is too coarse", (n for n, _, _ in upwards))
        upwards = []
    if len(upwards) * len(cuts["HORIZONTAL"]) > 1_000_000:
        raise InputError(f"{lines.place} has more than 1,000,000 directions. Take wider steps.")
    samples = [
        Sample(number, azimuth, elevation, scale.gain_db(around_db + up_db))
        for number, azimuth, around_db in cuts["HORIZONTAL"]
        for _, elevation, up_db in upwards or [(0, 0.0, 0.0)]
    ]
    taken = [number for number, _, _ in (*cuts["HORIZONTAL"], *upwards)]
    tally = lines.ledger.close(taken=taken, rejected=(), sheets={})
    text = "The MSI file's azimuths are taken to run clockwise."
    text += (
        " Its forward vertical cut is taken for every azimuth."
        if upwards
        else f" With no vertical cut in steps up to {WIDEST_GAP_DEG}°, only the horizon is read."
    )
    free = (line for line in remarks.values() if not _MSI_PLAIN_KEY.match(line))
    notes = (Note("pattern-from-cuts", text), *quote_remarks(free, scale, ["azimuth"]))
    return Reading(lines.place, samples, scale, tally, notes=notes)
