import pytest

from tests.support import story
from tests.support.story import mails, text_of

pytestmark = pytest.mark.one_database


@pytest.fixture
def move(ann, admin, pay_by_card):
    """Ann renews monthly at 9.90, and the catalog now asks 12.00."""
    pay_by_card(ann, "/buy/web_month", auto_renew="y")
    story.edit_type("web_month", price="12.00")
    return lambda **fields: story.price_form(admin, "web_month").submit(
        "Tell the cardholders", fields
    )


def months_pass(time, *months):
    for month in months:
        story.live_through(time, f"2027-{month:02}-04", 7)


def test_the_catalog_alone_changes_no_renewal(move, bank, time):
    months_pass(time, 4, 5)
    assert (bank.charged, mails("renewal_price_change")) == ([990] * 3, [])


@pytest.mark.both_databases
def test_a_new_price_waits_for_thirty_days_of_notice(ann, move, bank, time, visit, support):
    assert "30 days' notice" in move(first_day="2027-04-01").error("first_day")
    assert "1 cardholder is being told" in str(move(consent="assumed").html)
    story.work()
    assert "You pay €9.90 at each renewal" in text_of(mails("renewal_price_change")[0])
    assert "each charge is €12.00" in visit(ann).get("/subscriptions").text
    assert "The next charge is €9.90" in support.get(f"/admin/customers/{ann.id}").text
    months_pass(time, 4, 5, 6)
    assert bank.charged == [990, 990, 1200, 1200]
    assert len(mails("renewal_price_change")) == 1


def test_a_worker_that_was_down_does_not_shorten_the_notice(move, bank, time):
    move(consent="assumed")
    time.set("2027-04-09")
    story.work()
    months_pass(time, 5, 6)
    assert bank.charged == [990, 990, 990, 1200]


def test_without_agreement_the_old_price_stays(ann, move, bank, time, visit):
    move(consent="needed")
    months_pass(time, 4, 5, 6)
    assert bank.charged == [990] * 4
    visit(ann).get("/subscriptions").submit("I agree to the new price")
    months_pass(time, 7)
    assert bank.charged[-1] == 1200


def test_agreement_is_only_to_the_amount_that_was_shown(ann, move, bank, time, visit):
    move(consent="needed")
    story.work()
    zone = visit(ann).get("/subscriptions")
    story.edit_type("web_month", price="20.00")
    move(consent="needed")
    story.work()
    assert "changed again" in str(zone.submit("I agree to the new price").html)
    months_pass(time, 4, 5)
    assert bank.charged == [990] * 3
