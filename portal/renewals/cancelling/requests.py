"""Taking in a notice or a withdrawal, and acknowledging it at once by mail."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import timedelta
from typing import Any

from sqlalchemy import delete, select

from portal.accounts import throttles, users
from portal.accounts.models import User
from portal.core import clock, urls
from portal.core.db import db
from portal.core.output import formats
from portal.core.sql import add
from portal.orders import auto_renewal
from portal.outbox.notices import Notice
from portal.outbox.queue import Address, notify
from portal.plans import holding
from portal.plans.models import Plan
from portal.renewals.cancelling import notices, withdrawals
from portal.renewals.cancelling.models import ConsumerRequest, RequestKind, RequestState

LINK_LIFETIME = timedelta(days=30)
_NAME = re.compile(r"[^\W\d_]+(?:(?:\. |[ '-])[^\W\d_]+){0,3}")


def receive(request: ConsumerRequest, *, sender: User | None) -> None:
    """Record a request, do what needs no proof, and acknowledge it. `sender` is signed in."""
    request.user = user = users.find(request.email)
    request.is_proved = user is not None and user is sender and not user.is_only_registered
    request.received_at = clock.now()
    request.state = RequestState.FOR_STAFF
    add(request)
    if request.kind is RequestKind.NOTICE:
        stopped = [_describe(each) for each in notices.carry_out(request)]
        _acknowledge(Notice.NOTICE_RECEIVED, request, has_news=bool(stopped), stopped=stopped)
    else:
        if withdrawals.list_open_orders(request):
            request.state = RequestState.UNCONFIRMED
        withdrawals.stop_debits(request)
        _acknowledge(Notice.WITHDRAWAL_RECEIVED, request, has_news=False)


def _describe(plan: Plan) -> dict[str, object]:
    """Say for the mail when a plan ends, or what is charged next while it renews up to a day."""
    charge = auto_renewal.note_as_told(plan) if plan.is_on else None
    return {
        "name": plan.type.title,
        "end_at": plan.grace.end_at if plan.grace else holding.due_from(plan),
        "stop_at": plan.stop_at,
        "next_amount": charge and charge.amount,
        "next_charge_at": charge and charge.at,
    }


def find_by_link(code: str, signature: str) -> ConsumerRequest | None:
    """Return the request of a mailed link, while its account still has that address."""
    request = db.session.scalar(select(ConsumerRequest).filter_by(code=code))
    if not (request and request.user and urls.is_signed(request.path, signature)):
        return None
    is_fresh = clock.now() < request.received_at + LINK_LIFETIME
    return request if is_fresh and request.user.email == request.email else None


def list_about(user: User) -> Sequence[ConsumerRequest]:
    own = select(ConsumerRequest).filter_by(user_id=user.id)
    return db.session.scalars(own.order_by(ConsumerRequest.id)).all()


def forget(user: User, emails: Sequence[str]) -> None:
    theirs = (ConsumerRequest.user_id == user.id) | ConsumerRequest.email.in_(emails)
    db.session.execute(delete(ConsumerRequest).where(theirs))


def _acknowledge(notice: Notice, request: ConsumerRequest, *, has_news: bool, **more: Any) -> None:
    # Strangers must neither flood a mailbox nor keep its holder from being told of a change.
    is_within_limit = False
    with suppress(throttles.Throttled):
        throttles.REQUESTS_BY_ADDRESS.spend((request.kind.value, request.email))
        is_within_limit = True
    if not (is_within_limit or has_news or request.is_proved):
        return
    user = request.user
    # A stranger's own words are not mailed, and a few words of letters are taken for a name.
    is_a_name = len(request.name) <= 50 and _NAME.fullmatch(request.name)
    notify(
        notice,
        Address(
            request.email, (user.locale if user else None) or formats.language(), request.user_id
        ),
        secret_path=request.path if user else None,
        name=request.name if request.is_proved or is_a_name else None,
        reason=request.reason if request.is_proved else None,
        email=request.email,
        variable_symbol=request.variable_symbol,
        is_for_cause=request.is_for_cause,
        start_at=clock.start_of(request.from_day) if request.from_day else None,
        received_at=request.received_at,
        is_known=user is not None,
        is_for_staff=request.state is RequestState.FOR_STAFF,
        **more,
    )
