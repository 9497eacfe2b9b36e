import pytest

from portal.core.transactions import transaction
from portal.family import queries
from portal.orders import settling
from portal.orders.taking_back import refunds
from tests.support import story
from tests.support.clients import refusal
from tests.support.story import access_of, bought_by, buy, buy_term, join, period, settle, upgrade

HALF_WAY = "2027-09-09 11:00"


def test_the_buyer_pays_the_new_price_less_the_unused_half(api, ann, time):
    old = buy(ann, "web_year")
    time.set(HALF_WAY)
    body = {"email": ann.email, "upgrades_subscription_id": old.id, "status": "paid"}
    assert (
        api.post("payments/create", subscription_type_code="web_month", **body).status_code == 400
    )
    payment = api.post("payments/create", subscription_type_code="family_year", **body).json[
        "payment"
    ]
    assert (payment["amount"], [item["price"] for item in payment["items"]]) == (
        "100.00",
        ["150.00", "-50.00"],
    )
    (new,) = api.as_user(ann).get("users/subscriptions").json["subscriptions"]
    assert (new["type"], new["end_at"], period(old)[1]) == (
        "upgrade",
        "2028-09-09T11:00:00+02:00",
        HALF_WAY,
    )
    again = api.post("payments/create", subscription_type_code="duo_year", **body)
    assert refusal(again) == (409, "subscription_not_upgradable")


def test_the_credit_never_exceeds_the_new_price_and_there_is_none_for_free_time(ann, bob):
    story.edit_type("duo_year", price="80")
    covered = upgrade(buy(ann, "web_year"), "duo_year", paid=False)
    assert (covered.amount, covered.status) == (0, "paid")
    assert upgrade(story.grant(bob, "web_year"), "duo_year").amount == 8000


@pytest.mark.parametrize("access", [["web"], ["web", "club"]])
def test_time_paid_ahead_is_credited_and_a_refund_restores_what_was_there(ann, time, access):
    story.edit_type("family_year", access=access)
    old, queued = buy(ann, "web_year"), buy(ann, "web_month")
    time.set(HALF_WAY)
    payment = upgrade(old, "family_year")
    assert (queued.is_empty, payment.amount) == (True, 15000 - 5000 - 990)
    time.passes(days=3)
    settle(payment, "refunded")
    assert (period(old)[1], period(queued)[0]) == ("2028-03-10 10:00", "2028-03-10 10:00")
    assert bought_by(payment).has_ended


@pytest.mark.parametrize("spoiler", ["late", "stopped", "refunded"])
def test_money_for_a_quote_that_no_longer_holds_goes_to_staff_undelivered(ann, time, spoiler):
    old = buy(ann, "web_year")
    time.set(HALF_WAY)
    payment = upgrade(old, "family_year", paid=False)
    time.passes(days=14, seconds=spoiler == "late")
    if spoiler != "late":
        story.stop(old) if spoiler == "stopped" else story.refund(old)
    assert settle(payment) is None
    assert (payment.status, payment.problem) == ("paid", "undelivered")
    end = old.end_at
    settle(payment, "refunded")
    assert (payment.problem, old.end_at) == (None, end)


def test_a_quote_holds_for_14_days(ann, time):
    payment = upgrade(buy(ann, "web_year"), "family_year", paid=False)
    time.passes(days=14)
    assert settle(payment).is_running


@pytest.mark.parametrize(("code", "returns"), [("family_year", True), ("duo_year", False)])
def test_a_members_upgrade_has_no_credit_counts_as_leaving_and_is_undone_if_a_seat_is_open(
    owner, ann, time, code, returns
):
    term = buy_term(owner, code)
    payment = upgrade(story.join_for_good(term, ann).subscription, "patron_year")
    assert (payment.amount, story.members_of(term), len(story.mails("family_member_left"))) == (
        22000,
        set(),
        1,
    )
    time.passes(days=1)
    settle(payment, "refunded")
    assert access_of(ann) == ({"web"} if returns else set())


def test_upgrading_a_family_keeps_its_members_and_their_own_time(owner, ann, bob, time):
    story.edit_type("duo_year", upgrades_to=["family_year"])
    term = buy_term(owner, "duo_year")
    join(term, ann)
    own = buy(ann, "web_month")
    time.set(HALF_WAY)
    payment = upgrade(term.subscription, "family_year")
    larger = queries.find_term_of_parent(bought_by(payment))
    join(larger, bob)
    assert (payment.amount, larger.family, period(own)[0]) == (
        8500,
        term.family,
        "2028-09-09 11:00",
    )
    time.passes(days=5)
    settle(payment, "refunded")
    assert (access_of(ann), access_of(bob), period(own)[0]) == ({"web"}, set(), "2028-03-10 10:00")


def test_the_base_is_refunded_after_the_upgrade_unless_the_gateway_forces_it(ann, time):
    base = story.order(ann, "web_year", paid=True)
    time.set(HALF_WAY)
    payment = upgrade(bought_by(base), "family_year")
    with pytest.raises(refunds.BuiltOn, match=payment.variable_symbol):
        settle(base, "refunded")
    with transaction():
        refunds.record(base, base.amount, by=story.STAFF)
    assert (access_of(ann), payment.problem) == (set(), "base_refunded")
    settle(payment, "refunded")
    assert access_of(ann) == set()


def test_staff_and_the_customer_see_the_sum_first_and_nobody_else(
    ann, bob, visit, support, time, configure
):
    configure(iban="SK3112000000198742637541")
    old = buy(ann, "web_year")
    time.set(HALF_WAY)
    assert "Change now for €100.00" in visit(ann).get("/subscriptions").follow("Change plan").text
    page = visit(ann).get(f"/subscriptions/{old.id}/upgrade")
    assert "Unused time: Web, yearly -€50.00 Total €100.00" in page.text
    assert visit(bob).get(page.url).status == 404
    form = support.sign_in_again().get(
        f"/admin/payments/new?email={ann.email}&subscription_type_code=family_year"
    )
    assert "Total €100.00" in form.submit("Update the summary", builds_on=f"upgrade-{old.id}").text


def test_the_credit_rests_on_what_was_paid_and_kept_and_not_on_todays_price(ann, time):
    base = story.order(ann, "web_year", paid=True)
    story.edit_type("web_year", price="140")
    with transaction():
        refunds.record(base, 4000, by=story.STAFF)
    time.set(HALF_WAY)
    assert upgrade(bought_by(base), "family_year").amount == 12000


def test_a_members_upgrade_uses_up_a_swap(owner, ann):
    story.edit_type("family_year", {"swaps_per_term": 2})
    term = buy_term(owner)
    upgrade(story.join_for_good(term, ann).subscription, "web_month")
    assert (term.swaps_used, len(story.open_seats(term))) == (1, 4)


def test_a_credit_falls_with_a_partial_refund_of_what_it_was_for(ann, time):
    base = story.order(ann, "web_year", paid=True)
    time.passes(days=1)
    quoted = story.upgrade(story.bought_by(base), "family_year", paid=False)
    with transaction():
        refunds.record(base, 9900, by=story.STAFF)
    assert (story.settle(quoted), quoted.problem) == (None, "undelivered")


def test_a_credit_falls_with_the_added_seats_that_it_counted(owner, time):
    story.edit_type("team_year", upgrades_to=["patron_year"])
    term = story.buy_term(owner, "team_year", 1)
    added = story.add_seats(term, 2)
    time.passes(days=1)
    quoted = story.upgrade(term.subscription, "patron_year", paid=False)
    story.settle(added, "refunded")
    assert (story.settle(quoted), quoted.problem) == (None, "undelivered")


def test_seats_added_after_the_quote_are_not_given_up_for_nothing(owner):
    story.edit_type("team_year", upgrades_to=["patron_year"])
    term = story.buy_term(owner, "team_year", 1)
    quoted = story.upgrade(term.subscription, "patron_year", paid=False)
    added = story.add_seats(term, 5)
    story.settle(quoted)
    assert settling.order_of(quoted).outcome.extra_days == round(366 * added.amount / 22000)


def test_money_returned_for_added_seats_is_not_credited_again(owner):
    story.edit_type("team_year", upgrades_to=["patron_year"])
    term = story.buy_term(owner, "team_year", 1)
    added = story.add_seats(term, 2)
    with transaction():
        refunds.record(added, 11900, by=story.STAFF)
    assert story.upgrade(term.subscription, "patron_year").amount == 22000 - 6100


def test_an_upgrade_can_keep_its_seats_unactivated(api, owner, ann, time):
    story.edit_type("duo_year", upgrades_to=["family_year"])
    term = story.buy_term(owner, "duo_year")
    story.join(term, ann)
    time.passes(days=5)
    api.post(
        "payments/create",
        email=owner.email,
        subscription_type_code="family_year",
        status="paid",
        upgrades_subscription_id=term.subscription_id,
        payment_metadata={"keep_requests_unactivated": "1"},
    )
    assert len(story.open_seats(term.family.last_term)) == 4
