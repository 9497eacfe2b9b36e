import pytest

from portal.accounts import users
from portal.core.transactions import transaction
from portal.gifts import scheduling
from portal.payments import ledger
from portal.payments.models import Payment
from tests.support import story
from tests.support.pdfs import Pdf
from tests.support.story import PASSWORD, access_of

ORDER = "Order and pay"
REMP = "/sales-funnel/sales-funnel-frontend/submit"

pytestmark = pytest.mark.one_database


@pytest.fixture(autouse=True)
def _bank(configure):
    configure(iban="SK3112000000198742637541")


def test_a_guest_orders_once_at_the_catalogs_price_and_gets_in_once_it_is_paid(visit):
    browser = visit()
    form = browser.get("/buy/team_year")
    for _ in range(2):
        page = form.submit(ORDER, {"billing-company": "Acme"}, email="eva@example.com", count="10")
    (payment,) = ledger.made_by(users.get("eva@example.com"))
    for told in (str(page.html.main), story.text_of(story.mails("payment_instructions")[0])):
        assert all(part in told for part in ("SK31 1200 0000", "€540.00", payment.variable_symbol))
    assert "Acme" in Pdf(page.follow("Payment request (PDF)").response.data).text
    assert not browser.is_signed_in
    story.settle(payment)
    page = browser.get(story.link_in("payment_paid")).submit("Open my account", password=PASSWORD)
    assert "0 of 10 places taken" in page.text


def test_a_price_in_the_form_counts_for_nothing(ann, visit):
    forged = {"gateway": "bank_transfer", "price": "1", "amount": "1", "paid": "y", "count": "9"}
    visit(ann).post("/buy/web_year", forged | {"payment_metadata[x]": "y"})
    (payment,) = ledger.made_by(ann)
    assert (payment.amount, payment.status, payment.meta) == (10000, "pending", {})


def test_ordering_under_an_existing_address_reveals_nothing(owner, visit):
    story.buy(owner, "web_year")
    seen = []
    for email in (owner.email, "nobody@example.com"):
        browser = visit()
        summary = browser.get("/buy/web_year").submit("Update the summary", email=email)
        page = summary.submit(ORDER)
        payment = ledger.made_by(users.get(email))[0]
        story.settle(payment)
        paid = browser.get(page.url)
        texts = [
            summary.text,
            page.text,
            paid.text,
            Pdf(paid.follow("Receipt (PDF)").response.data).text,
        ]
        seen.append(
            [text.replace(payment.variable_symbol, "").replace(email, "") for text in texts]
        )
        assert not browser.is_signed_in
    assert seen[0] == seen[1]


def test_a_signed_in_buyer_is_told_when_it_starts(ann, visit):
    story.buy(ann, "web_month")
    assert "from 10 April 2027 to 10 May 2027" in visit(ann).get("/buy/web_month").text


@pytest.mark.parametrize("count", ["0", "100001", "many"])
@pytest.mark.both_databases
def test_a_bad_count_leaves_no_order_and_no_account(visit, count):
    page = visit().get("/buy/team_year").submit(ORDER, email="eva@example.com", count=count)
    assert (bool(page.error("count")), users.find("eva@example.com")) == (True, None)


def test_only_what_is_for_sale_can_be_bought_and_only_by_an_offered_gateway(visit, configure):
    assert {visit().get(f"/buy/{code}").status for code in ("company_year", "member_web")} == {404}
    for gateway in ("instant", "cash"):
        visit().post("/buy/web_year", {"email": "eva@example.com", "gateway": gateway})
    configure(iban=None)
    assert "cannot be ordered online" in visit().get("/buy/web_year").text
    assert story.count_of(Payment) == 0


def test_a_guest_cannot_flood_an_address_with_orders(ann, visit):
    statuses = [
        visit().get("/buy/web_year").submit(ORDER, email=ann.email).status for _ in range(11)
    ]
    assert (statuses[-1], len(story.mails())) == (429, 10)


def test_renewing_smaller_lets_the_owner_choose_who_stays(owner, ann, bob, visit):
    term = story.buy_term(owner)
    story.join(term, ann), story.join(term, bob)
    page = visit(owner).get("/subscriptions").follow("Renew")
    assert "2 members keep their places" in page.text
    page = page.submit("Update the summary", subscription_type="duo_year")
    assert page.submit(ORDER, staying=[ann.id, bob.id]).error("staying") == "Choose at most 1."
    page.submit(ORDER, staying=[bob.id])
    story.settle(ledger.made_by(owner)[0])
    assert story.members_of(term.family.last_term) == {bob}
    zone, end = visit(owner).get("/subscriptions"), "until 10 March 2028"
    assert zone.texts(".family .lead") == [f"2 of 4 places taken · {end}"]
    assert [end in row for row in zone.texts(".seat")] == [True, False, True, True]


@pytest.mark.both_databases
def test_members_whose_child_type_the_new_plan_lacks_are_named_and_cannot_be_chosen(
    owner, ann, bob, visit
):
    term = story.buy_term(owner, "company_year", mix={"member_web": 1, "member_club": 1})
    seats = {seat.type.code: seat for seat in story.open_seats(term)}
    story.activate(seats["member_web"], ann), story.activate(seats["member_club"], bob)
    page = visit(owner).get(f"/families/{term.family_id}/renew?subscription_type=team_year")
    assert f"places, so these members do not come along: {bob.email}." in page.text
    assert ("not fit" in page.text, page.texts("[name=staying]")) == (False, [])


@pytest.mark.both_databases
def test_a_gift_is_timed_in_the_donors_zone_and_can_be_changed_until_it_is_delivered(
    owner, ann, visit, time
):
    donor = visit(owner)
    form = donor.get("/gift?delivery=mail")
    assert form.submit(ORDER).error("gift_email") == "This is required."
    past = form.submit(ORDER, gift_email=ann.email, gift_day="2027-03-09")
    assert past.error("gift_day") == "This day has passed. Check the month and the year."
    assert "two years" in form.submit(ORDER, gift_email=ann.email, gift_day="2030-01-01").error(
        "gift_day"
    )
    form.submit(
        ORDER, gift_email="typo@example.com", gift_day="2027-12-25", gift_zone="America/Los_Angeles"
    )
    (gift,) = scheduling.given_by(owner)
    story.settle(gift.payment)
    change = donor.get("/gifts").follow("Edit")
    change.submit("Save", gift_email=ann.email, gift_message="Hi")
    assert gift.due_at == story.at("2027-12-25T17:00Z")
    assert visit(ann).get(change.url).status == 404
    assert "Olga" not in visit(ann).get("/gifts").text + visit(ann).get("/subscriptions").text
    time.set(gift.due_at)
    story.work()
    assert "a gift from Olga Owner" in visit(ann).get("/subscriptions").text
    assert "delivered or canceled already" in visit(owner).get(change.url).submit("Save").text


@pytest.mark.both_databases
def test_a_gift_handed_over_in_person_goes_to_whoever_redeems_it_first(owner, ann, visit):
    page = visit(owner).get("/gift").submit(ORDER, delivery="in_person")
    (gift,) = scheduling.given_by(owner)
    assert visit(ann).post(gift.path).heading == "This gift cannot be used"
    assert visit().get(f"{page.url}/card.pdf").status == 404
    story.settle(gift.payment)
    story.work()
    (url,) = Pdf(visit().get(page.url).follow("Download the card").response.data).qr_codes
    late = visit(ann).get(url)
    page = visit().get(url).submit("Activate my access", email="eva@example.com", password=PASSWORD)
    assert (page.heading, access_of(users.get("eva@example.com"))) == ("You're in", {"web"})
    assert late.submit("Activate my access").heading == "This gift has been redeemed already"
    assert len(story.mails("welcome_email_gift_coupon")) == len(story.mails("gift_delivered")) == 1


def test_a_remp_sales_form_only_fills_the_order_in(visit):
    posted = {
        "email": "dora@example.com",
        "subscription_type": "web_year",
        "payment_gateway": "paypal",
    }
    assert visit().open("POST", REMP, data=posted).value("email") == "dora@example.com"
    gift = {
        "gift": "1",
        "gift_email": "eva@example.com",
        "gift_starts_at": "2027-12-25T09:00:00-08:00",
    }
    posted |= {f"payment_metadata[{key}]": value for key, value in gift.items()}
    assert (
        "Set-Cookie" not in visit().open("POST", REMP, data=posted, follow=False).response.headers
    )
    page = visit().open("POST", REMP, data=posted)
    assert story.count_of(Payment) == 0
    page.submit(ORDER, gift_from="Dora")
    (ordered,) = scheduling.given_by(users.get("dora@example.com"))
    assert (ordered.type.code, ordered.starts_at) == ("web_year", story.at("2027-12-25T17:00Z"))


@pytest.mark.both_databases
def test_staff_enter_a_gift_and_find_it_unpaid_by_either_address_or_its_symbol(support, owner):
    story.order(owner, "web_year")
    form = support.get("/admin/gifts/").follow("New gift")
    form = form.submit("Show its items", email=owner.email, subscription_type_code="web_year")
    form.submit("Save the payment", gift_email="eva@example.com", gift_day="2027-12-24")
    (gift,) = scheduling.given_by(owner)
    assert gift.starts_at == story.at("2027-12-24 09:00")
    symbol = gift.payment.variable_symbol
    for path in (
        *(f"gifts/?search={words}" for words in ("EVA@", "olga@", symbol)),
        "payments/?only=gift",
    ):
        assert support.get(f"/admin/{path}").texts("tbody a") == [symbol]


def test_a_guests_small_order_does_not_shrink_someone_elses_family(owner, ann, bob, visit):
    term = story.buy_term(owner, "team_year", 2)
    story.join(term, ann), story.join(term, bob)
    visit().get("/buy/team_year").submit(ORDER, email=owner.email, count="1")
    story.settle(ledger.made_by(owner)[0])
    assert len(term.family.terms) == 1


def test_viewing_a_gift_card_link_redeems_nothing_and_a_late_stranger_gets_no_account(
    owner, ann, visit
):
    gift = story.give(owner, None)
    late, page = visit().get(gift.path), visit(ann).get(gift.path)
    assert gift.status == "not_sent"
    page.submit("Activate my access")
    late.submit("Activate my access", email="eva@example.com", password=PASSWORD)
    assert (gift.recipient, users.find("eva@example.com")) == (ann, None)
    assert [mail.notice for mail in story.mails(to=ann.email)] == ["new_subscription_gift"]


def test_a_guest_is_shown_the_length_and_no_dates(visit):
    text = visit().get("/buy/web_year").text
    assert ("1 year" in text, "2028" in text) == (True, False)


def test_a_remp_sales_form_passes_on_no_metadata_but_a_gifts(visit):
    posted = {
        "email": "dora@example.com",
        "subscription_type": "family_year",
        "payment_metadata[keep_requests_unactivated]": "1",
    }
    visit().open("POST", REMP, data=posted).submit(ORDER)
    assert ledger.made_by(users.get("dora@example.com"))[0].meta == {}


def test_a_refused_order_takes_the_buyer_to_its_first_mistake(visit):
    page = visit().get("/gift?delivery=mail")
    assert not page.html.select("[autofocus]")
    page = page.submit(
        "Order and pay", email="d@example.com", gift_from="D", gift_email="e@example.com"
    )
    assert page.html.select_one("[autofocus]")["name"] == "gift_day"


def test_a_renewal_as_another_type_says_who_loses_access_and_suggests_a_count(visit, owner, ann):
    term = story.buy_term(owner)
    story.join(term, ann)
    page = visit(owner).get(f"/families/{term.family_id}/renew")
    as_passes = page.submit("Update the summary", subscription_type="patron_year")
    assert "Their access ends on 10 March 2028." in as_passes.text
    as_team = page.submit("Update the summary", subscription_type="team_year")
    assert (as_team.value("count"), as_team.error("count")) == ("4", "")
    assert page.submit("Order and pay", subscription_type="team_year").error("count")


def test_a_donor_without_a_password_is_led_to_their_gifts(visit):
    story.give(story.person("dora@example.com", password=None), "eva@example.com")
    page = (
        visit()
        .get(story.link_in("payment_paid"))
        .submit("Open my account", password=story.PASSWORD)
    )
    assert page.heading == "Gifts"
    assert "Web, yearly, as a gift" in page.follow("See the payment").text


def test_a_company_on_terms_that_are_not_on_sale_is_suggested_what_has_room(visit, owner):
    term = story.buy_term(owner, "company_year", mix={"member_web": 6})
    for member in story.people(5):
        story.join(term, member)
    page = visit(owner).get(f"/families/{term.family_id}/renew")
    assert page.html.select_one("option[selected]")["value"] == "team_year"
    assert "5 members keep their places" in page.text


def test_checkout_names_the_sharer_or_their_company(visit):
    company = {"billing-company": "Lumen", "billing-address": "1 Way", "billing-city": "Brno"}
    for code, more, sharer in (("family_year", {}, "Eva Green"), ("team_year", company, "Lumen")):
        typed = {"email": f"{code}@example.com", "full_name": "Eva Green", **more}
        visit().get(f"/buy/{code}").submit(ORDER, typed)
        (payment,) = ledger.made_by(users.get(typed["email"]))
        story.settle(payment)
        link = story.open_seats(story.term_of(payment))[0].path
        for _first_and_later_view in range(2):
            assert visit().get(link).heading == f"{sharer} is sharing Family Portal with you"


@pytest.mark.both_databases
def test_a_gift_goes_at_once_and_only_its_donor_can_give_another_like_it(visit):
    donor, typed = (
        visit(),
        {"email": "dora@example.com", "gift_from": "Dora", "gift_design": "stars"},
    )
    page = donor.get("/gift").submit(ORDER, typed, gift_email="eva@example.com")
    another = page.follow("Give another")
    assert [another.value(name) for name in ("email", "gift_from", "gift_email")] == [
        "dora@example.com",
        "Dora",
        "",
    ]
    assert visit().get(another.url).value("email") == ""
    story.settle(ledger.made_by(users.get("dora@example.com"))[0])
    story.work()
    first_link = visit().get(story.link_in("welcome_email_gift_coupon"))
    assert (first_link.heading, first_link.texts(".stars .gift-donor")) == (
        "You have a gift",
        ["With best wishes, Dora"],
    )


@pytest.mark.both_databases
def test_a_cards_code_is_taken_however_it_is_typed_and_guesses_are_limited(owner, visit):
    gift, form = story.give(owner, None), visit().get("/redeem")
    with transaction():
        gift.code = "0k1qm9xd4twb"
    for typed in ("0K1Q-M9XD-4TWB", " okLq m9xd–4twb.", f"{gift.url}?utm=1"):
        assert form.submit("Continue", code=typed).heading == "You have a gift"
    answers = [form.submit("Continue", code=f"wrong{n}") for n in range(31)]
    assert ("do not know" in answers[0].error("code"), answers[-1].status) == (True, 429)


def test_an_owner_takes_a_place_with_one_button(visit, owner):
    term, hint = story.buy_term(owner, "team_year", 2), "Take a place myself"
    page = visit(owner).get("/subscriptions")
    page.submit(hint), page.submit(hint)
    assert (story.members_of(term), len(story.open_seats(term))) == ({owner}, 1)
    text = visit(owner).get("/subscriptions").text
    assert [words for words in (hint, "shared by", "Get one of my own") if words in text] == []
