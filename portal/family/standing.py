"""All that activation asks about a seat and a person, in one prepared query.

Loading the seat's term, family and types as objects would cost several times what activating
writes, and the family is locked meanwhile.
"""

from datetime import datetime
from typing import Any, NamedTuple

from sqlalchemy import bindparam, exists, select

from portal.accounts.models import User
from portal.catalog.models import SubscriptionType
from portal.core import clock
from portal.core.statements import first_row
from portal.family.errors import SeatNotFound
from portal.family.models import IS_RENEWED, Family, Seat, SeatStatus, Term, held, link_expired
from portal.family.plans import SeatPlan
from portal.subscriptions.models import Subscription, not_ended


class Standing(NamedTuple):
    seat_id: int
    type_id: int
    type_code: str
    type_name: str
    access: list[str]
    status: SeatStatus
    invited_email: str | None
    link_has_expired: bool
    family_id: int
    plan: SeatPlan
    start_at: datetime
    end_at: datetime
    term_has_ended: bool
    is_renewed: bool
    # About the person. Without one, these are None or False.
    email: str | None
    is_owner: bool
    held_seat_id: int | None  # Of this child type, in this term.
    was_ever_invited: bool


_NOW: Any = bindparam("now")
_USER_ID: Any = bindparam("user_id", type_=User.id.type)
_other = Seat.__table__.alias().c
_COLUMNS: dict[str, Any] = {
    "seat_id": Seat.id,
    "type_id": Seat.type_id,
    "type_code": SubscriptionType.code,
    "type_name": SubscriptionType.name,
    "access": SubscriptionType.access,
    "status": Seat.status,
    "invited_email": Seat.invited_email,
    "link_has_expired": link_expired(_NOW),
    "family_id": Term.family_id,
    "plan": Term.plan,
    "start_at": Subscription.start_at,
    "end_at": Subscription.end_at,
    "term_has_ended": ~not_ended(_NOW),
    "is_renewed": IS_RENEWED,
    "email": User.email,
    "is_owner": Family.owner_id.is_not_distinct_from(_USER_ID),
    "held_seat_id": select(_other.id)
    .where(
        _other.member_id == _USER_ID,
        _other.term_id + 0 == Term.id,  # Keeps the look-up on the user's few seats.
        _other.type_id == Seat.type_id,
        held(_other),
    )
    .scalar_subquery(),
    "was_ever_invited": exists().where(_other.invited_email == User.email),
}
_QUERY = (
    select(*(column.label(name) for name, column in _COLUMNS.items()))
    .join_from(Seat, Term)
    .join(Family, Family.id == Term.family_id)
    .join(Subscription, Subscription.id == Term.subscription_id)
    .join(SubscriptionType, SubscriptionType.id == Seat.type_id)
    .outerjoin(User, User.id == _USER_ID)
    .where(Seat.code == bindparam("code"))
)


def of(code: str, user_id: int | None) -> Standing:
    row = first_row(_QUERY, code=code, user_id=user_id, now=clock.now())
    if row is None:
        raise SeatNotFound(field="code")
    return Standing(**row._mapping)
