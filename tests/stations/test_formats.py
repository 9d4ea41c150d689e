"""Station lists that are not plain tables: aligned text, the FCC's, the HFCC's and GeoJSON."""

import json
import zipfile

import pytest

from tests.stations.test_ordinary_lists import BERN, site_of, stored

ALIGNED = """\
Medium-wave stations, as of 1 March

Name            Country  Frequency (kHz)  Latitude     Longitude     Power (kW)  Antenna
--------------  -------  ---------------  -----------  ------------  ----------  -------
Sankt Anna Tal  SUI                 1566  47 11 24 N   008 10 30 E          2,5
Bergdorf        SUI                  765  46 39 00 N   006 45 00 E          600  DA
"""
# Call sign, hours, status, kW, directional, facility.
RECORDS = [
    ("WAAA", "DAY|Daytime", "LIC", "2.500", "", 101),
    ("WAAA", "NIG|Nighttime", "LIC", ".25", "Directional", 101),
    ("WAAA", "CRI|Critical Hours", "LIC", "1.0", "", 101),
    ("WAAA", "DAY|Daytime", "APP", "50.0", "", 101),
    ("WBBB", "UNL|Unlimited", "LIC", "1.", "", 102),
    ("WCCC", "UNL|Unlimited", "LIC", "5.0", "", 103),
    ("WCCC", "DAY|Daytime", "LIC", "10.0", "", 103),
]
QUERY = "".join(
    f"|{call:12}|540   kHz |AM |    |{hours:24}|D  |B  |{status:7}|{'LAKE OF THE PINES':25}|AL |US "
    f"|BL-2001AB    |{kw:7}kW |{beam:11}|A       |-       |{facility:<11}|N |32 |30 |36.0  |W |86  "
    f"|{facility - 100:02} |0.0   |RADIO, INC.  |   0.00 km |   0.00 mi |  0.00 deg |17     |\n"
    for call, hours, status, kw, beam, facility in RECORDS
)
SITES = "TAL Talstadt                       SUI 47N11 008E10\n"


def requirement(frequency, start, stop):
    return (
        f"{frequency:5} {start} {stop} {'27,28':30} TAL  100 131       0 218 1234567 290326 241026 "
        "D       Deu        SUI ABC ABC\n"
    )


def collection(*features, **members):
    return json.dumps({"type": "FeatureCollection", "features": features, **members})


def feature(coordinates, kind="Point", **properties):
    given = {"Sender": "A", "Land": "SUI", "Frequenz (kHz)": 1566, "Leistung (W)": 500}
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": given | properties}


def test_aligned_text(empty):
    empty.done("import", empty.write("list.txt", ALIGNED + "\nCompiled by the licensing office.\n"))
    assert stored(
        empty, "name", "frequency_khz", "latitude", "longitude", "power_kw", "antenna"
    ) == [
        ("Bergdorf", 765, 46.65, 6.75, 600, "directional"),
        ("Sankt Anna Tal", 1566, 47.19, 8.175, 2.5, "assumed-short-vertical"),
    ]


def test_aligned_headings_one_space_apart(empty):
    content = (
        "Name      Frequency Latitude Longitude Power (kW)\n"
        "Au am See       693     46.5       7.1          5\n"
    )
    empty.done("import", empty.write("list.txt", content), "--administration", "SUI")
    assert stored(empty, "name", "longitude", "power_kw") == [("Au am See", 7.1, 5)]


def test_aligned_text_without_a_header(empty):
    fields = ("name", "administration", "frequency", "latitude", "longitude", "power_kw")
    told = [word for n, field in enumerate(fields, 1) for word in ("--column", f"{field}=#{n}")]
    empty.done("import", empty.write("list.txt", ALIGNED.split("-\n")[1]), *told)
    assert stored(empty, "name", "power_kw") == [("Bergdorf", 600), ("Sankt Anna Tal", 2.5)]


def test_a_row_out_of_line_is_refused(empty):
    rows = ALIGNED + ALIGNED.splitlines(keepends=True)[-1] * 3
    shifted = "Seewil am oberen See  SUI   558  46 02 00 N   008 54 00 E          600  DA\n"
    assert "row 10" in empty.refused("import", empty.write("list.txt", rows + shifted))


@pytest.mark.parametrize("between", ["|", " ", "\t", ";"])
def test_the_am_query_in_both_forms(empty, between):
    path = empty.write("amq.txt", QUERY.replace("|", between))
    result = empty.done("import", path, "--json").json
    assert (result["added"], result["skipped"]) == (5, 2)
    assert stored(empty, "name", "period", "power_kw", "antenna", "licence") == [
        ("WAAA", "day", 2.5, "assumed-short-vertical", "101"),
        ("WAAA", "night", 0.25, "directional", "101"),
        ("WBBB", "always", 1, "assumed-short-vertical", "102"),
        ("WCCC", "day", 10, "assumed-short-vertical", "103"),
        ("WCCC", "night", 5, "assumed-short-vertical", "103"),
    ]
    first = stored(empty, "name", "administration", "latitude", "longitude")[0]
    assert first == ("WAAA", "USA", 32.51, pytest.approx(-86.016667))


def test_a_cut_line_of_the_am_query_is_refused(empty):
    assert "row 8" in empty.refused("import", empty.write("amq.txt", QUERY + QUERY[:120]))


def test_an_hfcc_submission_and_its_requests_for_a_band(empty):
    empty.write("site.txt", SITES)
    lines = [
        (9975, "1400", "1430"),
        (9, "0000", "2400"),
        (15, "0600", "0700"),
        (6165, "1430", "1445"),
    ]
    content = "; A26 SUI 20-DEC-2025\n" + "".join(requirement(*line) for line in lines)
    said = empty.done("import", empty.write("a26.txt", content))
    assert stored(empty, "frequency_khz", "hours_utc") == [(6165, "1430-1445"), (9975, "1400-1430")]
    assert "a band" in said.out + said.err


def test_hfcc_modulation_n_is_drm(empty):
    empty.write("site.txt", SITES)
    digital = requirement(3955, "0500", "0600").replace(" D ", " N ")
    content = "; A26 SUI 20-DEC-2025\n" + digital + requirement(6165, "1430", "1445")
    empty.done("import", empty.write("a26.txt", content))
    assert stored(empty, "frequency_khz", "modulation") == [(3955, "drm"), (6165, "am")]


def test_the_geojson_export_imports_unchanged(empty):
    empty.imported(
        "name,administration,frequency_khz,latitude,longitude,power_kw,cmf_v,antenna,period,"
        "hours_utc,days,licence,network\n"
        "Tal[1],SUI,1566,47.1894444,8.175,5,,vertical:48m,day,,,007,North\n"
        "'#2*,G,765,51.5,-0.00001,,950,directional,night,,,,\n"
        "Kurz,SUI,6165,46.8,7.3,100,,curtain:2x2:0.5wl:90deg,always,0600-0800,Sat Sun,,\n"
    )
    before = empty.stations()
    empty.done("export", "all.geojson")
    assert empty.done("import", "all.geojson", "--json").json["unchanged"] == 3
    empty.done("--db", "other.db", "init")
    empty.done("--db", "other.db", "import", "all.geojson")
    assert empty.columns("--db", "other.db") == empty.columns()
    assert sum(station["power_assumed"] for station in before) == 1


def test_geojson_from_a_gis_program(empty):
    empty.done("import", empty.write("list.json", collection(feature([8.175, 47.19, 650]))))
    assert stored(empty, "latitude", "longitude", "power_kw") == [(47.19, 8.175, 0.5)]


def test_geojson_in_a_grid(empty):
    pytest.importorskip("pyproj")
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::2056"}}
    content = collection(feature([2600000, 1200000]), crs=crs)
    empty.done("import", empty.write("list.geojson", content))
    assert site_of(empty) == BERN
    other = empty.write("list.geojson", content.replace("2056", "3857"))
    assert "EPSG::3857" in empty.refused("import", other)


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        (feature([[8, 47], [9, 47]], "LineString"), "not one point"),
        (feature([8.175, 47.19], latitude=46.5), "but its point has 47.19"),
        (feature([437500, 5226900]), "WGS 84"),
        (None, "not one point"),
    ],
)
def test_a_bad_feature_is_named(empty, bad, cause):
    content = collection(feature([7, 46.5], Sender="B"), bad)
    said = empty.refused("import", empty.write("list.geojson", content))
    assert "row 2" in said
    assert cause in said


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("%PDF-1.7\n", "a PDF document"),
        ('<?xml version="1.0"?>\n<kml xmlns="x"></kml>', "a KML map"),
        ("<!DOCTYPE html><html><table>", "a web page"),
        ("<HEAD>\nt_adm=SUI\n</HEAD>\n", "ITU notices"),
        ("\0\1\0\0Standard Jet DB\0", "an Access database"),
        ('[{"name": "A"}]', "JSON, but not GeoJSON"),
        ('{"type": "FeatureCollection",\n"features": [', "line 2: the JSON is broken"),
    ],
)
def test_a_format_that_is_not_read_is_named(empty, content, name):
    assert name in empty.refused("import", empty.write("list.dat", content))


@pytest.mark.parametrize(
    ("member", "name"), [("word/document.xml", "Word document"), ("am.shp", "shapefile")]
)
def test_a_packed_format_is_named(empty, member, name):
    with zipfile.ZipFile(empty.folder / "list.zip", "w") as archive:
        archive.writestr(member, "")
    assert name in empty.refused("import", "list.zip")


def test_spains_plan(empty, samples):
    path = str(samples / "registers" / "spain-1993.csv")
    result = empty.done("import", path, "--administration", "E", "--skip-invalid", "--json").json
    assert (result["added"], result["rejected"]) == (236, 1)
    assert result["faults"][0]["value"] == "39W2729"


def test_the_real_am_query(empty, samples):
    """Of its 307 lines, 6 are applications."""
    path = str(samples / "registers" / "usa-fcc-540-600khz.txt")
    result = empty.done("import", path, "--json").json
    assert (result["added"], result["skipped"], result["rejected"]) == (301, 6, 0)
