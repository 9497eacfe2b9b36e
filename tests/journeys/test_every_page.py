"""Every page and mail in Chromium.

CI sees each once, in one of four looks. With WALK_TO set to a folder, each is seen in every look
and every language, and a screenshot is left there.
"""

import os
import re
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from flask import template_rendered

from portal.catalog import lookup
from portal.core.paths import LANGUAGES
from portal.demo import sample
from tests.journeys.tour import Tour
from tests.support.browser import DESKTOP, PHONE, scrolls_sideways

FOLDER = os.environ.get("WALK_TO")
LOOKS = [(PHONE, "dark"), (DESKTOP, "light"), (PHONE, "light"), (DESKTOP, "dark")]
WCAG_22_AA = {
    "runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"],
    "resultTypes": ["violations"],
}
VIOLATIONS = "async options => (await axe.run(options)).violations"

pytestmark = pytest.mark.one_database


@pytest.fixture
def sample_site(configure, bank, pretend_bank, invoicing_on, site_url):
    configure(iban="SK3112000000198742637541", smtp_url="smtp://127.0.0.1:1")
    configure(support_email="help@example.com")
    sample.fill()


@pytest.fixture
def rendered(app):
    names = set()

    def note(_app, template, **_rest):
        names.add(template.name)

    with template_rendered.connected_to(note, app):
        yield names


def page_templates(app):
    """Those that extend a frame, and are not themselves one."""
    environment = app.jinja_env
    sources = {
        name: environment.loader.get_source(environment, name)[0]
        for name in app.jinja_loader.list_templates()
    }
    frames = {name: re.findall('{% extends "(.*?)"', source) for name, source in sources.items()}
    extended = {frame for each in frames.values() for frame in each} - {"staff/list.html"}
    return {name for name in frames if frames[name]} - extended


def internal_names(page):
    """Words such as not_sent, outside the places that are meant to show codes."""
    prose = [each for each in page.html.main.strings if not each.find_parent(["code", "pre"])]
    found = re.findall(r"(?<![\w/])[a-z]+(?:_[a-z]+)+\b|\bNone\b(?![.:])", " ".join(prose))
    return [word for word in found if not lookup.find(word)]  # The catalog's codes are staff's own.


def show(tab, page):
    """The answer that the tour got, with its policy. Styles and scripts come from the server."""
    policy = {"Content-Security-Policy": page.response.headers["Content-Security-Policy"]}
    answer = {"body": page.response.data, "content_type": "text/html", "headers": policy}
    tab.route("**/shown", lambda route: route.fulfill(**answer), times=1)
    tab.goto("/shown")


def faults(tab, looks, name):
    tab.set_viewport_size(PHONE)
    if scrolls_sideways(tab):
        yield "It scrolls sideways."
    for viewport, scheme in looks:
        tab.set_viewport_size(viewport)
        tab.emulate_media(color_scheme=scheme)
        for violation in tab.evaluate(VIOLATIONS, WCAG_22_AA):
            yield f"{violation['id']}, {scheme}: {violation['nodes'][0]['html']}"
        if FOLDER:
            path = Path(FOLDER) / f"{viewport['width']}-{scheme}-{name}.png"
            tab.screenshot(path=path, full_page=True)


# German has the longest words.
@pytest.mark.parametrize("language", LANGUAGES if FOLDER else ["de"])
def test_every_page_fits_a_phone_passes_axe_and_logs_no_error(
    app, sample_site, rendered, browse, language
):
    tour, tab, found = Tour(language), browse(), []
    tab.add_init_script(Axe().axe_script)  # Sent once: for each page anew, it is slow.
    mails = tour.mails() if FOLDER else tour.mails()[::7]
    for number, page in enumerate([*tour.pages(), *mails]):
        show(tab, page)
        name = f"{language}-{number:03}{re.sub(r'[^a-z]+', '-', page.url)[:40]}"
        own = [*faults(tab, LOOKS if FOLDER else [LOOKS[number % len(LOOKS)]], name)]
        found += [
            (page.url, each) for each in own + (internal_names(page) if page.html.main else [])
        ]
    assert not found, "\n".join(map(str, found))
    assert page_templates(app) <= rendered
