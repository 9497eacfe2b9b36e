"""Views that let a buyer correct an order from its payment's page.

They can pay another way, cancel, change what they ordered, or correct their email address.
`buyers.py` decides who may.
"""

from flask import Blueprint, abort, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from portal.accounts import throttles
from portal.billing import cards, gateways
from portal.core.i18n import _, lazy
from portal.core.transactions import transaction
from portal.gifts import scheduling
from portal.http import client
from portal.http.audience import Audience, open_to
from portal.http.forms.base import CheckedEmailField, Form, Required, errors_on
from portal.orders import corrections, settling
from portal.payments.models import Payment
from portal.plans.dates_and_credit import OrderKind
from portal.subscriptions.models import Kind
from portal.web.navigation import ask
from portal.web.shop import buyers
from portal.web.shop.payment_page import get_payment, go_and_pay

blueprint = Blueprint("corrections", __name__, url_prefix="/payments/<code>")


class CorrectionForm(Form):
    email = CheckedEmailField(lazy("Your email address"), [Required()])


def _get_changeable_payment(code: str) -> Payment:
    payment = get_payment(code)
    if not buyers.may_change(payment):
        raise corrections.TooLateToChange
    return payment


@blueprint.post("/gateway")
@open_to(Audience.PUBLIC)
def pay_another_way(code: str) -> ResponseReturnValue:
    payment = _get_changeable_payment(code)
    chosen = request.form.get("gateway", "")
    if chosen not in gateways.offered():
        abort(400)
    gateways.require_usable(chosen, payment.amount, field="gateway")
    if chosen != payment.gateway:
        with transaction():
            # Throttled, because each change to a bank transfer mails the payment instructions.
            throttles.ORDERS_BY_ADDRESS.spend(payment.email)
        cards.close_open_checkout(payment)
        with transaction():
            corrections.pay_another_way(payment, chosen)
    return go_and_pay(payment)


@blueprint.route("/cancel", methods=["GET", "POST"])
@open_to(Audience.PUBLIC)
def cancel(code: str) -> ResponseReturnValue:
    payment = get_payment(code)
    if payment.status == "canceled":  # The first request of a double click canceled it.
        return redirect(payment.path)
    _get_changeable_payment(code)
    if request.method != "POST":
        return ask(
            _("Cancel this order?"),
            _("If you have already sent the money, do not cancel: it only needs time to arrive."),
            button=_("Cancel the order"),
            danger=True,
            back=payment.path,
        )
    cards.close_open_checkout(payment)
    with transaction():
        corrections.cancel(payment)
    flash(_("The order is canceled. You owe nothing."))
    return redirect(payment.path)


@blueprint.get("/change")
@open_to(Audience.PUBLIC)
def change(code: str) -> ResponseReturnValue:
    """Redirect to the form that the order came from, filled in with the order's values.

    Submitting that form places a new order and cancels this one.
    """
    payment = _get_changeable_payment(code)
    order = settling.order_of(payment)
    if order.adds_to:
        form = url_for("shop.add_seats", family_id=order.adds_to[0].family_id, replaces=code)
    elif scheduling.find_by_payment(payment):
        form = url_for("shop.gift", replaces=code)
    elif order.upgrades and order.upgrades.kind is Kind.FAMILY:  # Only these pages name a seat.
        page = "shop.upgrade" if order.kind is OrderKind.UPGRADE else "shop.go_on"
        form = url_for(page, subscription_id=order.upgrades_id, replaces=code)
    elif order.type.for_sale:
        form = url_for("shop.buy", code=order.type.code, replaces=code)
    else:
        form = url_for("shop.offers")
    return redirect(form)


@blueprint.route("/address", methods=["GET", "POST"])
@open_to(Audience.PUBLIC)
def address(code: str) -> ResponseReturnValue:
    """Move a guest's order to the email address that they meant to type."""
    payment = get_payment(code)
    if not buyers.may_correct_address(payment):
        raise corrections.TooLateToChange
    form = CorrectionForm(email=payment.email)
    if form.validate_on_submit():
        email = form.email.data or ""
        with errors_on(form):
            cards.close_open_checkout(payment)
            with transaction():
                throttles.ORDERS_BY_ADDRESS.spend(email)
                throttles.MAIL_BY_SENDER.spend(client.sender())
                corrections.correct_address(payment, email)
            flash(_("The order is now under %(email)s.", email=email))
            return redirect(payment.path)
    return ask(
        _("Correct the address"),
        _("The order moves to the address that you give here, and we send its mail again."),
        form=form,
        button=_("Save"),
        back=payment.path,
    )
