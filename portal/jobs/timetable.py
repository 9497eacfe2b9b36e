"""The list of the worker's jobs, and how often each runs."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from portal.backoffice import dashboard_figures
from portal.billing import catching_up, charging, gateways, lost_charges, restores
from portal.core.due_rows import DueRows
from portal.core.settings import settings
from portal.family import reminders
from portal.family.inviting import invitation_mail
from portal.gifts import due as due_gifts
from portal.gifts import follow_up
from portal.jobs import attachments, pruning
from portal.orders import awaited_transfers, deferring, overdue_invoices
from portal.orders.taking_back import interruptions
from portal.organisations import domain_places
from portal.organisations.directory import queue
from portal.outbox import sending, smtp, webhooks
from portal.outbox.smtp import Connect
from portal.plans import holding, watching
from portal.renewals import endings, renewal_quotes


@dataclass(frozen=True)
class Job:
    """One recurring job of the worker, which is started every `seconds` seconds."""

    name: str
    seconds: int
    # Yields between steps, where a worker that is told to stop can do so.
    run: Callable[[], Iterator[object]]
    # How many runs may overlap in a process, so that one which hangs does not hold up the job.
    at_once: int = 1


def all_jobs(connect: Connect | None = None) -> list[Job]:
    """Return the jobs that this site's settings call for.

    Mail and webhooks come last, after all jobs that may queue some. `connect` replaces the
    connection to the mail server in `PORTAL_SMTP_URL`.
    """
    jobs = [
        _every(10, due_gifts.WITHOUT_SEATS),
        _every(10, due_gifts.WITH_SEATS),
        Job("figures", 60, dashboard_figures.refresh),
        Job("pruning", 3600, pruning.prune),
        _every(30, follow_up.BOUNCES),
        _every(30, invitation_mail.BOUNCES),
        _every(60, reminders.TO_INVITEES),
        _every(30, queue.WAITING),
        _every(600, domain_places.YEARLY_CHECKS),
        _every(600, awaited_transfers.REMINDERS),
        _every(600, awaited_transfers.LAPSED_ORDERS),
        _every(600, overdue_invoices.REMINDERS),
        _every(60, interruptions.STARTED),
        _every(600, renewal_quotes.DRAFTS),
        _every(600, renewal_quotes.SENDING),
        _every(600, deferring.MOVED),
        _every(600, deferring.IMPORTED),
        _every(600, awaited_transfers.HELD_DISCOUNTS),
        _every(600, watching.LAPSED),
        _every(60, reminders.to_owners(exempt=holding.settled_family_ids)),
    ]
    if gateways.for_cards():
        jobs += _card_jobs()
    jobs += [_every(600, endings.WARNINGS), _every(60, endings.expiries(restores.holds_plan))]
    if connect is None and settings.smtp_url:
        connect = partial(smtp.connect, settings.smtp_url)
    if connect:
        send = partial(sending.send_due, connect, attachments.for_mail)
        jobs.append(Job("mail", 2, send, at_once=sending.CONNECTIONS))
    if settings.mail_off:
        jobs.append(Job("own_mailer", 2, partial(sending.hand_over_due, attachments.for_mail)))
    return [*jobs, Job("webhooks", 2, webhooks.send_due, at_once=webhooks.ENDPOINTS_AT_ONCE)]


def _card_jobs() -> list[Job]:
    readings = [
        Job(f"{gateway.code}_changes"[:40], 240, partial(catching_up.read_changes, gateway))
        for gateway in gateways.for_cards()
    ]
    return [
        Job("restore", 60, lost_charges.compare),
        _every(60, lost_charges.UNTRIED),
        _every(60, catching_up.OPEN_ATTEMPTS),
        *readings,
        _every(30, catching_up.REPORTED_ATTEMPTS),
        _every(60, watching.CHANGED),
        _every(60, charging.RENEWALS),
    ]


def _every(seconds: int, rows: DueRows[Any]) -> Job:
    return Job(rows.job, seconds, rows.run)
