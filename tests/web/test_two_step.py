import pyotp
import pytest

from portal.core import clock
from tests.support import story

pytestmark = pytest.mark.one_database
ASKS = "Two-step sign-in"


@pytest.fixture
def phone(admin, time):
    """The admin's app, set up half a minute ago."""
    page = admin.get("/account").follow(ASKS)
    app = pyotp.TOTP(page.html.select_one("input[readonly]")["value"])
    assert page.submit("Switch it on", code="000000").error("code")
    app.recovery_codes = page.submit("Switch it on", code=app.at(clock.now())).texts("li code")
    time.passes(seconds=30)
    return app


def test_a_new_sign_in_needs_a_code_that_works_once(phone, admin, visit):
    assert admin.get("/admin/").heading == "Overview"
    code = phone.at(clock.now())
    asked = visit(admin.user).get("/admin/payments/")
    assert asked.heading == ASKS
    assert asked.submit("Continue", code=f"{code[:3]} {code[3:]}").heading == "Payments"
    assert visit(admin.user).get("/admin/").submit("Continue", code=code).error("code")


def test_a_recovery_code_works_once(phone, admin, visit):
    code = phone.recovery_codes[3].upper()
    assert visit(admin.user).get("/admin/").submit("Continue", code=code).heading == "Overview"
    assert visit(admin.user).get("/admin/").submit("Continue", code=code).error("code")
    assert "9 recovery codes" in admin.get("/account").follow(ASKS).text


@pytest.mark.parametrize(
    ("path", "notice"), [("/login/link", "sign_in_link"), ("/forgot-password", "password_reset")]
)
def test_a_mailed_link_or_a_reset_does_not_get_round_it(phone, admin, visit, ann, path, notice):
    browser = visit()
    browser.post(path, {"email": admin.user.email})
    browser.post(f"{story.link_in(notice)}?new-password", {"password": "a new password"})
    assert browser.is_signed_in
    assert browser.get("/admin/").heading == ASKS
    browser.post(f"/admin/customers/{ann.id}/role", {"role": "admin"})
    assert ann.role is None
    assert browser.get("/account/two-step/off").submit("Switch it off", code="123456").error("code")
    assert not browser.get("/account/two-step").html.select("input[readonly]")


def test_guessing_is_throttled(phone, admin, visit):
    asked = visit(admin.user).get("/admin/")
    for _ in range(5):
        asked.submit("Continue", code="é1")
    assert asked.submit("Continue", code=phone.at(clock.now())).status == 429


def test_an_operator_can_require_it(phone, admin, support, visit, ann, configure):
    configure(require_two_step=True)
    assert "must set this up" in support.get("/admin/").text
    assert visit(ann).get("/subscriptions").status == 200
    assert admin.get("/admin/").heading == "Overview"
    admin.get("/account/two-step/off").submit("Switch it off", code=phone.at(clock.now()))
    assert "must set this up" in admin.get("/admin/").text
