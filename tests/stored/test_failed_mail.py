"""Mail that failed under an earlier version is sorted by whose fault it was."""

import sqlite3
from contextlib import closing

import pytest
from sqlalchemy import select

from portal.core.db import db
from portal.gifts.models import Gift
from tests.support import story
from tests.support.mail import SES_UNVERIFIED


@pytest.mark.parametrize("version", ["0001"])
def test_only_an_old_refusal_of_the_recipient_stays_a_bounce(stored, open_stored):
    replies = ["550 5.1.1 No such user", "550 5.4.5 Daily quota", SES_UNVERIFIED, "552 Too big"]
    with closing(sqlite3.connect(stored)) as connection, connection:
        for mail_id, reply in enumerate(replies, start=1):
            fail = "UPDATE mails SET status = 'failed', error = ? WHERE id = ?"
            connection.execute(fail, [reply, mail_id])
        flag = "UPDATE gifts SET has_bounced = 1, error = ? WHERE status = 'sent'"
        assert connection.execute(flag, [SES_UNVERIFIED]).rowcount
    with open_stored():
        faults = [mail.fault for mail in story.mails()[:4]]
        assert faults == ["recipient", "sender", "sender", "message"]
        assert db.session.scalars(select(Gift).where(Gift.has_bounced)).all() == []
