"""What the migration to 0002 makes of accounts that were only registered."""

import sqlite3
from contextlib import closing

import pytest

from portal.accounts import users
from portal.family import permissions, queries
from portal.payments import ledger

PLANTED = """
    UPDATE users SET source = 'registration', confirmed_at = NULL
    WHERE email IN ('hana@example.com', 'office@lumen.example.com');
"""


@pytest.mark.parametrize("version", ["0001"])
def test_what_staff_entered_waits_for_proof_and_own_orders_do_not(stored, open_stored):
    with closing(sqlite3.connect(stored)) as connection:
        connection.executescript(PLANTED)
    with open_stored():
        parent, company = users.get("hana@example.com"), users.get("office@lumen.example.com")
        assert permissions.list_manageable(parent) == queries.owned_by(parent) != []
        assert not any(payment.awaits_proof for payment in ledger.made_by(parent))
        assert (len(queries.owned_by(company)), permissions.list_manageable(company)) == (1, [])
        assert not users.get("staff@example.com").is_self_registered
