"""Taking a seat."""

from datetime import datetime
from typing import NamedTuple

from sqlalchemy import bindparam, insert, select, update

from portal.accounts import addresses
from portal.accounts.actors import Actor, ActorKind
from portal.accounts.models import User
from portal.core import clock
from portal.core.db import db
from portal.core.statements import write
from portal.family import carrying, history, invitations, seats, standing, succession
from portal.family.errors import (
    AlreadyMember,
    OwnSeat,
    SeatExpired,
    SeatRefused,
    SeatReserved,
    WrongSeatStatus,
)
from portal.family.models import HANDED_OUT, OPEN, Change, Seat, SeatStatus
from portal.family.standing import Standing
from portal.subscriptions import periods
from portal.subscriptions.models import Subscription

_GRANT = insert(Subscription).returning(Subscription.id)
_CLAIM = (
    update(Seat)
    .where(Seat.id == bindparam("seat_id"), Seat.status == SeatStatus.CREATED)
    .returning(Seat.id)
)


class Child(NamedTuple):
    """The subscription that an activation gave."""

    id: int
    start_at: datetime
    end_at: datetime
    offer: Standing  # As it stood before.


def activate(link: Seat, user: User, *, by: Actor, proved: str | None = None) -> Child:
    """Make the user the seat's member, and give them its child subscription.

    `proved` is another address whose mail the user has just shown that they read.
    """
    return activate_by_code(link.code, user.id, by=by, proved=proved)


def activate_by_code(code: str, user_id: int, *, by: Actor, proved: str | None = None) -> Child:
    """Activate a seat without loading it or its new member, which the API's rate depends on."""
    succession.lock_family(code)
    found = _standing(code, user_id)
    if problem := _refusal(found, user_id, proved):
        raise problem
    child = _claim(found, user_id)
    history.record_by_id(found.family_id, Change.ACTIVATED, by=by, person_id=user_id)
    is_given = by.kind is not ActorKind.CUSTOMER
    if found.is_renewed or found.was_ever_invited or is_given:
        seat, user = db.session.get_one(Seat, found.seat_id), db.session.get_one(User, user_id)
        if is_given or found.invited_email == user.email or invitations.is_kept_for(user, seat):
            addresses.reserve(seat, user)
        is_news = found.invited_email is None  # Else the owner heard of full terms when inviting.
        reserved_for = found.invited_email or user.email
        carrying.into_later_terms(seat.term, [seat.id], reserved_for=reserved_for, tell=is_news)
        invitations.drop_for(user, seat)
    return child


def return_to(former: Seat, user: User, *, by: Actor) -> None:
    """Give a former member a seat like the one they left, if one is open."""
    term = former.family.current_term
    free = select(Seat).where(Seat.term_id == term.id, Seat.type_id == former.type_id, OPEN)
    seat = db.session.scalar(free.order_by(*HANDED_OUT, Seat.id.desc()).limit(1))
    if seat and not user.erased_at and not refusal(seat, user):
        activate(seat, user, by=by)


def refusal(link: Seat, user: User | None) -> SeatRefused | None:
    """Why this user cannot use the link. Without a user: why nobody can."""
    user_id = user.id if user else None
    return _refusal(_standing(link.code, user_id), user_id)


def seat_of(user: User, seat: Seat) -> Seat | None:
    """What the user already has of this link's offer: this very seat, or one like it."""
    if seat.status is SeatStatus.ACCEPTED and seat.member_id == user.id:
        return seat
    held_id = standing.of(seat.code, user.id).held_seat_id
    return db.session.get(Seat, held_id) if held_id else None


def is_first_view(seat: Seat, viewer: User | None) -> bool:
    is_owner = viewer is not None and viewer.id == seat.family.owner_id
    return seat.opened_at is None and seat.status is SeatStatus.CREATED and not is_owner


def mark_opened(seat: Seat) -> None:
    unopened = update(Seat).where(Seat.id == seat.id, Seat.opened_at.is_(None))
    db.session.execute(unopened.values(opened_at=clock.now()))


def _standing(code: str, user_id: int | None) -> Standing:
    """Of the seat that the link stands for today."""
    own = standing.of(code, user_id)
    if not own.term_has_ended:
        return own
    found = standing.of(succession.current(seats.get(code)).code, user_id)
    return found._replace(link_has_expired=own.link_has_expired or found.link_has_expired)


def _refusal(found: Standing, user_id: int | None, proved: str | None = None) -> SeatRefused | None:
    if found.held_seat_id:
        return AlreadyMember()
    if found.is_owner and not _adds_to_owners_access(db.session.get_one(Seat, found.seat_id)):
        return OwnSeat()
    if found.term_has_ended or found.link_has_expired:
        return SeatExpired()
    if found.status is not SeatStatus.CREATED:
        return WrongSeatStatus()
    if user_id and found.invited_email not in (None, proved):
        moved = invitations.find_moved_invitee(db.session.get_one(Seat, found.seat_id))
        is_theirs = moved.id == user_id if moved else found.invited_email == found.email
        return None if is_theirs else SeatReserved()
    return None


def _adds_to_owners_access(seat: Seat) -> bool:
    if seat.is_pass:
        return False
    own_access = set(seat.term.subscription.type.access)
    return not own_access or not own_access.issuperset(seat.type.access)


def _claim(found: Standing, user_id: int) -> Child:
    now, child = clock.now(), found.plan.child_of(found.start_at, found.end_at)
    child_id = write(_GRANT, user_id=user_id, type_id=found.type_id, **child)
    is_claimed = write(
        _CLAIM,
        seat_id=found.seat_id,
        status=SeatStatus.ACCEPTED,
        member_id=user_id,
        subscription_id=child_id,
        accepted_at=now,
        member_since=now,
    )
    if not is_claimed:
        raise WrongSeatStatus
    periods.announce("created", Subscription.id == child_id)
    return Child(child_id, child["start_at"], child["end_at"], found)
