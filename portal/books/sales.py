"""Booking revenue when something is sold, and taking it back when its price is given back.

For example, a payment of 220.00 has 110.00 at 10% and 110.00 at 20%. Paying it books one `Sale` for
each rate. A refund of 50.00 books -25.00 at each, on the refund's own day, and issues a credit note
with the same two amounts. Refunding the rest books exactly what is left of each rate, so that the
net and the tax both end at zero, however the first refund was rounded.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal

from sqlalchemy import BigInteger, ColumnElement, cast, func, select

from portal.books import invoices
from portal.books.models import Invoice, Sale
from portal.core.db import db
from portal.core.sql import insert_all
from portal.payments import vat, write_offs
from portal.payments.models import Payment
from portal.payments.vat import RateTotal


def book(payment: Payment, day: date) -> None:
    """Book the whole price of a payment, with this as its tax day."""
    payment.sold_on = day
    _insert(payment, vat.totals_by_rate(payment.items), day)


def credit(payment: Payment, amount: int, day: date) -> Invoice | None:
    """Give back this much of a sold payment's price. Return its credit note, if it has one."""
    left = {rate.vat: rate for rate in balance_of(payment)}
    parts = vat.share(amount, {rate: total.gross for rate, total in left.items()})
    rates = [_part_of(left[rate], gross) for rate, gross in parts.items() if gross]
    payment.credited_amount += amount
    _insert(payment, [rate.negated() for rate in rates], day)
    write_offs.recover(payment, day)
    return invoices.issue_credit_note(payment, rates, day)


def unbook(payment: Payment, day: date) -> Invoice | None:
    """Undo a sale whose money is gone, so that it can be sold anew. Return its credit note."""
    note = credit(payment, payment.revenue, day)
    payment.sold_on = None
    payment.credited_amount = 0
    return note


def book_again(payment: Payment, amount: int, day: date) -> Invoice | None:
    """Undo this much of what was credited. Return the invoice for it, if the payment has one."""
    left = {rate.vat: rate for rate in balance_of(payment)}
    credited = {
        full.vat: RateTotal(
            full.vat, full.net - left[full.vat].net, full.gross - left[full.vat].gross
        )
        for full in vat.totals_by_rate(payment.items)
    }
    parts = vat.share(amount, {rate: total.gross for rate, total in credited.items()})
    rates = [_part_of(credited[rate], gross) for rate, gross in parts.items() if gross]
    payment.credited_amount -= amount
    _insert(payment, rates, day)
    return invoices.issue_supplement(payment, rates, day)


def move(payment: Payment, rates: Mapping[Decimal, Decimal], country: str | None) -> None:
    """Book what is left of a sale at other rates and in another country, on its own tax day."""
    assert payment.sold_on is not None
    left = balance_of(payment)
    gross = Counter[Decimal]()
    for each in left:
        gross[rates.get(each.vat, each.vat)] += each.gross
    _insert(payment, [each.negated() for each in left], payment.sold_on)
    payment.tax_country = country
    _insert(payment, [vat.from_gross(*each) for each in gross.items()], payment.sold_on)


def balance_of(payment: Payment) -> list[RateTotal]:
    """Return the revenue that is left of a payment at each of its rates."""
    totals = (
        select(Sale.vat, func.sum(Sale.net), func.sum(Sale.gross))
        .filter_by(payment_id=payment.id)
        .group_by(Sale.vat)
        .order_by(Sale.vat)
    )
    found = db.session.execute(totals)
    sold_at = {item.vat for item in payment.items}  # Others were left by an edit or a correction.
    return [RateTotal(rate, int(net), int(gross)) for rate, net, gross in found if rate in sold_at]


def find_last_day(payment: Payment) -> date | None:
    return db.session.scalar(select(func.max(Sale.day)).filter_by(payment_id=payment.id))


def net_of_payment() -> ColumnElement[int]:
    """Return the net revenue of each payment of the query that this column is added to."""
    net = func.coalesce(func.sum(Sale.net), 0)
    return cast(select(net).where(Sale.payment_id == Payment.id).scalar_subquery(), BigInteger)


def _part_of(whole: RateTotal, gross: int) -> RateTotal:
    return whole if gross == whole.gross else vat.from_gross(whole.vat, gross)


def _insert(payment: Payment, rates: Sequence[RateTotal], day: date) -> None:
    shared = {"payment_id": payment.id, "day": day, "country": payment.tax_country}
    insert_all(Sale, [shared | rate._asdict() for rate in rates])
