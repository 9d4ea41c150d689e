"""A page in Chromium, used as a person does: by its labels and its words."""

import os
from pathlib import Path
from urllib.parse import urlsplit

from axe_playwright_python.base import AXE_SCRIPT

VIOLATIONS = """async () => (await axe.run({ resultTypes: ["violations"] })).violations.flatMap(
  (rule) => rule.nodes.map((node) => `${rule.id}: ${node.html} ${node.failureSummary}`))"""
UNLABELLED = """[...document.querySelectorAll("input:not([type=hidden]), select, textarea")]
  .filter((field) => !field.labels.length && !field.ariaLabel).length"""
PICTURES = """Promise.all([...document.images].filter((image) => image.checkVisibility())
  .map((image) => Object.assign(image, { loading: "eager" }).decode()))"""


class Browser:
    """Gathers in `errors` what the console reports, and each request to another host."""

    def __init__(self, context, url):
        self.url, self.errors = url, []
        context.on("request", self._note_other_host)
        self.page = page = context.new_page()
        page.on("console", lambda said: said.type == "error" and self.errors.append(said.text))
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.on("dialog", lambda dialog: (self.errors.append("A script ran."), dialog.dismiss()))

    def _note_other_host(self, request):
        if urlsplit(request.url).netloc not in ("", urlsplit(self.url).netloc):
            self.errors.append(f"A request went to {request.url}")

    def open(self, path):
        self.page.goto(self.url + path)

    def sign_in(self, name, password):
        self.fill({"Name": name, "Password": password})
        self.page.keyboard.press("Enter")
        self.sees("My cases")

    def fill(self, fields):
        for label, text in fields.items():
            self.field(label).fill(text)

    def field(self, label):
        return self.page.get_by_label(label, exact=True).locator("visible=true")

    def follow(self, name):
        self.page.get_by_role("link", name=name, exact=True).first.click()

    def press(self, name):
        self.page.get_by_role("button", name=name).click()

    def sees(self, text):
        self.page.get_by_text(text).locator("visible=true").first.wait_for(timeout=60_000)

    def look(self, name):
        """Map and pictures are drawn, fields have labels, and the page fits a phone and a desk."""
        page = self.page
        page.wait_for_load_state()
        if page.locator("[data-map]").count():
            page.wait_for_selector("[data-drawn]:not(.loading, .failed)")
        page.evaluate(PICTURES)
        assert page.evaluate(UNLABELLED) == 0, name
        for width in (390, 1280):
            page.set_viewport_size({"width": width, "height": 800})
            assert page.evaluate("document.documentElement.scrollWidth") <= width, name
            if folder := os.environ.get("COMPLIANCE_SCREENSHOTS"):
                page.wait_for_timeout(400)  # the map redraws
                page.screenshot(path=Path(folder, f"{name}-{width}.png"), full_page=True)

    def examine(self, name):
        """As `look`, and axe finds nothing under its default rules."""
        self.look(name)
        # Chromium's debugger brings axe in, so the pages keep their content security policy.
        self.page.evaluate(AXE_SCRIPT)
        assert self.page.evaluate(VIOLATIONS) == [], name

    def download(self, folder):
        with self.page.expect_download(timeout=60_000) as waiting:
            self.follow("Download the workbook")
        waiting.value.save_as(path := folder / waiting.value.suggested_filename)
        return path
