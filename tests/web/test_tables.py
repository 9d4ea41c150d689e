"""Sorting, ranges, exports and links of the lists."""

import csv
import html
import io
import math
import re

import openpyxl
import pytest

from compliance.actions import stations, studies
from compliance.actions.stations.service import audited
from compliance.model.stations.station_list import Mapping
from compliance.web.tables import cases, spans

LIST = """name,administration,frequency_khz,latitude,longitude,power_kw,antenna,period
Zeta,POR,531,39,-8,9,short-vertical,always
Évora,POR,540,38.5,-7.9,100,short-vertical,day
Évora,POR,540,38.5,-7.9,20,short-vertical,night
faro,POR,549,37,-7.9,50,short-vertical,always
Beja,POR,558,38,-7.8,1,short-vertical,always
"""


@pytest.mark.parametrize(
    ("read", "text", "ends"),
    [
        (spans.frequencies, "531–549 kHz", (531, 549)),
        (spans.frequencies, "531 kHz - 549", (531, 549)),
        (spans.frequencies, "0.5-1.6 MHz", (500, 1600)),
        (spans.powers, "500 W to 2", (0.5, 2)),
        (spans.powers, "0-10", (0, 10)),
        (spans.powers, ">=100", (100, math.inf)),
        (spans.powers, "<1", (-math.inf, math.nextafter(1, 0))),
        (spans.figures, "-5..-3", (-5, -3)),
        (spans.figures, "20-", (20, math.inf)),
    ],
)
def test_ranges(read, text, ends):
    assert read(text) == ends


def rows(response):
    return list(csv.DictReader(io.StringIO(response.content.decode("utf-8-sig"))))


def test_stations_are_sorted_filtered_exported_and_found(site, tmp_path):
    (path := tmp_path / "list.csv").write_text(LIST, encoding="utf-8")
    stations.import_stations(path, Mapping(), db=site.db, person="setup")
    viewer, view = site.signed_in("viewer"), "administration=POR&frequency=531–549 kHz"
    for sort, names in (
        ("name", ["Évora", "Évora", "faro", "Zeta"]),
        ("-power", ["Évora", "faro", "Évora", "Zeta"]),
    ):
        page = viewer.get(f"/stations?{view}&sort={sort}").text
        assert re.findall(r'href="/stations/\d+">(.+?)<', page) == names
        export = html.unescape(re.search(r'href="(/stations/list.csv.*?)"', page)[1])
        assert [row["name"] for row in rows(viewer.get(export))] == names
    for order in stations.ORDERS:
        assert len(rows(viewer.get(f"/stations/list.csv?{view}&sort=-{order}"))) == 4
    for faulty in ("frequency=549-531", "power=much", "sort=colour"):
        assert viewer.get(f"/stations?{faulty}").status_code == 422
        assert viewer.get(f"/stations/list.csv?{faulty}").status_code == 422
    find = "/stations/find?administration=POR&name=Évora&frequency=540"
    night = viewer.get(viewer.get(f"{find}&period=night").headers["location"])
    assert "<dd>20 kW</dd>" in night.text
    assert viewer.get(find).headers["location"].startswith("/stations?")


def test_cases_are_searched_and_the_trail_turned(site):
    viewer = site.signed_in("viewer")
    first = rows(viewer.get("/cases?export=csv&sort=number"))[0]
    words = f"{first['Station'].upper()} {first['Case']}"
    found = rows(viewer.get("/cases", params={"export": "csv", "text": words}))
    assert (first["Number"], first in found) == ("1", True)
    assert "No case fits" in viewer.get("/cases?text=nowhere").text
    for key in cases.COLUMNS:
        assert viewer.get(f"/cases?sort=-{key}").status_code == 200
    book = openpyxl.load_workbook(io.BytesIO(viewer.get("/cases?export=xlsx").content))
    assert first["Case"] in [cell.value for cell in book.active["B"]]
    oldest_first = [int(row["Entry"]) for row in rows(viewer.get("/trail?sort=entry&export=csv"))]
    assert oldest_first == list(range(1, len(oldest_first) + 1))
    link = re.search(r'href="(/stations/find.*?)"', viewer.get("/cases?sort=number").text)[1]
    assert 'href="/cases/' in viewer.get(html.unescape(link), follow_redirects=True).text


@pytest.mark.parametrize("plan", ["ge75", "rj81"])
def test_a_station_page_agrees_with_the_audit(furnished, plan):
    db = furnished[0]
    audit, held = studies.audit(plan, db=db), stations.find_stations(db)
    served = [row for row in audit.stations if row.interferers][:3]
    assert served
    for row in served:
        station = next(s for s in held if (s.name, s.period) == (row.name, row.period))
        own = audited(db, station)[plan]
        assert (own.verdict, own.interferers[0].name) == (row.verdict, row.interferers[0].name)
        assert own.usable_field_dbuv_m == pytest.approx(row.usable_field_dbuv_m, abs=0.01)
        assert own.service_range_km == pytest.approx(row.service_range_km, abs=0.02)
