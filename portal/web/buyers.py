"""Who may put an order right. A guest is known only by the browser that they ordered in."""

from flask import session

from portal.accounts import addresses
from portal.http import sessions
from portal.orders import corrections, settling
from portal.payments.models import Payment

_ORDERS = "orders"
_MOST_REMEMBERED = 20


def remember(payment: Payment) -> None:
    earlier = [each for each in ordered_here() if each != payment.id]
    session[_ORDERS] = [*earlier, payment.id][-_MOST_REMEMBERED:]


def ordered_here() -> list[int]:
    """The ids of the payments that this browser made."""
    return list(session.get(_ORDERS, []))


def is_signed_in_as_payer(payment: Payment) -> bool:
    return sessions.visitor() == payment.user and addresses.may_use(payment.user, payment)


def may_change(payment: Payment) -> bool:
    """Whoever has the link of a shop order may. What staff entered needs its customer's sign-in."""
    order = settling.order_of(payment)
    is_allowed = order.by_guest or order.by_account or is_signed_in_as_payer(payment)
    return is_allowed and corrections.is_changeable(payment)


def may_correct_address(payment: Payment) -> bool:
    """The link is not enough for this: it may have gone to the wrong address."""
    return payment.id in ordered_here() and corrections.is_address_correctable(payment)
