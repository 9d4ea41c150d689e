import pytest


@pytest.fixture(autouse=True)
def _no_pictures(monkeypatch):
    """They take most of a workbook's time, and the browser's tests draw them."""
    for sheet in ("_add_figures", "add_territories"):
        monkeypatch.setattr(f"compliance.reports.check.workbook.{sheet}", lambda *_: None)
