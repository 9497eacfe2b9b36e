"""Random lives of a customer's plan, with all that she, her friend and staff can do to it.

After each step the money must match the time, and each charge the last mail that named one. The
steps call the operations and not the pages, so that `make soak` can play thousands of lives.
"""

from collections import Counter
from contextlib import contextmanager, suppress
from datetime import timedelta
from decimal import Decimal
from itertools import combinations, count

import pytest
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule
from sqlalchemy import func, select

from portal.accounts.actors import GUEST, SYSTEM, Actor
from portal.backoffice import checks, merging, plan_checks
from portal.catalog import lookup
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Conflict
from portal.core.transactions import transaction
from portal.family import queries, rescheduling
from portal.orders import (
    auto_renewal,
    family_transfer,
    on_invoice,
    paid_time,
    seat_orders,
    settling,
)
from portal.orders.prices import discounting, plan_changes
from portal.orders.prices.plan_changes import Option
from portal.orders.snapshots import AcceptedTerms
from portal.orders.taking_back import early_ending, interruptions, refunds
from portal.payments import ledger, movements
from portal.payments.models import Payment, PaymentStatus
from portal.plans import holding, watching
from portal.plans.dates_and_credit import OrderKind
from portal.renewals import price_changes, renewal_steps
from portal.renewals.cancelling import requests, withdrawals
from portal.renewals.cancelling.models import ConsumerRequest, RequestKind
from portal.subscriptions import extension, periods
from tests.support import site, story
from tests.support.lives import live

DAY = timedelta(days=1)
CARD = auto_renewal.SavedCard("stripe", "cus_1", "pm_1", "Visa 4242")
PRICES = {"web_month": 990, "web_year": 10000, "duo_year": 13000, "family_year": 15000}
PRICES |= {"patron_year": 22000, "team_year": 6000}
CODES, PICK = st.sampled_from(sorted(PRICES)), st.integers(0, 5)
AROUND = st.sampled_from([-2, -4, -3, -1, 0, 1])  # Days from a period's end. Its charge is on -3.
NAMES_A_CHARGE = {
    "renewal_charge_ahead",
    "renewal_switched_on",
    "renewal_plan_changed",
    "renewal_waiting",
}
ENDS_CHARGES = {"renewal_switched_off", "renewal_question"}


def pick_from(things, pick):
    return things[pick % len(things)] if things else None


class Life(RuleBasedStateMachine):
    def __init__(self, time, seen):
        super().__init__()
        self.time, self.seen, self.numbers = time, seen, count()
        time.set("2027-01-31 10:00")
        site.reset()
        self.ann, self.friend = self.person(), self.person()
        self.prices, self.seat, self.declines = dict(PRICES), None, 0
        self.may_overlap = False  # She has asked for two plans, or staff have chosen dates.
        story.offer("FIRST")
        story.offer("ALWAYS", percent=10, renewals=True)

    def person(self):
        return story.person(f"person{next(self.numbers)}@example.com", password=None)

    def own(self):
        return sorted(
            (e for e in periods.held_by(self.ann) if e.kind != "family"),
            key=lambda e: (e.start_at, e.id),
        )

    def balance(self):
        """The money that was kept, less what still pays for time to come."""
        kept = select(func.sum(Payment.amount - Payment.credited_amount)).where(
            Payment.sold_on.is_not(None)
        )
        everyones = db.session.scalars(
            select(periods.Subscription).where(periods.not_ended(clock.now()))
        )
        undelivered = sum(
            e.revenue for e in db.session.scalars(select(Payment).filter_by(problem="undelivered"))
        )
        return (
            (db.session.scalar(kept) or 0)
            - undelivered
            - paid_time.unused(everyones.all(), clock.now()).total()
        )

    @contextmanager
    def conserving(self):
        """Rule 1: at one moment, time to come changes by just what is paid or given back."""
        before = self.balance()
        yield
        assert abs(self.balance() - before) <= 30  # About a day of the cheapest type.

    def order(self, user, code, option, *, renews=False, discount=None, by=None):
        """Order as the shop does."""
        ordered, is_guest = lookup.get(code), by == GUEST
        with transaction():
            priced = plan_changes.price_order(
                option, ordered, story.lines(code, 2 if code == "team_year" else None)
            )
            priced = discounting.apply_code(priced, discount and discounting.get(discount))
            priced = plan_changes.complete(None if is_guest else user, priced)
            terms = AcceptedTerms(
                accepted_at=clock.now(),
                locale="en",
                total=priced.total,
                length=priced.package.length,
                next_amount=priced.outcome.next_amount if renews else None,
                next_charge_at=priced.outcome.next_charge_at if renews else None,
                terms_url=None,
                privacy_url=None,
                withdrawal_days=14,
            )
            payment = story.place(
                user,
                priced,
                auto_renews=renews,
                accepted_terms=terms,
                by=by or Actor.customer(user),
            )
        return payment, priced.outcome

    def pay(self, payment, card=CARD):
        with transaction():
            settling.settle(payment, PaymentStatus.PAID, by=SYSTEM, card=card)

    def option(self, code, pick):
        ordered, held = lookup.get(code), plan_changes.holdings_of(self.ann)
        options = plan_changes.options(held, ordered)
        option = pick_from(options, pick)
        alike = [e for e in held if e.goes_on and holding.overlap(e.type, ordered)]
        assert not alike or options[0].held in alike
        # An order replaces one plan at most.
        leaves_one = any(each.plan and each != option.held for each in alike)
        self.may_overlap |= leaves_one or option.kind is OrderKind.BOTH
        return option

    @initialize(
        code=st.sampled_from(["web_month", "web_year", "duo_year", "team_year"]), days=AROUND
    )
    def starts(self, code, days):
        self.buys(code, 0, renews=True, discount=None)
        self.lives_to_around_the_end(days)

    @rule(pick=PICK, days=AROUND)
    def upgrades(self, pick, days):
        targets = [e.code for held in plan_changes.holdings_of(self.ann) for e in held.targets]
        if code := pick_from(targets, pick):
            self.buys(code, 0, renews=True, discount=None)
            self.waits(days)

    @rule(
        code=CODES,
        pick=PICK,
        renews=st.booleans(),
        discount=st.sampled_from([None, None, "FIRST", "ALWAYS"]),
    )
    def buys(self, code, pick, renews, discount):
        self.buy(code, pick, renews, discount)

    def buy(self, code, pick, renews, discount):
        with self.conserving():
            payment, shown = self.order(
                self.ann, code, self.option(code, pick), renews=renews, discount=discount
            )
            self.pay(payment)
        order = settling.order_of(payment)
        assert order.outcome == shown
        assert (order.subscription.start_at, order.subscription.end_at) == (shown.start, shown.end)
        self.seen[order.kind.value] += 1
        return payment

    @rule(code=CODES, pick=PICK, days=st.sampled_from([1, 5, 13]))
    def pays_by_a_slow_transfer(self, code, pick, days):
        payment, _shown = self.order(self.ann, code, self.option(code, pick), renews=True)
        self.waits(days)
        with self.conserving():
            self.pay(payment, card=None)
        assert settling.order_of(payment).state == "delivered"

    @rule(code=CODES)
    def is_bought_for_by_a_guest(self, code):
        before = self.renewals()
        # A guest's family that the members do not fit into is a second one.
        self.may_overlap |= bool(lookup.get(code).family and queries.owned_by(self.ann))
        with self.conserving():
            self.pay(self.order(self.ann, code, Option(OrderKind.NEXT), by=GUEST)[0])
        assert self.renewals() == before

    def renewals(self):
        return {each.id: each.package for each in holding.held_by(self.ann) if each.is_on}

    @rule(code=CODES, pick=PICK, withdraws=st.booleans())
    def has_second_thoughts(self, code, pick, withdraws):
        """Rule 3: undoing an order puts everything back."""
        is_beside = (
            pick_from(
                plan_changes.options(plan_changes.holdings_of(self.ann), lookup.get(code)), pick
            ).held
            is None
        )

        def state():
            # A plan whose time has run out is not charged after an undoing: its holder is asked.
            on = [each for each in holding.held_by(self.ann) if each.is_on]
            on = [each for each in on if holding.due_from(each) > clock.now()]
            # What waits in a queue of several plans may swap places, and keeps its length.
            has_one = len({each.plan_id for each in self.own()}) == 1 and not is_beside
            had = sorted(
                (
                    e.type.code,
                    round((e.end_at - e.start_at) / DAY / 30),
                    *(story.period(e) if has_one or e.is_running else ()),
                )
                for e in self.own()
            )
            return had, {e.id: (e.package, auto_renewal.next_charge(e).amount) for e in on}

        with transaction():  # Time that staff or a donor add moves only what it covers.
            rescheduling.move_queued_time_later([self.ann.id])
        before, may_overlap = state(), self.may_overlap
        payment = self.buy(code, pick, renews=withdraws, discount=None)
        if withdraws:
            sent = self.sends(RequestKind.WITHDRAWAL)
            with transaction():
                withdrawals.carry_out(sent, payment)
        else:
            story.settle(payment, "refunded")
        assert (state(), payment.revenue) == (before, 0)
        self.may_overlap = may_overlap

    def sends(self, kind, **fields):
        with transaction():
            sent = ConsumerRequest(kind=kind, name="Ann", email=self.ann.email, **fields)
            requests.receive(sent, sender=self.ann)
        return sent

    @rule(pick=PICK, days=st.sampled_from([0, 100]))
    def gives_notice(self, pick, days):
        """Rule 4: any receipt names its plan."""
        payment = pick_from([each for each in ledger.made_by(self.ann) if each.paid_at], pick)
        if payment:
            day = clock.today() + days * DAY if days else None
            self.sends(
                RequestKind.NOTICE,
                variable_symbol=payment.variable_symbol.lstrip("0"),
                from_day=day,
            )
            plan = settling.order_of(payment).plan
            assert not plan.is_on or (days and plan.stop_at)

    @rule(pick=PICK, on=st.booleans())
    def switches(self, pick, on):
        if plan := pick_from(auto_renewal.list_shown_to(self.ann), pick):
            self.may_overlap |= on and len(self.renewals()) > plan.is_on
            with transaction():
                auto_renewal.switch(plan, on=on)

    @rule(pick=PICK)
    def has_her_card_go_on_with_something(self, pick):
        if period := pick_from(plan_changes.list_renewable_by_card(self.ann), pick):
            with transaction():
                auto_renewal.use_new_card(auto_renewal.renew_by_card(period, beside=False), CARD)

    @rule(times=st.sampled_from([1, 4]))
    def has_no_money(self, times):
        self.declines = times

    @rule()
    def adds_a_seat(self):
        for family in filter(seat_orders.is_possible, queries.owned_by(self.ann)):
            with self.conserving():
                story.add_seats(family.current_term, 1)

    @rule(later=st.booleans())
    def takes_or_leaves_a_seat(self, later):
        if self.seat:
            if not self.seat.term.has_ended:
                story.leave(self.seat)
            self.seat = None
        else:
            start = (clock.now() + later * 200 * DAY).isoformat()
            self.seat = story.join(story.buy_term(self.person(), start=start), self.ann)

    @rule(code=st.sampled_from(["web_month", "family_year"]))
    def is_given(self, code):
        self.may_overlap |= code == "family_year"
        story.give(self.friend, self.ann.email, code, "2020-01-01")
        story.deliver_gifts()

    @rule(pick=PICK)
    def hands_over_a_family(self, pick):
        if family := pick_from(
            [each for each in queries.owned_by(self.ann) if not each.has_ended], pick
        ):
            with self.conserving(), transaction():
                family_transfer.transfer(family, self.friend, by=story.STAFF)

    @rule(code=CODES, is_kept=st.booleans(), days=st.sampled_from([0, 9]))
    def is_merged(self, code, is_kept, days):
        other = self.person()
        self.pay(self.order(other, code, Option(OrderKind.NEXT), renews=True)[0])
        self.waits(days)
        duplicate, kept = (other, self.ann) if is_kept else (self.ann, other)
        # Two families cannot wait for each other, nor can two types that each give something more.
        self.may_overlap |= bool(lookup.get(code).family) and any(e.type.family for e in self.own())
        if any(each.owed_back or each.is_payable for each in ledger.made_by(duplicate)):
            duplicate, kept = other, self.ann  # Such an account cannot be closed.
        with self.conserving(), transaction():
            merging.merge(duplicate, kept, by=story.STAFF)
        self.ann = kept
        self.seen["merges"] += 1

    @rule(code=CODES, paid=st.booleans())
    def staff_enter(self, code, paid):
        self.may_overlap = True  # The type's extension method decides.
        if paid or code == "team_year":
            with self.conserving():
                story.buy(self.ann, code, 2 if code == "team_year" else None)
        else:
            story.grant(self.ann, code, is_paid=False)

    @rule(pick=PICK)
    def staff_add_a_month(self, pick):
        if period := pick_from(self.own(), pick):
            plan = holding.plan_of(period)
            days = self.days_left(plan.periods_left if plan else [period])
            story.move(period, end=(period.end_at + 30 * DAY).isoformat())
            assert self.days_left(plan.periods_left if plan else [period]) >= days + 26
            self.may_overlap = True

    def days_left(self, own):
        return sum((each.end_at - max(each.start_at, clock.now())) / DAY for each in own)

    @rule(pick=PICK)
    def staff_stop(self, pick):
        if period := pick_from(self.own(), pick):
            story.stop(period)

    @rule(pick=PICK, days=st.sampled_from([0, 0, 20]))
    def staff_end_early(self, pick, days):
        period, at = pick_from(self.own(), pick), clock.now() + days * DAY
        if period and at < period.end_at:
            with self.conserving(), transaction():
                early_ending.end(period, at, by=story.STAFF)

    @rule(pick=PICK, is_forced=st.booleans())
    def staff_refund(self, pick, is_forced):
        if payment := pick_from([e for e in ledger.made_by(self.ann) if e.status == "paid"], pick):
            with suppress(refunds.BuiltOn), transaction():
                if not is_forced:
                    refunds.require_refundable(payment, payment.held_amount)
                refunds.record(payment, payment.held_amount, by=story.STAFF)
            if payment.status == "refunded":
                assert payment.id not in paid_time.unused(self.own(), clock.now())
                assert not [each for each in self.own() if paid_time.payment_for(each) is payment]

    @rule(code=CODES, days=st.sampled_from([0, 40]), end=st.sampled_from(["pay", "cancel", "wait"]))
    def staff_sell_on_invoice_and_suspend(self, code, days, end):
        self.may_overlap = True
        with self.conserving():
            seats = 2 if code == "team_year" else None
            payment = story.order(self.ann, code, seats, on_invoice=True)
        story.decide(on_invoice.suspend, payment)
        self.waits(days)
        if end == "pay":
            story.settle(payment)
        elif end == "cancel":
            with suppress(refunds.BuiltOn):
                story.decide(on_invoice.cancel_payment, payment, tells=False)

    @rule(pick=PICK)
    def pays_what_is_missing(self, pick):
        unpaid = [e for e in ledger.made_by(self.ann) if e.is_payable and not e.is_by_card]
        if payment := pick_from([e for e in unpaid if not auto_renewal.find_charging(e)], pick):
            self.may_overlap = True
            story.settle(payment)

    @rule(pick=PICK, refunds_first=st.booleans())
    def staff_reverse(self, pick, refunds_first):
        if refunds_first:
            self.staff_refund(pick, is_forced=False)
        last = [movements.list_reversible(each)[-1:] for each in ledger.made_by(self.ann)]
        if movement := pick_from(
            [e for (e,) in filter(None, last) if e.amount < 0 or not refunds_first], pick
        ):
            self.may_overlap = True
            with suppress(Conflict):
                story.reverse(movement)

    @rule(needs_consent=st.booleans(), agrees=st.booleans())
    def staff_raise_prices(self, needs_consent, agrees):
        for code in {each.type.code for each in self.renewals().values()}:
            self.prices[code] += 100
            story.edit_type(code, price=str(Decimal(self.prices[code]) / 100))
            with transaction():
                price_changes.move(
                    lookup.get(code), price_changes.earliest_day(), needs_consent=needs_consent
                )
        self.work()
        for plan in holding.held_by(self.ann) if agrees else []:
            if told := price_changes.find_told(plan):
                with transaction():
                    price_changes.agree(plan, told[1])

    @precondition(lambda self: self.renewals())
    @rule(days=AROUND)
    def lives_to_around_the_end(self, days):
        ends = [holding.due_from(each) for each in holding.held_by(self.ann) if each.is_on]
        self.waits((min(ends) - clock.now()) / DAY + days)

    @rule(days=st.sampled_from([1, 10, 45, 200]))
    def waits(self, days):
        until = clock.now() + days * DAY
        while clock.now() < until:
            self.work()
            stops = [until]
            for plan in (each for each in holding.held_by(self.ann) if each.is_on):
                charge = auto_renewal.next_charge(plan)
                moments = (
                    [] if charge.waits_for else [charge.at - 7 * DAY, charge.at, plan.check_at]
                )
                stops += [
                    each for each in moments if each > clock.now() + DAY or each == charge.at
                ][:1]
            self.time.set(max(min(stops), min(until, clock.now() + DAY / 4)))
        self.work()

    def work(self):
        list(interruptions.STARTED.run())
        while plan := self.next_due():
            before = (
                self.balance() if auto_renewal.next_charge(plan).action.name == "CHARGE" else None
            )
            with transaction():
                payment = renewal_steps.take_step(plan, is_busy=lambda _payment: False, smallest=50)
            if payment:
                self.charge(plan, payment)
            assert before is None or abs(self.balance() - before) <= 30

        for plan in (each for each in holding.held_by(self.ann) if each.is_on):
            # The worker leaves a plan alone only while nothing is to be done about it.
            charge = auto_renewal.next_charge(plan)
            is_soon = plan.check_at <= clock.now() + DAY / 4
            assert is_soon or charge.action.name == "WAIT"
            days_of_notice = 0 if plan.declines else 7
            assert is_soon or plan.check_at <= charge.at - days_of_notice * DAY

    def next_due(self):
        list(watching.CHANGED.run())
        return db.session.scalar(renewal_steps.select_due().limit(1))

    def charge(self, plan, payment):
        """Rule 5: a card does what its holder was last told."""
        assert (payment.amount, True) in [
            (amount, day <= clock.now()) for amount, day in self.told(plan)
        ]
        if self.declines:
            self.declines -= 1
            with transaction():
                renewal_steps.record_decline(plan, payment, needs_cardholder=False)
            return
        self.pay(payment, card=None)
        new = story.bought_by(payment)
        others = [each for each in periods.held_by(plan.user) if each is not new]
        has_it = [
            e
            for e in others
            if e.start_at <= new.start_at < e.end_at and extension.covers(e.type, new.type)
        ]
        assert new.type.family or not has_it
        self.seen["charges"] += 1

    def told(self, plan):
        """Return the amount and day in the last mail about this type's renewal, or in each of them
        if she has had several plans of it."""
        said = []
        for mail in story.mails():
            about = mail.variables
            if mail.user_id != plan.user_id:
                continue
            terms = about.get("terms") if mail.notice == "payment_paid" else None
            stopped = [
                each for each in about.get("stopped") or [] if each["name"] == plan.type.name
            ]
            if stopped:
                said += [(each["next_amount"], each["next_charge_at"]) for each in stopped]
            elif about.get("subscription") != plan.type.name:
                continue
            elif mail.notice in NAMES_A_CHARGE:
                said.append((about["amount"], about["charge_at"]))
            elif terms and terms["next_amount"]:
                said.append((terms["next_amount"], terms["next_charge_at"]))
            elif mail.notice in ENDS_CHARGES:
                said.append((None, None))
        has_several = len(holding.held_by(plan.user)) > 1
        return [
            (amount, story.at(day)) for amount, day in (said if has_several else said[-1:]) if day
        ]

    @invariant()
    def paid_time_is_worth_its_money(self):
        assert list(plan_checks.breaches()) == []
        own = self.own()
        for period in own:  # No day costs more than the catalog has ever asked.
            term = queries.find_term_of_parent(period)
            seats = term.seating.total if period.type.code == "team_year" else 1
            a_day = (
                self.prices[period.type.code]
                * seats
                / (28 if period.type.code == "web_month" else 365)
            )
            assert (
                paid_time.unused([period], clock.now()).total()
                <= (self.days_left([period]) + 1) * a_day
            )
        bought = [each for each in own if each.kind != "gift"]  # A gift starts as its type says.
        for one, other in [] if self.may_overlap else combinations(bought, 2):
            overlap = min(one.end_at, other.end_at) - max(one.start_at, other.start_at, clock.now())
            assert overlap <= DAY or not holding.overlap(one.type, other.type)

    def teardown(self):
        db.session.rollback()
        if self.renewals():  # Whatever was done, the charge that follows must be right.
            self.lives_to_around_the_end(0)
        assert list(checks.breaches()) == []


@pytest.mark.one_database
@pytest.mark.slow
def test_paid_time_is_conserved_and_no_charge_is_a_surprise(invoicing_on, time):
    seen = Counter()
    live(lambda: Life(time, seen), seed=1, lives=8, steps=12)
    assert min(seen[each] for each in ("charges", "upgrade", "merges")) >= 1
