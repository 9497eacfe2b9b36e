"""What migrations make of accounts that were only registered or imported, and of their log."""

import sqlite3
from contextlib import closing

import pytest
from flask import current_app
from sqlalchemy import select

from portal.accounts import users
from portal.accounts.models import User
from portal.admin.system import audit
from portal.admin.system.audit_wording import describe
from portal.backoffice.audit import AuditEntry
from portal.core.db import db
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


@pytest.mark.parametrize("version", ["0011"])
def test_a_token_counts_as_use_of_its_account(stored, open_stored):
    with closing(sqlite3.connect(stored)) as connection:
        holders = connection.execute("SELECT DISTINCT user_id FROM user_tokens").fetchall()
    with open_stored():
        marked = db.session.execute(select(User.id).where(User.signed_in_elsewhere)).all()
    assert holders
    assert marked == holders


@pytest.mark.parametrize("version", ["0011"])
def test_the_audit_entries_of_an_earlier_release_still_have_words(open_stored):
    with open_stored(), current_app.test_request_context():
        entries = db.session.scalars(select(AuditEntry)).all()
        said = " ".join(audit.action_of(entry) for entry in entries)
        rows = [row for entry in entries for row in describe(entry.rows)]
    assert "Entered a payment" in said
    assert "Changed something" not in said
    assert any("→" in change for row in rows for change in row.changes)
