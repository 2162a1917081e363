"""One server and one browser for each test process, and a fresh tab for each test."""

import pytest
from playwright.sync_api import expect

from support.browser import PATIENCE_MS, Server, chromium, new_page, visit

expect.set_options(timeout=PATIENCE_MS)
WORKSHOP = "twocut=1&view=explore&example=workshop"


@pytest.fixture(scope="session")
def server():
    with Server() as running:
        yield running


# Playwright keeps an event loop running, which must be gone before other tests start their own.
@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture
def blank_tab(browser):
    """Makes tabs that share nothing. A console error or an outside request fails the test."""
    problems, pages = [], []

    def make(**options):
        pages.append(new_page(browser, problems, **options))
        return pages[-1]

    yield make
    found = list(problems)
    for page in pages:
        page.context.close()
    assert not found


@pytest.fixture
def open_app(blank_tab, server):
    """`open_app("twocut=1&view=dive", size=(1920, 1080), dark=True)` gives a loaded tab.

    A traceback in the server's log fails the test.
    """
    logged = len(server.log)
    yield lambda link=WORKSHOP, **options: visit(blank_tab(**options), server.url, link)
    assert "Traceback" not in server.log[logged:], server.log[logged:]


@pytest.fixture
def page(open_app):
    """Explore on the workshop example."""
    return open_app()
