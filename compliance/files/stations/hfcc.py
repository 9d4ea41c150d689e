"""Turns an HFCC schedule and its tables of sites and antennas into a station list's columns."""

import datetime
import io
import re
import zipfile
import zlib
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from compliance.errors import InputError
from compliance.files.tables.read import Table
from compliance.files.text import marked_encoding, read_bytes
from compliance.model.stations.modulation import AM, ANY_DRM
from compliance.model.stations.schedule import WEEKDAYS
from compliance.model.stations.station_list import Cell
from compliance.notes import Mend, Note

# The heading of a published schedule, or the first line of a submission: "; A26 SUI 20-DEC-2025".
_HEADER = re.compile(
    r"^;\s*(?:FREQ\s+STRT\s+STOP|[AB]\d\d +[A-Z]{1,3} +\d\d?-[A-Za-z]{3}-\d{4})", re.MULTILINE
)
_BAND = re.compile(r" {3}[ 12]\d \d{4} ")
"""A requirement that leaves the frequency open names its band in MHz."""
# The first and last place of each field, counted from 1.
_FIELDS = {
    "FREQ": (1, 5),
    "STRT": (7, 10),
    "STOP": (12, 15),
    "LOC": (48, 50),
    "POWR": (52, 55),
    "AZIMUTH": (57, 63),
    "SLW": (65, 67),
    "ANT": (69, 71),
    "DAYS": (73, 79),
    "FDATE": (81, 86),
    "TDATE": (88, 93),
    "MOD": (95, 95),
    "AFRQ": (97, 101),
    "ADM": (114, 116),
    "REQ#": (126, 130),
}
_COLUMNS = (
    "name administration frequency_khz latitude longitude power_kw antenna hours_utc days season "
    "licence modulation"
)
_MODULATIONS = {"D": AM, "T": "SSB", "N": ANY_DRM}
_SITE = re.compile(r"(.+?)\s+[A-Z]{1,3}\s+(\d\d[NS]\d\d)\s+(\d{2,3}[EW]\d\d)\b")
_CURTAIN = re.compile(r"[ACE]H(R?)(?:\(S\))?(\d+)/(\d+)/(\d*\.?\d+)")
_NULL_FLOOR_DB = 25


def read_schedule(path: Path, sites: str | None, *, limit_mb: int, limit_rows: int) -> Table | None:
    """None for a file that is no schedule. It may be packed with its tables in a ZIP file."""
    content = read_bytes(path, limit_mb=limit_mb, what="a station list")
    packed = _unpacked(content, str(path), limit_mb)
    found = [c for c in packed.values() or [content] if _HEADER.search(_text(c[:8000]))]
    if len(found) > 1:
        raise InputError(f"{path} holds several schedules. Unpack it, and import one.")
    if not found:
        return None
    text = _text(found[0])
    if text.count("\n") > limit_rows:
        raise InputError(f"{path} has more than the limit of {limit_rows:,} rows. Split it.")

    def table(name: str) -> bytes | None:
        folders = [Path(sites).parent, path.parent] if sites else [path.parent]
        beside = (
            p for folder in folders for p in sorted(folder.iterdir()) if p.name.lower() == name
        )
        file = (
            Path(sites)
            if sites and name == "site.txt"
            else None
            if name in packed
            else next(beside, None)
        )
        return (
            read_bytes(file, limit_mb=limit_mb, what="a table of codes")
            if file
            else packed.get(name)
        )

    places, antennas = _by_code(table("site.txt")), _by_code(table("antenna.txt"))
    if not any(map(_SITE.match, places.values())):
        raise InputError(
            f"{path} is an HFCC schedule, which names its sites by code. Put its site.txt beside "
            "it, or import the whole ZIP file.",
            Mend("name-site-file"),
        )
    season = re.match(r";\s*([AB]\d\d)\b", text)
    rows: list[tuple[int, list[Cell]]] = [(0, [*_COLUMNS.split()])]
    problems, skipped = [], []
    for number, line in enumerate(text.split("\n"), start=1):
        if _BAND.match(line):
            skipped.append((number, "requests for a band"))
        elif line.strip(" \t\x1a") and not line.startswith(";"):
            try:
                rows.append(
                    (number, _cells(line, places, antennas, f"{season[1]} " if season else ""))
                )
            except ValueError as error:
                problems.append((number, str(error)))
    lacking = "No antenna.txt lies beside the schedule, so no antenna's pattern is known."
    return Table(
        place=str(path),
        form="an HFCC schedule",
        rows=rows,
        problems=tuple(problems),
        warnings=() if antennas else (Note("no-antenna-file", lacking),),
        skipped=tuple(skipped),
    )


def _unpacked(content: bytes, place: str, limit_mb: int) -> dict[str, bytes]:
    """The text files of a ZIP file, by name."""
    with (
        suppress(zipfile.BadZipFile, zlib.error, OSError, RuntimeError, EOFError),
        zipfile.ZipFile(io.BytesIO(content)) as archive,
    ):
        texts = [entry for entry in archive.infolist() if entry.filename.lower().endswith(".txt")]
        if sum(entry.file_size for entry in texts) > limit_mb * 1_000_000:
            raise InputError(f"{place} unpacks to more than the limit of {limit_mb} MB.")
        return {Path(entry.filename).name.lower(): archive.read(entry) for entry in texts}
    return {}


def _text(content: bytes) -> str:
    """Published files mix their encodings, and one byte must stay one place."""
    try:
        text = content.decode(marked_encoding(content) or "utf-8")
    except UnicodeError:
        text = content.decode(marked_encoding(content) or "cp1252", "replace")
    return re.sub("\r+\n|\r", "\n", text).replace("\xa0", " ")


def _by_code(content: bytes | None) -> dict[str, str]:
    lines = _text(content or b"").split("\n")
    return {
        line[:3].strip(): line[4:].strip() for line in lines if line[4:].strip() and line[0] != ";"
    }


def _cells(
    line: str, places: Mapping[str, str], antennas: Mapping[str, str], season: str
) -> list[Cell]:
    given = {name: line[first - 1 : last].strip() for name, (first, last) in _FIELDS.items()}
    if not given["ADM"] or any(line[last : last + 1].strip() for _, last in _FIELDS.values()):
        raise ValueError("its fields are not in their places. Align it with the HFCC's columns.")
    if not (site := _SITE.match(places.get(given["LOC"], ""))):
        raise ValueError(
            f'the site "{given["LOC"]}" has no coordinates in the site file. Add them there.'
        )
    if not re.fullmatch("[1-7 .]*[1-7][1-7 .]*", given["DAYS"]):
        raise ValueError(
            f'DAYS "{given["DAYS"]}" cannot be read. Write 1 for Sunday to 7 for Saturday.'
        )
    try:
        dates = [
            datetime.datetime.strptime(given[key], "%d%m%y").date() for key in ("FDATE", "TDATE")
        ]
        azimuth_deg, slew_deg, design_khz = (
            int(given[key] or 0) for key in ("AZIMUTH", "SLW", "AFRQ")
        )
        frequency_khz, power_kw = float(given["FREQ"]), float(given["POWR"])
    except ValueError:
        raise ValueError(
            "a date or a figure cannot be read. Write dates as DDMMYY, and figures in digits."
        ) from None
    days = {WEEKDAYS[int(day) - 2]: None for day in given["DAYS"] if day.isdigit()}  # 1 is Sunday
    return [
        site[1],
        given["ADM"],
        frequency_khz,
        site[2],
        site[3],
        power_kw,
        _antenna(antennas.get(given["ANT"], ""), azimuth_deg, slew_deg, design_khz),
        f"{given['STRT']}-{given['STOP']}",
        " ".join(days) if len(days) < len(WEEKDAYS) else "",
        f"{dates[0]}/{dates[1]}",
        given["REQ#"] and season + given["REQ#"],
        _MODULATIONS.get(given["MOD"].upper(), given["MOD"]),
    ]


def _antenna(definition: str, azimuth_deg: int, slew_deg: int, design_khz: int) -> str:
    """The azimuth is that of the beam, slew included."""
    if mast := re.match(r"VM(\d*\.?\d+)/", definition):
        return f"vertical:{mast[1]}m"
    if not (curtain := _CURTAIN.match(definition)):
        return "directional"
    return ":".join(
        [
            f"curtain:{curtain[2]}x{curtain[3]}:{curtain[4]}wl:{(azimuth_deg - slew_deg) % 360}deg",
            f"slew={slew_deg}deg:floor={_NULL_FLOOR_DB}db",
            *([f"design={design_khz}khz"] if design_khz else []),
            *([] if curtain[1] else ["no-reflector"]),
        ]
    )
