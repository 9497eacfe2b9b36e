"""Sites that released versions made and filled still open, whole, and go on working."""

import json

import pyotp
import pytest

from portal.core import clock
from tests.stored.make import FOLDER
from tests.support import story
from tests.support.clients import Api, Visitor


def has_all_of(new, old):
    """Later versions may add fields."""
    if isinstance(old, dict):
        return all(name in new and has_all_of(new[name], value) for name, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(has_all_of, new, old))
    return new == old


@pytest.mark.parametrize("way", ["upgraded", pytest.param("restored", marks=pytest.mark.slow)])
def test_a_stored_site_opens_and_goes_on(version, open_stored, way, time):
    with open_stored(way) as app:
        go_on(app, json.loads((FOLDER / f"{version}.json").read_text()), time)


def go_on(app, held, time):
    for name, answer in held["answers"].items():
        assert has_all_of(Api(app, held["user_token"]).get(name).json, answer), name
    assert Api(app, held["api_token"]).get("content-access/list").status_code == 200
    assert all(story.text_of(mail) for mail in story.mails())

    time.passes(minutes=1)
    staff = Visitor(app)
    asked = staff.get("/login").submit(
        "Sign in", email="staff@example.com", password=held["password"]
    )
    asked.submit("Continue", code=pyotp.TOTP(held["two_step_secret"]).at(clock.now()))
    assert "24 of 35 places taken" in staff.get("/admin/companies/").follow("Lumen Studio").text
    assert staff.get("/admin/audit/").follow("Refunded a payment").status == 200

    new = {"email": "eva@example.com", "password": story.PASSWORD}
    for link in ("activation_link", "gift_link"):
        assert Visitor(app).get(held[link]).submit("Activate my access", new).heading == "You're in"
    invitation = Visitor(app).get(held["invitation_link"])
    assert invitation.submit("Accept", password=story.PASSWORD).heading == "You're in"

    time.passes(days=12)
    assert story.work() == []
    assert story.mails("welcome_email_gift_coupon", "klara@example.com")
