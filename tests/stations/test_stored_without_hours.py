"""A register of the first release holds lists without their hours, and an e.r.p. as e.m.r.p."""

import pytest

LIST = """frequency,time,days,itu,txLocation,coordinates,ERP (kW),azimuth
765,0400-0800,1234567,SUI,Talstadt,471122N0081030E,30,ND
765,1800-2300,.23456.,SUI,Talstadt,471122N0081030E,30,ND
765,1800-2100,1.....7,SUI,Talstadt,471122N0081030E,30,ND
558,0000-2400,1234567,SUI,Seewil,463900N0064400E,3,ND
603,2200-0300,1234567,SUI,Hochegg,465400N0073000E,60,120
"""
# What that release exports after importing the list, and the mapping that it saves.
STORED = """name,administration,frequency_khz,latitude,longitude,antenna,period,emrp_kw
Talstadt,SUI,765,47.1894444,8.175,,always,30
Seewil,SUI,558,46.65,6.7333333,,always,3
Hochegg,SUI,603,46.9,7.5,directional,always,60
"""
MAPPING = """columns = [
    "frequency_khz=frequency", "period=time", "administration=itu", "coordinates=coordinates",
    "emrp_kw=ERP (kW)", "azimuth=azimuth", "name=txLocation",
]
"""


@pytest.mark.parametrize("mapped", [False, True])
def test_list_imports_again_without_doubling(empty, mapped):
    empty.imported(STORED)
    options = ("--mapping", empty.write("office.toml", MAPPING)) if mapped else ()
    result = empty.imported(LIST, *options)
    assert (result["added"], result["changed"]) == (2, 3)
    keys = ("name", "hours_utc", "days", "emrp_kw", "power_kw")
    assert sorted(tuple(s[key] for key in keys) for s in empty.stations()) == [
        ("Hochegg", "2200-0300", None, 32.8, 32.8),
        ("Seewil", None, None, 1.64, 1.64),
        ("Talstadt", "0400-0800", None, 16.4, 16.4),
        ("Talstadt", "1800-2100", "Sat Sun", 16.4, 16.4),
        ("Talstadt", "1800-2300", "Mon Tue Wed Thu Fri", 16.4, 16.4),
    ]
    assert empty.imported(LIST, *options)["unchanged"] == 5
