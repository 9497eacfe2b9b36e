"""One plan, one bill: what becomes of a customer's card when they buy, join and leave."""

import pytest

from portal.accounts import users
from portal.core.transactions import transaction
from portal.family import queries
from portal.orders import auto_renewal
from portal.payments import ledger
from portal.subscriptions import periods
from tests.support import story
from tests.support.story import live_through, mails, members_of, period, text_of

pytestmark = pytest.mark.one_database

ORDER = "Order and pay"


@pytest.fixture
def subscribe(pay_by_card):
    return lambda user, code, **fields: pay_by_card(user, f"/buy/{code}", auto_renew="y", **fields)


@pytest.fixture
def no_upgrades(app):
    for code in ("web_month", "web_year", "duo_year"):
        story.edit_type(code, upgrades_to=[])


def offer(page, name):
    return next(each for each in page.texts(".offer") if each.startswith(name))


def renewing(user):
    return [each.type.code for each in auto_renewal.list_shown_to(user) if each.is_on]


@pytest.mark.both_databases
def test_duo_replaces_family_at_its_end_with_the_choice_of_who_stays(
    bank, subscribe, owner, visit, time
):
    subscribe(owner, "family_year")
    (family,) = queries.owned_by(owner)
    members = [story.join(family.current_term, each).member for each in story.people(3)]
    shop = visit(owner).get("/")
    assert "Your plan" in offer(shop, "Family")
    for said in ("starts on 10 March 2028", "2 members have no place", "€130.00, on 7 March 2029"):
        assert said in offer(shop, "Duo")

    subscribe(owner, "duo_year", staying=[members[2].id])

    assert (len(family.terms), members_of(family.last_term)) == (2, {members[2]})
    assert "€130.00" in text_of(mails("renewal_plan_changed")[0])
    live_through(time, "2028-02-27 10:00", 14)
    assert bank.charged == [15000, 13000]
    live_through(time, "2029-02-27 10:00", 14)
    assert bank.charged == [15000, 13000, 13000]


def test_the_shop_offers_the_upgrade_and_the_renewal_moves_to_it(bank, subscribe, ann, visit, time):
    subscribe(ann, "web_year")
    assert "Change now for €50.00" in offer(visit(ann).get("/"), "Family")

    visit(ann).get("/buy/family_year").submit(ORDER)
    visit(ann).get(bank.complete())

    assert [each.type.code for each in periods.held_by(ann)] == renewing(ann) == ["family_year"]
    assert "Nothing more is charged for “Web, yearly”" in text_of(mails("renewal_plan_changed")[0])
    live_through(time, "2028-03-07 10:00", 5)
    assert bank.charged == [10000, 5000, 15000]


def test_refunding_a_change_of_plan_gives_the_card_its_old_plan_back(subscribe, ann, time):
    subscribe(ann, "web_year")
    time.passes(days=1)
    subscribe(ann, "family_year")
    story.settle(ledger.made_by(ann)[0], "refunded")
    assert renewing(ann) == ["web_year"]
    assert "€100.00" in text_of(mails("renewal_plan_changed")[-1])


@pytest.mark.parametrize("is_an_upgrade", [True, False])
def test_after_monthly_and_then_yearly_only_the_yearly_renews(
    bank, subscribe, ann, time, is_an_upgrade
):
    if not is_an_upgrade:
        story.edit_type("web_month", upgrades_to=[])
    subscribe(ann, "web_month"), subscribe(ann, "web_year")
    for month in ("2027-04", "2028-03", "2028-04"):
        live_through(time, f"{month}-01 10:00", 12)
    assert (renewing(ann), bank.charged[2:]) == (["web_year"], [10000])
    assert [mail.variables["amount"] for mail in mails("renewal_charge_ahead")] == [10000]


def test_a_change_that_is_paid_by_transfer_moves_the_renewal_too(subscribe, ann, visit, configure):
    configure(iban="SK3112000000198742637541")
    subscribe(ann, "web_month")
    visit(ann).get("/buy/web_year").submit(ORDER, gateway="bank_transfer")
    assert renewing(ann) == ["web_month"]
    story.settle(ledger.made_by(ann)[0])
    assert renewing(ann) == ["web_year"]


def test_a_change_without_the_tick_ends_renewal_and_says_so(bank, subscribe, ann, visit):
    subscribe(ann, "web_month")
    form = visit(ann).get("/buy/web_year").submit("Update the summary", auto_renew="")
    assert "Automatic renewal is then switched off" in form.text
    form.submit(ORDER)
    visit(ann).get(bank.complete())
    assert (renewing(ann), len(mails("renewal_switched_off"))) == ([], 1)


def test_an_upgrade_by_staff_asks_before_the_card_pays_for_it(subscribe, ann, visit):
    subscribe(ann, "web_year")
    story.upgrade(periods.held_by(ann)[0], "family_year")
    assert (renewing(ann), len(mails("renewal_switched_off"))) == ([], 1)
    visit(ann).get("/subscriptions").submit("Switch on")
    assert renewing(ann) == ["family_year"]


def cover_with_patron(user, subscribe, _owner):
    subscribe(user, "patron_year", option="both")


def cover_with_a_club_seat(user, _subscribe, owner):
    story.join(story.buy_term(owner, "company_year", mix={"member_club": 1}), user)


@pytest.mark.parametrize("cover", [cover_with_patron, cover_with_a_club_seat])
def test_a_month_waits_for_more_access_and_its_holder_is_told(
    bank, subscribe, ann, owner, time, cover
):
    subscribe(ann, "web_month")
    cover(ann, subscribe, owner)
    for month in ("2027-03", "2027-04", "2027-05"):
        live_through(time, f"{month}-07 10:00", 5)
    assert (bank.charged.count(990), len(mails("renewal_waiting"))) == (1, 1)


def test_a_charge_after_a_pause_is_announced_even_for_a_month(bank, subscribe, ann, owner, time):
    subscribe(ann, "web_month")
    story.join(story.buy_term(owner), ann)
    live_through(time, "2028-03-07 10:00", 2)
    assert (bank.charged, mails("renewal_charge_ahead")[0].variables["amount"]) == ([990], 990)
    live_through(time, "2028-03-09 10:00", 1)
    assert period(periods.held_by(ann)[0]) == ("2028-03-10 10:00", "2028-04-10 10:00")


def test_someone_who_is_removed_after_their_own_year_is_asked_first(
    bank, subscribe, ann, owner, visit, time
):
    subscribe(ann, "web_year")
    time.set("2027-12-01")
    link = story.open_seats(story.buy_term(owner))[0]
    page = visit(ann).get(link.path)
    for shown in (page, page.submit("Activate my access")):
        assert "“Web, yearly” goes on until 10 March 2028" in shown.text
        assert "Your card is not charged while you have this place" in shown.text
    live_through(time, "2028-09-10", 1)
    story.remove(link)

    live_through(time, "2028-09-11", 10)
    assert (bank.charged, len(mails("renewal_question"))) == ([10000], 1)
    zone = visit(ann).get("/subscriptions")
    assert "we charge €100.00 to Visa •••• 4242 on 21 September 2028" in zone.text
    zone.submit("Switch on")
    story.work()
    assert (bank.charged, story.access_of(ann)) == ([10000, 10000], {"web"})


def test_renewal_is_switched_off_and_on_each_with_a_mail(bank, subscribe, ann, visit, time):
    subscribe(ann, "web_year")
    page = visit(ann).get("/subscriptions")
    page.submit("Switch off")
    page.submit("Switch off").submit("Switch on")
    assert [len(mails(f"renewal_switched_{state}")) for state in ("off", "on")] == [1, 1]
    assert "€100.00 to Visa •••• 4242 on 7 March 2028" in text_of(mails("renewal_switched_on")[0])


def test_renewal_can_be_switched_on_for_a_plan_that_was_bought_without_it(
    bank, pay_by_card, ann, visit, time
):
    pay_by_card(ann)
    browser = visit(ann)
    question = browser.get("/subscriptions").follow("Switch on")
    assert "The first charge is €100.00, on 7 March 2028" in question.text
    question.submit("Switch on")
    assert renewing(ann) == []
    browser.get(bank.complete(last4="1881"))
    assert "1881" in text_of(mails("renewal_switched_on")[0])
    live_through(time, "2028-03-07 10:00", 1)
    assert bank.charged == [10000, 10000]


@pytest.mark.parametrize(
    ("first", "ends"),
    [
        ("2027-01-31", ["2027-02-28", "2027-03-31", "2027-04-30", "2027-05-31"]),
        ("2027-01-30", ["2027-02-28", "2027-03-30", "2027-04-30", "2027-05-30"]),
        ("2027-02-28", ["2027-03-28", "2027-04-28", "2027-05-28", "2027-06-28"]),
    ],
)
def test_a_month_returns_to_its_day_after_a_shorter_one(subscribe, ann, time, first, ends):
    time.set(f"{first} 10:00")
    subscribe(ann, "web_month")
    for end in ends[:-1]:
        live_through(time, f"{end} 09:00", 1)
    assert sorted(period(each)[1][:10] for each in periods.held_by(ann, ended_too=True)) == ends


@pytest.mark.parametrize(("before", "recorded"), [(23, 5), (0, 0)])
def test_a_renewal_keeps_its_price_at_the_days_vat_rate(subscribe, ann, time, before, recorded):
    story.edit_type("web_year", vat=before)
    subscribe(ann, "web_year")
    story.edit_type("web_year", vat=5, price="120")
    live_through(time, "2028-03-07 10:00", 1)
    assert [(item.price, item.vat) for item in ledger.made_by(ann)[0].items] == [(10000, recorded)]


@pytest.mark.parametrize("is_reissued", [False, True])
def test_the_notice_says_that_the_card_has_expired(bank, ann, visit, time, is_reissued):
    visit(ann).get("/buy/web_year").submit(ORDER, auto_renew="y")
    visit(ann).get(bank.complete(expires=(10, 2027)))
    if is_reissued:
        bank.all("payment_method")[0]["card"]["exp_year"] = 2031
    live_through(time, "2028-02-29 10:00", 1)
    notice = text_of(mails("renewal_charge_ahead")[0])
    assert ("You need do nothing" in notice, "Change the card" in notice) == (
        is_reissued,
        not is_reissued,
    )


@pytest.mark.parametrize("declines", [1, 4])
def test_a_new_card_is_tried_at_once(bank, subscribe, ann, visit, time, declines):
    subscribe(ann, "web_year")
    bank.declines = ["expired_card"] * declines
    for day in ("07", "08", "10", "12")[:declines]:
        time.set(f"2028-03-{day} 10:00")
        story.work()
    browser = visit(ann)
    browser.get("/subscriptions").submit("Change the card")
    assert "in a moment" in browser.get(bank.complete(last4="1881")).text
    story.work()
    assert (bank.charged, renewing(ann)) == ([10000, 10000], ["web_year"])


def test_another_amount_than_was_announced_is_announced_again(bank, subscribe, owner, time):
    subscribe(owner, "team_year", count="2")
    live_through(time, "2028-02-29 10:00", 7)
    story.add_seats(queries.owned_by(owner)[0].current_term, 1)
    live_through(time, "2028-03-07 10:00", 3)
    assert [mail.variables["amount"] for mail in mails("renewal_charge_ahead")] == [12000, 18000]
    assert bank.charged == [12000, 18000]


def test_a_second_family_that_was_asked_for_starts_now_and_both_renew(
    bank, subscribe, owner, visit, time
):
    subscribe(owner, "family_year")
    form = visit(owner).get("/buy/duo_year").submit("Update the summary", option="both")
    assert "some of that time is paid twice" in form.text
    subscribe(owner, "duo_year", option="both")
    assert [each.current_term.subscription.is_running for each in queries.owned_by(owner)] == [
        True,
        True,
    ]
    live_through(time, "2028-03-07 10:00", 1)
    assert sorted(bank.charged[2:]) == [13000, 15000]


def test_a_team_owner_who_subscribes_for_themselves_keeps_the_team(subscribe, owner):
    subscribe(owner, "team_year"), subscribe(owner, "web_year")
    assert (renewing(owner), story.access_of(owner)) == (["team_year", "web_year"], {"web"})


def test_with_no_upgrade_listed_the_new_plan_starts_when_the_old_one_ends(
    subscribe, ann, no_upgrades
):
    subscribe(ann, "web_year"), subscribe(ann, "family_year")
    assert period(periods.held_by(ann)[0])[0] == "2028-03-10 10:00"
    assert renewing(ann) == ["family_year"]


def test_a_guest_pays_for_no_time_twice_and_their_mail_leads_to_the_remedies(
    subscribe, pay_by_card, ann, visit
):
    subscribe(ann, "web_year")
    page = pay_by_card(None, "/buy/family_year", email=ann.email)
    assert "Web" not in page.text
    family = periods.held_by(ann)[0]
    assert (period(family)[0], renewing(ann)) == ("2028-03-10 10:00", ["web_year"])

    receipt = mails("payment_paid")[-1]
    assert "already has “Web, yearly”" in text_of(receipt)
    visit(ann).get(receipt.variables["renew_instead_url"]).submit("Renew this instead")
    visit(ann).get(receipt.variables["start_now_url"]).submit("Start it now")
    assert (period(family), renewing(ann)) == (
        ("2027-03-10 10:00", "2028-03-10 10:00"),
        ["family_year"],
    )


def test_the_card_of_whoever_registered_an_address_does_not_pass_to_its_holder(subscribe, visit):
    visit().post("/register", {"email": "bob@example.com", "password": story.PASSWORD})

    subscribe(user := users.get("bob@example.com"), "duo_year")
    page = visit().get(story.link_in("address_confirmation")).follow("Choose a new password")
    not_mine = {page.html.select_one("[type=radio]")["name"]: "not-mine"}
    page.submit("Confirm my address", not_mine, password="the holder's own")
    assert (auto_renewal.list_shown_to(user), len(mails("renewal_switched_off"))) == ([], 1)


def test_forgetting_cards_reaches_a_renewal_whose_plan_was_stopped(pay_by_card, ann):
    pay_by_card(ann, "/buy/web_year", auto_renew="y")
    (renewal,) = story.plans_with_card(ann)
    story.stop(renewal.last_period)
    with transaction():
        auto_renewal.forget_cards(ann)
    assert (renewal.card_ref, renewal.card_label, renewal.is_on) == ("", "", False)
