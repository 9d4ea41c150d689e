"""python -m tests.benchmarks.live_map"""

import shutil
import statistics
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from compliance.actions import accounts
from tests.benchmarks.audit import write_plan_extract
from tests.benchmarks.measure import COMPLIANCE, run, seconds
from tests.web.conftest import Site, serving

PASSWORD = "three plain words"
PAN = """async () => {
  const canvas = document.querySelector(".map-canvas"), times = [];
  for (let n = 0; n < 60; n++) {
    const began = performance.now();
    canvas.dispatchEvent(new KeyboardEvent("keydown", { key: n % 2 ? "ArrowLeft" : "ArrowRight" }));
    await new Promise(requestAnimationFrame);
    times.push(performance.now() - began);
  }
  return times;
}"""


def measure(page, url):
    opening_s = seconds(lambda: (page.goto(url), page.wait_for_selector("[data-drawn]")))
    page.locator(".map-canvas").scroll_into_view_if_needed()
    frames_ms = sorted(page.evaluate(PAN))
    return (
        f"opens in {opening_s:.1f} s; a frame of panning takes "
        f"{statistics.median(frames_ms):.0f} ms, and 9 of 10 under {frames_ms[53]:.0f} ms"
    )


def main():
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        db, listed = str(Path(name) / "map.db"), Path(name) / "list.csv"
        write_plan_extract(listed, 10_000)
        for step in (["init"], ["plan", "load", "ge75"], ["import", listed]):
            run([*COMPLIANCE, "--db", db, *step])
        accounts.add_account("viewer", "viewer", PASSWORD, db=db, person="setup")
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        with serving(db) as url:
            cookies = Site(url, db, PASSWORD, {}).signed_in("viewer").cookies
            page.context.add_cookies(
                [{"name": k, "value": v, "url": url} for k, v in cookies.items()]
            )
            for what, path in (
                ("111 stations", "/stations?name=S99"),
                ("10,000 stations", "/stations"),
                ("a channel among them", "/map?plan=ge75&frequency_khz=999"),
            ):
                print(f"{what}: {measure(page, url + path)}")


if __name__ == "__main__":
    main()
