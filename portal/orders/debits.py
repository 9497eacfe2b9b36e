"""Direct debits, whose money takes days to come and can be taken back for weeks.

A period is delivered as soon as its debit is on its way, and is booked and invoiced when the money
has come. A gift or added seats wait for the money. `renewals.declines` deals with a debit that
fails, and `grace` with its period.
"""

from portal.accounts.actors import SYSTEM, Actor
from portal.books import sales
from portal.books.models import Invoice
from portal.core import clock
from portal.orders import deferring, grace, payer_mail, settling
from portal.orders.auto_renewal import SavedCard
from portal.orders.models import Order, OrderState
from portal.orders.taking_back import refunds
from portal.payments import ledger, movements
from portal.payments.models import MovementKind, Payment, PaymentStatus
from portal.payments.movements import Origin
from portal.plans.dates_and_credit import OrderKind


def begin(order: Order, card: SavedCard | None, *, by: Actor) -> None:
    """Note that a locked order's debit is on its way, give its period, and tell the payer."""
    payment = order.payment
    payment.is_debiting = True
    if payment.status is PaymentStatus.FAILED:
        ledger.reopen(payment)
    is_period = order.kind not in (OrderKind.GIFT, OrderKind.SEATS)
    if is_period and order.state is OrderState.WAITING and not settling.give(order, card, by=by):
        order.state = OrderState.WAITING  # Staff hear of it if the money comes.
        payment.problem = None
    payer_mail.announce_debit(order)


def can_be_owed_again(payment: Payment, returned: int) -> bool:
    """Tell whether a bank that takes this much back leaves the payment simply unpaid.

    Otherwise it counts as a lost dispute, since a refund, a gift or a later order is involved.
    """
    order = settling.order_of(payment)
    is_whole = returned == payment.held_amount == payment.revenue == payment.amount
    is_plain = order.state is OrderState.DELIVERED and order.subscription is not None
    if not (is_whole and is_plain) or payment.is_on_invoice or payment.user.erased_at:
        return False
    return not (refunds.list_dependent_orders(order) or grace.list_living_on_credit_of(payment))


def take_back(payment: Payment, origin: Origin) -> Invoice | None:
    """Make a locked payment unpaid, since the bank has its money back. Return any credit note."""
    movements.record(payment, MovementKind.CHARGEBACK, -payment.amount, origin, by=SYSTEM)
    ledger.reopen(payment)
    note = sales.unbook(payment, clock.today())
    deferring.update(settling.order_of(payment))
    return note
