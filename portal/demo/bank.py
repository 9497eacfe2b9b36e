"""Two pretend card gateways, so that card payments can be followed without an account anywhere.

They are installed as any other gateway is, by `PORTAL_GATEWAYS`.
"""

from collections.abc import Iterator
from datetime import datetime, timedelta

from flask import Blueprint, abort, redirect, render_template, request
from flask.typing import ResponseReturnValue

from portal.billing import cards
from portal.billing.gateway import CardGateway, Charge, Outcome, Page, Result
from portal.billing.models import AttemptKind, AttemptState, CardAttempt
from portal.core import clock, urls
from portal.core.i18n import lazy
from portal.core.transactions import transaction
from portal.http.audience import Audience, open_to
from portal.orders.auto_renewal import SavedCard
from portal.payments.models import Payment
from portal.plans.models import Plan

GATEWAYS = ("portal.demo.bank:InstantPayment", "portal.demo.bank:PretendBank")
CARDS = {"good": "Visa •••• 4242", "other": "Mastercard •••• 4444", "failing": "Visa •••• 0341"}
DEBITS = {"debit": "SEPA •••• 3000", "failing_debit": "SEPA •••• 3001"}
_DEBIT_TAKES = timedelta(minutes=2)
_CLOSED = "closed"

blueprint = Blueprint("bank", __name__, url_prefix="/demo/bank")


class PretendBank(CardGateway):
    """A card gateway whose page lets the visitor pick one of `CARDS` or `DEBITS`.

    It stores nothing of its own: an attempt's `intent_ref` names the card that was used for it. The
    "failing" card pays at checkout, and is declined when a renewal charges it.
    """

    code = "demo_card"

    def open_checkout(
        self, attempt: CardAttempt, payment: Payment, *, name: str, saves_card: bool
    ) -> Page:
        return _page(attempt)

    def open_card_form(self, attempt: CardAttempt, renewal: Plan) -> Page:
        return _page(attempt)

    def close_checkout(self, attempt: CardAttempt) -> None:
        use_card(attempt, _CLOSED)

    def create_intent(self, attempt: CardAttempt, payment: Payment, renewal: Plan) -> str:
        return renewal.card_ref

    def confirm_intent(self, attempt: CardAttempt) -> None:
        """Do nothing, since no money moves."""

    def refund(self, attempt: CardAttempt, amount: int, *, key: str) -> None:
        """Do nothing, since no money moves."""

    def look_up(self, attempt: CardAttempt) -> Outcome:
        used, payment = attempt.intent_ref, attempt.payment
        if used is None:
            return Outcome(Result.WAITING)
        if used == _CLOSED:
            return Outcome(Result.FAILED)
        if used == "failing" and attempt.kind is AttemptKind.OFF_SESSION:
            return Outcome(Result.DECLINED)
        card = SavedCard(self.code, "demo", used, (CARDS | DEBITS)[used])
        if payment is None:
            return Outcome(Result.SUCCEEDED, card=card)
        if used in DEBITS and clock.now() < attempt.created_at + _DEBIT_TAKES:
            return Outcome(Result.DEBITING, card=card, is_debit=True)
        if used == "failing_debit":
            return Outcome(Result.DECLINED, is_debit=True)
        return Outcome(
            Result.SUCCEEDED,
            amount=payment.amount,
            currency=payment.currency,
            card=card,
            refunded=attempt.refunded,
        )

    def list_charges(self, since: datetime | None) -> Iterator[Charge]:
        return iter(())


class InstantPayment(PretendBank):
    """A gateway that pays at once with the good card, so that a visitor sees what follows."""

    code = "instant"
    label = lazy("Demo payment: instant, and no money moves")

    def open_checkout(
        self, attempt: CardAttempt, payment: Payment, *, name: str, saves_card: bool
    ) -> Page:
        use_card(attempt, "good")
        return Page(attempt.key, attempt.return_url)

    def open_card_form(self, attempt: CardAttempt, renewal: Plan) -> Page:
        if attempt.for_payment is None:
            return _page(attempt)
        return self.open_checkout(attempt, attempt.for_payment, name="", saves_card=True)


def _page(attempt: CardAttempt) -> Page:
    return Page(attempt.key, urls.absolute(f"{blueprint.url_prefix}/{attempt.key}"))


def use_card(attempt: CardAttempt, card: str) -> None:
    """Record which card was used for the attempt, unless one is recorded already."""
    with transaction():
        attempt.intent_ref = attempt.intent_ref or card


@blueprint.route("/<key>", methods=["GET", "POST"])
@open_to(Audience.PUBLIC)
def choose_card(key: str) -> ResponseReturnValue:
    attempt = cards.find_attempt(key) or abort(404)
    if (card := request.form.get("card")) in CARDS | DEBITS:
        use_card(attempt, card)
    elif attempt.state is AttemptState.OPEN:
        return render_template("demo/bank.html", payment=attempt.subject, cards=CARDS | DEBITS)
    return redirect(attempt.return_url)
