"""Made-up bank statements, as a bank's CSV export."""

from sqlalchemy import select

from portal.core import clock, money
from portal.core.db import db
from portal.payments.models import BANK_TRANSFER, Payment, PaymentStatus


def with_unnamed_credit() -> bytes:
    return _file([("648.00", "", "VIKTOR HALAS", "Team subscription")])


def for_awaited_payments() -> bytes:
    """Return a statement that pays each awaited transfer, with a debit and a stray credit too."""
    awaited = select(Payment).filter_by(status=PaymentStatus.PENDING, gateway=BANK_TRANSFER)
    credits_ = [
        (money.plain(each.missing_amount), each.variable_symbol, "A reader", "Subscription")
        for each in db.session.scalars(awaited)
    ]
    return _file(
        [*credits_, ("-420.00", "", "Print Works", "Paper"), ("25.00", "", "A friend", "")]
    )


def _file(rows: list[tuple[str, str, str, str]]) -> bytes:
    lines = [",".join([str(clock.today()), *row]) for row in rows]
    return "\n".join(["Date,Amount,Variable symbol,Payer name,Message", *lines]).encode()
