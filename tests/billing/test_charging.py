import pytest

from portal.billing import stripe_gateway
from portal.core import clock
from portal.core.transactions import transaction
from portal.family import queries
from portal.orders import family_transfer
from portal.payments import ledger
from portal.privacy import erasure
from portal.subscriptions import periods
from tests.support import story
from tests.support.servers import at_once
from tests.support.story import access_of, live_through, mails, members_of, period, work

DUE = "2028-03-07 10:00"


@pytest.fixture
def family(pay_by_card, owner, ann):
    pay_by_card(owner, "/buy/family_year", auto_renew="y")
    (family,) = queries.owned_by(owner)
    story.join(family.current_term, ann)
    return family


def test_the_owner_is_told_a_week_ahead_and_charged_once_at_the_old_price(
    bank, family, owner, ann, visit, time
):
    assert "€150.00 to Visa •••• 4242 on 7 March 2028" in visit(owner).get("/subscriptions").text
    story.edit_type("family_year", price="999")
    live_through(time, "2028-02-24 10:00", 20)
    assert [mail.created_at for mail in mails("renewal_charge_ahead")] == [
        story.at("2028-02-29 10:00")
    ]
    assert (bank.charged, members_of(family.last_term)) == ([15000, 15000], {ann})
    assert period(family.last_term.subscription) == ("2028-03-10 10:00", "2029-03-10 10:00")
    assert mails("family_renewal_reminder") == []


def test_renewing_by_hand_puts_the_charge_off_as_the_page_says(bank, family, owner, visit, time):
    assert "This renews automatically" in visit(owner).get(f"/families/{family.id}/renew").text
    story.renew(family.current_term)
    live_through(time, DUE, 1)
    assert bank.charged == [15000]
    live_through(time, "2029-03-07 10:00", 3)
    assert bank.charged == [15000, 15000]


def test_without_the_tick_nothing_is_ever_charged(bank, pay_by_card, owner, time):
    pay_by_card(owner)
    live_through(time, DUE, 2)
    assert bank.charged == [10000]


@pytest.mark.race
def test_two_workers_charge_once(bank, family, owner, time):
    time.set(DUE)
    assert at_once(lambda _: work(), range(3)) == [[]] * 3
    assert len(ledger.made_by(owner)) == 2
    assert (bank.charged, len(family.terms)) == ([15000, 15000], 2)


@pytest.mark.parametrize("lost", ["create_intent", "confirm"])
def test_a_lost_answer_is_looked_up_even_after_stripe_forgot_the_key(
    bank, family, time, monkeypatch, lost
):
    monkeypatch.setattr(stripe_gateway, "TIMEOUT_SECONDS", 1)
    bank.lose_answer_to = [lost]
    time.set(DUE)
    assert (len(work()), len(family.terms)) == (1, 1)
    live_through(time, "2028-03-09", 2)
    assert (bank.charged, len(family.terms)) == ([15000, 15000], 2)


def test_two_declines_and_a_success_give_one_term_with_the_same_members(
    bank, family, owner, ann, time
):
    bank.declines = ["card_declined"] * 2
    live_through(time, "2028-03-07 12:00", 8)
    assert [mail.created_at for mail in mails("renewal_charge_declined")] == [
        story.at(f"2028-03-0{day} 12:00") for day in (7, 8)
    ]
    assert (bank.charged, len(ledger.made_by(owner))) == ([15000, 15000], 2)
    assert (len(family.terms), members_of(family.last_term)) == (2, {ann})
    assert period(family.last_term.subscription)[0] == "2028-03-10 12:00"


def test_a_declined_charge_heads_the_page_until_renewal_is_switched_off(
    bank, family, owner, visit, time
):
    bank.declines = ["card_declined"]
    live_through(time, DUE, 1)
    page = visit(owner).get("/subscriptions")
    assert "We will try Visa •••• 4242 on 8 March 2028." in page.texts(".notice.bad")[0]
    assert page.submit("Switch off").texts(".notice.bad") == []


def test_after_the_third_retry_it_stops(bank, family, time):
    bank.declines = ["card_declined"] * 9
    live_through(time, DUE, 12)
    told = mails("renewal_charge_declined")
    assert [clock.local(mail.created_at).day for mail in told] == [7, 8, 10, 12]
    assert "will not try again" in story.text_of(told[-1])


def test_a_charge_that_needs_the_cardholder_is_paid_by_link_and_not_retried_meanwhile(
    bank, family, visit, time
):
    bank.declines = ["authentication_required"]
    live_through(time, DUE, 1)
    assert "asks you to confirm" in story.text_of(mails("renewal_charge_declined")[0])
    visit().get(story.link_in("renewal_charge_declined")).submit("Pay now")
    work()
    visit().get(bank.complete())
    live_through(time, "2028-03-09", 6)
    assert (bank.charged, len(family.terms)) == ([15000, 15000], 2)


def test_renewing_by_hand_after_a_decline_ends_the_retries(bank, family, time):
    bank.declines = ["card_declined"]
    live_through(time, DUE, 1)
    story.renew(family.last_term)
    live_through(time, "2028-03-08 10:00", 6)
    assert bank.charged == [15000]
    live_through(time, "2029-03-07 10:00", 3)
    assert (bank.charged, len(family.terms)) == ([15000, 15000], 3)


def test_switching_off_in_march_leaves_everyone_covered_to_the_end(
    bank, family, owner, ann, visit, time
):
    time.set("2027-03-20")
    assert (
        "nothing more will be charged"
        in visit(owner).get("/subscriptions").submit("Switch off").text
    )
    live_through(time, DUE, 5)
    assert access_of(owner, "2028-03-10 09:59") == access_of(ann, "2028-03-10 09:59") == {"web"}
    assert (bank.charged, len(mails("family_renewal_reminder"))) == ([15000], 1)


def test_a_new_card_is_the_one_that_is_charged(bank, family, owner, visit, time):
    browser = visit(owner)
    browser.get("/subscriptions").submit("Change the card")
    assert "Visa •••• 1881" in browser.get(bank.complete(last4="1881")).text
    live_through(time, DUE, 1)
    assert bank.objects[bank.all("payment_intent")[-1]["payment_method"]]["card"]["last4"] == "1881"


def test_an_erased_owner_is_never_charged_and_keeps_no_card(bank, family, owner, visit, time):
    visit(owner).get("/subscriptions").submit("Change the card")
    with transaction():
        erasure.erase(owner, by=story.STAFF)
    visit().get(bank.complete(last4="1881"))
    charges = len(bank.all("payment_intent"))
    live_through(time, DUE, 1)
    assert len(bank.all("payment_intent")) == charges
    assert not story.everything()["payment_methods"]


@pytest.mark.parametrize("ending", ["stop", "transfer"])
def test_a_stopped_or_transferred_family_is_not_charged(bank, family, bob, time, ending):
    time.passes(days=1)
    if ending == "stop":
        story.stop(family.current_term.subscription)
    else:
        with transaction():
            family_transfer.transfer(family, bob, by=story.STAFF)
    live_through(time, DUE, 2)
    assert bank.charged == [15000]


def test_a_single_subscription_waits_for_a_gift_and_a_family_gets_it_as_credit(
    bank, family, pay_by_card, owner, bob, time
):
    story.edit_type("web_year", extension="start_now")
    pay_by_card(bob, auto_renew="y")
    for recipient in (owner, bob):
        story.give(story.person(f"donor{recipient.id}@example.com"), recipient.email, "web_month")
    story.work()
    live_through(time, "2028-03-04 10:00", 5)
    assert bank.charged == [15000, 10000, 15000 - 990]
    live_through(time, "2028-04-07 10:00", 3)
    assert period(periods.held_by(bob)[0]) == ("2028-04-10 10:00", "2029-04-10 10:00")


def test_added_seats_are_renewed_at_the_terms_full_unit_price(bank, pay_by_card, owner, time):
    pay_by_card(owner, "/buy/team_year", count="9", auto_renew="y")
    (family,) = queries.owned_by(owner)
    time.set("2027-12-01")
    story.add_seats(family.current_term, 2)
    live_through(time, DUE, 3)
    assert (bank.charged[-1], family.last_term.seating.total) == (11 * 6000, 11)


def test_a_charge_held_up_by_an_outage_is_dropped_once_the_family_is_renewed(bank, family, time):
    time.set(DUE)
    bank.is_down = True
    work()
    story.renew(family.last_term)
    bank.is_down = False
    live_through(time, "2028-03-07 10:10", 2)
    assert (bank.charged, ledger.made_by(family.owner)[1].status) == ([15000], "canceled")


def test_refunding_the_running_or_the_last_period_never_leads_to_a_charge(
    bank, family, pay_by_card, bob, time
):
    pay_by_card(bob, auto_renew="y")
    second = story.renew(family.last_term)
    bank.declines = ["card_declined"] * 3
    live_through(time, DUE, 4)
    story.refund(second.subscription), story.refund(periods.held_by(bob, ended_too=True)[0])
    live_through(time, "2028-03-12 10:00", 2)
    assert bank.charged == [15000, 10000]


def test_a_retry_includes_seats_added_since_the_decline(bank, pay_by_card, owner, time):
    pay_by_card(owner, "/buy/team_year", count="2", auto_renew="y")
    bank.declines = ["card_declined"]
    live_through(time, DUE, 1)
    story.add_seats(queries.owned_by(owner)[0].current_term, 3)
    live_through(time, "2028-03-08 10:00", 3)
    assert bank.charged == [12000, 30000]


def test_refunding_a_purchase_made_twice_leaves_the_first_renewing(bank, pay_by_card, ann, time):
    pay_by_card(ann, auto_renew="y"), pay_by_card(ann, auto_renew="y")
    story.refund(periods.held_by(ann)[0])
    live_through(time, DUE, 1)
    assert access_of(ann, "2028-06-01") == {"web"}


def test_a_month_waits_for_a_family_that_renews_on_the_same_day(bank, pay_by_card, owner, time):
    story.edit_type("family_year", extension="extend_same_content_access")
    (
        pay_by_card(owner, "/buy/web_month", auto_renew="y"),
        pay_by_card(owner, "/buy/family_year", auto_renew="y", option="both"),
    )
    live_through(time, "2028-03-07 10:00", 4)
    assert bank.charged == [990, 15000, 15000]


def test_stopping_a_later_term_that_was_paid_another_way_ends_the_renewal(bank, family, time):
    second = story.renew(family.current_term)
    time.set("2028-06-01")
    story.stop(second.subscription)
    live_through(time, "2028-06-01", 2)
    assert bank.charged == [15000]


@pytest.mark.parametrize("way", ["guest", "gift", "staff"])
def test_a_card_is_not_charged_for_what_someone_else_renewed_the_family_with(
    bank, pay_by_card, owner, bob, time, way
):
    pay_by_card(owner, "/buy/duo_year", auto_renew="y")
    (family,) = queries.owned_by(owner)
    if way == "guest":
        pay_by_card(None, "/buy/team_year", count="20", email=owner.email)
    elif way == "gift":
        story.give(bob, owner.email, "family_year", "2020-01-01")
        work()
    else:
        story.renew(family.last_term, "team_year", 20)
    assert len(family.terms) == 2

    live_through(time, "2029-03-07 10:00", 3)
    assert (bank.charged[-1], family.last_term.subscription.type.code) == (13000, "duo_year")


def test_a_card_is_not_charged_for_what_an_interim_owner_chose(
    bank, pay_by_card, owner, ann, visit, time
):
    pay_by_card(owner, "/buy/family_year", auto_renew="y")
    (family,) = queries.owned_by(owner)
    path = f"/families/{family.id}"
    story.join(family.current_term, ann)
    visit(owner).post(f"{path}/hand-over", {"email": ann.email})
    visit(ann).post(f"{path}/hand-over/accept")
    story.buy(ann, "team_year", 20, renews=family, by=story.as_customer(ann))
    story.join(family.current_term, owner)
    visit(ann).post(f"{path}/hand-over", {"email": owner.email})
    visit(owner).post(f"{path}/hand-over/accept")
    assert family.owner == owner
    live_through(time, "2029-03-07 10:00", 3)
    assert set(bank.charged) == {15000}
