"""Views for a plan that the customer holds: starting it early, and having a card renew it."""

from flask import Blueprint, abort, render_template, request
from flask.typing import ResponseReturnValue

from portal import grants
from portal.billing import cards, gateways
from portal.core import clock
from portal.core.i18n import _
from portal.core.output import formats
from portal.core.transactions import transaction
from portal.family import queries
from portal.family.models import Seat
from portal.http import sessions
from portal.http.audience import Audience, open_to
from portal.orders import auto_renewal
from portal.orders.prices import plan_changes
from portal.orders.prices.plan_changes import Holding
from portal.plans import renewal_schedule
from portal.subscriptions import extension, periods
from portal.subscriptions.periods import Dates
from portal.web.navigation import ask, back_url, done, leave_for

blueprint = Blueprint("plans", __name__, url_prefix="/subscriptions/<id:subscription_id>")


@blueprint.app_template_global()
def own_plans_beside(seat: Seat) -> list[tuple[Holding, bool]]:
    """Return the visitor's own paid plans that give some of the same access as the seat.

    Each comes with a flag that is true if the plan's automatic renewal would wait, and charge
    nothing, while the visitor has the seat.
    """
    user = sessions.visitor()
    plans = plan_changes.holdings_of(user) if user else []
    return [
        (plan, not plan.type.family and extension.covers(seat.type, plan.type))
        for plan in plans
        if plan.family is not seat.family and plan.goes_on
        if plan.period.is_paid and not set(plan.type.access).isdisjoint(seat.type.access)
    ]


@blueprint.route("/start-now", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def start_now(subscription_id: int) -> ResponseReturnValue:
    """Move a subscription that starts in the future so that it starts now."""
    waiting = periods.get(subscription_id, of=sessions.user())
    if waiting.is_running:
        return done(_("It has started."))
    if not plan_changes.can_start_now(waiting):
        abort(404)
    now = clock.now()
    end = waiting.end_if_started(now)
    if request.method == "POST":
        with transaction():
            grants.reschedule(waiting, Dates(now, end), by=sessions.customer())
        return done(_("It has started."))
    return ask(
        _("Start “%(name)s” now?", name=waiting.type.title),
        _(
            "It then ends on %(end)s instead of %(later)s. What you have now runs beside it, "
            "and is not refunded.",
            end=formats.day(end),
            later=formats.day(waiting.end_at),
        ),
        button=_("Start it now"),
    )


@blueprint.route("/renew-automatically", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def renew_automatically(subscription_id: int) -> ResponseReturnValue:
    """Switch automatic renewal on for a subscription, and ask for a card if none is saved."""
    period = periods.get(subscription_id, of=sessions.user())
    if not (gateways.for_cards() and period in plan_changes.list_renewable_by_card(period.user)):
        return done(_("Here is how your subscriptions renew."))
    present = auto_renewal.find_overlapping(period)
    if request.method != "POST":
        term = queries.find_term_of_parent(period)
        priced = auto_renewal.price_repeat(period)
        return render_template(
            "zone/renew_automatically.html",
            period=period,
            amount=priced.total,
            charge_at=renewal_schedule.usual_charge_time(period.end_at, priced.package.length),
            present=present,
            can_keep_both=present and term and present.id != period.plan_id,
            back=back_url(),
        )
    with sessions.own_transaction():
        renewal = auto_renewal.renew_by_card(period, beside="beside" in request.form)
    if renewal.is_on:
        return done(_("Automatic renewal is on."))
    return leave_for(cards.begin_card_change(renewal))
