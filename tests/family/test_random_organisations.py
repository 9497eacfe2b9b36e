"""Random lives of an organisation's family: every way in and out, renewals and suspension.

The model knows only who was last sent away, and whom the directory wants.
"""

from contextlib import suppress

import pytest
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

from portal.accounts import credentials
from portal.backoffice import checks
from portal.core.errors import PortalError
from portal.core.transactions import transaction
from portal.family import queries, removals_and_swaps
from portal.family.history import Cause
from portal.family.inviting import invitation_lists, whole_lists
from portal.orders import on_invoice
from portal.organisations import admitting, company_sign_in, domain_places, licences, usage
from portal.organisations.directory import queue
from portal.subscriptions import periods
from portal.tables.lists.people import People, Person
from tests.support import site, story
from tests.support.lives import live
from tests.support.organisations import (
    DOMAIN,
    Directory,
    add_on_invoice,
    load_campus,
    sell_on_invoice,
    vouch,
)

EMAILS = [*(f"p{number}@{DOMAIN}" for number in range(4)), "outside@example.com"]
people = st.sampled_from(EMAILS)
sizes = st.sampled_from([1, 2, 3, None])  # None is a site licence.
picks = st.integers(0, 59)


class Organisation(RuleBasedStateMachine):
    def __init__(self, app, time):
        super().__init__()
        self.app, self.time = app, time
        time.set("2027-03-10 10:00")
        site.reset()
        load_campus()
        for code in ("team_year", "campus_year"):
            story.edit_type(code, length="100 days")
        self.owner = story.confirm(story.person("owner@example.com"))
        self.users = {email: story.confirm(story.person(email)) for email in EMAILS}
        self.sent_away = set()  # They must have no access, now or later.
        self.wanted = set()  # The directory has them active, and they have not gone since.
        self.payments = []

    def sell(self, size, **options):
        code = "team_year" if size else "campus_year"
        self.payments.append(sell_on_invoice(self.owner, code, size, **options))

    @initialize(size=sizes, first=st.lists(people, unique=True))
    def buy(self, size, first):
        self.sell(size)
        self.family = vouch(story.term_of(self.payments[0]).family).family
        self.directory, self.active = Directory(self.app, self.family), set()
        for email in first:
            self.switch_in_the_directory(email, is_deleted=False)

    def seat_of(self, email):
        return admitting.find_own_seat(self.family, self.users[email])

    def comes(self, email, operation):
        """Let someone try a way in. It must fail for whom the directory has deactivated."""
        had_seat = self.seat_of(email)
        with suppress(PortalError), transaction():
            operation(self.users[email])
        if self.seat_of(email) and not had_seat:
            assert email in self.active or email not in self.directory.ids
            self.sent_away.discard(email)

    def goes(self, *emails):
        self.sent_away |= {*emails}
        self.wanted -= {*emails}

    @rule(email=people, is_deleted=st.booleans())
    def switch_in_the_directory(self, email, is_deleted):
        self.time.passes(seconds=1)
        self.active ^= {email}
        if email in self.active:
            self.directory.set_active(email, True)
            self.sent_away.discard(email)
            self.wanted |= {email} - {EMAILS[-1]}
        else:
            self.directory.delete(email) if is_deleted else self.directory.set_active(email, False)
            self.goes(email)

    @rule(email=st.sampled_from(EMAILS[:-1]))
    def sign_in_with_the_company(self, email):
        organisation = licences.find(self.family)
        self.comes(email, lambda user: company_sign_in.take_seat(organisation, user, email))

    @rule(email=people)
    def take_a_place_by_domain(self, email):
        with transaction():
            credentials.confirm_address(self.users[email])
        self.comes(email, lambda user: domain_places.take(licences.find(self.family), user))

    @rule(email=people)
    def accept_an_invitation(self, email):
        for seat in queries.invitations_for(self.users[email])[:1]:
            assert email not in self.sent_away
            with suppress(PortalError):
                story.activate(seat, self.users[email])

    @rule(email=people, how=st.sampled_from([story.remove, story.leave]))
    def go_by_hand(self, email, how):
        if not self.family.has_ended and (seat := self.seat_of(email)):
            how(seat)
            self.goes(email)

    @rule(emails=st.sets(people, min_size=1))
    def send_a_list_of_everyone(self, emails):
        listed = People([Person(1, each, None) for each in sorted(emails)], [])
        type_id, by = licences.find(self.family).newcomers_type_id, story.as_customer(self.owner)
        going = whole_lists.find_absentees(self.family, type_id, listed, sender=self.owner)
        with suppress(PortalError):
            done = invitation_lists.invite(
                self.family, type_id, listed, message=None, by=by, remove=going.seat_ids
            )
            self.goes(*(each.email for each in going.people))
            self.sent_away -= {each.email for each in done.people}

    @rule()
    def free_unused_places(self):
        idle = usage.list_idle_ids(self.family, self.owner)
        self.goes(*(seat.member.email for seat in queries.occupied_now(self.family, idle)))
        by = story.as_customer(self.owner)
        removals_and_swaps.remove_all(self.family, idle, by=by, cause=Cause.IDLE)

    @rule(size=sizes)
    def renew(self, size):
        with suppress(PortalError):
            self.sell(size, renews=self.family)

    @rule()
    def add_a_seat(self):
        with suppress(PortalError):
            self.payments.append(add_on_invoice(self.family.current_term, 1))

    @rule(number=picks, what=st.sampled_from(["suspend", "suspend", "pay", "cancel"]))
    def decide_about_an_invoice(self, number, what):
        payment = self.payments[number % len(self.payments)]
        self.time.passes(seconds=1)
        with suppress(PortalError):
            if what == "pay":
                story.settle(payment)
            elif what == "suspend":
                story.decide(on_invoice.suspend, payment)
            else:
                story.decide(on_invoice.cancel_payment, payment, tells=False)

    @rule(days=st.sampled_from([1, 20, 60]))
    def let_time_pass(self, days):
        self.time.passes(days=days)
        list(queue.WAITING.run())
        term = self.family.current_term
        if not term.has_ended and story.open_seats(term):
            assert all(map(self.seat_of, self.wanted))

    @invariant()
    def whoever_was_sent_away_has_no_access_now_or_later(self):
        for email in self.sent_away:
            assert [each for each in periods.held_by(self.users[email]) if not each.has_ended] == []

    def teardown(self):
        assert list(checks.breaches()) == []


@pytest.mark.slow
@pytest.mark.one_database("postgresql")
@pytest.mark.usefixtures("invoicing_on")
def test_no_way_in_or_out_loses_a_colleague_or_keeps_a_leaver(app, database, time):
    live(lambda: Organisation(app, time), seed=database, lives=4, steps=40)
