"""Everything that is said to Stripe, and its answers in the portal's own terms."""

import json
from calendar import monthrange
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from datetime import date, timedelta
from enum import Enum, auto
from typing import TYPE_CHECKING

import stripe
from flask import current_app

from portal.billing.models import CardAttempt
from portal.core import urls
from portal.core.errors import Invalid, PortalError, TryLater
from portal.core.i18n import _
from portal.core.settings import settings
from portal.orders.auto_renewal import SavedCard
from portal.orders.models import AutoRenewal
from portal.payments.models import Payment

if TYPE_CHECKING:
    from stripe.params.checkout import SessionCreateParams

SESSION_LIFETIME = timedelta(hours=2)
TIMEOUT_SECONDS = 20.0
_ATTEMPT_KEY = "portal_attempt"


class Unreachable(TryLater):
    """Whether Stripe acted is unknown."""

    code = "gateway_unreachable"
    status = 503

    def explain(self) -> str:
        return _("The card service does not answer. Please try again in a minute.")


class Rejected(PortalError):
    """Stripe answered, and did nothing."""

    code = "gateway_rejected"
    status = 409


class Result(Enum):
    WAITING = auto()  # The customer is on Stripe's page.
    UNCONFIRMED = auto()
    PROCESSING = auto()
    SUCCEEDED = auto()
    FAILED = auto()


@dataclass(frozen=True)
class Outcome:
    result: Result
    intent_ref: str | None = None
    amount: int = 0
    currency: str = ""
    card: SavedCard | None = None
    needs_cardholder: bool = False
    refunded: int = 0
    is_disputed: bool = False
    is_dispute_lost: bool = False


def open_checkout(
    attempt: CardAttempt, payment: Payment, *, name: str, saves_card: bool
) -> tuple[str, str]:
    params: SessionCreateParams = {
        "mode": "payment",
        "customer_email": payment.email,
        "client_reference_id": payment.variable_symbol,
        "line_items": [
            {
                "quantity": 1,
                "price_data": {
                    "currency": payment.currency.lower(),
                    "unit_amount": payment.amount,
                    "product_data": {"name": f"{settings.site_name}: {name}"},
                },
            }
        ],
        "payment_intent_data": {"metadata": {_ATTEMPT_KEY: attempt.key}},
        "cancel_url": payment.url,
    }
    if saves_card:
        params["customer_creation"] = "always"
        params["allowed_payment_method_types"] = ["card"]
        params["payment_intent_data"]["setup_future_usage"] = "off_session"
    return _open_session(attempt, params)


def open_card_form(attempt: CardAttempt, renewal: AutoRenewal) -> tuple[str, str]:
    params: SessionCreateParams = {
        "mode": "setup",
        "allowed_payment_method_types": ["card"],
        "cancel_url": urls.absolute("/subscriptions"),
    }
    if renewal.customer_ref:
        params["customer"] = renewal.customer_ref
    else:
        params["customer_creation"], params["customer_email"] = "always", renewal.user.email
    return _open_session(attempt, params)


def close_checkout(attempt: CardAttempt) -> None:
    with _calling() as client:
        client.v1.checkout.sessions.expire(attempt.session_ref or "")


def look_up_expiry(renewal: AutoRenewal) -> date | None:
    with _calling() as client:
        card = _card(renewal.customer_ref, client.v1.payment_methods.retrieve(renewal.card_ref))
    return card.expires_on if card else None


def _open_session(attempt: CardAttempt, params: "SessionCreateParams") -> tuple[str, str]:
    params["metadata"] = {_ATTEMPT_KEY: attempt.key}
    params["success_url"] = urls.absolute(f"/cards/return/{attempt.key}")
    params["expires_at"] = int((attempt.created_at + SESSION_LIFETIME).timestamp())
    with _calling() as client:
        session = client.v1.checkout.sessions.create(params, {"idempotency_key": attempt.key})
    return session.id, session.url or ""


def create_intent(attempt: CardAttempt, payment: Payment, renewal: AutoRenewal) -> str:
    """This moves no money, so it is safe to repeat even once Stripe has forgotten the key."""
    with _calling() as client:
        intent = client.v1.payment_intents.create(
            {
                "amount": payment.amount,
                "currency": payment.currency.lower(),
                "customer": renewal.customer_ref,
                "payment_method": renewal.card_ref,
                "allowed_payment_method_types": ["card"],
                "description": f"{settings.site_name} {payment.variable_symbol}",
                "metadata": {_ATTEMPT_KEY: attempt.key},
            },
            {"idempotency_key": f"{attempt.key}-{renewal.card_ref}"},
        )
    return intent.id


def confirm_intent(attempt: CardAttempt) -> None:
    """Charge the card. An intent succeeds at most once; `look_up` tells how it went."""
    with _calling() as client, suppress(stripe.CardError):
        client.v1.payment_intents.confirm(
            attempt.intent_ref or "",
            {"off_session": True},
            {"idempotency_key": f"{attempt.key}-confirm"},
        )


def refund(attempt: CardAttempt, amount: int, *, key: str) -> None:
    with _calling() as client:
        client.v1.refunds.create(
            {"payment_intent": attempt.intent_ref or "", "amount": amount},
            {"idempotency_key": f"{attempt.key}-refund-{key}"},
        )


def look_up(attempt: CardAttempt) -> Outcome:
    with _calling() as client:
        if not attempt.session_ref:
            return _intent_outcome(client, attempt.intent_ref or "")
        session = client.v1.checkout.sessions.retrieve(attempt.session_ref)
        if session.status != "complete":
            return Outcome(Result.FAILED if session.status == "expired" else Result.WAITING)
        if session.mode != "setup":
            return _intent_outcome(client, str(session.payment_intent))
        setup = client.v1.setup_intents.retrieve(
            str(session.setup_intent), {"expand": ["payment_method"]}
        )
        result = Result.SUCCEEDED if setup.status == "succeeded" else Result.FAILED
        return Outcome(result, card=_card(setup.customer, setup.payment_method))


def subjects_of_event(payload: bytes, signature: str) -> list[str]:
    """The attempt key, session or intent that a genuine event is about."""
    try:
        stripe.WebhookSignature.verify_header(
            payload.decode(),
            signature,
            settings.stripe_webhook_secret,
            stripe.Webhook.DEFAULT_TOLERANCE,
        )
        about = json.loads(payload)["data"]["object"]
    except (stripe.SignatureVerificationError, ValueError, TypeError, KeyError):
        raise Invalid(_("This is not an event that Stripe signed.")) from None
    key = (about.get("metadata") or {}).get(_ATTEMPT_KEY)
    return [
        ref for ref in (key, about.get("id"), about.get("payment_intent")) if isinstance(ref, str)
    ]


def _intent_outcome(client: stripe.StripeClient, intent_ref: str) -> Outcome:
    intent = client.v1.payment_intents.retrieve(
        intent_ref, {"expand": ["payment_method", "latest_charge"]}
    )
    results = {
        "succeeded": Result.SUCCEEDED,
        "processing": Result.PROCESSING,
        "requires_action": Result.PROCESSING,  # A voucher or a transfer that is still to be paid.
        "requires_confirmation": Result.UNCONFIRMED,
    }
    error, charge = intent.last_payment_error, intent.latest_charge
    outcome = Outcome(
        results.get(intent.status, Result.FAILED),
        intent_ref,
        intent.amount_received,
        intent.currency.upper(),
        _card(intent.customer, intent.payment_method),
        needs_cardholder=intent.status == "requires_action"
        or bool(error and error.code == "authentication_required"),
    )
    if not isinstance(charge, stripe.Charge):
        return outcome
    disputes = (
        client.v1.disputes.list({"payment_intent": intent_ref}).data if charge.disputed else []
    )
    statuses = {dispute.status for dispute in disputes}
    return replace(
        outcome,
        refunded=charge.amount_refunded,
        is_disputed=bool(statuses - {"won", "warning_closed", "prevented"}),
        is_dispute_lost="lost" in statuses,
    )


def _card(customer: object, method: object) -> SavedCard | None:
    card = getattr(method, "card", None)
    if not (isinstance(customer, str) and isinstance(method, stripe.PaymentMethod) and card):
        return None
    last_day = date(card.exp_year, card.exp_month, monthrange(card.exp_year, card.exp_month)[1])
    return SavedCard(customer, method.id, f"{card.brand.title()} •••• {card.last4}", last_day)


@contextmanager
def _calling() -> Iterator[stripe.StripeClient]:
    if not settings.stripe_secret_key:
        raise Rejected(_("Card payments are not set up."))
    client = stripe.StripeClient(
        settings.stripe_secret_key,
        base_addresses={"api": settings.stripe_api_url} if settings.stripe_api_url else None,
        max_network_retries=0,  # What is in doubt is looked up, not repeated.
        http_client=stripe.new_default_http_client(timeout=TIMEOUT_SECONDS),
    )
    try:
        yield client
    except stripe.InvalidRequestError as error:
        raise Rejected(_("Stripe refused: %(cause)s", cause=error.user_message)) from error
    except stripe.StripeError as error:
        current_app.logger.warning("Stripe: %s", error.user_message)
        raise Unreachable(seconds=60) from error
