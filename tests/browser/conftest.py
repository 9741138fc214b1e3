"""One server, one browser and one page serve all of these tests."""

import shutil

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.lab import Lab, serve

_BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")


@pytest.fixture(scope="package")
def running_lab(tmp_path_factory):
    browser_path = next(filter(None, map(shutil.which, _BROWSERS)), None)
    if browser_path is None:
        pytest.skip("no Chromium browser is on the PATH")
    home = tmp_path_factory.mktemp("jupyter")
    with serve(home) as address, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=browser_path)
        page = browser.new_page(viewport={"width": 1200, "height": 1300})
        yield Lab(page, address, home / "notebooks")
        browser.close()


@pytest.fixture
def lab(running_lab):
    """Every test also checks that no script of ours failed, and that nothing came from outside."""
    yield running_lab
    errors, running_lab.errors[:] = running_lab.errors[:], []
    assert not [error for error in errors if "blob:" in error]
    local = ("http://127.0.0.1:", "blob:", "data:")
    assert not [address for address in running_lab.addresses if not address.startswith(local)]
