"""The fault drill: customers come and go while processes, the database and the mail server die."""

import json
import os
import time as wall
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import UTC, datetime
from functools import partial
from http.client import HTTPException
from itertools import count, cycle, islice
from random import Random
from threading import Event

import pytest
from sqlalchemy import select, update

from portal.accounts.models import User
from portal.core import clock
from portal.core.db import db
from portal.core.transactions import transaction
from portal.family.models import Seat
from portal.gifts.models import Gift
from portal.outbox.models import Mail
from portal.payments.models import Payment
from portal.subscriptions.models import Subscription
from tests.support import story
from tests.support.servers import call, wait_for

IS_FULL = "DRILL_FAULTS" in os.environ
FAULTS = int(os.environ.get("DRILL_FAULTS", "4"))


class NoAnswer(Exception):
    """The request may or may not have taken effect."""


class Customers:
    def __init__(self, ports, api_token):
        self.ports, self.api_token = ports, api_token
        self.numbers, self.stopping = count(), Event()
        self.statuses = []
        # What was answered with success.
        self.users, self.payments, self.children, self.released, self.gifts = [], [], [], [], []

    def ask(self, chance, method, name, token, body=None, **options):
        try:
            status, answer = call(
                chance.choice(self.ports), method, f"/api/v1/{name}", body, token, **options
            )
        except (OSError, HTTPException, json.JSONDecodeError):
            status = None
        self.statuses.append(status)
        if status != 200:
            wall.sleep(0.05)
            raise NoAnswer
        return answer

    def come(self, seed):
        chance = Random(seed)
        while not self.stopping.is_set():
            with suppress(NoAnswer):
                self.one_family(chance, next(self.numbers))
            wall.sleep(0 if IS_FULL else 0.5)

    def one_family(self, chance, number):
        ask = partial(self.ask, chance)

        def register(email):
            self.users.append(
                (answer := ask("POST", "users/create", self.api_token, {"email": email}))["user"][
                    "id"
                ]
            )
            return answer["access"]["token"]

        def pay(what, **fields):
            """Repeats under one key until it is answered, as a shop would."""
            body = {"email": f"owner{number}@example.com", "status": "paid"} | fields
            headers = {"Idempotency-Key": f"{what}{number}"}
            for _ in range(600):
                with suppress(NoAnswer):
                    answer = ask("POST", "payments/create", self.api_token, body, headers=headers)
                    return self.payments.append(answer["payment"]["id"])
            raise AssertionError("A payment was never answered")

        owner = register(f"owner{number}@example.com")
        pay("first", subscription_type_code="family_year")
        seats = ask("GET", "family/list", owner)["codes"]
        for place, seat in enumerate(seats[:2]):
            member = register(f"member{number}.{place}@example.com")
            self.children.append(
                ask("POST", "family/activate", member, {"code": seat["code"]})["subscription"]["id"]
            )
        pay("renewal", subscription_type_code="family_year", renews_family_id=seats[0]["family_id"])
        ask("POST", "family/release", owner, {"code": seats[0]["code"]})
        self.released.append(seats[0]["code"])
        gift = {
            "gift": "1",
            "gift_email": f"gift{number}@example.com",
            "gift_starts_at": datetime.now(UTC).isoformat(),
        }
        pay("gift", subscription_type_code="web_year", payment_metadata=gift)
        self.gifts.append(gift["gift_email"])


def values(column, *conditions):
    db.session.rollback()
    return set(db.session.scalars(select(column).where(*conditions)))


@pytest.mark.long
def test_nothing_that_was_answered_is_lost(request, database, machines, smtp, api, start_portal):
    def restart(service):
        service.stop()
        wall.sleep(1)
        service.start()

    # The database goes last: those who then recover were not started afresh.
    faults = [partial(machines.crash, 0), partial(machines.crash, 2), partial(restart, smtp)]
    faults += [partial(machines.crash, 1), partial(machines.crash, 3)] * IS_FULL
    if database == "postgresql":
        faults.append(partial(restart, request.getfixturevalue("postgresql")))
    customers = Customers(machines.ports, api.token)
    db.session.close()
    db.engine.dispose()

    with ThreadPoolExecutor() as pool:
        crowd = [pool.submit(customers.come, seed) for seed in range(4)]
        try:
            for fault in [*islice(cycle(faults), FAULTS), None]:
                served = len(customers.gifts)
                wait_for(
                    lambda served=served: len(customers.gifts) >= served + (3 if IS_FULL else 1)
                )
                if fault:
                    fault()
                    wait_for(machines.are_back)
        finally:
            customers.stopping.set()
        for each in crowd:
            each.result()

    def all_is_delivered():
        unsent = values(Mail.id, Mail.status != "sent")
        wall.sleep(2)
        # The full drill waits out the three-minute claims of a killed worker.
        if not IS_FULL and unsent == values(Mail.id, Mail.status != "sent"):
            with transaction():
                db.session.execute(
                    update(Mail).filter_by(status="queued").values(due_at=clock.now())
                )
        return not values(Gift.id, Gift.status != "sent") and not values(
            Mail.id, Mail.status != "sent"
        )

    wait_for(all_is_delivered, seconds=400)
    statuses = Counter(customers.statuses)
    assert statuses[None] > 0
    assert set(statuses) <= {200, 503, None}
    assert values(User.id) >= set(customers.users)
    assert sorted(values(Payment.id, Payment.status == "paid")) == sorted(customers.payments)
    assert values(Subscription.id) >= set(customers.children)
    assert values(Seat.code, Seat.status == "canceled") >= set(customers.released)
    assert values(Gift.recipient_email) == set(customers.gifts)
    arrived = [message["Message-ID"] for message in smtp.messages]
    assert len(set(arrived)) == story.count_of(Mail)
    assert start_portal("check").wait() == 0
    print(  # noqa: T201
        f"\n{database}: {FAULTS} faults; {statuses[200]} requests answered with success, "
        f"{statuses[503]} with 503, {statuses[None]} not at all; "
        f"{len(set(arrived))} mails, {len(arrived) - len(set(arrived))} of them twice"
    )
