import pytest

from portal.accounts import users
from portal.books import invoices
from portal.catalog import discounts, files
from portal.core.errors import Invalid
from portal.core.transactions import transaction
from portal.orders.prices import discounting
from portal.orders.prices.discounting import DiscountInvalid
from portal.payments import ledger
from portal.subscriptions import periods
from tests.support import story
from tests.support.clients import refusal
from tests.support.story import offer


def test_an_offer_link_follows_the_visitor_to_the_order(visit, bank):
    offer(types=["family_year"])
    guest = visit()
    assert "€150.00 €120.00" in guest.get("/?discount=xmas").text
    assert not guest.get("/buy/web_year").value("discount_code")
    form = guest.get("/buy/family_year").submit("Update the summary", auto_renew="y")
    assert "€120.00" in form.texts(".total")[0]
    assert "The next charge is €150.00" in form.text
    form.submit("Order and pay", email="eva@example.com")
    guest.get(bank.complete())
    assert bank.charged == [12000]
    assert not guest.get("/buy/family_year").value("discount_code")


@pytest.mark.parametrize(("renewals", "second"), [(False, 10000), (True, 8000)])
def test_a_renewal_keeps_the_discount_only_if_it_says_so(
    ann, pay_by_card, bank, time, renewals, second
):
    offer(renewals=renewals, max_uses=1, ends_at="2027-03-31")
    pay_by_card(ann, discount_code=" Xmas ", auto_renew="y")
    story.live_through(time, "2028-02-28", 12)
    assert bank.charged == [8000, second]
    assert discounting.sold_by(discounts.find("xmas")) == (1, 1 + renewals, 8000 * (1 + renewals))


@pytest.mark.parametrize(
    ("terms", "saying"),
    [
        ({"code": "OTHER"}, "There is no such discount code."),
        ({"starts_at": "2027-12-01"}, "This code is valid from"),
        ({"ends_at": "2027-03-09"}, "This code has expired."),
        ({"types": ["duo_year"]}, "This code is not for"),
    ],
)
def test_a_code_that_cannot_be_used_says_why(ann, visit, bank, api, terms, saying):
    offer(**terms)
    page = visit(ann).get("/buy/web_year").submit("Order and pay", discount_code="XMAS")
    assert saying in page.error("discount_code")
    order = {"email": ann.email, "subscription_type_code": "web_year", "discount_code": "XMAS"}
    assert refusal(api.post("payments/create", **order)) == (400, "discount_invalid")
    assert not ledger.made_by(ann)


def test_an_end_that_is_a_day_includes_that_day(ann):
    offer(ends_at="2027-03-10")
    assert story.order(ann, "web_year", discount="XMAS").amount == 8000


def test_an_order_holds_its_use_until_it_is_canceled_or_abandoned(ann, bob, visit, bank, time):
    offer(max_uses=1)
    first = story.order(bob, "web_year", discount="XMAS")
    with story.refused(DiscountInvalid, "used up"):
        story.order(ann, "web_year", discount="XMAS")
    story.settle(first, "canceled")
    visit(ann).get("/buy/web_year").submit("Order and pay", discount_code="XMAS")
    with story.refused(DiscountInvalid, "used up"):
        story.order(bob, "web_year", discount="XMAS")
    time.passes(days=2)
    story.work()
    assert story.order(bob, "web_year", discount="XMAS").amount == 8000


def test_a_code_for_each_customer_is_used_in_the_account(ann, visit, bank):
    offer(once_per_customer=True)
    story.buy(ann, "web_year", discount="XMAS")
    with story.refused(DiscountInvalid, "used this code already"):
        story.order(ann, "web_year", discount="XMAS")
    form = visit().get("/buy/web_year")
    page = form.submit("Order and pay", discount_code="XMAS", email=ann.email)
    assert "This address has an account" in page.error("code")
    page = page.submit("Order and pay", password=story.PASSWORD).submit("Order and pay")
    assert "used this code already" in page.error("discount_code")

    new = {"discount_code": "XMAS", "email": "new@example.com"}
    visit().get("/buy/web_year").submit("Order and pay", new)
    (unpaid,) = ledger.made_by(users.get("new@example.com"))
    with story.refused(DiscountInvalid, f"Your unpaid order {unpaid.variable_symbol} holds"):
        story.order(unpaid.user, "web_year", discount="XMAS")


def test_guessing_is_throttled_and_the_shop_still_sells(ann, visit, bank):
    offer()
    browser = visit(ann)
    for number in range(30):
        browser.get(f"/buy/web_year?discount=GUESS{number}")
    form = browser.get("/buy/web_year?discount=XMAS")
    assert "€100.00" in form.texts(".total")[0]
    form.submit("Order and pay")
    assert ledger.made_by(ann)[0].amount == 10000


def test_at_a_hundred_percent_there_is_no_payment_step(ann, visit, bank, invoicing_on):
    offer(percent=100)
    visit(ann).get("/buy/web_year").submit("Order and pay", discount_code="XMAS", auto_renew="y")
    assert (ledger.made_by(ann)[0].status, story.access_of(ann)) == ("paid", {"web"})
    assert bank.charged == []


def test_a_gift_takes_a_code(ann, visit, bank):
    offer(amount="10.00", types=["web_year"])
    form = visit(ann).get("/gift?discount=XMAS")
    form.submit("Order and pay", delivery="in_person", gift_from="Ann")
    assert ledger.made_by(ann)[0].amount == 9000


def test_the_invoice_shares_the_discount_over_the_rates(owner, invoicing_on):
    story.edit_type("member_club", vat=5)
    offer(percent=10)
    mix = {"member_web": 2, "member_club": 1}
    listed = story.order(owner, "company_year", mix=mix)
    payment = story.order(owner, "company_year", mix=mix, discount="XMAS", paid=True)
    assert {e.vat: e.total for e in payment.items if e.is_reduction} == {
        each.vat: -each.total // 10 for each in listed.items
    }
    assert invoices.find_current(payment).gross == payment.amount == listed.amount * 9 // 10


def test_an_upgrade_added_seats_and_a_refund_count_what_was_paid(ann, owner, admin, time):
    offer()
    old = story.buy(ann, "web_year", discount="XMAS")
    term = story.buy_term(owner, "team_year", 2, discount="XMAS")
    time.passes(days=183)
    assert story.upgrade(old, "family_year").amount == 15000 - 8000 // 2
    assert story.add_seats(term, 1).amount == 6000 // 2
    story.refund(periods.held_by(ann)[0])
    story.refund(old)
    assert ledger.made_by(ann)[-1].refunded_amount == 8000


def test_an_admin_makes_a_code_that_staff_then_use(ann, admin, support):
    form = admin.get("/admin/discounts/new")
    assert "either a percentage or an amount" in form.submit("Save", code="x").error("percent")
    made = form.submit("Save", code="spring", amount="12,50", types=["web_year"])
    assert "/?discount=SPRING" in str(made.html)
    assert "already in use" in form.submit("Save", code="Spring", percent="5").error("code")
    entry = support.get(f"/admin/payments/new?email={ann.email}&subscription_type_code=web_year")
    assert "€87.50" in entry.submit("Update the summary", discount_code="spring").text
    story.buy(ann, "web_year", discount="SPRING")
    assert "€87.50" in admin.get("/admin/discounts/").text


def test_discounts_go_through_the_catalog_file(app):
    offer(percent="12.5", types=["web_year"], ends_at="2027-12-24", max_uses=5, renewals=True)
    dumped = files.dump()
    offer(amount="1.00")
    with transaction():
        files.load(dumped.encode())
    assert files.dump() == dumped
    with story.refused(Invalid), transaction():
        files.load(b'[[discounts]]\ncode = "A"\npercent = 5\ntypes = ["nothing"]')
