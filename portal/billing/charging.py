"""Charging saved cards for the renewals that are due."""

from collections.abc import Iterator
from contextlib import suppress

from flask import current_app

from portal.billing import cards, gateways
from portal.billing.gateway import Rejected, Result, Unreachable
from portal.billing.models import AttemptKind, CardAttempt
from portal.core import clock
from portal.core.errors import Invalid
from portal.core.transactions import lock, transaction
from portal.orders import auto_renewal, renewal_changes, renewal_schedule
from portal.orders.models import AutoRenewal
from portal.payments.models import Problem


def charge_due() -> Iterator[None]:
    while renewal := renewal_schedule.next_due():
        if renewal_schedule.is_about_to_be_announced(renewal):
            _refresh_expiry(renewal)
        attempt = None
        try:
            with transaction():
                # The customer may be paying by link this minute, or an earlier try be unanswered.
                if payment := renewal_schedule.payment_to_charge(
                    renewal, is_busy=cards.find_open_attempt
                ):
                    attempt = cards.new_attempt(
                        AttemptKind.OFF_SESSION, renewal.gateway, payment=payment, renewal=renewal
                    )
        except Invalid as error:  # There is no price to charge, so its owner is reminded instead.
            current_app.logger.error("Automatic renewal %s is switched off: %s", renewal.id, error)
            with transaction():
                renewal_changes.switch(renewal, on=False)
        if attempt:
            charge(attempt)
        yield


def charge(attempt: CardAttempt) -> None:
    """Take a renewal's money, going on from wherever an earlier try got to."""
    payment, renewal = attempt.payment, attempt.renewal
    assert payment and renewal  # noqa: PT018
    if attempt.intent_ref and cards.sync(attempt) is not Result.UNCONFIRMED:
        return
    if not renewal_schedule.is_still_owed(renewal, payment):
        cards.close_unused(attempt)
        return
    try:
        with cards.calling(attempt) as gateway:
            if not attempt.intent_ref:
                intent_ref = gateway.create_intent(attempt, payment, renewal)
                with transaction():
                    lock(attempt)
                    attempt.intent_ref = attempt.intent_ref or intent_ref
            gateway.confirm_intent(attempt)
    except Rejected as error:
        # Unless another worker has just confirmed it, the fault is not the cardholder's to mend.
        if not attempt.intent_ref or cards.sync(attempt) is Result.UNCONFIRMED:
            cards.close_unused(attempt)
            cards.flag_for_staff(attempt, Problem.CHARGE_BLOCKED, error)
    else:
        cards.sync(attempt)


def _refresh_expiry(renewal: AutoRenewal) -> None:
    """Ask when a card expires that seems to do so soon. Its bank may have reissued it."""
    known, soon = renewal.card_expires_on, clock.now() + auto_renewal.GIVE_UP_AFTER
    if known and known > soon.date():
        return
    card_ref = renewal.card_ref
    with suppress(Rejected, Unreachable):  # The notice must go out all the same.
        expires_on = gateways.get_for_cards(renewal.gateway).look_up_expiry(renewal)
        with transaction():
            lock(renewal)
            if renewal.card_ref == card_ref:
                renewal.card_expires_on = expires_on
