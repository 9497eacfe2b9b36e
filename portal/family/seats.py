"""Opening seats, finding them, and an owner's changes to them."""

import re
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import ColumnElement, and_, exists, or_, select, update
from sqlalchemy.orm import aliased

from portal.accounts.actors import SYSTEM, Actor
from portal.core import clock
from portal.core.db import db
from portal.core.statements import insert_all
from portal.core.text import CODE_LENGTH, new_code, without_stray_ending
from portal.core.transactions import lock
from portal.family import history, seat_chain
from portal.family.errors import SeatNotFound, WrongSeatStatus
from portal.family.models import Change, Family, Seat, SeatStatus, Term, link_expired
from portal.subscriptions.models import not_ended


def parse_code(text: str) -> str:
    code = without_stray_ending(text.strip()).lower()
    if not re.fullmatch(rf"[a-z0-9]{{{CODE_LENGTH}}}", code):
        raise SeatNotFound(field="code")
    return code


def get(code: str) -> Seat:
    seat = db.session.scalar(select(Seat).where(Seat.code == parse_code(code)))
    if seat is None:
        raise SeatNotFound(field="code")
    return seat


def open_seats(term: Term, seats: Sequence[dict[str, Any]]) -> None:
    """Insert any number of seats in one statement. Each gives at least its `type_id`."""
    now = clock.now()
    shared = {
        "term_id": term.id,
        "is_pass": term.plan.pass_days is not None,
        "created_at": now,
        "updated_at": now,
        "expires_at": link_expiry(term),
    }
    insert_all(Seat, [shared | seat for seat in seats])


def link_expiry(term: Term) -> datetime | None:
    lifetime = term.plan.link_lifetime
    return clock.add(clock.now(), lifetime) if lifetime else None


def replace(
    terms: Sequence[Term],
    condition: ColumnElement[bool],
    *,
    keep_notes: bool,
    closed_in: Term | None = None,
) -> int:
    """Cancel seats in these terms, and open one with a new code for each. Returns how many.

    An unused seat takes its successors with it. The new seats succeed each other, but never an
    old one: a link that was given up must not come back to life through them.
    """
    now, count = clock.now(), 0
    replacements: dict[int | None, int] = {}
    for term in terms:
        canceled = db.session.execute(
            update(Seat)
            .where(Seat.term_id == term.id, Seat.status != SeatStatus.CANCELED)
            .where(or_(condition, _succeeds_one_canceled(now)) if replacements else condition)
            .values(status=SeatStatus.CANCELED, canceled_at=now, is_closed=term is closed_in)
            .returning(Seat.id, Seat.type_id, Seat.note, Seat.predecessor_id, Seat.was_undone),
            execution_options={"synchronize_session": False},
        ).all()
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
            new = select(Seat.code, Seat.id).where(Seat.term_id == term.id, Seat.created_at >= now)
            ids = dict(db.session.execute(new).all())
            replacements |= {old_id: ids[str(seat["code"])] for old_id, seat in fresh.items()}
    db.session.expire_all()
    return count


def _succeeds_one_canceled(at: datetime) -> ColumnElement[bool]:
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
    """Kill an unused link, and give its seat another."""
    seat = seat_chain.lock_current(seat)
    if seat.status is SeatStatus.CANCELED:
        return  # A second click must not open a second replacement.
    if not seat.is_open:
        raise WrongSeatStatus
    replace(seat.term.onwards, Seat.id == seat.id, keep_notes=True)
    history.record(seat.family, Change.NEW_LINK, by=by)


def write_note(seat: Seat, note: str | None, *, by: Actor) -> None:
    seat = seat_chain.lock_current(seat)
    if seat.note != (note or None):
        for each in seat_chain.with_successors(seat):
            each.note = note or None
        history.record(seat.family, Change.NOTED, by=by, person=seat.member)


def _expired() -> ColumnElement[bool]:
    return and_(Seat.status == SeatStatus.CREATED, link_expired(clock.now()))


def with_expired_links(families: ColumnElement[bool]) -> Sequence[Family]:
    limited = select(Term.id).where(Term.family_id == Family.id).join(Term.subscription)
    expired = limited.where(
        not_ended(clock.now()), exists().where(Seat.term_id == Term.id, _expired())
    )
    return db.session.scalars(select(Family).where(families, expired.exists())).all()


def renew_expired_links(family: Family) -> None:
    """An expired link does not cost the owner the seat."""
    lock(family)
    if not family.has_ended and (
        count := replace(family.current_term.onwards, _expired(), keep_notes=True)
    ):
        history.record(family, Change.LINKS_EXPIRED, by=SYSTEM, count=count)
