import os
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from http.client import HTTPException

import pytest
from sqlalchemy import select

from portal.books.models import Invoice
from portal.catalog import lookup
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Conflict
from portal.core.transactions import transaction
from portal.orders import on_invoice
from portal.orders.prices import pricing
from portal.orders.quotes import quoting
from portal.orders.quotes.models import Quote
from portal.payments import ledger
from portal.payments.models import Payment
from tests.support import story
from tests.support.servers import at_once, call, free_port, is_serving, wait_for
from tests.support.site import SELLER

COUNT = 200


@pytest.mark.long
def test_two_servers_of_which_one_is_killed_leave_no_gap_and_no_repeat(start_portal):
    seller = {f"PORTAL_{name.upper()}": value for name, value in SELLER.items()}
    ports = [free_port(), free_port()]
    servers = [
        start_portal("serve", "--port", port, "--workers", 1, "--no-jobs", **seller)
        for port in ports
    ]
    token, buyers = story.api_token(allows_all=True), story.people(40)
    symbols = [story.order(buyers[n % 40], "web_month").variable_symbol for n in range(COUNT)]
    db.session.commit()
    wait_for(lambda: all(map(is_serving, ports)))

    def settle(number):
        if number == COUNT // 3:
            os.killpg(servers[1].pid, signal.SIGKILL)
        body = {"variable_symbol": symbols[number], "status": "paid"}
        for port in (ports[number % 2], ports[0]):
            with suppress(OSError, HTTPException, ValueError):
                return call(port, "POST", "/api/v1/payments/change-status", body, token)[1]
        return None

    with ThreadPoolExecutor(16) as pool:
        answered = [each["payment"]["invoice_number"] for each in pool.map(settle, range(COUNT))]
    stored = db.session.scalars(select(Invoice.number).order_by(Invoice.number)).all()
    assert sorted(answered) == stored
    assert [int(number[-6:]) for number in stored] == list(range(1, COUNT + 1))


def test_two_quotes_for_one_renewal_that_are_accepted_at_once_sell_it_once(invoicing_on, owner):
    family = story.buy_term(owner, "family_year").family
    with transaction():
        offer = quoting.Offer(
            pricing.price_order(lookup.get("family_year")), clock.today(), renews=family
        )
        quotes = [quoting.draft(owner, offer, request_key=key) for key in "ab"]
        for each in quotes:
            quoting.send(each)

    def accept(quote_id):
        with suppress(Conflict), transaction():
            quoting.accept(db.session.get_one(Quote, quote_id), None, revision_seen=1)

    at_once(accept, [each.id for each in quotes] * 2)
    assert len(ledger.made_by(owner)) == 2


def test_money_that_comes_while_staff_suspend_leaves_the_access_on(invoicing_on, owner, ann):
    payment = story.order(owner, "family_year", on_invoice=True)
    story.join(story.term_of(payment), ann)
    payment_id = payment.id

    def act(pays):
        own = db.session.get_one(Payment, payment_id)
        with suppress(Conflict):
            story.receive(own, 15000) if pays else story.decide(on_invoice.suspend, own)

    at_once(act, [True, False])
    assert story.access_of(ann) == {"web"}
