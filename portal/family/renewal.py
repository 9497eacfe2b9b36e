"""Which family a new parent subscription renews, and who comes along."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import func, insert, or_, select

from portal.accounts.actors import Actor
from portal.accounts.models import User
from portal.catalog.models import SubscriptionType
from portal.core import clock
from portal.core.db import db
from portal.core.settings import settings
from portal.core.statements import add, in_chunks
from portal.family import history, overview, queue, seats, succession
from portal.family.models import TAKEN, Change, Family, Seat, SeatStatus, Term
from portal.family.plans import SeatPlan
from portal.outbox.notices import Notice
from portal.outbox.queue import Letter, notify_all
from portal.subscriptions import periods
from portal.subscriptions.models import Kind, Subscription

_CARRIED = (
    Seat.type_id,
    Seat.status,
    Seat.member_id,
    Seat.member_since,
    Seat.note,
    Seat.opened_at,
    Seat.invited_email,
    Seat.invited_name,
    Seat.invited_search_text,
    Seat.invitation_message,
    Seat.invited_at,
)


@dataclass(frozen=True)
class Wishes:
    """What an order says about renewing."""

    family: Family | None = None  # The family that it names.
    carry_over: bool = True
    staying: Collection[int] = ()  # The members to keep first, when there is not room for all.
    may_shrink: bool = True  # A stranger's order must not cost an owner their members.


NO_WISHES = Wishes()


def is_in_time(family: Family, moment: datetime) -> bool:
    return moment <= clock.add(family.end_at, settings.renewal_gap)


def continued_by(
    owner: User, parent_type: SubscriptionType, plan: SeatPlan, start: datetime, wishes: Wishes
) -> Family | None:
    """The one family that a subscription starting then renews without naming it."""
    adjacent = [
        family
        for family in overview.owned_by(owner)
        if family.valid_terms and family.end_at <= start and is_in_time(family, start)
    ]
    same_type = [each for each in adjacent if each.last_term.subscription.type_id == parent_type.id]
    roomy = [each for each in adjacent if room_in(plan, each).left_out == 0]
    fitting = [each for each in same_type if wishes.may_shrink or each in roomy] or roomy
    return fitting[0] if len(fitting) == 1 else None


@dataclass(frozen=True)
class Room:
    carried: int
    left_out: int


def room_in(plan: SeatPlan, family: Family) -> Room:
    """How many of the family's members a term with this plan has seats for."""
    members = db.session.execute(
        select(Seat.type_id, func.count())
        .where(Seat.term_id == family.last_term.id, TAKEN, ~Seat.is_pass)
        .group_by(Seat.type_id)
    ).all()
    counts = {} if plan.pass_days else plan.counts
    carried = sum(min(count, counts.get(type_id, 0)) for type_id, count in members)
    return Room(carried, sum(count for _type_id, count in members) - carried)


def renew(
    family: Family, parent: Subscription, plan: SeatPlan, wishes: Wishes, *, by: Actor
) -> Term:
    """Add a term to a locked family."""
    seats.renew_expired_links(family)
    before = family.last_term
    are_copies = not (plan.pass_days or before.plan.pass_days)
    carries_over = wishes.carry_over and are_copies
    term = add(Term(family=family, subscription=parent, plan=plan, carries_over=carries_over))
    room = Counter(plan.counts if carries_over else {})
    kept: list[Any] = []
    dropped: list[Any] = []
    for seat in _in_order_of_claim(before, wishes.staying) if wishes.carry_over else []:
        room[seat.type_id] -= 1
        (kept if room[seat.type_id] >= 0 else dropped).append(seat)
    _open(term, kept)
    carried = sum(seat.member_id is not None for seat in kept)
    history.record(family, Change.RENEWED, by=by, end_at=parent.end_at, count=carried)
    _tell_left_out(term, before, dropped)
    queue.make_room([family.owner_id])
    queue.make_room(queue.members_of(term))
    return term


def _in_order_of_claim(term: Term, staying: Collection[int]) -> list[Any]:
    """Chosen members, then the longest-standing, invitations, and links that were handed out."""
    is_live = or_(TAKEN, Seat.expires_at.is_(None), Seat.expires_at > clock.now())
    rows = db.session.execute(
        select(Seat.id, *_CARRIED)
        .where(Seat.term_id == term.id, Seat.status != SeatStatus.CANCELED, ~Seat.is_pass, is_live)
        .order_by(
            Seat.member_id.is_(None),
            Seat.member_since,
            Seat.invited_email.is_(None),
            Seat.opened_at.is_(None),
            Seat.note.is_(None),
            Seat.id,
        )
    )
    chosen = set(staying)
    return sorted(rows, key=lambda seat: seat.member_id not in chosen)


def _open(term: Term, kept: Sequence[Any]) -> None:
    now, names = clock.now(), [column.key for column in _CARRIED]
    children = _grant_children(term, [seat for seat in kept if seat.member_id])
    successors = [
        dict(
            zip(names, seat[1:], strict=True),
            predecessor_id=seat.id,
            subscription_id=children.get((seat.member_id, seat.type_id)),
            accepted_at=now if seat.member_id else None,
        )
        for seat in kept
    ]
    seats.open_seats(term, successors)
    in_term = select(Seat.subscription_id).where(Seat.term_id == term.id)
    periods.announce("created", Subscription.id.in_(in_term))
    remaining = Counter(term.plan.counts) - Counter(seat.type_id for seat in kept)
    seats.open_seats(term, [{"type_id": type_id} for type_id in remaining.elements()])


def _grant_children(term: Term, members: Sequence[Any]) -> dict[tuple[int, int], int]:
    if not members:
        return {}
    parent = term.subscription
    shared = {
        "kind": Kind.FAMILY,
        "is_paid": term.plan.is_paid,
        "start_at": parent.start_at,
        "end_at": parent.end_at,
        "created_at": clock.now(),
    }
    granted = db.session.execute(
        insert(Subscription).returning(Subscription.user_id, Subscription.type_id, Subscription.id),
        [shared | {"user_id": seat.member_id, "type_id": seat.type_id} for seat in members],
    )
    return {(user_id, type_id): child_id for user_id, type_id, child_id in granted}


def _tell_left_out(term: Term, before: Term, dropped: Sequence[Any]) -> None:
    members = [
        user
        for chunk in in_chunks([seat.member_id for seat in dropped if seat.member_id])
        for user in db.session.scalars(select(User).where(User.id.in_(chunk)).order_by(User.id))
    ]
    invited = [seat.invited_email for seat in dropped if seat.invited_email and not seat.member_id]
    if members or invited:
        succession.tell_of_no_room(term, [*(user.name_and_address for user in members), *invited])
    told = {"owner": term.family.owner.display_name, "end_at": before.subscription.end_at}
    notify_all(Notice.MEMBER_NOT_RENEWED, (Letter(user, told) for user in members))
