"""Random years of one customer who buys, changes, joins and leaves, with a card that renews.

The model knows only what she asked for, what she held, and what she was mailed.
"""

from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal

from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

from portal.billing import charging
from portal.catalog import lookup
from portal.core import clock
from portal.core.transactions import transaction
from portal.orders import price_changes
from portal.oversight import checks
from portal.payments import ledger
from portal.subscriptions import periods
from tests.support import site, story
from tests.support.lives import live

PRICES = {
    "web_month": 990,
    "web_year": 10000,
    "duo_year": 13000,
    "family_year": 15000,
    "patron_year": 22000,
}
NAMES_THE_CHARGE = ("renewal_charge_ahead", "renewal_switched_on", "renewal_plan_changed")


@dataclass(frozen=True)
class Held:
    code: str
    start: datetime
    end: datetime
    access: frozenset
    has_seats: bool
    is_seat: bool

    def overlaps(self, other):
        return self.start < other.end and other.start < self.end


class Years(RuleBasedStateMachine):
    def __init__(self, time, visit, bank, seen):
        super().__init__()
        self.time, self.visit, self.bank, self.seen = time, visit, bank, seen
        time.set("2027-01-31 10:00")
        site.reset()
        self.ann, self.friend = story.person("ann@example.com"), story.person("bob@example.com")
        self.may_renew = set()  # The plans that she has asked a card to renew.
        self.wants_both = False
        self.seat = None
        self.prices = dict(PRICES)  # The catalog's.
        # By plan: what she was told that a renewal costs, and from when that may be charged.
        self.told = {code: {} for code in PRICES}
        self.asked = {}  # By plan: a price that waits for her consent.
        story.offer("FIRST")
        story.offer("ALWAYS", percent=10, renewals=True)
        self.buy("web_month", 0, renews=True, discount="FIRST")
        self.change_price(needs_consent=False, agrees=False)
        self.let_time_pass(31)

    def holdings(self):
        return [
            Held(
                each.type.code,
                each.start_at,
                each.end_at,
                frozenset(each.type.access),
                bool(each.type.family),
                each.kind == "family",
            )
            for each in periods.held_by(self.ann, ended_too=True)
        ]

    @rule(
        code=st.sampled_from(sorted(PRICES)),
        pick=st.sampled_from([0, 0, 1, -1]),
        renews=st.booleans(),
        discount=st.sampled_from(["", "FIRST", "ALWAYS"]),
    )
    def buy(self, code, pick, renews, discount):
        browser, before = self.visit(self.ann), self.holdings()
        form = browser.get(f"/buy/{code}")
        options = [each["value"] for each in form.html.select("[name=option]")]
        option = options[pick % len(options)] if options else None
        choice = {"auto_renew": "y" if renews else ""} | ({"option": option} if option else {})
        form = form.submit("Update the summary", choice, discount_code=discount)
        again = self.prices[code] * (9 if discount == "ALWAYS" else 10) // 10
        assert (f"The next charge is €{again / 100:.2f}" in form.text) == renews
        self.told[code] = {again: clock.now()} | (self.told[code] if self.wants_both else {})
        self.asked.pop(code, None)
        if not form.submit("Order and pay", self.staying(form)).url.startswith("/payments"):
            browser.get(self.bank.complete())
        assert ledger.made_by(self.ann)[0].status == "paid"

        self.wants_both |= option == "both"
        self.may_renew = self.may_renew if self.wants_both else set()
        self.may_renew |= {code} if renews else set()
        (new,) = [each for each in self.holdings() if each not in before and each.code == code][
            :1
        ] or [None]
        if new and pick == 0 and not self.wants_both:  # The default never pays twice.
            own = [each for each in self.holdings() if each is not new and each != new]
            covering = [e for e in own if e.access >= new.access and e.overlaps(new)]
            is_upgrade = option is not None and option.startswith("upgrade")
            assert new.has_seats or is_upgrade or not covering
        self.time.passes(hours=1)

    def staying(self, form):
        return {"staying": []} if form.html.select("[name=staying]") else {}

    @precondition(lambda self: self.seat is None)
    @rule(child=st.sampled_from(["member_web", "member_club"]))
    def join(self, child):
        term = story.buy_term(
            self.friend,
            "company_year",
            mix={child: 1},
            start=clock.now().isoformat(),
            meta={"keep_requests_unactivated": "1"},
        )
        self.seat = story.join(term, self.ann)

    @precondition(lambda self: self.seat)
    @rule(how=st.sampled_from([story.leave, story.remove]))
    def go(self, how):
        how(self.seat)
        self.seat = None

    @rule()
    def is_given_a_month(self):
        story.give(self.friend, self.ann.email, "web_month", "2020-01-01")
        self.charges_follow_the_rule(story.work)

    @rule(on=st.booleans())
    def switch(self, on):
        zone, button = self.visit(self.ann).get("/subscriptions"), f"Switch {'on' if on else 'off'}"
        if button not in zone.texts("form button"):
            return
        others_are_on = "Switch off" in zone.texts("form button")
        zone.submit(button)
        name = story.mails()[-1].variables["subscription"]
        code = next(
            e.type.code for e in periods.held_by(self.ann, ended_too=True) if e.type.name == name
        )
        self.wants_both |= on and others_are_on
        if on:
            self.may_renew.add(code)
        elif not self.wants_both:
            self.may_renew.clear()

    @rule(needs_consent=st.booleans(), agrees=st.booleans())
    def change_price(self, needs_consent, agrees):
        known = story.mails("renewal_price_change")
        for code in PRICES:
            self.prices[code] += 100
            story.edit_type(code, price=str(Decimal(self.prices[code]) / 100))
            with transaction():
                day = price_changes.earliest_day()
                price_changes.move(lookup.get(code), day, needs_consent=needs_consent)
        self.charges_follow_the_rule(story.work)
        self.seen["price changes"] += len(story.mails("renewal_price_change")) - len(known)
        zone = self.visit(self.ann).get("/subscriptions")
        while agrees and "I agree to the new price" in zone.texts("form button"):
            zone = zone.submit("I agree to the new price")
        for code in list(self.asked) if agrees else ():
            self.told[code] |= self.asked.pop(code)

    def read_price_changes(self, mails):
        for mail in mails:
            said = mail.variables
            code = next(each for each in PRICES if lookup.get(each).name == said["subscription"])
            new = {said["new_amount"]: mail.created_at + timedelta(days=30)}
            if said["needs_consent"]:
                self.asked[code] = new
            else:
                self.told[code] = new | self.told[code]

    @rule(days=st.sampled_from([3, 25, 70, 200, 380]))
    def let_time_pass(self, days):
        until = clock.now() + timedelta(days=days)
        while clock.now() < until:
            self.charges_follow_the_rule(lambda: list(charging.charge_due()))
            # Nothing is due until ten days before something ends.
            ends = [e.end - timedelta(days=10) for e in self.holdings() if e.end > clock.now()]
            self.time.set(max(min([until, *ends]), clock.now() + timedelta(days=3)))

    def charges_follow_the_rule(self, work):
        before, known, taken = self.holdings(), ledger.made_by(self.ann), len(self.bank.charged)
        mailed = len(story.mails("renewal_price_change"))
        work()
        self.read_price_changes(story.mails("renewal_price_change")[mailed:])
        charges = [each for each in ledger.made_by(self.ann) if each not in known]
        assert sorted(each.amount for each in charges) == sorted(self.bank.charged[taken:])
        for payment in charges:
            bought = story.bought_by(payment)
            new = next(
                e
                for e in self.holdings()
                if (e.code, e.start) == (bought.type.code, bought.start_at)
            )
            self.check_charge(payment, new, before, known)

    def check_charge(self, payment, new, before, known):
        self.seen["charges"] += 1
        assert new.code in self.may_renew
        assert self.told[new.code][payment.amount] <= clock.now()
        had = [each for each in before if each.overlaps(new) and each.access >= new.access]
        if new.has_seats:
            assert self.wants_both or not [each for each in had if each.has_seats]
        else:
            assert had == []

        last = max(
            e.paid_at for e in known if e.paid_at and e.items[0].name == payment.items[0].name
        )
        told = [
            mail
            for mail in story.mails(to=self.ann.email)
            if mail.notice in NAMES_THE_CHARGE and mail.created_at >= last
            if mail.variables["subscription"] == payment.items[0].name
        ]
        assert {mail.variables["amount"] for mail in told} <= self.told[new.code].keys()
        # A period that starts late because the worker ran late is no pause.
        ends = [each.end for each in before if each.code == new.code]
        if all(abs(new.start - end) > timedelta(days=3) for end in ends):
            self.seen["pauses"] += 1
            recent = [each for each in told if each.created_at > clock.now() - timedelta(days=14)]
            assert any(
                mail.notice == "renewal_switched_on"
                or mail.created_at <= clock.now() - timedelta(days=2)
                for mail in recent
            )

    @invariant()
    def the_data_is_in_order(self):
        assert list(checks.breaches()) == []

    def teardown(self):
        self.let_time_pass(400)


def test_no_card_is_charged_twice_unasked_or_unannounced(database, time, visit, bank):
    seen = {"charges": 0, "pauses": 0, "price changes": 0}
    live(lambda: Years(time, visit, bank, seen), seed=database, lives=2, steps=18)
    assert min(seen["charges"], seen["price changes"]) >= 2
