import pytest
import requests
from playwright.sync_api import expect

from portal.accounts.models import Role
from tests.support import peers, story
from tests.support.browser import PHONE, press, scrolls_sideways
from tests.support.organisations import DOMAIN, PATCH, USER


def be_at_the_provider(page, email):
    page.get_by_placeholder("Enter any login").fill(email)
    page.get_by_placeholder("and password").fill("any")
    press(page, "Sign-in")
    press(page, "Continue")


@pytest.mark.one_database
def test_a_colleague_signs_in_reads_and_is_locked_out_by_the_directory(
    browse, site_url, configure, team, owner, ann
):
    configure(webhooks_allow_private=True)
    eva, admin = f"eva@{DOMAIN}", story.person(f"admin@{DOMAIN}", role=Role.ADMIN)
    desk = browse(owner)
    desk.goto(f"/families/{team.id}")
    desk.get_by_role("link", name="Company sign-in and directory").click()

    def sign_in(claimed):
        page = browse(viewport=PHONE)
        page.goto("/login")
        page.get_by_role("link", name="Sign in with your company's account").click()
        page.get_by_label("Your address at work").fill(eva)
        page.get_by_role("button", name="Continue").click()
        be_at_the_provider(page, claimed)
        assert not scrolls_sideways(page)
        return page

    def reads(page):
        cookies = {each["name"]: each["value"] for each in page.context.cookies()}
        headers = {"Authorization": f"Bearer {cookies.get('n_token')}"}
        answer = requests.get(f"{site_url}/api/v1/users/subscriptions", headers=headers, timeout=9)
        return [each["access"] for each in answer.json().get("subscriptions", [])] == [["web"]]

    with peers.oidc_provider(desk.get_by_label("Redirect URI").input_value()) as issuer:
        desk.get_by_label("Issuer").fill(issuer)
        desk.get_by_label("Client ID").fill("portal")
        desk.get_by_label("Client secret").fill("a typo")
        press(desk, "Save")
        desk.get_by_role("button", name="Test the sign-in").click()
        be_at_the_provider(desk, eva)
        expect(desk.locator("#sign-in")).to_contain_text("does not accept the client ID or its")
        desk.get_by_text("Settings", exact=True).click()
        desk.get_by_label("Client secret").fill("a secret + 1")
        press(desk, "Save")
        desk.get_by_role("button", name="Test the sign-in").click()
        expect(desk.locator("body")).to_contain_text(f"The provider signed in {eva}")

        colleague = sign_in(eva)
        expect(colleague.get_by_role("heading", level=1)).to_have_text("My subscriptions")
        assert reads(colleague)
        for someone_else in (ann, admin):
            page = sign_in(someone_else.email)
            assert "n_token" not in [each["name"] for each in page.context.cookies()]
            assert story.access_of(someone_else) == set()

    press(desk, "Make a token")
    url, token = (desk.get_by_label(e, exact=True).input_value() for e in ("SCIM address", "Token"))
    scim = {"headers": {"Authorization": f"Bearer {token}"}, "timeout": 30}
    made = requests.post(f"{url}/Users", json={"schemas": [USER], "userName": eva}, **scim).json()
    assert reads(colleague)
    leaves = {"schemas": [PATCH], "Operations": [{"op": "replace", "value": {"active": False}}]}
    assert requests.patch(f"{url}/Users/{made['id']}", json=leaves, **scim).ok
    assert not reads(colleague)
