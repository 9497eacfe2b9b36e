import os
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from http.client import HTTPException

from sqlalchemy import select

from portal.books.models import Invoice
from portal.core.db import db
from tests.support import story
from tests.support.servers import call, free_port, is_serving, wait_for
from tests.support.site import SELLER

COUNT = 200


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
