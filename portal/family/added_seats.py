"""Adding seats to terms that already exist, and taking them away again after a refund."""

from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import datetime

from sqlalchemy import case, select, update

from portal.accounts.actors import Actor
from portal.accounts.models import User
from portal.core import clock
from portal.core.db import db
from portal.family import history, managers, rescheduling, seats
from portal.family.history import Change
from portal.family.locks import lock_with_dependents
from portal.family.models import HANDED_OUT_SIGNS, INVITED, OPEN, TAKEN, Seat, SeatStatus, Term
from portal.family.renewing import seat_chain
from portal.outbox.notices import Notice
from portal.outbox.queue import Letter, notify_all
from portal.subscriptions import periods
from portal.subscriptions.models import Subscription, not_ended

_FIRST_TO_GO = (
    case((OPEN, 0), (Seat.is_closed, 1), (INVITED, 2), else_=3),
    Seat.member_since.desc(),
    case((INVITED, Seat.invited_at)).desc(),
    *HANDED_OUT_SIGNS,
    Seat.id.desc(),
)


def add_seats(terms: Sequence[Term], counts: Mapping[int, int], *, by: Actor) -> None:
    """Open more seats in each of these terms, linked from one term to the next.

    `counts` is by the id of the child type. The terms must be successive ones of one family, which
    the caller has locked.
    """
    type_ids = list(Counter(counts).elements())
    earlier: Sequence[int | None] = [None] * len(type_ids)
    for term in terms:
        _resize(term, Counter(term.seating.counts) + Counter(counts))
        if term.voided_at:
            continue
        predecessors = earlier if term.carries_over else [None] * len(type_ids)
        seats.open_seats(
            term,
            [
                {"type_id": t, "predecessor_id": p}
                for t, p in zip(type_ids, predecessors, strict=True)
            ],
        )
        newest = select(Seat.id).where(Seat.term_id == term.id).order_by(Seat.id.desc())
        earlier = db.session.scalars(newest.limit(len(type_ids))).all()[::-1]
    history.record(terms[0].family, Change.SEATS_ADDED, by=by, count=len(type_ids))


def remove_seats(terms: Sequence[Term], counts: Mapping[int, int], *, by: Actor) -> datetime:
    """Cancel so many seats of each child type in each of these terms, without replacing them.

    Open seats go first, then closed ones, then invitations, and the longest-standing members last.
    Members who lose their access are told, and a manager among them stops being one. Return the
    seats' `canceled_at`.
    """
    family = terms[0].family
    now = clock.now()
    lock_with_dependents([family])
    removed: dict[int, User] = {}
    for term in terms:
        for type_id, count in counts.items():
            going = Seat.id.in_(
                select(Seat.id)
                .where(Seat.term_id == term.id, Seat.type_id == type_id)
                .where((Seat.status != SeatStatus.CANCELED) | Seat.is_closed)
                .order_by(*_FIRST_TO_GO)
                .limit(count)
            )
            losing = (
                select(User).join(Seat).join(Seat.subscription).where(going, TAKEN, not_ended(now))
            )
            removed |= {user.id: user for user in db.session.scalars(losing)}
            periods.stop_all(Subscription.id.in_(select(Seat.subscription_id).where(going)))
            canceled = {"status": SeatStatus.CANCELED, "canceled_at": now, "is_closed": False}
            db.session.execute(
                update(Seat).where(going).values(canceled),
                execution_options={"synchronize_session": False},
            )
        _resize(term, Counter(term.seating.counts) - Counter(counts))
        rescheduling.move_queued_time_earlier(rescheduling.member_ids_of(term))
    seat_chain.keep_handed_out_links_working(family)
    history.record(family, Change.SEATS_REMOVED, by=by, count=sum(counts.values()))
    dismissed = [e for e in family.managers if e.id in removed and not managers.has_seat(family, e)]
    for manager in dismissed:
        managers.dismiss_with_last_seat(family, manager, by=by)
    told = {"owner": family.owner_in_mail, "from_at": None}
    letters = (Letter(user, told | {"was_manager": user in dismissed}) for user in removed.values())
    notify_all(Notice.MEMBER_REMOVED, letters)
    return now


def _resize(term: Term, counts: Mapping[int, int]) -> None:
    term.seating = term.seating.model_copy(update={"counts": dict(counts)})
