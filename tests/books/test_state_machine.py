"""Random money, checked against a model that only adds up what came and went."""

from contextlib import suppress
from datetime import date
from decimal import Decimal

from hypothesis import strategies as st
from hypothesis.stateful import Bundle, RuleBasedStateMachine, initialize, invariant, rule

from portal.books import reports
from portal.books.reports import Period
from portal.catalog import lookup
from portal.core.errors import PortalError
from portal.core.transactions import transaction
from portal.family.seat_plans import Line
from portal.orders import invoicing, placing, pricing, receipts, refunds, settling
from portal.oversight import checks
from portal.payments import movements
from portal.payments.billing_details import BillingDetails
from tests.support import site, story
from tests.support.lives import live

ALWAYS = Period(date(2027, 1, 1), date(2099, 1, 1))
percents = st.sampled_from([1, 33, 50, 99, 100, 100, 120])
rates = st.sampled_from([0, 5.5, 10, 23]).map(lambda rate: Decimal(str(rate)))
lines = st.lists(st.tuples(st.integers(1, 7), st.integers(1, 9999), rates), min_size=1, max_size=3)


class Money(RuleBasedStateMachine):
    payments = Bundle("payments")

    def __init__(self, time):
        super().__init__()
        self.time, self.held = time, {}  # By payment: what came, less what went.
        time.set("2027-03-10 10:00")
        site.reset()

    @initialize(target=payments, mix=lines)
    def start_with_a_partly_refunded_one(self, mix):
        payment = self.order(mix)
        self.receive(payment, 100), self.refund(payment, 33)
        return payment

    @rule(target=payments, mix=lines)
    def order(self, mix):
        buyer, web = story.person(f"buyer{len(self.held)}@example.com"), lookup.get("member_web")
        with transaction():
            priced = [Line(web, count, price, vat=rate) for count, price, rate in mix]
            quote = pricing.quote(lookup.get("company_year"), priced)
            payment = placing.place(buyer, quote, by=story.STAFF)
        self.held[payment] = 0
        return payment

    @rule(payment=payments, percent=percents)
    def receive(self, payment, percent):
        self.held[payment] += story.receive(payment, payment.amount * percent // 100 or 1).amount

    @rule(payment=payments, percent=percents)
    def refund(self, payment, percent):
        amount = self.held[payment] * percent // 100 or 1
        try:
            story.pay_back(payment, amount)
        except PortalError:
            assert amount > self.held[payment]
        else:
            self.held[payment] -= amount

    @rule(payment=payments, pick=st.integers(0, 9))
    def reverse(self, payment, pick):
        if possible := movements.list_reversible(payment):
            movement = possible[pick % len(possible)]
            if movement.amount <= self.held[payment]:
                with transaction():
                    refunds.reverse(movement, by=story.STAFF)
                self.held[payment] -= movement.amount

    @rule(payment=payments, act=st.sampled_from(["accept", "cancel", "correct"]))
    def decide(self, payment, act):
        with suppress(PortalError), transaction():
            if act == "accept":
                receipts.accept_as_enough(payment, by=story.STAFF)
            elif act == "cancel":
                settling.settle(payment, story.PaymentStatus.CANCELED, by=story.STAFF)
            else:
                billing = BillingDetails(company=str(story.clock.now()))
                invoicing.correct_buyer(settling.order_of(payment), billing, None)
        self.time.passes(days=11)

    @invariant()
    def the_reports_equal_the_movements_and_the_invoices(self):
        sales, documents = reports.sales(ALWAYS), list(reports.invoices(ALWAYS))
        assert sum(row.amount for row in reports.movements(ALWAYS)) == sum(self.held.values())
        no_revenue = sum(each.owed_back or each.held_amount * each.is_payable for each in self.held)
        assert sum(row.gross for row in sales) == sum(self.held.values()) - no_revenue
        for row in sales:
            invoiced = [
                rate.negated() if each.is_credit_note else rate
                for each in documents
                for rate in each.content.rates
                if rate.vat == row.vat
            ]
            assert (row.net, row.tax) == (
                sum(e.net for e in invoiced),
                sum(e.tax for e in invoiced),
            )
        for each in documents:
            assert sum(line.net for line in each.content.lines) == each.content.net

    def teardown(self):
        assert list(checks.breaches()) == []


def test_the_reports_equal_the_movements_and_the_invoices_to_the_cent(database, time):
    live(lambda: Money(time), seed=database, lives=5, steps=25)
