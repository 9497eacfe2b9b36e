"""Random lives of two families, checked against a model that knows nothing of seats or links.

`test_random_organisations.py` goes on from here, with the ways in and out that need no link.
"""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import partial
from itertools import combinations

import pytest
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    invariant,
    precondition,
    rule,
)
from sqlalchemy import select

from portal.accounts.models import User
from portal.backoffice import checks
from portal.core import clock
from portal.core.db import db
from portal.core.errors import PortalError
from portal.family import removals_and_swaps
from portal.family.history import Cause
from portal.family.inviting import invitations, whole_lists
from portal.family.models import Term
from portal.subscriptions import periods
from portal.tables.lists.people import People, Person
from tests.support import site, story
from tests.support.lives import live

LENGTH = timedelta(days=30)
picks = st.integers(0, 59)
people = st.sampled_from([f"person{number}@example.com" for number in range(4)])


@dataclass(eq=False)
class Period:
    term_id: int
    start: datetime
    end: datetime
    size: int
    members: list = field(default_factory=list)  # The longest-standing first.
    invited: list = field(default_factory=list)
    inherited: set = field(default_factory=set)  # Who is here because of the period before.
    is_queued: bool = False
    # Who left a later period after this one had ended, and of those, who had been carried there.
    outdated: set = field(default_factory=set)
    barred: set = field(default_factory=set)

    def drop(self, email):
        self.members = [each for each in self.members if each != email]
        self.invited = [each for each in self.invited if each != email]

    def drop_retired(self):
        """When an ended period loses its outdated people is the product's choice."""
        left = {seat.member.email for seat in story.seats_of(self.term, "accepted")}
        for email in self.outdated - left - {*invited_to(self.term)}:
            self.drop(email)

    @property
    def has_room(self):
        return len(self.members) + len(self.invited) < self.size

    @property
    def term(self):
        return db.session.get(Term, self.term_id)


class Families(RuleBasedStateMachine):
    def __init__(self, time):
        super().__init__()
        self.time = time
        time.set("2027-03-10 10:00")  # Hundreds of lives in a row would pass the year 2200.
        site.reset()
        story.edit_type("team_year", length="30 days", extension="start_now")
        story.people(4)
        self.families = []
        story.edit_type("web_month", length="30 days", upgrades_to=["web_year"])
        self.donor = story.person("donor@example.com")
        self.gifts = []  # Those that were not refunded.
        self.additions = []  # Each: its payment, its periods and its count.
        self.bumped = set()  # Who lost a place when added seats were refunded.
        self.upgrades = []  # Each: its payment, and the family or the end that was given up.

    def pick(self, number):
        """A family's periods that have not ended."""
        living = [[p for p in family if p.end > clock.now()] for family in self.families]
        living = [each for each in living if each]
        return living[number % len(living)]

    def is_alive(self):
        return any(p.end > clock.now() for family in self.families for p in family)

    def family_of(self, period):
        return next(family for family in self.families if period in family)

    def forget(self, living, email):
        """A refund must not bring them back from a period that has ended."""
        family = self.family_of(living[0])
        ended = family[: family.index(living[0])]
        for period in ended:
            period.outdated.add(email)
        for period in ended[-1:] if email in living[0].inherited else []:
            period.barred.add(email)
        for period in living:
            period.drop(email)
            period.inherited.discard(email)

    def close_up(self, family):
        end = clock.now()
        for period in family:
            if period.is_queued and period.start > end and period.start > clock.now():
                period.start, period.end = end, end + (period.end - period.start)
            end = max(clock.now(), period.end)

    @precondition(lambda self: len(self.families) < 2 or not self.is_alive())
    @rule(size=st.integers(1, 3))
    def buy(self, size):
        owner = story.person(f"owner{len(self.families)}@example.com")
        term = story.buy_term(owner, "team_year", size)
        self.families.append([Period(term.id, clock.now(), clock.now() + LENGTH, size)])

    @precondition(lambda self: any(self.families))
    @rule(number=picks, size=st.integers(1, 3))
    def renew(self, number, size):
        candidates = [family for family in self.families if family]
        family = candidates[number % len(candidates)]
        last = family[-1]
        last.drop_retired()
        assert not last.barred & {*last.members, *last.invited}
        start = max(clock.now(), *(period.end for period in family))
        members = last.members[:size]
        term = story.renew(last.term, count=size)
        # Which invitations come along when not all fit is the product's choice.
        invited = invited_to(term)
        assert set(invited) <= set(last.invited)
        assert len(invited) == min(len(last.invited), size - len(members))
        inherited = {*members, *invited}
        family.append(
            Period(term.id, start, start + LENGTH, size, members, invited, inherited, True)
        )

    @precondition(is_alive)
    @rule(number=picks, email=people, seat_number=picks)
    def activate(self, number, email, seat_number):
        living = self.pick(number)
        first = living[0]
        reserved = [s for s in story.seats_of(first.term, "created") if s.invited_email == email]
        links = reserved or story.open_seats(first.term)
        assert bool(links) == (first.has_room or email in first.invited)
        if not links:
            return
        self.time.passes(seconds=1)
        accepted = attempt(story.activate, links[seat_number % len(links)], user(email))
        assert accepted == (email not in first.members)
        if accepted:
            self.joined(living, email)

    def joined(self, living, email):
        self.time.passes(seconds=1)  # So that "longest-standing" has no ties.
        self.forget(living, email)
        for period in [each for each in living if each.has_room]:
            period.members.append(email)
            period.inherited |= set() if period is living[0] else {email}

    @precondition(is_alive)
    @rule(number=picks, email=people)
    def invite(self, number, email):
        living = self.pick(number)
        if not living[0].has_room:
            return
        accepted = attempt(story.invite, story.open_seats(living[0].term)[0], email)
        assert accepted == all(email not in p.members + p.invited for p in living)
        for period in [each for each in living if each.has_room and accepted]:
            period.invited.append(email)
            period.inherited |= set() if period is living[0] else {email}

    @precondition(is_alive)
    @rule(number=picks, how=st.sampled_from([story.remove, story.leave]))
    def release(self, number, how):
        living = self.pick(number)
        if living[0].members:
            email = living[0].members[number % len(living[0].members)]
            how(
                next(
                    s for s in story.seats_of(living[0].term, "accepted") if s.member.email == email
                )
            )
            self.forget(living, email)

    @precondition(is_alive)
    @rule(number=picks, email=people)
    def send_a_list_without(self, number, email):
        living = self.pick(number)
        family, first = living[0].term.family, living[0]
        everyone = {each for period in living for each in period.members + period.invited}
        listed = People(
            [Person(1, each, None) for each in {*everyone, "a@b.example"} - {email}], []
        )
        type_id = first.term.seating.type_or_first(None)
        going = whole_lists.find_absentees(family, type_id, listed, sender=family.owner)
        assert {each.email for each in going.people} == everyone & {email}
        by = story.as_customer(family.owner)
        removals_and_swaps.remove_all(family, going.seat_ids, by=by, cause=Cause.LIST)
        if going.people:
            self.forget(living, email)

    @precondition(is_alive)
    @rule(number=picks)
    def withdraw(self, number):
        living = self.pick(number)
        for seat in [s for s in story.seats_of(living[0].term) if s.is_invited][:1]:
            story.as_owner(invitations.withdraw, seat)
            self.forget(living, seat.invited_email)

    @precondition(is_alive)
    @rule(number=picks, which=picks, refunded=st.booleans())
    def stop_or_refund(self, number, which, refunded):
        living = self.pick(number)
        period = living[which % len(living)]
        family = self.family_of(period)
        is_built_on = refunded and any(period in added_to for _, added_to, _ in self.additions)
        if not attempt(story.refund if refunded else story.stop, period.term.subscription):
            assert is_built_on
            return
        assert not is_built_on
        if refunded or period.start > clock.now():
            for following in family[family.index(period) + 1 :][:1]:
                following.inherited &= period.inherited
            self.catch_up(living, period)
            family.remove(period)
        else:
            period.end = clock.now()
        self.close_up(family)

    def catch_up(self, living, gone):
        """Those whom it had no room for get their chance in the periods after it."""
        index = living.index(gone)
        for period in living[index + 1 :] if index else []:
            before = living[index - 1]
            placed = {*gone.members, *gone.invited, *period.members, *period.invited}
            waiting = {*before.members, *before.invited} - placed
            joined = {seat.member.email for seat in story.seats_of(period.term, "accepted")}
            invited = invited_to(period.term)
            added = {*joined, *invited} - {*period.members, *period.invited}
            assert added <= waiting
            period.members += added & joined
            period.members.sort(key=partial(member_since, period.term))
            period.invited += added - joined
            # Only someone who lost a place to a refund of added seats may stay out of a free one.
            assert not period.has_room or waiting - added <= self.bumped
            period.inherited = linked_people(period.term)

    @precondition(is_alive)
    @rule(number=picks, days=st.integers(1, 40))
    def move_the_end(self, number, days):
        living = self.pick(number)
        period = living[0]
        end = max(period.start, clock.now()) + timedelta(days=days)
        period.end = (
            min(end, living[1].start) if living[1:] and living[1].start > clock.now() else end
        )
        story.move(period.term.subscription, end=period.end.isoformat())
        self.close_up(self.family_of(period))

    @precondition(is_alive)
    @rule(number=picks, count=st.integers(1, 2))
    def add_seats(self, number, count):
        living = self.pick(number)
        self.additions.append((story.add_seats(living[0].term, count), living, count))
        for period in living:
            period.size += count

    @precondition(lambda self: self.additions)
    @rule(number=picks)
    def refund_added_seats(self, number):
        payment, added_to, count = self.additions.pop(number % len(self.additions))
        for period in added_to:
            period.drop_retired()
        story.settle(payment, "refunded")
        for period in added_to:
            before = {*period.members, *period.invited}
            period.size -= count
            period.members = period.members[: period.size]
            if any(period in family for family in self.families):
                kept = invited_to(period.term)
                assert len(kept) == min(len(period.invited), period.size - len(period.members))
                period.invited = kept
            self.bumped |= before - {*period.members, *period.invited}
        for period in [p for family in self.families for p in family]:
            period.inherited = linked_people(period.term)

    @precondition(is_alive)
    @rule(number=picks)
    def upgrade_a_member(self, number):
        living = self.pick(number)
        for seat in story.seats_of(living[0].term, "accepted")[:1]:
            payment = story.upgrade(seat.subscription, "web_year")
            self.upgrades.append((payment, self.family_of(living[0])))
            self.forget(living, seat.member.email)

    @rule(email=people)
    def upgrade_a_gift(self, email):
        for gift in [each for each in self.gifts if each.recipient_email == email]:
            if (held := gift.subscription) and held.is_running and held.start_at < clock.now():
                end = held.end_at
                payment = story.upgrade(held, "web_year")
                unused = round(990 * ((end - clock.now()) / LENGTH) + 1e-9)
                assert (payment.amount, held.has_ended) == (10000 - unused, True)
                story.settle(payment, "refunded")
                assert held.end_at == end

    @precondition(lambda self: self.upgrades)
    @rule(number=picks)
    def refund_a_members_upgrade(self, number):
        payment, family = self.upgrades.pop(number % len(self.upgrades))
        story.settle(payment, "refunded")
        living, email = [p for p in family if p.end > clock.now()], payment.user.email
        if living and living[0].has_room and email not in living[0].members:
            self.joined(living, email)

    @rule(email=people, days=st.integers(0, 20))
    def give(self, email, days):
        day = (clock.now() + timedelta(days=days)).isoformat()
        self.gifts.append(story.give(self.donor, email, "web_month", day))
        story.deliver_gifts()

    @precondition(lambda self: self.gifts)
    @rule(number=picks)
    def refund_a_gift(self, number):
        story.settle(self.gifts.pop(number % len(self.gifts)).payment, "refunded")

    @invariant()
    def due_gifts_are_whole_and_never_overlap(self):
        delivered = [gift.subscription for gift in self.gifts if gift.subscription]
        assert all(held.end_at - held.start_at == LENGTH for held in delivered)
        for one, other in combinations(delivered, 2):
            is_apart = one.end_at <= other.start_at or other.end_at <= one.start_at
            assert is_apart or one.user_id != other.user_id

    @rule(days=st.integers(1, 35))
    def let_time_pass(self, days):
        self.time.passes(days=days)
        story.deliver_gifts()
        assert all(bool(gift.sent_at) == (gift.starts_at <= clock.now()) for gift in self.gifts)

    @invariant()
    def the_data_is_in_order(self):
        assert list(checks.breaches()) == []

    @invariant()
    def everyone_has_the_access_that_the_model_gives(self):
        now = clock.now()
        expected = sorted(
            (email, max(now, period.start), period.end)
            for family in self.families
            for period in family
            for email in period.members
            if period.end > now
        )
        members = db.session.scalars(select(User).where(User.email.startswith("person")))
        held = [
            (m.email, max(now, s.start_at), s.end_at)
            for m in members
            for s in periods.held_by(m)
            if s.kind == "family"
        ]
        assert sorted(held) == expected


def invited_to(term):
    return [seat.invited_email for seat in story.seats_of(term) if seat.is_invited]


def member_since(term, email):
    taken = story.seats_of(term, "accepted")
    return next(seat.member_since for seat in taken if seat.member.email == email)


def linked_people(term):
    """Which seats a refund of added ones unlinks is the product's choice too."""
    linked = [s for s in story.seats_of(term) if s.predecessor_id and s.status != "canceled"]
    return {seat.member.email if seat.member else seat.invited_email for seat in linked}


def user(email):
    return db.session.scalars(select(User).where(User.email == email)).one()


def attempt(operation, *arguments):
    try:
        operation(*arguments)
    except PortalError:
        return False
    return True


@pytest.mark.slow
@pytest.mark.one_database("postgresql")
def test_any_life_of_a_family_keeps_the_invariants_and_matches_the_model(configure, database, time):
    configure(timezone="UTC")
    live(lambda: Families(time), seed=database, lives=5, steps=40)
