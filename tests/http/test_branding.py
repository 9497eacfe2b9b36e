import gzip

import pytest

from portal.app import create_app
from portal.core.errors import Misconfigured
from portal.core.settings import load_settings
from portal.outbox.notices import Notice
from tests.support import docs, story
from tests.support.clients import Visitor

pytestmark = pytest.mark.one_database


def test_overrides_in_the_data_folder_win(app, owner, tmp_path):
    for name, text in {
        "templates/base.html": docs.examples("jinja", "branding")[0],
        "static/fonts.css": "body { font-family: serif }",
        "static/icon.svg": "<svg/>",
    }.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    changes = {"home": tmp_path, "logo": "icon.svg", "brand_color": "#1d4e89"}
    visitor = Visitor(create_app(app.config["SETTINGS"].model_copy(update=changes)))

    page = visitor.get("/login")
    styles = [visitor.get(link["href"]).response.text for link in page.html.select("link")]
    assert "body { font-family: serif }" in styles
    assert ":root { --brand: #1d4e89; }\n" in styles
    assert visitor.get(page.html.select_one(".brand img")["src"]).response.text == "<svg/>"

    seat = story.open_seats(story.buy_term(owner))[0]
    for path in ("/", seat.path, story.order(owner, "web_year").path):
        page = visitor.get(path)
        assert page.html.select('link[href*="fonts.css"]')
        assert page.texts(".motto") == ["All the news since 1921", "Printed in Bratislava"]
        assert page.html.select(".masthead ~ .colophon")


def test_static_files_are_compressed_and_cached_by_content(visit):
    visitor = visit()
    url = visitor.get("/login").html.select_one("link[rel=stylesheet]")["href"]
    packed = visitor.get(url, headers={"Accept-Encoding": "gzip"}).response
    assert gzip.decompress(packed.data) == visitor.get(url).response.data
    assert packed.cache_control.immutable
    assert not visitor.get(url.partition("?")[0]).response.cache_control.immutable
    assert visitor.get("/static/../pyproject.toml").status == 404


def test_every_mail_has_a_preview_in_the_brand_colour(support, configure):
    configure(brand_color="1d4e89")
    assert "previews/welcome" in support.get("/admin/mail/previews").response.text
    for notice in Notice:
        assert support.get(f"/admin/mail/previews/{notice}").status == 200
    assert "#1d4e89" in support.get("/admin/mail/previews/welcome").response.text


def test_a_missing_logo_or_a_url_for_a_domain_stops_start_up(app, monkeypatch):
    with pytest.raises(Misconfigured, match=r"PORTAL_LOGO: .*static/nope\.png"):
        create_app(app.config["SETTINGS"].model_copy(update={"logo": "nope.png"}))
    monkeypatch.setenv("PORTAL_COOKIE_DOMAIN", "https://example.com")
    with pytest.raises(Misconfigured, match="PORTAL_COOKIE_DOMAIN"):
        load_settings()
