import pytest

from portal.accounts import users
from portal.payments import ledger
from portal.payments.models import Payment
from tests.support import story

pytestmark = pytest.mark.one_database

SAVE = "Save the payment"


def form_for(staff, code, email="olga@example.com"):
    page = staff.get("/admin/payments/new")
    return page.submit("Show its items", email=email, subscription_type_code=code)


def test_a_custom_type_has_a_row_for_each_child_type_filled_from_the_catalog(support):
    page = form_for(support, "company_year")
    rows = [(page.value(f"items-{n}-title"), page.value(f"items-{n}-price")) for n in (0, 1)]
    assert rows == [("Web", "61.50"), ("Club", "123.00")]


def test_the_summary_says_what_will_happen_and_saves_nothing(support):
    typed = {"items-0-count": "5", "items-0-price": "55,00", "items-1-count": "1"}
    page = form_for(support, "company_year").submit("Update the summary", typed)
    assert "Total €398.00 Of which VAT at 23% €74.42 Opens 6 seats: 5 Web, 1 Club." in page.text
    assert story.count_of(Payment) == 0


def test_a_paid_payment_shows_its_links_and_a_double_click_makes_one(support, owner):
    form = form_for(support, "team_year")
    for _ in range(2):
        page = form.submit(SAVE, {"items-0-count": "12"}, paid="y")
    assert "12 × €54.00" in page.text
    assert len(page.html.select(".link-box")) == 12
    assert story.count_of(Payment) == 1


def test_a_row_with_no_count_is_left_out(support, owner):
    typed = {"items-0-count": "0", "items-1-count": "2", "items-1-title": "Board"}
    page = form_for(support, "company_year").submit(SAVE, typed, no_vat="y")
    assert page.texts(".bill tbody tr") == ["Board 2 × €100.00 €200.00"]


def test_a_new_customer_is_created_only_when_that_is_asked_for(support):
    page = form_for(support, "family_year", "eva@example.com").submit(SAVE)
    assert "No customer has this address" in page.error("email")
    page.submit(SAVE, is_new="y", first_name="Eva")
    assert users.get("eva@example.com").name == "Eva"


def test_changing_the_type_shows_its_rows_before_anything_is_saved(support, owner):
    page = form_for(support, "web_year").submit(SAVE, subscription_type_code="family_year")
    assert page.value("items-0-price") == "150.00"
    assert story.count_of(Payment) == 0


def test_chosen_dates_are_site_time(support, owner):
    form = form_for(support, "web_year")
    assert "Europe/Bratislava" in form.text
    page = form.submit(
        SAVE, dating="period", start_time="2027-06-01T08:00", end_time="2027-07-01T08:00"
    )
    assert "1 Jun 2027, 08:00 to 1 Jul 2027, 08:00" in page.submit("Mark as paid").text


@pytest.mark.parametrize(
    ("mistake", "field", "cause"),
    [
        ({"items-0-count": "0"}, "items-0-count", "from 1 to 100,000"),
        ({"items-1-count": "100,001"}, "items-1-count", "from 1 to 100,000"),
        ({"items-1-count": "-1"}, "items-1-count", "from 1 to 100,000"),
        ({"items-1-count": "1.5"}, "items-1-count", "whole number"),
        ({"items-0-price": "abc"}, "items-0-price", "not an amount"),
        ({"items-0-price": "1,200"}, "items-0-price", "ambiguous"),
        ({"dating": "start"}, "start_time", "required"),
        ({"email": "eva"}, "email", "email address"),
    ],
)
def test_a_mistake_is_shown_at_its_field_keeps_the_rest_and_writes_nothing(
    support, mistake, field, cause
):
    form = form_for(support, "company_year", "eva@example.com")
    before = story.everything()
    page = form.submit(SAVE, {"items-0-count": "5", "is_new": "y", "note": "Kept"} | mistake)
    assert cause in page.error(field)
    assert page.value("note") == "Kept"
    assert story.everything() == before


def test_a_total_of_no_money_is_refused(support, owner):
    page = form_for(support, "family_year").submit(SAVE, {"items-0-price": "0"})
    assert page.texts(".notice.bad") == ["The total must be more than zero."]


def test_dates_that_were_chosen_before_ticking_gift_are_dropped(support, ann):
    form = support.get("/admin/payments/new?subscription_type_code=web_year&is_gift=y")
    gift = {"gift_email": "eva@example.com", "gift_day": "2027-12-24"}
    saved = form.submit("Save the payment", gift, email=ann.email, dating="start")
    assert saved.heading == f"Payment {ledger.made_by(ann)[0].variable_symbol}"


def test_a_company_is_asked_for_its_address_before_its_invoice(owner, support, invoicing_on):
    form = support.get(f"/admin/payments/new?email={owner.email}&subscription_type_code=web_year")
    named = form.submit("Update the summary", {"billing-company": "Acme"})
    assert "full address" not in named.text
    with story.unchanged():
        refused = named.submit("Save the payment", {"billing-address": "Dlhá 7"})
    assert "full address" in refused.error("billing-postal_code")
