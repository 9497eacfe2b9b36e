"""Putting a mistaken receipt or refund right. Either leaves things as if it had never been.

Taking a receipt back is no refund: the order is unpaid again, and the next money pays it. Taking a
refund back returns the access that it ended.
"""

from datetime import date

from portal.accounts.actors import Actor
from portal.books import sales
from portal.books.models import Invoice
from portal.core import clock
from portal.core.errors import Conflict
from portal.core.i18n import _
from portal.core.transactions import lock
from portal.gifts import scheduling
from portal.orders import deferring, invoicing, payer_mail, receipts, settling
from portal.orders.models import Order, OrderState
from portal.orders.snapshots import Interruption
from portal.orders.taking_back import interruptions, refunds
from portal.outbox.notices import Notice
from portal.payments import ledger, movements
from portal.payments.models import Movement, PaymentStatus, Problem
from portal.payments.movements import Origin
from portal.plans.dates_and_credit import OrderKind


def reverse(movement: Movement, *, by: Actor, day: date | None = None) -> Movement:
    """Add the opposite of a movement on this day or today, undo what it did, and return it."""
    payment = movement.payment
    lock(payment)
    if movement not in movements.list_reversible(payment):
        raise Conflict(_("This cannot be reversed, or has been already."))
    origin = Origin(day and max(day, movement.day), movement.gateway, movement.reference)
    undo = _take_receipt_back if movement.amount > 0 else _take_refund_back
    opposite = undo(movement, origin, by)
    ledger.flag_money_owed_back(payment)
    return opposite


def makes_unpaid(receipt: Movement) -> bool:
    """Tell whether a paid payment would lack some of its price without this receipt."""
    return receipt.payment.paid_at is not None and receipt.amount > receipt.payment.owed_back


def _take_receipt_back(receipt: Movement, origin: Origin, by: Actor) -> Movement:
    payment = receipt.payment
    is_unpaid = makes_unpaid(receipt)
    if receipt.amount > payment.held_amount:
        raise Conflict(_("Some of this money is recorded as refunded. Reverse that refund first."))
    opposite = movements.record(
        payment, receipt.kind, -receipt.amount, origin, by=by, reverses=receipt
    )
    if not is_unpaid:
        ledger.emit_event(payment, "changed")
        return opposite
    order = settling.order_of(payment)
    ledger.reopen(payment)
    had_access = not payment.is_on_invoice and order.state is OrderState.DELIVERED
    note = None if payment.is_on_invoice else _undo_sale(order, opposite.day, by)
    if payment.user.erased_at and not payment.is_on_invoice:
        ledger.change_status(payment, PaymentStatus.CANCELED)
    payer_mail.notify_payer(
        Notice.PAYMENT_TAKEN_BACK,
        order,
        received=receipt.amount,
        was_delivered=had_access,
        invoice_ids=[note.id] if note else [],
        **payer_mail.how_to_pay(payment),
    )
    return opposite


def _undo_sale(order: Order, day: date, by: Actor) -> Invoice | None:
    """Make an order that was sold in advance wait again. Return its credit note, if it has one."""
    payment = order.payment
    assert payment.sold_on is not None
    refunds.require_no_dependents(order)
    day = max(day, payment.sold_on)
    note = sales.unbook(payment, day)
    payment.problem = None
    refunds.take_back(order, by=by)
    deferring.update(order, day)
    _make_waiting(order)
    if order.waived_item_count:  # What was accepted as enough has not come after all.
        ledger.set_items(payment, payment.items[: -order.waived_item_count])
        order.waived_item_count = 0
    if payment.due_on:  # Or it would lapse at once.
        payer_mail.set_due_day(order)
    return note


def _make_waiting(order: Order) -> None:
    """Make an order that was taken back what it was before its delivery."""
    if gift := scheduling.find_by_payment(order.payment):
        scheduling.reopen(gift)
    period, plan = order.subscription, order.plan
    if period and plan and not any(each.id < period.id for each in plan.subscriptions):
        order.plan = None  # The order had started it.
    order.state = OrderState.WAITING
    order.reopened_at = clock.now()
    order.subscription = order.before = None


def _take_refund_back(refund: Movement, origin: Origin, by: Actor) -> Movement:
    payment = refund.payment
    order = settling.order_of(payment)
    order.interruption = order.interruption or _find_unrecorded_interruption(order)
    earned = 0 if payment.is_canceled_invoice else min(_credited(refund), payment.credited_amount)
    opposite = movements.record(
        payment,
        refund.kind,
        -refund.amount,
        origin,
        by=by,
        reverses=refund,
        credited_amount=-earned,
    )
    if earned and (invoice := sales.book_again(payment, earned, opposite.day)):
        invoicing.mail(payment, [invoice])
    if earned and payment.status is PaymentStatus.REFUNDED:
        ledger.reinstate(payment)
        if not _give_back(order, by):
            payment.problem = Problem.NO_ACCESS_BACK
    elif receipts.is_covered(payment):
        settling.settle(payment, PaymentStatus.PAID, by=by)
    else:
        ledger.emit_event(payment, "changed")
    deferring.update(order)
    return opposite


def _credited(refund: Movement) -> int:
    return -refund.amount if refund.credited_amount is None else refund.credited_amount


def _find_unrecorded_interruption(order: Order) -> Interruption | None:
    """Return what refunds ended before version 0.3.0, which did not store that."""
    refunded = [each for each in movements.list_standing(order.payment) if each.amount < 0]
    if (
        order.state is not OrderState.TAKEN_BACK
        or sum(map(_credited, refunded)) < order.payment.amount
    ):
        return None
    if order.adds_to:
        return Interruption(seats_canceled_at=clock.now())
    gift = scheduling.find_by_payment(order.payment)
    old = gift.subscription if gift else order.subscription
    if old is None or old.stopped_at is None:
        return Interruption()
    end = order.end_at or clock.add(old.start_at, order.length)
    return Interruption(periods=[(old.id, old.start_at, end)])


def _give_back(order: Order, by: Actor) -> bool:
    """Return what a refund ended, and tell whether the customer has any of it again."""
    gift = scheduling.find_by_payment(order.payment)
    ended = order.interruption
    if order.state is not OrderState.TAKEN_BACK or ended is None:
        return False
    if gift and gift.subscription is None and not ended.is_final:
        lock(gift)
        scheduling.reopen(gift)
        order.state, order.interruption = OrderState.DELIVERED, None
        return scheduling.schedule(gift)
    if not (ended.periods or ended.seats_canceled_at):
        return False
    if order.kind is OrderKind.UPGRADE or (order.before and order.before.periods):
        _make_waiting(order)  # The time that it had replaced must end again.
        return settling.give(order, None, by=by)
    if gift:
        scheduling.reinstate(gift)
    # Seats of a term that is still refunded come back with that term.
    return interruptions.resume(order, by=by) or any(each.voided_at for each in order.adds_to)
