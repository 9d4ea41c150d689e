"""Logs that only spaces part: each heading and each level stays in its own column."""

import pytest


def log(heading, cells="    20.0          30.0            50.0", count=5):
    rows = [f"2023-11-03  22:0{n}:00  {cells}" for n in range(count)]
    return "\n".join([heading, *rows]) + "\n"


def measured(desk, text, *options):
    return desk.done("measure", "recording", desk.write("log.txt", text), *options, "--json").json


@pytest.mark.parametrize(
    "heading",
    [
        "Fecha       Hora UTC  Nivel (dBuV)  Factor de antena  Campo (dBuV/m)",
        "Date and time UTC     Level (dBuV)  Antenna factor    Field strength (dBuV/m)",
        "# Date      Time UTC  Level (dBuV)  Antenna factor    Field (dBuV/m)   Remarks",
    ],
)
def test_a_heading_of_several_words_heads_the_column_below_it(desk, heading):
    found = measured(desk, log(heading) + heading + "\n")
    assert (found["median_db"], found["unit"]) == (50, "dBµV/m")
    assert found["file_rows"]["taken"] == 5


def test_headings_that_cannot_be_matched_to_the_columns_are_refused(desk):
    text = log("Date Time UTC Level (dBuV) Antenna factor Field (dBuV/m)")
    refusal = desk.refused("measure", "recording", desk.write("log.txt", text))
    assert "cannot be matched" in " ".join(refusal.split())
    assert measured(desk, text, "--column", "level=#5", "--unit", "dbuv_m")["median_db"] == 50


def test_an_empty_level_does_not_take_its_neighbours_figure(desk):
    text = log("Date        Time      Field (dBuV/m)  Temperature", "50.0            12.0")
    found = measured(desk, text + "2023-11-03  22:05:00                  12.0\n")
    assert found["lower_decile_db"] == 50
    assert found["file_rows"]["rejected"] == 1
