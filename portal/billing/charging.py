"""Charging saved cards for the renewals that are due."""

from collections.abc import Iterator

from flask import current_app

from portal.billing import cards
from portal.billing.models import AttemptKind
from portal.core.errors import Invalid
from portal.core.transactions import transaction
from portal.orders import renewal_changes, renewal_schedule


def charge_due() -> Iterator[None]:
    while renewal := renewal_schedule.next_due():
        if renewal_schedule.is_about_to_be_announced(renewal):
            cards.refresh_expiry(renewal)
        attempt = None
        try:
            with transaction():
                # The customer may be paying by link this minute, or an earlier try be unanswered.
                if payment := renewal_schedule.payment_to_charge(
                    renewal, is_busy=cards.open_attempt
                ):
                    attempt = cards.new_attempt(
                        AttemptKind.OFF_SESSION, payment=payment, renewal=renewal
                    )
        except Invalid as error:  # There is no price to charge, so its owner is reminded instead.
            current_app.logger.error("Automatic renewal %s is switched off: %s", renewal.id, error)
            with transaction():
                renewal_changes.switch(renewal, on=False)
        if attempt:
            cards.charge(attempt)
        yield
