"""Opening seats, finding one by its code, and changing its link or note.

A code is never reused. Whatever frees a place or gives it a new link goes through `replace`, which
cancels the seat and opens another.
"""

import re
from collections import Counter
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import ColumnElement, and_, bindparam, exists, func, select, update
from sqlalchemy.orm import aliased

from portal.accounts.actors import SYSTEM, Actor
from portal.core import clock
from portal.core.db import db
from portal.core.sql import insert_all, without_index
from portal.core.text import CODE_LENGTH, new_code, without_stray_ending
from portal.core.transactions import lock
from portal.family import history
from portal.family.errors import SeatNotFound, WrongSeatStatus
from portal.family.history import Change
from portal.family.models import HANDED_OUT, OPEN, Family, Seat, SeatStatus, Term, link_expired
from portal.family.renewing import seat_chain
from portal.subscriptions.models import not_ended

# The portal's own codes have the full length, but one from REMP CRM may be shorter.
CODE_PATTERN = rf"[a-z0-9]{{16,{CODE_LENGTH}}}"
_BY_CODE = (
    select(Seat).where(Seat.code == bindparam("code")).execution_options(even_if_reserved=True)
)


def parse_code(text: str) -> str:
    """Return a seat's code in lower case, without stray characters from the end of a link.

    Raise `SeatNotFound` if the text cannot be a code.
    """
    code = without_stray_ending(text.strip()).lower()
    if not re.fullmatch(CODE_PATTERN, code):
        raise SeatNotFound(field="code")
    return code


def get(code: str) -> Seat:
    """Return the seat with this code, whatever its status, or raise `SeatNotFound`."""
    seat = db.session.scalar(_BY_CODE, {"code": parse_code(code)})
    if seat is None:
        raise SeatNotFound(field="code")
    return seat


def open_seats(term: Term, seats: Sequence[dict[str, Any]]) -> None:
    """Insert any number of seats into the term, in bulk.

    Each dict holds one seat's column values: at least `type_id`, and the same keys in all of them.
    """
    now = clock.now()
    shared = {
        "term_id": term.id,
        "is_pass": term.seating.has_passes,
        "created_at": now,
        "updated_at": now,
        "expires_at": link_expiry(term),
    }
    insert_all(Seat, [shared | seat for seat in seats])
    seat_chain.keep_handed_out_links_working(term.family)


def open_the_rest(term: Term, opened: Counter[int]) -> None:
    """Open the seats that a new term has besides these, which are counted by child type."""
    if term.seating.is_unlimited:
        term.seats_opened = opened.total()
        make_room(term)
    else:
        rest = Counter(term.seating.counts) - opened
        open_seats(term, [{"type_id": type_id} for type_id in rest.elements()])


def make_room(term: Term, count: int = 1) -> None:
    """See to it that a site licence's term has so many open seats whose links nobody has.

    Call this before seats are picked, and again once they are used, so that pages always find an
    open one. The family must be locked. Any other term has all its seats from the start.
    """
    if not term.seating.is_unlimited or term.voided_at:
        return
    in_term = select(Seat.id).where(Seat.term_id == term.id)
    missing = count - len(db.session.scalars(in_term.where(OPEN, ~HANDED_OUT).limit(count)).all())
    if missing:
        ((type_id, most),) = term.seating.counts.items()
        missing = min(missing, most - term.seats_opened)
        term.seats_opened += missing
        open_seats(term, [{"type_id": type_id}] * missing)


def link_expiry(term: Term) -> datetime | None:
    """Return when a link that is made now for this term expires, or None if links do not."""
    lifetime = term.seating.link_lifetime
    return clock.add(clock.now(), lifetime) if lifetime else None


def replace(
    terms: Sequence[Term],
    condition: ColumnElement[bool],
    *,
    keep_notes: bool,
    closed_in: Term | None = None,
) -> int:
    """Cancel the matching seats in these terms, and open a seat with a new code for each.

    `terms` must be in order. Canceling an unused seat also cancels its unused successors. The new
    seats succeed each other, but never an old seat: a link that was given up must not come back to
    life through them. In the term `closed_in`, seats are canceled without a replacement.

    Return the number of places that got a new seat. One that spans several terms counts once.
    """
    now = clock.now()
    count = 0
    newest = db.session.scalar(select(func.max(Seat.id))) if len(terms) > 1 else None
    replacements: dict[int | None, int] = {}
    for term in terms:
        cancel = (
            update(Seat)
            .values(status=SeatStatus.CANCELED, canceled_at=now, is_closed=term is closed_in)
            .returning(Seat.id, Seat.type_id, Seat.note, Seat.predecessor_id, Seat.was_undone)
            .execution_options(synchronize_session=False)
        )
        in_use = (Seat.term_id == term.id, Seat.status != SeatStatus.CANCELED)
        # Two statements, since for one with an OR the database reads the whole term.
        canceled = [
            row
            for each in ([condition, _succeeds_one_canceled(now)] if replacements else [condition])
            for row in db.session.execute(cancel.where(*in_use, each))
        ]
        if term is closed_in or not canceled:
            continue
        fresh = {
            old.id: {
                "code": new_code(),
                "type_id": old.type_id,
                "note": old.note if keep_notes else None,
                "was_undone": old.was_undone,
                "predecessor_id": replacements.get(old.predecessor_id),
            }
            for old in canceled
        }
        open_seats(term, list(fresh.values()))
        count += sum(seat["predecessor_id"] is None for seat in fresh.values())
        if term is not terms[-1]:
            new = select(Seat.code, Seat.id).where(
                Seat.id > newest, without_index(Seat.term_id) == term.id
            )
            ids = dict(db.session.execute(new).all())
            replacements |= {old_id: ids[str(seat["code"])] for old_id, seat in fresh.items()}
    db.session.expire_all()
    return count


def _succeeds_one_canceled(at: datetime) -> ColumnElement[bool]:
    """Return the condition for unused seats that must go because their predecessor just did.

    The predecessor was canceled at `at`, and both are for the same invitee or for nobody.
    """
    earlier = aliased(Seat)
    return and_(
        Seat.status == SeatStatus.CREATED,
        exists().where(
            earlier.id == Seat.predecessor_id,
            earlier.canceled_at == at,
            earlier.invited_email.is_not_distinct_from(Seat.invited_email),
        ),
    )


def new_link(seat: Seat, *, by: Actor) -> None:
    """Cancel an open seat's link, and give the place a new one. Its note stays."""
    seat = seat_chain.lock_current(seat)
    if seat.status is SeatStatus.CANCELED:
        return  # A second click must not open a second replacement.
    if not seat.is_open:
        raise WrongSeatStatus
    replace(seat.term.onwards, Seat.id == seat.id, keep_notes=True)
    history.record(seat.family, Change.NEW_LINK, by=by)


def write_note(seat: Seat, note: str | None, *, by: Actor) -> None:
    """Set or clear the owner's note on a seat, and on the same place in later terms."""
    seat = seat_chain.lock_current(seat)
    if seat.note != (note or None):
        for each in seat_chain.with_successors(seat):
            each.note = note or None
        seat_chain.keep_handed_out_links_working(seat.family)
        history.record(seat.family, Change.NOTED, by=by, person=seat.member)


def _expired() -> ColumnElement[bool]:
    return and_(Seat.status == SeatStatus.CREATED, link_expired(clock.now()))


def with_expired_links(families: ColumnElement[bool]) -> Sequence[Family]:
    """Return those of the families that have an unused, expired link in an unended term."""
    limited = select(Term.id).where(Term.family_id == Family.id).join(Term.subscription)
    expired = limited.where(
        not_ended(clock.now()), exists().where(Seat.term_id == Term.id, _expired())
    )
    return db.session.scalars(select(Family).where(families, expired.exists())).all()


def replace_expired_links(family: Family) -> None:
    """Replace the family's expired links, so that an expiry does not cost the owner a seat.

    An unanswered invitation ends with its link, and its place is open again.
    """
    lock(family)
    if not family.has_ended and (
        count := replace(family.current_term.onwards, _expired(), keep_notes=True)
    ):
        history.record(family, Change.LINKS_EXPIRED, by=SYSTEM, count=count)
