"""What readers, sign-in links and the worker suffer while something else is slow or large."""

import socket
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, nullcontext
from datetime import timedelta
from itertools import count
from statistics import median
from threading import Event

from sqlalchemy import select

from portal.accounts.models import User
from portal.billing.models import CardAttempt
from portal.core import clock
from portal.core.db import db
from portal.core.transactions import transaction
from portal.demo import bank
from portal.jobs import worker
from portal.jobs.timetable import all_jobs
from portal.outbox.notices import Notice
from portal.plans.models import Plan, PlanPrice
from portal.subscriptions.models import Subscription
from tests.benchmarks.figures import Figure, milliseconds
from tests.benchmarks.served import wrk
from tests.benchmarks.sites import serving, settle
from tests.support import story
from tests.support.mail import MailServer, queue
from tests.support.servers import browser, call, submit, wait_for

READERS = 10_000
CROWD = 16
LARGEST_LIST = 100_000


def addresses(rows):
    return "".join(f"Ján Novák {n};person{n}@example.com\n" for n in range(rows)).encode()


def invite(port, rows):
    status, answer = call(
        port, "POST", "/api/v1/family/invite-list", addresses(rows), "t1", timeout=600
    )
    assert (status, len(answer["invited"])) == (200, rows)


def busy(sites):
    """One web process, so that no reader is spared by landing on another."""
    app = sites.new(READERS)
    with app.app_context():
        story.buy(db.session.get(User, 1), "team_year", LARGEST_LIST)
        story.person("ann@example.com")
        document = f"{story.order(db.session.get(User, 2), 'web_year').path}/document.pdf"
        token = story.api_token(allows_all=True)
        settle()
    numbers, refused_writes = count(), []

    def check_out():
        fields = {"email": f"buyer{next(numbers)}@example.com", "gateway": "stripe"}
        guest = browser()
        guest.headers["X-Forwarded-For"] = f"192.0.2.{next(numbers) % 250}"
        submit(guest, f"http://127.0.0.1:{port}/buy/web_year", fields)

    def sign_in():
        fields = {"email": "ann@example.com", "password": story.PASSWORD}
        assert call(port, "POST", "/api/v1/users/login", fields)[0] in (200, 503)

    def print_out():
        assert call(port, "GET", document)[0] in (200, 503)

    def write():
        fields = {"email": f"new{next(numbers)}@example.com"}
        refused_writes.append(call(port, "POST", "/api/v1/users/create", fields, token)[0] != 200)

    with (
        socket.create_server(("127.0.0.1", 0), backlog=100) as silent,  # It accepts no connection.
        serving(
            app,
            workers=1,
            jobs=True,
            PORTAL_STRIPE_SECRET_KEY="sk_test_hangs",
            PORTAL_STRIPE_WEBHOOK_SECRET="whsec_hangs",
            PORTAL_STRIPE_API_URL=f"http://127.0.0.1:{silent.getsockname()[1]}",
            PORTAL_TRUSTED_PROXIES="127.0.0.1",
        ) as (port, _server),
        ThreadPoolExecutor(1) as pool,
    ):
        print_out()  # This loads the library.
        wrk(port, 3, READERS)
        quiet = median(wrk(port, 5, READERS).p99 for _ in range(3))
        loads = {}
        for name, act in [("sign-ins", sign_in), ("PDFs", print_out)]:
            with repeating(act, CROWD):
                loads[f"{CROWD} {name} at once"] = wrk(port, 10, READERS)
        with repeating(write, 1):
            listing, during = pool.submit(invite, port, LARGEST_LIST), []
            while not listing.done():
                during.append(wrk(port, 20, READERS))
            listing.result()
        worst = max(during, key=lambda load: load.p99)
        loads["a list of 100,000"] = worst._replace(errors=sum(each.errors for each in during))
        with repeating(check_out, CROWD):
            loads[f"{CROWD} checkouts that hang"] = wrk(port, 15, READERS)
    with app.app_context():
        assert story.count_of(CardAttempt) >= CROWD
    for name, load in loads.items():
        yield Figure(f"Paywall's p99 beside {name}", load.p99, quiet, "ms", at_most=5)
        yield Figure("  its errors", load.errors, None, "", at_most=0)
    work = f"Refused of {len(refused_writes)} writes beside the list"
    yield Figure(work, sum(refused_writes), None, "", at_most=0)


@contextmanager
def repeating(act, people):
    """So many people do this over and over, each a second after their last answer."""

    def repeat():
        act()
        while not is_over.wait(1):
            act()

    is_over = Event()
    with ThreadPoolExecutor(people) as pool:
        crowd = [pool.submit(repeat) for _ in range(people)]
        try:
            yield
        finally:
            is_over.set()
        for each in crowd:
            each.result()


def mail(sites):
    def delay():
        """The mean of several, asked for at all phases of the worker's two seconds."""
        delays = []
        for step in range(8):
            time.sleep(step / 4)
            to = f"reader{next(numbers)}@example.org"
            queue(to, notice=Notice.PASSWORD_RESET, expires_at=clock.now())
            delays.append(milliseconds(lambda to=to: wait_for(lambda: smtp.to(to), 700)))
        return sum(delays) / len(delays)

    def hang_once():
        smtp.before_confirming = None
        lets_go.wait(600)

    app, smtp, numbers, lets_go = sites.new(1), MailServer(), count(), Event()
    smtp.start()
    settings = {"PORTAL_SMTP_URL": smtp.url, "PORTAL_MAIL_FROM": "news@example.com"}
    with app.app_context():
        story.buy(db.session.get(User, 1), "team_year", 20_000)
        with serving(app, workers=1, jobs=True, **settings) as (port, _server):
            wait_for(lambda: smtp.messages)
            quiet = delay()
            smtp.before_confirming = hang_once
            queue("hangs@example.com")
            wait_for(lambda: smtp.to("hangs@example.com"))
            hanging = delay()
            lets_go.set()
            invite(port, 20_000)
            behind = delay()
            assert len(smtp.messages) < 20_000
    smtp.stop()
    yield Figure("A sign-in mail behind one that hangs", hanging, quiet, "ms", at_most=5)
    yield Figure("A sign-in mail behind 20,000 invitations", behind, quiet, "ms", at_most=5)


def idle(sites):
    def statements(renewals):
        """Each job runs once an hour. At its own pace, its fixed cost would hide the rest."""
        with sites.new(renewals, gateways=bank.GATEWAYS).app_context():
            add_renewals(renewals)
            jobs = all_jobs(lambda: nullcontext(lambda _message: None))
            started_at = clock.now()
            assert [worker.run(job) for job in jobs] == [None] * len(jobs)
            with story.statements() as made:
                for hour in range(1, 25):
                    with clock.backdated(started_at + timedelta(hours=hour, minutes=30)):
                        assert [worker.run(job) for job in jobs] == [None] * len(jobs)
            assert story.count_of(Plan) == renewals
        return len(made)

    work = "An idle day's statements, 30,000 renewals against 300"
    yield Figure(work, statements(30_000), statements(300), "", at_most=2)


def add_renewals(count):
    """One plan as the worker has left it, and a copy of that for each other reader."""

    def copies(row, changes):
        table = row.__table__
        values = db.session.execute(select(table).where(table.c.id == row.id)).one()._asdict()
        del values["id"]
        db.session.execute(table.insert(), [values | changes(n) for n in range(1, count)])

    story.save_card(story.order(db.session.get(User, 1), "web_year", paid=True))
    assert story.work() == []
    plan = db.session.scalars(select(Plan)).one()
    with transaction():
        copies(plan, lambda n: {"id": plan.id + n, "user_id": n + 1})
        copies(db.session.scalars(select(PlanPrice)).one(), lambda n: {"plan_id": plan.id + n})
        copies(plan.periods[-1], lambda n: {"plan_id": plan.id + n, "user_id": n + 1})
    assert plan.is_on
    assert story.count_of(Subscription) == 2 * count
    settle()
