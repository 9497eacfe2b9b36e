"""The one check that hides from a visitor what waits for the holder of their address.

`accounts.addresses` says why rows are reserved. Once `hide_from` knows the visitor, every query of
the session leaves those rows out, so a view has nothing to remember: what it cannot find, it can
neither show nor pass to an operation. Three things see all rows:

- Code inside `transaction()`, because an operation must keep reserved rows right too.
- A query with the option `even_if_reserved=True`. It is for reading access, for a look-up by a
  secret code, and for what belongs to a row that the caller has already.
- What the session has loaded already: the relationships of a row that was found, and
  `session.get` of a row that one of the other two ways has loaded.
"""

from collections.abc import Sequence

from sqlalchemy import event, exists, or_
from sqlalchemy.orm import ORMExecuteState, with_loader_criteria
from sqlalchemy.orm.interfaces import ORMOption

from portal.accounts.models import User
from portal.accounts.postal import PostalAddress
from portal.core.db import db, is_in_transaction
from portal.family.models import Family, Seat, Term
from portal.gifts.models import Gift
from portal.payments.models import Payment
from portal.plans.models import Plan
from portal.subscriptions.models import Subscription

_CRITERIA = "criteria_for_reserved_rows"


def hide_from(visitor: User | None) -> None:
    """Say whom the rest of this request is for. Nothing is hidden unless they must confirm."""
    db.session.info[_CRITERIA] = (
        _criteria_for(visitor.id) if visitor and visitor.must_confirm else None
    )


def _criteria_for(user_id: int) -> Sequence[ORMOption]:
    # Plain aliases, or the conditions would be applied to their own subqueries.
    payment, family, term, seat, subscription = (
        model.__table__.alias().c for model in (Payment, Family, Term, Seat, Subscription)
    )
    is_of_reserved_family = exists().where(
        term.id == Seat.term_id,
        family.id == term.family_id,
        family.owner_id == user_id,
        family.awaits_proof,
        Seat.member_id.is_distinct_from(user_id),
    )
    is_of_reserved_seat = exists().where(seat.subscription_id == Subscription.id, seat.awaits_proof)
    is_own_order = exists().where(payment.id == Gift.payment_id, payment.user_id == user_id)
    was_given = is_own_order.where(payment.awaits_proof)
    was_received = exists().where(
        subscription.id == Gift.subscription_id,
        Gift.recipient_id == user_id,
        subscription.awaits_proof,
    )
    reserved = {
        Payment: (Payment.user_id == user_id) & Payment.awaits_proof,
        Family: (Family.owner_id == user_id) & Family.awaits_proof,
        Plan: (Plan.user_id == user_id) & Plan.awaits_proof,
        Seat: or_(
            Seat.member_id.is_not_distinct_from(user_id) & Seat.awaits_proof, is_of_reserved_family
        ),
        Subscription: (Subscription.user_id == user_id)
        & (Subscription.awaits_proof | is_of_reserved_seat),
        Gift: was_given | (was_received & ~is_own_order),
        # A stranger must not learn where the holder lives.
        PostalAddress: PostalAddress.user_id == user_id,
    }
    return [
        with_loader_criteria(model, ~condition, propagate_to_loaders=False)
        for model, condition in reserved.items()
    ]


@event.listens_for(db.session, "do_orm_execute")
def _leave_out_reserved_rows(state: ORMExecuteState) -> None:
    criteria = state.session.info.get(_CRITERIA)
    if not (criteria and state.is_select) or is_in_transaction():
        return
    is_about_a_found_row = state.is_column_load or state.is_relationship_load
    if not (is_about_a_found_row or state.execution_options.get("even_if_reserved")):
        state.statement = state.statement.options(*criteria)
