import pytest

from portal.core.transactions import transaction
from portal.family import queries
from portal.orders.taking_back import refunds
from portal.payments import ledger
from tests.support import story
from tests.support.clients import refusal
from tests.support.story import add_seats, buy_term, members_of, open_seats, renew, settle

HALF_WAY = "2027-09-09 11:00"


def test_seats_cost_the_share_left_plus_each_term_paid_ahead_and_stay_in_step(owner, ann, time):
    first = buy_term(owner, "team_year", 10)
    second = renew(first, count=3)
    story.edit_type("team_year", price="999", tiers=[])
    time.set(HALF_WAY)
    payment = add_seats(first, 2)
    assert [(item.count, item.price) for item in payment.items] == [(2, 2700), (2, 6000)]
    assert (len(open_seats(first)), len(open_seats(second)), len(story.places(first.family))) == (
        12,
        5,
        12,
    )


def test_a_term_with_no_payment_or_no_such_seat_uses_the_catalogs_price(api, owner, time):
    term = buy_term(owner, "company_year", mix={"member_web": 1})
    time.set(HALF_WAY)
    items = [{"subscription_type_code": "member_club", "count": 1}]
    body = {"email": owner.email, "subscription_type_code": "company_year", "items": items}
    answer = api.post("payments/create", adds_to_family_id=term.family_id, status="paid", **body)
    assert (answer.json["payment"]["amount"], len(open_seats(term))) == ("61.50", 2)
    both = api.post("payments/create", adds_to_family_id=1, renews_family_id=1, **body)
    assert both.status_code == 400


def test_a_fixed_family_cannot_grow(api, owner):
    body = {"email": owner.email, "subscription_type_code": "family_year", "count": 1}
    answer = api.post("payments/create", adds_to_family_id=buy_term(owner).family_id, **body)
    assert refusal(answer) == (409, "family_not_extensible")


def test_a_refund_removes_open_seats_first_and_then_the_newest_members(owner, time):
    first = buy_term(owner, "team_year", 2)
    second, payment, members = renew(first, count=2), add_seats(first, 2), story.people(3)
    for member, seat in zip(members, reversed(open_seats(first)), strict=False):
        time.passes(days=1)
        story.activate(seat, member)
    with pytest.raises(refunds.BuiltOn):
        story.refund(first.subscription)
    settle(payment, "refunded")
    assert members_of(first) == members_of(second) == set(members[:2])
    assert (open_seats(first), story.access_of(members[2])) == ([], set())
    assert [mail.recipient for mail in story.mails("family_member_removed")] == [members[2].email]


@pytest.mark.parametrize("spoiler", ["late", "renewed", "stopped"])
def test_money_for_terms_that_have_changed_goes_to_staff_undelivered(owner, time, spoiler):
    term = buy_term(owner, "team_year", 2)
    payment = add_seats(term, 1, paid=False)
    time.passes(days=15 if spoiler == "late" else 1)
    if spoiler != "late":
        renew(term, count=2) if spoiler == "renewed" else story.stop(term.subscription)
    settle(payment)
    assert (payment.problem, term.seating.total, len(story.mails("payment_undelivered"))) == (
        "undelivered",
        2,
        1,
    )


def test_the_owner_and_staff_see_the_prorated_price_first(owner, visit, support, time, configure):
    configure(iban="SK3112000000198742637541")
    term = buy_term(owner, "team_year", 2)
    time.set("2027-04-01 10:00")
    page = visit(owner).get("/subscriptions").follow("Add places")
    assert "Team, until 10 March 2028 1 × €56.40" in page.text
    assert "from 1 to" in page.submit("Order and pay", {"items-0-count": "0"}).error(
        "items-0-count"
    )
    page.submit("Order and pay", {"items-0-count": "3"})
    assert ledger.made_by(owner)[0].amount == 3 * 5640
    form = support.get(f"/admin/families/{term.family_id}").follow("Add seats")
    assert "Total €112.80" in form.submit("Update the summary", {"items-0-count": "2"}).text


def test_seats_added_to_a_granted_term_cost_the_catalogs_price(api, owner, time):
    body = {"email": owner.email, "subscription_type_code": "team_year", "count": 2}
    api.post("subscriptions/create", is_paid=False, **body)
    time.set(HALF_WAY)
    (family,) = queries.owned_by(owner)
    assert add_seats(family.current_term, 1).amount == 3000


def test_a_quote_for_seats_holds_for_14_days(owner, time):
    term = buy_term(owner, "team_year", 2)
    payment = add_seats(term, 1, paid=False)
    time.passes(days=14)
    settle(payment)
    assert (payment.problem, len(open_seats(term))) == (None, 3)


def test_added_seats_stop_too_and_go_to_staff_when_the_gateway_refunds_their_term(owner):
    base = story.order(owner, "team_year", 2, paid=True)
    term = queries.find_term_of_parent(story.bought_by(base))
    added = add_seats(term, 1)
    with transaction():
        refunds.record(base, base.amount, by=story.STAFF)
    assert (open_seats(term), added.status, added.problem) == ([], "paid", "base_refunded")


def test_refunding_seats_that_were_never_added_says_that_no_access_ends(admin, owner, time):
    late = story.add_seats(story.buy_term(owner, "team_year", 2), 1, paid=False)
    time.passes(days=15)
    story.settle(late)
    page = admin.get(f"/admin/payments/{late.id}").submit("Dealt with")
    assert "Not delivered" in page.text
    asked = page.follow("Refund")
    assert "refunding it ends none" in asked.text
    asked.submit("Refund")
    assert "Your access is as it was." in story.text_of(story.mails("payment_refunded")[0])


def test_added_passes_cost_in_full_since_each_runs_in_full(owner, time):
    story.edit_type("team_year", family={"donation_method": "fixed_days", "days": 30})
    term = story.buy_term(owner, "team_year", 2)
    time.set("2028-03-10 09:45")
    assert story.add_seats(term, 500).amount == 500 * 6000


def test_an_added_seat_is_never_free(owner, time):
    term = story.buy_term(owner, "team_year", 2)
    time.set("2028-03-10 09:45")
    assert story.add_seats(term, 500).amount == 500


def test_used_passes_earn_no_credit_towards_an_upgrade(owner, ann):
    passes = {"donation_method": "fixed_days", "days": 30}
    story.edit_type("team_year", family=passes, upgrades_to=["patron_year"])
    term = story.buy_term(owner, "team_year", 2)
    story.join(term, ann)
    assert story.upgrade(term.subscription, "patron_year").amount == 22000 - 6000
