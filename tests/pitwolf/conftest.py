import os
import shutil
from contextlib import contextmanager

import pytest

from pitwolf import replanning
from pitwolf.runs import open_run
from tests.pitwolf.reports.runs import hostile_pit, run

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")
OFFLINE = ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND"]


@pytest.fixture(scope="session")
def pit(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report") / "pit"
    assert run(hostile_pit(), folder, "--no-warm-start", "--population", 24) == 0
    return open_run(folder)


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if path is None:
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop(f"there is no browser to open the report in: none of {', '.join(BROWSERS)} is on PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=OFFLINE)


@pytest.fixture(scope="module")
def opened(browser):
    """Opens a folder's report from disk, and fails if it logs, alerts or fetches anything."""

    @contextmanager
    def open_report(folder):
        page, address = browser.new_page(), (folder / "report.html").as_uri()
        complaints, requests = [], []
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda complaint: complaints.append(complaint))
        page.on("request", lambda request: requests.append(request.url))
        page.goto(address)
        yield page
        page.close()
        assert complaints == []
        assert requests == [address]

    return open_report


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=True)
def _replanning_briefly(monkeypatch):
    monkeypatch.setattr(replanning, "_EVALUATIONS", 1500)
