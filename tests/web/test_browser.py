"""The daily job in real Chromium. With COMPLIANCE_SCREENSHOTS it keeps a picture of each page."""

import os
import re
import shutil
from pathlib import Path

import openpyxl
import pytest

from compliance.actions import accounts
from compliance.register.schema import create_register
from tests.measurements.test_evidence import recording
from tests.support import PAPER_ARRAY
from tests.web.conftest import SCRIPT, serving
from tests.web.test_screening import CIRCULAR

PASSWORD = "three plain words"


class Browser:
    """Finds everything by its label or its words, as a person does."""

    def __init__(self, page):
        self.page, self.errors = page, []
        page.on(
            "console", lambda message: message.type == "error" and self.errors.append(message.text)
        )
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.on("dialog", lambda dialog: (self.errors.append("A script ran."), dialog.dismiss()))

    def sign_in(self, url, name, password):
        self.page.context.clear_cookies()
        self.page.goto(url)
        self.look("sign-in")
        self.fill({"Name": name, "Password": password})
        self.page.keyboard.press("Enter")
        self.sees("My cases")

    def fill(self, fields):
        for label, text in fields.items():
            self.page.get_by_label(label, exact=True).fill(text)

    def follow(self, name):
        self.page.get_by_role("link", name=name, exact=True).first.click()

    def press(self, name):
        self.page.get_by_role("button", name=name).click()

    def sees(self, text, name=None):
        self.page.get_by_text(text).first.wait_for(timeout=60_000)
        if name:
            self.look(name)

    def look(self, name):
        page = self.page
        page.evaluate("for (const image of document.images) image.loading = 'eager'")
        page.wait_for_load_state()
        page.evaluate("Promise.all([...document.images].map(image => image.decode()))")
        unlabelled = (
            "[...document.querySelectorAll('input:not([type=hidden]), select, "
            "textarea')].filter(f => !f.labels.length && !f.ariaLabel).length"
        )
        assert page.evaluate(unlabelled) == 0, name
        for width in (390, 1280):
            page.set_viewport_size({"width": width, "height": 800})
            assert page.evaluate("document.documentElement.scrollWidth") <= width, name
            if folder := os.environ.get("COMPLIANCE_SCREENSHOTS"):
                page.screenshot(path=Path(folder, f"{name}-{width}.png"), full_page=True)

    def download(self, folder):
        with self.page.expect_download(timeout=60_000) as waiting:
            self.follow("Download the workbook")
        waiting.value.save_as(path := folder / waiting.value.suggested_filename)
        return path


@pytest.fixture
def browser():
    program = (
        shutil.which("chromium")
        or shutil.which("chromium-browser")
        or pytest.skip("Chromium is not installed")
    )
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=program)
        yield Browser(chromium.new_page())
        chromium.close()


def test_from_sign_in_to_the_workbook(browser, desk):
    create_register("compliance.db")
    for name, role in (("Planner", "planner"), ("Head", "administrator")):
        accounts.add_account(name, role, PASSWORD, db=None, person="setup")
    listed = desk.write(
        "list.csv",
        f"Sender;Land;kHz;Breite;Länge;Output;Antenne\n{SCRIPT};SUI;1562;47,1896;8,1755;5000;vertical:0.625wl\n",
    )
    with serving(desk.folder / "compliance.db") as url:
        browser.sign_in(url, "Head", PASSWORD)
        browser.sees("First steps", "desk-empty")
        browser.follow("Plans")
        browser.press("Load the bundled copenhagen-1948")
        browser.sees("Rule 1562-swiss-network")

        browser.sign_in(url, "Planner", PASSWORD)
        browser.follow("Import")
        browser.look("import")
        browser.page.get_by_label("Station list").set_input_files(listed)
        browser.press("Read the list")
        browser.sees("list.csv has no column for the power", "import-question")
        browser.page.get_by_label("Read Output as").select_option("power_w")
        browser.press("Read it again")
        browser.sees(f"New: {SCRIPT}", "import-preview")
        browser.press("Confirm the import")
        browser.sees("See the stations", "import-done")
        browser.follow("See the stations")
        browser.follow(SCRIPT)
        browser.sees("Import of list.csv", "station")

        browser.follow("Check a change")
        browser.fill({"Power (kW)": "1,3 MW", "Antenna": PAPER_ARRAY, "Date": "1970-06-01"})
        browser.look("check-form")
        browser.press("Check")
        browser.sees("NON-COMPLIANT with Copenhagen 1948", "check")
        browser.press("Find the best orientation")
        browser.sees("The best axis is 22.2°", "orientation")
        browser.follow("Back to the check")
        browser.press("Use the maximum, 1,223 kW")
        browser.sees(re.compile("^COMPLIANT with"))
        browser.fill({"Applicant": SCRIPT, "File reference": SCRIPT})
        browser.press("Open the case")
        browser.sees("another person must approve it")

        browser.sign_in(url, "Head", PASSWORD)
        browser.follow(SCRIPT)
        browser.sees("Needed above the safe power", "case-doubtful")
        browser.fill({"Reason": "The plan accepts this antenna"})
        browser.press("Approve the case")
        browser.press("Apply to the register")
        browser.sees(", and applied.", "case-applied")
        workbook = browser.download(desk.folder)
        browser.follow("Trail")
        browser.sees(f"station 1 ({SCRIPT})")
    assert browser.errors == []
    assert workbook.name == "case-1-script-alert-1-script.xlsx"
    assert openpyxl.load_workbook(workbook).sheetnames[0] == "Decision"
    assert [(s["name"], s["power_kw"]) for s in desk.stations()] == [(SCRIPT, 1223)]
    assert [entry["person"] for entry in desk.done("log", "--subject", "case", "--json").json] == [
        "Planner",
        "Head",
        "Head",
    ]


def test_rio(browser, site):
    browser.sign_in(site.url, "planner", site.password)
    browser.page.goto(f"{site.url}/plans/rj81")
    browser.sees("Noise zones", "rio-plan")
    browser.page.goto(f"{site.url}/check?name=Villa Ejemplo")
    browser.follow("VILLA EJEMPLO")
    browser.page.get_by_label("Power", exact=False).first.fill("10 kW")
    browser.page.keyboard.press("Enter")
    browser.sees("Counted: the strongest", "rio-check")
    browser.follow("Audit")
    browser.press("Run the audit")
    browser.sees("10 stations under Rio 1981: 10 compliant", "rio-audit")
    assert browser.errors == []


def test_from_a_circular_to_its_cases(browser, site, desk):
    site.system("administrator").put("/api/v1/office", json={"administration": "I"})
    browser.sign_in(site.url, "planner", site.password)
    browser.follow("Screen")
    browser.look("screen-form")
    upload = desk.folder / desk.write("circular.csv", CIRCULAR)
    browser.page.get_by_label("List of proposals").set_input_files(upload)
    browser.press("Screen the list")
    browser.sees("Proposals that touch us", "screening")
    browser.fill({"Published on": "2020-03-02"})
    browser.press("Open cases for the ticked rows")
    browser.sees("Opened 1 case", "screening-opened")
    assert (browser.download(desk.folder).name, browser.errors) == ("screening.xlsx", [])


def test_every_other_page(browser, site, desk):
    browser.sign_in(site.url, "administrator", site.password)
    browser.look("desk")
    for path in (
        "stations",
        "check",
        "cases",
        "cases/1",
        "plans",
        "plans/ge75",
        "audit",
        "scan",
        "trail",
        "users",
        "account?user=viewer",
        "api/docs",
    ):
        browser.page.goto(f"{site.url}/{path}")
        browser.look(re.sub(r"\W", "-", path) + "-page")
    browser.page.goto(f"{site.url}/audit")
    browser.page.get_by_label("Plan", exact=True).select_option("ge75")
    browser.press("Run the audit")
    browser.sees("11 stations under Geneva 1975", "audit")
    browser.follow("Trail")
    browser.press("Verify the register")
    browser.sees("the trail is unbroken", "verification")
    browser.follow("Stations")
    browser.follow("MUSTERDORF")
    browser.follow("Search for a channel")
    browser.fill({"Most power wanted (kW)": "10"})
    browser.press("Search")
    browser.sees("Channels for MUSTERDORF", "scan")
    browser.press("Check 1089 kHz")
    browser.sees("NEEDS-COORDINATION under Geneva 1975", "check-geneva")
    browser.page.get_by_text("See the coverage").click()
    browser.press("Show the coverage")
    browser.sees("Coverage of MUSTERDORF", "coverage")
    browser.follow("Links")
    browser.fill(
        {
            "From": "46N49 7E24",
            "To": "59.3,18.1",
            "Month": "6",
            "Sunspot number": "80",
            "Frequency": "9,5 MHz",
        }
    )
    browser.fill({"Critical frequency (MHz)": "5,2", "Height of the layer (km)": "300"})
    browser.look("link-hf-form")
    browser.press("Study the link")
    browser.sees("At 12:00 UTC in June", "link-hf")
    browser.follow("Change the inputs")
    browser.follow("troposcatter link")
    browser.look("link-tropo-form")
    browser.press("Study the link")
    browser.sees("221.4", "link-tropo")
    browser.page.goto(f"{site.url}/cases/3")
    browser.follow("Weigh a recording")
    browser.page.get_by_label("Recording", exact=True).set_input_files(
        recording(desk, 12, 45, spread=2)
    )
    browser.fill({"Site of the receiver": "55N24 13E42"})
    browser.look("recording-form")
    browser.press("Study the recording")
    browser.sees("COMPLIANT by night", "evidence")
    browser.press("Attach it to case 3")
    browser.sees("Attached by administrator", "case-evidence")
    assert browser.errors == []
