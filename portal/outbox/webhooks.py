"""Endpoints, and sending them their calls, signed by the Standard Webhooks scheme."""

import base64
import json
import secrets
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import timedelta

from sqlalchemy import or_, select
from standardwebhooks import Webhook

from portal.core import clock, urls
from portal.core.db import db
from portal.core.statements import add
from portal.core.transactions import transaction
from portal.outbox import attempts, posting
from portal.outbox.models import WebhookCall, WebhookEndpoint

_LONGEST_PAUSE_SECONDS = 600


def save(
    endpoint: WebhookEndpoint | None, *, url: str, topics: Sequence[str], is_on: bool
) -> WebhookEndpoint:
    posting.check_url(url)
    endpoint = endpoint or WebhookEndpoint(
        secret=f"whsec_{base64.b64encode(secrets.token_bytes(32)).decode()}"
    )
    endpoint.url, endpoint.topics, endpoint.is_on = url, list(topics), is_on
    endpoint.failures, endpoint.paused_until = 0, None
    return add(endpoint)


def send_again(call: WebhookCall) -> None:
    attempts.send_again(call)
    call.endpoint.paused_until = None


def send_due() -> Iterator[None]:
    """One call for each endpoint in turn, so that a slow one keeps no other waiting for long."""
    while endpoints := _ready():
        claimed = False
        for endpoint in endpoints:
            with transaction():
                calls = attempts.claim(WebhookCall, WebhookCall.endpoint_id == endpoint.id, limit=1)
            for call in calls:
                claimed = True
                with suppress(*attempts.VANISHED):
                    _send(call)
        if not claimed:
            return
        yield


def _ready() -> Sequence[WebhookEndpoint]:
    has_due = select(WebhookCall.id).where(
        attempts.is_due(WebhookCall), WebhookCall.endpoint_id == WebhookEndpoint.id
    )
    is_awake = or_(
        WebhookEndpoint.paused_until.is_(None), WebhookEndpoint.paused_until <= clock.now()
    )
    return db.session.scalars(
        select(WebhookEndpoint).where(WebhookEndpoint.is_on, is_awake, has_due.exists())
    ).all()


def _send(call: WebhookCall) -> None:
    endpoint, now = call.endpoint, clock.now()
    data = call.data | ({"link": urls.signed(call.secret_path)} if call.secret_path else {})
    body = json.dumps(
        {"type": call.event, "timestamp": clock.rfc3339(call.created_at), "data": data}
    )
    headers = {
        "Content-Type": "application/json",
        "User-Agent": "family-portal",
        "webhook-id": call.message_id,
        "webhook-timestamp": str(int(now.timestamp())),
        "webhook-signature": Webhook(endpoint.secret).sign(call.message_id, now, body),
    }
    try:
        status = posting.post(endpoint.url, body.encode(), headers)
        cause, is_down = None if 200 <= status < 300 else f"HTTP {status}", False
    except posting.NoAnswer as error:
        cause, is_down = str(error), True
    with transaction():
        if cause:
            attempts.failed(call, cause)
        else:
            attempts.succeeded(call)
        endpoint.failures = endpoint.failures + 1 if is_down else 0
        pause = timedelta(seconds=min(5 * 2 ** min(endpoint.failures, 10), _LONGEST_PAUSE_SECONDS))
        endpoint.paused_until = clock.now() + pause if is_down else None
