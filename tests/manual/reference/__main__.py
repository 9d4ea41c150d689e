"""Run as `python -m tests.manual.reference`."""

from tests.manual.reference import FOLDER, PAGES

for name, page in PAGES.items():
    (FOLDER / name).write_text(page(), encoding="utf-8", newline="\n")
    print(f"Wrote {FOLDER / name}")
