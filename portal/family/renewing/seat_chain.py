"""The links between a seat and the same place in the family's later terms.

Each term has its own `Seat` rows. A row's `predecessor_id` points to the same place in an earlier
term, and the row is that seat's *successor*. A seat has one successor at most, so they form chains.
A chain may pass over a term that had no room.

For example, Olga's term ends on 10 March 2028. In January she sends Grandpa the link of the open
seat G1. In February she renews, which opens G2 with G1 as its predecessor. Grandpa opens his link
on 1 June. G1's term has ended by then, so `follow_to_current` leads to G2, and he takes that seat.
Had Olga written a note on G1 after renewing, `with_successors` would have taken it to G2 as well.

This module follows and changes the links, and `carry_over` puts people into the linked seats.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

from sqlalchemy import (
    ColumnElement,
    Select,
    and_,
    bindparam,
    exists,
    func,
    or_,
    select,
    update,
)
from sqlalchemy.orm import aliased

from portal.accounts import locks
from portal.accounts.models import User
from portal.core import clock
from portal.core.db import db
from portal.core.sql import in_chunks, rows_of, update_all
from portal.core.transactions import before_commit, lock_with, locking, memo
from portal.family.locks import lock_with_dependents
from portal.family.models import (
    HANDED_OUT,
    HANDED_OUT_COLUMNS,
    INVITED,
    OPEN,
    SURENESS,
    Family,
    Seat,
    SeatStatus,
    Term,
)

_TO_KEEP_WORKING = "families_whose_links_go_on"
# A successor's link is not shown while its predecessor's is, so its signs are only passed on.
_HAS_OWN_LINK_OUT = OPEN & HANDED_OUT & Seat.predecessor_id.is_(None)
_IS_THE_SEAT = Seat.code == bindparam("code")
_SUCCESSORS = select(Seat.predecessor_id, Seat.term_id).where(
    Seat.predecessor_id.in_(bindparam("ids", expanding=True)), Seat.status != SeatStatus.CANCELED
)
_LOCK = locking(
    Family, Family.id == select(Term.family_id).join(Seat).where(_IS_THE_SEAT).scalar_subquery()
).add_columns(locks.holding(select(User.id).filter_by(id=bindparam("user_id"))).scalar_subquery())


def find_successor(seat: Seat) -> Seat | None:
    successor = select(Seat).where(Seat.predecessor_id == seat.id)
    return db.session.scalar(successor.execution_options(even_if_reserved=True))


def find_not_continued(seats: Sequence[Seat]) -> set[int]:
    """Return the ids of the seats that end with their term, although the family goes on."""
    later_terms = {term: term.later_terms for term in {seat.term for seat in seats}}
    wanted = {
        (e.id, later[0].id) for e in seats if (later := later_terms[e.term]) and not e.is_pass
    }
    found = rows_of(_SUCCESSORS, ids=[key for key, _term_id in wanted]) if wanted else []
    return {key for key, _term_id in wanted - set(map(tuple, found))}


def follow_to_current(seat: Seat) -> Seat:
    """Return the seat that this seat's link stands for today.

    That is the seat itself until its term ends, and then its successor, and so on. The search stops
    at a canceled seat, and a used link never leads to a seat that is not the same member's.
    """
    while seat.term.has_ended and seat.status is not SeatStatus.CANCELED:
        following = find_successor(seat)
        if following is None or seat.member_id not in (None, following.member_id):
            break
        seat = following
    return seat


def lock_family(code: str, user_id: int) -> None:
    """Lock the family of the seat with this code and hold the user's account, loading nothing."""
    lock_with(_LOCK, code=code, user_id=user_id)


def lock_current(seat: Seat) -> Seat:
    """Lock the seat's family and its dependents, and return the seat that the link now means."""
    lock_with_dependents([seat.family])
    return follow_to_current(seat)


def with_successors(seat: Seat) -> Iterator[Seat]:
    """Yield the seat, then its successors while they have the same status and member or invitee."""
    holder = (seat.status, seat.member_id, seat.invited_email if seat.is_invited else None)
    each: Seat | None = seat
    while each and holder == (
        each.status,
        each.member_id,
        each.invited_email if each.is_invited else None,
    ):
        yield each
        each = find_successor(each)


def later_terms_that_carry_over(term: Term) -> list[Term]:
    """Return the later terms that a change in this term must reach.

    The list stops before the first term that does not carry over from the one before it.
    """
    return list(takewhile(lambda later: later.carries_over, term.later_terms))


class Assignment(NamedTuple):
    successors: dict[int, int]  # By the id of the earlier seat. One that got none is missing.
    links_reused: int  # How many of them had a link of their own that was handed out.
    links_cut_off: int  # How many were where a handed-out link of an earlier term would go on.


def assign_successors(
    term: Term, type_id: int, earlier_ids: Sequence[int], *, reserved_for: str | None = None
) -> Assignment:
    """Choose a free seat of `term` to succeed each of these seats of earlier terms.

    A seat keeps its own successor if that is free. Otherwise another free seat is linked to it, for
    as long as there are any. A seat is free if it is open, or reserved for the address
    `reserved_for`.
    """
    free: ColumnElement[bool] = OPEN
    if reserved_for:
        free = or_(
            OPEN, and_(Seat.status == SeatStatus.CREATED, Seat.invited_email == reserved_for)
        )
    usable = select(Seat.predecessor_id, Seat.id).where(
        Seat.term_id == term.id, Seat.type_id == type_id, free
    )
    found: dict[int, int] = {}
    for chunk in in_chunks(earlier_ids):
        successors = db.session.execute(usable.where(Seat.predecessor_id.in_(chunk)))
        found |= {earlier: seat_id for earlier, seat_id in successors if earlier}
    missing = [seat_id for seat_id in earlier_ids if seat_id not in found]
    if not missing:
        return Assignment(found, 0, 0)
    # Take last the seats whose link someone may have, a predecessor's before their own, so that
    # those links keep working for as long as possible.
    order = (
        Seat.invited_email.is_(None),
        _HAS_OWN_LINK_OUT,
        SURENESS,
        Seat.predecessor_id.is_not(None),
    )
    spare = usable.add_columns(
        _HAS_OWN_LINK_OUT.label("is_own"), (OPEN & HANDED_OUT).label("is_out")
    ).order_by(*order, Seat.id.desc())
    used = set(found.values())
    rows = [row for row in db.session.execute(spare.limit(len(earlier_ids))) if row.id not in used]
    adopted = dict(zip(missing, (row.id for row in rows), strict=False))
    set_successors(adopted)
    reused = sum(row.is_own for row in rows[: len(adopted)])
    cut_off = sum(row.is_out for row in rows[: len(adopted)]) - reused
    return Assignment(found | adopted, reused, cut_off)


def keep_handed_out_links_working(family: Family) -> None:
    """Have every handed-out link go on in the family's later terms, as far as they have room.

    Call this whenever a link is handed out or a seat opens. The work is done once, at the end of
    the transaction. The caller must have locked the family.
    """
    waiting: set[int] = memo().setdefault(_TO_KEEP_WORKING, set())
    if family.id in waiting:
        return
    waiting.add(family.id)

    def continue_links() -> None:
        unended = [term for term in family.valid_terms if not term.has_ended]
        for term, following in pairwise(unended):
            if following.carries_over:
                _continue_handed_out_links(term, following)

    before_commit(continue_links)


def _continue_handed_out_links(term: Term, following: Term) -> None:
    """Give each handed-out link that would end with its term the successor of a less sure one.

    A seat of the following term whose own link was handed out is left alone.
    """
    _pass_signs_on(following)
    for type_id in term.seating.counts:
        open_seats = select(Seat.id, SURENESS.label("sureness"), Seat.note).where(
            Seat.type_id == type_id, OPEN
        )
        spare = open_seats.where(Seat.term_id == following.id, ~_HAS_OWN_LINK_OUT).order_by(
            SURENESS, Seat.predecessor_id.is_not(None), Seat.id.desc()
        )
        weakest = db.session.execute(spare.limit(1)).first()
        if weakest is None:
            continue
        ending = open_seats.where(Seat.term_id == term.id, weakest.sureness < SURENESS, ~_goes_on())
        links = db.session.execute(ending.order_by(SURENESS.desc(), Seat.id)).all()
        candidates = db.session.execute(spare.limit(len(links)))
        pairs = [
            (old, new)
            for old, new in zip(links, candidates, strict=False)
            if old.sureness > new.sureness
        ]
        set_successors({old.id: new.id for old, new in pairs})
        update_all(Seat, [{"id": new.id, "note": old.note} for old, new in pairs])
    _pass_signs_on(following)


def link_open_seats(term: Term, following: Term) -> None:
    """Give the term's open seats that have no successor one in the following term.

    Only an untouched open seat that has no predecessor can become a successor.
    """
    for type_id in term.seating.counts:
        open_seats = select(Seat.id).where(Seat.type_id == type_id, OPEN)
        ending = open_seats.where(Seat.term_id == term.id, ~_goes_on())
        spare = open_seats.where(
            Seat.term_id == following.id, Seat.predecessor_id.is_(None), ~HANDED_OUT
        )
        earlier = db.session.scalars(ending.order_by(SURENESS.desc(), Seat.id)).all()
        successors = db.session.scalars(spare.order_by(Seat.id)).all()
        set_successors(dict(zip(earlier, successors, strict=False)))


def _goes_on() -> ColumnElement[bool]:
    """Return the condition that a seat has a successor, which is open."""
    later = aliased(Seat)
    return exists().where(
        later.predecessor_id == Seat.id,
        later.status == SeatStatus.CREATED,
        later.invited_email.is_(None),
    )


def _pass_signs_on(term: Term) -> None:
    """Give the term's open seats the signs of being handed out that their predecessors show."""
    earlier = Seat.__table__.alias().c
    names = [column.key for column in HANDED_OUT_COLUMNS]
    own = Seat.__table__.c
    has_news = or_(*(earlier[name].is_not(None) & own[name].is_(None) for name in names))
    db.session.execute(
        update(Seat)
        .where(Seat.term_id == term.id, OPEN, earlier.id == Seat.predecessor_id, has_news)
        .where(earlier.status == SeatStatus.CREATED, earlier.invited_email.is_(None))
        .values({name: func.coalesce(own[name], earlier[name]) for name in names}),
        execution_options={"synchronize_session": False},
    )


def skip_void_term(term: Term) -> None:
    """Take a void term's seats out of their chains, linking each successor to the predecessor.

    Call this before the term's seats are canceled. A seat that is canceled already passes on no
    predecessor, so a link that was given up stays dead.
    """
    own = select(Seat.id, Seat.predecessor_id).where(
        Seat.term_id == term.id, Seat.status != SeatStatus.CANCELED
    )
    before = dict(db.session.execute(own).all())
    in_term = select(Seat.id).where(Seat.term_id == term.id)
    followers = db.session.execute(
        select(Seat.id, Seat.predecessor_id).where(Seat.predecessor_id.in_(in_term))
    ).all()
    # An invitee who was mailed a link of this term loses it. A reminder that is due at once sends
    # them the link of their later seat.
    orphans = update(Seat).where(
        INVITED, Seat.predecessor_id.in_(_seats_whose_own_link_was_mailed(term))
    )
    db.session.execute(orphans.values(remind_at=clock.now()))
    db.session.execute(update(Seat).where(Seat.term_id == term.id).values(predecessor_id=None))
    update_all(
        Seat,
        [{"id": row.id, "predecessor_id": before.get(row.predecessor_id)} for row in followers],
    )


def _seats_whose_own_link_was_mailed(term: Term) -> Select[int]:
    """Return a query for the term's seats, less those invited by a predecessor's link.

    An invitation that was carried over went out with the earlier seat's link, unless it has been
    sent again since.
    """
    seat, earlier = aliased(Seat), aliased(Seat)
    was_carried = exists().where(
        earlier.id == seat.predecessor_id,
        earlier.invited_email == seat.invited_email,
        earlier.mailed_at >= seat.mailed_at,
    )
    return select(seat.id).where(seat.term_id == term.id, ~was_carried)


def set_successors(successors: dict[int, int]) -> None:
    """Link seats by a map of earlier id to successor's id, unlinking any former successors."""
    for chunk in in_chunks(list(successors)):
        taken_by_others = update(Seat).where(Seat.predecessor_id.in_(chunk))
        db.session.execute(taken_by_others.values(predecessor_id=None))
    update_all(Seat, [{"id": new, "predecessor_id": old} for old, new in successors.items()])
