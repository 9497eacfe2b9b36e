"""Fails any test in which a transaction on PostgreSQL takes its locks out of the documented order.

It watches the statements themselves, so a row that is locked by being updated counts too.
Locks that `lock_giving_way` takes may come in any order, since it does not wait for them for long.
"""

import re
import traceback

import pytest
from sqlalchemy import Engine, event

from portal.core.transactions import _GIVE_WAY_AFTER

RANKS = {"payments": 0, "gifts": 1, "plans": 1, "families": 2, "users": 3}
ORDERED_BY_ID = ("families", "users")
TABLES = "|".join(RANKS)
LOCKS = re.compile(rf"SELECT ({TABLES})\.id\b.* FOR (?:NO KEY )?UPDATE", re.DOTALL)
INSERTS = re.compile(rf"INSERT INTO ({TABLES}) .* RETURNING \1\.id", re.DOTALL)
UPDATES = re.compile(rf"UPDATE ({TABLES}) SET .* WHERE \1\.id = %\((\w+)\)s", re.DOTALL)

breaches = []


def place_of(table, row_id):
    return RANKS[table], row_id if table in ORDERED_BY_ID else 0


def returned_ids(cursor):
    result = cursor.pgresult  # Reading it leaves the rows for SQLAlchemy to fetch.
    return [int(result.get_value(row, 0)) for row in range(result.ntuples)]


@event.listens_for(Engine, "begin")
def _forget(connection):
    connection.info.update(held=set(), furthest=(0, 0), gives_way=False)


@event.listens_for(Engine, "after_cursor_execute")
def _note(connection, cursor, statement, parameters, _context, _many):
    if connection.dialect.name != "postgresql":
        return
    if found := INSERTS.match(statement):  # Nobody else can see a new row, let alone wait for it.
        connection.info["held"] |= {(found[1], each) for each in returned_ids(cursor)}
    elif "set_config" in statement and "lock_timeout" in parameters.values():
        connection.info["gives_way"] = _GIVE_WAY_AFTER in parameters.values()
    elif "pg_advisory_xact_lock" in statement:
        names = [each for each in parameters.values() if each.startswith("plans/")]
        _take(connection.info, "plans", names, waits=True)
    elif found := LOCKS.match(statement):
        _take(connection.info, found[1], returned_ids(cursor), waits="SKIP LOCKED" not in statement)
    elif found := UPDATES.match(statement):
        rows = [parameters] if isinstance(parameters, dict) else parameters
        _take(connection.info, found[1], [row[found[2]] for row in rows], waits=True)


def _take(state, table, row_ids, *, waits):
    for row_id in row_ids:
        if (table, row_id) in state["held"]:
            continue
        if waits and not state["gives_way"] and place_of(table, row_id) < state["furthest"]:
            frames = traceback.extract_stack()
            where = " > ".join(each.name for each in frames if "/portal/" in each.filename)
            breaches.append(f"{table} {row_id} was locked after {state['furthest']}: {where}")
        state["held"].add((table, row_id))
        state["furthest"] = max(state["furthest"], place_of(table, row_id))


@pytest.fixture(autouse=True)
def _locks_are_taken_in_order(request):
    breaches.clear()
    yield
    assert request.node.get_closest_marker("breaks_data") or not breaches, breaches[0]
