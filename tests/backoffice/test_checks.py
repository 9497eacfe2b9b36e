import pytest
from sqlalchemy import text

from portal.accounts import mailed_links
from portal.backoffice import checks
from portal.core.db import db
from portal.core.transactions import transaction
from tests.support import story

pytestmark = pytest.mark.breaks_data

CHILD = "UPDATE subscriptions SET {} WHERE kind = 'family'"
PLANTED = {
    "not the sum of its items": "UPDATE payments SET amount = amount + 1",
    "what it bought is missing": "UPDATE orders SET subscription_id = NULL",
    "delivered without being paid": "UPDATE payments SET sold_on = NULL",
    "what it gave remains": "UPDATE payments SET status = 'refunded'",
    "other seats than it bought": "UPDATE terms SET plan = (SELECT plan FROM terms LIMIT 1)",
    "its gift does not match it": "UPDATE gifts SET due_at = NULL",
    "do not add up": "DELETE FROM seats WHERE status = 'created'",
    "not its member's": CHILD.format("user_id = (SELECT min(id) FROM users)"),
    "not dated by its rule": CHILD.format("end_at = start_at") + " AND is_paid",
    "is not dated by its rule": CHILD.format("end_at = start_at") + " AND NOT is_paid",
    "still gives access": "UPDATE seats SET status = 'canceled' WHERE status = 'accepted'",
    "child without a seat": "DELETE FROM seats",
    "not the owner's": "UPDATE families SET owner_id = (SELECT max(id) FROM users)",
    "could leave with": "UPDATE users SET is_self_registered = true, address_is_relied_on = false",
    "would sign in to it": "UPDATE mailed_links SET email = 'other@example.com'",
    "not from an earlier term": "UPDATE seats SET predecessor_id = id",
}


@pytest.mark.parametrize(("finding", "breach"), PLANTED.items(), ids=PLANTED)
def test_each_planted_breach_is_found(owner, ann, finding, breach):
    story.join(story.buy_term(owner), ann)
    story.join(story.buy_term(owner, "patron_year", start="2027-03-10 10:00"), ann)
    story.give(owner, "eva@example.com")
    with transaction():
        mailed_links.welcome(ann)
        db.session.execute(text("UPDATE payments SET awaits_proof = true"))
    assert list(checks.breaches()) == []
    with transaction():
        db.session.execute(text(breach))
    assert any(finding in sentence for sentence in checks.breaches())


@pytest.mark.one_database
def test_the_command_lists_breaches_and_exits_with_1(owner, start_portal, capfd):
    payment = story.order(owner, "web_year")
    assert start_portal("check").wait() == 0
    with transaction():
        payment.amount += 1
    assert start_portal("check").wait() == 1
    assert f"Payment {payment.variable_symbol}: its amount" in capfd.readouterr().out
