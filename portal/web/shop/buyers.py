"""Decides whether the visitor may change an order after placing it.

A guest has no sign-in, and is known only by the browser that they ordered in. The session therefore
keeps the ids of that browser's latest payments.
"""

from flask import request, session

from portal.accounts import addresses
from portal.core import clock
from portal.http import sessions
from portal.orders import corrections, settling
from portal.payments import ledger
from portal.payments.models import Payment

_ORDERS = "orders"
_LAST_FORM = "last_order_form"
_MOST_REMEMBERED = 20


def remember(payment: Payment) -> None:
    """Record in the session that this browser placed the payment's order."""
    earlier = [each for each in ordered_here() if each != payment.id]
    session[_ORDERS] = [*earlier, payment.id][-_MOST_REMEMBERED:]
    session[_LAST_FORM] = [request.full_path, payment.code] if payment.is_by_card else None


def find_left_at_card_page() -> Payment | None:
    """Return the unpaid card order that this browser has just placed with this very form, once."""
    path, code = session.get(_LAST_FORM) or (None, "")
    if request.method != "GET" or path != request.full_path:
        return None
    del session[_LAST_FORM]
    payment = ledger.find_by_code(code)
    is_recent = payment and clock.now() < payment.created_at + corrections.JUST_PAID
    return payment if payment and is_recent and payment.is_by_card and may_change(payment) else None


def forget_last_form() -> None:
    session.pop(_LAST_FORM, None)


def ordered_here() -> list[int]:
    """Return the ids of the latest payments that this browser made."""
    return list(session.get(_ORDERS, []))


def is_signed_in_as_payer(payment: Payment) -> bool:
    """Return whether the visitor is signed in to the payment's account, and may use the payment."""
    return sessions.visitor() == payment.user and addresses.may_use(payment.user, payment)


def is_buyer(payment: Payment) -> bool:
    """Return whether the visitor placed the order, as opposed to only having its link."""
    return payment.id in ordered_here() or is_signed_in_as_payer(payment)


def may_change(payment: Payment) -> bool:
    """Return whether the visitor may cancel or replace an unpaid order, or pay it another way.

    For an order from the shop, having the payment's link is enough. An order that staff entered
    needs its customer to be signed in.
    """
    order = settling.order_of(payment)
    is_allowed = order.by_guest or order.by_account or is_signed_in_as_payer(payment)
    return is_allowed and corrections.is_changeable(payment)


def may_correct_address(payment: Payment) -> bool:
    """Return whether the visitor may move a guest's order to another email address.

    Only the browser that placed the order may. Having the payment's link is not enough, because the
    link may have been mailed to the wrong address.
    """
    return payment.id in ordered_here() and corrections.is_address_correctable(payment)
