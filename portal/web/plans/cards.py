"""Routes for card payments: the gateway's webhook, the return from it, and automatic renewal."""

from contextlib import suppress

from flask import Blueprint, abort, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from portal.billing import cards, gateways
from portal.billing.gateway import Rejected, Result, Unreachable
from portal.core.i18n import _
from portal.core.transactions import transaction
from portal.http import sessions
from portal.http.audience import Audience, open_to
from portal.http.protection import csrf
from portal.orders import auto_renewal
from portal.plans.models import Plan
from portal.renewals import price_changes
from portal.web.navigation import done
from portal.web.shop.payment_page import leave_for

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
    result = None
    with suppress(Rejected, Unreachable):  # The webhook or the worker will find out.
        result = cards.sync(attempt)
    if result not in (Result.SUCCEEDED, Result.DECLINED, Result.FAILED):
        flash(_("We are waiting for the bank's answer. You need not pay again."))
    elif attempt.payment is None and result is Result.SUCCEEDED:
        flash(_("Your new card is saved."))
        if attempt.plan and attempt.plan.is_on and attempt.plan.charge:
            flash(_("We will try the charge with it in a moment."))
    return redirect(attempt.payment.path if attempt.payment else url_for("zone.subscriptions"))


def _get_own_plan(renewal_id: int) -> Plan:
    return next(
        (each for each in auto_renewal.list_shown_to(sessions.user()) if each.id == renewal_id),
        None,
    ) or abort(404)


@blueprint.post("/renewals/<id:renewal_id>/<any(on, off):state>")
@open_to(Audience.CUSTOMER)
def switch(renewal_id: int, state: str) -> ResponseReturnValue:
    """Switch one of the customer's automatic renewals on or off."""
    plan = _get_own_plan(renewal_id)
    with transaction():
        auto_renewal.switch(plan, on=state == "on")
    if state == "on":
        return done(_("Automatic renewal is on."))
    return done(_("Automatic renewal is off. Everyone keeps the time that is paid for."))


@blueprint.post("/renewals/<id:renewal_id>/agree")
@open_to(Audience.CUSTOMER)
def agree(renewal_id: int) -> ResponseReturnValue:
    """Agree to the new price of one of the customer's automatic renewals."""
    plan = _get_own_plan(renewal_id)
    with transaction():
        price_changes.agree(plan, request.args.get("amount", type=int))
    return done(_("Thank you. You have agreed to the new price."))


@blueprint.post("/renewals/<id:renewal_id>/card")
@open_to(Audience.CUSTOMER)
def change_card(renewal_id: int) -> ResponseReturnValue:
    """Send the customer to the gateway's page to save another card for an automatic renewal."""
    return leave_for(cards.begin_card_change(_get_own_plan(renewal_id)))
