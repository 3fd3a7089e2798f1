"""Pages of the system's own browsers. In the end a page has had no error and made no request."""

import shutil

import firefox
import pytest
from playwright.sync_api import sync_playwright


def found(needs, *programs):
    program = next(filter(shutil.which, programs), programs[0])
    needs(program)
    return shutil.which(program)


@pytest.fixture(scope="module")
def chromium_tab(needs):
    program = found(needs, "chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=["--disable-quic"])
        page, faults = browser.new_context(offline=True, color_scheme="dark").new_page(), []
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: faults.append(message))
        page.on("request", lambda sent: sent.url.startswith("file:") or faults.append(sent))
        yield page, faults


@pytest.fixture(scope="session")
def firefox_tab(needs, tmp_path_factory):
    program = found(needs, "firefox-esr", "firefox")
    with firefox.launched(program, tmp_path_factory.mktemp("profile")) as page:
        yield page, page.faults


@pytest.fixture
def page(request):
    """In dark mode. It is Chromium's, or that of each browser in a test marked `in_firefox_too`."""
    page, faults = request.getfixturevalue(f"{getattr(request, 'param', 'chromium')}_tab")
    faults.clear()
    page.set_viewport_size({"width": 1280, "height": 900})
    yield page
    assert not faults
