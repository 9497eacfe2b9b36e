"""What the random lives of a plan run on: a shop, a worker, a bank, and what must always hold.

After each step the money must match the time, and each charge the last mail that named one. The
steps call the operations and not the pages, so that `make soak` can play thousands of lives.
"""

from contextlib import contextmanager, nullcontext
from dataclasses import replace
from datetime import timedelta
from itertools import combinations, count

from flask import current_app
from hypothesis.stateful import RuleBasedStateMachine, invariant
from sqlalchemy import func, select

from portal.accounts.actors import GUEST, SYSTEM, Actor
from portal.backoffice import checks, plan_checks, recurring_revenue
from portal.billing import cards, outcomes
from portal.billing.gateway import Outcome, Result
from portal.billing.models import AttemptKind
from portal.books.reports import Period
from portal.catalog import lookup
from portal.catalog.intro import Intro
from portal.core import clock
from portal.core.db import db
from portal.core.length import Length
from portal.core.transactions import transaction
from portal.family import queries
from portal.orders import (
    auto_renewal,
    first_time,
    paid_time,
    settling,
)
from portal.orders.prices import discounting, plan_changes
from portal.orders.snapshots import AcceptedTerms
from portal.orders.taking_back import interruptions
from portal.payments.models import Payment, PaymentStatus
from portal.plans import holding, watching
from portal.plans.dates_and_credit import OrderKind
from portal.renewals import declines, endings, renewal_steps
from portal.subscriptions import extension, periods
from tests.support import site, story

DAY = timedelta(days=1)
CARD = auto_renewal.SavedCard("stripe", "cus_1", "pm_1", "Visa 4242")
PRICES = {"web_month": 990, "web_year": 10000, "duo_year": 13000, "family_year": 15000}
PRICES |= {"patron_year": 22000, "team_year": 6000}
RECEIPTS = {"payment_paid", "trial_started", "debit_started"}
NAMES_A_CHARGE = {
    "renewal_charge_ahead",
    "renewal_switched_on",
    "renewal_plan_changed",
    "renewal_waiting",
}
ENDS_CHARGES = {"renewal_switched_off", "renewal_question"}


def pick_from(things, pick):
    return things[pick % len(things)] if things else None


class PlanLife(RuleBasedStateMachine):
    def __init__(self, time, seen):
        super().__init__()
        self.time, self.seen, self.numbers = time, seen, count()
        time.set("2027-01-31 10:00")
        site.reset()
        self.ann, self.friend = self.person(), self.person()
        self.prices, self.seat, self.declines = dict(PRICES), None, 0
        self.may_overlap = False  # She has asked for two plans, or staff have chosen dates.
        self.by_debit = self.has_had_debits = False
        self.debits, self.paid_debits = [], []  # Those on their way have their day and their fate.
        story.offer("FIRST")
        story.offer("ALWAYS", percent=10, renewals=True)

    def configure(self, grace):
        # Only a site that takes cards has trials. No call is made with this key.
        changes = {"payment_grace": Length.parse(grace), "stripe_secret_key": "sk_test_unused"}
        current_app.config["SETTINGS"] = current_app.config["SETTINGS"].model_copy(update=changes)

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
        before, sold = self.balance(), self.sold()
        yield
        had = 0  # Paying in a grace pays for its days too.
        for payment in self.sold() - sold:
            if period := story.bought_by(payment):
                used = paid_time.unused([period], period.start_at)
                had += (used - paid_time.unused([period], clock.now()))[payment.id]
        assert abs(self.balance() - before - had) <= 30  # About a day of the cheapest type.

    def sold(self):
        return set(db.session.scalars(select(Payment).where(Payment.sold_on.is_not(None))))

    def order(self, user, code, option, *, renews=False, discount=None, by=None):
        """Order as the shop does."""
        ordered, is_guest = lookup.get(code), by == GUEST
        with transaction():
            priced = plan_changes.price_order(
                option, ordered, story.lines(code, 2 if code == "team_year" else None)
            )
            priced = discounting.apply_code(priced, discount and discounting.get(discount))
            if renews and not discount and user is self.ann and first_time.is_new_customer(user):
                priced = discounting.apply_intro(priced, Intro.of(ordered))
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
                full_amount=priced.renewal_total,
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

    def debit(self, payment, plan, *, fails):
        with transaction():
            kind = AttemptKind.OFF_SESSION if plan else AttemptKind.CHECKOUT
            attempt = cards.new_attempt(kind, "stripe", payment=payment, plan=plan)
        self.answer(attempt, Result.DEBITING)
        self.debits.append((attempt, clock.now() + 7 * DAY, fails))
        self.has_had_debits = True
        self.may_overlap |= fails  # What waited behind its period moves up.
        self.seen["debits"] += 1

    def answer(self, attempt, result, **more):
        amount, currency = attempt.payment.amount, attempt.payment.currency
        outcome = Outcome(result, "pi", amount, currency, CARD, is_debit=True, **more)
        outcomes.record(attempt, replace(outcome, refunded=attempt.refunded), attempt.returned)

    def settle_debits(self):
        for debit in [each for each in self.debits if each[1] <= clock.now()]:
            self.debits.remove(debit)
            attempt, _day, fails = debit
            self.answer(attempt, Result.DECLINED if fails else Result.SUCCEEDED)
            self.paid_debits += [] if fails else [attempt]

    def wait_for_debits(self):
        while self.debits:
            self.wait(max((self.debits[0][1] - clock.now()) / DAY, 0) + 0.01)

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

    def renewals(self):
        return {each.id: each.package for each in holding.held_by(self.ann) if each.is_on}

    def days_left(self, own):
        return sum((each.end_at - max(each.start_at, clock.now())) / DAY for each in own)

    def go_to_around_the_end(self, days):
        ends = [holding.due_from(each) for each in holding.held_by(self.ann) if each.is_on]
        self.wait((min(ends) - clock.now()) / DAY + days)

    def wait(self, days):
        until = clock.now() + days * DAY
        while clock.now() < until:
            self.work()
            stops = [until, *(day for _attempt, day, _fails in self.debits)]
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
        self.settle_debits()
        while plan := self.next_due():
            charge = auto_renewal.next_charge(plan)
            # A debt pays for days that may be long past.
            is_due = charge.action.name == "CHARGE" and not plan.debt
            with self.conserving() if is_due else nullcontext():
                with transaction():
                    payment = renewal_steps.take_step(
                        plan, is_busy=cards.find_open_attempt, smallest=50
                    )
                if payment:
                    self.charge(plan, payment)

        for plan in (each for each in holding.held_by(self.ann) if each.is_on):
            # The worker leaves a plan alone only while nothing is to be done about it.
            charge = auto_renewal.next_charge(plan)
            is_soon = plan.check_at <= clock.now() + DAY / 4
            assert is_soon or charge.action.name == "WAIT"
            days_of_notice = 0 if plan.declines or plan.debt else 7
            assert is_soon or plan.check_at <= charge.at - days_of_notice * DAY

    def next_due(self):
        list(watching.CHANGED.run())
        return db.session.scalar(renewal_steps.select_due().limit(1))

    def charge(self, plan, payment):
        """Rule 5: a card does what its holder was last told."""
        is_debt = plan.debt is payment
        assert is_debt or (payment.amount, True) in [
            (amount, day <= clock.now()) for amount, day in self.told(plan)
        ]
        if auto_renewal.next_charge(plan).facts.is_first_full:
            assert clock.now() >= (plan.trial_end or clock.now())
            self.seen["trial" if plan.trial_end else "first full"] += 1
        fails = self.declines > 0
        self.declines -= fails
        if self.by_debit:
            self.debit(payment, plan, fails=fails)
            return
        if fails:
            with transaction():
                declines.record_decline(plan, payment, needs_cardholder=False)
            self.seen["graces"] += bool(plan.grace)
            return
        self.pay(payment, card=None)
        if is_debt:
            return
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
            terms = about.get("terms") if mail.notice in RECEIPTS else None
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
            self.go_to_around_the_end(0)
        assert list(checks.breaches()) == []
        self.recurring_revenue_adds_up()
        for job in (endings.WARNINGS, endings.expiries()):
            list(job.run())
        told = [e for e in story.mails("access_ended") if e.user_id == self.ann.id]
        assert not (told and story.access_of(self.ann))

    def recurring_revenue_adds_up(self):
        """Each stretch opens where the last one closed, and moves to its own closing."""
        day, closing = story.at("2027-01-01").date(), 0
        step = (clock.today() - day) // 3 + DAY
        while day <= clock.today():
            figures = recurring_revenue.report(Period(day, day + step)).figures()
            assert figures["opening"] == closing
            closing = figures.pop("closing")
            assert sum(figures.values()) == closing >= 0
            day += step + DAY
        everyones = db.session.scalars(select(periods.Subscription)).all()
        is_paying = any(paid_time.order_for(each) for each in everyones if each.is_running)
        is_part = any(each.bought_by_id for each in everyones if each.is_running)
        assert is_paying or is_part or self.has_added_seats() or not closing

    def has_added_seats(self):
        return any(settling.order_of(each).adds_to for each in self.sold())
