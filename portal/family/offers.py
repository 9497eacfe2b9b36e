"""What the activation page says about an unused seat, read with one query and no objects.

A link in a large chat is opened by many at once, and loading its seat, term, family, owner and
types as objects would halve that page's rate.
"""

from datetime import datetime
from typing import Any, NamedTuple

from sqlalchemy import bindparam, select

from portal.accounts.models import User
from portal.catalog.models import SubscriptionType
from portal.core import clock
from portal.core.output import translated
from portal.core.sql import first_row
from portal.family import seats
from portal.family.errors import SeatNotFound
from portal.family.models import OPEN, Family, Seat, Term, link_expired
from portal.subscriptions.models import Subscription, not_ended

_NOW: Any = bindparam("now")
_IS_USABLE = OPEN & not_ended(_NOW) & ~link_expired(_NOW) & User.blocked_mailbox.is_(None)
_OFFER = (
    select(
        (_IS_USABLE & Seat.opened_at.is_not(None)).label("plain"),
        Family.name.label("family_name"),
        User.first_name,
        User.last_name,
        User.email,
        SubscriptionType.name,
        SubscriptionType.names,
        SubscriptionType.access,
        Term.seating.label("seating"),
        Subscription.start_at,
        Subscription.end_at,
        Term.is_organisations,
    )
    .join_from(Seat, Term)
    .join(Family, Family.id == Term.family_id)
    .join(User, User.id == Family.owner_id)
    .join(Subscription, Subscription.id == Term.subscription_id)
    .join(SubscriptionType, SubscriptionType.id == Seat.type_id)
    .where(Seat.code == bindparam("code"))
)


class Offer(NamedTuple):
    """Who shares a seat, what it gives, and for how long."""

    sharer: str
    title: str
    access: list[str]
    pass_days: int | None
    start_at: datetime
    end_at: datetime
    is_counted: bool  # Its usage is, since it is an organisation's.

    @property
    def is_running(self) -> bool:
        return self.start_at <= clock.now() < self.end_at


def offer_of(seat: Seat) -> Offer:
    """Return a loaded seat's offer. Once the seat is taken, it has its member's own dates."""
    period = seat.subscription or seat.term.subscription
    until = seat.term.seating.pass_until
    dates = (
        (clock.now(), until)
        if until and not seat.subscription
        else (period.start_at, period.end_at)
    )
    days = None if seat.subscription else seat.term.seating.pass_days
    child = seat.type
    is_counted = seat.term.is_organisations
    return Offer(seat.family.sharer, child.title, child.access, days, *dates, is_counted)


def find_plain(code: str) -> Offer | None:
    """Return the offer of a link that anyone can use and that has been opened before, else None.

    Raise `SeatNotFound` if no seat has the code. An erased owner's seats are never open.
    """
    row = first_row(_OFFER, code=seats.parse_code(code), now=clock.now())
    if row is None:
        raise SeatNotFound(field="code")
    if not row.plain or row.seating.pass_until:
        return None
    owner = " ".join(filter(None, [row.first_name, row.last_name])) or row.email
    title = translated.for_reader(row.name, row.names)
    dates = (row.seating.pass_days, row.start_at, row.end_at)
    return Offer(row.family_name or owner, title, row.access, *dates, row.is_organisations)
