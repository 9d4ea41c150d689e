import functools
import gc
import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command line does

import pytest
import typer.main
from hypothesis import HealthCheck, settings

from tests.support import ROOT, Office

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("quick")
# Typer would build the whole command line anew for each of the thousands of commands that run here.
typer.main.get_command = functools.cache(typer.main.get_command)
gc.set_threshold(200_000)  # as the command line does


@pytest.fixture(autouse=True)
def _no_ambient_register(monkeypatch):
    monkeypatch.delenv("COMPLIANCE_DB", raising=False)
    monkeypatch.delenv("COMPLIANCE_TRACEBACK", raising=False)
    monkeypatch.setenv("COMPLIANCE_USER", "planner")
    monkeypatch.setenv("COMPLIANCE_CORES", "1")  # the other cores run tests too


@pytest.fixture(autouse=True)
def _no_pictures(request, monkeypatch):
    """They take most of a workbook's time, so only the tests marked `pictures` draw them."""
    if not request.node.get_closest_marker("pictures"):
        for sheet in ("_add_figures", "add_territories"):
            monkeypatch.setattr(f"compliance.reports.check.workbook.{sheet}", lambda *_: None)


@pytest.fixture
def desk(tmp_path, monkeypatch, capsys):
    """An empty folder in which commands run."""
    monkeypatch.chdir(tmp_path)
    return Office(tmp_path, monkeypatch, capsys)


@pytest.fixture
def office(desk):
    """A desk with a register that holds Copenhagen and Beromünster."""
    return desk.furnished()


@pytest.fixture(scope="session")
def samples():
    """Real files from outside, which have no licence that would let the project keep them."""
    if not (folder := os.environ.get("COMPLIANCE_SAMPLES")):
        pytest.skip("COMPLIANCE_SAMPLES does not name the folder of outside sample files")
    return ROOT / folder


@pytest.fixture(scope="session")
def lfmf():
    try:
        from ITS.Propagation.LFMF import LFMF, Polarization
    except (ImportError, OSError, NotImplementedError):
        pytest.skip("proplib-lfmf has no build for this machine")

    def field(distance_km, frequency_khz, ground):
        sigma = ground.conductivity_ms_m / 1000
        path = (distance_km, ground.permittivity, sigma, Polarization.Vertical)
        return LFMF(0, 0, frequency_khz / 1000, 1000, 315, *path).E__dBuVm

    return field


def pytest_sessionfinish(session):
    """With COMPLIANCE_NO_SKIPS set, as in CI, a skipped test fails the run."""
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if os.environ.get("COMPLIANCE_NO_SKIPS") and reporter and reporter.stats.get("skipped"):
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


def pytest_collection_modifyitems(items):
    """The longest tests first, so that no worker is left with one at the end."""
    items.sort(key=lambda item: item.path.name not in ("test_browser.py", "test_api.py"))


def pytest_collection_finish():
    """The libraries and the tests stay to the end, so the collector need not go through them."""
    gc.freeze()
