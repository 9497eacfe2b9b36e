"""An organisation's side: its directory, and a stand-in for its OpenID provider."""

import json
from functools import cache
from importlib.resources import files as package_files
from urllib.parse import parse_qsl, urlsplit

import pytest
from joserfc import jwt
from joserfc.jwk import ECKey, KeySet
from werkzeug import Response

from portal.accounts import users
from portal.catalog import files
from portal.core import clock
from portal.core.transactions import transaction
from portal.family.seating import Line
from portal.orders import seat_orders
from portal.organisations import company_sign_in, licences, provider
from portal.organisations.directory import connection
from portal.payments.billing_details import BillingDetails, BillTo
from tests.support import story
from tests.support.clients import send

DOMAIN = "corp.example.com"
USER = "urn:ietf:params:scim:schemas:core:2.0:User"
PATCH = "urn:ietf:params:scim:api:messages:2.0:PatchOp"


def load_campus():
    with transaction():
        files.load(package_files("portal.demo").joinpath("campus.toml").read_bytes())


def vouch(family, *domains, networks=None):
    with transaction():
        vouched = domains or [DOMAIN]
        return licences.update(family, vouched=vouched, typed_networks=networks, by=story.STAFF)


_ON_INVOICE = {"on_invoice": True, "by": story.STAFF}
_BILLED = BillTo(BillingDetails(company="Corp", address="1 Road", city="Nitra", country="SK"))


def sell_on_invoice(owner, code, count=None, **options):
    return story.order(owner, code, count, bill_to=_BILLED, **_ON_INVOICE, **options)


def add_on_invoice(term, count):
    with transaction():
        ordered, family = term.subscription.type, term.family
        priced = seat_orders.price_order(family, ordered, [Line(ordered, count)], bill_to=_BILLED)
        return story.place(family.owner, priced, **_ON_INVOICE)


def access_at(email):
    user = users.find(email)
    return story.access_of(user) if user else set()


@pytest.fixture
def team(owner):
    """A family of three seats, at the vouched domain."""
    return vouch(story.buy_term(owner, "team_year", 3).family).family


@pytest.fixture
def campus(owner):
    load_campus()
    return vouch(story.buy_term(owner, "campus_year").family, f"*.{DOMAIN}").family


class Directory:
    """Calls SCIM with a family's token."""

    def __init__(self, app, family):
        self.app, self.ids = app, {}
        with transaction():
            self.token = connection.new_token(family, family.owner)

    def call(self, method, path, body=None, **options):
        headers = {"Authorization": f"Bearer {self.token}", "Content-Type": "application/scim+json"}
        options |= {"json": body} if body is not None else {}
        client = self.app.test_client()
        return send(self.app, client, method, f"/scim/v2{path}", headers=headers, **options)

    def add(self, email, **more):
        answer = self.call("POST", "/Users", {"schemas": [USER], "userName": email} | more)
        assert answer.status_code == 201, answer.json
        self.ids[email] = answer.json["id"]

    def patch(self, email, *operations):
        body = {"schemas": [PATCH], "Operations": operations}
        answer = self.call("PATCH", f"/Users/{self.ids[email]}", body)
        assert answer.status_code in (200, 204), answer.json

    def set_active(self, email, is_active):
        if email in self.ids:
            self.patch(email, {"op": "replace", "path": "active", "value": is_active})
        else:
            self.add(email, active=is_active)

    def delete(self, email):
        assert self.call("DELETE", f"/Users/{self.ids.pop(email)}").status_code == 204

    def find(self, condition):
        found = self.call("GET", "/Users", query_string={"filter": condition}).json
        return [each["userName"] for each in found.get("Resources", [])]


@cache
def _key(name):
    return ECKey.generate_key("P-256", {"kid": "one"})


class StandIn:
    """A provider that says whatever the test wants. `oidc-provider` is the independent one."""

    def __init__(self, site):
        self.site, self.issuer, self.tokens = site, site.url, {}
        self.document = {"issuer": site.url} | {
            name: f"{site.url}/{name}"
            for name in ("authorization_endpoint", "token_endpoint", "jwks_uri")
        }
        site.answer = self._answer

    def _answer(self):
        path, body, _headers = self.site.current.request
        code = dict(parse_qsl(body.decode())).get("code")
        found = {
            "/.well-known/openid-configuration": self.document,
            "/jwks_uri": KeySet([_key("own")]).as_dict(private=False),
            "/token_endpoint": self.tokens.pop(code, {"error": "invalid_grant"}),
        }.get(path)
        return Response(json.dumps(found), 200 if found else 404)

    def connect(self, family):
        found = provider.discover(self.issuer, "portal", "secret")
        with transaction():
            company_sign_in.set_provider(family, found, family.owner)
        return licences.find(family)

    def answer_to(self, url, email, *, key="own", **claims):
        """The URL to which the provider sends back a browser that came by this one."""
        asked = dict(parse_qsl(urlsplit(url).query))
        now = int(clock.now().timestamp())
        usual = {"iss": self.issuer, "aud": "portal", "iat": now, "exp": now + 60}
        usual |= {"sub": f"id of {email}", "email": email, "nonce": asked["nonce"]}
        token = jwt.encode({"alg": "ES256", "kid": "one"}, usual | claims, _key(key))
        self.tokens[asked["state"]] = {"id_token": token, "access_token": "a"}
        return f"{asked['redirect_uri']}?code={asked['state']}&state={asked['state']}"

    def begin(self, browser, family, query=""):
        page = browser.get(licences.find(family).sign_in_path + query, follow=False)
        return page.response.location

    def sign_in(self, browser, family, email, **claims):
        return browser.get(self.answer_to(self.begin(browser, family), email, **claims))


@pytest.fixture
def stand_in(other_site, configure):
    configure(webhooks_allow_private=True)
    return StandIn(other_site)
