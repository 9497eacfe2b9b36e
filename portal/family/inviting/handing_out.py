"""Keeping a link that was handed out for the person who got it.

The portal cannot see whom a link is sent to, so it notes each sign that one may have left the page:
the `mark_` functions. Whatever needs a seat and was given none, such as a list or a join link, asks
`pick`. That takes the untouched seats first, and from the end that pages show last, because a link
can also be selected by hand. When only handed-out links are left, `report_reuse` says so.
"""

from collections.abc import Sequence
from contextlib import suppress
from datetime import timedelta
from typing import NamedTuple

from sqlalchemy import ColumnElement, select, update

from portal.accounts.actors import SYSTEM, Actor
from portal.accounts.models import User
from portal.accounts.throttles import Throttle, Throttled
from portal.core import clock
from portal.core.db import db
from portal.core.i18n import _
from portal.core.transactions import lock
from portal.family import history, seats
from portal.family.errors import NotEnoughSeats
from portal.family.history import Change
from portal.family.locks import lock_with_dependents
from portal.family.models import HANDED_OUT, HANDED_OUT_SIGNS, OPEN, Family, Seat, SeatStatus, Term
from portal.family.renewing import seat_chain
from portal.outbox.notices import Notice
from portal.outbox.queue import notify

# A join link may take hundreds of printed cards' places in a day, and one mail says enough.
_MAILS_ABOUT_REUSE = Throttle("reuse/family", limit=1, window=timedelta(days=1))


class Picked(NamedTuple):
    """An open seat, as plain columns because a list may need 100,000."""

    id: int
    code: str
    is_handed_out: bool


def pick(term: Term, type_id: int | None, count: int) -> list[Picked]:
    """Return up to `count` of the term's open seats, the least likely to be with someone first."""
    free = select(Seat.id, Seat.code, HANDED_OUT).where(Seat.term_id == term.id, OPEN)
    if type_id:
        free = free.where(Seat.type_id == type_id)
    # Two queries, because the usual one can follow an index and stop early.
    untouched = free.where(~HANDED_OUT).order_by(Seat.id.desc())
    rows = list(db.session.execute(untouched.limit(count)))
    if len(rows) < count:
        shown_longest_ago = Seat.shared_at
        rest = free.where(HANDED_OUT).order_by(*HANDED_OUT_SIGNS, shown_longest_ago, Seat.id.desc())
        rows += db.session.execute(rest.limit(count - len(rows)))
    return [Picked(*row) for row in rows]


def find_next(term: Term, type_id: int | None) -> Seat | None:
    """Return the first seat that `pick` would take, or None if the term has no open one."""
    picked = pick(term, type_id, 1)
    return db.session.get(Seat, picked[0].id) if picked else None


def find_next_in_family(family: Family, type_id: int | None = None) -> Seat | None:
    """Return the next open seat of the earliest term that has one."""
    terms = [term for term in family.valid_terms if not term.has_ended]
    return next((seat for term in terms if (seat := find_next(term, type_id))), None)


def lock_next(family: Family, type_id: int | None = None) -> Seat:
    """Lock the family and return its next open seat, or raise `NotEnoughSeats`."""
    lock_with_dependents([family])
    seats.make_room(family.current_term)
    seat = find_next_in_family(family, type_id)
    if seat is None:
        raise NotEnoughSeats(_("All places are taken."))
    return seat


def seat_to_use_for(chosen: Seat) -> Seat:
    """Return the seat to give to a new person in place of one that was picked by hand.

    That is another open seat of the same kind, if its link is less likely to be with someone.
    """
    spare = find_next(chosen.term, chosen.type_id)
    if spare and (spare.handed_out_signs < chosen.handed_out_signs or not chosen.is_open):
        return spare
    return chosen


def mark_shown(seat: Seat) -> None:
    """Note that "Share a place" showed this link. The caller must have locked the family."""
    seat.shared_at = clock.now()
    seat_chain.keep_handed_out_links_working(seat.family)


def mark_sent(link: Seat) -> bool:
    """Note that a link was copied, sent by an app or shown as a QR code.

    Return whether it is still good to send, which it may not be on a page that was left open.
    """
    seat = seat_chain.lock_current(link)
    if not seat.is_open or seat.term.has_ended or link.link_has_expired:
        return False
    seat.sent_at = clock.now()
    seat_chain.keep_handed_out_links_working(seat.family)
    return True


def mark_listed(family: Family, seat_ids: Sequence[int] | None = None) -> None:
    """Note that these links, or all the family's open ones, were printed or exported."""
    lock(family)
    terms = [term.id for term in family.valid_terms if not term.has_ended]
    listed: ColumnElement[bool] = Seat.term_id.in_(terms) & OPEN
    if seat_ids is not None:
        listed &= Seat.id.in_(seat_ids)
    db.session.execute(
        update(Seat).where(listed).values(listed_at=clock.now()),
        execution_options={"synchronize_session": False},
    )
    seat_chain.keep_handed_out_links_working(family)


def is_first_view(seat: Seat, viewer: User | None) -> bool:
    """Return whether this is the first view of an unused link by someone other than the owner."""
    is_owner = viewer is not None and viewer.id == seat.family.owner_id
    return seat.opened_at is None and seat.status is SeatStatus.CREATED and not is_owner


def mark_opened(seat: Seat) -> None:
    """Note the first view of a link."""
    if seat.term.later_terms:  # Only then is more written than the one row.
        lock(seat.family)
        seat_chain.keep_handed_out_links_working(seat.family)
    unopened = update(Seat).where(Seat.id == seat.id, Seat.opened_at.is_(None))
    db.session.execute(unopened.values(opened_at=clock.now()))


def report_reuse(family: Family, count: int, *, by: Actor = SYSTEM) -> None:
    """Record that so many handed-out links went to other people, for want of untouched ones.

    The owner is also mailed, unless they did it themselves and so were told on the page.
    """
    if not count:
        return
    history.record(family, Change.LINKS_REUSED, by=by, count=count)
    if by.user_id != family.owner_id:
        with suppress(Throttled):
            _MAILS_ABOUT_REUSE.spend(family.id)
            notify(Notice.LINKS_REUSED, family.owner, family=family.title_in_mail, url=family.url)
