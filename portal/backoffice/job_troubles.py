"""Which of the worker's jobs are failing, stuck or behind, for the dashboard and `/healthz`."""

from collections.abc import Iterator
from datetime import timedelta
from enum import StrEnum
from typing import NamedTuple

from sqlalchemy import ColumnElement, func, select

from portal.backoffice import worker_status
from portal.backoffice.worker_status import QUIET_AFTER
from portal.billing import restores
from portal.core import clock
from portal.core.db import db
from portal.core.due_rows import Setback
from portal.core.i18n import _, ngettext
from portal.core.settings import settings
from portal.outbox.models import HELD, Delivery, Fault, Mail, WebhookCall, WebhookEndpoint
from portal.outbox.smtp import ServerUnavailable
from portal.renewals import renewal_steps

BEHIND_AFTER = timedelta(minutes=15)
_ATTEMPTS_OF_A_BROKEN_MAIL = 5  # Fewer may be greylisting.


class State(StrEnum):
    """What is wrong with a job, the worst first."""

    FAILING = "failing"
    STUCK = "stuck"
    BEHIND = "behind"


class Trouble(NamedTuple):
    job: str
    state: State
    message: str
    has_setbacks: bool = False  # The admin lists the items.


def current() -> list[Trouble]:
    """Return all that keeps the worker from doing its jobs, the worst first."""
    found = [*_of_runs(), *_of_rows(), *_of_mail(), *_of_webhooks(), *_of_restore()]
    return sorted(dict.fromkeys(found), key=lambda each: list(State).index(each.state))


def _of_runs() -> Iterator[Trouble]:
    if worker_status.has_stopped():
        return  # That says it all.
    now = clock.now()
    for run in worker_status.list_runs():
        if now - run.at > timedelta(seconds=run.seconds) + QUIET_AFTER:
            yield Trouble(run.job, State.STUCK, _("It is stuck. Restart the worker."))
        elif run.error:
            yield Trouble(run.job, State.FAILING, run.error)
        elif run.busy_since and run.at - run.busy_since > BEHIND_AFTER:
            yield _behind(run.job)


def _of_rows() -> Iterator[Trouble]:
    counted = select(Setback.job, func.count()).group_by(Setback.job).order_by(Setback.job)
    for job, count in db.session.execute(counted):
        yield _failing_rows(job, count)._replace(has_setbacks=True)


def _of_mail() -> Iterator[Trouble]:
    # Between two tries of a held mail, the job finds nothing due and so reports no error.
    latest = select(Mail.error).where(HELD).order_by(Mail.due_at.desc()).limit(1)
    if cause := db.session.scalar(latest):
        yield Trouble("mail", State.FAILING, str(ServerUnavailable(cause)))
    is_queued = Mail.status == Delivery.QUEUED
    is_broken = (Mail.fault == Fault.MESSAGE) & (Mail.attempts >= _ATTEMPTS_OF_A_BROKEN_MAIL)
    if broken := db.session.scalar(select(func.count()).where(is_queued, is_broken)):
        yield _failing_rows("mail", broken)
    is_late = is_queued & (Mail.due_at < clock.now() - BEHIND_AFTER)
    if settings.smtp_url and _exists(is_late & Mail.notice.not_in(settings.mail_off)):
        yield _behind("mail")


def _of_webhooks() -> Iterator[Trouble]:
    is_late = (
        (WebhookCall.status == Delivery.QUEUED)
        & (WebhookCall.endpoint_id == WebhookEndpoint.id)
        & (WebhookCall.created_at < clock.now() - BEHIND_AFTER)
    )
    late = select(WebhookEndpoint.id).where(
        WebhookEndpoint.is_on, select(WebhookCall.id).where(is_late).exists()
    )
    if db.session.scalar(late.limit(1)):
        yield _behind("webhooks")


def _of_restore() -> Iterator[Trouble]:
    held = renewal_steps.select_due().where(restores.holds_plan()).order_by(None)
    if restores.find() and db.session.scalar(select(held.exists())):
        message = _("Card renewals that are due wait because of the restore.")
        yield Trouble("card_renewals", State.BEHIND, message)


def _failing_rows(job: str, count: int) -> Trouble:
    message = ngettext(
        "%(num)d item fails, and was put off.", "%(num)d items fail, and were put off.", count
    )
    return Trouble(job, State.FAILING, message)


def _behind(job: str) -> Trouble:
    return Trouble(job, State.BEHIND, _("It is more than a quarter of an hour behind."))


def _exists(condition: ColumnElement[bool]) -> bool:
    return db.session.scalar(select(Mail.id).where(condition).limit(1)) is not None
