"""The customer zone: the page with a customer's subscriptions, and the data for its widget."""

from flask import Blueprint, abort, render_template

from portal.accounts import addresses
from portal.accounts.models import User
from portal.books import invoices
from portal.core.db import db
from portal.core.transactions import transaction
from portal.family import invitation_lists, ownership, permissions, queries
from portal.family.models import Family
from portal.family.queries import Card
from portal.gifts import scheduling
from portal.http import expired_links, sessions
from portal.http.audience import Audience, open_to
from portal.orders import auto_renewal
from portal.oversight import audit
from portal.payments import ledger
from portal.payments.models import Payment
from portal.subscriptions import periods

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
        audit.log_view(customer)
    audit.stop_watching()
    with sessions.viewing_as(customer):
        return _render(viewed=customer)


def _render(viewed: User | None = None) -> str:
    user = sessions.user()
    _given, received = scheduling.visible_to(user)
    return render_template(
        "zone/subscriptions.html",
        viewed=viewed,
        subscriptions=periods.held_by(user, ended_too=True),
        memberships={
            child_id: seat
            for child_id, seat in queries.seats_by_child_subscription_id(user).items()
            if addresses.may_use(user, seat)
        },
        owned={
            term.subscription_id: family
            for family in queries.owned_by(user)
            if addresses.may_use(user, family)
            for term in family.terms
        },
        invitations=queries.invitations_for(user),
        offers=ownership.offered_to(user),
        gifts={gift.subscription_id: gift for gift in received},
        charges=[auto_renewal.next_charge(each) for each in auto_renewal.list_shown_to(user)],
        invoices=invoices.current_numbers(Payment.user_id == user.id),
        payments=[each for each in ledger.made_by(user) if addresses.may_use(user, each)],
    )


@blueprint.app_template_global()
def family_cards() -> list[Card]:
    """Return a card for each family that the visitor manages and that has not ended.

    The family widget calls this itself, so any page can include the widget without help from its
    view.
    """
    user = sessions.visitor()
    if user is None:
        return []
    expired_links.replace_for(user)
    return queries.cards([each for each in permissions.list_manageable(user) if not each.has_ended])


@blueprint.app_template_global()
def earlier_members_to_invite(family: Family) -> int:
    """Return how many members of the owner's earlier families could be invited to this one."""
    return invitation_lists.count_earlier_members_to_invite(family, queries.owned_by(family.owner))
