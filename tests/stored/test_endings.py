"""What the upgrade makes of ends that have passed, and of customers from before."""

from datetime import timedelta

import pytest

from portal.core import clock
from portal.core.db import db
from portal.orders import first_time
from portal.renewals import endings
from tests.support import story


@pytest.mark.parametrize("version", ["0011"])
def test_nobody_is_mailed_about_a_past_end_and_a_customer_is_not_new(open_stored, time):
    with open_stored():
        assert db.session.scalars(endings.expiries().select()).all() == []
        assert not first_time.is_new_mailbox("hana+1@example.com")
        assert first_time.is_new_mailbox("peter.novak@example.com")
        time.passes(days=40)
        list(endings.expiries().run())
        told = [story.at(each.variables["end_at"]) for each in story.mails("access_ended")]
        assert told
        assert min(told) > clock.now() - timedelta(days=40)
