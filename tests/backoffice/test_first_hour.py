from importlib import resources

import pytest

from portal.catalog import files, lookup, pitfalls
from portal.core.transactions import transaction
from tests.support import story


def start(admin, **fields):
    plan = {"name": "Náš plán", "price": "60,50", "vat": "23"} | fields
    return admin.get("/admin/types/start").submit("Create", plan)


@pytest.mark.parametrize(
    ("kind", "count", "seats"), [("family", None, 4), ("team", 10, 10), ("passes", None, 4)]
)
def test_one_form_makes_a_plan_whose_seats_work_at_once(admin, owner, ann, kind, count, seats):
    start(admin, kind=kind, access=[], new_access="The archive")
    story.buy(owner, "web_year")
    term = story.buy_term(owner, "nas_plan", count)
    assert (term.subscription.is_running, len(story.open_seats(term))) == (True, seats)
    story.join(term, ann)
    assert story.access_of(ann) == {"the_archive"}
    assert (lookup.get("nas_plan").price, lookup.get("nas_plan").vat) == (6050, 23)


def test_a_company_plan_is_for_staff_and_shares_a_fitting_child_type(admin, owner):
    start(admin, kind="company", access=["web"])
    assert not lookup.get("nas_plan").for_sale
    assert story.order(owner, "nas_plan", mix={"member_web": 2}).amount == 12100


def test_a_plan_needs_vat_access_and_a_name_of_its_own(admin):
    with story.unchanged():
        assert start(admin, vat="").error("vat") == "This is required."
        assert "what it unlocks" in start(admin, access=[]).error("new_access")
        assert "already" in start(admin, name="Family").error("name")
        assert start(admin, price="0").error("price")


def test_the_catalog_warns_of_no_access_and_of_seats_that_would_wait(admin):
    with transaction():
        files.load(resources.files("portal.catalog").joinpath("example.toml").read_bytes())
    assert pitfalls.list_warnings() == []
    story.edit_type("web_month", access=[])
    story.edit_type("team_year", extension="extend_actual")
    for path in ("/admin/", "/admin/types/"):
        assert "“Web, monthly” is on sale, but unlocks nothing" in admin.get(path).text
        assert "The seats of “Team” would wait" in admin.get(path).text


def test_the_checklist_shrinks_and_goes(admin, support, configure, invoicing_on):
    assert "PORTAL_SMTP_URL=" in admin.get("/admin/").texts("#checklist[open]")[0]
    assert not support.get("/admin/").texts("#checklist")
    configure(smtp_url="smtp://127.0.0.1:1", iban="SK3112000000198742637541")
    home = admin.get("/admin/")
    assert "(4/5)" in home.texts("#checklist:not([open])")[0]
    home.submit("Send me a test")
    assert story.mails("test_mail", admin.user.email)
    configure(**dict.fromkeys(("terms_url", "privacy_url", "imprint_url"), "https://example.com"))
    assert not admin.get("/admin/").texts("#checklist")


def test_lists_say_what_each_row_is(admin, owner, ann, time):
    story.join(story.buy_term(owner), ann)
    time.passes(days=2)
    later = story.order(ann, "web_year")
    assert "Family: Olga Owner olga@example.com 4 1" in admin.get("/admin/families/").text
    assert "Family family_year €150.00 23% 1 year web 4" in admin.get("/admin/types/").text
    (row,) = admin.get("/admin/payments/?from=2027-03-12&to=2027-03-12").texts("tbody tr")
    assert f"{later.variable_symbol} {ann.email} Web, yearly €100.00 Awaiting payment" in row
    exported = admin.get("/admin/payments/?to=2027-03-10").follow("CSV").response.text
    assert (owner.email in exported, ann.email in exported) == (True, False)


@pytest.mark.parametrize("tells", ["y", ""])
def test_canceling_asks_first_and_history_says_what_changed(support, ann, tells):
    payment = story.order(ann, "web_year")
    question = support.get(f"/admin/payments/{payment.id}").follow("Cancel the payment")
    assert payment.status == "pending"
    for _ in range(2):
        question.submit("Cancel the payment", tells=tells)
    assert len(story.mails("payment_canceled")) == len(tells)
    said = f"Payment {payment.variable_symbol} · Status: Awaiting payment → Canceled"
    assert said in support.get(f"/admin/customers/{ann.id}").text


def test_a_payment_that_is_not_saved_says_so(support, ann):
    form = support.get(f"/admin/payments/new?email={ann.email}")
    shown = form.submit("Save the payment", subscription_type_code="family_year")
    assert "Nothing is saved yet" in shown.text
    assert "The payment is saved" in shown.submit("Save the payment").text
