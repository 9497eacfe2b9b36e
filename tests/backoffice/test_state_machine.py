"""Random accounts that buy, join and are given things, and that staff merge, move and block."""

from contextlib import suppress
from datetime import timedelta

import pytest
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule

from portal.accounts.models import Role
from portal.backoffice import address_correction, blocking, checks, free_access, merging
from portal.catalog import lookup
from portal.core import clock
from portal.core.errors import PortalError
from portal.core.transactions import transaction
from portal.family import queries
from portal.payments import ledger
from portal.subscriptions import periods
from portal.tables.lists.people import Person
from tests.support import site, story
from tests.support.lives import live

picks = st.integers(0, 2)


def days_of(*people, only=lambda _held: True):
    """The coming days on which one of them can read."""
    days = [clock.now() + timedelta(days=n, hours=12) for n in range(3000)]
    held = [(e.start_at, e.end_at) for p in people for e in periods.held_by(p) if only(e)]
    return {day for start, end in held for day in days if start <= day < end}


def is_own(held):
    return held.kind != "family" and bool(held.type.access)


def is_single(held):
    return is_own(held) and not held.type.family


class Accounts(RuleBasedStateMachine):
    def __init__(self, time, seen):
        super().__init__()
        self.time, self.seen, self.made = time, seen, 0
        time.set("2027-03-10 10:00")
        site.reset()
        self.staff = story.person("desk@example.com", role=Role.SUPPORT)
        self.people = [story.person(self.new_address()) for _ in range(3)]
        self.families = [story.buy_term(self.people[2]).family]
        for who in (0, 1):
            self.buy(who, "web_month")
            self.join(who, 0)

    def new_address(self):
        self.made += 1
        return f"p{self.made}@example.com"

    @rule(who=picks, code=st.sampled_from(["web_month", "web_year", "duo_year", "family_year"]))
    def buy(self, who, code):
        if term := queries.find_term_of_parent(story.buy(self.people[who], code)):
            self.families.append(term.family)

    @rule(who=picks, which=st.integers(0, 9))
    def join(self, who, which):
        term = self.families[which % len(self.families)].current_term
        with suppress(PortalError, IndexError):  # It has ended, is full, or has them already.
            story.join(term, self.people[who])

    @rule(who=picks)
    def is_given_a_month(self, who):
        person, given = self.people[who], lookup.get("web_month")
        held = periods.held_by(person)
        is_left_out = person.is_blocked or any(each.kind == "free" for each in held)
        with transaction():
            free_access.give(Person(1, person.email, None), given, None, staff=self.staff)
        assert len(periods.held_by(person)) == len(held) + (not is_left_out)

    @rule(who=picks)
    def is_blocked_or_unblocked(self, who):
        person = self.people[who]
        before = days_of(*self.people)
        with transaction():
            (blocking.unblock if person.is_blocked else blocking.block)(person)
        assert days_of(*self.people) == before

    @rule(who=picks)
    def address_is_corrected(self, who):
        person = self.people[who]
        before = days_of(person)
        with transaction():
            blocking.unblock(person)
        with transaction():
            address_correction.correct(person, self.new_address(), staff=self.staff)
        assert days_of(person) == before

    @rule(who=picks, offset=st.integers(1, 2))
    def merge(self, who, offset):
        duplicate, kept = both = self.people[who], self.people[(who + offset) % 3]
        for each in both:
            with transaction():
                blocking.unblock(each)
        days, payments = days_of(*both), {p.id for each in both for p in ledger.made_by(each)}
        paid_for = len(days_of(duplicate, only=is_single)) + len(days_of(kept, only=is_own))
        families = {family.id for each in both for family in queries.owned_by(each)}
        with transaction():
            merging.merge(duplicate, kept, by=story.STAFF)
        assert days_of(kept) >= days
        assert len(days_of(kept, only=is_own)) >= paid_for - 1  # Clocks change by an hour.
        assert {each.id for each in ledger.made_by(kept)} == payments
        assert {each.id for each in queries.owned_by(kept)} == families
        self.people[who] = story.person(self.new_address())
        self.seen["merges"] += 1

    @rule(days=st.sampled_from([1, 20, 200]))
    def let_time_pass(self, days):
        self.time.passes(days=days)

    @invariant()
    def the_data_is_in_order(self):
        assert list(checks.breaches()) == []

    def teardown(self):
        self.merge(0, 1)
        self.the_data_is_in_order()


@pytest.mark.slow
@pytest.mark.one_database("postgresql")
@pytest.mark.long
def test_nothing_that_staff_do_to_accounts_loses_what_they_hold(app, database, time):
    seen = {"merges": 0}
    live(lambda: Accounts(time, seen), seed=database, lives=2, steps=20)
    assert seen["merges"] >= 2
