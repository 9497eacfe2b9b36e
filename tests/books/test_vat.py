from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from portal.books import invoices
from portal.catalog import files, lookup
from portal.orders import auto_renewal
from portal.payments import ledger, vat
from tests.books.conftest import COMPANY
from tests.support import story

SAVE = "Save the payment"
pytestmark = pytest.mark.one_database


def rates(payment):
    return [item.vat for item in payment.items]


def latest(user):
    return ledger.made_by(user)[0]


def test_shares_add_up_and_exceed_no_weight():
    @given(st.lists(st.integers(0, 10**9), min_size=1, max_size=5).filter(sum), st.data())
    def check(weights, data):
        amount = data.draw(st.integers(0, sum(weights)))
        parts = vat.share(amount, dict(enumerate(weights)))
        assert sum(parts.values()) == amount
        assert all(0 <= parts[index] <= weight for index, weight in enumerate(weights))

    check()


def test_an_item_has_the_given_rate_else_its_child_types_else_the_parents(api, owner):
    story.edit_type("member_club", vat=20)
    items = [{"subscription_type_code": code, "count": 1} for code in ("member_web", "member_club")]
    body = {"email": owner.email, "subscription_type_code": "company_year", "status": "paid"}
    api.post("payments/create", items=[*items, items[0] | {"vat": "5,5"}], **body)
    assert rates(latest(owner)) == [23, 20, Decimal("5.5")]


def test_added_seats_keep_a_rate_that_was_given(deal):
    term = story.queries.find_term_of_parent(story.bought_by(deal()))
    assert rates(story.add_seats(term, mix={"member_web": 1, "member_club": 1})) == [10, 20]


def test_a_consumer_is_asked_for_their_country_only_where_it_matters(visit, pay_by_card, ann):
    assert "Where you live" not in visit().get("/buy/web_year").text
    story.edit_type("web_year", vat_by_country={"de": 7, "AT": 10})
    assert "DE = 7" in files.dump()
    form = visit(ann).get("/buy/web_year")
    assert "required" in form.submit("Order and pay").error("billing-country")
    assert "VAT at 7%" in form.submit("Update the summary", {"billing-country": "DE"}).text
    pay_by_card(ann, "/buy/web_year", auto_renew="y", **{"billing-country": "DE"})
    payment = latest(ann)
    assert (payment.amount, rates(payment), payment.tax_country) == (10000, [7], "DE")
    renewal = auto_renewal.next_charge(*story.plans_with_card(ann)).priced
    assert (rates(renewal), renewal.tax_country) == ([7], "DE")
    page = visit(ann).get("/buy/web_year")
    assert page.html.select_one("[name=billing-country] [selected]")["value"] == "DE"


def test_staff_write_rates_by_country_as_text(admin):
    form = admin.get(f"/admin/types/{lookup.get('web_year').id}")
    assert "two letters" in form.submit("Save", vat_by_country="XX 7").error("vat_by_country")
    assert "such as" in form.submit("Save", vat_by_country="Germany").error("vat_by_country")
    form.submit("Save", vat_by_country="de 7, FR: 2,1%")
    assert lookup.get("web_year").vat_by_country == {"DE": "7", "FR": "2.1"}


@pytest.mark.parametrize(
    ("billing", "field"),
    [
        ({"company": "A", "vat_id": "ATU13585628"}, "billing.vat_id"),
        ({"company": "A", "vat_id": "13585627"}, "billing.vat_id"),
        ({"vat_id": "ATU13585627"}, "billing.company"),
        ({"company": "A", "country": "Austria"}, "billing.country"),
        ({"company": "A", "vat_id": "SK2020000004"}, "reverse_charge"),
        ({"company": "A", "vat_id": "CHE-107.787.577"}, "reverse_charge"),
        ({"company": "A"}, "reverse_charge"),
    ],
)
def test_bad_billing_details_name_their_field_and_write_nothing(api, ann, billing, field):
    body = {"email": ann.email, "subscription_type_code": "web_year", "reverse_charge": True}
    with story.unchanged():
        assert api.post("payments/create", billing=billing, **body).json["field"] == field


def test_reverse_charge_is_kept_by_every_kind_of_renewal(api, configure, visit, owner):
    configure(iban="SK3112000000198742637541")
    body = {"email": owner.email, "subscription_type_code": "team_year", "count": 2}
    billing = {"company": "Beispiel", "country": "at", "vat_id": "u 1358 5627"}
    api.post("payments/create", billing=billing, reverse_charge=True, status="paid", **body)
    first = latest(owner)
    family = story.queries.owned_by(owner)[0]
    assert (first.amount, first.billing.vat_id, first.tax_country) == (9756, "ATU13585627", "AT")
    assert "Reverse charge" in invoices.find_current(first).content.zero_vat_reason

    by_card = auto_renewal.price_repeat(family.last_term.subscription)
    assert (by_card.total, by_card.bill_to.reverse_charge) == (9756, True)
    api.post("payments/create", renews_family_id=family.id, **body)
    visit(owner).get(f"/families/{family.id}/renew").submit("Order and pay")
    visit(owner).get(f"/families/{family.id}/add").submit("Order and pay")
    later = ledger.made_by(owner)[:-1]
    assert [(each.reverse_charge, rates(each)) for each in later] == [(True, [0])] * 3


def test_the_shop_grants_no_reverse_charge_on_the_buyers_word(configure, visit, ann):
    configure(iban="SK3112000000198742637541")
    fields = {"billing-company": "Beispiel", "billing-vat_id": "ATU13585627", "reverse_charge": "y"}
    fields |= {"billing-address": "Ring 1", "billing-postal_code": "1010", "billing-city": "Wien"}
    visit(ann).post(
        "/buy/web_year", fields | {"subscription_type": "web_year", "gateway": "bank_transfer"}
    )
    assert (latest(ann).reverse_charge, rates(latest(ann))) == (False, [23])


def test_details_are_remembered_and_found(api, support, deal, owner):
    payment = deal()
    form = support.get(f"/admin/payments/new?email={owner.email}")
    assert form.value("billing-vat_id") == COMPANY.vat_id
    assert not form.value("billing-reference")
    assert not form.submit("Update the summary", email="new@example.com").value("billing-vat_id")
    for words in ("muller sohne", "atu13585627", "po-77", "2027-000001"):
        assert support.get("/admin/search", query_string={"q": words}).url.endswith(
            f"/{payment.id}"
        )
        assert "1 result" in support.get("/admin/payments/", query_string={"search": words}).text
    api.post("payments/create", email=owner.email, subscription_type_code="web_year")
    assert (latest(owner).billing, latest(owner).buyer_reference) == (COMPANY, None)
    api.post("payments/create", email=owner.email, subscription_type_code="web_year", billing={})
    assert latest(owner).billing is None


def test_renew_starts_from_the_last_deal_with_its_added_seats(support, deal, owner):
    term = story.queries.find_term_of_parent(story.bought_by(deal(reverse_charge=True)))
    story.add_seats(term, mix={"member_club": 2})
    support.get(f"/admin/families/{term.family_id}").follow("Renew").submit(SAVE)
    renewal = latest(owner)
    assert [(each.count, each.price) for each in renewal.items] == [(20, 5000), (5, 10000)]
    assert (renewal.reverse_charge, story.settling.order_of(renewal).renews) == (True, term.family)


def test_staff_edit_an_unpaid_payment_and_it_keeps_its_symbol(configure, support, deal, owner):
    configure(iban="SK3112000000198742637541")
    payment = deal(paid=False)
    symbol, page = payment.variable_symbol, support.get(f"/admin/payments/{payment.id}")
    page.follow("Edit").submit(SAVE)
    assert (payment.amount, payment.billing, len(story.mails())) == (146000, COMPANY, 1)
    page.follow("Edit").submit(SAVE, {"items-0-count": "22"})
    assert (payment.variable_symbol, payment.amount, rates(payment)) == (symbol, 157000, [10, 20])
    assert "€1,570.00" in story.text_of(story.mails("payment_instructions")[-1])

    story.receive(payment, 146000)
    stale = page.follow("Edit")
    stale.submit(SAVE, {"items-0-count": "19"})
    assert (payment.status, payment.owed_back) == ("paid", 5500)
    assert len(story.seats_of(story.queries.owned_by(owner)[0].last_term)) == 22
    assert "Only an unpaid payment" in stale.submit(SAVE).text
