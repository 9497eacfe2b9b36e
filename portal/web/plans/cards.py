"""Routes for card payments: the gateway's webhook, the return from it, and automatic renewal."""

from contextlib import suppress
from typing import Any

from flask import Blueprint, abort, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from portal.billing import card_first, cards, charging, gateways
from portal.billing.gateway import Rejected, Result, Unreachable
from portal.billing.outcomes import FAILURES
from portal.catalog.models import Sizing
from portal.core.i18n import _
from portal.core.transactions import transaction
from portal.http import sessions
from portal.http.audience import Audience, open_to
from portal.http.protection import csrf
from portal.orders import auto_renewal, settling
from portal.payments.models import Payment
from portal.plans.models import Plan
from portal.renewals import price_changes
from portal.web.navigation import done, leave_for
from portal.web.shop import buyers, first_timers

blueprint = Blueprint("cards", __name__)
blueprint.add_app_template_global(price_changes.find_told, "told_price_change")


@blueprint.post("/webhooks/<gateway_code>")
@open_to(Audience.PUBLIC)
def webhook(gateway_code: str) -> ResponseReturnValue:
    """Receive a card gateway's event, and ask the gateway about each attempt that it names."""
    gateway = next((e for e in gateways.for_cards() if e.code == gateway_code), None) or abort(404)
    gateways.wait_for_turn()
    refs = gateway.read_event(request.get_data(), dict(request.headers))
    cards.sync_by_refs(gateway, refs)  # If this fails, the service sends the event again.
    return {"received": True}


csrf.exempt(webhook)


@blueprint.get("/cards/return/<key>")
@open_to(Audience.PUBLIC)
def come_back(key: str) -> ResponseReturnValue:
    """Record the result of a card attempt when the customer returns from the gateway's page.

    An attempt without a payment is a change of the saved card.
    """
    attempt = cards.find_attempt(key) or abort(404)
    payment = attempt.subject
    is_answered = False
    with suppress(Rejected, Unreachable):  # The webhook or the worker will find out.
        result = cards.sync(attempt)
        if attempt.for_payment and result is Result.SUCCEEDED:
            charging.charge_saved_for(attempt.for_payment)
        is_answered = result in (Result.SUCCEEDED, Result.DEBITING, *FAILURES)
    if payment and card_first.was_refused(attempt):
        return _offer_ordinary_price(payment)
    if not is_answered:
        flash(_("We are waiting for the bank's answer. You need not pay again."))
    elif payment is None and result is Result.SUCCEEDED:
        flash(_("Your new card is saved."))
        if attempt.plan and attempt.plan.is_on and attempt.plan.charge:
            flash(_("We will try the charge with it in a moment."))
    return redirect(payment.path if payment else url_for("zone.subscriptions"))


def _offer_ordinary_price(refused: Payment) -> ResponseReturnValue:
    """Lead back to the order form, since the saved card may not have the order's intro."""
    first_timers.note_refusal(refused.email)
    buyers.forget_last_form()
    message = _(
        "This card or address has been used here before, so the ordinary price applies. Nothing "
        "is ordered or charged yet."
    )
    flash(message, "bad")
    order = settling.order_of(refused)
    if not order.type.for_sale:
        return redirect(url_for("shop.offers"))
    typed: dict[str, Any] = {
        "email": refused.email if order.by_guest else None,
        "count": order.seats.total if order.seats and order.type.sizing is Sizing.DYNAMIC else None,
    }
    return redirect(url_for("shop.buy", code=order.type.code, **typed))


def get_own_plan(renewal_id: int) -> Plan:
    return next(
        (each for each in auto_renewal.list_shown_to(sessions.user()) if each.id == renewal_id),
        None,
    ) or abort(404)


@blueprint.post("/renewals/<id:renewal_id>/<any(on, off):state>")
@open_to(Audience.CUSTOMER)
def switch(renewal_id: int, state: str) -> ResponseReturnValue:
    """Switch one of the customer's automatic renewals on or off."""
    plan = get_own_plan(renewal_id)
    with transaction():
        auto_renewal.switch(plan, on=state == "on")
    if state == "on":
        return done(_("Automatic renewal is on."))
    flash(_("Automatic renewal is off. Everyone keeps the time that is paid for."))
    return redirect(url_for("zone.subscriptions", why=plan.id))


@blueprint.post("/renewals/<id:renewal_id>/agree")
@open_to(Audience.CUSTOMER)
def agree(renewal_id: int) -> ResponseReturnValue:
    """Agree to the new price of one of the customer's automatic renewals."""
    plan = get_own_plan(renewal_id)
    with transaction():
        price_changes.agree(plan, request.args.get("amount", type=int))
    return done(_("Thank you. You have agreed to the new price."))


@blueprint.post("/renewals/<id:renewal_id>/card")
@open_to(Audience.CUSTOMER)
def change_card(renewal_id: int) -> ResponseReturnValue:
    """Send the customer to the gateway's page to save another card for an automatic renewal."""
    return leave_for(cards.begin_card_change(get_own_plan(renewal_id)))
