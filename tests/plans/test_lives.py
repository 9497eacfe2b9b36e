"""Random lives of a customer's plan, with all that she, her friend and staff can do to it."""

from collections import Counter
from contextlib import suppress
from decimal import Decimal

import pytest
from hypothesis import strategies as st
from hypothesis.stateful import initialize, precondition, rule

from portal.accounts.actors import GUEST
from portal.backoffice import merging
from portal.billing import refunding, returned_money
from portal.billing.gateway import Result
from portal.catalog import lookup
from portal.core import clock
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
from portal.orders.prices import plan_changes
from portal.orders.prices.plan_changes import Option
from portal.orders.taking_back import early_ending, refunds
from portal.payments import ledger, movements
from portal.plans import holding
from portal.plans.dates_and_credit import OrderKind
from portal.renewals import price_changes
from portal.renewals.cancelling import requests, withdrawals
from portal.renewals.cancelling.models import ConsumerRequest, RequestKind
from tests.support import story
from tests.support.lives import live
from tests.support.plan_life import CARD, DAY, PRICES, PlanLife, pick_from

CODES, PICK = st.sampled_from(sorted(PRICES)), st.integers(0, 5)
AROUND = st.sampled_from([-2, -4, -3, -1, 0, 1])  # Days from a period's end. Its charge is on -3.
INTROS = [{}, {"trial": "14 days"}, {"intro": {"price": "1.00", "periods": 2}}]


class Life(PlanLife):
    @initialize(
        code=st.sampled_from(["web_month", "web_year", "duo_year", "team_year"]),
        days=AROUND,
        intro=st.sampled_from(INTROS),
        grace=st.sampled_from(["7 days", "0 days"]),
        by_debit=st.booleans(),
        failures=st.sampled_from([0, 1, 4]),
    )
    def starts(self, code, days, intro, grace, by_debit, failures):
        self.configure(grace)
        story.edit_type(code, **intro)
        self.by_debit = by_debit
        self.buys(code, 0, renews=True, discount=None)
        self.declines = failures
        self.lives_to_around_the_end(days)

    @rule(code=CODES, pick=PICK, fails=st.booleans(), days=st.sampled_from([0, 8]))
    def pays_by_debit(self, code, pick, fails, days):
        payment, _shown = self.order(self.ann, code, self.option(code, pick), renews=True)
        if payment.amount:
            self.debit(payment, None, fails=fails)
        else:
            self.pay(payment)
        self.waits(days)

    @rule(pick=PICK)
    def takes_a_debit_back(self, pick):
        if attempt := pick_from([each for each in self.paid_debits if each.held], pick):
            self.may_overlap = True  # What waited behind its period moves up.
            self.answer(attempt, Result.SUCCEEDED, charged_back=attempt.received)
            self.seen["returns"] += 1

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
        order = settling.order_of(payment)
        # An upgrade's credit may have gone with a debit that failed meanwhile.
        assert order.state == "delivered" or self.has_had_debits

    @rule(code=CODES)
    def is_bought_for_by_a_guest(self, code):
        before = self.renewals()
        # A guest's family that the members do not fit into is a second one.
        self.may_overlap |= bool(lookup.get(code).family and queries.owned_by(self.ann))
        with self.conserving():
            self.pay(self.order(self.ann, code, Option(OrderKind.NEXT), by=GUEST)[0])
        assert self.renewals() == before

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
        has_grace = any(each.is_grace for each in self.own())  # That does not come back.
        has_debt = any(each.debt for each in holding.held_by(self.ann))  # Nor does that.
        payment = self.buy(code, pick, renews=withdraws, discount=None)
        if withdraws:
            # One that names no order also stops the renewal of any debit that is on its way.
            symbol = payment.variable_symbol.lstrip("0") if self.has_had_debits else None
            sent = self.sends(RequestKind.WITHDRAWAL, variable_symbol=symbol)
            with transaction():
                withdrawals.carry_out(sent, payment)
        else:
            story.settle(payment, "refunded")
        if not (has_grace or has_debt):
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
            with self.conserving(), suppress(ledger.DebitUnderWay, seat_orders.CannotAddSeats):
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
        self.wait_for_debits()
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
        # It may lie on later time that covers it. The next order would move it, and start later
        # than it showed: see "Extension methods" in docs/catalog.md.
        with transaction():
            rescheduling.move_queued_time_later([self.ann.id])

    @rule(pick=PICK)
    def staff_add_a_month(self, pick):
        if period := pick_from(self.own(), pick):
            plan = holding.plan_of(period)
            days = self.days_left(plan.periods_left if plan else [period])
            story.move(period, end=(period.end_at + 30 * DAY).isoformat())
            assert self.days_left(plan.periods_left if plan else [period]) >= days + 26
            self.may_overlap = True

    @rule(pick=PICK)
    def staff_stop(self, pick):
        if period := pick_from(self.own(), pick):
            story.stop(period)

    @rule(pick=PICK, days=st.sampled_from([0, 0, 20]))
    def staff_end_early(self, pick, days):
        period, at = pick_from(self.own(), pick), clock.now() + days * DAY
        if period and at < period.end_at:
            with self.conserving(), suppress(ledger.DebitUnderWay), transaction():
                early_ending.end(period, at, by=story.STAFF)

    @rule(pick=PICK, is_forced=st.booleans())
    def staff_refund(self, pick, is_forced):
        if payment := pick_from([e for e in ledger.made_by(self.ann) if e.status == "paid"], pick):
            with suppress(refunds.BuiltOn), transaction():
                if not is_forced:
                    refunds.require_refundable(payment, payment.held_amount)
                self.refund_all_of(payment)
            if payment.status == "refunded":
                assert payment.id not in paid_time.unused(self.own(), clock.now())
                assert not [each for each in self.own() if paid_time.payment_for(each) is payment]

    def refund_all_of(self, payment):
        """Each part goes back the way that it came."""
        for attempt, _gateway, amount in refunding.list_sources(payment) or [(None, None, 0)]:
            if attempt:
                totals = (attempt.refunded + amount, attempt.charged_back)
                returned_money.record_totals(attempt, *totals, by=story.STAFF)
            else:
                refunds.record(payment, amount, by=story.STAFF)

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

    @rule(pick=PICK)
    def pays_a_failed_charge(self, pick):
        unpaid = [e for e in ledger.made_by(self.ann) if e.is_payable and e.is_by_card]
        if payment := pick_from([each for each in unpaid if not each.is_debiting], pick):
            self.may_overlap |= bool(payment.failed_debits)
            self.pay(payment)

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
        self.go_to_around_the_end(days)

    @rule(days=st.sampled_from([1, 10, 45, 200]))
    def waits(self, days):
        self.wait(days)


@pytest.mark.one_database
@pytest.mark.slow
def test_paid_time_is_conserved_and_no_charge_is_a_surprise(invoicing_on, time):
    seen = Counter()
    live(lambda: Life(time, seen), seed=1, lives=4, steps=12)
    assert seen["charges"] >= 1


@pytest.mark.one_database
@pytest.mark.parametrize(("intro", "first"), [(INTROS[1], "trial"), (INTROS[2], "first full")])
def test_one_life_meets_all_that_the_invariants_watch(invoicing_on, time, intro, first):
    seen = Counter()
    life = Life(time, seen)
    life.starts("web_month", 1, intro, "7 days", by_debit=False, failures=1)
    life.waits(45)
    life.upgrades(0, 1)
    life.pays_by_debit("web_year", 0, fails=True, days=8)
    life.is_merged("web_year", is_kept=True, days=9)
    life.paid_time_is_worth_its_money()
    life.teardown()
    assert {"charges", "upgrade", "merges", "debits", first} <= set(+seen)


@pytest.mark.one_database
def test_a_plan_with_a_gap_gets_no_graces_on_top_of_each_other(invoicing_on, time):
    life = Life(time, Counter())
    life.starts("web_year", -3, INTROS[2], "7 days", by_debit=False, failures=4)
    life.is_merged("family_year", is_kept=True, days=0)
    life.paid_time_is_worth_its_money()
    life.is_bought_for_by_a_guest("duo_year")
    life.staff_add_a_month(0)
    life.staff_enter("duo_year", paid=False)
    life.teardown()
    assert len([each for each in life.own() if each.is_grace]) <= 1
