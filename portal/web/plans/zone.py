"""The customer zone: the page with a customer's plans, and the data for its widget."""

from collections.abc import Sequence

from flask import Blueprint, abort, render_template

from portal.accounts.models import User
from portal.backoffice import audit
from portal.books import invoices
from portal.core.db import db
from portal.core.kept_answers import keeping_answers
from portal.core.transactions import transaction
from portal.family import ownership, queries
from portal.family.models import Family
from portal.gifts import scheduling
from portal.http import expired_links, sessions
from portal.http.audience import Audience, open_to
from portal.orders.quotes import quoting
from portal.organisations import domain_places
from portal.subscriptions import periods
from portal.subscriptions.models import Kind
from portal.web.plans import panels
from portal.web.plans.panels import Panel

blueprint = Blueprint("zone", __name__)


@blueprint.get("/subscriptions")
@open_to(Audience.CUSTOMER)
def subscriptions() -> str:
    return _render()


@blueprint.post("/admin/customers/<id:user_id>/zone")
@open_to(Audience.SUPPORT)
def show_to_staff(user_id: int) -> str:
    """Show staff a customer's zone, with its controls off. It is a POST, since it is logged."""
    customer = db.session.get(User, user_id) or abort(404)
    with transaction():
        audit.concerns(customer)
        audit.log_anyway()
    with sessions.viewing_as(customer):
        return _render(viewed=customer)


@keeping_answers()
def _render(viewed: User | None = None) -> str:
    user = sessions.user()
    expired_links.replace_in(queries.families_around(user))
    # Read first, so that the panels find the payments that they are priced from already loaded.
    payments = invoices.list_payments_with_numbers(user)
    held = periods.held_by(user, ended_too=True)
    has_gifts = any(each.kind is Kind.GIFT for each in held)
    received = scheduling.received_by(user) if has_gifts else []
    plans = panels.panels_of(user)
    families = [each for each in queries.families_around(user) if each.owner_id == user.id]
    return render_template(
        "zone/subscriptions.html",
        viewed=viewed,
        plans=plans,
        lapsed=[] if plans else _last_to_end(families),
        invitations=queries.invitations_for(user),
        places_offered=domain_places.list_offers(user),
        offers=ownership.offered_to(user),
        past=[each for each in held if each.has_ended],
        memberships=panels.own_seats(user),
        owned={term.subscription_id: family for family in families for term in family.terms},
        gifts={gift.subscription_id: gift for gift in received},
        payments=payments,
        # Most customers have never bought on invoice, and are spared this query.
        quotes=quoting.list_acceptable(user) if any(e.is_on_invoice for e, _n in payments) else [],
    )


def _last_to_end(families: Sequence[Family]) -> list[Family]:
    """Return the family that ended last, if any was not refunded, for an owner who has no plan."""
    ended = [family for family in families if family.valid_terms and family.has_ended]
    return sorted(ended, key=lambda family: family.end_at)[-1:]


@blueprint.app_template_global()
def visitors_plans() -> list[Panel]:
    """Return the panels of the visitor's plans.

    The family widget calls this itself, so any page can include the widget without help from its
    view.
    """
    user = sessions.visitor()
    if user is None:
        return []
    expired_links.replace_for(user)
    with keeping_answers():
        return panels.panels_of(user)
