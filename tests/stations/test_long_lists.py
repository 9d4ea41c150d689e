"""What spares a long list work and memory must not change what an import does."""

import pytest

from compliance.model.stations.station import Station
from compliance.studies.stations.double_counts import twins
from tests.support import station

HEADINGS = "name,administration,frequency_khz,latitude,longitude,power_kw,antenna\n"


@pytest.mark.parametrize("north", [-1, 0, 1])
@pytest.mark.parametrize("east", [-1, 0, 1])
@pytest.mark.parametrize("site", [(0, 0), (-0.001, -0.001), (47.19, -179.95), (-89.9, 179.95)])
def test_sites_are_shared_within_0_02_degrees_in_every_direction(site, north, east):
    def moved(name, by_deg, **changes):
        latitude, longitude = site[0] + north * by_deg, site[1] + east * by_deg
        return station(name=name, latitude=latitude, longitude=longitude, **changes)

    assert "A / B" in twins([moved("A", 0), moved("B", 0.0199)])[0]
    assert not twins([moved("A", 0), moved("B", 0.0199, frequency_khz=1563)])
    assert bool(twins([moved("A", 0), moved("B", 0.0201)])) == (north == east == 0)


def test_a_copy_leaves_the_given_keys_of_other_stations_alone():
    one, other = station(), station(name="Sottens")
    assert "period" in one.during("night").model_fields_set
    assert "period" not in one.model_fields_set | other.model_fields_set
    assert Station(**vars(one)).model_fields_set == set(Station.model_fields)


@pytest.mark.parametrize(
    ("edit", "key", "held"),
    [
        ("power_kw = 6", "power_kw", 6),
        ("antenna_height_m = 97", "antenna", "vertical:97m"),
        ("antenna_declared_k_mv_m = 400", "antenna", "vertical:96m:k=400"),
    ],
)
def test_second_import_sees_the_one_value_that_the_register_has_otherwise(empty, edit, key, held):
    content = HEADINGS + "A,SUI,531,47.1,8.1,5,vertical:96m\nB,SUI,540,46.6,6.7,5,vertical:96m\n"
    empty.imported(content)
    listed = empty.stations()
    empty.sql(f"UPDATE stations SET {edit} WHERE name = 'B'")
    assert [row[key] for row in empty.stations()] == [listed[0][key], held]
    again = empty.imported(content)
    assert (again["added"], again["changed"], again["unchanged"]) == (0, 1, 1)
    assert empty.stations() == listed
