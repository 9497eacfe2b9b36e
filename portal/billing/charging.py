"""Charging saved cards for the automatic renewals that are due.

`renewals.renewal_steps` decides whether to charge, and how much. This module calls the
gateway.
"""

from contextlib import suppress

from flask import current_app
from sqlalchemy import Select, select

from portal.billing import card_first, cards, gateways, outcomes, restores
from portal.billing.gateway import Outcome, Rejected, Result, Revoked, Unreachable
from portal.billing.models import AttemptKind, CardAttempt
from portal.core import clock
from portal.core.due_rows import DueRows, each
from portal.core.errors import Conflict, Invalid
from portal.core.settings import settings
from portal.core.transactions import lock, transaction
from portal.orders import auto_renewal
from portal.payments.models import Payment, Problem
from portal.plans import holding
from portal.plans.models import CARD, Plan
from portal.plans.renewal_schedule import GIVE_UP_AFTER
from portal.renewals import renewal_steps


def _select_due() -> Select[Plan]:
    """Select the renewals that are due, unless news of their holder's money is still to be read."""
    with_news = (
        select(Payment.user_id)
        .join(CardAttempt, CardAttempt.payment_id == Payment.id)
        .where(CardAttempt.reported_at.is_not(None))
    )
    return renewal_steps.select_due().where(~restores.holds_plan(), Plan.user_id.not_in(with_news))


def _look_at(plan: Plan) -> None:
    """Take a renewal's next step, and charge its card if the time has come."""
    if renewal_steps.is_about_to_be_announced(plan):
        _refresh_expiry(plan)
    _close_page_for_new_card(plan)
    attempt = None
    try:
        with transaction():
            # An open attempt blocks the charge: the customer may be paying on the payment's page
            # right now, or an earlier charge may still be unanswered.
            if payment := renewal_steps.take_step(
                plan, is_busy=cards.find_open_attempt, smallest=_smallest_charge(plan)
            ):
                attempt = cards.new_attempt(
                    AttemptKind.OFF_SESSION, plan.gateway, payment=payment, plan=plan
                )
    except Invalid as error:  # There is no price to charge, so it cannot renew.
        current_app.logger.error("Automatic renewal %s is switched off: %s", plan.id, error)
        with transaction():
            auto_renewal.switch(plan, on=False)
    if attempt:
        charge(attempt)


RENEWALS = DueRows("card_renewals", Plan, _select_due, each(_look_at), owns_transactions=True)


def charge(attempt: CardAttempt) -> None:
    """Charge the saved card for this attempt, going on from wherever an earlier try stopped.

    The charge is first prepared as an intent, whose id is stored, and only then confirmed. After a
    crash or a time-out the intent can therefore be looked up, and the card is never charged twice.
    An attempt without a plan is for an order that saved its card first.
    """
    payment, plan = attempt.payment, attempt.plan
    assert payment is not None
    if attempt.intent_ref and cards.sync(attempt) is not Result.UNCONFIRMED:
        return
    if plan and restores.is_held(plan):
        return
    try:
        with cards.calling(attempt) as gateway:
            if not attempt.intent_ref and _is_still_owed(plan, payment):
                with_card = plan or card_first.look_up_card(gateway, payment)
                intent_ref = gateway.create_intent(attempt, payment, with_card)
                with transaction():
                    lock(attempt)
                    attempt.intent_ref = attempt.intent_ref or intent_ref
            # A refund, a notice or a block may have come while the service was preparing it.
            if not (attempt.intent_ref and _is_still_owed(plan, payment)):
                cards.close_unused(attempt)
                return
            gateway.confirm_intent(attempt)
    except Revoked:
        outcomes.record(attempt, Outcome(Result.DECLINED), attempt.returned)
    except Rejected as error:
        # The service also rejects an intent that another worker has just confirmed. Any other
        # rejection is nothing that the cardholder can mend, so it goes to staff.
        if not attempt.intent_ref or cards.sync(attempt) is Result.UNCONFIRMED:
            cards.close_unused(attempt)
            cards.flag_for_staff(attempt, Problem.CHARGE_BLOCKED, error)
    else:
        cards.sync(attempt)


def charge_saved_for(payment: Payment) -> None:
    """Make the charge of an order whose card has just been saved, if one is due."""
    attempt = cards.find_open_attempt(payment)
    if attempt and attempt.kind is AttemptKind.OFF_SESSION:
        charge(attempt)


def _is_still_owed(plan: Plan | None, payment: Payment) -> bool:
    """Tell whether the charge is still wanted, once any change that is under way has ended."""
    with transaction():
        if plan is None:
            lock(payment)
            return payment.is_payable
        holding.lock_plans_of(plan.user)
        return auto_renewal.is_still_owed(plan, payment)


def _smallest_charge(plan: Plan) -> int:
    gateway = gateways.offered().get(plan.gateway)
    return gateway.smallest_amount(settings.currency) if gateway else 0


def _close_page_for_new_card(plan: Plan) -> None:
    """Close a page for paying the charge by hand, if its holder has saved a card since instead."""
    payment, retry_from = plan.charge, plan.not_before
    if not (payment and retry_from) or plan.declines:
        return
    page = cards.find_open_attempt(payment)
    if page and page.kind is AttemptKind.CHECKOUT and page.created_at <= retry_from:
        with suppress(Conflict, Unreachable):  # It is being paid after all, or we try again later.
            cards.close_open_checkout(payment)


def _refresh_expiry(plan: Plan) -> None:
    """Update the saved card's expiry date from the gateway, if it is unknown, past or near.

    The card's bank may have reissued it with a later date.
    """
    known = plan.card_expires_on
    soon = clock.now() + GIVE_UP_AFTER
    if (known and known > soon.date()) or (
        plan.payment_method and plan.payment_method.kind != CARD
    ):
        return
    card_ref = plan.card_ref
    with suppress(Rejected, Unreachable):  # The notice must go out all the same.
        expires_on = gateways.get_for_cards(plan.gateway).look_up_expiry(plan)
        with transaction():
            lock(plan)
            if plan.payment_method and plan.card_ref == card_ref:
                plan.payment_method.expires_on = expires_on
