"""The sample's trials, introductory price and failed debit, and a member who became a payer."""

from portal.accounts.models import User
from portal.billing import cards, charging
from portal.catalog import shop_front
from portal.catalog.spec import ShopSpec
from portal.demo.steps import buy, buy_by_card, join, person
from portal.demo.timeline import DaysAgo, DaysAgoByCard, Story
from portal.orders import auto_renewal
from portal.plans import holding
from portal.renewals import leaving
from portal.renewals.leaving import LeavingReason


def trial_that_converts() -> Story:
    """Create a family whose trial has become a paid month, with a member who pays too."""
    yield DaysAgo(30)
    offer = {"ending_type": "web_year", "ending_discount": "WELCOME"}
    shop_front.save(ShopSpec.model_validate(shop_front.describe() | offer))
    owner, member = person("Emil", "Varga"), person("Sofia", "Varga")
    yield DaysAgoByCard(29)
    buy_by_card(owner, "family_month", "good")
    yield DaysAgo(28)
    join(owner, member)
    for days in (22, 21, 14):
        yield DaysAgoByCard(days)
        _renew(owner)
    yield DaysAgo(10)
    buy(member, "club_month")


def trial_that_is_stopped() -> Story:
    """Create a trial that ends in a few days, and whose holder has said why."""
    yield DaysAgo(11)
    owner = person("Dana", "Kohut")
    yield DaysAgoByCard(10)
    buy_by_card(owner, "family_month", "other")
    yield DaysAgo(1)
    (plan,) = holding.held_by(owner)
    auto_renewal.switch(plan, on=False)
    leaving.answer(plan, LeavingReason.NO_TIME, "Nobody at home opened it.")


def failed_debit() -> Story:
    """Create an introductory month whose debit has failed, and which is in its grace."""
    yield DaysAgo(6)
    reader = person("Igor", "Rehak")
    yield DaysAgoByCard(5)
    payment = buy_by_card(reader, "club_month", "failing_debit")
    yield DaysAgoByCard(0)
    attempt = cards.find_open_attempt(payment)
    assert attempt is not None
    cards.sync(attempt)


def _renew(holder: User) -> None:
    charging.RENEWALS.handle_now([plan.id for plan in holding.held_by(holder)])
