"""Prices with and without VAT, which editing, renewing and correcting start from."""

from datetime import date
from decimal import Decimal

import pytest

from portal.books import deferrals, invoices, reports
from portal.core.errors import Conflict
from portal.core.transactions import transaction
from portal.orders import invoicing, settling
from portal.payments import ledger
from portal.payments.billing_details import BillingDetails
from tests.books.conftest import COMPANY
from tests.books.test_state_machine import ALWAYS
from tests.support import story
from tests.support.clients import refusal

SAVE = "Save the payment"
pytestmark = pytest.mark.one_database


def net_order(api, user, *items, **fields):
    lines = [{"subscription_type_code": "member_web", "count": n, "price": p} for n, p in items]
    order = {"subscription_type_code": "company_year", "prices_are_net": True, "status": "paid"}
    return api.post("payments/create", email=user.email, items=lines, **order | fields).json[
        "payment"
    ]


def family_page(staff, payment):
    return staff.get(f"/admin/families/{story.term_of(payment).family_id}")


def charged(payment):
    return [(each.price, each.vat) for each in payment.items]


@pytest.mark.parametrize(
    ("items", "net", "gross"),
    [
        ([(20, "60.00")], 120000, "1476.00"),
        ([(1000, "9.99")], 999000, "12287.70"),
        ([(1, "0.02"), (1, "0.06"), (1, "0.15"), (1, "0.19")], 42, "0.52"),
    ],
)
def test_net_prices_are_invoiced_exactly(api, owner, items, net, gross):
    made = net_order(api, owner, *items)
    content = invoices.find_current(ledger.get(made["variable_symbol"])).content
    assert made["amount"] == gross
    assert content.net == net
    assert [line.net for line in content.lines] == [n * Decimal(p) * 100 for n, p in items]


def test_renewing_and_adding_start_from_the_net_deal(api, owner, support, time):
    made = net_order(
        api, owner, (1000, "9.99"), buyer_reference="PO-1", billing=COMPANY.model_dump()
    )
    page = family_page(support, ledger.get(made["variable_symbol"]))
    added = page.follow("Add seats").submit(SAVE, {"items-0-count": "1000"}, paid="y")
    assert "Total without VAT €9,990.00" in added.text
    page.follow("Renew").submit(SAVE)
    renewal = ledger.made_by(owner)[0]
    assert (renewal.amount, renewal.buyer_reference) == (2 * 1228770, None)
    ordered = f"A renewal is ordered already, with payment {renewal.variable_symbol}"
    assert ordered in page.follow("Renew").text
    assert ordered not in support.get(f"/admin/payments/{renewal.id}/edit").text


def test_added_seats_take_a_typed_price_and_renew_at_it(deal, owner, support, api, time):
    first = deal()
    time.passes(days=183)
    page = family_page(support.sign_in_again(), first)
    typed = {"items-0-count": "2", "items-0-price": "40"}
    page.follow("Add seats").submit(SAVE, typed)
    added = ledger.made_by(owner)[0]
    support.get(f"/admin/payments/{added.id}/edit").submit(SAVE, paid="y")
    assert added.amount == 4000
    page.follow("Renew").submit(SAVE)
    assert ledger.made_by(owner)[0].amount == 146000 + 8000

    items = [{"subscription_type_code": "member_web", "count": 1, "price": "1"}]
    more = {"adds_to_family_id": story.term_of(first).family_id, "items": items}
    answer = api.post(
        "payments/create", email=owner.email, subscription_type_code="company_year", **more
    )
    assert refusal(answer) == (400, "invalid_input")


@pytest.mark.parametrize("box", ["reverse_charge", "no_vat"])
def test_an_edit_keeps_a_vat_treatment_and_unticking_it_brings_the_vat_back(deal, support, box):
    payment = deal(paid=False, **{box: True})
    edit = f"/admin/payments/{payment.id}/edit"
    support.get(edit).submit(SAVE)
    assert charged(payment) == [(5000, 0), (10000, 0)]
    support.get(edit).submit(SAVE, {box: ""})
    assert charged(payment) == [(5500, 10), (12000, 20)]


def test_an_order_from_before_prices_were_stored_as_agreed_gets_its_vat_too(deal, support):
    payment = deal(paid=False, reverse_charge=True)
    with transaction():
        for item in payment.items:
            item.agreed_price = item.agreed_vat = None
    support.get(f"/admin/payments/{payment.id}/edit").submit(SAVE, reverse_charge="")
    assert charged(payment) == [(6150, 23), (12300, 23)]


def test_a_renewal_keeps_zero_vat_and_its_ground(deal, owner, support):
    first = deal(no_vat=True, zero_vat_reason="Embassy")
    family_page(support, first).follow("Renew").submit(SAVE, paid="y")
    renewal = ledger.made_by(owner)[0]
    assert renewal is not first
    assert charged(renewal) == charged(first)
    assert invoices.find_current(renewal).content.zero_vat_reason == "Embassy"


def test_another_country_gets_its_own_rate_for_the_same_total(ann, time):
    story.edit_type("web_year", vat_by_country={"DE": 7})
    payment = story.order(ann, "web_year", paid=True, billing=BillingDetails(country="SK"))
    time.passes(days=40)
    with transaction():
        invoicing.correct_buyer(settling.order_of(payment), BillingDetails(country="DE"), None)
    assert [each.vat for each in invoices.find_current(payment).content.rates] == [7]
    assert [tuple(row) for row in reports.sales(ALWAYS) if row.gross] == [("DE", 7, 9346, 10000)]
    assert deferrals.total_on(date(2027, 3, 10)) == 9320
    story.pay_back(payment, 10000)
    assert not any(row.net for row in reports.sales(ALWAYS))


def test_a_net_price_is_not_moved_to_a_rate_that_would_change_its_total(api, owner):
    story.edit_type("company_year", vat_by_country={"DE": 7})
    payment = ledger.get(net_order(api, owner, (1, "60"))["variable_symbol"])
    with story.refused(Conflict, "refund and order again"), transaction():
        invoicing.correct_buyer(settling.order_of(payment), BillingDetails(country="DE"), None)


def test_seats_that_are_added_in_the_shop_keep_the_ground_for_zero_vat(
    deal, owner, visit, configure
):
    configure(iban="SK3112000000198742637541")
    exempt = deal(no_vat=True, zero_vat_reason="Embassy")
    visit(owner).get(f"/families/{story.term_of(exempt).family_id}/add").submit("Order and pay")
    added = ledger.made_by(owner)[0]
    assert (charged(added), added.zero_vat_reason) == ([(5000, 0)], "Embassy")


def test_added_seats_get_their_vat_when_reverse_charge_is_unticked(deal, owner, support):
    form = family_page(support, deal(reverse_charge=True)).follow("Add seats")
    form.submit(SAVE, {"items-0-count": "1"}, reverse_charge="")
    assert charged(ledger.made_by(owner)[0]) == [(5500, 10)]
