"""A buyer's ways out of a mistake: cancel an order, order again, or correct its address."""

from collections.abc import Collection
from datetime import timedelta

from sqlalchemy import delete, select

from portal import grants
from portal.accounts import addresses, mailboxes, postal_addresses, users
from portal.accounts.actors import GUEST
from portal.accounts.models import User
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Conflict
from portal.core.i18n import _
from portal.core.output import formats
from portal.core.settings import settings
from portal.core.text import new_code
from portal.core.transactions import lock, lock_all
from portal.gifts import codes, scheduling
from portal.gifts.details import GiftDetails
from portal.gifts.models import GiftStatus
from portal.orders import first_time, invoicing, payer_mail, placing, settling
from portal.orders.auto_renewal import SavedCard
from portal.orders.models import Order, OrderState
from portal.orders.prices.pricing import PricedOrder
from portal.orders.taking_back import refunds, undoing
from portal.outbox.models import Mail
from portal.outbox.notices import Notice
from portal.payments import bank, ledger
from portal.payments.models import BANK_TRANSFER, IS_OPEN_INVOICE, Payment, PaymentStatus
from portal.plans import holding

# Without a limit, a buyer could read for months and then have the whole period again.
CORRECTABLE_FOR = timedelta(days=3)
JUST_PAID = timedelta(hours=1)  # The same order within this time is probably the Back button's.


class TooLateToChange(Conflict):
    code = "order_not_changeable"

    def explain(self) -> str:
        return _("This order can no longer be changed here. Please contact our customer support.")


def is_changeable(payment: Payment) -> bool:
    """Tell whether no money has come for the order, and no automatic renewal is collecting it."""
    return placing.can_be_revised(payment) and not payment.held_amount


def cancel(payment: Payment) -> None:
    """Cancel an unpaid order at its buyer's request, or raise `TooLateToChange`."""
    lock(payment)
    if payment.status is not PaymentStatus.CANCELED:
        _require_changeable(payment)
        ledger.change_status(payment, PaymentStatus.CANCELED)


def pay_another_way(payment: Payment, gateway: str) -> None:
    """Switch an unpaid order to another gateway. It keeps its variable symbol."""
    lock(payment)
    _require_changeable(payment)
    if gateway == BANK_TRANSFER and settling.order_of(payment).needs_card:
        raise Conflict(_("This order renews automatically, so it cannot be paid by transfer."))
    if payment.gateway != gateway:
        ledger.change_gateway(payment, gateway)
        if bank.is_awaited(payment):
            payer_mail.send_instructions(settling.order_of(payment))


def find_same_orders(
    buyer: User, priced: PricedOrder, gift: GiftDetails | None, *, as_guest: Collection[int] | None
) -> list[Payment]:
    """Return the payments of the buyer's unpaid shop orders that this new order would replace.

    Those are the orders for the same thing. `as_guest` is None for a buyer who is signed in. For a
    guest, it holds the ids of the payments that their browser made. Anyone can order as a guest, so
    beyond those a guest replaces only an order that a guest placed for the very same amount.
    """

    def is_same(order: Order) -> bool:
        is_theirs = as_guest is None or order.payment.id in as_guest
        is_alike = order.by_guest and order.payment.amount == priced.total
        return (is_theirs or is_alike) and _is_repeated(order, priced, gift)

    unpaid = (
        select(Order)
        .join(Order.payment)
        .where(Payment.user_id == buyer.id, Order.type_id == priced.package.type.id)
        .where(Payment.status.in_([PaymentStatus.PENDING, PaymentStatus.FAILED]))
        .where(Order.by_guest | Order.by_account)
    )
    found = [order.payment for order in db.session.scalars(unpaid) if is_same(order)]
    return [
        payment
        for payment in found
        if is_changeable(payment) and (as_guest is not None or addresses.may_use(buyer, payment))
    ]


def find_just_paid(
    buyer: User, priced: PricedOrder, gift: GiftDetails | None, *, among: Collection[int]
) -> Payment | None:
    """Return a payment for the same thing that was paid or invoiced within `JUST_PAID`, if any.

    `among` is the ids of the payments that their browser made, so a guest learns of no others.
    """
    since = clock.now() - JUST_PAID
    is_paid = (Payment.status == PaymentStatus.PAID) & (Payment.paid_at > since)
    paid = (
        select(Order)
        .join(Order.payment)
        .where(Payment.id.in_(among), Payment.user_id == buyer.id)
        .where(is_paid | ((IS_OPEN_INVOICE | Payment.is_debiting) & (Payment.created_at > since)))
        .where(Order.type_id == priced.package.type.id)
        .order_by(Payment.id.desc())
    )
    return next(
        (e.payment for e in db.session.scalars(paid) if _is_repeated(e, priced, gift)), None
    )


def _is_repeated(order: Order, priced: PricedOrder, gift: GiftDetails | None) -> bool:
    """Tell whether a new order of the same type is for the same recipient or family as `order`."""
    earlier = scheduling.find_by_payment(order.payment)
    if gift or earlier:  # Two gift cards with no address are two gifts, not a repeat.
        return bool(gift and earlier and gift.email and gift.email == earlier.recipient_email)
    return order.adds_to == list(priced.adds_to)


def cancel_replaced(payments: Collection[Payment]) -> None:
    """Cancel the payments that a new order replaces, except any that can no longer be changed."""
    lock_all(Payment, Payment.id.in_([payment.id for payment in payments]))
    for payment in payments:
        if is_changeable(payment):
            ledger.change_status(payment, PaymentStatus.CANCELED)


def is_address_correctable(payment: Payment) -> bool:
    """Tell whether a guest may still move this order to another email address.

    The order must be unpaid, or delivered and paid within `CORRECTABLE_FOR`. It must also be
    unused: nobody has signed in to the account since, no later order builds on it, and its
    subscription was not stopped. What the account did before the order plays no part.
    """
    order = settling.order_of(payment)
    user = payment.user
    is_recent = bool(payment.paid_at and clock.now() < payment.paid_at + CORRECTABLE_FOR)
    is_delivered = payment.status is PaymentStatus.PAID and order.state is OrderState.DELIVERED
    is_unused = payment.is_payable or (is_delivered and is_recent)
    if not (order.by_guest and is_unused) or payment.is_on_invoice:
        return False
    if payment.is_debiting or payment.failed_debits:
        return False
    signed_in_at = None if user.is_only_registered else user.signed_in_at
    if user.erased_at or (signed_in_at and signed_in_at > payment.created_at):
        return False
    granted = order.subscription
    return not (refunds.list_dependent_orders(order) or (granted and granted.stopped_at))


def correct_address(payment: Payment, email: str) -> None:
    """Move a guest's order, with all that it has given, to the address that they meant."""
    lock(payment)
    if not is_address_correctable(payment):
        raise TooLateToChange
    if email == payment.email:
        return
    order = settling.order_of(payment)
    gift = scheduling.find_by_payment(payment)
    wrong = payment.user
    mailboxes.require_not_blocked(email)
    buyer, is_new = users.find_or_create(email, source="shop", locale=formats.language())
    holding.lock_plans_of(wrong, buyer)
    first_time.unmark_mailbox(payment)
    if order.intro and not ((is_new or buyer.is_unclaimed) and first_time.is_new_customer(buyer)):
        message = _("This offer is for first-time customers, and that address is known to us.")
        raise Conflict(message, field="email")
    if gift:
        lock(gift)
    granted, card = order.subscription, None
    grants.lock_around(*filter(None, [granted]), also=buyer)
    if granted:
        card = _take_card_from(order)
        undoing.undo(order, by=GUEST)
        order.subscription = order.plan = None
    _move_name(payment, buyer if is_new else None)

    # The wrong address may have been mailed the payment's link and a gift card's code, so both
    # are replaced.
    _drop_mail(payment, wrong)
    postal_addresses.take_back(wrong, order.postal)
    payment.user, payment.email, payment.code = buyer, email, new_code()
    is_gift_waiting = gift is not None and gift.status is GiftStatus.NOT_SENT
    if gift and gift.code and is_gift_waiting:
        gift.code = codes.new()
    ledger.emit_event(payment, "changed")

    if payment.paid_at:
        _send_again(order, card, is_delivered=bool(gift) and not is_gift_waiting)
    elif bank.is_awaited(payment):
        payer_mail.send_instructions(order)
    addresses.reserve(payment, buyer)
    addresses.rely_on(buyer)


def _send_again(order: Order, card: SavedCard | None, *, is_delivered: bool) -> None:
    """Replace a paid order's invoice and receipt, and deliver it unless its gift has gone out."""
    if settings.issues_invoices:
        invoicing.cancel(order)
    if not is_delivered:
        settling.deliver(order, by=GUEST, card=card)
        return
    if settings.issues_invoices:
        invoicing.issue(order)
    payer_mail.send_receipt(order)


def _move_name(payment: Payment, to: User | None) -> None:
    """Take the name that was typed with a guest's order from the account that it made."""
    wrong = payment.user
    if wrong.is_unclaimed and list(ledger.made_by(wrong)) == [payment]:
        if to:
            names = {"first_name": wrong.first_name, "last_name": wrong.last_name}
            users.update_profile(to, locale=to.locale, **names)
        users.update_profile(wrong, locale=wrong.locale, first_name=None, last_name=None)


def _take_card_from(order: Order) -> SavedCard | None:
    """Remove and return the card that a guest's order saved, and switch off without a mail."""
    plan = order.plan
    if not (
        plan and plan.payment_method and plan.billed_like is order.payment and order.auto_renews
    ):
        return None
    saved = plan.payment_method
    card = SavedCard(
        saved.gateway, saved.customer_ref, saved.card_ref, saved.label, saved.expires_on, saved.kind
    )
    holding.switch_off(plan, notice=None)
    holding.set_method(plan, None)
    return card


def _drop_mail(payment: Payment, recipient: User) -> None:
    """Delete the recipient's mail about this payment and its gift."""
    gift = scheduling.find_by_payment(payment)
    receipts = [Notice.PAYMENT_PAID, Notice.TRIAL_STARTED, Notice.DEBIT_STARTED]
    about_it = Mail.notice.in_([Notice.PAYMENT_INSTRUCTIONS, *receipts]) & (
        Mail.about_id == payment.id
    )
    if gift:
        about_it |= (Mail.notice == Notice.GIFT_PAID) & (Mail.about_id == gift.id)
    # Sent ones go too: staff could send them again, and their attachments are made afresh.
    db.session.execute(delete(Mail).where(Mail.user_id == recipient.id, about_it))


def _require_changeable(payment: Payment) -> None:
    if not is_changeable(payment):
        raise TooLateToChange
