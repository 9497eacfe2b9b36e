"""Saving webhook endpoints, and sending their calls, signed by the Standard Webhooks scheme."""

import base64
import json
import secrets
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import timedelta
from http import HTTPStatus

from sqlalchemy import or_, select
from standardwebhooks import Webhook

from portal.core import clock, urls
from portal.core.db import db
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.statements import add
from portal.core.transactions import lock, transaction
from portal.outbox import attempts, posting, sign_in_codes
from portal.outbox.models import WebhookCall, WebhookEndpoint

_LONGEST_PAUSE_SECONDS = 600
_OVERLOADED = (HTTPStatus.TOO_MANY_REQUESTS, HTTPStatus.BAD_GATEWAY, HTTPStatus.GATEWAY_TIMEOUT)


def save(
    endpoint: WebhookEndpoint | None, *, url: str, topics: Sequence[str], is_on: bool
) -> WebhookEndpoint:
    """Update the endpoint, or create one with a new secret if it is None. Any pause is lifted."""
    posting.check_url(url)
    is_switching_off = endpoint is not None and not is_on
    if not (topics or is_switching_off):
        raise Invalid(_("Choose at least one topic."), field="topics")
    endpoint = endpoint or WebhookEndpoint(
        secret=f"whsec_{base64.b64encode(secrets.token_bytes(32)).decode()}"
    )
    endpoint.url, endpoint.topics, endpoint.is_on = url, list(topics), is_on
    endpoint.failures, endpoint.paused_until, endpoint.is_gone = 0, None, False
    return add(endpoint)


def send_again(call: WebhookCall) -> None:
    """Queue the call afresh, and lift any pause of its endpoint."""
    attempts.send_again(call)
    call.endpoint.paused_until = None


def send_due() -> Iterator[None]:
    """Send webhook calls until none is due, yielding after each round of the endpoints.

    Each endpoint gets one call in turn, so that a slow one keeps no other waiting for long.
    """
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
    """Return the endpoints that are on, are not paused, and have a call that is due."""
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
    """Sign and post one call, and record the result on the call and its endpoint."""
    endpoint, url, now = call.endpoint, call.endpoint.url, clock.now()
    data = call.data | ({"link": urls.signed(call.secret_path)} if call.secret_path else {})
    if secret := sign_in_codes.variables_of(call.event.partition(".")[2], call.secret_path):
        data["variables"] = call.data["variables"] | secret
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
        answer = posting.post(url, body.encode(), headers)
        cause = None if 200 <= answer.status < 300 else f"HTTP {answer.status}"
    except posting.NoAnswer as error:
        answer, cause = None, str(error)
    wait = answer.retry_after if answer and cause else timedelta()
    with transaction():
        lock(endpoint)
        if cause:
            attempts.record_failure(call, cause)
            call.due_at = max(call.due_at, clock.now() + wait)
        else:
            attempts.record_success(call)
        # An admin may have switched it off, or given it a new address, while the call was out.
        if endpoint.is_on and endpoint.url == url:
            _adjust_pace(endpoint, answer.status if answer else None, wait)


def _adjust_pace(endpoint: WebhookEndpoint, status: int | None, wait: timedelta) -> None:
    """Switch the endpoint off, pause it or let it go on, as its answer or its silence asks."""
    if status == HTTPStatus.GONE:
        endpoint.is_on, endpoint.is_gone = False, True
    elif status is None or status in _OVERLOADED or wait:
        endpoint.failures += 1
        pause = timedelta(seconds=min(5 * 2 ** min(endpoint.failures, 10), _LONGEST_PAUSE_SECONDS))
        until = clock.now() + max(pause, wait)
        # Another worker's call may have just been asked for a longer wait.
        endpoint.paused_until = max(until, endpoint.paused_until or until)
    else:
        endpoint.failures = 0
