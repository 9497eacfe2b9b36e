"""Deleting rows that have expired or are too old to be of use."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from sqlalchemy import ColumnElement, delete, exists, select

from portal.accounts.models import Identity, MailedLink, Strike, UserToken
from portal.core import clock
from portal.core.db import db
from portal.core.transactions import transaction
from portal.outbox.models import Delivery, Mail, Outgoing, WebhookCall
from portal.renewals.cancelling.models import ConsumerRequest

_OUTBOX_IS_KEPT = timedelta(days=90)
_BATCH = 2000


def prune() -> Iterator[None]:
    """Delete expired strikes, tokens and links, and old mail and webhook calls, in batches."""
    now = clock.now()
    spent: list[tuple[Any, Any]] = [
        (Strike.id, Strike.expires_at <= now),
        (UserToken.digest, UserToken.expires_at <= now),
        (MailedLink.id, MailedLink.expires_at <= now),
        (
            Identity.id,
            Identity.awaits_link.is_not(None)
            & ~exists().where(MailedLink.code == Identity.awaits_link),
        ),
        (Mail.id, _is_old(Mail)),
        # A request that names no account is nobody's record.
        (
            ConsumerRequest.id,
            ConsumerRequest.user_id.is_(None)
            & (ConsumerRequest.received_at < now - _OUTBOX_IS_KEPT),
        ),
        (WebhookCall.id, _is_old(WebhookCall)),
    ]
    for key, is_spent in spent:
        # Looked for outside the transaction, which on SQLite would hold up every writer.
        while keys := db.session.scalars(select(key).where(is_spent).limit(_BATCH)).all():
            with transaction():
                db.session.execute(delete(key.class_).where(key.in_(keys), is_spent))
            yield


def _is_old(model: type[Outgoing]) -> ColumnElement[bool]:
    return (model.status != Delivery.QUEUED) & (model.due_at < clock.now() - _OUTBOX_IS_KEPT)
