import os
import time
from collections import Counter
from dataclasses import replace

import pytest
from sqlalchemy import func, select

from portal.accounts import users
from portal.core.db import db
from portal.gifts import due
from portal.gifts.models import Gift
from portal.subscriptions import periods
from portal.subscriptions.models import Subscription
from tests.support import backlogs, story
from tests.support.servers import at_once, wait_for


def waiting():
    db.session.commit()
    return db.session.scalar(select(func.count()).where(Gift.due_at.is_not(None)))


@pytest.mark.race
@pytest.mark.long
def test_a_thousand_gifts_survive_a_worker_that_is_killed_part_way(owner, start_portal):
    addresses = [f"p{number}@example.com" for number in range(1000)]
    backlogs.add_due_gifts(owner, len(addresses))
    plugins = f"tests.support.freezing {os.environ.get('PORTAL_PLUGINS', '')}"
    victim = start_portal("worker", PORTAL_PLUGINS=plugins, WITHOUT_TRANSACTIONS="if unguarded")
    wait_for(lambda: os.waitid(os.P_PID, victim.pid, os.WSTOPPED | os.WNOHANG))
    assert 0 < waiting() < 1000
    survivor = start_portal("worker")
    time.sleep(2)
    victim.kill()
    wait_for(lambda: waiting() == 0)
    survivor.terminate()

    held = db.session.scalars(select(Subscription))
    assert Counter(each.user.email for each in held) == Counter(addresses)
    told = [mail.recipient for mail in story.mails() if mail.recipient != owner.email]
    assert Counter(told) == Counter(addresses)


@pytest.mark.race
def test_workers_that_race_for_gifts_to_the_same_new_people_queue_them(owner, monkeypatch):
    monkeypatch.setattr(due, "WITHOUT_SEATS", replace(due.WITHOUT_SEATS, batch=2))
    for number in range(12):
        story.give(owner, f"p{number % 3}@example.com", when="2020-01-01")
    assert at_once(lambda _: story.work(), range(4)) == [[]] * 4
    assert len(story.mails("welcome_email_gift_coupon")) == 3
    assert len({each.start_at for each in periods.held_by(users.get("p0@example.com"))}) == 4


@pytest.mark.one_database
def test_the_command_delivers_under_both_its_names_and_leaves_mail_queued(owner, start_portal):
    for command in (["gifts", "activate"], ["gifts:activate_purchased_gift_coupons"]):
        story.give(owner, "eva@example.com", when="2020-01-01")
        assert (start_portal(*command).wait(), waiting()) == (0, 0)
    assert {mail.status for mail in story.mails()} == {"queued"}
