"""Withdrawing from an order: it is undone, and what was not used of it is given back."""

import calendar
from datetime import timedelta

from portal.accounts.actors import Actor
from portal.core import clock
from portal.core.errors import Conflict
from portal.core.i18n import _
from portal.core.settings import settings
from portal.core.transactions import lock
from portal.gifts import scheduling
from portal.gifts.models import GiftStatus
from portal.orders import auto_renewal, corrections, paid_time, payer_mail, settling
from portal.orders.snapshots import Interruption
from portal.orders.taking_back import refunds
from portal.outbox.notices import Notice
from portal.payments import ledger, movements
from portal.payments.models import Payment, PaymentStatus
from portal.plans.dates_and_credit import OrderKind
from portal.renewals.cancelling.models import ConsumerRequest, RequestState


def list_open_orders(request: ConsumerRequest) -> list[Payment]:
    """Return the orders that the request can withdraw from with no decision by staff."""
    return [each for each in _list_in_time(request) if _is_plain(each)]


def stop_debits(request: ConsumerRequest) -> None:
    """Stop the renewal and the retries of an order that is withdrawn from before its money is in.

    Like a notice, that needs no proof. Staff decide about the order when the bank has answered.
    """
    for payment in _list_in_time(request):
        order = settling.order_of(payment)
        is_unsettled = payment.is_debiting or (payment.is_payable and payment.failed_debits)
        if is_unsettled and order.plan and order.kind is not OrderKind.AUTOMATIC:
            auto_renewal.switch(order.plan, on=False)


def _list_in_time(request: ConsumerRequest) -> list[Payment]:
    return [
        payment
        for payment in (ledger.made_by(request.user) if request.user else ())
        if request.variable_symbol in (None, payment.variable_symbol.lstrip("0"))
        if _was_in_time(request, payment)
    ]


def refund_for(request: ConsumerRequest, payment: Payment) -> int:
    parts = paid_time.list_parts(settling.order_of(payment))
    return paid_time.unused(parts, request.received_at)[payment.id] if parts else payment.revenue


def restores_a_plan(payment: Payment) -> bool:
    before = settling.order_of(payment).before
    return before is not None and bool(before.periods or before.choice)


def carry_out(request: ConsumerRequest, payment: Payment) -> None:
    """Withdraw from an order, for a request that is proved. Its money is then owed back."""
    lock(payment)
    lock(request)
    if request.state is not RequestState.UNCONFIRMED:
        return  # A second click.
    if payment not in list_open_orders(request):
        raise Conflict(
            _("This order can no longer be changed here. Please contact our customer support.")
        )
    request.state = RequestState.DONE
    request.payment = payment
    request.is_proved = True
    order = settling.order_of(payment)
    by = Actor.customer(payment.user)
    if payment.paid_at is None:
        corrections.cancel(payment)
        return
    amount = refund_for(request, payment)
    refunds.take_back(order, by=by)
    order.interruption = Interruption(is_final=True)
    note = refunds.lower_price(payment, amount, by=by)
    plan = order.plan
    goes_on = plan.periods_left[-1] if plan and plan.periods_left else None
    payer_mail.notify_payer(
        Notice.SUBSCRIPTION_ENDED,
        order,
        amount=amount,
        end_at=clock.now(),
        invoice_ids=[note.id] if note else [],
        goes_on=goes_on and goes_on.type.title,
        goes_on_until=goes_on and goes_on.end_at,
    )


def _was_in_time(request: ConsumerRequest, payment: Payment) -> bool:
    """The days count from the one after the sale. The last counts to its end, and is no weekend."""
    began = clock.local(payment.paid_at or request.received_at).date()
    if payment.is_on_invoice and payment.sold_on:
        began = payment.sold_on
    elif payment.failed_debits:  # Collecting a returned debit is no new sale.
        began = min(movements.list_days_of_receipts(payment), default=began)
    accepted = settling.order_of(payment).accepted_terms
    # A shorter period applies only to later orders, since earlier ones were promised theirs.
    days = max(settings.withdrawal_days, accepted.withdrawal_days if accepted else 0)
    last_day = began + timedelta(days=days)
    while last_day.weekday() in (calendar.SATURDAY, calendar.SUNDAY):
        last_day += timedelta(days=1)
    deadline = clock.start_of(last_day + timedelta(days=1))
    return days > 0 and payment.created_at <= request.received_at < deadline


def _is_plain(payment: Payment) -> bool:
    """Tell whether this is a consumer's own order from the shop, on which nothing else rests."""
    order = settling.order_of(payment)
    gift = scheduling.find_by_payment(payment)
    is_from_shop = (order.by_guest or order.by_account) and order.kind is not OrderKind.AUTOMATIC
    if not is_from_shop or (payment.billing and payment.billing.company):
        return False
    if payment.status is not PaymentStatus.PAID:
        return corrections.is_changeable(payment)
    if gift:
        return gift.status is GiftStatus.NOT_SENT
    granted = order.subscription
    if granted is None or granted.user is not payment.user or granted.has_ended:
        return False
    later = [each for each in order.plan.periods if each.id > granted.id] if order.plan else []
    orders = filter(None, map(paid_time.order_for, later))
    is_renewed = any(each.kind is OrderKind.AUTOMATIC for each in orders)
    return not (is_renewed or refunds.list_dependent_orders(order))
