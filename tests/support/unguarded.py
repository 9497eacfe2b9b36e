"""Takes away what settles a race on PostgreSQL, and widens the moment in which it can be lost.

As a plugin of the portal, it does so for the whole process. With WITHOUT_TRANSACTIONS set,
that process also commits each statement by itself.
"""

import os
import re
import time
from contextlib import contextmanager
from unittest.mock import patch

from sqlalchemy import Engine, event

from portal.core.sql import add
from portal.payments import ledger


def _weaken(_connection, _cursor, statement, parameters, _context, _many):
    statement = re.sub(r" FOR (NO KEY )?UPDATE( OF \w+)?( SKIP LOCKED)?", "", statement)
    statement = re.sub(
        r"AND (seats.status = \S+) RETURNING", r"AND (\1 OR true) RETURNING", statement
    )
    return statement.replace("pg_advisory_xact_lock(", "abs("), parameters


def _linger(_connection):
    time.sleep(0.2)


@contextmanager
def no_guards():
    event.listen(Engine, "before_cursor_execute", _weaken, retval=True)
    event.listen(Engine, "commit", _linger)
    try:
        with patch.object(ledger, "add_unless_taken", add):
            yield
    finally:
        event.remove(Engine, "before_cursor_execute", _weaken)
        event.remove(Engine, "commit", _linger)


def _without_transactions(connection):
    connection.connection.driver_connection.autocommit = True
    connection.dialect.supports_server_side_cursors = False  # They exist only in a transaction.


if __name__ in os.environ.get("PORTAL_PLUGINS", "").split():
    if os.environ.get("WITHOUT_TRANSACTIONS"):
        event.listen(Engine, "engine_connect", _without_transactions)
    _for_good = no_guards()
    _for_good.__enter__()
