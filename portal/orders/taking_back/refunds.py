"""Recording returned money, and taking back exactly what it had bought.

No money moves here. `billing.refunding` asks the gateway for that, and then calls this module.
"""

from collections.abc import Sequence
from datetime import date

from sqlalchemy import or_, select
from sqlalchemy.orm import aliased

from portal import grants
from portal.accounts.actors import Actor
from portal.books import sales
from portal.books.models import Invoice
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Conflict, Invalid
from portal.core.i18n import _
from portal.core.output import formats
from portal.core.transactions import lock, lock_all
from portal.family.models import Term
from portal.gifts import scheduling
from portal.orders import deferring, grace, payer_mail, settling
from portal.orders.models import GIVEN, Order, OrderState
from portal.orders.taking_back import interruptions, undoing
from portal.outbox.notices import Notice
from portal.payments import ledger, movements
from portal.payments.models import MovementKind, Payment, PaymentStatus, Problem
from portal.payments.movements import TODAY, Origin
from portal.plans import holding
from portal.plans.models import Credit
from portal.subscriptions.models import Subscription, not_ended


class BuiltOn(Conflict):
    """A payment cannot be refunded in full while later upgrades or added seats depend on it."""

    code = "payment_built_on"


def require_refundable(payment: Payment, amount: int) -> None:
    """Refuse to return this much more of a payment, if that is not allowed. No money moves."""
    if payment.paid_at is None and not payment.held_amount:
        raise ledger.WrongPaymentStatus(_("Only a paid payment can be refunded."), field="status")
    if amount == 0 and payment.held_amount:
        raise Invalid(_("The total must be more than zero."), field="amount")
    if amount > payment.held_amount:
        left = formats.amount(payment.held_amount, payment.currency)
        raise Invalid(
            _("That is more than is left of the payment: %(amount)s.", amount=left), field="amount"
        )
    if _ends_access(payment, amount):
        require_no_dependents(settling.order_of(payment))


def require_no_dependents(order: Order) -> None:
    if later := list_dependent_orders(order):
        symbols = ", ".join(each.payment.variable_symbol for each in later)
        raise BuiltOn(
            _("Later payments build on this one. Refund them first: %(symbols)s.", symbols=symbols)
        )


def record(
    payment: Payment,
    amount: int,
    *,
    by: Actor,
    kind: MovementKind = MovementKind.REFUND,
    origin: Origin = TODAY,
) -> None:
    """Record that this much has gone back to the payer, and mail them.

    Money that was owed back goes first, and touches neither revenue nor access. The rest gets a
    credit note. Only when all of the price is given back is what it bought taken back too.

    A chargeback is money that the cardholder's bank took back, and not something that the site
    returned, so a partial one sends no mail.
    """
    lock(payment)
    if not (amount or _ends_access(payment, 0)):  # An order that cost nothing can be taken back.
        return
    order = settling.order_of(payment)
    ends_access = _ends_access(payment, amount)
    credited = max(amount - payment.owed_back, 0) if payment.paid_at else 0
    day = origin.day or clock.today()
    credit_note = None
    if amount:
        _require_after_payment(payment, day, credited)
        movements.record(payment, kind, -amount, origin, by=by, credited_amount=credited)
        credit_note = sales.credit(payment, credited, day) if credited else None
    if ends_access:
        _end_access(order, by=by)
    else:
        ledger.emit_event(payment, "partly_refunded" if credited else "changed")
        ledger.flag_money_owed_back(payment)
    if credited:
        deferring.update(order, day)
    if kind is MovementKind.REFUND or (kind is MovementKind.CHARGEBACK and ends_access):
        payer_mail.notify_payer(
            Notice.PAYMENT_REFUNDED,
            order,
            amount=amount,
            was_delivered=ends_access and order.state is OrderState.TAKEN_BACK,
            is_settlement=not credited and (payment.credited_amount > 0 or payment.paid_at is None),
            is_chargeback=kind is MovementKind.CHARGEBACK,
            invoice_ids=[credit_note.id] if credit_note else [],
        )


def _require_after_payment(payment: Payment, day: date, credited: int) -> None:
    earliest = min(movements.list_days_of_receipts(payment), default=day)
    if credited and payment.sold_on:
        earliest = max(earliest, payment.sold_on)
    if day < min(earliest, clock.today()):
        shown = formats.calendar_day(earliest)
        raise Invalid(
            _("The payment is of %(day)s, and no refund is earlier.", day=shown), field="day"
        )


def lower_price(payment: Payment, amount: int, *, by: Actor) -> Invoice | None:
    """Give back some of a sold price without moving money, and return the credit note, if any.

    That much is then owed back, or no longer missing. If it is all of the price, what it bought is
    taken back too.
    """
    order = settling.order_of(payment)
    credit_note = sales.credit(payment, amount, clock.today()) if amount else None
    if payment.revenue == 0:
        _end_access(order, by=by)
    elif payment.is_open_invoice and not payment.missing_amount:
        settling.settle(payment, PaymentStatus.PAID, by=by)
    else:
        ledger.emit_event(payment, "changed")
    ledger.flag_money_owed_back(payment)
    deferring.update(order)
    return credit_note


def cancel_invoice(order: Order, *, by: Actor) -> None:
    """Credit all of an unpaid invoice, take back what it gave, and mail the credit note."""
    payment = order.payment
    note = lower_price(payment, payment.revenue, by=by)
    payer_mail.notify_payer(
        Notice.PAYMENT_CANCELED,
        order,
        invoice_ids=[note.id] if note else [],
        owed_back=payment.owed_back,
    )


def _end_access(order: Order, *, by: Actor) -> None:
    payment = order.payment
    status = PaymentStatus.REFUNDED if payment.paid_at else PaymentStatus.CANCELED
    ledger.change_status(payment, status)
    take_back(order, by=by)
    payment.problem = None


def take_back(order: Order, *, by: Actor) -> None:
    """Undo a delivered order, whatever becomes of its money."""
    _lock_all_given_by(order)
    _take_back(order, by=by)


def record_money_back(
    payment: Payment, amount: int, *, by: Actor, kind: MovementKind, origin: Origin
) -> None:
    """Record that a card's money which had gone out is here again. Ended access stays ended.

    After a refund that failed, the customer is still owed it. After a dispute that was won late, it
    is revenue again and is invoiced again.
    """
    earned = min(amount, payment.credited_amount) if kind is MovementKind.CHARGEBACK else 0
    movement = movements.record(payment, kind, amount, origin, by=by, credited_amount=-earned)
    if earned:
        sales.book_again(payment, earned, movement.day)
        deferring.update(settling.order_of(payment))
    ledger.emit_event(payment, "changed")
    ledger.flag_money_owed_back(payment)


def _ends_access(payment: Payment, amount: int) -> bool:
    """Tell whether returning this much gives back the last of a paid payment's price."""
    is_everything = amount == payment.held_amount and (payment.revenue > 0 or not amount)
    return payment.status is PaymentStatus.PAID and is_everything


def _lock_all_given_by(order: Order) -> None:
    """Lock what the order and those built on it gave, before any of it is taken back."""
    orders = [order]
    for each in orders:  # The list grows as later orders are found.
        orders += [e for e in list_dependent_orders(each, ended_too=True) if e not in orders]
    lock_all(Payment, Payment.id.in_([each.payment_id for each in orders]))
    holding.lock_plans_of(*(each.payment.user for each in orders))
    if gift := scheduling.find_by_payment(order.payment):
        lock(gift)
    given = [
        gift.subscription if gift else None,
        *(each.subscription for each in orders),
        *(each.upgrades for each in orders),
        *(period for each in orders for period in grace.list_living_on_credit_of(each.payment)),
        *(period for each in orders for period in interruptions.list_held_back(each)),
        *(term.subscription for each in orders for term in each.adds_to),
    ]
    grants.lock_around(*filter(None, given))


def _take_back(order: Order, *, by: Actor) -> None:
    """Undo a delivered order, after undoing the later orders that build on it."""
    if order.state not in GIVEN:
        return
    # There are dependent orders only when a gateway forced the refund.
    while later := list_dependent_orders(order):
        if later[0].payment.is_open_invoice:  # Nobody is asked to pay for what has ended.
            cancel_invoice(later[0], by=by)
        else:
            _take_back(later[0], by=by)
            later[0].payment.problem = Problem.BASE_REFUNDED
    for period in grace.list_living_on_credit_of(order.payment):
        grace.end_with_its_credit(period, by=by)
    is_suspended = order.state is OrderState.SUSPENDED
    order.state = OrderState.TAKEN_BACK
    if order.adds_to:
        if not is_suspended:
            interruptions.remove_seats(order, by=by)
        return
    interruptions.close_gap(order)
    interruptions.note_periods(order)
    if gift := scheduling.find_by_payment(order.payment):
        scheduling.cancel(gift, by=by)
    elif order.subscription:
        undoing.undo(order, by=by)


def list_dependent_orders(order: Order, *, ended_too: bool = False) -> Sequence[Order]:
    """Return the delivered orders that depend on this one, the latest first.

    They have added seats to its period, or its money is credit in theirs, which has not ended.
    """
    if order.state not in GIVEN:
        return []
    gift = scheduling.find_by_payment(order.payment)
    given = gift.subscription_id if gift else order.subscription_id
    credited = select(Credit.subscription_id).filter_by(payment_id=order.payment_id)
    if not ended_too:
        credited = credited.where(Credit.subscription_id == Subscription.id, not_ended(clock.now()))
    part = aliased(Credit)  # Of a period that a merge has split, the order names only the last.
    with_part = select(part.payment_id).where(part.is_own, part.subscription_id.in_(credited))
    resting = or_(
        Order.payment_id.in_(with_part) & (Order.id != order.id),
        Order.subscription_id.in_(credited) & (Order.subscription_id != (given or 0)),
        Order.adds_to.any(Term.subscription_id == (given or 0)),
    )
    found = select(Order).where(Order.state.in_(GIVEN), resting)
    return db.session.scalars(found.order_by(Order.id.desc())).all()
