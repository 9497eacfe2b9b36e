"""What card payments ask of whoever moves the money: Stripe, or the demo's pretend bank."""

from datetime import date
from typing import Protocol

from flask import current_app

from portal.billing import stripe_api
from portal.billing.models import CardAttempt
from portal.billing.stripe_api import Outcome
from portal.orders.models import AutoRenewal
from portal.payments.models import Payment

EXTENSION = "card_processor"


class Processor(Protocol):
    def open_checkout(
        self, attempt: CardAttempt, payment: Payment, *, name: str, saves_card: bool
    ) -> tuple[str, str]: ...

    def open_card_form(self, attempt: CardAttempt, renewal: AutoRenewal) -> tuple[str, str]: ...

    def close_checkout(self, attempt: CardAttempt) -> None: ...

    def look_up_expiry(self, renewal: AutoRenewal) -> date | None: ...

    def create_intent(
        self, attempt: CardAttempt, payment: Payment, renewal: AutoRenewal
    ) -> str: ...

    def confirm_intent(self, attempt: CardAttempt) -> None: ...

    def refund(self, attempt: CardAttempt, amount: int, *, key: str) -> None: ...

    def look_up(self, attempt: CardAttempt) -> Outcome: ...


def processor() -> Processor:
    chosen: Processor = current_app.extensions.get(EXTENSION, stripe_api)
    return chosen
