"""Every mistake at the checkout, or with a link, has a way out."""

import pytest

from portal.accounts import users
from portal.core.input import typos
from portal.family import queries
from portal.gifts import scheduling
from portal.orders import auto_renewal
from portal.payments import ledger
from portal.payments.models import Payment
from tests.support import story
from tests.support.story import access_of, mails, members_of, open_seats, text_of

ORDER = "Order and pay"
TRANSFER = {"gateway": "bank_transfer"}
EVA, TYPO = "eva@example.com", "eva@exmaple.com"

pytestmark = pytest.mark.one_database


@pytest.fixture(autouse=True)
def _transfers(configure):
    configure(iban="SK3112000000198742637541")


def statuses(email):
    return [payment.status for payment in reversed(ledger.made_by(users.get(email)))]


def test_the_same_order_just_after_paying_is_placed_only_if_it_is_meant(visit, time):
    browser = visit()

    def order(email=EVA):
        return browser.get("/buy/web_year").submit(ORDER, TRANSFER, email=email)

    def pay_the_last():
        story.settle(ledger.made_by(users.get(EVA))[0])

    order(), pay_the_last()
    asked = order()
    assert ("You have just paid" in asked.text, statuses(EVA)) == (True, ["paid"])
    assert order("other@example.com").heading == "Pay by bank transfer"
    asked.submit(ORDER, again="y"), pay_the_last()
    time.passes(minutes=61)
    order()
    assert statuses(EVA) == ["paid", "paid", "pending"]


@pytest.mark.parametrize("page", ["activation", "gift card", "registration"])
def test_a_likely_typo_is_asked_about_before_an_account_is_made(owner, visit, page):
    path, button = {
        "activation": (open_seats(story.buy_term(owner))[0].path, "Activate my access"),
        "gift card": (story.give(owner, None, when=None).path, "Activate my access"),
        "registration": ("/register", "Create an account"),
    }[page]
    asked = visit().get(path).submit(button, email="eva@gmial.com", password=story.PASSWORD)
    assert asked.error("email") == "Did you mean eva@gmail.com?"
    asked.submit(button, password=story.PASSWORD)
    assert (users.find("eva@gmial.com"), bool(users.find("eva@gmail.com"))) == (None, True)


def test_a_lists_preview_points_out_a_likely_typo(owner, visit):
    form = visit(owner).get(f"/families/{story.buy_term(owner).family_id}/invite-list")
    preview = form.submit("Check the list", pasted="a@example.com\neva@gmial.com")
    assert preview.texts("main .notice") == ["Row 2: eva@gmial.com. Did you mean eva@gmail.com?"]


@pytest.mark.both_databases
def test_a_donor_corrects_a_refused_address_unless_someone_has_signed_in_there(
    owner, ann, smtp, visit
):
    visit().sign_in(ann)
    for email in (TYPO, ann.email):
        smtp.replies[email] = "550 No such user"
    _mistyped, used = (story.give(owner, each, when="2020-01-01") for each in (TYPO, ann.email))
    story.work(), story.work()
    donor = visit(owner)
    refused = donor.get(f"/gifts/{used.id}/address").submit("Send the gift", email=EVA)
    assert "can no longer be moved here" in refused.text
    donor.get("/gifts").follow("Correct the address").submit("Send the gift", email=EVA)
    held = [bool(access_of(users.get(each))) for each in (TYPO, EVA, ann.email)]
    assert held == [False, True, True]


def test_a_price_that_rose_while_the_form_was_open_is_shown_first(visit):
    form = visit().get("/buy/team_year")
    story.edit_type("team_year", price="70")
    for count, total in (("5", "€350.00"), ("6", "€420.00")):
        page = form.submit(ORDER, email=EVA, count=count)
        assert f"The total is now {total}" in page.text
    assert (story.count_of(Payment), users.find(EVA)) == (0, None)
    page.submit(ORDER)
    assert ledger.made_by(users.get(EVA))[0].amount == 42000


@pytest.mark.parametrize("form", ["/families/{}/renew", "/buy/family_year"])
def test_a_family_that_has_just_ended_is_renewed_with_those_who_come_along(
    owner, ann, bob, visit, time, form
):
    term = story.buy_term(owner)
    story.join(term, ann), story.join(term, bob)
    time.set("2028-03-10T10:00:02")
    page = visit(owner).get(form.format(term.family_id))
    assert len(page.html.select("[name=staying][checked]")) == 2

    page.submit(ORDER, staying=[bob.id])
    story.settle(ledger.made_by(owner)[0])

    assert queries.owned_by(owner) == [term.family]
    assert (members_of(term.family.last_term), access_of(ann)) == ({bob}, set())


def test_an_order_by_transfer_can_be_paid_by_card_and_the_other_way_round(bank, visit):
    browser = visit()
    page = browser.get("/buy/web_year").submit(ORDER, TRANSFER, email=EVA)
    (payment,) = ledger.made_by(users.get(EVA))
    page.submit("Pay by card instead")
    page = browser.get(payment.path).submit("Pay by bank transfer instead")
    assert (page.heading, bank.session["status"]) == ("Pay by bank transfer", "expired")
    story.work()
    assert payment.status == "pending"

    page.submit("Pay by card instead")
    browser.get(bank.complete())
    assert (statuses(EVA), payment.gateway, bank.charged) == (["paid"], "stripe", [10000])


def test_an_order_that_was_paid_in_another_tab_is_not_canceled(bank, ann, visit):
    browser = visit(ann)
    browser.get("/buy/web_year").submit(ORDER)
    question = browser.get(ledger.made_by(ann)[0].path).follow("Cancel the order")
    bank.complete()
    assert "has just been paid" in question.submit("Cancel the order").text
    assert statuses(ann.email) == ["paid"]


def test_a_canceled_order_asks_for_nothing_and_money_that_still_comes_counts(ann, visit):
    page = visit(ann).get("/buy/web_year").submit(ORDER)
    page = page.follow("Cancel the order").submit("Cancel the order")
    assert (statuses(ann.email), "IBAN" in page.text) == (["canceled"], False)
    story.settle(ledger.made_by(ann)[0])
    assert access_of(ann) == {"web"}


def test_an_order_that_staff_entered_is_canceled_only_by_its_customer(ann, visit):
    payment = story.order(ann, "web_year", by=story.STAFF)
    assert visit().post(f"{payment.path}/cancel").status == 409
    visit(ann).post(f"{payment.path}/cancel")
    assert payment.status == "canceled"


@pytest.mark.both_databases
def test_changing_an_order_starts_from_what_was_typed_and_replaces_it(visit):
    typed = {"email": EVA, "count": "7", "billing-company": "Acme"}
    form = visit().get("/buy/team_year").submit(ORDER, typed).follow("Change the order")
    assert {name: form.value(name) for name in typed} == typed
    assert statuses(EVA) == ["pending"]
    form.submit(ORDER, subscription_type="family_year")
    assert statuses(EVA) == ["canceled", "pending"]
    assert ledger.made_by(users.get(EVA))[0].amount == 15000


def test_changing_a_gifts_order_keeps_its_words(owner, visit):
    gift = {"gift_email": EVA, "gift_day": "2027-12-24", "gift_message": "Enjoy"}
    form = visit(owner).get("/gift").submit(ORDER, gift).follow("Change the order")
    form.submit(ORDER, subscription_type="duo_year")
    assert [(each.message.strip(), each.payment.status) for each in scheduling.given_by(owner)] == [
        ("Enjoy", "pending"),
        ("Enjoy", "canceled"),
    ]


@pytest.mark.parametrize("is_signed_in", [True, False])
def test_ordering_the_same_thing_again_replaces_the_unpaid_order(ann, visit, is_signed_in):
    for code in ("web_year", "duo_year", "web_year"):
        browser, fields = (visit(ann), {}) if is_signed_in else (visit(), {"email": ann.email})
        browser.get(f"/buy/{code}").submit(ORDER, fields)
    assert statuses(ann.email) == ["canceled", "pending", "pending"]


@pytest.mark.both_databases
def test_a_guest_replaces_no_order_of_a_signed_in_customer_and_two_gifts_are_two(ann, visit):
    visit(ann).get("/buy/web_year").submit(ORDER)
    visit().get("/buy/web_year").submit(ORDER, email=ann.email)
    for _ in range(2):
        visit(ann).get("/gift").submit(ORDER, gift_from="Ann", delivery="in_person")
    assert statuses(ann.email) == ["pending"] * 4


@pytest.mark.both_databases
def test_a_guest_corrects_the_address_of_a_paid_order(bank, visit):
    browser = visit()
    browser.get("/buy/family_year").submit(ORDER, email=TYPO, auto_renew="y")
    page = browser.get(bank.complete())
    assert f"This order is under {TYPO}" in page.text
    assert "Correct the email address" not in visit().get(page.url).text
    assert visit().post(f"{page.url}/address", {"email": "thief@example.com"}).status == 409

    corrected = page.follow("Correct the email address").submit("Save", email=EVA)

    wrong, right = users.get(TYPO), users.get(EVA)
    assert (access_of(wrong), access_of(right)) == (set(), {"web"})
    assert [len(auto_renewal.list_shown_to(each)) for each in (wrong, right)] == [0, 1]
    assert [mail.recipient for mail in mails("payment_paid")] == [EVA]
    assert (visit().get(page.url).status, corrected.status) == (404, 200)


def test_correcting_an_address_tells_nothing_about_either_one(ann, bob, visit, time):
    story.buy(ann, "web_year"), story.buy(bob, "family_year")
    visit(ann), visit(bob)
    time.passes(hours=1)
    seen = []
    for wrong, right in ((ann.email, bob.email), (TYPO, EVA)):
        browser = visit()
        page = browser.get("/buy/web_year").submit(ORDER, email=wrong)
        payment = ledger.made_by(users.get(wrong))[0]
        story.settle(payment)
        form = browser.get(page.url).follow("Correct the email address")
        shown = form.text + form.submit("Save", email=right).text
        seen.append(shown.replace(right, "").replace(payment.variable_symbol, ""))
    assert seen[0] == seen[1]


@pytest.mark.parametrize("use", ["signing in", "three days"])
def test_the_address_of_an_order_that_is_in_use_stays(visit, time, use):
    browser = visit()
    page = browser.get("/buy/web_year").submit(ORDER, email=EVA)
    story.settle(ledger.made_by(users.get(EVA))[0])
    time.passes(days=3 if use == "three days" else 1)
    if use == "signing in":
        visit().get(story.link_in("payment_paid")).submit(
            "Open my account", password=story.PASSWORD
        )
    assert browser.post(f"{page.url}/address", {"email": "x@example.com"}).status == 409


@pytest.mark.both_databases
def test_a_gift_card_that_was_mailed_to_the_wrong_donor_gets_a_new_code(visit):
    browser = visit()
    page = browser.get("/gift").submit(ORDER, email=TYPO, gift_from="Eva", delivery="in_person")
    (gift,) = scheduling.given_by(users.get(TYPO))
    story.settle(gift.payment)
    mailed = gift.path
    browser.post(f"{page.url}/address", {"email": EVA})
    assert visit().get(mailed).status == 404
    assert [mail.recipient for mail in mails("created_payment_gift_coupon")] == [EVA]


@pytest.mark.parametrize("meant", ["eva@gmail.com", "eva@gmial.com"])
def test_a_likely_typo_is_queried_before_the_order(visit, meant):
    page = visit().get("/buy/web_year").submit(ORDER, email="eva@gmial.com")
    assert (page.error("email"), story.count_of(Payment)) == ("Did you mean eva@gmail.com?", 0)
    page.submit(ORDER, {"email-meant": meant})
    assert statuses(meant) == ["pending"]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("gmial.com", "gmail.com"),
        ("gmail.co", "gmail.com"),
        ("hotmal.com", "hotmail.com"),
        ("seznam.cy", "seznam.cz"),
        ("lumen.con", "lumen.com"),
        *((right, None) for right in ("ymail.com", "mail.com", "gmx.ch", "wev.de", "lumen.sk")),
    ],
)
def test_which_domains_look_mistyped(typed, meant):
    assert typos.suggest_address(f"a@{typed}") == (meant and f"a@{meant}")


@pytest.mark.both_databases
def test_refused_invitations_are_flagged_and_the_owner_is_told_once(owner, visit, smtp):
    term, browser = story.buy_term(owner, "team_year", 30), visit(owner)
    listed = [f"p{number}@example.com" for number in range(25)]
    smtp.replies = dict.fromkeys([listed[0], listed[-1]], "550 5.1.1 No such user")
    form = browser.get(f"/families/{term.family_id}/invite-list")
    form.submit("Check the list", pasted="\n".join(listed), message="Hi").submit(
        "Send the invitations"
    )
    for _ in range(3):
        story.work()

    (told,) = mails("family_invitation_bounced")
    assert "2 invitations could not be delivered" in text_of(told)
    page = browser.get(told.variables["url"])
    assert page.text.count("This address refused our mail") == len(page.html.select(".seat")) == 2
    page.place().follow("Correct the address").submit("Send the invitation", email=EVA)
    assert "Hi" in text_of(mails("family_invitation", EVA)[0])
    assert len(browser.get(told.variables["url"]).html.select(".seat")) == 1


@pytest.mark.parametrize("path", ["/", "/buy/duo_year", "/gift?subscription_type=duo_year"])
def test_a_limit_on_changing_members_is_stated_before_purchase(visit, path):
    assert visit().get(path).text.count("A place cannot go to someone else until you renew") == 1


@pytest.mark.parametrize("undo", [story.remove, story.leave])
def test_a_seat_taken_by_mistake_is_undone_once_within_a_day(owner, ann, bob, visit, time, undo):
    term = story.buy_term(owner, "duo_year")
    seat = story.join(term, ann)
    time.passes(hours=23)
    assert "does not count" in visit(owner).get(f"/seats/{seat.id}/remove").text
    undo(seat)
    again = story.join(term, bob)
    assert "cannot be removed yet" in visit(owner).get(f"/seats/{again.id}/remove").heading
    assert term.swaps_used == 0


@pytest.mark.parametrize("ending", [".", ",", ")", "].", "%E2%80%8B", "%C2%A0", "%3E", "%E2%80%9C"])
def test_a_link_with_something_stuck_to_its_end_opens(owner, visit, ending):
    plain, invited = open_seats(story.buy_term(owner))[:2]
    story.invite(invited, EVA)
    gift = story.give(owner, None)
    for link in (plain.url, story.link_in("family_invitation"), gift.url, gift.payment.url):
        assert visit().get(link + ending).text == visit().get(link).text


def test_mending_a_link_leads_to_no_other_site(visit):
    for path in ("//evil.test/.", "/%5Cevil.test.", "/%E2%80%8B/evil.test"):
        location = visit().get(path, follow=False).response.location
        assert not location.startswith(("//", "/\\"))


def test_changing_an_order_for_added_seats_keeps_its_counts(configure, visit, owner):
    configure(iban="SK3112000000198742637541")
    term = story.buy_term(owner, "team_year", 3)
    form = visit(owner).get(f"/families/{term.family_id}/add")
    placed = form.submit("Order and pay", {"items-0-count": "7"})
    assert placed.follow("Change the order").value("items-0-count") == "7"
