"""What the audit log holds of staff's doings on any page, and how it reads."""

import pyotp
import pytest
from sqlalchemy import select

from portal.accounts import two_step
from portal.backoffice.audit import AuditEntry
from portal.catalog import lookup
from portal.core import clock
from portal.core.db import db
from portal.core.transactions import transaction
from portal.privacy import erasure
from tests.support import story
from tests.support.story import PASSWORD

pytestmark = pytest.mark.one_database

HOME = {
    "addressee": "Ann Novak",
    "street": "7 Secret Lane",
    "postal_code": "811 01",
    "city": "Bratislava",
    "country": "SK",
}


def entries():
    return db.session.scalars(select(AuditEntry).order_by(AuditEntry.id)).all()


def latest(admin):
    """The newest line of the log: what, who, the customer, and the changes."""
    return admin.get("/admin/audit/").texts("tbody tr:first-child td")[:4]


def test_canceling_an_order_on_its_customer_s_page_is_logged(support, admin, ann, visit, configure):
    configure(iban="SK3112000000198742637541")
    placed = visit(ann).get("/buy/web_year").submit("Order and pay")
    support.get(f"{placed.url}/cancel").submit("Cancel the order")
    what, who, customer, changes = latest(admin)
    assert what == "Canceled a payment"
    assert who == support.user.email
    assert customer == ann.email
    assert "Awaiting payment → Canceled" in changes


@pytest.mark.parametrize("way", ["signed in", "signing in", "user token"])
def test_taking_a_customer_s_seat_is_logged(support, admin, owner, visit, api, way):
    seat = story.open_seats(story.buy_term(owner))[0]
    if way == "signed in":
        support.post(seat.path)
    elif way == "signing in":
        visit().post(seat.path, {"email": support.user.email, "password": PASSWORD})
    else:
        api.as_user(support.user).post("family/activate", code=seat.code)
    (entry,) = entries()
    assert f"seats/{seat.id}" in entry.rows
    assert latest(admin)[:3] == ["Took a seat", support.user.email, owner.email]


@pytest.mark.one_database
def test_a_change_by_merely_opening_a_page_is_called_that(support, admin, owner):
    support.get(story.open_seats(story.buy_term(owner))[0].path)
    assert latest(admin)[:3] == ["Opened an unused link", support.user.email, owner.email]


@pytest.mark.one_database
def test_signing_in_to_a_customer_s_account_from_a_staff_sign_in_is_logged(support, admin, ann):
    support.post("/login/link", {"email": story.confirm(ann).email})
    support.post(story.link_in("sign_in_link"))
    assert {entry.actor for entry in entries()} == {support.user}
    assert {entry.customer for entry in entries()} == {ann}
    assert "Changed: Sign-in" in latest(admin)[3]


@pytest.mark.one_database
def test_customers_and_noise_are_not_logged(support, owner, ann, bob, visit, api, time):
    story.edit_type("family_year", family={"link_lifetime": "7 days"})
    term = story.buy_term(owner)
    first, second, *_rest = story.open_seats(term)
    visit(ann).post(first.path)
    api.as_user(bob).post("family/activate", code=second.code)
    visit(ann).get("/account/data.json")
    time.passes(days=8)
    expired = story.open_seats(term)
    support.get(f"/admin/families/{term.family_id}")
    assert story.open_seats(term) != expired
    support.get("/activate/unknown")
    support.get(f"/admin/customers/{ann.id}/edit").submit("Save")
    support.post("/login", {"email": support.user.email, "password": PASSWORD})
    support.post("/logout")
    assert entries() == []


@pytest.mark.one_database
def test_passing_the_second_step_is_not_logged_as_switching_it_on(support, visit, time):
    secret = two_step.new_secret()
    with transaction():
        codes = two_step.set_up(support.user, secret, pyotp.TOTP(secret).at(clock.now()), "")
    assert support.post("/account/two-step", {"code": codes[0]}).url == "/admin/"
    assert entries() == []


@pytest.mark.one_database
def test_every_export_is_logged_and_has_words(app, admin):
    paths = [
        rule.build({"kind": "csv"})[1]
        for rule in app.url_map.iter_rules()
        if rule.rule.startswith("/admin") and rule.arguments == {"kind"}
    ]
    pages = [admin.get(path, buffered=True) for path in [*paths, "/admin/reports/invoices.zip"]]
    sent = [page for page in pages if page.status == 200]
    assert len(sent) > 15
    assert len(entries()) == len(sent)
    said = admin.get("/admin/audit/").texts("tbody td:first-child")
    assert len(set(said)) == len(sent)
    assert "Downloaded a file" not in " ".join(said)
    assert "1 result" in admin.get("/admin/audit/?search=exported the list “customers").text


def test_a_download_from_a_customer_s_page_names_them(support, admin, ann):
    payment = story.order(ann, "web_year", paid=True)
    page = support.get(payment.path)
    support.get(page.html.select_one("main a[href$='.pdf']")["href"])
    assert latest(admin)[1:3] == [support.user.email, ann.email]


def test_the_log_names_the_fields_that_changed_and_stores_no_value(support, admin, ann):
    page = f"/admin/customers/{ann.id}"
    support.get(f"{page}/edit").submit("Save", last_name="Novak")
    assert latest(admin)[3] == f"Customer {ann.email}, Changed: Name"
    support.get(f"{page}/edit").submit("Save", locale="de")
    assert latest(admin)[3] == f"Customer {ann.email}, Changed: Language"
    for street in ("7 Secret Lane", "8 Secret Lane"):
        support.post(f"{page}/postal-address", HOME | {"street": street})
        assert latest(admin)[0] == "Changed a postal address"
        assert latest(admin)[3] == f"Customer {ann.email}, Changed: Postal address"
    assert "Changed: Language" in support.get(page).text
    stored = str(story.everything()["audit_log"])
    for personal in ("Novak", "Secret", "ann@"):
        assert personal not in stored


@pytest.mark.one_database
def test_a_payment_s_items_are_named_only_if_they_differ(support, admin, ann):
    payment = story.order(ann, "web_year", by=story.STAFF)
    form = f"/admin/payments/{payment.id}/edit"
    support.get(form).submit("Save the payment", note="Call first")
    assert latest(admin)[3].endswith("Changed: Note")
    page = support.get(form)
    price = page.html.select_one("input[name$=price]")["name"]
    page.submit("Save the payment", {price: "80"})
    assert latest(admin)[3].endswith("Changed: Items")


@pytest.mark.one_database
def test_a_block_names_the_renewal_that_it_stopped(support, admin, ann, pay_by_card):
    pay_by_card(ann, auto_renew="y")
    support.post(f"/admin/customers/{ann.id}/block")
    assert "Changed: Automatic renewal" in latest(admin)[3]


@pytest.mark.one_database
def test_things_are_called_by_their_names(admin, ann, bob):
    discount = story.offer()
    admin.get(f"/admin/discounts/{discount.id}").submit("Save", percent="30")
    assert latest(admin)[3].startswith("Discount XMAS, ")
    assert "20% → 30%" in latest(admin)[3]
    admin.get(f"/admin/types/{lookup.get('web_year').id}").submit("Save", price="120")
    assert latest(admin)[3].startswith("Subscription type Web, yearly, Price: ")
    assert "Changed" not in latest(admin)[3]
    admin.post(f"/admin/customers/{ann.id}/merge", {"email": bob.email, "kept_id": bob.id})
    assert f"Merged into: {bob.email}" in latest(admin)[3]
    with transaction():
        erasure.erase(bob, by=story.STAFF)
    assert "Merged into: An erased account" in latest(admin)[3]


@pytest.mark.one_database
def test_an_entry_shows_although_its_route_and_rows_are_gone(admin):
    rows = {"mails/999": {"status": ["failed", "queued"]}, "discounts/999": {}}
    with transaction():
        db.session.add(AuditEntry(at=clock.now(), action="plugin.act", rows=rows))
    what, _who, _customer, changes = latest(admin)
    assert what == "Changed something (plugin.act)"
    assert changes.endswith("; Discount 999")


def test_the_list_cuts_a_long_entry_short_and_the_export_does_not(admin, ann):
    symbols = [story.order(ann, "web_month").variable_symbol for _each in range(4)]
    admin.post(f"/admin/customers/{ann.id}/address", {"email": "new@example.com"})
    assert latest(admin)[3].endswith("…")
    assert symbols[-1] in admin.get("/admin/audit/export.csv").response.text
