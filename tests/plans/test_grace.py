"""Grace and retry days, when a renewal's card is declined."""

import pytest

from portal.plans import holding
from tests.support import story
from tests.support.plans import held, last_payment, option, renewing
from tests.support.story import access_of, mails, text_of

pytestmark = pytest.mark.one_database


@pytest.fixture
def failing(bank, configure, subscribe, owner, ann, time):
    """Olga's family ends on 10 March 2028, and has a week of grace. Returns how to live on."""
    configure(payment_grace="7 days", retry_days="2,6")

    def start(code="family_year", declines=9):
        subscribe(owner, code)
        story.join(story.term_of(last_payment(owner)), ann)
        bank.declines = ["card_declined"] * declines
        live_to("02-29", "03-07")
        return holding.held_by(owner)[0]

    def live_to(*days):
        for day in days:
            story.work_at(time, f"2028-{day} 11:00")

    start.live_to = live_to
    return start


def test_members_read_on_and_a_retry_continues_the_plan_from_its_end(failing, owner, ann, bob):
    plan = failing(declines=2)
    assert "the access ends on 17 March 2028" in text_of(mails("renewal_charge_declined")[0])
    failing.live_to("03-09", "03-11")
    assert (plan.state, access_of(ann), plan.paid_until.day) == ("past_due", {"web"}, 10)
    story.join(plan.family.current_term, bob)
    failing.live_to("03-13")
    assert plan.state == "renewing"
    assert held(owner) == [("family_year", "2028-03-10", "2029-03-10")]
    assert held(ann) == held(bob) == [("member_web", "2028-03-10", "2029-03-10")]
    assert len(plan.family.terms) == 2


def test_the_grace_outlasts_the_last_retry_and_then_ends(failing, bank, owner, ann):
    plan = failing()
    failing.live_to("03-08", "03-09", "03-12", "03-13", "03-16")
    assert len(mails("renewal_charge_declined")) == 3
    assert (plan.state, access_of(ann)) == ("manual", {"web"})
    failing.live_to("03-17")
    assert (plan.state, access_of(ann), access_of(owner)) == ("ended", set(), set())


@pytest.mark.parametrize("way", ["pays the charge", "renews in the shop", "staff enter it"])
@pytest.mark.parametrize("day", ["03-08", "03-12"])
def test_any_way_of_paying_goes_on_from_the_end(failing, bank, visit, subscribe, owner, way, day):
    plan = failing()
    failing.live_to(day)
    if way == "pays the charge":
        visit().get(plan.charge.path).submit("Pay now").visitor.get(bank.complete())
    elif way == "renews in the shop":
        subscribe(owner, "family_year")
    else:
        story.buy(owner, "family_year", by=story.STAFF)
    assert held(owner)[-1] == ("family_year", "2028-03-10", "2029-03-10")
    failing.live_to("03-14")
    assert (plan.grace, plan.charge, renewing(owner)) == (None, None, [("family_year", 15000)])


@pytest.mark.parametrize(("day", "start"), [("03-08", "03-10"), ("03-12", "03-12")])
def test_another_type_ends_the_grace_and_keeps_the_members(
    failing, subscribe, owner, ann, day, start
):
    plan = failing()
    failing.live_to(day)
    subscribe(owner, "duo_year")
    assert held(ann)[-1] == ("member_web", f"2028-{start}", f"2029-{start}")
    assert not any(each.is_grace for each in plan.periods_left)


def test_an_upgrade_has_no_credit_for_the_grace(failing, subscribe, visit, owner):
    failing("duo_year")
    failing.live_to("03-12")
    subscribe(owner, "family_year", option=option(visit, owner, "family_year", "upgrade"))
    assert last_payment(owner).amount == 15000
    assert held(owner) == [("family_year", "2028-03-12", "2029-03-12")]


@pytest.mark.parametrize("undo", [story.stop, story.refund])
def test_stopping_or_refunding_the_period_before_it_leaves_no_grace(failing, owner, ann, undo):
    undo(failing().periods[0])
    assert (held(owner), held(ann), renewing(owner)) == ([], [], [])


def test_a_grace_has_no_passes_until_it_is_paid(failing, owner):
    plan = failing("patron_year", declines=2)
    failing.live_to("03-09", "03-11")
    assert (access_of(owner), len(plan.family.terms)) == ({"web", "club"}, 1)
    failing.live_to("03-13")
    assert held(owner) == [("patron_year", "2028-03-10", "2029-03-10")]
    assert len(story.open_seats(plan.family.last_term)) == 3


def test_no_seats_are_added_to_a_grace(failing, visit, owner):
    family = failing("team_year").family
    page = visit(owner).get(f"/families/{family.id}/add")
    assert "It must be settled first" in page.text


def test_without_retries_one_decline_ends_the_renewal(failing, configure):
    configure(retry_days="none", payment_grace="0 days")
    plan = failing()
    assert (plan.state, plan.grace, plan.charge.status) == ("manual", None, "failed")
