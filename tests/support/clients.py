"""Test clients. Each request gets its own context and database session, as in production."""

from functools import cached_property
from urllib.parse import urljoin

from bs4 import BeautifulSoup
from werkzeug.datastructures import MultiDict

from portal.accounts import tokens
from portal.core.db import db
from portal.core.transactions import transaction
from tests.support.story import PASSWORD


def send(app, client, method, url, **options):
    db.session.commit()
    with app.app_context():
        # Read to its end, as a browser would: a download is made only while it is read.
        response = client.open(url, method=method, **{"buffered": True} | options)
    assert response.status_code != 500, f"{method} {url} crashed"
    return response


def text_of(element):
    return " ".join(element.get_text(" ").split())


class Page:
    def __init__(self, visitor, url, response):
        self.visitor, self.url, self.response = visitor, url, response
        self.status = response.status_code
        is_html = response.mimetype == "text/html"
        self.html = BeautifulSoup(response.text if is_html else "", "html.parser")
        self.text = text_of(self.html.main) if self.html.main else ""
        self.heading = text_of(self.html.h1) if self.html.h1 else None
        if self.html.main:
            self._check()

    def _check(self):
        assert len(self.html.select("h1")) == 1
        elements = self.html.find_all()
        ids = [each["id"] for each in elements if each.has_attr("id")]
        assert len(ids) == len(set(ids))
        assert "%(" not in self.text
        for each in elements:
            assert not each.attrs.keys() & {"style", "onclick"}
            assert each.name != "script" or each.has_attr("src")
            if each.name == "form" and each.get("method") == "post":
                assert each.find(attrs={"name": "csrf_token"})

    def texts(self, selector):
        return [text_of(element) for element in self.html.select(selector)]

    def value(self, name):
        return self.html.select_one(f"[name='{name}']").get("value")

    def error(self, name):
        return " ".join(self.texts(f"[id='{name}-notes'] .error"))

    def follow(self, text):
        link = next(each for each in self.html.select("main a") if text_of(each) == text)
        return self.visitor.get(urljoin(self.url, link["href"]))

    def copy(self, link):
        """Press "Copy" beside this link, as the page's script reports it."""
        box = self.html.select_one(f".link-box:has(input[value='{link}'])")
        return self.visitor.open("POST", box["data-tell"], data={"csrf_token": box["data-token"]})

    def place(self):
        """Open the page of the first place in the list."""
        return self.visitor.get(self.html.select_one(".seat a")["href"])

    def submit(self, button_text, fields=None, **more):
        """Press a button as a browser would, sending all that its form holds."""
        buttons = self.html.select("form button:not([type=button])")
        matching = [each for each in buttons if text_of(each) == button_text]
        assert matching, f"The page has only these buttons: {[text_of(each) for each in buttons]}"
        button = matching[-1]
        form = button.find_parent("form")
        data = MultiDict(_filled_in(form))
        for name, value in ((fields or {}) | more).items():
            assert form.select(f"[name='{name}']"), f"The form has no field {name}"
            data.setlist(name, value if isinstance(value, list) else [value] if value else [])
        if button.get("name"):
            data[button["name"]] = button.get("value", "")
        url = urljoin(self.url, button.get("formaction") or form.get("action") or "")
        if button.get("formmethod", form.get("method")) != "post":
            return self.visitor.open("GET", url.partition("?")[0], query_string=data)
        return self.visitor.open("POST", url, data=data)


def _filled_in(form):
    for field in form.select("input[name], select[name], textarea[name]"):
        if field.name == "select":
            chosen = field.select_one("option[selected]") or field.option
            yield field["name"], chosen["value"]
        elif field.name == "textarea":
            yield field["name"], field.get_text()
        elif field.get("type") not in ("checkbox", "radio") or field.has_attr("checked"):
            yield field["name"], field.get("value", "")


class Visitor:
    def __init__(self, app):
        self.app, self.client = app, app.test_client()

    def open(self, method, url, *, follow=True, **options):
        url = url.removeprefix(self.app.config["SETTINGS"].base_url).partition("#")[0]
        response = send(self.app, self.client, method, url, **options)
        if follow and response.status_code in (301, 302, 303):
            return self.get(urljoin(url, response.location))
        return Page(self, url, response)

    def get(self, url, **options):
        return self.open("GET", url, **options)

    def post(self, url, data=None, **options):
        return self.open("POST", url, data={"csrf_token": self.token} | (data or {}), **options)

    @cached_property
    def token(self):
        """A CSRF token lasts as long as the browser's session."""
        return self.get("/register").value("csrf_token")

    def sign_in_again(self):
        """After a test has let months pass."""
        vars(self).pop("token", None)
        return self.signed_in_as(self.user)

    def signed_in_as(self, user):
        """What the sign-in form leaves behind, without its three pages."""
        self.user = user
        with transaction():
            token = tokens.sign_in(user)
        with self.client.session_transaction() as session:
            session.update(_user_id=user.get_id(), token_digest=tokens.digest(token))
            session.permanent = True
        self.client.set_cookie("n_token", token)
        return self

    def sign_in(self, user, password=PASSWORD):
        self.user = user
        self.get("/login").submit("Sign in", email=user.email, password=password)
        assert self.is_signed_in
        return self

    @property
    def is_signed_in(self):
        return self.get("/account", follow=False).status == 200


class Api:
    def __init__(self, app, token=None):
        self.app, self.token = app, token

    def as_user(self, user):
        with transaction():
            return Api(self.app, tokens.issue(user))

    def open(self, method, name, headers=None, **options):
        headers = ({"Authorization": f"Bearer {self.token}"} if self.token else {}) | (
            headers or {}
        )
        client = self.app.test_client()
        response = send(self.app, client, method, f"/api/v1/{name}", headers=headers, **options)
        if response.status_code != 200:
            assert response.json["status"] == "error"
            assert response.json["code"]
            assert response.json["message"]
        return response

    def get(self, name, **query):
        return self.open("GET", name, query_string=query)

    def post(self, name, /, **body):
        return self.open("POST", name, json=body)


def refusal(response):
    return response.status_code, response.json["code"]
