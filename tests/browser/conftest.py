import os
import shutil
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

REPOSITORY = Path(__file__).parents[2]
NQC = REPOSITORY / os.environ.get("CARGO_TARGET_DIR", "target") / "release/nqc"
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


@pytest.fixture(scope="session")
def nqc():
    return lambda *arguments: subprocess.run([NQC, *arguments], capture_output=True, text=True)


@pytest.fixture(scope="session")
def address():
    """Only an edit can end a hunt within the tests' patience."""
    board = REPOSITORY / "instances/nauck.json"
    command = [NQC, "explore", board, "--port", "0", "--time-limit", "600", "--quiet"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        yield server.stdout.readline().strip()
        server.terminate()
    assert server.returncode == 0


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=OFFLINE)


@pytest.fixture
def page(browser, address):
    """Fails on a script's error, on a breach of the page's policy, and on a request elsewhere."""
    page, faults = browser.new_page(viewport={"width": 1180, "height": 800}), []
    page.on("pageerror", faults.append)
    page.on("console", lambda line: "Content Security" in line.text and faults.append(line.text))
    origin = address.partition("?")[0]
    page.on("request", lambda request: origin in request.url or faults.append(request.url))
    page.goto(address)
    page.locator("#verdict[data-verdict=completable]").wait_for()
    yield page
    page.close()
    assert faults == []
