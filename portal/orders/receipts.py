"""Recording money that has arrived: enough, too little, too much, or a second time.

A payment is paid once its receipts reach its amount. Until then the payer is told what is missing.
Anything beyond the amount is owed back: it is no revenue, and staff are asked to return it.
"""

from portal.accounts.actors import Actor
from portal.core.errors import Conflict, Invalid
from portal.core.i18n import _
from portal.core.transactions import lock
from portal.orders import invoicing, payer_mail, settling
from portal.orders.prices import pricing
from portal.orders.taking_back import refunds
from portal.outbox.notices import Notice
from portal.payments import bank, ledger, movements
from portal.payments.models import ItemType, Movement, MovementKind, Payment, PaymentStatus
from portal.payments.movements import Origin


def record(payment: Payment, amount: int, origin: Origin, *, by: Actor) -> Movement:
    """Record a transfer or cash, and deliver the order if that completes its price."""
    if amount <= 0:
        raise Invalid(_("The total must be more than zero."), field="amount")
    lock(payment)
    receipt = movements.record(payment, MovementKind.RECEIPT, amount, origin, by=by)
    if is_covered(payment):
        payment.gateway = receipt.gateway  # Its buyer may have chosen a card at first.
        settling.settle(payment, PaymentStatus.PAID, by=by)
    else:
        ledger.emit_event(payment, "changed")
        if payment.is_payable:
            _ask_for_the_rest(payment, receipt)
    ledger.flag_money_owed_back(payment)
    return receipt


def is_covered(payment: Payment) -> bool:
    """Tell whether a payment that is not paid now holds all of its price."""
    return not (payment.paid_at or payment.missing_amount or payment.is_canceled_invoice)


def accept_as_enough(payment: Payment, *, by: Actor) -> None:
    """Lower the price of a payment to what has arrived, which makes it paid."""
    lock(payment)
    if payment.paid_at:
        return
    if payment.held_amount <= 0:
        raise Conflict(_("No money has arrived for this payment."))
    missing = payment.missing_amount
    if payment.is_open_invoice:
        if note := refunds.lower_price(payment, missing, by=by):
            invoicing.mail(payment, [note])
        return
    waived = pricing.reduction(payment.items, missing, ItemType.DISCOUNT, _("Price reduction"))
    if waived:
        ledger.set_items(payment, [*payment.items, *waived])
        settling.order_of(payment).waived_item_count = len(waived)
    last = movements.list_for(payment)[-1]
    payment.gateway = last.gateway
    settling.settle(payment, PaymentStatus.PAID, by=by)


def _ask_for_the_rest(payment: Payment, receipt: Movement) -> None:
    payer_mail.notify_payer(
        Notice.PAYMENT_SHORT,
        settling.order_of(payment),
        amount=payment.missing_amount,
        received=receipt.amount,
        is_on_invoice=payment.is_on_invoice,
        iban=bank.spaced_iban() if bank.is_awaited(payment) else None,
    )
