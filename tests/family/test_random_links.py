"""Random ways to hand links out and to fill places, checked against the links that people hold."""

from itertools import count

import pytest
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule
from sqlalchemy import func, select

from portal.backoffice import checks
from portal.core.db import db
from portal.core.transactions import transaction
from portal.family import activation, removals_and_swaps
from portal.family.history import Change, HistoryEntry
from portal.family.inviting import invitation_lists, join_links
from portal.family.models import Family, Seat
from portal.family.renewing import seat_chain
from portal.tables.lists.people import People, Person
from tests.support import site, story
from tests.support.clients import Visitor
from tests.support.lives import live

picks = st.integers(0, 59)


class Links(RuleBasedStateMachine):
    """One family. `held` has the links that people were given, and that nobody took away openly."""

    def __init__(self, app, time):
        super().__init__()
        self.app, self.time = app, time
        time.set("2027-03-10 10:00")
        site.reset()
        story.edit_type("team_year", length="30 days")
        self.owner = story.person("owner@example.com", None)
        self.family_id = story.buy_term(self.owner, "team_year", 5).family_id
        self.browser = Visitor(app).signed_in_as(self.owner)
        self.numbers = count()
        self.held = set()

    @property
    def family(self):
        return db.session.get(Family, self.family_id)

    @property
    def open_seats(self):
        return story.open_seats(self.family.current_term)

    def pick(self, number):
        return self.open_seats[number % len(self.open_seats)]

    def address(self):
        return f"person{next(self.numbers)}@example.com"

    def reports(self):
        reports = select(func.count()).where(HistoryEntry.change == Change.LINKS_REUSED)
        return db.session.scalar(reports)

    def current(self, link_id):
        return seat_chain.follow_to_current(db.session.get(Seat, link_id))

    def has_untouched_place(self):
        """A link that "Share a place" only showed is not held, but is no longer untouched."""
        with_people = {self.current(link_id) for link_id in self.held}
        return any(seat not in with_people and not seat.is_handed_out for seat in self.open_seats)

    def fill(self, step):
        """Give one new person a place. Only a full house may cost a link, and only with a word."""
        had_room, reports = self.has_untouched_place(), self.reports()
        working = {link_id for link_id in self.held if self.current(link_id).is_open}
        step()
        if lost := {link_id for link_id in working if not self.current(link_id).is_open}:
            assert not had_room
            assert self.reports() == reports + 1
            self.held -= lost

    @initialize(number=picks)
    def copy_one(self, number):
        self.hand_out_one(number, "copy")

    @precondition(lambda self: self.open_seats)
    @rule(number=picks, way=st.sampled_from(["copy", "qr", "opened", "note"]))
    def hand_out_one(self, number, way):
        seat = self.pick(number)
        if way == "copy":  # The share sheet reports itself in the same way.
            self.browser.post(f"/seats/{seat.id}/sent")
        elif way == "qr":
            self.browser.get(f"/seats/{seat.id}/qr")
        elif way == "opened":
            Visitor(self.app).get(seat.path)
        else:
            story.note(seat, "For Grandpa")
        self.held.add(seat.id)

    @precondition(lambda self: self.open_seats)
    @rule()
    def share(self):
        answer = self.browser.post(f"/families/{self.family_id}/share", follow=False)
        self.held.add(int(answer.response.location.partition("?")[0].rpartition("/")[2]))

    @precondition(lambda self: 0 < len(self.open_seats) < 3)
    @rule(path=st.sampled_from(["cards", "seats.csv"]))
    def hand_out_all(self, path):
        self.browser.get(f"/families/{self.family_id}/{path}")
        self.held |= {seat.id for seat in self.open_seats}

    @precondition(lambda self: self.open_seats)
    @rule(number=picks)
    def invite(self, number):
        seat = self.pick(number)
        if not seat.has_left_the_page and seat.is_handed_out:
            return  # To invite from a noted or shown place is to say that it is this person's.
        self.fill(lambda: self.browser.post(f"/seats/{seat.id}/invite", {"email": self.address()}))

    @precondition(lambda self: self.open_seats)
    @rule()
    def paste(self):
        listed = People([Person(1, self.address(), None)], [])
        type_id = self.open_seats[0].type_id

        def step():
            invitation_lists.invite(self.family, type_id, listed, message=None, by=story.STAFF)

        self.fill(step)

    @precondition(lambda self: self.open_seats)
    @rule()
    def join(self):
        user, type_id = story.person(self.address(), None), self.open_seats[0].type_id

        def step():
            with transaction():
                link = join_links.set_link(self.family, type_id, [], by=story.STAFF)
                join_links.join(self.family, link.code, user)

        self.fill(step)

    @precondition(lambda self: self.held)
    @rule(number=picks)
    def use_link(self, number):
        link_id = sorted(self.held)[number % len(self.held)]
        seat = self.current(link_id)
        self.held = {other for other in self.held if self.current(other) is not seat}
        story.activate(db.session.get(Seat, link_id), story.person(self.address(), None))

    @rule(number=picks)
    def free_a_place(self, number):
        used = [seat for seat in story.places(self.family) if not seat.is_open]
        if used:
            story.as_owner(removals_and_swaps.free, used[number % len(used)])

    @precondition(lambda self: len(self.family.current_term.later_terms) < 2)
    @rule(size=st.integers(2, 6))
    def renew(self, size):
        story.renew(self.family.last_term, count=size)

    @precondition(lambda self: self.family.current_term.later_terms)
    @rule()
    def refund_renewal(self):
        story.refund(self.family.current_term.later_terms[0].subscription)
        self.held = {link_id for link_id in self.held if self.current(link_id).status != "canceled"}

    @precondition(lambda self: self.family.current_term.later_terms)
    @rule()
    def live_into_the_next_term(self):
        self.time.passes(days=30)
        self.browser.sign_in_again()
        if ended := {link_id for link_id in self.held if self.current(link_id).term.has_ended}:
            self.held -= ended
            assert not self.has_untouched_place()

    @invariant()
    def every_link_works(self):
        for link_id in self.held:
            assert self.current(link_id).is_open
            assert self.current(link_id).is_handed_out
            assert activation.find_refusal(db.session.get(Seat, link_id), None) is None

    def teardown(self):
        assert list(checks.breaches()) == []


@pytest.mark.slow
@pytest.mark.one_database
def test_no_handed_out_link_is_refused_while_another_place_was_open(app, configure, database, time):
    configure(timezone="UTC")
    live(lambda: Links(app, time), seed=database, lives=5, steps=25)
