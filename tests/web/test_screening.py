"""Italy's office screens a circular in the browser and through the API."""

import io

import openpyxl
import pytest

from tests.web.conftest import SCRIPT

CIRCULAR = f"""Name,Country,Frequency (kHz),Latitude,Longitude,Power (kW),Remarks
Beispielberg,AUT,1089,48.0833333,14.3333333,100,
{SCRIPT},E,1206,40.5,-3.7,1,
Errata,F,1089,46,5,much,
Nuova,I,1098,45,9,20,
"""
UPLOAD = ("circular.csv", CIRCULAR.encode())


@pytest.fixture
def italy(site):
    site.system("administrator").put("/api/v1/office", json={"administration": "I"})
    return site


def incoming(site):
    return site.system("viewer").get("/api/v1/cases?direction=incoming").json()


def test_a_planner_ticks_rows_and_opens_their_cases(italy):
    planner = italy.signed_in("planner")
    result = planner.submit("/screen", file=UPLOAD)
    assert "1 of 2 proposals from neighbours" in result.text
    assert (SCRIPT in result.text, 'row 2" checked' in result.text) == (False, True)
    opening = f"{result.url.path}/cases"
    assert planner.submit(opening, row_2="on").status_code == 422
    assert planner.submit(opening, published="2020-03-02").status_code == 422
    assert "Opened 1 case" in planner.submit(opening, row_2="on", published="2020-03-02").text
    assert "No new case" in planner.submit(opening, row_2="on", published="2020-03-02").text
    assert len(incoming(italy)) == 1
    assert planner.get(f"{result.url.path}/screening.json").json()["source"] == "circular.csv"
    workbook = planner.get(f"{result.url.path}/screening.xlsx")
    assert "screening.xlsx" in workbook.headers["content-disposition"]


def test_no_case_is_opened_if_one_station_has_changed_since(italy):
    planner = italy.signed_in("planner")
    later = "Musterdorf,SUI,1089,47,7.6666667,5,\n"
    result = planner.submit("/screen", file=("circular.csv", (CIRCULAR + later).encode()))
    moved = CIRCULAR.splitlines()[0] + "\nMUSTERDORF,SUI,1089,46.9,7.5,1,\n"
    planner.submit(planner.submit("/import", file=("a.csv", moved.encode())).url.path + "/confirm")
    ticks = {"row_2": "on", "row_6": "on", "published": "2020-03-02"}
    assert "has changed since row 6" in planner.submit(f"{result.url.path}/cases", **ticks).text
    assert incoming(italy) == []


def test_a_viewer_corrects_how_the_list_is_read(italy):
    viewer = italy.signed_in("viewer")
    unread = viewer.submit("/screen", file=("a.csv", CIRCULAR.replace("Latitude", "Q").encode()))
    assert 'role="alert"' in unread.text
    read = viewer.submit(unread.url.path, column_4="latitude")
    assert ("touches Italy" in read.text, "checkbox" in read.text) == (True, False)


def test_a_system_screens_a_list_and_opens_cases(italy):
    planner, url = italy.system("planner"), "/api/v1/screenings"
    found = planner.post(url, content=CIRCULAR).json()["proposals"]
    assert [(each["row"], each["direction"]) for each in found] == [
        (2, "incoming"),
        (4, None),
        (5, "outgoing"),
        (3, "incoming"),
    ]
    content = planner.post(f"{url}/workbook", content=CIRCULAR).content
    assert openpyxl.load_workbook(io.BytesIO(content))["Proposals"].max_row == 5
    assert planner.post(f"{url}/cases?open=affected", content=CIRCULAR).status_code == 422
    opening = f"{url}/cases?open=affected&published=2020-03-02"
    opened = [planner.post(opening, content=CIRCULAR).json()["opened"] for _ in range(2)]
    assert opened == [[case["id"] for case in incoming(italy)], []]
    assert len(opened[0]) == 1
