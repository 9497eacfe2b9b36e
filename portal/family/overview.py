"""What an owner sees of a family: how many places are taken, who is in, and what is left to share.

These queries run for the busiest pages, so they are built once. Each reads its rows in the order of
an index and stops early, which makes a family of 10,000 seats cost little more than one of four.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import pairwise
from typing import Any

from sqlalchemy import ColumnElement, Select, bindparam, func, literal, select, union_all
from sqlalchemy.orm import joinedload

from portal.catalog import lookup
from portal.core import clock
from portal.core.db import db
from portal.core.sql import without_index
from portal.family import queries
from portal.family.models import INVITED, OPEN, TAKEN, Family, Seat, SeatStatus, Term

MOST_SEATS_OF_A_SMALL_FAMILY = 10
_LINKS_OF_A_LARGE_FAMILY = 3

_IS_LISTED = (
    Seat.term_id.in_(bindparam("term_ids", expanding=True)),
    # Nothing comes before the current term, so its seats need none of the costly look-ups.
    Seat.term_id.in_(bindparam("current_ids", expanding=True))
    | queries.is_first_of_its_place(bindparam("now")),
)


def _listing(state: ColumnElement[bool], *order: Any) -> Select[Seat]:
    return (
        select(Seat)
        .join(Seat.term)
        .where(*_IS_LISTED, state)
        .order_by(Seat.term_id, *order, Seat.id)
    )


def _part(listing: Select[Seat]) -> Select[Seat]:
    return listing.offset(bindparam("offset")).limit(bindparam("limit"))


_WITH_MEMBER = joinedload(Seat.member)
_EVERY_PLACE = _listing(Seat.status != SeatStatus.CANCELED).options(
    _WITH_MEMBER, joinedload(Seat.type)
)
_MEMBERS = _part(_listing(TAKEN, Seat.type_id).options(_WITH_MEMBER))
_INVITEES = _part(_listing(INVITED, Seat.invited_email))
_INVITEE_COUNT = select(func.count()).select_from(Seat).join(Seat.term).where(*_IS_LISTED, INVITED)
# The address is always NULL, but it is the index's order.
_OPEN = _part(_listing(OPEN, Seat.invited_email).options(joinedload(Seat.type)))
_COUNTS = union_all(
    select(Seat.term_id, Seat.type_id, literal(True), func.count())
    .where(Seat.term_id.in_(bindparam("current_ids", expanding=True)), TAKEN)
    .group_by(Seat.term_id, Seat.type_id),
    # By the index of types, this would read every open seat to find the few invitations.
    select(Seat.term_id, func.min(Seat.type_id), literal(False), func.count())
    .where(Seat.term_id.in_(bindparam("term_ids", expanding=True)), INVITED)
    .group_by(Seat.term_id, without_index(Seat.type_id)),
)
_TAKEN = (
    select(Seat.term_id, func.count())
    .where(Seat.term_id.in_(bindparam("term_ids", expanding=True)), TAKEN)
    .group_by(Seat.term_id)
)


@dataclass(frozen=True)
class Tally:
    """How many seats of one child type a term has, and how many are taken or invited."""

    type_id: int
    name: str
    taken: int
    invited: int
    total: int


@dataclass(frozen=True)
class Stretch:
    """A term, with any that go on just like it, and how many of its seats are taken."""

    term: Term
    taken: int
    end_at: datetime


@dataclass(frozen=True)
class Summary:
    """A family's seat counts, with all its seats if it is small, or else its first links."""

    family: Family
    tallies: list[Tally]
    seats: Sequence[Seat]
    is_large: bool
    has_invitees: bool  # In any term that has not ended.
    taken_later: Mapping[int, int]  # By the id of each later term that was counted.

    @property
    def stretches(self) -> list[Stretch]:
        """The counts from now on. Terms that follow each other with the same counts are one."""
        current = self.family.current_term
        stretches = [Stretch(current, self.taken, current.subscription.end_at)]
        for term in current.later_terms:
            last, end = stretches[-1], term.subscription.end_at
            taken = self.taken_later.get(term.id, last.taken)
            if taken == last.taken and _repeats(term, last.term):
                stretches[-1] = replace(last, end_at=end)
            else:
                stretches.append(Stretch(term, taken, end))
        return stretches

    @property
    def crowded_terms(self) -> list[Term]:
        """The later terms that have fewer seats of some type, and whose people can be chosen."""
        return [
            term
            for before, term in pairwise(self.family.current_term.onwards)
            if Counter(before.seating.counts) - Counter(term.seating.counts)
            if term.awaits_choice_of_people
        ]

    @property
    def is_unlimited(self) -> bool:
        return self.family.current_term.seating.is_unlimited

    @property
    def taken(self) -> int:
        return sum(tally.taken for tally in self.tallies)

    @property
    def invited(self) -> int:
        return sum(tally.invited for tally in self.tallies)

    @property
    def total(self) -> int:
        return sum(tally.total for tally in self.tallies)

    @property
    def people(self) -> list[Seat]:
        """The seats that are taken, and then those that someone is invited to."""
        return sorted((e for e in self.seats if not e.is_open), key=lambda seat: seat.is_invited)

    @property
    def open_seats(self) -> list[Seat]:
        return [seat for seat in self.seats if seat.is_open]

    @property
    def open_count(self) -> int:
        listed = len(self.open_seats)
        is_cut = self.is_large and listed == _LINKS_OF_A_LARGE_FAMILY
        return max(self.total - self.taken - self.invited, listed) if is_cut else listed


def summarise(families: Sequence[Family]) -> list[Summary]:
    """Return a `Summary` for each family. The seats of all the small ones are read together."""
    small = [family for family in families if not (family.has_ended or _is_large(family))]
    seats = db.session.scalars(_EVERY_PLACE, _terms_of(*small)).all() if small else []
    counts = Counter(
        (seat.term_id, seat.type_id, not seat.is_invited) for seat in seats if not seat.is_open
    )
    if others := [family for family in families if family not in small]:
        for *key, count in db.session.execute(_COUNTS, _terms_of(*others)):
            counts[key[0], key[1], bool(key[2])] = count
    # Before the tallies, which then find their child types loaded.
    listed = {
        family: [seat for seat in seats if seat.term.family_id == family.id]
        if family in small
        else _read(_OPEN, family, 0, _LINKS_OF_A_LARGE_FAMILY)
        for family in families
    }
    with_invitees = {term_id for term_id, _type_id, is_taken in counts if not is_taken}
    taken_later = _count_later_terms(families)
    return [
        Summary(
            family,
            _tallies(family.current_term, counts),
            own,
            _is_large(family),
            has_invitees=any(term.id in with_invitees for term in family.terms),
            taken_later=taken_later,
        )
        for family, own in listed.items()
    ]


def list_people(summary: Summary, *, offset: int, limit: int) -> list[Seat]:
    """Return a part of the list of the family's invitees, which its members follow."""
    family = summary.family
    found = _read(_INVITEES, family, offset, limit) if summary.has_invitees else []
    if len(found) == limit:
        return found
    is_past_them = offset and not found
    before = db.session.scalars(_INVITEE_COUNT, _terms_of(family)).one() if is_past_them else offset
    return found + _read(_MEMBERS, family, offset - before, limit - len(found))


def _count_later_terms(families: Sequence[Family]) -> dict[int, int]:
    """Return how many seats are taken in these families' later terms, by the id of the term.

    A large term that repeats the one before has the same members, and counting them is costly.
    """
    term_ids = [
        term.id
        for family in families
        for before, term in pairwise(family.current_term.onwards)
        if not (_repeats(term, before) and _is_large(family))
    ]
    counted = db.session.execute(_TAKEN, {"term_ids": term_ids}).all() if term_ids else []
    return dict.fromkeys(term_ids, 0) | dict(counted)


def _repeats(term: Term, before: Term) -> bool:
    """Return whether a term has the type and the seats of an earlier one, and its people."""
    is_same_type = term.subscription.type_id == before.subscription.type_id
    return is_same_type and term.carries_over and term.seating.counts == before.seating.counts


def _is_large(family: Family) -> bool:
    terms = family.current_term.onwards
    return max(term.seating.total for term in terms) > MOST_SEATS_OF_A_SMALL_FAMILY


def _terms_of(*families: Family) -> dict[str, object]:
    """Return the values for `_IS_LISTED`."""
    return {
        "term_ids": [term.id for each in families for term in each.terms if not term.has_ended],
        "current_ids": [each.current_term.id for each in families],
        "now": clock.now(),
    }


def _read(part: Select[Seat], family: Family, offset: int, limit: int) -> list[Seat]:
    return list(db.session.scalars(part, _terms_of(family) | {"offset": offset, "limit": limit}))


def _tallies(term: Term, counts: Counter[tuple[int, int, bool]]) -> list[Tally]:
    return [
        Tally(
            type_id,
            lookup.get_by_id(type_id).title,
            taken=counts[term.id, type_id, True],
            invited=counts[term.id, type_id, False],
            total=total,
        )
        for type_id, total in term.seating.counts.items()
    ]
