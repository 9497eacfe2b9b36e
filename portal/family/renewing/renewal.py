"""Renewing a family: which one a new parent subscription continues, and who comes along.

This module fills a new term once, when it is added. `carry_over` keeps it in step afterwards.
"""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import ColumnElement, func, select

from portal.accounts import addresses
from portal.accounts.actors import Actor
from portal.accounts.models import User
from portal.catalog.models import Sizing, SubscriptionType
from portal.core import clock
from portal.core.db import db
from portal.core.settings import settings
from portal.core.sql import add
from portal.family import history, queries, rescheduling, seats
from portal.family.history import Change
from portal.family.models import HANDED_OUT, HELD, INVITED, OPEN, Family, Seat, Term
from portal.family.renewing import carry_over
from portal.family.renewing.carry_over import CarriedSeat
from portal.family.seating import Line, Seating, adds_to_parent, choose_seating
from portal.subscriptions.models import Subscription


@dataclass(frozen=True)
class RenewalOptions:
    """What an order says about renewing a family."""

    family: Family | None = None  # The family to renew, if the order names one.
    carry_over: bool = True  # False to start the new term with nobody in it.
    staying: Collection[int] = ()  # The members to keep first, when there is not room for all.
    leaving: Collection[int] = ()  # Former members whom a late renewal is not to bring along.
    # False for a gift or a guest's order: a stranger must not cost an owner their members.
    may_shrink: bool = True
    # True if the account itself placed the order, and not just someone who knows its address.
    is_own: bool = False


DEFAULT_RENEWAL = RenewalOptions()


def is_within_renewal_gap(family: Family, moment: datetime) -> bool:
    """Return whether the moment is at most `PORTAL_RENEWAL_GAP` after the family's end."""
    return moment <= clock.add(family.end_at, settings.renewal_gap)


def find_family_to_renew(
    owner: User,
    parent_type: SubscriptionType,
    seating: Seating,
    start: datetime,
    renewal_options: RenewalOptions,
) -> Family | None:
    """Return the family that a new parent subscription renews when its order names none.

    The family must end at `start`, or up to the renewal gap before it. Families of the same type
    are preferred; failing those, any whose members all fit into `seating`. Without `may_shrink` the
    members must fit in either case. Return None unless exactly one family is left.
    """
    # An account that has not proved its address might be someone else's. So its own orders
    # renew only the families that it may use, and others' orders only those that await the proof.
    wants_usable_ones = renewal_options.is_own or not owner.is_only_registered
    adjacent = [
        family
        for family in queries.owned_by(owner)
        if family.valid_terms and family.end_at <= start and is_within_renewal_gap(family, start)
        if addresses.may_use(owner, family) == wants_usable_ones
    ]
    same_type = [each for each in adjacent if each.last_term.subscription.type_id == parent_type.id]
    roomy = [each for each in adjacent if room_in(parent_type, seating, each).left_out == 0]
    fitting = [each for each in same_type if renewal_options.may_shrink or each in roomy] or roomy
    return fitting[0] if len(fitting) == 1 else None


@dataclass(frozen=True)
class Room:
    """How many of a family's members a new term would carry over, and what it would leave out."""

    carried: int
    left_out: int
    # Those among the left out whose child type the seating lacks, by that type's id.
    without_type: Mapping[int, int]
    invitees_left_out: Sequence[str] = ()  # The addresses whose invitation would not go on.
    links_left_out: int = 0  # How many handed-out links would not.

    @property
    def crowded_out(self) -> int:
        """How many are left out only because their child type has too few seats."""
        return self.left_out - sum(self.without_type.values())


def room_in(parent_type: SubscriptionType, seating: Seating | None, family: Family) -> Room:
    """Work out who in the family's last term would and would not fit into a term of this type."""
    term = family.last_term
    members = _count_by_type(term, HELD & needs_seat_under(parent_type, family))
    room = Counter(seating.counts if seating and not seating.has_passes else {})
    carried = (members & room).total()
    without_type = {type_id: count for type_id, count in members.items() if type_id not in room}
    left_out = members.total() - carried
    if term.has_ended or not Counter(term.seating.counts) - room:
        return Room(carried, left_out, without_type)
    room -= members
    invitees = []
    for seat in carry_over.list_in_order_of_claim(term, INVITED):
        if room[seat.type_id]:
            room[seat.type_id] -= 1
        elif seat.invited_email:
            invitees.append(seat.invited_email)
    links = _count_by_type(term, OPEN & HANDED_OUT & ~Seat.is_pass) - room
    return Room(carried, left_out, without_type, invitees, links.total())


def suggest_type(family: Family, types: Sequence[SubscriptionType]) -> SubscriptionType:
    """Return the family's own type, or else the one of these that leaves out the fewest members."""
    last = family.last_term

    def count_left_out(parent_type: SubscriptionType) -> int:
        count = queries.size_of(last) if parent_type.sizing is Sizing.DYNAMIC else None
        seating = choose_seating(parent_type, [Line(parent_type, count)])
        return room_in(parent_type, seating, family).left_out

    same = last.subscription.type
    return same if same in types else min(types, key=count_left_out)


def needs_seat_under(parent_type: SubscriptionType, family: Family) -> ColumnElement[bool]:
    """Return the condition that leaves out an owner's own seat if this type gives them as much."""
    child_types = {type_id for term in family.terms for type_id in term.seating.counts}
    useful = [each for each in child_types if adds_to_parent(parent_type, each)]
    return Seat.member_id.is_distinct_from(family.owner_id) | Seat.type_id.in_(useful)


def _count_by_type(term: Term, state: ColumnElement[bool]) -> Counter[int]:
    counts = select(Seat.type_id, func.count()).where(Seat.term_id == term.id, state)
    return Counter(dict(db.session.execute(counts.group_by(Seat.type_id)).all()))


def renew(
    family: Family,
    parent: Subscription,
    seating: Seating,
    renewal_options: RenewalOptions,
    *,
    by: Actor,
) -> Term:
    """Add a term to a family, and carry over as many of the last term's seats as fit.

    The owner and the members who are left out are told. Nobody is carried into or out of a term of
    passes. The caller must have locked the family.
    """
    seats.replace_expired_links(family)
    before = family.last_term
    has_no_passes = not (seating.has_passes or before.seating.has_passes)
    carries_over = renewal_options.carry_over and has_no_passes
    term = add(Term.of(family, parent, seating, carries_over=carries_over))
    room = Counter(seating.counts if carries_over else {})
    kept: list[CarriedSeat] = []
    dropped: list[CarriedSeat] = []
    for seat in _chosen_first(before, renewal_options) if renewal_options.carry_over else []:
        if not carry_over.needs_seat(term, seat):
            continue
        room[seat.type_id] -= 1
        (kept if room[seat.type_id] >= 0 else dropped).append(seat)
    _open_seats_of_new_term(term, kept)
    carried = sum(seat.member_id is not None for seat in kept)
    history.record(family, Change.RENEWED, by=by, end_at=parent.end_at, count=carried)
    carry_over.report_no_room(term, dropped)
    carry_over.tell_left_out(before, dropped)
    rescheduling.move_queued_time_later([family.owner_id])
    rescheduling.move_queued_time_later(rescheduling.member_ids_of(term))
    return term


def _chosen_first(term: Term, renewal_options: RenewalOptions) -> list[CarriedSeat]:
    """Return the seats to carry over in order of claim, but with the owner's choices applied."""
    staying, leaving = set(renewal_options.staying), set(renewal_options.leaving)
    coming = [
        seat for seat in carry_over.list_in_order_of_claim(term) if seat.member_id not in leaving
    ]
    return sorted(coming, key=lambda seat: seat.member_id not in staying)


def _open_seats_of_new_term(term: Term, kept: Sequence[CarriedSeat]) -> None:
    """Open all of a new term's seats: a successor for each kept seat, and the rest as open ones."""
    successors = carry_over.grant_child_subscriptions(term, kept)
    for earlier, successor in zip(kept, successors, strict=True):
        successor["predecessor_id"] = earlier.id
    seats.open_seats(term, successors)
    seats.open_the_rest(term, Counter(seat.type_id for seat in kept))
