"""What staff should look into."""

from dataclasses import dataclass

from sqlalchemy import ColumnElement, func, select

from portal.core.db import db
from portal.gifts.models import IN_TROUBLE
from portal.outbox import webhooks
from portal.outbox.models import Delivery, Mail, WebhookCall
from portal.oversight import pulse
from portal.payments.models import Payment, Problem


@dataclass(frozen=True)
class Attention:
    worker_is_quiet: bool
    troubles: list[str]
    waiting_mail: int
    failed_mail: int
    failed_webhooks: int
    gone_endpoints: int
    failed_gifts: int
    payments_in_doubt: int


def current() -> Attention:
    return Attention(
        worker_is_quiet=pulse.is_quiet(),
        troubles=[each.error for each in pulse.troubles() if each.error],
        waiting_mail=_count(Mail.status == Delivery.QUEUED),
        failed_mail=_count(Mail.status == Delivery.FAILED),
        failed_webhooks=_count(WebhookCall.status == Delivery.FAILED),
        gone_endpoints=_count(webhooks.IS_GONE),
        failed_gifts=_count(IN_TROUBLE),
        payments_in_doubt=_count(Payment.problem.in_(Problem)),
    )


def _count(condition: ColumnElement[bool]) -> int:
    return db.session.scalars(select(func.count()).where(condition)).one()
