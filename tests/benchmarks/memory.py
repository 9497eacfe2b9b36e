"""Each job's memory, for a backlog and for one ten times as large."""

import gc
import logging
import tracemalloc
from contextlib import ExitStack, nullcontext
from datetime import timedelta
from multiprocessing import get_context
from threading import Thread

from flask import current_app
from sqlalchemy import update

from portal.accounts import credentials
from portal.accounts.actors import GUEST, Actor
from portal.accounts.models import Strike, User
from portal.billing import cards, catching_up, gateways
from portal.books.models import Deferral
from portal.core import clock
from portal.core.db import db
from portal.core.sql import add, insert_all
from portal.core.transactions import transaction
from portal.family.inviting import invitations
from portal.family.inviting.invitation_mail import Invitee
from portal.jobs.timetable import all_jobs
from portal.orders import on_invoice
from portal.orders.models import Order
from portal.orders.snapshots import AcceptedTerms
from portal.organisations import domain_places
from portal.organisations.models import Colleague
from portal.outbox import events, webhooks
from portal.outbox.events import Topic
from portal.outbox.models import Mail
from portal.outbox.notices import Notice
from portal.outbox.queue import Letter, notify_all
from tests.benchmarks.figures import Figure
from tests.support import backlogs, story, stripe_stand_in
from tests.support.organisations import DOMAIN, load_campus, vouch
from tests.support.receiver import OtherSite
from tests.support.site import SELLER

logging.getLogger("werkzeug").setLevel(logging.WARNING)  # The stand-ins log every request.
HANDED_OVER = Notice.ADDRESS_CHANGED
# The first has none, and the others are rare: they go by the same code as the jobs that are here.
WITHOUT_BACKLOG = ("figures", "gifts_with_seats", "imported_deferrals", "restore", "lost_charges")


def memory(sites):
    with sites.new(1).app_context(), ExitStack() as stack:
        outside = Outside(stack)
        names = [job.name for job in outside.jobs() if job.name not in WITHOUT_BACKLOG]
    for name in names:
        fill, count, days_later = BACKLOGS[name]
        peaks = [peak(sites, name, fill, each, days_later) for each in (count * 10, count)]
        yield Figure(f"Memory of {name}, {count * 10:,} against {count:,}", *peaks, "KB", at_most=2)


class Outside:
    """Stripe and a webhook's receiver, on loopback."""

    def __init__(self, stack):
        self.receiver, self.bank = OtherSite(), stripe_stand_in.StripeStandIn(None)
        self.receiver.start()
        stack.callback(self.receiver.stop)
        Thread(target=self.bank.server.serve_forever, args=[0.02]).start()
        stack.callback(self.bank.server.shutdown)
        changes = {
            "stripe_secret_key": stripe_stand_in.SECRET_KEY,
            "stripe_api_url": self.bank.url,
            "iban": "SK3112000000198742637541",
            **SELLER,
            "webhooks_allow_private": True,
            "mail_off": (HANDED_OVER,),
        }
        current_app.config["SETTINGS"] = current_app.config["SETTINGS"].model_copy(update=changes)

    def jobs(self):
        return all_jobs(lambda: nullcontext(lambda _message: None))


def peak(sites, name, fill, count, days_later):
    """In a process of its own, so that what the stand-ins remember does not count."""

    def run():
        with clock.backdated(clock.now() + timedelta(days_later)):
            steps = job.run()
            next(steps)  # The first step fills the caches of templates and queries.
            gc.freeze()
            tracemalloc.start()
            # Collected each time, or a short run would end before the collector's first turn.
            assert [gc.collect() for _step in steps]
        answer.value = tracemalloc.get_traced_memory()[1] / 1024

    with sites.new(min(count, 2000)).app_context(), ExitStack() as stack:
        outside = Outside(stack)
        fill(count, outside)
        db.session.close()
        db.engine.dispose()
        job = next(each for each in outside.jobs() if each.name == name)
        processes = get_context("fork")
        answer, process = processes.Value("d"), processes.Process(target=run)
        process.start()
        process.join()
    assert process.exitcode == 0
    return answer.value


def reader(number):
    return db.session.get(User, number)


def readers(count):
    return map(reader, range(1, count + 1))


def due_gifts(count, _outside):
    backlogs.add_due_gifts(reader(1), count)


def delivered_gifts(count, _outside):
    backlogs.add_due_gifts(reader(1), count)
    story.deliver_gifts()
    bounce_all_mail()


def bounce_all_mail():
    with transaction():
        db.session.execute(update(Mail).values(status="failed", error="550", fault="recipient"))


def old_strikes(count, _outside):
    with transaction():
        insert_all(Strike, [{"key": str(n), "expires_at": clock.now()} for n in range(count)])


def invited(count, _outside):
    term = story.buy_term(reader(1), "team_year", count)
    people = [Invitee(f"p{n}@example.com") for n in range(count)]
    with transaction():
        invitations.invite_all(
            term.family, *term.seating.counts, people, message=None, by=story.STAFF
        )


def bounced_invitations(count, _outside):
    for each in readers(count):
        term = story.buy_term(each, "duo_year")
        story.invite(story.open_seats(term)[0], f"p{each.id}@example.com")
    bounce_all_mail()


def awaited_transfers(count, _outside):
    for each in readers(count):
        story.order(each, "web_year", by=GUEST)


def abandoned_offers(count, _outside):
    story.offer()
    for each in readers(count):
        story.order(each, "web_year", gateway="stripe", discount="XMAS")
    blanks = {name: None for name, each in AcceptedTerms.model_fields.items() if each.is_required()}
    shown = {"accepted_at": clock.now(), "locale": "en", "total": 8000, "withdrawal_days": 14}
    with transaction():
        db.session.execute(update(Order).values(accepted_terms=AcceptedTerms(**blanks | shown)))


def families(count, _outside):
    for each in readers(count):
        story.grant(each, "family_year", start=clock.now().isoformat())


def waiting_colleagues(count, _outside):
    for each in readers(count):
        organisation = vouch(story.buy_term(each, "team_year", 3).family)
        email, now = f"p{each.id}@{DOMAIN}", clock.now()
        listed = {"user_name": email, "email": email, "resource": {"userName": email}}
        with transaction():
            add(
                Colleague(
                    family_id=organisation.family_id, active_since=now, waits_from=now, **listed
                )
            )


def domain_members(count, _outside):
    load_campus()
    campus = story.buy_term(story.person("owner@example.org"), "campus_year").family
    organisation = vouch(campus, "example.com")
    with transaction():
        for each in readers(count):
            credentials.confirm_address(each)
            domain_places.take(organisation, each)


def invoices(count, _outside):
    for each in readers(count):
        story.order(each, "duo_year", start=clock.now().isoformat(), on_invoice=True)


def suspended_ahead(count, _outside):
    start = (clock.now() + timedelta(days=1)).isoformat()
    for each in readers(count):
        story.decide(
            on_invoice.suspend, story.order(each, "duo_year", start=start, on_invoice=True)
        )


def renewal_drafts(count, outside):
    invoices(count, outside)
    with clock.backdated(clock.now() + timedelta(days=295)):
        list(next(each for each in outside.jobs() if each.name == "renewal_drafts").run())


def moved_periods(count, outside):
    invoices(count, outside)
    with transaction():
        db.session.execute(update(Deferral).values(start_at=clock.now() - timedelta(days=1)))


def unreported_payments(count, outside):
    for each in readers(count):
        start = clock.now().isoformat()
        by_card = {"gateway": "stripe", "auto_renews": True, "by": Actor.customer(each)}
        payment = story.order(each, "family_year", start=start, **by_card)
        cards.begin_checkout(payment)
        outside.bank.complete()


def saved_cards(count, outside):
    unreported_payments(count, outside)
    with clock.backdated(clock.now() + cards.LOOK_UP_AFTER):
        list(catching_up.OPEN_ATTEMPTS.run())


def unreported_refunds(count, outside):
    saved_cards(count, outside)
    for charge in outside.bank.all("charge"):
        outside.bank.refund(100, charge)


def reported_refunds(count, outside):
    unreported_refunds(count, outside)
    list(catching_up.read_changes(*gateways.for_cards()))


def letters(notice):
    def fill(count, _outside):
        with transaction():
            notify_all(notice, [Letter(each, secret_path="/link") for each in readers(count)])

    return fill


def calls(count, outside):
    with transaction():
        webhooks.save(None, url=outside.receiver.url, topics=[Topic.GIFT], is_on=True)
        events.emit_all(Topic.GIFT, "created", [({"n": n}, None) for n in range(count)])


# By task: what makes its backlog, the smaller size, and in how many days it is due.
BACKLOGS = {
    "gifts": (due_gifts, 400, 0),
    "pruning": (old_strikes, 6000, 0),
    "gift_bounces": (delivered_gifts, 200, 0),
    "invitation_bounces": (bounced_invitations, 20, 0),
    "invitation_reminders": (invited, 200, 8),
    "directory": (waiting_colleagues, 20, 0),
    "domain_members": (domain_members, 60, 366),
    "ending_access": (families, 200, 360),
    "ended_access": (families, 200, 367),
    "transfer_reminders": (awaited_transfers, 200, 13),
    "lapsed_orders": (awaited_transfers, 200, 60),
    "overdue_invoices": (invoices, 200, 15),
    "suspensions": (suspended_ahead, 20, 2),
    "renewal_drafts": (invoices, 60, 295),
    "renewal_quotes": (renewal_drafts, 60, 310),
    "deferrals": (moved_periods, 200, 0),
    "lapsed_plans": (families, 200, 370),
    "held_discounts": (abandoned_offers, 200, 3),
    "renewal_reminders": (families, 200, 355),
    "card_payments": (unreported_payments, 20, 1),
    "stripe_changes": (unreported_refunds, 20, 0),
    "card_changes": (reported_refunds, 20, 0),
    "changed_subscriptions": (delivered_gifts, 1000, 0),
    "card_renewals": (saved_cards, 20, 364),
    "mail": (letters(Notice.WELCOME), 60, 0),
    "own_mailer": (letters(HANDED_OVER), 60, 0),
    "webhooks": (calls, 50, 0),
}
