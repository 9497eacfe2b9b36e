"""Creating and finding payments, and moving them between statuses.

Nothing here delivers or takes back what a payment bought. To mark a payment as paid, call
`orders.settling.settle`, and to refund it, `billing.refunding.refund`.
"""

import hashlib
import secrets
from collections.abc import Mapping, Sequence

from sqlalchemy import ColumnElement, and_, select
from sqlalchemy.orm import selectinload

from portal.accounts.models import User
from portal.core import clock, money
from portal.core.db import db
from portal.core.errors import Conflict, NotFound
from portal.core.i18n import _
from portal.core.settings import settings
from portal.core.sql import add_unless_taken
from portal.core.text import fold
from portal.core.transactions import lock
from portal.outbox import events
from portal.outbox.events import Topic
from portal.payments import billing_details
from portal.payments.billing_details import BillingDetails, BillTo
from portal.payments.models import (
    STATUS_NAMES,
    Payment,
    PaymentItem,
    PaymentStatus,
    Problem,
)

# The statuses that a payment may go to from each status.
MOVES: Mapping[PaymentStatus, set[PaymentStatus]] = {
    PaymentStatus.PENDING: {PaymentStatus.PAID, PaymentStatus.FAILED, PaymentStatus.CANCELED},
    PaymentStatus.FAILED: {PaymentStatus.PAID, PaymentStatus.CANCELED},  # Money can arrive late.
    PaymentStatus.CANCELED: {PaymentStatus.PAID},
    PaymentStatus.PAID: {PaymentStatus.REFUNDED},
    PaymentStatus.REFUNDED: set(),
}


class PaymentNotFound(NotFound):
    code = "payment_not_found"

    def explain(self) -> str:
        return _("No payment has this variable symbol.")


class WrongPaymentStatus(Conflict):
    code = "payment_wrong_status"


class DebitUnderWay(Conflict):
    code = "debit_under_way"

    def explain(self) -> str:
        return _("A direct debit is on its way. This must wait until the bank has answered.")


def spellings_of(symbol: str) -> set[str]:
    """Return a symbol with every number of leading zeros, which banks drop and REMP CRM keeps."""
    digits = symbol.lstrip("0")
    return {symbol, *(digits.zfill(length) for length in range(len(digits), 11) if digits)}


def has_symbol(*symbols: str) -> ColumnElement[bool]:
    return Payment.variable_symbol.in_({each for one in symbols for each in spellings_of(one)})


def get(variable_symbol: str) -> Payment:
    """Return the payment with this variable symbol, or raise `PaymentNotFound`."""
    payment = db.session.scalar(select(Payment).where(has_symbol(variable_symbol)))
    if payment is None:
        raise PaymentNotFound(field="variable_symbol")
    return payment


def find_by_code(code: str) -> Payment | None:
    """Return the payment whose page has this secret code in its URL, or None."""
    by_code = select(Payment).where(Payment.code == code)
    return db.session.scalar(by_code.execution_options(even_if_reserved=True)) if code else None


def find_by_request_key(request_key: str | None) -> Payment | None:
    """Return the payment that an earlier request with this idempotency key made, or None."""
    if not request_key:
        return None
    by_key = select(Payment).where(Payment.request_key == _digest(request_key))
    return db.session.scalar(by_key.execution_options(even_if_reserved=True))


def made_by(user: User) -> Sequence[Payment]:
    """Return all of the user's payments, paid or not, the newest first."""
    return db.session.scalars(
        select(Payment)
        .where(Payment.user_id == user.id)
        .options(selectinload(Payment.items))
        .order_by(Payment.id.desc())
    ).all()


def record(
    user: User,
    items: list[PaymentItem],
    *,
    gateway: str,
    meta: Mapping[str, str],
    bill_to: BillTo,
    tax_country: str | None,
    note: str | None,
    request_key: str | None,
) -> tuple[Payment, bool]:
    """Create a pending payment for the items, and return it with whether it is new.

    If a request with the same `request_key` has made a payment before, that one is returned with
    False, and nothing is created.
    """
    while True:  # The random symbol may be taken, or a concurrent repeat may insert first.
        if first := find_by_request_key(request_key):
            return first, False
        payment = Payment(
            variable_symbol=_new_variable_symbol(),
            request_key=_digest(request_key) if request_key else None,
            user_id=user.id,
            email=user.email,
            gateway=gateway,
            amount=sum(item.total for item in items),
            currency=settings.currency,
            meta=dict(meta),
            note=note or None,
        )
        set_bill_to(payment, bill_to, tax_country)
        if add_unless_taken(payment):
            payment.items = items
            db.session.flush()
            emit_event(payment, "created")
            return payment, True


def change_status(payment: Payment, status: PaymentStatus) -> bool:
    """Lock the payment, give it the status, and return whether that changed anything.

    False means that it had that status already. A move that `MOVES` does not list raises
    `WrongPaymentStatus`.
    """
    lock(payment)
    if payment.status is status:
        return False
    if status not in MOVES[payment.status]:
        raise WrongPaymentStatus(
            _(
                "A payment cannot go from “%(old)s” to “%(new)s”.",
                old=STATUS_NAMES[payment.status],
                new=STATUS_NAMES[status],
            ),
            field="status",
        )
    if payment.is_debiting and status is not PaymentStatus.PAID:
        raise DebitUnderWay(field="status")
    payment.status = status
    if status is PaymentStatus.PAID:
        payment.paid_at = clock.now()
        payment.is_debiting = False
    elif status is PaymentStatus.CANCELED:
        flag_money_owed_back(payment)
    emit_event(payment, status)
    return True


def reopen(payment: Payment) -> None:
    """Make a locked payment pending again, since the money that paid it was taken back."""
    payment.status = PaymentStatus.PENDING
    payment.paid_at = None
    payment.chased_days = None
    emit_event(payment, payment.status)


def reinstate(payment: Payment) -> None:
    """Make a locked payment paid again, since its refund was a mistake."""
    payment.status = PaymentStatus.PAID
    emit_event(payment, payment.status)


def change_gateway(payment: Payment, gateway: str) -> None:
    """Switch an unpaid payment to another way of paying, and make it pending again."""
    payment.gateway, payment.status = gateway, PaymentStatus.PENDING
    payment.method = None
    emit_event(payment, "changed")


def set_items(payment: Payment, items: list[PaymentItem]) -> None:
    """Replace the items of an unpaid payment, and with them its price."""
    assert payment.sold_on is None
    payment.items, payment.amount = items, sum(item.total for item in items)


def set_bill_to(payment: Payment, bill_to: BillTo, tax_country: str | None) -> None:
    set_buyer(payment, bill_to.billing, bill_to.reference)
    payment.reverse_charge, payment.tax_country = bill_to.reverse_charge, tax_country
    payment.no_vat, payment.zero_vat_reason = bill_to.no_vat, bill_to.zero_vat_reason


def set_buyer(payment: Payment, billing: BillingDetails | None, reference: str | None) -> None:
    payment.billing = billing
    payment.buyer_reference = reference or None
    payment.search_text = billing_details.search_text(billing, reference)


def has_billing_words(words: str) -> ColumnElement[bool]:
    """Return a condition for payments whose company, tax numbers or reference have every word."""
    wanted = (Payment.search_text.contains(w, autoescape=True) for w in fold(words).split()[:10])
    # The comparison lets the database read only the payments that have such text, by its index.
    return and_(Payment.search_text > "", *wanted)


def flag_money_owed_back(payment: Payment) -> None:
    """Put a payment before staff while it holds money that is not the site's."""
    if payment.owed_back:
        if payment.problem in (None, Problem.NO_ADDRESS):
            payment.problem = Problem.OWED_BACK
    elif payment.problem in (Problem.OWED_BACK, Problem.PAID_TWICE):
        lacks_address = payment.revenue and billing_details.find_missing_on_invoice(payment.billing)
        payment.problem = Problem.NO_ADDRESS if lacks_address else None


def dismiss_problem(payment: Payment) -> None:
    """Clear the payment's problem, once staff have dealt with it."""
    payment.problem = None


def emit_event(payment: Payment, event: str) -> None:
    """Queue the webhook `payment.<event>` for the endpoints that subscribe to payments."""
    if events.is_wanted(Topic.PAYMENT):
        events.emit(
            Topic.PAYMENT,
            event,
            id=payment.id,
            variable_symbol=payment.variable_symbol,
            user_id=payment.user_id,
            email=payment.user.email,
            amount=money.plain(payment.amount, payment.currency),
            received_amount=money.plain(payment.received_amount, payment.currency),
            refunded_amount=money.plain(payment.refunded_amount, payment.currency),
            currency=payment.currency,
            item_types=sorted({item.type for item in payment.items}),
            payment_metadata=payment.meta,
            url=payment.url,
        )


def _digest(request_key: str) -> str:
    return hashlib.sha256(request_key.encode()).hexdigest()


def _new_variable_symbol() -> str:
    # No leading zero, which banks and spreadsheets drop.
    return str(10**9 + secrets.randbelow(9 * 10**9))
