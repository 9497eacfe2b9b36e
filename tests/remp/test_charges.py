"""A card is charged what REMP would charge, on REMP's day, or else it is held."""

import json
from functools import cache

import pytest
from sqlalchemy import select

from portal import grants
from portal.backoffice import blocking
from portal.billing import charging, refunding
from portal.cli import main
from portal.core.db import db
from portal.core.transactions import transaction
from portal.gifts.models import Gift
from portal.orders import auto_renewal
from portal.payments import ledger
from portal.plans import holding
from portal.subscriptions.periods import Dates
from tests.remp import charging_site
from tests.remp.conftest import ZONE, charges, empty_the_site, know_cards, person
from tests.support import story

pytestmark = pytest.mark.one_database
HELD = ["abroad", "covered", "early", "late", "odd.team"]
_imported = {}  # Copying the rows in is much quicker than importing again.


@cache
def _shared_site(new_remp):
    return charging_site.fill(new_remp())


@pytest.fixture
def old(app, new_remp, command, bank):
    """A site that is imported once, with its cards on hold. A test's changes to it are undone."""
    site = _shared_site(new_remp)
    empty_the_site()
    if db.engine not in _imported:
        result = command(site.url, *ZONE, "--json")
        tables = {t: db.session.execute(t.select()).all() for t in db.metadata.sorted_tables}
        _imported[db.engine] = json.loads(result.stdout), tables
        empty_the_site()
    site.report, tables = _imported[db.engine]
    with transaction():
        for table in filter(tables.get, tables):
            db.session.execute(table.insert(), [row._asdict() for row in tables[table]])
    know_cards(bank, *site.cards)
    changed = ("users", "recurrent_payments")
    for table in changed:
        site.remp.run(f"CREATE OR REPLACE TEMPORARY TABLE {table}_before SELECT * FROM {table}")
    yield site
    for table in changed:
        site.remp.run(f"DELETE FROM {table}")
        site.remp.run(f"INSERT INTO {table} SELECT * FROM {table}_before")


@pytest.fixture
def decide(app):
    def run(*arguments):
        db.session.commit()
        with app.app_context():
            return app.test_cli_runner().invoke(
                main, ["import", "remp-cards", *map(str, arguments)], catch_exceptions=False
            )

    return run


def plan_of(name):
    db.session.expire_all()
    (plan,) = [each for each in holding.held_by(person(name)) if each.payment_method]
    return plan


def next_charge(name):
    charge = auto_renewal.next_charge(plan_of(name))
    return charge.amount, str(story.clock.local(charge.at).date())


def remarks(report, name):
    return [row["reason"] for row in report["rows"] if row["about"] == f"{name}@example.com"]


def notices(name):
    return [mail.notice for mail in story.mails(to=f"{name}@example.com")]


def charge_on(time, day):
    time.set(day)
    list(charging.RENEWALS.run())


def charged_at_stripe(bank, ref, amount=10000):
    intent = {"id": ref, "object": "payment_intent", "amount": amount, "currency": "eur"}
    empty = dict.fromkeys(["customer", "payment_method", "last_payment_error", "latest_charge"])
    bank.objects[ref] = intent | empty
    return bank.objects[bank.succeed(bank.objects[ref])["latest_charge"]]


def test_a_pause_or_staff_move_the_charge(old):
    assert next_charge("plain") == (1000, "2027-04-01")
    assert next_charge("paused") == (1000, "2027-04-19")
    assert next_charge("paused.family") == (1200, "2027-04-19")
    assert next_charge("put.off") == (1000, "2027-04-11")


def test_only_a_family_keeps_the_price_that_it_last_paid(old):
    assert next_charge("old.price")[0] == 1200
    assert next_charge("raised")[0] == 1000


def test_a_recurrent_donation_goes_on_and_a_used_trial_is_skipped(old):
    assert next_charge("donor")[0] == 1300
    assert "donation" in remarks(old.report, "donor")
    assert next_charge("once.donor")[0] == 1000
    assert next_charge("custom.donor")[0] == 890
    assert next_charge("second.trial")[0] == 1000
    assert next_charge("end.trial")[0] == 1000
    assert next_charge("no.trial")[0] == 100
    assert next_charge("mid.trial")[0] == 100
    assert "stays_on_trial" in remarks(old.report, "mid.trial")


def test_a_row_that_remp_would_never_charge_is_left(old):
    for name in ("with.status", "no.tries"):
        assert remarks(old.report, name) == ["never_charged"]
        assert auto_renewal.list_card_labels(person(name)) == []
    assert plan_of("last.try").is_on


def test_a_partial_refund_keeps_the_rest_of_the_money(old, bank):
    (partly,), (wholly,) = ledger.made_by(person("partly")), ledger.made_by(person("wholly"))
    assert (partly.status, partly.revenue) == ("paid", 8750)
    assert (wholly.status, wholly.revenue) == ("refunded", 0)
    gift = db.session.scalars(select(Gift).filter_by(recipient_email="called.off@example.com"))
    assert gift.one().status == "canceled"

    charge = charged_at_stripe(bank, "pi_partly")
    bank.refund(1250, charge)
    refunding.refund_the_rest(partly, by=story.STAFF)
    assert [each["amount"] for each in bank.all("refund")] == [1250, 8750]


def test_wallet_and_checkout_payments_are_refunded_through_stripe(old, bank):
    session = {"id": "cs_hosted", "object": "checkout.session", "status": "complete"}
    bank.objects["cs_hosted"] = session | {"mode": "payment", "payment_intent": "pi_hosted"}
    for name in ("wallet", "hosted"):
        charge = charged_at_stripe(bank, f"pi_{name}")
        refunding.refund(ledger.made_by(person(name))[0], 500, refunded_before=0, by=story.STAFF)
        assert charge["amount_refunded"] == 500


def test_a_print_gift_goes_to_the_address_that_its_payment_names(old):
    gifts = db.session.scalars(select(Gift).filter_by(status="not_sent"))
    assert {each.recipient_email: each.postal and each.postal.city for each in gifts} == {
        "by.meta@example.com": "Nitra",
        "by.payment@example.com": "Poprad",
        "by.coupon@example.com": "Martin",
        "by.nothing@example.com": None,
    }


def test_after_a_free_upgrade_the_card_renews_the_new_type(old):
    assert plan_of("upgraded").type.code == "plus"
    assert next_charge("upgraded") == (1500, "2027-04-01")


def test_the_report_shows_each_charge_beside_remps(old, command):
    compared = {each["email"].split("@")[0]: each for each in old.report["next_charges"]}
    assert len(old.report["next_charges"]) == old.report["cards"]["on_hold"]
    assert {name: each["reason"] for name, each in compared.items() if each["reason"]} == {
        "odd.team": "other_amount",
        "early": "other_day",
        "late": "other_day",
        "abroad": "reverse_charge",
        "covered": "no_charge",
    }
    assert compared["abroad"]["in_remp"] == {"amount": "8.13", "day": "2027-04-01"}

    text = " ".join(command(old.url, *ZONE).stdout.split())
    assert "10.00 2027-04-19 10.00 2027-04-19 paused@example.com" in text
    team = f"{old.cards['odd.team']} 14.00 2027-04-01 15.00 2027-04-01 odd.team@example.com"
    assert f"another amount than REMP. {team}" in text
    assert "would be held: 5." in text
    assert story.mails() == []


def test_cards_are_charged_as_compared_and_held_ones_never(old, move, bank, time, admin):
    report = move("--take-over-cards")
    agreeing = [each for each in report["next_charges"] if not each["reason"]]
    assert report["cards"] == {"taken_over": len(agreeing), "on_hold": 0}
    assert report["cards_held"] == 5
    again = move("--take-over-cards")
    assert (again["cards"]["taken_over"], again["cards_held"]) == (0, 5)
    assert sorted(mail.recipient.split("@")[0] for mail in story.mails()) == HELD
    assert "paid for until 1 April 2027" in story.text_of(story.mails()[0])
    assert "Held cards, which do not renew: 5." in admin.get("/admin/").text
    assert "on another day than REMP" in admin.get(f"/admin/customers/{person('late').id}").text
    assert "is held" not in admin.get(f"/admin/customers/{person('plain').id}").text

    for day in ("03-31", "04-01", "04-05", "04-10", "04-18", "04-19"):
        charge_on(time, f"2027-{day} 09:00")
        assert charges(bank) == sorted(
            (f"pm_{each['email'].split('@')[0]}", int(each["in_remp"]["amount"].replace(".", "")))
            for each in agreeing
            if each["in_remp"]["day"] <= f"2027-{day}"
        )
    assert story.access_of(person("child")) == {"web"}
    assert next_charge("paused") == (1000, "2027-05-16")


@pytest.mark.both_databases
def test_the_operator_or_the_holder_decides_about_a_held_card(old, move, decide, visit, time):
    move("--take-over-cards")
    team, late, abroad = (old.cards[name] for name in ("odd.team", "late", "abroad"))
    assert "odd.team@example.com" in decide().stdout
    with story.unchanged():
        mistaken = decide("--leave-off", abroad, "--accept", old.cards["plain"])
        assert (mistaken.exit_code, "is not held" in mistaken.stderr) == (1, True)
        assert decide("--leave-off", abroad, "--accept", abroad).exit_code == 1

    left_off = ("--leave-off", abroad, "--leave-off", old.cards["covered"])
    assert "Held cards: 2." in decide("--accept", team, *left_off).stdout
    assert notices("odd.team") == ["renewal_switched_on"]
    assert "€15.00" in story.text_of(story.mails(to="odd.team@example.com")[0])
    assert plan_of("odd.team").is_on
    assert not plan_of("abroad").is_on
    assert decide("--accept", team).exit_code == 1

    visit(person("early")).get("/subscriptions").submit("Switch on")
    assert "Held cards: 1." in decide().stdout

    time.set("2027-05-05 10:00")
    too_late = decide("--accept-all")
    assert (too_late.exit_code, "too long ago" in too_late.stderr) == (1, True)
    time.set("2027-04-02 10:00")
    assert f"Card {late} renews. Next charge: 10.00  2027-04-04" in decide("--accept-all").stdout
    assert next_charge("late") == (1000, "2027-04-04")


def test_remps_day_gives_way_when_staff_shorten_the_period(old, move, bank, time):
    move("--take-over-cards")
    period = plan_of("plain").last_period
    with transaction():
        grants.reschedule(period, Dates(period.start_at, story.at("2027-03-20")), by=story.STAFF)
    for day in ("11", "17"):
        charge_on(time, f"2027-03-{day} 12:00")
    assert charges(bank) == [("pm_plain", 1000)]


def test_a_later_run_undoes_no_block_and_switches_no_renewal_back_on(old, move):
    def replace_card(name):
        old.remp.change("recurrent_payments", old.cards[name], state="charge_failed")
        old.card(name, "web", old.payments[name], charge_at="2027-04-02 10:00")

    for name in ("plain", "raised", "put.off"):
        with transaction():
            blocking.block(person(name))
    for name, states in (("donor", [False]), ("once.donor", [False]), ("last.try", [False, True])):
        for state in states:
            with transaction():
                auto_renewal.switch(plan_of(name), on=state)
    for name in ("raised", "donor", "last.try"):
        replace_card(name)
    old.remp.change("recurrent_payments", old.cards["once.donor"], custom_amount=9)
    for name in ("put.off", "gifted"):
        old.remp.change("users", old.users[name], active=0)
    move()
    old.remp.change("users", old.users["put.off"], active=1)
    report = move("--take-over-cards")

    for name in ("plain", "raised", "put.off", "gifted"):
        assert person(name).is_blocked
    for name in ("plain", "raised", "put.off", "gifted", "donor", "once.donor"):
        assert not any(plan.is_on for plan in holding.held_by(person(name))), name
    assert "stays_blocked" in remarks(report, "put.off")
    assert "switched_off" in remarks(report, "donor")
    assert plan_of("last.try").is_on
    assert report["cards"]["taken_over"] == old.report["cards"]["on_hold"] - len(HELD) - 6


@pytest.fixture
def own_site(app, new_remp, bank):
    """REMP with a catalog and no customers."""
    empty_the_site()
    return charging_site.without_customers(new_remp())


def test_time_from_elsewhere_changes_no_day_that_was_compared(own_site, command, bank, time):
    for name, gift_ends, charge_at in [
        ("over", "2027-03-09 10:00", "2027-03-12 10:00"),
        ("soon", "2027-03-11 10:00", "2027-03-11 10:00"),
        ("long.before", "2027-03-13 10:00", "2027-03-22 10:00"),
    ]:
        paid = ("2027-02-01 10:00", "2027-03-01 10:00")
        charging_site.subscriber(own_site, name, dates=paid, charge_at=charge_at)
        own_site.subscription(name, "web", (paid[1], gift_ends), type="gift")
    know_cards(bank, *own_site.cards)
    report = json.loads(command(own_site.url, *ZONE, "--json", "--take-over-cards").stdout)
    held = [each["email"] for each in report["next_charges"] if each["reason"]]
    assert held == ["long.before@example.com"]
    for day, count in [(10, 0), (11, 1), (12, 2)]:
        charge_on(time, f"2027-03-{day} 12:00")
        assert len(charges(bank)) == count


def test_a_family_that_was_switched_off_stays_off_when_remp_renews_it(own_site, command, time):
    dates = ("2027-02-12 10:00", "2027-03-12 10:00", "2027-04-12 10:00")
    charging_site.subscriber(own_site, "eva", "family", dates=dates[:2], price=12)
    command(own_site.url, *ZONE)
    with transaction():
        auto_renewal.switch(plan_of("eva"), on=False)
    time.set("2027-03-13 10:00")
    items = [{"subscription_type_id": own_site.types["family"], "amount": 12}]
    _held, paid = own_site.paid("eva", "family", charging_site.CARD, dates[1:], items=items)
    own_site.remp.change(
        "recurrent_payments", own_site.cards["eva"], state="charged", payment_id=paid
    )
    own_site.card("eva", "family", paid, charge_at=dates[2])
    assert command(own_site.url, *ZONE, "--take-over-cards").exit_code == 0
    assert not any(plan.is_on for plan in holding.held_by(person("eva")))


def test_a_blocked_holder_keeps_no_other_card_from_being_accepted(own_site, command, decide):
    for name in ("ada", "ben"):
        charging_site.subscriber(own_site, name, paid={"meta": {"vat_mode": "b2b_reverse_charge"}})
    assert command(own_site.url, *ZONE, "--take-over-cards").exit_code == 0
    own_site.remp.change("users", own_site.users["ada"], active=0)
    command(own_site.url, *ZONE)
    assert "its holder is blocked" in decide("--accept-all").stderr
    assert (plan_of("ada").is_on, plan_of("ben").is_on) == (False, True)
