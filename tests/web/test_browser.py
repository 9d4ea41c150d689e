"""The pages in real Chromium. With COMPLIANCE_SCREENSHOTS it keeps a picture of each."""

import datetime
import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager

import openpyxl
import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support import ROOT
from tests.web.browser import Browser
from tests.web.conftest import SCRIPT
from tests.web.test_screening import CIRCULAR

PASSWORD = "three plain words"
OURS = "<b>Musterdorf</b>"
STATIONS = f"""Sender;Land;kHz;Breite;Länge;Output;Antenne
{SCRIPT};SUI;1562;47,1896;8,1755;5000;vertical:0.625wl
{OURS};SUI;1089;47;7,67;1000;vertical:69m
Beispielberg;AUT;1089;48,08;14,33;20000;vertical:69m
"""
OTHER_PAGES = (
    "check",
    "cases",
    "plans/rj81",
    "audit",
    "scan",
    "account",
    "links/hf",
    "links/tropo",
    "recordings",
    "api/docs",
)


@pytest.fixture(scope="module")
def chromium():
    """Not for the whole session: while Playwright runs, no other event loop can in this thread."""
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not program:
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield (
            launched := playwright.chromium.launch(executable_path=program, args=["--disable-gpu"])
        )
        launched.close()


@contextmanager
def first_start(folder):
    """Runs `compliance serve`, and gives the one-time address that it prints."""
    command = [sys.executable, "-m", "compliance", "serve", "--port", "0"]
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    with subprocess.Popen(
        command, cwd=folder, env=environment, stderr=subprocess.PIPE, text=True
    ) as server:
        try:
            yield next(line.strip() for line in server.stderr if line.startswith("http://"))
        finally:
            server.terminate()


def test_from_an_empty_folder_to_a_signed_case_and_an_answered_neighbour(chromium, desk):
    with first_start(desk.folder) as address, chromium.new_context() as context:
        browser = Browser(context, address.partition("/first-administrator")[0])
        create_the_accounts(browser, address)
        follow_the_checklist(browser, desk.folder / desk.write("list.csv", STATIONS))
        change_to(browser, "Planner")
        describe_the_papers_antenna(browser)
        open_a_case_at_the_maximum(browser)
        find_the_neighbour_on_the_map(browser)
        try_the_neighbours_proposal(browser)
        draft_an_answer(browser)
        change_to(browser, "Head")
        sign_the_answer(browser)
        workbook = sign_the_case(browser, desk.folder)
    assert browser.errors == []
    assert workbook.name == "case-1-script-alert-1-script.xlsx"
    assert openpyxl.load_workbook(workbook).sheetnames[0] == "Decision"
    powers_kw = {station["name"]: station["power_kw"] for station in desk.stations()}
    assert powers_kw == {SCRIPT: 1223, OURS: 1, "Beispielberg": 20}
    trail = desk.done("log", "--subject", "case", "--json").json
    assert [entry["person"] for entry in trail] == ["Planner"] * 3 + ["Head"] * 3


def create_the_accounts(browser, address):
    browser.page.goto(address)
    browser.examine("first-administrator")
    browser.fill({"Name": "Head", "Password": PASSWORD, "Password again": PASSWORD})
    browser.press("Create and sign in")
    browser.sees("First steps")
    browser.examine("checklist")
    browser.follow("Users")
    browser.examine("users")
    browser.fill({"Name": "Planner", "Password": PASSWORD})
    browser.field("Role").select_option("planner")
    browser.page.keyboard.press("Enter")
    browser.sees(re.compile("^Planner$"))


def follow_the_checklist(browser, listed):
    def take_step(title):
        browser.follow("Desk")
        browser.follow(title)

    take_step("Name your office")
    browser.fill({"Administration": "Switzerland"})
    browser.press("Save the office")
    browser.sees("This is the office of Switzerland")
    browser.examine("office")

    take_step("Load a plan")
    browser.press("Load the bundled copenhagen-1948")
    browser.sees("Rule 1562-swiss-network")
    browser.follow("Plans")
    browser.examine("plans")
    browser.press("Load the bundled ge75")
    browser.sees("Reference situation")

    take_step("Import the stations")
    browser.examine("import")
    browser.field("Station list").set_input_files(listed)
    browser.press("Read the list")
    browser.sees("list.csv has no column for the power")
    browser.examine("import-question")
    browser.page.get_by_label("Read Output as").select_option("power_w")
    browser.press("Read it again")
    browser.sees(f"New: {SCRIPT}")
    browser.examine("import-preview")
    browser.press("Confirm the import")
    browser.sees("See the stations")
    browser.examine("import-done")

    take_step("Fix the reference situation of Geneva 1975")
    browser.examine("plan")
    browser.page.get_by_label("assignments are imported").check()
    browser.page.get_by_label("They are complete").check()
    browser.press("Fix the reference situation")
    browser.sees("Reference situation fixed")
    browser.examine("reference")
    browser.follow("Desk")
    browser.sees("My cases")
    assert "First steps" not in browser.page.inner_text("main")


def change_to(browser, name):
    browser.press("Sign out")
    browser.page.wait_for_url("**/sign-in*")
    browser.examine("sign-in")
    browser.sign_in(name, PASSWORD)


def describe_the_papers_antenna(browser):
    browser.follow("Stations")
    browser.examine("stations")
    browser.follow(SCRIPT)
    browser.sees("Import of list.csv")
    browser.examine("station")
    browser.follow("Check a change")
    browser.page.wait_for_load_state()
    text, height = browser.field("Antenna"), browser.field("Height (m or λ)")
    text.fill("0.5 λ")
    expect(height).to_have_value("0.5 λ")
    height.fill("0.25 λ")
    expect(text).to_have_value("vertical:0.25wl")
    # A quarter-wave mast has a directivity of 3.28, and a short one of 3.
    browser.sees("Gain +0.39 dB")

    browser.field("Kind").select_option("dipole-array")
    browser.fill({"Dipoles in a row": "2", "Height (m or λ)": "0.2 λ"})
    browser.fill({"Bearing of the dipoles (°)": "20.6"})
    expect(text).to_have_value("dipole-array:2x2:0.2wl:20.6deg")
    if not browser.field("Declared constant (mV/m)").count():
        browser.page.get_by_text("Constant and allowances").locator("visible=true").click()
    browser.fill({"Declared constant (mV/m)": "127"})
    expect(text).to_have_value("dipole-array:2x2:0.2wl:20.6deg:k=127")
    browser.fill({"Power (kW)": "1,3 MW", "Date": "1970-06-01"})
    browser.examine("check-form")
    browser.press("Check")


def open_a_case_at_the_maximum(browser):
    browser.sees("NON-COMPLIANT with Copenhagen 1948")
    browser.examine("check")
    browser.press("Find the best orientation")
    browser.sees("The best axis is 22.2°")
    browser.examine("orientation")
    browser.follow("Back to the check")
    browser.press("Use the maximum, 1,223 kW")  # Ebert 1970
    browser.sees(re.compile("^COMPLIANT with"))
    browser.fill({"Applicant": SCRIPT, "File reference": SCRIPT})
    browser.press("Open the case")
    browser.sees("another person must approve it")


def find_the_neighbour_on_the_map(browser):
    browser.open("/map?plan=ge75&frequency_khz=1089")
    browser.examine("channel")
    browser.field("Find on the map").fill("beispiel")
    browser.page.keyboard.press("Enter")
    chosen = browser.page.locator(".map-chosen")
    expect(chosen).to_contain_text(OURS)  # its only interferer
    chosen.get_by_role("link", name="Beispielberg").click()
    browser.follow("Check a change")
    browser.fill({"Power (kW)": "100"})
    browser.press("Check")
    browser.sees("IT AFFECTS US")
    browser.examine("neighbours-check")
    assert browser.page.locator("tr.lit").count() > 0


def try_the_neighbours_proposal(browser):
    """Only the newest trial's answer is shown and acted on."""
    page, held = browser.page, []
    first, latitude = page.url, browser.field("Latitude").input_value()
    page.route("**/try", lambda route: held.append(route), times=1)
    browser.fill({"Power (kW)": "200"})
    assert not page.locator("[data-result=verdict]").is_visible()
    assert page.locator("[data-result=actions]").evaluate("region => region.inert")
    while not held:
        page.wait_for_timeout(50)
    browser.fill({"Power (kW)": "0.002"})
    held[0].continue_()
    page.wait_for_selector("main:not(.stale)")
    assert re.search(r"\b(2 W|0\.002 kW)", page.inner_text("[data-result=lead]"))

    # The map's top edge lies north of every site on it.
    page.wait_for_selector("[data-drawn]:not(.loading)")
    page.locator(".map-canvas").click(position={"x": 400, "y": 8})
    assert float(browser.field("Latitude").input_value()) > float(latitude)
    browser.fill({"Power (kW)": "500"})
    browser.sees("IT AFFECTS US")
    browser.examine("trial")
    assert page.inner_text("[data-result=brief] .tag") == "us: affected"
    path = page.url.removeprefix(browser.url)
    assert page.url != first
    leading_on = page.locator("[data-result=actions] :is(form, a)").evaluate_all(
        "all => all.map(each => each.getAttribute('action') ?? each.getAttribute('href'))"
    )
    assert all(url.startswith(path) for url in leading_on)
    assert {f"{path}/case", f"{path}/report.xlsx"} <= set(leading_on)


def draft_an_answer(browser):
    browser.fill({"Published on": str(datetime.date.today() - datetime.timedelta(days=7))})
    browser.fill({"File reference": "From Austria"})
    browser.press("Open the case")
    browser.field("Our answer").select_option("objected")
    browser.fill({"Reason, or what we ask": "It shrinks our service area"})
    browser.press("Save the draft")
    browser.sees("has drafted")


def sign_the_answer(browser):
    browser.examine("desk")
    browser.follow("From Austria")
    browser.page.get_by_role("button", name="Sign our answer").first.click()
    browser.sees("We objected")
    browser.examine("case-answered")


def sign_the_case(browser, folder):
    browser.follow("Desk")
    browser.follow(SCRIPT)
    browser.sees("Needed above the safe power")
    browser.examine("case-doubtful")
    browser.fill({"Reason": "The plan accepts this antenna"})
    browser.press("Approve the case")
    browser.press("Apply to the register")
    browser.sees(", and applied.")
    browser.examine("case-applied")
    workbook = browser.download(folder)
    browser.follow("Trail")
    browser.sees(f"station 1 ({SCRIPT})")
    browser.examine("trail")
    return workbook


def test_a_circular_becomes_cases_and_the_other_forms_fit_a_phone(chromium, site, desk):
    site.system("administrator").put("/api/v1/office", json={"administration": "I"})
    with chromium.new_context() as context:
        browser = Browser(context, site.url)
        browser.open("/")
        browser.sign_in("planner", site.password)
        browser.follow("Screen")
        browser.look("screen-form")
        circular = desk.folder / desk.write("circular.csv", CIRCULAR)
        browser.field("List of proposals").set_input_files(circular)
        browser.press("Screen the list")
        browser.sees("Proposals that touch us")
        browser.look("screening")
        browser.fill({"Published on": "2020-03-02"})
        browser.press("Open cases for the ticked rows")
        browser.sees("Opened 1 case")
        for path in OTHER_PAGES:
            browser.open(f"/{path}")
            browser.look(path.replace("/", "-") + "-page")
    assert browser.errors == []
