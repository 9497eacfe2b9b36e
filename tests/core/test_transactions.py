import sqlite3
from contextlib import closing

import pytest
from sqlalchemy import select
from sqlalchemy.exc import IntegrityError

from portal.accounts.models import UserToken
from portal.core import clock, transactions
from portal.core.db import db
from portal.core.errors import Busy
from portal.core.sql import add_unless_taken, insert_all
from portal.core.transactions import lock, transaction
from portal.family.models import Seat
from tests.support import lock_order, story


@pytest.mark.one_database
def test_a_writer_that_waits_too_long_is_told_that_the_site_is_busy(app, monkeypatch):
    with closing(sqlite3.connect(db.engine.url.database)) as other:
        other.execute("BEGIN IMMEDIATE")
        monkeypatch.setattr(transactions, "SQLITE_WAIT_MS", 20)
        with pytest.raises(Busy), transactions.transaction():
            pytest.fail("The transaction began")
    db.session.close()
    db.engine.dispose()  # That connection now has the short wait.


def test_only_a_taken_value_counts_as_taken(app):
    with pytest.raises(IntegrityError), transactions.transaction():
        add_unless_taken(UserToken(digest="of nobody", user_id=0, expires_at=clock.now()))


@pytest.mark.breaks_data  # The term gets more seats than were bought.
@pytest.mark.parametrize("count", [0, 2001])
def test_a_bulk_insert_writes_every_row_in_order(owner, count):
    term, notes = story.buy_term(owner), [f"Seat {n}" for n in range(count)]
    shared = {"term_id": term.id, "type_id": story.seats_of(term)[0].type_id, "is_pass": False}
    with transaction():
        insert_all(Seat, [shared | {"note": note} for note in notes])
    written = select(Seat.note).where(Seat.note.is_not(None)).order_by(Seat.id)
    assert db.session.scalars(written).all() == notes


@pytest.mark.one_database("postgresql")
@pytest.mark.breaks_data
def test_the_tests_notice_a_lock_that_is_out_of_order(owner):
    family = story.buy_term(owner).family
    assert lock_order.breaches == []
    with transaction():
        lock(owner)
        family.name = "Locked by being written"
    assert "families" in lock_order.breaches[0]
