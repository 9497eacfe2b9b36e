"""A pretend bank in Stripe's place, so that card payments can be followed without an account."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date

from flask import Blueprint, Flask, abort, current_app, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from portal.billing import cards, processor
from portal.billing.models import AttemptKind, AttemptState, CardAttempt
from portal.billing.stripe_api import Outcome, Result
from portal.core import urls
from portal.core.transactions import transaction
from portal.http.audience import Audience, open_to
from portal.orders.auto_renewal import SavedCard
from portal.orders.models import AutoRenewal
from portal.payments.models import Payment

CARDS = {"good": "Visa •••• 4242", "other": "Mastercard •••• 4444", "failing": "Visa •••• 0341"}

_CLOSED = "closed"

blueprint = Blueprint("bank", __name__, url_prefix="/demo/bank")


class PretendBank:
    """It keeps nothing: an attempt's `intent_ref` names the card that was used for it."""

    def open_checkout(
        self, attempt: CardAttempt, payment: Payment, *, name: str, saves_card: bool
    ) -> tuple[str, str]:
        return _session(attempt)

    def open_card_form(self, attempt: CardAttempt, renewal: AutoRenewal) -> tuple[str, str]:
        return _session(attempt)

    def close_checkout(self, attempt: CardAttempt) -> None:
        use_card(attempt, _CLOSED)

    def look_up_expiry(self, renewal: AutoRenewal) -> date | None:
        return None

    def create_intent(self, attempt: CardAttempt, payment: Payment, renewal: AutoRenewal) -> str:
        return renewal.card_ref

    def confirm_intent(self, attempt: CardAttempt) -> None:
        """No money moves."""

    def refund(self, attempt: CardAttempt, amount: int, *, key: str) -> None:
        """No money moves."""

    def look_up(self, attempt: CardAttempt) -> Outcome:
        used, payment = attempt.intent_ref, attempt.payment
        if used is None:
            return Outcome(Result.WAITING)
        if used == _CLOSED or (used == "failing" and attempt.kind is AttemptKind.OFF_SESSION):
            return Outcome(Result.FAILED)
        card = SavedCard("demo", used, CARDS[used])
        if payment is None:
            return Outcome(Result.SUCCEEDED, card=card)
        return Outcome(
            Result.SUCCEEDED,
            amount=payment.amount,
            currency=payment.currency,
            card=card,
            refunded=payment.refunded_amount,
        )


def _session(attempt: CardAttempt) -> tuple[str, str]:
    return attempt.key, urls.absolute(f"{blueprint.url_prefix}/{attempt.key}")


def install(app: Flask) -> None:
    app.extensions[processor.EXTENSION] = PretendBank()


@contextmanager
def standing_in() -> Iterator[None]:
    real = processor.processor()
    install(current_app)
    try:
        yield
    finally:
        current_app.extensions[processor.EXTENSION] = real


def use_card(attempt: CardAttempt, card: str) -> None:
    with transaction():
        attempt.intent_ref = attempt.intent_ref or card


@blueprint.route("/<key>", methods=["GET", "POST"])
@open_to(Audience.PUBLIC)
def choose_card(key: str) -> ResponseReturnValue:
    attempt = cards.attempt_with(key) or abort(404)
    if (card := request.form.get("card")) in CARDS:
        use_card(attempt, card)
    elif attempt.state is AttemptState.OPEN:
        return render_template("demo/bank.html", payment=attempt.payment, cards=CARDS)
    return redirect(url_for("cards.come_back", key=key))
