"""Opening seats, finding them, and an owner's changes to them."""

import re
from collections.abc import Sequence
from typing import Any

from sqlalchemy import ColumnElement, and_, insert, select, update

from portal.accounts.actors import SYSTEM, Actor
from portal.accounts.models import User
from portal.core import clock
from portal.core.db import db, lock
from portal.core.text import CODE_LENGTH
from portal.family import history
from portal.family.errors import SeatNotFound
from portal.family.models import Change, Family, Seat, SeatStatus, Term
from portal.subscriptions.models import not_ended


def get(code: str) -> Seat:
    code = code.strip().lower()
    is_code = re.fullmatch(rf"[a-z0-9]{{{CODE_LENGTH}}}", code)
    seat = db.session.scalar(select(Seat).where(Seat.code == code)) if is_code else None
    if seat is None:
        raise SeatNotFound(field="code")
    return seat


def open_seats(term: Term, seats: Sequence[dict[str, Any]]) -> None:
    """Insert any number of seats in one statement. Each gives at least its `type_id`."""
    now, lifetime = clock.now(), term.plan.link_lifetime
    shared = {
        "term_id": term.id,
        "is_pass": term.plan.pass_days is not None,
        "created_at": now,
        "updated_at": now,
        "expires_at": clock.add(now, lifetime) if lifetime else None,
    }
    if seats:
        statement = insert(Seat).execution_options(render_nulls=True)
        db.session.execute(statement, [shared | seat for seat in seats])


def write_note(seat: Seat, note: str | None, *, by: Actor) -> None:
    lock(seat.family)
    if seat.note != (note or None):
        seat.note = note or None
        history.record(seat.family, Change.NOTED, by=by, person=seat.member)


def _expired() -> ColumnElement[bool]:
    return and_(Seat.status == SeatStatus.CREATED, Seat.expires_at <= clock.now())


def families_with_expired_links(owner: User) -> Sequence[Family]:
    expired = select(Term.family_id).join(Seat).join(Term.subscription)
    return db.session.scalars(
        select(Family)
        .where(Family.owner_id == owner.id)
        .where(Family.id.in_(expired.where(_expired(), not_ended(clock.now()))))
        .order_by(Family.id)
    ).all()


def renew_expired_links(family: Family) -> None:
    """An expired link does not cost the owner the seat."""
    lock(family)
    for term in family.terms:
        if term.has_ended:
            continue
        canceled = db.session.execute(
            update(Seat)
            .where(Seat.term_id == term.id, _expired())
            .values(status=SeatStatus.CANCELED, canceled_at=clock.now())
            .returning(Seat.type_id, Seat.note)
        ).all()
        open_seats(term, [{"type_id": type_id, "note": note} for type_id, note in canceled])
        if canceled:
            history.record(family, Change.LINKS_EXPIRED, by=SYSTEM, count=len(canceled))
