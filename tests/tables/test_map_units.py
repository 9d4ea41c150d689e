"""A unit beside a map feature's conductivity must agree with its key."""

import json

import pytest

from compliance.errors import InputError
from compliance.files.plan.geojson import read_ground_map
from tests.plan.test_maps import BAVARIA, soil


def ground_map(folder, **properties):
    (path := folder / "soil.geojson").write_text(json.dumps(soil(BAVARIA, 3, **properties)))
    return read_ground_map(path)


@pytest.mark.parametrize("key", ["unit", "Einheit"])
@pytest.mark.parametrize("unit", ["S/m", "S m-1", "siemens per metre", "µS/cm", "mS/cm", "Ω·m"])
def test_another_unit_is_refused(tmp_path, key, unit):
    with pytest.raises(InputError, match=f'"{key}" says {unit}, but'):
        ground_map(tmp_path, **{key: unit})


@pytest.mark.parametrize("unit", ["mS/m", "mmho/m", "Jurassic limestone", "SM"])
def test_the_same_unit_and_a_unit_of_rock_change_nothing(tmp_path, unit):
    assert ground_map(tmp_path, unit=unit).regions[0].conductivity_ms_m == 3
