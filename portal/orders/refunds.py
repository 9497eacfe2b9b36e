"""Recording returned money, and taking back exactly what it had bought.

No money moves here. `billing.refunding` asks the gateway for that, and then calls this module.
"""

from collections.abc import Sequence

from sqlalchemy import or_, select

from portal import grants
from portal.accounts.actors import Actor
from portal.core.db import db
from portal.core.errors import Conflict, Invalid
from portal.core.i18n import _
from portal.core.transactions import lock, lock_all
from portal.family.models import Term
from portal.gifts import scheduling
from portal.orders import additions, renewal_changes, settling, upgrades
from portal.orders.models import Order, OrderState
from portal.outbox.notices import Notice
from portal.payments import ledger
from portal.payments.models import Payment, PaymentStatus, Problem


class BuiltOn(Conflict):
    """A payment cannot be refunded in full while later upgrades or added seats depend on it."""

    code = "payment_built_on"


def require_refundable(payment: Payment, total: int) -> None:
    """Refuse a refund that is not allowed. Call this before any money moves.

    `total` is what would then have been refunded in all, earlier refunds included.
    """
    if payment.paid_at is None:
        raise ledger.WrongPaymentStatus(_("Only a paid payment can be refunded."), field="status")
    if total == 0 < payment.amount:
        raise Invalid(_("The total must be more than zero."), field="amount")
    if total > payment.amount:
        raise Invalid(_("That is more than is left of the payment."), field="amount")
    if total == payment.amount and (later := list_dependent_orders(settling.order_of(payment))):
        symbols = ", ".join(order.payment.variable_symbol for order in later)
        raise BuiltOn(
            _("Later payments build on this one. Refund them first: %(symbols)s.", symbols=symbols)
        )


def record(payment: Payment, total: int, *, by: Actor, is_chargeback: bool = False) -> None:
    """Record that `total` has now been refunded in all, and mail the payer.

    Only a refund of the whole amount takes back what the payment bought. A chargeback is money that
    the cardholder's bank took back, and not something that the site returned, so a partial one
    sends no mail.
    """
    lock(payment)
    order, amount = settling.order_of(payment), total - payment.refunded_amount
    if total < payment.amount:
        if amount > 0:
            payment.refunded_amount = total
            ledger.emit_event(payment, "partly_refunded")
            if not is_chargeback:
                settling.notify_payer(
                    Notice.PAYMENT_REFUNDED, order, amount=amount, was_delivered=False
                )
    elif ledger.change_status(payment, PaymentStatus.REFUNDED):
        _lock_all_given_by(order)
        _take_back(order, by=by)
        payment.problem = None
        settling.notify_payer(
            Notice.PAYMENT_REFUNDED,
            order,
            amount=amount,
            was_delivered=order.state is OrderState.TAKEN_BACK,
            is_chargeback=is_chargeback,
        )


def record_reversal(payment: Payment, total: int) -> None:
    """Lower the refunded total, after a refund has failed or a lost dispute was won after all.

    A payment that was refunded in full is left as it is: access that has ended stays ended.
    """
    if payment.status is PaymentStatus.PAID:
        payment.refunded_amount = total
        ledger.emit_event(payment, "changed")


def _lock_all_given_by(order: Order) -> None:
    """Lock what the order and those built on it gave, before any of it is taken back."""
    orders = [order]
    for each in orders:  # The list grows as later orders are found.
        orders += [later for later in list_dependent_orders(each) if later not in orders]
    lock_all(Payment, Payment.id.in_([each.payment_id for each in orders]))
    renewal_changes.lock_renewals_of(*(each.payment.user for each in orders))
    if gift := scheduling.find_by_payment(order.payment):
        lock(gift)
    given = [
        gift.subscription if gift else None,
        *(each.subscription for each in orders),
        *(each.upgrades for each in orders),
        *(term.subscription for each in orders for term in each.adds_to),
    ]
    grants.lock_around(*filter(None, given))


def _take_back(order: Order, *, by: Actor) -> None:
    """Undo a delivered order, after undoing the later orders that build on it."""
    if order.state is not OrderState.DELIVERED:
        return
    for later in list_dependent_orders(
        order
    ):  # There are some only when a gateway forced the refund.
        _take_back(later, by=by)
        later.payment.problem = Problem.BASE_REFUNDED
    order.state = OrderState.TAKEN_BACK
    if order.upgrades:
        upgrades.undo(order, by=by)
    elif order.adds_to:
        additions.undo(order, by=by)
    elif gift := scheduling.find_by_payment(order.payment):
        scheduling.cancel(gift, by=by)
    elif order.subscription:
        grants.take_back(order.subscription, by=by)
    if order.renewed_before:
        renewal_changes.undo_change(order)


def list_dependent_orders(order: Order) -> Sequence[Order]:
    """Return the delivered upgrades and added seats that depend on this order, the latest first."""
    if order.state is not OrderState.DELIVERED:
        return []
    gift = scheduling.find_by_payment(order.payment)
    given = gift.subscription_id if gift else order.subscription_id
    own = [given] if given else []
    resting = or_(
        Order.upgrades_id.in_([*own, *(term.subscription_id for term in order.adds_to)]),
        Order.adds_to.any(Term.subscription_id.in_(own)),
    )
    found = select(Order).where(Order.state == OrderState.DELIVERED, resting)
    return db.session.scalars(found.order_by(Order.id.desc())).all()
