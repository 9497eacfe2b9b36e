"""Sorting what a customer holds into the panels of the customer zone: one for each plan.

A family is one panel, whether the customer owns it, manages it or has a seat in it. Single
subscriptions of one type are one panel too, so a renewal or a gift only makes it last longer.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime

from portal.accounts import addresses
from portal.accounts.models import User
from portal.billing import gateways
from portal.catalog.models import SubscriptionType
from portal.family import overview, permissions, queries
from portal.family.inviting import invitation_lists
from portal.family.models import Family, Seat, SeatStatus
from portal.family.overview import Summary
from portal.orders import auto_renewal
from portal.orders.auto_renewal import NextCharge
from portal.orders.prices import plan_changes
from portal.subscriptions import periods
from portal.subscriptions.models import Subscription


@dataclass(frozen=True)
class Span:
    """An unbroken run of periods of one type."""

    type: SubscriptionType
    start_at: datetime
    end_at: datetime
    is_running: bool


@dataclass
class Panel:
    """One plan, with all that the customer can see of it and do about it."""

    type: SubscriptionType
    periods: list[Subscription] = field(default_factory=list)  # Not ended, the earliest first.
    places: Summary | None = None  # If the customer looks after its seats.
    seats: list[Seat] = field(default_factory=list)  # The customer's own.
    charges: list[NextCharge] = field(default_factory=list)
    renewable: Subscription | None = None  # A period that a card could renew, but does not.
    startable: Subscription | None = None  # A period that waits, and could start now.
    types_to_take: list[int] = field(default_factory=list)  # Of seats that the customer could take.
    is_reserved: bool = (
        False  # Its first period is only to be read, until the address is confirmed.
    )
    earlier_members: int = 0  # How many from an earlier family could be invited again.

    @property
    def spans(self) -> list[Span]:
        spans: list[Span] = []
        for period in self.periods:
            last = spans[-1] if spans else None
            if last and last.type is period.type and period.start_at == last.end_at:
                spans[-1] = replace(last, end_at=period.end_at)
            else:
                spans.append(Span(period.type, period.start_at, period.end_at, period.is_running))
        return spans

    @property
    def seats_to_leave(self) -> list[Seat]:
        held = [e for e in self.seats if e.status is SeatStatus.ACCEPTED and not e.is_pass]
        return [seat for seat in held if seat.term is seat.family.current_term]


def panels_of(user: User) -> list[Panel]:
    """Return the user's panels: the families that they look after, and then the rest by start."""
    families = queries.families_around(user)
    owned = [each for each in families if each.owner_id == user.id]
    panels: dict[Family | SubscriptionType, Panel] = {}
    kept = [e for e in families if permissions.may_manage(user, e) and not e.has_ended]
    for places in overview.summarise(kept):
        panels[places.family] = panel_of_family(user, places, owned)

    family_of = {term.subscription_id: family for family in owned for term in family.terms}
    seat_of = own_seats(user)

    def panel_for(period: Subscription) -> Panel:
        seat = seat_of.get(period.id)
        key = seat.family if seat else family_of.get(period.id) or period.type
        return panels.setdefault(key, Panel(period.type))

    held = [each for each in periods.held_by(user, ended_too=True) if not each.has_ended]
    for period in sorted(held, key=lambda each: each.start_at):
        panel = panel_for(period)
        seat = seat_of.get(period.id)
        if seat:
            panel.seats.append(seat)
        if not (seat and panel.places):
            panel.periods.append(period)
        may_use = addresses.may_use(user, period)
        panel.is_reserved |= panel.periods == [period] and not may_use
        is_later_term = period.id in family_of and len(panel.periods) > 1
        if not (period.has_started or seat or is_later_term or panel.startable):
            can_start = may_use and plan_changes.can_start_now(period)
            panel.startable = period if can_start else None

    for plan in auto_renewal.list_shown_to(user):
        panel = panels.setdefault(
            (plan.family if plan.seats else None) or plan.type, Panel(plan.type)
        )
        panel.charges.append(auto_renewal.next_charge(plan))
    if gateways.for_cards():
        for period in plan_changes.list_renewable_by_card(user):
            panel_for(period).renewable = period
    return list(panels.values())


def panel_of_family(user: User, places: Summary, owned: Sequence[Family] | None = None) -> Panel:
    """Return the panel of a family that the user looks after, without its periods and charges.

    `owned` is the user's own families, if the caller has them at hand.
    """
    family, term = places.family, places.family.current_term
    panel = Panel(term.subscription.type, places=places)
    is_owner = family.owner_id == user.id
    siblings = owned if owned and is_owner else queries.owned_by(family.owner)
    panel.earlier_members = invitation_lists.count_earlier_members_to_invite(family, siblings)
    wanted = [
        tally.type_id
        for tally in places.tallies
        if tally.taken + tally.invited < tally.total and not term.seating.has_passes
        if not is_owner or term.adds_to_owners_access(tally.type_id)
    ]
    has_seat = (e.term is term and e.status is SeatStatus.ACCEPTED for e in _seats_of(user, wanted))
    if places.open_seats and not any(has_seat):
        panel.types_to_take = wanted
    return panel


def own_seats(user: User) -> dict[int | None, Seat]:
    """Return the seats that the user has or had, by their child subscription's id."""
    own = (seat for seat in queries.seats_around(user) if seat.member_id == user.id)
    return {seat.subscription_id: seat for seat in own}


def _seats_of(user: User, wanted: list[int]) -> list[Seat]:
    return list(own_seats(user).values()) if wanted else []
