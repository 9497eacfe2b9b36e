"""Random sales and money across a year's end, checked against a model that only adds up."""

from collections import Counter
from contextlib import suppress
from datetime import date, timedelta
from decimal import Decimal

import pytest
from hypothesis import strategies as st
from hypothesis.stateful import Bundle, RuleBasedStateMachine, initialize, invariant, rule
from sqlalchemy import select

from portal.backoffice import checks
from portal.bank import allocating, importing, waiting
from portal.bank.formats import reading
from portal.bank.models import Transfer
from portal.books import balances, deferrals, journal, reports
from portal.books.reports import By, Period
from portal.catalog import lookup
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Conflict, PortalError
from portal.core.transactions import transaction
from portal.family.seating import Line
from portal.orders import invoicing, on_invoice, receipts, settling
from portal.orders.prices import pricing
from portal.orders.quotes import quoting
from portal.payments import movements
from portal.payments.billing_details import BillingDetails
from tests.support import site, statements, story
from tests.support.lives import live

ALWAYS = Period(date(2027, 1, 1), date(2099, 1, 1))
YEARS = [Period(date(year, 1, 1), date(year, 12, 31)) for year in (2027, 2028)]
WAYS = ["advance", "invoice", "quote"]
picks = st.integers(0, 9)
percents = st.sampled_from([1, 33, 50, 99, 100, 100, 120])
rates = st.sampled_from([0, 5.5, 10, 23]).map(lambda rate: Decimal(str(rate)))
lines = st.lists(st.tuples(st.integers(1, 7), st.integers(1, 9999), rates), min_size=1, max_size=3)


def pick_from(things, pick):
    return things[pick % len(things)] if things else None


class Money(RuleBasedStateMachine):
    payments = Bundle("payments")

    def __init__(self, time, seen):
        super().__init__()
        self.time, self.seen, self.made = time, seen, []
        self.came = 0  # By hand and by the bank, less what went.
        time.set("2027-12-15 10:00")
        site.reset()
        self.buyers = story.people(2)

    @initialize(target=payments, mix=lines)
    def start_with_a_partly_refunded_one(self, mix):
        payment = self.order(mix, "advance", is_net=False, pick=0)
        self.receive(payment, 100)
        self.refund(payment, 33)
        return payment

    @initialize(target=payments, mix=lines, way=st.sampled_from(WAYS[1:]))
    def start_with_an_invoice_that_a_statement_pays_in_part(self, mix, way):
        payment = self.order(mix, way, is_net=True, pick=1)
        self.statement([(0, 50, True), (0, 33, False)], turn=[1, 0, 2, 3], is_reversed=False)
        self.allocate(payment, 0, 50)
        return payment

    @rule(target=payments, mix=lines, way=st.sampled_from(WAYS), is_net=st.booleans(), pick=picks)
    def order(self, mix, way, is_net, pick):
        buyer, web = pick_from(self.buyers, pick), lookup.get("member_web")
        with transaction():
            items = [Line(web, n, price, vat=rate, is_net=is_net) for n, price, rate in mix]
            priced = pricing.price_order(lookup.get("company_year"), items)
            if way == "quote":
                offer = quoting.Offer(priced, clock.today())
                quote = quoting.draft(buyer, offer, request_key=str(len(self.made)))
                quoting.send(quote)
                payment = quoting.accept(quote, None, revision_seen=1)
            else:
                payment = story.place(buyer, priced, on_invoice=way == "invoice", by=story.STAFF)
        self.made.append(payment)
        self.seen[way] += 1
        return payment

    @rule(payment=payments, percent=percents)
    def receive(self, payment, percent):
        """In cash, so that no statement is taken for the same money."""
        amount = payment.amount * percent // 100 or 1
        with transaction():
            receipts.record(payment, amount, movements.Origin(gateway="cash"), by=story.STAFF)
        self.came += amount

    @rule(
        rows=st.lists(st.tuples(picks, percents, st.booleans()), min_size=1, max_size=3),
        turn=st.permutations(range(4)),
        is_reversed=st.booleans(),
    )
    def statement(self, rows, turn, is_reversed):
        """Yesterday's credits in any order, the first of which the bank may have taken back."""
        day, entries = clock.today() - timedelta(days=1), []
        for pick, percent, has_symbol in rows:
            payment, self.seen["rows"] = pick_from(self.made, pick), self.seen["rows"] + 1
            amount = Decimal(payment.amount * percent // 100 or 1) / 100
            symbol = payment.variable_symbol if has_symbol else str(self.seen["rows"])
            entries.append(
                statements.Transfer(day, str(amount), symbol, bank_id=f"B{self.seen['rows']}")
            )
        if is_reversed:
            first = entries[0]
            undone = {"bank_id": f"R{first.bank_id}", "is_reversal": True}
            entries.append(statements.Transfer(day, f"-{first.amount}", first.symbol, **undone))
        shuffled = [entries[index] for index in turn if index < len(entries)]
        refunds_by_hand = self.by_bank(lambda each: each.kind == "refund")
        for file in (shuffled, entries):  # The second time, nothing is new.
            importing.run(reading.read(statements.camt(file)), by=story.STAFF)
        self.came += sum(int(each.value * 100) for each in entries)
        # A debit that a recorded refund explains had been counted with that refund.
        self.came -= self.by_bank(lambda each: each.kind == "refund") - refunds_by_hand

    def transfers(self):
        return db.session.scalars(select(Transfer).order_by(Transfer.id)).all()

    def by_bank(self, is_wanted):
        parts = (each for transfer in self.transfers() for each in transfer.movements)
        return sum(each.amount for each in parts if is_wanted(each))

    @rule(payment=payments, pick=picks, percent=st.sampled_from([None, 50, 100]))
    def allocate(self, payment, pick, percent):
        transfer = pick_from([each for each in self.transfers() if each.rest], pick)
        if transfer and transfer.rest > 0:
            part = {"amount": percent and (transfer.rest * percent // 100 or 1)}
            with transaction():
                allocating.assign(
                    transfer, payment, by=story.STAFF, rest_seen=transfer.rest, **part
                )
            self.seen["allocations"] += 1
        elif transfer:
            refunds_by_hand = self.by_bank(lambda each: each.kind == "refund")
            with suppress(Conflict), transaction():
                allocating.take_off_next(transfer, by=story.STAFF)
            self.came -= self.by_bank(lambda each: each.kind == "refund") - refunds_by_hand

    @rule(payment=payments, percent=percents)
    def refund(self, payment, percent):
        amount = payment.held_amount * percent // 100 or 1
        try:
            story.pay_back(payment, amount)
        except PortalError:
            assert amount > payment.held_amount
        else:
            self.came -= amount

    @rule(payment=payments, pick=picks)
    def take_back(self, payment, pick):
        movement = pick_from(movements.list_reversible(payment), pick)
        if movement and movement.amount <= payment.held_amount:
            self.came -= 0 if allocating.find_transfer(movement) else movement.amount
            story.reverse(movement)
            self.seen["taken back"] += 1

    @rule(payment=payments, act=st.sampled_from(["accept", "cancel", "correct", "suspend", "lose"]))
    def decide(self, payment, act):
        by = {"by": story.STAFF}
        with suppress(Conflict), transaction():
            if act == "accept":
                receipts.accept_as_enough(payment, **by)
            elif act == "cancel":
                on_invoice.cancel_payment(payment, tells=True, **by)
            elif act == "suspend":
                on_invoice.suspend(payment, **by)
            elif act == "lose":
                on_invoice.write_off(payment, suspends=False, **by)
            else:
                billing = BillingDetails(company=str(clock.now()))
                invoicing.correct_buyer(settling.order_of(payment), billing, None)
        self.time.passes(days=9)
        self.seen["next year"] += clock.today().year > 2027

    @invariant()
    def all_money_is_on_a_payment_or_waits(self):
        unplaced = sum(each.rest + each.dismissed_amount for each in self.transfers())
        held = sum(each.held_amount for each in self.made)
        assert held + unplaced == self.came
        assert sum(row.amount for row in reports.movements(ALWAYS)) == held
        waits = set(db.session.scalars(waiting.select_all()))
        assert waits == {each for each in self.transfers() if each.rest}

    @invariant()
    def what_is_owed_is_what_was_sold_and_has_not_come(self):
        now = balances.balances_on(clock.today())
        invoiced = [each for each in self.made if each.is_on_invoice]
        in_advance = [each for each in self.made if not each.is_on_invoice]
        assert now.receivables == sum(each.expected_amount - each.owed_back for each in invoiced)
        assert now.prepayments == sum(
            e.owed_back or e.held_amount * e.is_payable for e in in_advance
        )
        assert 0 <= now.deferred <= sum(row.net for row in reports.sales(ALWAYS))

    def teardown(self):
        db.session.rollback()
        for year in YEARS:
            self.the_sales_equal_the_invoices(year)
            self.the_journal_equals_the_reports(year)
        assert deferrals.total_on(ALWAYS.last) == 0
        assert list(checks.breaches()) == []

    def the_sales_equal_the_invoices(self, year):
        invoiced, sold = Counter(), Counter()
        for each in reports.invoices(year, By.TAX_DAY):
            assert sum(line.net for line in each.content.lines) == each.content.net
            for rate in each.content.rates:
                signed = rate.negated() if each.is_credit_note else rate
                invoiced.update({(rate.vat, "net"): signed.net, (rate.vat, "tax"): signed.tax})
        for row in reports.sales(year):
            sold.update({(row.vat, "net"): row.net, (row.vat, "tax"): row.tax})
        assert sold == invoiced

    def the_journal_equals_the_reports(self, year):
        books, booked = balances.reconcile(year), Counter()
        for entry in journal.entries(year):
            assert sum(amount for _account, amount in entry.lines) == 0
            booked.update(dict(entry.lines))
        assert booked["revenue"] == -books.earned
        assert booked["vat"] == books.net - books.gross
        assert booked["receivables"] == books.closing.receivables - books.opening.receivables
        assert booked["deferred"] == books.opening.deferred - books.closing.deferred


@pytest.mark.slow
def test_the_books_agree_to_the_cent(database, time):
    seen = Counter()
    live(lambda: Money(time, seen), seed=database, lives=5, steps=20)
    assert min(seen[each] for each in (*WAYS, "allocations", "taken back", "next year")) >= 1
