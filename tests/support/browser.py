"""Chromium, pointed at the test's own site on loopback."""

import shutil
from threading import Thread

import pytest
from flask import has_app_context
from playwright.sync_api import expect, sync_playwright
from werkzeug.serving import make_server

from portal.core.db import db
from tests.support.story import PASSWORD

DESKTOP = {"width": 1280, "height": 900}
PHONE = {"width": 320, "height": 640}

expect.set_options(timeout=20_000)


@pytest.fixture(scope="session")
def chromium():
    # The shell is the same engine without the windows, and takes half the processor time.
    names = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def site_url(app, configure):
    server = make_server("127.0.0.1", 0, app, threaded=True)
    configure(base_url=f"http://127.0.0.1:{server.port}")
    Thread(target=server.serve_forever, args=[0.05]).start()
    yield f"http://127.0.0.1:{server.port}"
    server.shutdown()


@pytest.fixture
def browse(chromium, site_url):
    """Opens a page in a browser of its own. A script or policy error in it fails the test."""
    contexts, errors = [], []

    def note(message):
        if message.type == "error" and "the server responded with a status" not in message.text:
            errors.append(message.text)

    def open_page(user=None, *, viewport=DESKTOP, javascript=True, **options):
        context = chromium.new_context(
            base_url=site_url, viewport=viewport, java_script_enabled=javascript, **options
        )
        context.grant_permissions(["clipboard-read", "clipboard-write"])
        contexts.append(context)
        page = context.new_page()
        page.on("console", note)
        page.on("pageerror", errors.append)
        if user:
            page.goto("/login")
            page.get_by_label("Email address").fill(user.email)
            page.get_by_label("Password").fill(PASSWORD)
            press(page, "Sign in")
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert errors == []


def press(page, name):
    """Press a button that leads to another page, and wait for that page."""
    with page.expect_navigation():
        page.get_by_role("button", name=name, exact=True).last.click()
    if has_app_context():
        db.session.expire_all()  # The server has changed what the test had read.


def scrolls_sideways(page):
    return page.evaluate("document.documentElement.scrollWidth > innerWidth")
