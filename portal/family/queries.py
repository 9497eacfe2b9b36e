"""Read-only queries about families and seats, for pages, exports and the API.

A family may have 100,000 seats, so no query here runs once for each seat. Nothing here asks whether
a visitor may see a family: `permissions` does that.
"""

from collections.abc import Sequence
from typing import Any

from sqlalchemy import ColumnElement, Select, and_, bindparam, exists, func, or_, select, union_all
from sqlalchemy.orm import aliased, joinedload, selectinload

from portal.accounts import addresses, search
from portal.accounts.models import FormerAddress, User
from portal.core import clock
from portal.core.db import db
from portal.core.kept_answers import kept
from portal.core.sql import without_index
from portal.core.text import fold
from portal.family.errors import FamilyNotFound
from portal.family.models import (
    HELD,
    INVITED,
    OPEN,
    TAKEN,
    Family,
    Seat,
    SeatStatus,
    Term,
    held,
    management,
)
from portal.family.renewing import seat_chain
from portal.subscriptions.models import Subscription, not_ended

_SEAT_DETAILS = (
    joinedload(Seat.type),
    joinedload(Seat.member),
    joinedload(Seat.subscription),
    selectinload(Seat.term).joinedload(Term.family),
)
# Free places come first: they are what staff are asked for.
_PLACE_ORDER = (
    Seat.term_id,
    Seat.status.desc(),
    Seat.invited_email.is_not(None) & ~TAKEN,
    Seat.type_id,
    Seat.id,
)


_USER_ID: Any = bindparam("user_id")
_WITH_TERMS = select(Family).options(joinedload(Family.terms)).order_by(Family.id)
_OWNED = _WITH_TERMS.where(Family.owner_id == _USER_ID)
# Unions, because PostgreSQL would read the whole table for an OR with a subquery in it.
_FAMILIES_AROUND = _WITH_TERMS.options(
    joinedload(Family.managers).load_only(User.id), joinedload(Family.join_links)
).where(
    Family.id.in_(
        union_all(
            select(Family.id).where(
                or_(Family.owner_id == _USER_ID, Family.offered_to_id == _USER_ID)
            ),
            select(management.c.family_id).where(management.c.user_id == _USER_ID),
        )
    )
)
_SEATS_AROUND = (
    select(Seat)
    .options(joinedload(Seat.term).joinedload(Term.family).joinedload(Family.owner))
    .where(
        Seat.id.in_(
            union_all(
                select(Seat.id).where(Seat.member_id == _USER_ID),
                select(Seat.id).where(Seat.invited_email == bindparam("email")),
                select(Seat.id)
                .join(FormerAddress, FormerAddress.email == Seat.invited_email)
                .where(FormerAddress.user_id == _USER_ID),
            )
        )
    )
)
_TERM_OF_PARENT = select(Term).where(Term.subscription_id == bindparam("subscription_id"))


@kept
def families_around(user: User) -> Sequence[Family]:
    """Return every family that names the user: as its owner, as a manager, or in an offer."""
    return db.session.scalars(_FAMILIES_AROUND, {"user_id": user.id}).unique().all()


@kept
def seats_around(user: User) -> Sequence[Seat]:
    """Return every seat that names the user, as its member or by an address that they ever had."""
    return db.session.scalars(_SEATS_AROUND, {"user_id": user.id, "email": user.email}).all()


def owned_by(owner: User) -> Sequence[Family]:
    return db.session.scalars(_OWNED, {"user_id": owner.id}).unique().all()


def get_owned(owner: User, family_id: int, *, field: str = "family_id") -> Family:
    """Return the owner's family with this id, or raise `FamilyNotFound`."""
    family = db.session.scalar(select(Family).filter_by(id=family_id, owner_id=owner.id))
    if family is None:
        raise FamilyNotFound(field=field)
    return family


@kept
def find_term_of_parent(parent: Subscription) -> Term | None:
    """Return the term that this subscription is the parent of, or None if it has no seats."""
    return db.session.scalar(_TERM_OF_PARENT, {"subscription_id": parent.id})


def current_seats(*families: Family) -> Select[Seat]:
    """Return a query for the families' places that are in use or can be handed out.

    A place that goes on in later terms has a seat in each. It is listed once, by its earliest seat
    in a term that has not ended.
    """
    return _current_seats(select(Seat), families).options(*_SEAT_DETAILS).order_by(*_PLACE_ORDER)


def occupied_now(family: Family, seat_ids: Sequence[int]) -> Sequence[Seat]:
    """Return the seats of those places that still have a member or an invitee.

    The ids are from a page that was shown earlier. A term may have ended since, and then a place's
    seat is the successor of the one that was shown.
    """
    if not seat_ids:
        return []
    ended = [term.id for term in family.terms if term.has_ended]
    older = db.session.scalars(select(Seat).where(Seat.id.in_(seat_ids), Seat.term_id.in_(ended)))
    current = [*seat_ids, *(seat_chain.follow_to_current(seat).id for seat in older)]
    found = current_seats(family).where(Seat.id.in_(current), HELD | INVITED)
    return db.session.scalars(found).all()


def matching(words: str) -> ColumnElement[bool]:
    """Return the condition that a seat's member, invitation, note or code matches a search."""
    folded = fold(words).split()[:10]
    return or_(
        Seat.member.has(search.matching(words)),
        and_(INVITED, *(Seat.invited_search_text.contains(w, autoescape=True) for w in folded)),
        Seat.note.icontains(words, autoescape=True),
        Seat.code == words.rpartition("/")[2].lower(),
    )


def export_rows(family: Family) -> Select[*tuple[Any, ...]]:
    """Return a query for the places that `current_seats` lists, for an export.

    It selects plain columns and not objects, because there may be 100,000 rows.
    """
    columns = select(
        func.coalesce(User.email, Seat.invited_email).label("email"),
        User.first_name,
        User.last_name,
        Seat.invited_name,
        Seat.status,
        Seat.term_id,
        Seat.type_id,
        Seat.code,
        Seat.member_since,
        Seat.note,
    )
    return (
        _current_seats(columns.select_from(Seat), [family])
        .outerjoin(Seat.member)
        .order_by(*_PLACE_ORDER)
    )


def open_count(term: Term, type_id: int) -> int:
    free = select(func.count()).where(Seat.term_id == term.id, Seat.type_id == type_id, OPEN)
    return db.session.scalars(free).one() + term.seats_yet_to_open


def size_of(term: Term) -> int:
    """Return how many seats a term was sold with, or for a site licence how many are in use."""
    in_use = select(func.count()).where(Seat.term_id == term.id, TAKEN | INVITED)
    return term.seating.sold or max(db.session.scalars(in_use).one(), 1)


def taken_count(term: Term) -> int:
    return db.session.scalars(select(func.count()).where(Seat.term_id == term.id, TAKEN)).one()


def longest_standing_members(
    term: Term, *conditions: ColumnElement[bool], limit: int
) -> Sequence[User]:
    """Return up to `limit` members of the term, starting with those who joined first."""
    members = select(User).join(Seat).where(Seat.term_id == term.id, HELD, *conditions)
    return (
        db.session.scalars(members.order_by(Seat.member_since, Seat.id).limit(limit)).unique().all()
    )


def invitations_for(user: User) -> Sequence[Seat]:
    """Return the seats that the user is invited to and can still accept.

    The list is empty until the address is confirmed, since anyone could have registered it.
    """
    if user.confirmed_at is None or not any(seat.is_invited for seat in seats_around(user)):
        return []
    waiting = (
        select(Seat)
        .join(Seat.term)
        .join(Term.subscription)
        .where(INVITED, addresses.sent_to(user, Seat.invited_email, Seat.invited_at))
        .where(not_ended(clock.now()))
        .where(~_is_shown_by_predecessor(clock.now()))
        .options(*_SEAT_DETAILS)
    )
    return [seat for seat in db.session.scalars(waiting) if not seat.link_has_expired]


def find_seat_of_child(child: Subscription) -> Seat | None:
    """Return the seat that gave this subscription, or None if it did not come from a seat."""
    return db.session.scalar(select(Seat).where(Seat.subscription_id == child.id))


def seats_of_term(term: Term) -> Select[Seat]:
    """Return a query for the term's seats that are not canceled."""
    in_use = (Seat.term_id == term.id, Seat.status != SeatStatus.CANCELED)
    return select(Seat).where(*in_use).options(*_SEAT_DETAILS).order_by(*_PLACE_ORDER)


def all_seats(families: ColumnElement[bool]) -> Select[Seat]:
    """Return a query for every seat of these families, canceled or not, last changed first."""
    return (
        select(Seat)
        .join(Term)
        .join(Family)
        .where(families)
        .options(joinedload(Seat.type), selectinload(Seat.term).joinedload(Term.family))
        .order_by(Seat.updated_at.desc(), Seat.accepted_at.is_(None), Seat.id.desc())
    )


def seats_by_child_subscription_id(member: User) -> dict[int | None, Seat]:
    """Return the seats that the user has or had, by the id of their child subscription."""
    seats = db.session.scalars(
        select(Seat)
        .where(Seat.member_id == member.id)
        .options(joinedload(Seat.term).joinedload(Term.family).joinedload(Family.owner))
    )
    return {seat.subscription_id: seat for seat in seats}


def _current_seats(
    query: Select[*tuple[Any, ...]], families: Sequence[Family]
) -> Select[*tuple[Any, ...]]:
    return (
        query.join(Seat.term)
        .join(Term.subscription)
        .where(
            Term.family_id.in_([family.id for family in families]),
            not_ended(clock.now()),
            Seat.status != SeatStatus.CANCELED,
            is_first_of_its_place(clock.now()),
        )
    )


def is_first_of_its_place(now: Any) -> ColumnElement[bool]:
    """Return the condition that no earlier, unended term shows a seat's place. Join `Term`."""
    return ~_is_shown_by_predecessor(now) & ~_is_member_shown_earlier(now)


def _is_shown_by_predecessor(now: Any) -> ColumnElement[bool]:
    """Return the condition that a seat only repeats its predecessor, whose term has not ended."""
    earlier, term, parent = aliased(Seat), aliased(Term), aliased(Subscription)
    return exists().where(
        earlier.id == Seat.predecessor_id,
        term.id == earlier.term_id,
        parent.id == term.subscription_id,
        parent.end_at > now,
        earlier.status == Seat.status,
        earlier.member_id.is_not_distinct_from(Seat.member_id),
        TAKEN | earlier.invited_email.is_not_distinct_from(Seat.invited_email),
    )


def _is_member_shown_earlier(now: Any) -> ColumnElement[bool]:
    """Return the condition that a seat's member holds a like seat in an earlier, unended term.

    Looking at predecessors is not enough. A member may have joined each term by a link of its own,
    and then their seats are not linked.
    """
    earlier, term, parent = aliased(Seat), aliased(Term), aliased(Subscription)
    return HELD & exists().where(
        earlier.member_id == Seat.member_id,
        without_index(earlier.type_id) == Seat.type_id,
        held(earlier),
        term.id == without_index(earlier.term_id),
        without_index(term.family_id) == Term.family_id,
        term.id < Term.id,
        parent.id == term.subscription_id,
        parent.end_at > now,
    )
