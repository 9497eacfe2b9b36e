"""Read-only queries about families and seats, for pages, exports and the API.

A family may have 100,000 seats, so no query here runs once for each seat. Nothing here asks whether
a visitor may see a family: `permissions` does that.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import ColumnElement, Select, and_, exists, func, or_, select
from sqlalchemy.orm import aliased, joinedload, selectinload

from portal.accounts import addresses, search
from portal.accounts.models import User
from portal.catalog import lookup
from portal.core import clock
from portal.core.db import db
from portal.core.statements import without_index
from portal.core.text import fold
from portal.family.errors import FamilyNotFound
from portal.family.models import HELD, INVITED, OPEN, TAKEN, Family, Seat, SeatStatus, Term, held
from portal.subscriptions.models import Subscription, not_ended

ROWS_ON_A_CARD = 10
ROWS_OF_A_LARGE_FAMILY = 3

_SEAT_DETAILS = (
    joinedload(Seat.type),
    joinedload(Seat.member),
    joinedload(Seat.subscription),
    selectinload(Seat.term).joinedload(Term.family),
)
# Free places come first: they are what an owner comes for.
_PLACE_ORDER = (
    Seat.term_id,
    Seat.status.desc(),
    Seat.invited_email.is_not(None) & ~TAKEN,
    Seat.type_id,
    Seat.id,
)


@dataclass(frozen=True)
class Tally:
    """How many seats of one child type a term has, and how many are taken or invited."""

    name: str
    taken: int
    invited: int
    total: int


@dataclass(frozen=True)
class Card:
    """A family's summary in the owner's widget: its seat counts and its first few seats."""

    family: Family
    tallies: list[Tally]
    first_seats: list[Seat]

    @property
    def has_more(self) -> bool:
        return len(self.first_seats) > ROWS_ON_A_CARD

    @property
    def seats(self) -> list[Seat]:
        """The seats to show: all of a small family's, or the first few of a large one's."""
        return self.first_seats[:ROWS_OF_A_LARGE_FAMILY] if self.has_more else self.first_seats

    @property
    def taken(self) -> int:
        return sum(tally.taken for tally in self.tallies)

    @property
    def total(self) -> int:
        return sum(tally.total for tally in self.tallies)


def owned_by(owner: User) -> Sequence[Family]:
    """Return all of the owner's families, even those that await the proof of their address."""
    return db.session.scalars(
        select(Family)
        .where(Family.owner_id == owner.id)
        .options(selectinload(Family.terms))
        .order_by(Family.id)
    ).all()


def get_owned_even_if_unproved(owner: User, family_id: int, *, field: str = "family_id") -> Family:
    """Return the owner's family with this id, or raise `FamilyNotFound`.

    A family that awaits the proof of the owner's address is found too. A customer's own pages must
    therefore use `permissions.get_owned`.
    """
    family = db.session.get(Family, family_id)
    if family is None or family.owner_id != owner.id:
        raise FamilyNotFound(field=field)
    return family


def find_term_of_parent(parent: Subscription) -> Term | None:
    """Return the term that this subscription is the parent of, or None if it has no seats."""
    return db.session.scalar(select(Term).where(Term.subscription_id == parent.id))


def current_seats(*families: Family) -> Select[Seat]:
    """Return a query for the families' places that are in use or can be handed out.

    A place that goes on in later terms has a seat in each. It is listed once, by its earliest seat
    in a term that has not ended.
    """
    return _current_seats(select(Seat), families).options(*_SEAT_DETAILS).order_by(*_PLACE_ORDER)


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


def cards(families: Sequence[Family]) -> list[Card]:
    """Return a `Card` for each family, reading the seats of all of them together."""
    position = func.row_number().over(partition_by=Term.family_id, order_by=_PLACE_ORDER)
    ranked = _current_seats(select(Seat.id, position.label("position")), families).subquery()
    first = select(ranked.c.id).where(ranked.c.position <= ROWS_ON_A_CARD + 1)
    rows = defaultdict(list)
    for seat in db.session.scalars(current_seats(*families).where(Seat.id.in_(first))):
        rows[seat.term.family_id].append(seat)
    tallies = _tallies([family.current_term for family in families])
    return [
        Card(
            family=family,
            tallies=tallies[family.current_term.id],
            first_seats=rows[family.id],
        )
        for family in families
    ]


def open_count(term: Term, type_id: int) -> int:
    free = select(func.count()).where(Seat.term_id == term.id, Seat.type_id == type_id, OPEN)
    return db.session.scalars(free).one()


def taken_count(term: Term) -> int:
    return db.session.scalars(select(func.count()).where(Seat.term_id == term.id, TAKEN)).one()


def longest_standing_members(term: Term, *, limit: int) -> Sequence[User]:
    """Return up to `limit` members of the term, starting with those who joined first."""
    members = select(User).join(Seat).where(Seat.term_id == term.id, HELD)
    return (
        db.session.scalars(members.order_by(Seat.member_since, Seat.id).limit(limit)).unique().all()
    )


def invitations_for(user: User) -> Sequence[Seat]:
    """Return the seats that the user is invited to and can still accept.

    The list is empty until the address is confirmed, since anyone could have registered it.
    """
    if user.confirmed_at is None:
        return []
    waiting = (
        select(Seat)
        .join(Seat.term)
        .join(Term.subscription)
        .where(INVITED, addresses.sent_to(user, Seat.invited_email, Seat.invited_at))
        .where(not_ended(clock.now()))
        .where(~_is_shown_by_predecessor())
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
            ~_is_shown_by_predecessor(),
            ~_is_member_shown_earlier(),
        )
    )


def _is_shown_by_predecessor() -> ColumnElement[bool]:
    """Return the condition that a seat only repeats its predecessor, whose term has not ended."""
    earlier, term, parent = aliased(Seat), aliased(Term), aliased(Subscription)
    return exists().where(
        earlier.id == Seat.predecessor_id,
        term.id == earlier.term_id,
        parent.id == term.subscription_id,
        parent.end_at > clock.now(),
        earlier.status == Seat.status,
        earlier.member_id.is_not_distinct_from(Seat.member_id),
        TAKEN | earlier.invited_email.is_not_distinct_from(Seat.invited_email),
    )


def _is_member_shown_earlier() -> ColumnElement[bool]:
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
        parent.end_at > clock.now(),
    )


def _tallies(terms: Sequence[Term]) -> dict[int, list[Tally]]:
    """Return each term's tallies, one for each child type, by the id of the term."""
    counted = db.session.execute(
        select(Seat.term_id, Seat.type_id, Seat.status, func.count())
        .where(Seat.term_id.in_([term.id for term in terms]), TAKEN | INVITED)
        .group_by(Seat.term_id, Seat.type_id, Seat.status)
    )
    counts = Counter({(term_id, type_id, status): n for term_id, type_id, status, n in counted})
    names = lookup.names({type_id for term in terms for type_id in term.plan.counts})
    return {
        term.id: [
            Tally(
                names[type_id],
                counts[term.id, type_id, SeatStatus.ACCEPTED],
                counts[term.id, type_id, SeatStatus.CREATED],
                total,
            )
            for type_id, total in term.plan.counts.items()
        ]
        for term in terms
    }
