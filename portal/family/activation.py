"""Taking a seat."""

from datetime import datetime

from sqlalchemy import bindparam, select, update
from sqlalchemy.orm.attributes import set_committed_value

from portal.accounts.actors import Actor
from portal.accounts.models import User
from portal.core import clock
from portal.core.db import add, db, scalar
from portal.core.length import Length, Unit
from portal.family import history, invitations, queue, succession
from portal.family.errors import (
    AlreadyMember,
    OwnSeat,
    SeatExpired,
    SeatRefused,
    SeatReserved,
    WrongSeatStatus,
)
from portal.family.models import HELD, OPEN, Change, Seat, SeatStatus, Term
from portal.subscriptions import periods
from portal.subscriptions.models import Kind, Subscription

_HELD = select(Seat.id).where(
    Seat.term_id == bindparam("term_id"),
    Seat.type_id == bindparam("type_id"),
    Seat.member_id == bindparam("user_id"),
    HELD,
)
_CLAIM = (
    update(Seat)
    .where(Seat.id == bindparam("seat_id"), Seat.status == SeatStatus.CREATED)
    .returning(Seat.id)
)


def activate(seat: Seat, user: User, *, by: Actor) -> Seat:
    """Make the user the seat's member, and give them its child subscription."""
    succession.lock_family(seat)
    if problem := refusal(seat, user):
        raise problem
    seat = succession.current(seat)
    _claim(seat, user, since=clock.now())
    history.record(seat.family, Change.ACTIVATED, by=by, person=user)
    invitations.drop_for(user, [seat, *_claim_later_terms(seat, user)])
    return seat


def return_to(former: Seat, user: User, *, by: Actor) -> None:
    """Give a former member a seat like the one they left, if one is open."""
    term = former.family.current_term
    free = select(Seat).where(Seat.term_id == term.id, Seat.type_id == former.type_id, OPEN)
    seat = db.session.scalar(free.order_by(Seat.opened_at.is_not(None), Seat.id.desc()).limit(1))
    if seat and not user.erased_at and not refusal(seat, user):
        activate(seat, user, by=by)


def refusal(link: Seat, user: User | None) -> SeatRefused | None:
    """Why this user cannot use the link. Without a user: why nobody can."""
    seat = succession.current(link)
    if user and held_by(user, seat.term, seat.type_id):
        return AlreadyMember()
    if user and user.id == seat.family.owner_id and not _adds_to_owners_access(seat):
        return OwnSeat()
    if seat.term.has_ended or link.link_has_expired or seat.link_has_expired:
        return SeatExpired()
    if seat.status is not SeatStatus.CREATED:
        return WrongSeatStatus()
    if user and seat.invited_email not in (None, user.email):
        return SeatReserved()
    return None


def held_by(user: User, term: Term, type_id: int) -> Seat | None:
    """The user's seat of this child type. Passes do not count: one person may use several."""
    seat_id = scalar(_HELD, term_id=term.id, type_id=type_id, user_id=user.id)
    return db.session.get(Seat, seat_id) if seat_id else None


def seat_of(user: User, seat: Seat) -> Seat | None:
    """What the user already has of this link's offer: this very seat, or one like it."""
    if seat.status is SeatStatus.ACCEPTED and seat.member_id == user.id:
        return seat
    return held_by(user, seat.term, seat.type_id)


def is_first_view(seat: Seat, viewer: User | None) -> bool:
    is_owner = viewer is not None and viewer.id == seat.family.owner_id
    return seat.opened_at is None and seat.status is SeatStatus.CREATED and not is_owner


def mark_opened(seat: Seat) -> None:
    unopened = update(Seat).where(Seat.id == seat.id, Seat.opened_at.is_(None))
    db.session.execute(unopened.values(opened_at=clock.now()))


def _adds_to_owners_access(seat: Seat) -> bool:
    if seat.is_pass:
        return False
    own_access = set(seat.term.subscription.type.access)
    return not own_access or not own_access.issuperset(seat.type.access)


def _claim_later_terms(first: Seat, user: User) -> list[Seat]:
    seat, claimed = first, []
    while (term := succession.term_in_step_after(seat.term)) and not held_by(
        user, term, seat.type_id
    ):
        found = succession.places_in(term, seat.type_id, [seat.id], reserved_for=user.email)
        if not found:
            if first.invited_email is None:  # Else the owner was told when inviting.
                succession.tell_of_no_room(term, [user.name_and_address])
            break
        seat = db.session.get_one(Seat, found[seat.id])
        seat.note = first.note
        _claim(seat, user, since=first.member_since)
        claimed.append(seat)
    if claimed:
        queue.make_room([user.id])
    return claimed


def _claim(seat: Seat, user: User, *, since: datetime | None) -> None:
    now, term = clock.now(), seat.term
    start, end = term.subscription.start_at, term.subscription.end_at
    if term.plan.pass_days:
        start, end = now, clock.add(now, Length(term.plan.pass_days, Unit.DAY))
    child = add(
        Subscription(
            user_id=user.id,
            type_id=seat.type_id,
            kind=Kind.FAMILY,
            is_paid=term.plan.is_paid,
            start_at=start,
            end_at=end,
        )
    )
    taken = {
        "status": SeatStatus.ACCEPTED,
        "member_id": user.id,
        "subscription_id": child.id,
        "accepted_at": now,
        "updated_at": now,
        "member_since": since,
    }
    if scalar(_CLAIM, seat_id=seat.id, **taken) is None:
        raise WrongSeatStatus
    for name, value in (taken | {"member": user, "subscription": child}).items():
        set_committed_value(seat, name, value)
    periods.announce("created", Subscription.id == child.id)
