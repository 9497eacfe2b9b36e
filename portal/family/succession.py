"""How a seat goes on in later terms."""

from collections.abc import Iterator, Sequence

from sqlalchemy import ColumnElement, and_, bindparam, or_, select, update

from portal.accounts.actors import SYSTEM
from portal.core import clock
from portal.core.db import db
from portal.core.statements import in_chunks, update_all
from portal.core.transactions import lock_with, locking
from portal.family import history
from portal.family.models import INVITED, OPEN, Change, Family, Seat, SeatStatus, Term
from portal.outbox.notices import Notice
from portal.outbox.queue import notify

NAMES_IN_A_MAIL = 50

_IS_THE_SEAT = Seat.code == bindparam("code")
_LOCK = locking(
    Family, Family.id == select(Term.family_id).join(Seat).where(_IS_THE_SEAT).scalar_subquery()
)


def successor(seat: Seat) -> Seat | None:
    return db.session.scalar(select(Seat).where(Seat.predecessor_id == seat.id))


def current(seat: Seat) -> Seat:
    """The seat that this one's link stands for today."""
    while seat.term.has_ended and seat.status is not SeatStatus.CANCELED:
        following = successor(seat)
        if following is None or seat.member_id not in (None, following.member_id):
            break
        seat = following
    return seat


def lock_family(code: str) -> None:
    lock_with(_LOCK, code=code)


def locked(seat: Seat) -> Seat:
    """The seat that this one's link stands for today, with its family locked."""
    lock_family(seat.code)
    return current(seat)


def chain(seat: Seat) -> Iterator[Seat]:
    """The seat, and its successors for as long as they are for the same person or for nobody."""
    holder = (seat.status, seat.member_id, seat.invited_email if seat.is_invited else None)
    each: Seat | None = seat
    while each and holder == (
        each.status,
        each.member_id,
        each.invited_email if each.is_invited else None,
    ):
        yield each
        each = successor(each)


def term_in_step_after(term: Term) -> Term | None:
    """The term that a change in this one must reach next."""
    following = next(iter(term.later_terms), None)
    return following if following and following.carries_over else None


def places_in(
    term: Term, type_id: int, earlier_ids: Sequence[int], *, reserved_for: str | None = None
) -> dict[int, int]:
    """For each seat of the term before: its successor here, else any open seat, while they last."""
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
        # Seats that succeed none go first, so that links which were handed out keep working.
        order = (Seat.invited_email.is_(None), Seat.predecessor_id.is_not(None), Seat.id.desc())
        spare = db.session.execute(usable.order_by(*order).limit(len(earlier_ids)))
        used = set(found.values())
        adopted = dict(zip(missing, (row.id for row in spare if row.id not in used), strict=False))
        _link(adopted)
        found |= adopted
    return found


def tell_of_no_room(term: Term, names: Sequence[str]) -> None:
    family, start = term.family, term.subscription.start_at
    history.record(family, Change.NO_ROOM, by=SYSTEM, count=len(names), start_at=start)
    notify(
        Notice.NO_ROOM,
        family.owner,
        family=term.subscription.type.name,
        start_at=start,
        count=len(names),
        names=list(names[:NAMES_IN_A_MAIL]),
        url=family.url,
    )


def bypass(term: Term) -> None:
    """Take a void term out of the chains: its successors now follow its predecessors."""
    own = select(Seat.id, Seat.predecessor_id).where(
        Seat.term_id == term.id, Seat.status != SeatStatus.CANCELED
    )
    before = dict(db.session.execute(own).all())
    in_term = select(Seat.id).where(Seat.term_id == term.id)
    followers = db.session.execute(
        select(Seat.id, Seat.predecessor_id).where(Seat.predecessor_id.in_(in_term))
    ).all()
    db.session.execute(update(Seat).where(Seat.term_id == term.id).values(predecessor_id=None))
    update_all(
        Seat,
        [{"id": row.id, "predecessor_id": before.get(row.predecessor_id)} for row in followers],
    )
    if not term.previous and (following := term_in_step_after(term)):
        # The links in these people's mail die with the term, so they are sent their new ones.
        invited = update(Seat).where(Seat.term_id == following.id, INVITED)
        db.session.execute(invited.values(remind_at=clock.now()))


def _link(successors: dict[int, int]) -> None:
    for chunk in in_chunks(list(successors)):
        taken_by_others = update(Seat).where(Seat.predecessor_id.in_(chunk))
        db.session.execute(taken_by_others.values(predecessor_id=None))
    update_all(Seat, [{"id": new, "predecessor_id": old} for old, new in successors.items()])
