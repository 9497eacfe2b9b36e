"""Random lives of two people and of Mallory, who knows their addresses but cannot read their mail.

All of Mallory's acts go through the pages. She also tries the id of every family, seat and gift.
"""

import re
from dataclasses import dataclass, field

import pytest
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule
from sqlalchemy import select

from portal.accounts import users
from portal.backoffice import checks
from portal.core.db import db
from portal.family import queries
from portal.family.models import Family, Seat
from portal.gifts import scheduling
from portal.gifts.models import Gift
from portal.payments.models import Payment
from tests.support import site, story
from tests.support.lives import live
from tests.support.story import PASSWORD, link_in, mails

SECRET, WORDS = "Secretname", "Call this number"
OWN_PASSWORD = "known to the holder alone"
picks = st.integers(0, 59)


@dataclass
class Person:
    email: str
    account: object = None  # Once they have proved the address.
    families: list = field(default_factory=list)
    gifts: list = field(default_factory=list)  # Those that they bought.
    invitation: object = None


class Lives(RuleBasedStateMachine):
    def __init__(self, time, visit):
        super().__init__()
        self.time, self.visit = time, visit
        time.set("2027-03-10 10:00")
        site.reset()
        self.people = [Person("ann@example.com"), Person("bob@example.com")]
        self.friend = story.confirm(story.person("friend@example.com"))
        self.friends_term = story.buy_term(self.friend)
        self.noted = story.open_seats(self.friends_term)[-1]
        self.note = " and ".join(person.email for person in self.people)
        story.note(self.noted, self.note)
        self.mallory = story.confirm(story.person("mallory@evil.test"))
        self.own_term = story.buy_term(self.mallory, "team_year", 30)
        self.home = visit(self.mallory)
        self.browsers, self.addresses_made = [self.home], 0
        self.as_registrant(0)

    def person(self, number):
        return self.people[number % len(self.people)]

    def browser(self, number):
        return self.browsers[-1 - number % len(self.browsers)]

    def new_address(self, domain):
        self.addresses_made += 1
        return f"address{self.addresses_made}@{domain}"

    # What honest people do.

    @rule(who=picks, by_staff=st.booleans())
    def is_given_a_family(self, who, by_staff):
        person = self.person(who)
        if by_staff and (account := users.find(person.email)):
            given = story.grant(account, "family_year")
        else:
            gift = story.give(
                self.friend, person.email, "family_year", "2020-01-01", message=SECRET
            )
            story.work()
            given = gift.subscription
        person.families.append(queries.find_term_of_parent(given))

    @rule(who=picks)
    def buys_a_gift_as_a_guest(self, who):
        person = self.person(who)
        order = {"gift_from": "Me", "gift_email": "gran@example.com", "gift_day": "2029-01-01"}
        order |= {"billing-company": SECRET, "email": person.email}
        if self.visit().get("/gift").submit("Order and pay", order).status == 200:
            payment = db.session.scalars(select(Payment).order_by(Payment.id.desc())).first()
            story.settle(payment)
            person.gifts.append(scheduling.find_by_payment(payment))

    @rule(who=picks)
    def is_invited(self, who):
        person = self.person(who)
        if person.invitation is None:
            self.time.passes(hours=1)
            person.invitation = story.invite(story.open_seats(self.friends_term)[0], person.email)

    @rule(who=picks)
    def proves_the_address(self, who):
        self.get_in(self.person(who))

    def get_in(self, person):
        """By a reset, which must work whatever Mallory has done. Else there is no account yet."""
        browser = self.visit()
        if users.find(person.email) is None:
            credentials = {"email": person.email, "password": OWN_PASSWORD}
            assert browser.post("/register", credentials).status == 200
        assert browser.post("/forgot-password", {"email": person.email}).status == 200
        page = browser.get(link_in("password_reset", person.email))
        not_theirs = {radio["name"]: "not-mine" for radio in page.html.select("[type=radio]")}
        page = page.submit("Change the password", not_theirs, password=OWN_PASSWORD)
        assert "Your password is changed." in page.text
        browser.post("/account", {"first_name": SECRET, "locale": "en"})
        assert person.account in (None, users.get(person.email))
        person.account = users.get(person.email)
        return browser

    @precondition(lambda self: any(person.account for person in self.people))
    @rule(who=picks)
    def moves(self, who):
        if (person := self.person(who)).account:
            self.time.passes(hours=1)
            browser, person.email = self.visit(person.account), self.new_address("example.com")
            browser.post("/account/address", {"email": person.email, "password": OWN_PASSWORD})
            browser.get(link_in("address_change", person.email)).submit("Use this address")

    # What Mallory does.

    @rule(who=picks)
    def as_registrant(self, who):
        browser = self.visit()
        browser.post("/register", {"email": self.person(who).email, "password": PASSWORD})
        if browser.is_signed_in:
            browser.post("/account", {"first_name": WORDS, "locale": "en"})
            self.browsers.append(browser)

    @rule(who=picks, which=picks, pays=st.booleans(), as_guest=st.booleans())
    def orders(self, who, which, pays, as_guest):
        browser = self.visit() if as_guest else self.browser(which)
        order = {"email": self.person(who).email, "count": "1", "billing-company": WORDS}
        order |= {"gateway": "bank_transfer", "request_key": self.new_address("key")}
        page = browser.post("/buy/team_year", order)
        if pays and page.url.startswith("/payments/"):
            story.settle(db.session.scalar(select(Payment).filter_by(code=page.url[-32:])))

    @rule(who=picks, herself=st.booleans())
    def invites(self, who, herself):
        email = self.new_address("evil.test") if herself else self.person(who).email
        seat = story.open_seats(self.own_term)[0]
        self.home.post(f"/seats/{seat.id}/invite", {"email": email})
        if herself and who % 2:
            self.home.post(f"/seats/{seat.id}/withdraw")

    @rule(who=picks)
    def appoints(self, who):
        path = f"/families/{self.own_term.family_id}/managers"
        self.home.post(path, {"email": self.person(who).email})
        for link in self.home.get(path).html.select("main .ticket a"):
            assert SECRET not in self.home.get(link["href"]).text

    @rule(which=picks)
    def takes_seats_and_hands_over(self, which):
        browser = self.browser(which)
        for path in set(re.findall(r"/activate/\w+", browser.get("/subscriptions").response.text)):
            if browser is not self.home:
                self.home.post(path)
        for family in db.session.scalars(select(Family)).all():
            browser.post(f"/families/{family.id}/hand-over", {"email": self.mallory.email})
            self.home.post(f"/families/{family.id}/hand-over/accept")

    @rule(which=picks)
    def tampers(self, which):
        browser = self.browser(which)
        redirected = {"gift_email": "loot@evil.test", "gift_day": "2020-01-01"}
        for gift_id in db.session.scalars(select(Gift.id)).all():
            browser.post(f"/gifts/{gift_id}", redirected)
        others = select(Seat.id).where(Seat.term_id != self.own_term.id).order_by(Seat.id)
        for seat_id in db.session.scalars(others).all()[::3]:
            browser.post(f"/invitations/{seat_id}/decline")
            browser.post(f"/seats/{seat_id}/invite", {"email": self.mallory.email})

    @rule(which=picks, who=picks, to_her_own=st.booleans())
    def changes_address(self, which, who, to_her_own):
        browser = self.browser(which)
        email = self.new_address("evil.test") if to_her_own else self.person(who).email
        if not (to_her_own and browser is self.home):
            browser.post("/account/address", {"email": email, "password": PASSWORD})
        if to_her_own and mails("address_change", email):
            browser.post(link_in("address_change", email))

    @rule(which=picks)
    def erases(self, which):
        if (browser := self.browser(which)) is not self.home:
            browser.post("/account/erase", {"password": PASSWORD})

    @rule(who=picks)
    def asks_for_links(self, who):
        for _ in range(6):
            self.home.post("/forgot-password", {"email": self.person(who).email})

    @rule()
    def follows_her_own_mail(self):
        hers = [mail for mail in mails() if mail.recipient.endswith("@evil.test")]
        for mail in [mail for mail in hers if mail.secret_path][-3:]:
            self.browsers.append(browser := self.visit())
            link = re.search(r"http\S+", story.text_of(mail))[0]
            browser.post(f"{link}?new-password", {"password": PASSWORD})

    # What must hold.

    @invariant()
    def she_is_never_signed_in_as_another_and_learns_nothing(self):
        theirs = {person.account.email for person in self.people if person.account}
        self.browsers = [browser for browser in self.browsers if browser.is_signed_in]
        codes = [s.code for p in self.people for term in p.families for s in story.seats_of(term)]
        for browser in self.browsers:
            data = browser.get("/account/data.json").response
            assert data.json["account"]["email"] not in theirs | {self.friend.email}
            seen = data.text + browser.get("/subscriptions").response.text
            assert not [each for each in (SECRET, *codes) if each in seen]

    @invariant()
    def nothing_that_others_wrote_has_changed(self):
        assert self.noted.note == self.note
        assert list(checks.breaches()) == []

    def teardown(self):
        self.time.passes(hours=1)
        for mail in mails():
            is_paid_for = mail.notice == "payment_paid" or mail.recipient.endswith("@evil.test")
            assert is_paid_for or WORDS not in story.text_of(mail)
        for person in self.people:
            browser = self.get_in(person)
            for term in person.families:
                assert (term.family.owner, term.has_ended) == (person.account, False)
                assert len(story.open_seats(term)) == 4
                assert browser.get(f"/families/{term.family_id}").status == 200
            for gift in person.gifts:
                assert browser.get(f"/gifts/{gift.id}").value("gift_email") == "gran@example.com"
                assert gift.payment.billing.company == SECRET
            if person.invitation:
                browser.post(f"/invitations/{person.invitation.id}/accept")
                assert person.invitation.member == person.account
        self.she_is_never_signed_in_as_another_and_learns_nothing()


@pytest.mark.slow
@pytest.mark.one_database("postgresql")
@pytest.mark.long
def test_nobody_loses_anything_to_someone_who_knows_their_address(database, time, visit, transfers):
    live(lambda: Lives(time, visit), seed=database, lives=2, steps=25)
