"""What the shop's order forms start from: the order that one replaces, or the buyer's last."""

from typing import Any

from flask import request

from portal.gifts import scheduling
from portal.http import sessions
from portal.http.forms import billing_details, gift_details, postal_address
from portal.orders import invoicing, settling
from portal.payments import ledger
from portal.payments.models import Payment
from portal.web.shop import buyers

DEFAULT_COUNT = 5


def find_replaced_payment() -> Payment | None:
    """Return the unpaid order's payment that `?replaces=` names, if the visitor may change it."""
    payment = ledger.find_by_code(request.args.get("replaces", ""))
    return payment if payment and buyers.may_change(payment) else None


def last_billing() -> dict[str, Any]:
    """Return the billing details that a signed-in buyer used last, without their order number."""
    buyer = sessions.visitor()
    last = buyer and invoicing.find_last_billed(buyer)
    if last:
        return billing_details.values_of(last) | {"reference": None}
    return {}


def values_of(payment: Payment) -> dict[str, Any]:
    """Return the form values that repeat an existing order."""
    order = settling.order_of(payment)
    gift = scheduling.find_by_payment(payment)
    values = {
        "email": payment.email,
        "billing": billing_details.values_of(payment),
        "gateway": payment.gateway,
        "auto_renew": order.auto_renews,
        "discount_code": order.discount.code if order.discount and order.uses_code else None,
        "staying": order.staying,
        "subscription_type": order.type.code,
        "count": order.seats.sold or DEFAULT_COUNT if order.seats else DEFAULT_COUNT,
    }
    if order.postal and buyers.is_buyer(payment):
        values["postal"] = postal_address.values_of(order.postal)
    if gift:
        values |= gift_details.values_of(gift) | {"delivery": "in_person" if gift.code else "mail"}
    return values
