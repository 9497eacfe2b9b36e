"""Work on many rows at once."""

from functools import partial
from statistics import median

from sqlalchemy import select, update

from portal.accounts.models import User
from portal.core import clock
from portal.core.db import db
from portal.core.sql import insert_all, update_all
from portal.core.text import new_code
from portal.core.transactions import transaction
from portal.family import queries
from portal.family.models import Seat
from portal.gifts import due
from portal.payments.models import Payment
from portal.subscriptions.models import Subscription
from tests.benchmarks import floor
from tests.benchmarks.figures import Figure, milliseconds
from tests.benchmarks.sites import settle
from tests.support import story
from tests.support.backlogs import add_due_gifts


def gifts(sites):
    def deliver():
        *_, tally = due.WITHOUT_SEATS.run()
        assert (tally.done, tally.failed) == (count, 0)

    count = 10_000
    with sites.new(count).app_context():
        codes = [each.code for each in story.seats_of(story.buy_term(reader(), "team_year", count))]
        add_due_gifts(reader(), count)
        with transaction():  # Each from another donor.
            db.session.execute(update(Payment).values(user_id=Payment.id % count + 1))
        settle()
        ours = milliseconds(deliver)
        least = milliseconds(
            lambda: [floor.write(db.engine, *each) for each in enumerate(codes, 1)]
        )
    yield Figure(
        "Delivering 10,000 gifts", count / ours * 1000, count / least * 1000, "/s", at_least=0.5
    )


def reader():
    return db.session.get(User, 1)


def seats(sites):
    # Opening the fewer seats takes under a second, so the machine's swings would decide one run.
    rounds = [[measure_seats(sites, count) for count in (10_000, 100_000)] for _ in range(5)]
    small, large = (
        {work: median(times[work] for times in runs) for work in runs[0]}
        for runs in zip(*rounds, strict=True)
    )
    for work, name in [("open", "Opening {} seats"), ("renew", "Renewing {} members")]:
        yield Figure(name.format("10,000"), small[work], small[f"{work} floor"], "ms", at_most=5)
        yield Figure("  100,000, against 10,000", large[work], small[work], "ms", at_most=12)


def measure_seats(sites, count):
    with sites.new(count + 1).app_context():
        owner, times = reader(), {}
        story.renew(
            story.buy_term(db.session.get(User, 2), "team_year", 2), count=2
        )  # Warms the code up.
        times["open"] = milliseconds(lambda: story.buy(owner, "team_year", count))
        term = queries.owned_by(owner)[0].last_term
        type_id = fill(term)
        times["renew"] = milliseconds(lambda: story.renew(term, count=count))
        assert len(story.seats_of(term.family.last_term, "accepted")) == count

        seat = {"term_id": term.id, "type_id": type_id, "is_pass": False}
        seat_rows = [seat | {"code": new_code()} for _ in range(count)]
        times["open floor"] = milliseconds(partial(bulk_insert, (Seat, seat_rows)))
        # A renewed member is two rows: a seat and a subscription.
        seat_rows = [seat | {"code": new_code()} for _ in range(count)]
        both = (Seat, seat_rows), (Subscription, children(term, type_id, count))
        times["renew floor"] = milliseconds(partial(bulk_insert, *both))
    return times


def bulk_insert(*batches):
    with db.engine.begin() as connection:
        for model, rows in batches:
            connection.execute(model.__table__.insert(), rows)


def children(term, type_id, count):
    period = {"start_at": term.subscription.start_at, "end_at": term.subscription.end_at}
    shared = period | {"type_id": type_id, "kind": "family", "is_paid": True}
    return [shared | {"user_id": n + 2} for n in range(count)]


def fill(term):
    [(type_id, count)] = term.seating.counts.items()
    with transaction():
        insert_all(Subscription, children(term, type_id, count))
        held = db.session.execute(
            select(Subscription.id, Subscription.user_id).filter_by(kind="family")
        )
        free = db.session.scalars(select(Seat.id).filter_by(term_id=term.id))
        taken = {"status": "accepted", "member_since": clock.now()}
        update_all(
            Seat,
            [
                taken | {"id": seat_id, "member_id": child.user_id, "subscription_id": child.id}
                for seat_id, child in zip(free, held, strict=True)
            ],
        )
    settle()
    return type_id
