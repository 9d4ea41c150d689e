"""Makes the manual's pictures from the demo's office: `python -m tests.manual.pictures [NAME...]`.

It needs Chromium, LibreOffice with Calc and Writer, and pdftoppm. Look at each picture afterwards.
"""

import io
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
from PIL import Image, ImageOps
from playwright.sync_api import sync_playwright

from compliance.actions.accounts import add_account
from compliance.actions.demo import furnish_office
from compliance.actions.first_start import make_missing_register
from compliance.actions.office import set_office
from tests.manual.pages import DOCS, page_files
from tests.support import DEMO
from tests.web.browser import Browser
from tests.web.conftest import serving

FOLDER = DOCS / "pictures"
WIDTH_PX, MARGIN_PX = 1140, 12
ABOVE_THE_FOOTER = 0.93
# As narrow as the font that Windows shows, and the same on every machine that makes the pictures.
FONT = "document.body.style.fontFamily = 'Liberation Sans, Arial, sans-serif'"


def shot(
    browser: Browser, first: str, last: str | None = None, below_px: int = MARGIN_PX
) -> Image.Image:
    """The page from the top of one element to the foot of another. Both are named by selectors."""
    page = browser.page
    page.locator(last or first).first.wait_for(timeout=120_000)
    page.evaluate(FONT)
    if page.locator("[data-map]").count():
        page.wait_for_selector("[data-drawn]:not(.loading, .failed)")
    page.wait_for_load_state("networkidle")
    page.evaluate("document.activeElement.blur(); scrollTo(0, 0)")
    page.mouse.move(0, 0)
    page.wait_for_timeout(1000)  # the map redraws
    upper, lower = (page.locator(each).first.bounding_box() for each in (first, last or first))
    assert upper
    assert lower
    whole = Image.open(io.BytesIO(page.screenshot(full_page=True)))
    top, foot = max(upper["y"] - MARGIN_PX, 0), lower["y"] + lower["height"] + below_px
    return whole.crop((0, round(top), whole.width, round(foot)))


def section(heading: str) -> str:
    return f'section:has(> h2:text-is("{heading}"))'


def first_page(content: bytes, suffix: str) -> Image.Image:
    """Of a workbook or a letter as it is printed, without its footer and white margins."""
    with tempfile.TemporaryDirectory() as folder:
        (document := Path(folder, "document").with_suffix(suffix)).write_bytes(content)
        profile = f"-env:UserInstallation={Path(folder, 'profile').as_uri()}"
        for command in (
            ["soffice", profile, "--headless", "--convert-to", "pdf", document.name],
            ["pdftoppm", "-png", "-r", "100", "-singlefile", "document.pdf", "page"],
        ):
            subprocess.run(command, cwd=folder, check=True, capture_output=True)
        page = Image.open(Path(folder, "page.png")).convert("RGB")
    page = page.crop((0, 0, page.width, round(page.height * ABOVE_THE_FOOTER)))
    printed = page.crop(ImageOps.invert(page).getbbox())
    return ImageOps.expand(ImageOps.expand(printed, 2 * MARGIN_PX, "white"), 1, "#9aa5b1")


def check_musterdorf(browser: Browser, power_kw: float) -> None:
    browser.open("/check?name=Musterdorf")
    browser.follow("MUSTERDORF")
    browser.fill({"Power (kW)": str(power_kw)})
    browser.page.get_by_role("button", name="Check", exact=True).last.click()
    browser.sees("Go on")


def open_case(browser: Browser, station: str) -> None:
    browser.open(f"/cases?text={station}")
    browser.page.locator('td a[href^="/cases/"]').first.click()
    browser.sees("Steps")


def first_steps(browser: Browser) -> Image.Image:
    browser.open("/")
    return shot(browser, "header", section("First steps"))


def import_preview(browser: Browser) -> Image.Image:
    browser.open("/import")
    browser.field("Station list").set_input_files(DEMO / "ge75-extract.csv")
    browser.press("Read the list")
    browser.sees("Nothing is imported yet")
    return shot(browser, "h1", "tbody tr:nth-child(5)", below_px=0)


def check(browser: Browser) -> Image.Image:
    check_musterdorf(browser, 10)
    browser.page.get_by_text("Open a case").click()  # folded, it fits beside the map
    return shot(browser, "h1", ".live-map")


def affected_stations(browser: Browser) -> Image.Image:
    check_musterdorf(browser, 10)
    heading = 'h2:text-is("Affected stations")'
    return shot(browser, heading, f"{heading} + *")


def doubtful(browser: Browser) -> Image.Image:
    """The verdict and the doubts, without the map that stands between them."""
    check_musterdorf(browser, 2)
    parts = shot(browser, ".lead", ".verdict"), shot(browser, "#doubts")
    joined = Image.new("RGB", (WIDTH_PX, sum(part.height for part in parts)))
    joined.paste(parts[0])
    joined.paste(parts[1], (0, parts[0].height))
    return joined


def workbook(browser: Browser) -> Image.Image:
    check_musterdorf(browser, 10)
    with tempfile.TemporaryDirectory() as folder:
        return first_page(browser.download(Path(folder)).read_bytes(), ".xlsx")


def remedies(browser: Browser) -> Image.Image:
    check_musterdorf(browser, 10)
    browser.press("Find what would pass")
    browser.sees("Back to the check")
    return shot(browser, "h1", "tbody tr:nth-child(4)", below_px=0)


def case(browser: Browser) -> Image.Image:
    open_case(browser, "Musterdorf")
    return shot(browser, "h1", "details[open] button")


def letter(browser: Browser) -> Image.Image:
    open_case(browser, "Musterwald")
    address = f"{browser.page.url}/letter.docx?partner=E&language=en"
    return first_page(browser.page.request.get(address).body(), ".docx")


def desk(browser: Browser) -> Image.Image:
    browser.open("/")
    return shot(browser, section("Neighbours' proposals"))


def incoming_case(browser: Browser) -> Image.Image:
    open_case(browser, "Poggio")
    return shot(browser, "h1", ".live-map")


def screening(browser: Browser) -> Image.Image:
    circular = page_files(DOCS / "tasks/answer-a-neighbour.md")["circular.csv"]
    browser.open("/screen")
    browser.field("List of proposals").set_input_files(
        {"name": "circular.csv", "mimeType": "text/csv", "buffer": circular.encode()}
    )
    browser.press("Screen the list")
    browser.sees("Proposals that touch us")
    return shot(browser, "h1", "section:has(button.primary)")


def audit(browser: Browser) -> Image.Image:
    browser.open("/audit")
    browser.field("Plan").select_option("ge75")
    browser.press("Run the audit")
    browser.sees("See the plan")
    browser.fill({"Country": "SUI"})
    browser.press("Filter")
    browser.page.wait_for_url("**/*administration=SUI*")
    return shot(browser, "h1", "tbody tr:nth-child(5)", below_px=0)


def trail(browser: Browser) -> Image.Image:
    browser.open("/trail?subject=case")
    return shot(browser, "h1", "tbody tr:nth-child(7)", below_px=0)


Scene = Callable[[Browser], Image.Image]
OF_A_NEW_OFFICE: dict[str, Scene] = {"first-steps": first_steps, "import": import_preview}
OF_THE_DEMO: dict[str, Scene] = {
    "check": check,
    "affected-stations": affected_stations,
    "doubts": doubtful,
    "workbook": workbook,
    "remedies": remedies,
    "case": case,
    "letter": letter,
    "desk": desk,
    "incoming-case": incoming_case,
    "screening": screening,
    "audit": audit,
    "trail": trail,
}
PICTURES = OF_A_NEW_OFFICE | OF_THE_DEMO


def new_office(db: Path, person: str) -> str:
    """Returns the password of the account "administrator"."""
    password = "only for the pictures"
    make_missing_register(db)
    add_account("administrator", "administrator", password, db=db, person=person)
    set_office(administration="SUI", db=db, person=person)
    return password


def with_palette(picture: Image.Image) -> Image.Image:
    """For a small file. The commonest colours stay exact, or backgrounds would be tinted."""
    pixels = np.asarray(picture.convert("RGB"), dtype=np.int32)
    colours, places, counts = np.unique(
        pixels.reshape(-1, 3), axis=0, return_inverse=True, return_counts=True
    )
    spread = picture.convert("RGB").quantize(192, Image.Quantize.MAXCOVERAGE).getpalette()
    palette = np.vstack([colours[np.argsort(-counts)[:64]], np.reshape(spread or [], (-1, 3))])
    nearest = np.square(colours[:, None] - palette).sum(axis=2).argmin(axis=1)
    reduced = Image.fromarray(nearest[places].reshape(pixels.shape[:2]).astype(np.uint8))
    reduced.putpalette(palette.astype(np.uint8).tobytes())
    return reduced


def main(wanted: list[str]) -> None:
    if unknown := set(wanted) - set(PICTURES):
        sys.exit(f"There is no picture {min(unknown)}. Choose from: {', '.join(PICTURES)}.")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        chromium = playwright.chromium.launch(
            executable_path=shutil.which("chromium") or shutil.which("chromium-browser"),
            args=["--disable-lcd-text"],  # coloured fringes would use up the palette
        )
        for furnish, account, scenes in (
            (new_office, "administrator", OF_A_NEW_OFFICE),
            (furnish_office, "planner", OF_THE_DEMO),
        ):
            if not (names := [name for name in scenes if name in (wanted or PICTURES)]):
                continue
            password = furnish(db := Path(folder, f"{account}.db"), "administrator")
            with (
                serving(str(db)) as url,
                chromium.new_context(viewport={"width": WIDTH_PX, "height": 800}) as context,
            ):
                browser = Browser(context, url)
                browser.open("/")
                browser.sign_in(account, password)
                for name in names:
                    with_palette(scenes[name](browser)).save(FOLDER / f"{name}.png", optimize=True)
                    print(name)


if __name__ == "__main__":
    main(sys.argv[1:])
