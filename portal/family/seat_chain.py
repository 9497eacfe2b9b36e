"""How a seat goes on in later terms."""

from collections.abc import Iterator, Sequence
from itertools import takewhile

from sqlalchemy import ColumnElement, Select, and_, bindparam, exists, or_, select, update
from sqlalchemy.orm import aliased

from portal.core import clock
from portal.core.db import db
from portal.core.statements import in_chunks, update_all
from portal.core.transactions import lock_with, locking
from portal.family.locks import lock_with_dependents
from portal.family.models import HANDED_OUT, INVITED, OPEN, Family, Seat, SeatStatus, Term

_IS_THE_SEAT = Seat.code == bindparam("code")
_LOCK = locking(
    Family, Family.id == select(Term.family_id).join(Seat).where(_IS_THE_SEAT).scalar_subquery()
)


def find_successor(seat: Seat) -> Seat | None:
    return db.session.scalar(select(Seat).where(Seat.predecessor_id == seat.id))


def follow_to_current(seat: Seat) -> Seat:
    """The seat that this one's link stands for today."""
    while seat.term.has_ended and seat.status is not SeatStatus.CANCELED:
        following = find_successor(seat)
        if following is None or seat.member_id not in (None, following.member_id):
            break
        seat = following
    return seat


def lock_family(code: str) -> None:
    lock_with(_LOCK, code=code)


def lock_current(seat: Seat) -> Seat:
    """The seat that this one's link stands for today, with its family locked."""
    lock_with_dependents([seat.family])
    return follow_to_current(seat)


def with_successors(seat: Seat) -> Iterator[Seat]:
    """The seat, and its successors for as long as they are for the same person or for nobody."""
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
    """The terms that a change in this one must reach."""
    return list(takewhile(lambda later: later.carries_over, term.later_terms))


def assign_successors(
    term: Term, type_id: int, earlier_ids: Sequence[int], *, reserved_for: str | None = None
) -> dict[int, int]:
    """For each seat of an earlier term: its successor here, else any open seat, while they last."""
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
    if missing := [seat_id for seat_id in earlier_ids if seat_id not in found]:
        # Links that were handed out, here or a term earlier, keep working for as long as can be.
        order = (Seat.invited_email.is_(None), *HANDED_OUT, Seat.predecessor_id.is_not(None))
        spare = db.session.execute(usable.order_by(*order, Seat.id.desc()).limit(len(earlier_ids)))
        used = set(found.values())
        adopted = dict(zip(missing, (row.id for row in spare if row.id not in used), strict=False))
        set_successors(adopted)
        found |= adopted
    return found


def link_open_seats(term: Term, following: Term) -> None:
    """Pair open seats that have no successor with those of the next term that succeed none."""
    later = aliased(Seat)
    has_successor = exists().where(later.predecessor_id == Seat.id)
    for type_id in term.plan.counts:
        open_seats = select(Seat.id, Seat.note).where(Seat.type_id == type_id, OPEN)
        earlier = db.session.execute(
            open_seats.where(Seat.term_id == term.id, ~has_successor).order_by(
                *(sign.desc() for sign in HANDED_OUT), Seat.id
            )
        ).all()
        spare = db.session.execute(
            open_seats.where(Seat.term_id == following.id, Seat.predecessor_id.is_(None))
            .where(*(~sign for sign in HANDED_OUT))
            .order_by(Seat.id)
        ).all()
        pairs = zip(earlier, spare, strict=False)
        update_all(
            Seat, [{"id": new.id, "predecessor_id": old.id, "note": old.note} for old, new in pairs]
        )


def skip_void_term(term: Term) -> None:
    """Take a void term out of the chains: its successors now follow its predecessors."""
    own = select(Seat.id, Seat.predecessor_id).where(
        Seat.term_id == term.id, Seat.status != SeatStatus.CANCELED
    )
    before = dict(db.session.execute(own).all())
    in_term = select(Seat.id).where(Seat.term_id == term.id)
    followers = db.session.execute(
        select(Seat.id, Seat.predecessor_id).where(Seat.predecessor_id.in_(in_term))
    ).all()
    # The links in some people's mail die with the term, so they are sent their new ones.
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
    """Seats whose own link was in the last invitation, and not a predecessor's."""
    seat, earlier = aliased(Seat), aliased(Seat)
    was_carried = exists().where(
        earlier.id == seat.predecessor_id,
        earlier.invited_email == seat.invited_email,
        earlier.invited_at >= seat.invited_at,
    )
    return select(seat.id).where(seat.term_id == term.id, ~was_carried)


def set_successors(successors: dict[int, int]) -> None:
    """Give each of these seats that successor, in place of any other."""
    for chunk in in_chunks(list(successors)):
        taken_by_others = update(Seat).where(Seat.predecessor_id.in_(chunk))
        db.session.execute(taken_by_others.values(predecessor_id=None))
    update_all(Seat, [{"id": new, "predecessor_id": old} for old, new in successors.items()])
