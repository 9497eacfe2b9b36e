"""Activating a seat: who may take it, and giving them its child subscription.

Start at `activate_by_code`. It reads all that it must know as one `SeatFacts`, with a query that is
built once, and `_find_refusal` holds the reasons to refuse. The activation page also asks here why
a link cannot be used.
"""

from datetime import datetime
from typing import Any, NamedTuple

from sqlalchemy import bindparam, exists, insert, select, update

from portal.accounts import addresses, users
from portal.accounts.actors import SYSTEM, Actor, ActorKind
from portal.accounts.locks import AccountChanged
from portal.accounts.mailboxes import Blocked
from portal.accounts.models import User
from portal.catalog.models import SubscriptionType
from portal.core import clock
from portal.core.db import db
from portal.core.sql import first_row, without_index, write_past_session
from portal.family import history, rescheduling, seats
from portal.family.errors import (
    AlreadyMember,
    OwnSeat,
    SeatExpired,
    SeatNotFound,
    SeatPaused,
    SeatRefused,
    SeatReserved,
    WrongSeatStatus,
)
from portal.family.inviting import handing_out, invitations
from portal.family.locks import lock_with_dependents
from portal.family.models import IS_RENEWED, Family, Seat, SeatStatus, Term, held, link_expired
from portal.family.renewing import carry_over, seat_chain
from portal.family.seating import Seating
from portal.subscriptions import periods
from portal.subscriptions.models import Subscription, not_ended


class SeatFacts(NamedTuple):
    """Everything that activation needs to know about a seat and a user, from one prepared query.

    Loading the seat's term, family and types as objects would cost several times as much as the
    activation's writes, and the family is locked meanwhile.
    """

    seat_id: int
    type_id: int
    type_code: str
    type_name: str
    access: list[str]
    status: SeatStatus
    invited_email: str | None
    link_has_expired: bool
    family_id: int
    seating: Seating
    start_at: datetime
    end_at: datetime
    term_has_ended: bool
    is_renewed: bool
    owner_is_blocked: bool
    # About the user. Without one, these are None or False.
    email: str | None
    is_erased: bool
    is_blocked: bool
    is_owner: bool
    held_seat_id: int | None  # The seat of this child type that they hold in this term.
    was_ever_invited: bool  # To any seat of any family.
    has_queued_time: bool


_NOW: Any = bindparam("now")
_USER_ID: Any = bindparam("user_id", type_=User.id.type)
_other = Seat.__table__.alias().c
_own = Subscription.__table__.alias().c
_owner = User.__table__.alias().c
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
    "seating": Term.seating,
    "start_at": Subscription.start_at,
    "end_at": Subscription.end_at,
    "term_has_ended": ~not_ended(_NOW),
    "is_renewed": IS_RENEWED,
    "owner_is_blocked": exists().where(
        _owner.id == Family.owner_id, _owner.blocked_mailbox.is_not(None)
    ),
    "email": User.email,
    "is_erased": User.erased_at.is_not(None),
    "is_blocked": User.blocked_mailbox.is_not(None),
    "is_owner": Family.owner_id.is_not_distinct_from(_USER_ID),
    "held_seat_id": select(_other.id)
    .where(
        _other.member_id == _USER_ID,
        without_index(_other.term_id) == Term.id,
        _other.type_id == Seat.type_id,
        held(_other),
    )
    .scalar_subquery(),
    "was_ever_invited": exists().where(_other.invited_email == User.email),
    "has_queued_time": exists().where(
        _own.user_id == _USER_ID, _own.queued_by.is_not(None), _own.start_at > _NOW
    ),
}
_FACTS = (
    select(*(column.label(name) for name, column in _COLUMNS.items()))
    .join_from(Seat, Term)
    .join(Family, Family.id == Term.family_id)
    .join(Subscription, Subscription.id == Term.subscription_id)
    .join(SubscriptionType, SubscriptionType.id == Seat.type_id)
    .outerjoin(User, User.id == _USER_ID)
    .where(Seat.code == bindparam("code"))
)


_GRANT = insert(Subscription).returning(Subscription.id)
_CLAIM = (
    update(Seat)
    .where(Seat.id == bindparam("seat_id"), Seat.status == SeatStatus.CREATED)
    .returning(Seat.id)
)


class Activation(NamedTuple):
    """The id and dates of the child subscription that an activation gave."""

    id: int
    start_at: datetime
    end_at: datetime
    facts: SeatFacts  # As they were before the activation.


def activate(link: Seat, user: User, *, by: Actor, proved: str | None = None) -> Activation:
    """Make the user the seat's member and give them its child subscription, or raise a refusal.

    `link` is the seat whose link was used. If its term has ended, its successor is taken. `proved`
    is another address whose mail the user has just shown that they read, which lets them accept an
    invitation that was sent there.
    """
    return activate_by_code(link.code, user.id, by=by, proved=proved)


def activate_by_code(
    code: str, user_id: int, *, by: Actor, proved: str | None = None
) -> Activation:
    """Activate the seat with this code for a user, as `activate` does.

    The usual case loads neither the seat nor the user as an object, which the API's throughput
    depends on. The member also gets a seat in later terms, and any other seat that was reserved for
    them is freed. Their own time that has not started moves behind the seat.
    """
    seat_chain.lock_family(code, user_id)
    found = _facts_of_current_seat(code, user_id)
    if found.is_erased:
        raise AccountChanged
    if found.is_blocked and by == Actor(ActorKind.CUSTOMER, user_id):
        raise Blocked
    if problem := _find_refusal(found, user_id, proved):
        raise problem
    child = _claim(found, user_id)
    history.record_activation(found.family_id, user_id, by=by)
    if found.seating.is_unlimited:
        seats.make_room(_load_seat(found.seat_id).term)
    is_given = by.kind is not ActorKind.CUSTOMER
    if found.is_renewed or found.was_ever_invited or found.invited_email or is_given:
        seat, user = db.session.get_one(Seat, found.seat_id), db.session.get_one(User, user_id)
        if (
            is_given
            or found.invited_email == user.email
            or invitations.has_other_seat_reserved(user, seat)
        ):
            addresses.reserve(seat, user)
        if proved or not user.is_only_registered:  # Or a stranger could learn the invitee's name.
            users.name_if_nameless(user, invitations.find_typed_name(user, seat))
        # For an invitee, the owner was told of any full later terms when inviting them.
        is_news = found.invited_email is None
        reserved_for = found.invited_email or user.email
        carry_over.copy_to_later_terms(
            seat.term, [seat.id], reserved_for=reserved_for, notifies_owner=is_news
        )
        invitations.free_seats_reserved_for(user, seat)
    if found.has_queued_time:
        rescheduling.move_queued_time_later([user_id])
    return child


def take_next_seat(family: Family, type_id: int, user: User, *, by: Actor) -> None:
    """Give the user the seat of this child type that is kept for them, or else an open one."""
    lock_with_dependents([family])
    own = select(Seat.id).filter_by(term_id=family.current_term.id, type_id=type_id)
    if db.session.scalar(own.where(Seat.member_id == user.id, held(Seat))):
        raise AlreadyMember
    reserved = invitations.find_reserved_seat(user, family.current_term, type_id)
    take_picked_seat(reserved or handing_out.lock_next(family, type_id), user, by=by)


def take_picked_seat(seat: Seat, user: User, *, by: Actor) -> None:
    """Give the user a seat whose link they did not come by, and report it if someone else may."""
    was_handed_out = seat.is_open and seat.is_handed_out
    activate(seat, user, by=by)
    if was_handed_out:
        handing_out.report_reuse(seat.family, 1, by=by)


def readmit_all(
    family: Family,
    canceled_at: datetime | None,
    term: Term,
    *,
    by: Actor,
    held_in: Term | None = None,
) -> None:
    """Give seats in a term to the family's members whose seats were canceled together at a moment.

    Without a moment, it is those who hold a seat in the ended term `held_in`, and lost none since.
    """
    own = select(Seat).join(Seat.term).where(Term.family_id == family.id, ~Seat.is_pass)
    if canceled_at:
        has_gone = history.has_gone(family.id, Seat.member_id, canceled_at)
        former = own.where(Seat.canceled_at == canceled_at, ~has_gone)
    elif held_in:
        gone = own.where(Term.id > held_in.id, Seat.status == SeatStatus.CANCELED)
        gone_ids = {each.member_id for each in db.session.scalars(gone)} - {None}
        former = own.where(Seat.term_id == held_in.id, held(Seat), Seat.member_id.not_in(gone_ids))
    else:
        return
    for seat in db.session.scalars(former.order_by(Seat.id)).all():
        if seat.member:
            readmit(seat, seat.member, by=by, term=term)


def readmit(former: Seat, user: User, *, by: Actor, term: Term | None = None) -> None:
    """Give a former member an open seat of their old child type, by default in the current term.

    Do nothing if there is none, if the account was erased, or if activation would be refused.
    """
    term = term or former.family.current_term
    seats.make_room(term)
    seat = handing_out.find_next(term, former.type_id)
    if seat and not user.erased_at and not find_refusal(seat, user):
        # A blocked customer may withdraw from an upgrade, but cannot take a seat themselves.
        is_barred = user.is_blocked and by == Actor.customer(user)
        take_picked_seat(seat, user, by=SYSTEM if is_barred else by)


def find_refusal(link: Seat, user: User | None, *, proved: str | None = None) -> SeatRefused | None:
    """Return the error that activating this link would raise for the user, or None.

    Without a user, only the reasons that apply to everyone are checked. `proved` is the same as in
    `activate`.
    """
    user_id = user.id if user else None
    return _find_refusal(_facts_of_current_seat(link.code, user_id), user_id, proved)


def find_own_seat(user: User, seat: Seat) -> Seat | None:
    """Return the user's own seat: this very one, or one of the same child type in its term."""
    if seat.status is SeatStatus.ACCEPTED and seat.member_id == user.id:
        return seat
    held_id = _read_facts(seat.code, user.id).held_seat_id
    return _load_seat(held_id) if held_id else None


def _facts_of_current_seat(code: str, user_id: int | None) -> SeatFacts:
    """Return the facts of the seat that this code stands for today, which may be a successor.

    The link counts as expired if either its own seat's link or the successor's has.
    """
    own = _read_facts(code, user_id)
    if not own.term_has_ended:
        return own
    found = _read_facts(seat_chain.follow_to_current(seats.get(code)).code, user_id)
    return found._replace(link_has_expired=own.link_has_expired or found.link_has_expired)


def _find_refusal(
    found: SeatFacts, user_id: int | None, proved: str | None = None
) -> SeatRefused | None:
    """Return the first reason to refuse an activation, in the order of docs/families.md."""
    if found.held_seat_id:
        return AlreadyMember()
    if found.is_owner:
        term = _load_seat(found.seat_id).term
        if not term.adds_to_owners_access(found.type_id):
            return OwnSeat()
    if found.term_has_ended or found.link_has_expired or found.seating.have_passes_ended:
        return SeatExpired()
    if found.status is not SeatStatus.CREATED:
        return WrongSeatStatus()
    if found.owner_is_blocked:
        return SeatPaused()
    if user_id and found.invited_email not in (None, proved):
        moved = invitations.find_moved_invitee(_load_seat(found.seat_id))
        is_theirs = moved.id == user_id if moved else found.invited_email == found.email
        return None if is_theirs else SeatReserved()
    return None


def _claim(found: SeatFacts, user_id: int) -> Activation:
    """Insert the child subscription and mark the seat as taken, provided it is still unused."""
    now = clock.now()
    child = found.seating.child_of(found.type_id, found.start_at, found.end_at)
    child_id = write_past_session(_GRANT, user_id=user_id, **child)
    is_claimed = write_past_session(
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
    periods.emit_events("created", Subscription.id == child_id)
    return Activation(child_id, child["start_at"], child["end_at"], found)


def _load_seat(seat_id: int) -> Seat:
    """Return a seat that the visitor has reached by a link, and so may see even if reserved."""
    return db.session.get_one(Seat, seat_id, execution_options={"even_if_reserved": True})


def _read_facts(code: str, user_id: int | None) -> SeatFacts:
    row = first_row(_FACTS, code=code, user_id=user_id, now=clock.now())
    if row is None:
        raise SeatNotFound(field="code")
    return SeatFacts(**row._mapping)
