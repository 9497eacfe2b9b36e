"""Text that grows when it is cleaned, and years at the ends of the calendar."""

import random
from datetime import date, datetime
from zoneinfo import ZoneInfo

import pytest

from portal.bank.formats import reading
from portal.core import clock
from portal.core.errors import Invalid
from portal.core.text import fold, parse_email
from portal.payments import ledger
from portal.remp.source import in_utc
from tests.support import story
from tests.support.statements import Transfer, camt

DOUBLES = "\u0344"  # Normalising makes two characters of it.
ORDER = {"email": "ann@example.com", "subscription_type_code": "web_year"}


def test_a_name_is_measured_after_it_is_normalised(api):
    refused = api.post("users/create", email="eva@example.com", first_name=DOUBLES * 100)
    assert refused.json["message"] == "first_name: Use at most 100 characters."
    made = api.post("users/create", email="eva@example.com", first_name=DOUBLES * 50)
    assert len(made.json["user"]["first_name"]) == 100


@pytest.mark.one_database
@pytest.mark.parametrize(
    "given", [{"zero_vat_reason": DOUBLES * 500}, {"billing": {"address": DOUBLES * 500}}]
)
def test_a_note_and_a_message_are_measured_after_they_are_normalised(api, given):
    refused = api.post("payments/create", **ORDER, **given)
    assert refused.json["message"].endswith("Use at most 500 characters.")


@pytest.mark.one_database
def test_an_address_is_measured_after_its_domain_is_normalised(app):
    domain = ".".join(["\u3389" * 15] * 4) + ".com"  # Each of these signs becomes "kcal".
    assert len(parse_email(f"{'a' * 6}@{domain}")) == 254
    with pytest.raises(Invalid):
        parse_email(f"{'a' * 7}@{domain}")


def test_billing_details_that_fold_long_fit_the_search_index(api, ann):
    choose = random.Random(0).choices
    # Signs for whole words and syllables.
    signs = [chr(code) for code in range(0x3200, 0xB000) if len(fold(chr(code)).encode()) >= 9]

    def long_when_folded():
        return "".join(choose(signs, k=98))

    billing = {name: long_when_folded() for name in ("company", "company_id", "tax_id")}
    billing["vat_id"] = "US" + long_when_folded()
    made = api.post("payments/create", **ORDER, billing=billing, buyer_reference=long_when_folded())
    payment = ledger.get(made.json["payment"]["variable_symbol"])
    assert len(payment.search_text.encode()) < 2700  # What PostgreSQL can index.


@pytest.mark.one_database
def test_a_json_object_of_very_many_fields_is_refused_before_it_is_validated(api):
    refused = api.post("payments/create", billing=dict.fromkeys(range(1001), 0))
    assert refused.json["message"] == "billing: Give at most 1000 entries."


def test_a_name_that_grows_is_cut_in_a_list(owner, api):
    story.buy_term(owner, "team_year", 12)
    listed = f"Email,Name\neva@example.com,{DOUBLES * 100}"
    answer = api.as_user(owner).open("POST", "family/invite-list", data=listed.encode())
    assert len(answer.json["invited"][0]["name"]) == 100


@pytest.mark.one_database
def test_texts_that_grow_are_cut_in_a_statement(app):
    grows = DOUBLES * 100
    transfer = Transfer(date(2027, 3, 4), "1.00", text="x" + grows * 5, name=grows, bank_id=grows)
    (statement,) = reading.read(camt([transfer], iban=grows))
    (entry,) = statement.entries
    assert [len(each) for each in (statement.account, entry.payer_name, entry.text)] == [
        100,
        100,
        500,
    ]
    assert entry.bank_id is None


@pytest.mark.one_database
@pytest.mark.parametrize("day", ["0001-01-01", "9999-12-31"])
def test_a_year_at_the_end_of_the_calendar_is_refused_wherever_it_is_typed(api, admin, day):
    for field in ("start_time", "end_time", "due_on"):
        refused = api.post("payments/create", **ORDER, **{field: day})
        assert refused.json["message"] == f"{field}: The year must be from 1970 to 2200."
    for path in ("payments/?from={0}", "payments/?to={0}", "reports/?from={0}&to={0}"):
        assert "The year must be from 1970" in admin.get(f"/admin/{path.format(day)}").text


@pytest.mark.one_database
@pytest.mark.parametrize("zone", ["Pacific/Kiritimati", "Pacific/Pago_Pago"])
def test_a_time_from_remp_is_brought_within_the_years_that_can_be_reckoned_with(app, zone):
    years = [in_utc(each, ZoneInfo(zone)).year for each in (datetime.min, datetime.max)]  # noqa: DTZ901
    assert all(year in clock.YEARS for year in years)
