"""Gathering the warnings for the admin's dashboard: what has failed or is stuck."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import ColumnElement, func, select

from portal.backoffice import job_troubles, worker_status
from portal.backoffice.audit import AuditEntry
from portal.backoffice.job_troubles import Trouble
from portal.bank import waiting
from portal.billing import restores
from portal.core.db import db
from portal.core.settings import settings
from portal.gifts.models import IN_TROUBLE
from portal.orders import overdue_invoices
from portal.orders.overdue_invoices import Owed
from portal.orders.quotes.models import Quote, QuoteStatus
from portal.outbox import smtp_login
from portal.outbox.models import HELD, NEEDS_STAFF, Delivery, Mail, WebhookCall, WebhookEndpoint
from portal.payments.models import Payment, Problem
from portal.renewals.cancelling.models import ConsumerRequest, RequestState

_IMPORT_ACTION = "cli:import/remp"


@dataclass(frozen=True)
class Attention:
    """The warnings and the counts of things that staff should look into."""

    worker_is_quiet: bool
    awaits_switch: bool  # The worker is off with good reason: REMP may still be doing its jobs.
    troubles: list[Trouble]
    restored_at: datetime | None  # While the restore still needs an admin.
    password_warning: str | None
    waiting_mail: int
    held_mail: int
    failed_mail: int
    failed_webhooks: int
    gone_endpoints: int
    failed_gifts: int
    payments_in_doubt: int
    waiting_transfers: int
    open_requests: int
    overdue: Owed
    renewal_drafts: int  # Quotes that staff can adjust before they go out.


def current() -> Attention:
    """Return what needs the attention of staff now."""
    worker_is_quiet = worker_status.has_stopped()
    restore = restores.find_unfinished()
    return Attention(
        worker_is_quiet=worker_is_quiet,
        awaits_switch=worker_is_quiet and _has_imported_since_last_run(),
        troubles=job_troubles.current(),
        restored_at=restore.restored_at if restore else None,
        password_warning=smtp_login.find_password_warning(settings.smtp_url),
        waiting_mail=_count(Mail.status == Delivery.QUEUED),
        held_mail=_count(HELD),
        failed_mail=_count(NEEDS_STAFF),
        failed_webhooks=_count(WebhookCall.status == Delivery.FAILED),
        gone_endpoints=_count(WebhookEndpoint.is_gone.is_(True)),
        failed_gifts=_count(IN_TROUBLE),
        open_requests=_count(ConsumerRequest.state == RequestState.FOR_STAFF),
        overdue=overdue_invoices.owed(overdue_invoices.OVERDUE),
        renewal_drafts=_count((Quote.status == QuoteStatus.DRAFT) & Quote.send_on.is_not(None)),
        waiting_transfers=_count(waiting.IS_WAITING),
        payments_in_doubt=_count(Payment.problem.in_(Problem)),
    )


def _has_imported_since_last_run() -> bool:
    imports = select(AuditEntry.id).where(AuditEntry.action == _IMPORT_ACTION)
    if last_ran_at := worker_status.last_ran_at():
        imports = imports.where(AuditEntry.at > last_ran_at)
    return bool(db.session.scalar(select(imports.exists())))


def _count(condition: ColumnElement[bool]) -> int:
    return db.session.scalars(select(func.count()).where(condition)).one()
