"""The mails before and at the end of access, and the order that they lead to."""

import pytest
from sqlalchemy import select

from portal.catalog import shop_front
from portal.catalog.spec import ShopSpec
from portal.core.db import db
from portal.core.transactions import transaction
from portal.family import queries
from portal.orders import family_transfer
from portal.outbox import rendering, webhooks
from portal.outbox.events import Topic
from portal.outbox.models import WebhookCall
from portal.renewals import endings
from tests.support import story
from tests.support.plans import ORDER, held, last_payment, merge, renewing
from tests.support.story import link_in, mails, text_of

CODES = ("access_ending", "gift_ending", "access_ended")


@pytest.fixture
def told_on(app, time):
    """Who is newly told what, when the jobs run on a day."""

    def look(moment):
        time.set(moment)
        before = len(mails())
        for job in (endings.WARNINGS, endings.expiries()):
            list(job.run())
        new = [each for each in mails()[before:] if each.notice in CODES]
        return sorted((each.recipient.partition("@")[0], each.notice) for each in new)

    return look


def test_everyone_who_will_have_none_left_is_told_twice(told_on, owner, ann, bob):
    student = story.person("student@example.com")
    story.grant(student, "web_year", is_paid=False)
    story.join(story.buy_term(owner), ann)
    story.give(owner, bob.email, "web_year", "2020-01-01")
    story.deliver_gifts()
    people = ("ann", "bob", "olga", "student")
    assert told_on("2028-03-03 09:59") == []
    assert told_on("2028-03-03 10:00") == [
        (name, "gift_ending" if name == "bob" else "access_ending") for name in people
    ]
    assert told_on("2028-03-10 09:59") == []
    assert told_on("2028-03-10 10:00") == [(name, "access_ended") for name in people]
    assert told_on("2028-03-11 10:00") == []


def test_a_renewal_spares_all_but_those_left_out_and_pass_holders(told_on, owner, ann, bob):
    term = story.buy_term(owner)
    for member in (ann, bob):
        story.join(term, member)
    story.save_card(last_payment(owner))
    patron, guest = story.people(2)
    story.join(story.buy_term(patron, "patron_year"), guest)
    story.save_card(last_payment(patron))
    assert told_on("2027-04-03 10:00") == [("person1", "access_ending")]
    assert told_on("2027-04-09 10:00") == [("person1", "access_ended")]
    assert told_on("2028-03-03 10:00") == []
    story.renew(term, "duo_year")
    assert told_on("2028-03-04 10:00") == [("bob", "access_ending")]
    assert told_on("2028-03-10 10:00") == [("bob", "access_ended")]


def test_an_end_that_moves_is_told_again_and_one_that_is_followed_is_not(told_on, ann, bob):
    period = story.grant(ann, "web_month")
    for _ in range(2):
        story.grant(bob, "web_month")
    assert told_on("2027-04-04") == [("ann", "access_ending")]
    story.move(period, end="2027-04-20")
    assert told_on("2027-04-12") == []
    assert told_on("2027-04-13") == [("ann", "access_ending")]


def test_two_that_end_together_are_one_mail_and_history_is_none(told_on, owner, ann, bob):
    story.grant(bob, "web_month", "2027-01-01", "2027-03-09")
    story.join(story.buy_term(owner, "team_year", 2), ann)
    story.grant(ann, "web_year", "2027-03-10 10:00")
    assert told_on("2027-03-10 10:01") == []
    assert told_on("2028-03-10 10:00") == [("ann", "access_ended")]


def test_members_of_a_refunded_family_are_told(told_on, time, owner, ann):
    term = story.buy_term(owner, "team_year", 2)
    story.join(term, ann)
    time.passes(days=3)
    story.refund(term.subscription)
    assert told_on("2027-03-13 10:01") == [("ann", "access_ended")]


def test_the_webhook_tells_of_each_end_that_nobody_stopped(told_on, time, ann, bob):
    with transaction():
        webhooks.save(None, url="https://example.com/", topics=[Topic.SUBSCRIPTION], is_on=True)
    expired = story.grant(ann, "web_month")
    story.grant(ann, "web_month")
    stopped = story.grant(bob, "web_month")
    time.passes(days=1)
    story.stop(stopped)
    for day in ("2027-04-11", "2027-04-12"):
        told_on(day)
    calls = db.session.scalars(select(WebhookCall).filter_by(event="subscription.expired"))
    assert [each.data["id"] for each in calls] == [expired.id]


@pytest.mark.one_database
@pytest.mark.parametrize("code", ["web_month", "patron_year", "family_year"])
def test_the_link_signs_in_and_leads_to_the_offer_from_the_end(
    told_on, bank, visit, owner, ann, code
):
    story.edit_type(code, extension="start_now")
    story.offer("STAY")
    with transaction():
        shop_front.save(ShopSpec(ending_type=code, ending_discount="stay"))
    story.join(story.buy_term(owner), story.confirm(ann))
    told_on("2028-03-03 10:00")
    assert "takes 20% off" in text_of(mails("access_ending", ann.email)[0])
    form = visit().get(link_in("access_ending", ann.email)).submit("Sign in")
    assert "Discount STAY" in form.text
    form.submit(ORDER).visitor.get(bank.complete())
    assert held(ann)[1][:2] == (code, "2028-03-10")
    assert told_on("2028-03-10 10:00") == [("olga", "access_ended")]


@pytest.mark.one_database
def test_an_owners_link_renews_their_family(told_on, bank, visit, owner, ann):
    story.join(story.buy_term(story.confirm(owner)), ann)
    told_on("2028-03-03 10:00")
    form = visit().get(link_in("access_ending", owner.email)).submit("Sign in")
    form.submit(ORDER).visitor.get(bank.complete())
    assert held(ann)[1] == ("member_web", "2028-03-10", "2029-03-10")


def test_one_post_switches_the_mails_off_even_after_a_merge(told_on, visit, ann, bob):
    story.grant(ann, "web_month")
    told_on("2027-04-04")
    message = rendering.message(mails("access_ending")[0], [])
    assert message["List-Unsubscribe-Post"] == "List-Unsubscribe=One-Click"
    url = message["List-Unsubscribe"].strip("<>")
    assert f"List-Unsubscribe: <{url}>".encode() in message.as_bytes()
    merge(ann, bob)
    with story.unchanged():
        assert visit().get(url).html.select("[data-posts-itself]")
        assert visit().open("POST", f"{url}x").status == 404
    assert visit().open("POST", url, data={"List-Unsubscribe": "One-Click"}).status == 200
    assert told_on("2027-04-11") == []
    page = visit(bob).get("/account").follow("Mail when access ends").submit("Switch on")
    assert (bob.declines_ending_mail, page.html.select("[data-posts-itself]")) == (False, [])


def follow(visit, user, notice="access_ending"):
    return visit().get(link_in(notice, user.email)).submit("Sign in")


def set_shop(**fields):
    with transaction():
        shop_front.save(ShopSpec(**fields))


@pytest.mark.one_database
class TestWithOtherPlans:
    @pytest.fixture
    def member(self, time, owner, ann):
        story.join(story.buy_term(owner), story.confirm(ann))
        return ann

    @pytest.mark.parametrize(("notice", "day"), [("access_ending", "03"), ("access_ended", "10")])
    def test_the_order_leaves_a_members_own_team_alone(
        self, told_on, time, bank, pay_by_card, visit, member, notice, day
    ):
        time.set("2027-12-01 10:00")
        pay_by_card(member, "/buy/team_year", auto_renew="y", count="3")
        told_on(f"2028-03-{day} 10:00")
        follow(visit, member, notice).submit(ORDER).visitor.get(bank.complete())
        assert story.access_of(member, "2028-03-11") == {"web"}
        assert "team_year" in dict(renewing(member))

    def test_the_order_fills_the_gap_before_later_time(self, told_on, bank, visit, member):
        story.grant(member, "web_month", "2028-09-01")
        told_on("2028-03-03 10:00")
        follow(visit, member).submit(ORDER).visitor.get(bank.complete())
        assert story.access_of(member, "2028-03-11") == {"web"}

    def test_a_former_owner_does_not_pay_twice(self, told_on, time, bank, visit, owner, ann):
        set_shop(ending_type="family_year")
        story.buy_term(story.confirm(ann))
        told_on("2028-04-01 10:00")
        story.join(story.buy_term(owner), ann)
        told_on("2029-03-25 11:00")
        follow(visit, ann).submit(ORDER).visitor.get(bank.complete())
        assert held(ann)[-1][:2] == ("family_year", "2029-04-01")

    @pytest.mark.parametrize(("code", "offered"), [("team_year", "Team"), ("duo_year", "Family")])
    def test_an_owner_is_offered_room_for_the_members(
        self, told_on, visit, owner, ann, code, offered
    ):
        term = story.buy_term(story.confirm(owner), code, 3 if code == "team_year" else None)
        for user in (ann, owner) if code == "team_year" else (ann,):
            story.join(term, user)
        story.edit_type("duo_year", for_sale=False)
        told_on("2028-03-03 10:00")
        assert follow(visit, owner).texts("#ordered") == [offered]

    def test_a_code_that_they_have_used_is_not_promised(self, told_on, bank, visit, ann):
        story.offer("STAY", once_per_customer=True)
        set_shop(ending_discount="STAY")
        story.buy(story.confirm(ann), "web_month")
        told_on("2027-04-03 10:00")
        follow(visit, ann).submit(ORDER).visitor.get(bank.complete())
        told_on("2027-05-03 10:00")
        assert ["20% off" in text_of(each) for each in mails("access_ending")] == [True, False]

    def test_a_hand_over_tells_the_old_owner_that_her_access_is_gone(self, owner, member):
        with transaction():
            family_transfer.transfer(queries.owned_by(owner)[0], member, by=story.STAFF)
        told = ["Your own access went" in text_of(each) for each in mails("family_transferred")]
        assert told == [True, False]

    def test_correcting_a_past_end_is_no_news(self, told_on, ann):
        period = story.grant(ann, "web_month")
        told_on("2027-04-11")
        story.move(period, end="2027-04-09")
        assert told_on("2027-04-12") == []

    def test_a_stopped_familys_grace_expires(self, told_on, time, owner, ann):
        story.edit_type("family_year", family={"grace": "14 days"})
        term = story.buy_term(owner)
        story.join(term, ann)
        time.passes(days=3)
        story.stop(term.subscription)
        with transaction():
            webhooks.save(None, url="https://example.com/", topics=[Topic.SUBSCRIPTION], is_on=True)
        told_on("2027-03-28")
        calls = db.session.scalars(select(WebhookCall))
        assert [(e.event, e.data["email"]) for e in calls] == [("subscription.expired", ann.email)]
