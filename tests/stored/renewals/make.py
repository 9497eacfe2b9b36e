"""Stores a site with a renewal in every state, and what it goes on to charge for a year.

The two files beside this one came from running it in a checkout of 0.2.0, and are never changed.
"""

import json
import sqlite3
from pathlib import Path
from tempfile import TemporaryDirectory

import time_machine
from sqlalchemy import select, text

from portal.accounts import users
from portal.app import create_app
from portal.billing import cards
from portal.catalog import files, lookup
from portal.core import clock, schema
from portal.core.db import db
from portal.core.settings import Settings
from portal.core.transactions import transaction
from portal.demo import bank
from portal.family import queries
from portal.jobs.timetable import all_jobs
from portal.payments.models import Payment
from portal.renewals import price_changes
from portal.subscriptions import periods
from tests.stored.make import NOW, SITE
from tests.support import site, story
from tests.support.clients import Visitor

FOLDER = Path(__file__).parent


def live_until(time, day):
    while clock.now() < story.at(day):
        for job in all_jobs():
            if job.name in ("changed_subscriptions", "card_renewals"):
                list(job.run())
        time.passes(days=1)


def charges_of_a_year(time):
    """Each customer's payments from now on, as the day, the amount and how it ended."""
    live_until(time, "2028-03-20 10:00")
    since = Payment.paid_at.is_(None) | (Payment.paid_at >= story.at("2027-03-10 10:00"))
    found = {}
    for each in db.session.scalars(select(Payment).where(since).order_by(Payment.id)):
        day = clock.local(each.paid_at or each.created_at).date()
        found.setdefault(each.email.partition("@")[0], []).append(
            f"{day} {each.amount} {each.status}"
        )
    return found


def use_card(page, card):
    attempt = cards.find_attempt(page.html.select_one("main a")["href"].rpartition("/")[2])
    bank.use_card(attempt, card)
    assert cards.sync(attempt).name == "SUCCEEDED"


def fill(app, time):
    def browser(name):
        email = f"{name}@example.com"
        return Visitor(app).signed_in_as(users.find(email) or story.person(email))

    def buy(name, code, card="good", **fields):
        visitor = browser(name)
        form = visitor.get(f"/buy/{code}")
        page = form.submit("Order and pay", gateway="demo_card", auto_renew="y", **fields)
        use_card(page, card)
        return visitor.user

    def raise_price(code, price, *, needs_consent):
        story.edit_type(code, price=price)
        with transaction():
            price_changes.move(
                lookup.get(code), price_changes.earliest_day(), needs_consent=needs_consent
            )

    story.offer("ONCE")
    story.offer("ALWAYS", percent=10, renewals=True)
    time.set("2026-03-11 10:00")
    buy("declined", "web_year", "failing")
    time.set("2026-03-16 10:00")
    buy("announced", "family_year")
    time.set("2026-06-01 10:00")
    donor = buy("yearly", "family_year")
    buy("off", "web_year")
    browser("off").get("/subscriptions").submit("Switch off")
    story.stop(periods.held_by(buy("stopped", "web_year"))[0])
    story.refund(periods.held_by(buy("refunded", "family_year"))[0])
    buy("once", "web_year", discount_code="ONCE")
    buy("always", "web_year", discount_code="ALWAYS")
    team = buy("team", "team_year", count="5")
    given, by_staff = buy("given", "web_year"), buy("by_staff", "family_year")
    for name in ("upgraded", "both", "by_hand"):
        buy(name, "web_year")
    for name in ("dearer", "asked", "agreed"):
        buy(name, "duo_year" if name == "dearer" else "patron_year")
    entered = story.grant(story.person("entered@example.com"), "web_year")
    asked = browser("entered").get(f"/subscriptions/{entered.id}/renew-automatically")
    page = asked.submit(asked.texts("main form button")[0])
    use_card(page, "other")

    time.set("2026-12-31 10:00")
    buy("monthly", "web_month")
    buy("changed", "web_month")
    buy("changed", "web_year")
    buy("upgraded", "family_year")
    buy("both", "family_year", option="both")
    buy("by_hand", "web_year")
    story.add_seats(queries.owned_by(team)[0].current_term, 2)
    story.renew(queries.owned_by(by_staff)[0].current_term)
    story.give(donor, given.email, "web_month", "2020-01-01")
    story.work()
    story.join(queries.owned_by(donor)[0].current_term, buy("member", "web_month"))
    raise_price("duo_year", "140", needs_consent=False)
    raise_price("patron_year", "240", needs_consent=True)
    live_until(time, "2027-03-10 10:00")
    browser("agreed").get("/subscriptions").submit("I agree to the new price")
    time.set("2027-03-10 09:00")
    buy("double", "web_year")
    buy("double", "family_year", option="both")
    with transaction():  # As 0.1.0 left them.
        mine = "(SELECT id FROM users WHERE email = 'double@example.com')"
        db.session.execute(
            text(f"UPDATE auto_renewals SET is_kept_beside = 0 WHERE user_id = {mine}")
        )
    time.set("2027-03-10 10:00")


def main():
    with TemporaryDirectory() as home, time_machine.travel(NOW, tick=False) as traveller:
        app = create_app(Settings(_env_file=None, home=home, gateways=bank.GATEWAYS, **SITE))
        with app.app_context():
            schema.upgrade()
            with transaction():
                files.load(site.CATALOG)
            fill(app, time := site.Time(traveller))
            dump = "\n".join(sqlite3.connect(db.engine.url.database).iterdump())
            charges = json.dumps(charges_of_a_year(time), indent=1)
    for name, content in {"site.sql": dump, "charges.json": charges}.items():
        with (FOLDER / name).open("x", encoding="utf-8") as file:
            file.write(content + "\n")


if __name__ == "__main__":
    main()
