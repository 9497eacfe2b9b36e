"""Saving webhook endpoints, and sending their calls, signed by the Standard Webhooks scheme."""

import base64
import json
import secrets
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import timedelta
from http import HTTPStatus
from threading import get_ident

from flask import current_app
from sqlalchemy import Select, or_, select
from standardwebhooks import Webhook

from portal.core import clock, urls
from portal.core.db import db, release_connection
from portal.core.errors import Invalid, describe
from portal.core.i18n import _
from portal.core.sql import add
from portal.core.transactions import lock, transaction
from portal.outbox import attempts, posting, sign_in_codes
from portal.outbox.models import WebhookCall, WebhookEndpoint

ENDPOINTS_AT_ONCE = 8  # In one process.
_LONGEST_PAUSE_SECONDS = 600
_OVERLOADED = (HTTPStatus.TOO_MANY_REQUESTS, HTTPStatus.BAD_GATEWAY, HTTPStatus.GATEWAY_TIMEOUT)

# For each endpoint that this process is calling: the thread that does it.
_callers: dict[int, int] = {}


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
    endpoint.url = url
    endpoint.topics = list(topics)
    endpoint.is_on = is_on
    endpoint.failures = 0
    endpoint.paused_until = None
    endpoint.is_gone = False
    return add(endpoint)


def send_again(call: WebhookCall) -> None:
    """Queue the call afresh, and lift any pause of its endpoint."""
    attempts.send_again(call)
    call.endpoint.paused_until = None


def send_due() -> Iterator[None]:
    """Send each endpoint's calls until none is due, yielding after each call.

    Runs overlap, and each takes an endpoint that no other has. So a slow one holds up only itself.
    """
    for endpoint_id in db.session.scalars(_select_ready()).all():
        if _callers.setdefault(endpoint_id, get_ident()) != get_ident():
            continue
        try:
            while call := _claim(endpoint_id):
                with suppress(*attempts.VANISHED):
                    _send(call)
                yield
        finally:
            del _callers[endpoint_id]


def _claim(endpoint_id: int) -> WebhookCall | None:
    if not db.session.scalar(_select_ready().where(WebhookEndpoint.id == endpoint_id)):
        return None
    with transaction():
        return attempts.claim(WebhookCall, WebhookCall.endpoint_id == endpoint_id)


def _select_ready() -> Select[int]:
    """Select the ids of the endpoints that are on, are not paused, and have a call that is due."""
    has_due = select(WebhookCall.id).where(
        attempts.is_due(WebhookCall), WebhookCall.endpoint_id == WebhookEndpoint.id
    )
    is_awake = or_(
        WebhookEndpoint.paused_until.is_(None), WebhookEndpoint.paused_until <= clock.now()
    )
    return select(WebhookEndpoint.id).where(WebhookEndpoint.is_on, is_awake, has_due.exists())


def _send(call: WebhookCall) -> None:
    """Post one call, and record the result on the call and its endpoint."""
    endpoint, url = call.endpoint, call.endpoint.url
    try:
        body, headers = _signed(call)
        release_connection()
        answer = posting.post(url, body, headers)
        cause = None if 200 <= answer.status < 300 else f"HTTP {answer.status}"
    except posting.NoAnswer as error:
        answer = None
        cause = str(error)
    except Exception as error:  # A call that cannot be made must not hold up the others.
        current_app.logger.exception("Webhook call %s could not be made", call.id)
        with transaction():
            attempts.record_failure(call, describe(error))
        return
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


def _signed(call: WebhookCall) -> tuple[bytes, dict[str, str]]:
    """Return a call's body, and the headers that sign it."""
    now = clock.now()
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
        "webhook-signature": Webhook(call.endpoint.secret).sign(call.message_id, now, body),
    }
    return body.encode(), headers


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
