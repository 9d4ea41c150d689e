"""The antenna editor, and plans that come with other files."""

import html
import json
import re

import pytest
from pydantic import TypeAdapter

from compliance.actions import plans
from compliance.files.toml import bundled_plans
from compliance.model.antenna import Antenna
from compliance.web.editor.drawing import preview
from compliance.web.editor.fields import antenna_in
from compliance.web.editor.kinds import KINDS
from compliance.web.editor.settling import editor_values, settle
from compliance.web.forms import Typed
from tests.web.test_forms import NEW

ARRAY = {
    "towers": [
        {"height_deg": 90, "top_loading_deg": 0},
        {"height_m": 61.123456789, "spacing_deg": 90, "phase_deg": -1e-05, "from_previous": True},
    ],
    "standard_pattern": True,
    "augmentations": [{"azimuth_deg": 10, "span_deg": 20, "field_mv_m": 300}],
    "pattern_power_kw": 5,
    "raise_only": True,
    "loss_ohm": 0,
}
EVERY_KIND = [
    "short-vertical",
    "assumed-short-vertical",
    "directional",
    "vertical:1.250wl:k=310",
    "tower:200deg:section=100deg:section-loading=15deg:loss=2",
    "dipole-array:2x2:0.2wl:20.6deg:dipole=90m:k=127",
    "curtain:4x2:0.5wl:0deg:slew=-15deg:design=9500khz:no-reflector",
    "dish:10m:90deg",
    "tower-array:" + json.dumps(ARRAY),
    'tabulated:{"gains_db":[[0,1,2,3,2,1,0,-9]],"real_ground":true,"axis_azimuth_deg":5}',
]


def settled(opened, edits):
    form = Typed({"antenna": opened})
    form.values |= editor_values(form, "antenna") | edits
    settle(form, "antenna")
    return form


def test_the_editor_has_every_kind():
    described = TypeAdapter(Antenna).json_schema(mode="serialization")
    assert set(KINDS) == set(described["discriminator"]["mapping"])
    assert set(KINDS) == {text.partition(":")[0] for text in EVERY_KIND}


@pytest.mark.parametrize("text", EVERY_KIND)
def test_what_is_not_edited_stays(text):
    for use in ("", "fields", "text"):
        assert settled(text, {"antenna.use": use}) == Typed({"antenna": text})
    form = settled(text, {f"antenna.{text.partition(':')[0]}.null_floor_db": "30 dB"})
    floored = antenna_in(text).model_copy(update={"null_floor_db": 30})
    assert antenna_in(form.values["antenna"]) == floored


@pytest.mark.parametrize(
    ("typed", "short"), [("96 m", "vertical:96m"), ("0,5 λ", "vertical:0.5wl")]
)
def test_a_height_is_a_mast(typed, short):
    assert antenna_in(typed).short_form == short
    assert settled("vertical:1m", {"antenna.vertical.height": typed}).values["antenna"] == short


@pytest.mark.parametrize(
    ("typed", "said"), [("0.5", "needs its unit"), ("9 ft", "does not fit"), ("-9 m", "at least")]
)
def test_a_doubtful_height_is_refused(typed, said):
    form = settled("vertical:1m", {"antenna.vertical.height": typed})
    assert said in form.errors["antenna.vertical.height"]


def test_an_array_without_towers_asks_for_one():
    form = settled("", {"antenna.kind": "tower-array"})
    assert form.errors == {"antenna.kind": "Towers: Fill in the first row."}


def test_fields_and_text_never_differ_in_silence():
    both = {"antenna": "vertical:50m", "antenna.vertical.height": "60 m"}
    assert list(settled("vertical:1m", both).errors) == ["antenna.use"]
    for edits, text in (
        (both | {"antenna.use": "text"}, "vertical:50m"),
        (both | {"antenna.use": "fields"}, "vertical:60m"),
        (both | {"antenna": "60 m"}, "vertical:60m"),
        ({"antenna": "vertical:50m"}, "vertical:50m"),
    ):
        assert settled("vertical:1m", edits) == Typed({"antenna": text})


def test_two_towers_in_quadrature_draw_a_cardioid():
    """The eastern tower lags by its spacing, so the fields add to the east and cancel westwards."""
    cells = {"0.height": "90°", "1.height": "90°", "1.spacing": "90°"}
    cells |= {"1.bearing_deg": "90", "1.phase_deg": "-90"}
    edits = {f"antenna.tower-array.towers.{key}": text for key, text in cells.items()}
    form = settled("", edits | {"antenna.kind": "tower-array"})
    points = preview(form, "antenna", None).drawing.around[0].split()
    east, down = map(float, points[90].split(","))
    assert (points[270], east > 85, down) == ("0.0,0.0", True, 0)


def test_a_pattern_file_is_shown_before_it_is_checked(site):
    viewer = site.signed_in("viewer")
    table = "azimuth_deg,gain_db\n" + "".join(f"{a},{-a / 45}\n" for a in range(0, 360, 45))
    fields = NEW | {"csrf": viewer.csrf, "antenna.opened": NEW["antenna"]}
    fields["antenna.kind"] = "tabulated"
    shown = viewer.post("/check", data=fields, files={"antenna.file": ("a.csv", table)})
    assert (shown.status_code, "The figures are read as" in shown.text) == (200, True)
    text = html.unescape(re.search(r'name="antenna" [^>]*value="(.*?)"', shown.text)[1])
    assert antenna_in(text).gains_db == ((0, -1, -2, -3, -4, -5, -6, -7),)
    assert "Choose the pattern file" in viewer.post("/check", data=fields).text


def test_a_plan_reaches_only_the_files_uploaded_with_it(site, tmp_path):
    ring = [[8, 47], [9, 47], [9, 48], [8, 48], [8, 47]]
    polygon = {"type": "Polygon", "coordinates": [ring]}
    feature = {"type": "Feature", "properties": {"conductivity_ms_m": 3}, "geometry": polygon}
    soil = json.dumps({"type": "FeatureCollection", "features": [feature]})
    (on_server := tmp_path / "soil.geojson").write_text(soil)
    plan = f"ground_map = '{on_server}'\n" + bundled_plans()["ge75"].read_text(encoding="utf-8")
    head = site.signed_in("administrator")

    def load(*named):
        files = [("file", ("plan.toml", plan)), *(("named_files", each) for each in named)]
        return head.post("/plans", data={"csrf": head.csrf}, files=files)

    assert "was not uploaded with it" in load(("other.geojson", soil)).text
    assert "was uploaded twice" in load(("soil.geojson", soil), ("Soil.geojson", soil)).text
    assert re.search(r'-help">Soil.geojson\b', load(("soil.geojson", "{")).text)
    assert load(("soil.geojson", soil)).status_code == 303
    assert plans.find_plan(site.db, "ge75")[0].ground_map.file == "soil.geojson"
