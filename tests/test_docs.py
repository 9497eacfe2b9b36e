import os
import pkgutil
import re
import shutil
import subprocess

import pytest

from portal.core.settings import Settings
from portal.outbox.notices import Notice
from tests.support import docs, story


@pytest.mark.one_database
def test_every_curl_example_works(site_url):
    if not (shutil.which("curl") and shutil.which("jq")):
        pytest.skip("curl or jq is not installed")
    token = story.api_token("users/create", "payments/create")
    for example in [each for each in docs.examples("sh") if "curl" in each]:
        subprocess.run(
            ["/usr/bin/env", "bash", "-eo", "pipefail", "-c", example],
            env=os.environ | {"PORTAL": site_url, "API_TOKEN": token, "no_proxy": "*"},
            check=True,
        )
    assert story.mails(Notice.INVITATION, "jan@example.com")


def test_every_setting_is_described():
    described = set(re.findall(r"PORTAL_(\w+)", (docs.ROOT / "docs/configuration.md").read_text()))
    assert described == {name.upper() for name in Settings.model_fields}


@pytest.mark.parametrize("page", docs.PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall("^#+ (.*)", target.read_text().lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]


def test_the_security_page_names_tests_that_exist():
    named = re.findall(r"`(\S+\.py):*(\w*)`", (docs.ROOT / "docs/security.md").read_text())
    assert named
    for path, name in named:
        assert f"def {name or 'test_'}" in (docs.ROOT / "tests" / path).read_text()


@pytest.mark.parametrize("page", [*docs.PAGES, docs.ROOT / "CONTRIBUTING.md"], ids=lambda p: p.name)
def test_the_code_that_a_page_names_exists(page):
    packages = "|".join(each.name for each in (docs.ROOT / "portal").iterdir() if each.is_dir())
    text = page.read_text()
    for path in re.findall(rf"`(?:portal/)?((?:{packages})/[\w/]+\.py)`", text):
        assert any((docs.ROOT / top / path).exists() for top in ("portal", "tests")), path
    if page.name == "architecture.md":
        for name in re.findall(rf"`((?:{packages})(?:\.\w+)+)`", text):
            pkgutil.resolve_name(f"portal.{name}")
