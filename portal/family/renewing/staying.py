"""Changing who stays when a paid renewal has too few seats, for as long as it has not started."""

from collections.abc import Collection, Sequence

from sqlalchemy import select, update

from portal.accounts.actors import Actor
from portal.core.db import db
from portal.core.errors import Conflict, Invalid
from portal.core.i18n import _, ngettext
from portal.family import history, rescheduling, seats
from portal.family.history import Change
from portal.family.locks import lock_with_dependents
from portal.family.models import OPEN, Seat, Term
from portal.family.renewing import carry_over
from portal.family.renewing.carry_over import CarriedSeat
from portal.subscriptions import periods
from portal.subscriptions.models import Subscription


def term_before(term: Term) -> Term:
    """Return the term whose people this one takes over, or refuse if it is too late to choose."""
    if not (term.awaits_choice_of_people and term.previous):
        raise Conflict(_("Who stays can be chosen only until the next period starts."))
    return term.previous


def find_staying(term: Term, seat_ids: Collection[int]) -> set[int]:
    """Return those of the previous term's seats whose member or invitee has a seat in this term."""
    return set(carry_over.find_seats_already_held(term, _people(term, seat_ids)))


def choose(term: Term, *, staying: Collection[int], going: Collection[int], by: Actor) -> None:
    """Give some of the previous term's people a seat in this term, and take it from others.

    Both are given by the ids of their seats in the previous term. Anyone in neither stays as they
    are. Members whose future changes are told. Raise `Invalid` if there is no room for all.
    """
    lock_with_dependents([term.family])
    before = term_before(term)
    if len(_people(term, staying)) < len(staying):
        raise Conflict(_("Someone whom you ticked is no longer there. Nothing was changed."))
    dropped = _people(term, find_staying(term, going))
    if dropped:
        _take_places(term, dropped)
        start = term.subscription.start_at
        history.record(term.family, Change.NO_ROOM, by=by, count=len(dropped), start_at=start)
        carry_over.tell_left_out(before, dropped)
    added = _people(term, set(staying) - find_staying(term, staying))
    if too_many := len(carry_over.give_places(before, added, by=by)):
        message = ngettext(
            "That is %(num)d person more than there are places. Nothing was changed.",
            "That is %(num)d people more than there are places. Nothing was changed.",
            too_many,
        )
        raise Invalid(message)


def _people(term: Term, seat_ids: Collection[int]) -> Sequence[CarriedSeat]:
    return carry_over.list_in_order_of_claim(term_before(term), Seat.id.in_(seat_ids), ~OPEN)


def _take_places(term: Term, people: Sequence[CarriedSeat]) -> None:
    """Free these people's seats from this term on. Their present ones stay."""
    terms = term.onwards
    seat_ids = [
        seat_id
        for each in terms
        for seat_id in carry_over.find_seats_already_held(each, people).values()
    ]
    theirs = Seat.id.in_(seat_ids)
    periods.stop_all(Subscription.id.in_(select(Seat.subscription_id).where(theirs)))
    # Unlinked, so that a link of theirs says that it was not renewed, and not that it was canceled.
    db.session.execute(update(Seat).where(theirs).values(is_left_out=True, predecessor_id=None))
    seats.replace(terms, theirs, keep_notes=False)
    rescheduling.move_queued_time_earlier([each.member_id for each in people if each.member_id])
