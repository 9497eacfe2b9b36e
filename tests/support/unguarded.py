"""Takes away what settles a race on PostgreSQL, and widens the moment in which it can be lost.

As a plugin of the portal, it does so for the whole process.
"""

import os
import re
import time
from contextlib import contextmanager
from unittest.mock import patch

from sqlalchemy import Engine, event

from portal.core.db import add
from portal.payments import ledger


def _weaken(_connection, _cursor, statement, parameters, _context, _many):
    statement = re.sub(r" FOR (NO KEY )?UPDATE( SKIP LOCKED)?", "", statement)
    statement = re.sub(
        r"AND (seats.status = \S+) RETURNING", r"AND (\1 OR true) RETURNING", statement
    )
    return statement, parameters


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


if os.environ.get("PORTAL_PLUGINS") == __name__:
    _for_good = no_guards()
    _for_good.__enter__()
