"""The gateway for Stripe: every call to its API, with the answers put in the portal's types."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from datetime import UTC, date, datetime, timedelta
from itertools import chain
from typing import TYPE_CHECKING, Any

import stripe
from flask import current_app

from portal.billing import stripe_methods, stripe_outcomes
from portal.billing.gateway import (
    CardGateway,
    Charge,
    Outcome,
    Page,
    Rejected,
    Result,
    Revoked,
    ServiceError,
    Unknown,
    Unreachable,
)
from portal.billing.models import CardAttempt
from portal.core import clock, money, urls
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.output import formats
from portal.core.settings import settings
from portal.payments.models import Payment
from portal.plans.models import CARD, Plan

if TYPE_CHECKING:
    from stripe.params.checkout import SessionCreateParams

SESSION_LIFETIME = timedelta(hours=2)
TIMEOUT_SECONDS = 20.0
_CHANGES = [
    "checkout.session.completed",
    "checkout.session.expired",
    "checkout.session.async_payment_succeeded",
    "checkout.session.async_payment_failed",
    "charge.refunded",
    "refund.failed",
    "charge.dispute.created",
    "charge.dispute.closed",
    "charge.dispute.funds_reinstated",
]
# The last two tell of a debit sooner than the worker's next look at it would.
EVENTS = [*_CHANGES, "payment_intent.succeeded", "payment_intent.payment_failed"]
_EVENTS_ARE_KEPT = timedelta(days=29)  # Stripe says 30.
_ATTEMPT_KEY = "portal_attempt"
_USER_KEY = "portal_user"
# The mandate has ended, the payer refuses the charge, or it is more than the method can take.
_REVOKED = ("payment_intent_mandate_invalid", "payment_method_customer_decline", "amount_too_large")


class Stripe(CardGateway):
    """Card payments through Stripe Checkout. `CardGateway` says what each method must do."""

    code = stripe_methods.GATEWAY
    has_fingerprints = True

    def name_in_shop(self) -> str:
        return stripe_methods.name_of_all()

    def name_of(self, method: str | None) -> str:
        return stripe_methods.name_of(method)

    def smallest_amount(self, currency: str) -> int:
        return money.smallest_card_charge(currency)

    def step(self, currency: str) -> int:
        return money.smallest_coin(currency)

    def open_checkout(
        self, attempt: CardAttempt, payment: Payment, *, name: str, saves_card: bool
    ) -> Page:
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
            "payment_intent_data": {
                "description": _description(payment),
                "metadata": _metadata(attempt, payment),
            },
            "cancel_url": payment.url,
        }
        if saves_card or settings.stripe_methods:
            params["allowed_payment_method_types"] = stripe_methods.list_offered()
        if saves_card:
            params["customer_creation"] = "always"
            params["payment_intent_data"]["setup_future_usage"] = "off_session"
        return _open_session(attempt, params)

    def open_card_form(self, attempt: CardAttempt, renewal: Plan) -> Page:
        params: SessionCreateParams = {
            "mode": "setup",
            "currency": settings.currency.lower(),
            "allowed_payment_method_types": stripe_methods.list_offered(),
            "cancel_url": urls.absolute("/subscriptions"),
        }
        if waiting := attempt.for_payment:
            params["cancel_url"] = waiting.url
            params["custom_text"] = {"submit": {"message": _what_saving_does(waiting)}}
        if renewal.customer_ref and renewal.gateway == self.code:
            with suppress(Unknown):  # As after going from test keys to live ones.
                with _calling() as client:
                    client.v1.payment_methods.retrieve(renewal.card_ref)
                params["customer"] = renewal.customer_ref
        if "customer" not in params:
            params["customer_creation"], params["customer_email"] = "always", renewal.user.email
        return _open_session(attempt, params)

    def close_checkout(self, attempt: CardAttempt) -> None:
        with _calling() as client:
            client.v1.checkout.sessions.expire(attempt.session_ref or "")

    def create_intent(self, attempt: CardAttempt, payment: Payment, renewal: Plan) -> str:
        kind: Any = renewal.payment_method.kind if renewal.payment_method else CARD
        with _calling() as client, _as_decline():
            intent = client.v1.payment_intents.create(
                {
                    "amount": payment.amount,
                    "currency": payment.currency.lower(),
                    "customer": renewal.customer_ref,
                    "payment_method": renewal.card_ref,
                    "allowed_payment_method_types": [kind],
                    "description": _description(payment),
                    "metadata": _metadata(attempt, payment),
                },
                {"idempotency_key": f"{attempt.request_key}-{renewal.card_ref}"},
            )
        return intent.id

    def confirm_intent(self, attempt: CardAttempt) -> None:
        with _calling() as client, suppress(stripe.CardError), _as_decline():
            client.v1.payment_intents.confirm(
                attempt.intent_ref or "",
                {"off_session": True},
                {"idempotency_key": f"{attempt.request_key}-confirm"},
            )

    def refund(self, attempt: CardAttempt, amount: int, *, key: str) -> None:
        with _calling() as client:
            refund = client.v1.refunds.create(
                {"payment_intent": attempt.intent_ref or "", "amount": amount},
                {"idempotency_key": f"{key}-refund"},
            )
        if refund.status in stripe_outcomes.FAILED_REFUNDS:
            raise _refused(getattr(refund, "failure_reason", refund.status))

    def look_up(self, attempt: CardAttempt) -> Outcome:
        with _calling() as client:
            if not attempt.session_ref:
                return stripe_outcomes.of_payment(
                    client, attempt.intent_ref or "", trusts_debit=True
                )
            session = client.v1.checkout.sessions.retrieve(attempt.session_ref)
            if session.status != "complete":
                return Outcome(Result.FAILED if session.status == "expired" else Result.WAITING)
            if session.mode != "setup":
                is_named = bool(settings.stripe_methods)
                intent_ref = str(session.payment_intent)
                return stripe_outcomes.of_payment(client, intent_ref, trusts_debit=is_named)
            return stripe_outcomes.of_setup(client, str(session.setup_intent))

    def look_up_expiry(self, renewal: Plan) -> date | None:
        with _calling() as client:
            method = client.v1.payment_methods.retrieve(renewal.card_ref)
        return stripe_methods.find_expiry(method.to_dict())

    def read_event(self, body: bytes, headers: Mapping[str, str]) -> list[str]:
        event = _verified(body, headers.get("Stripe-Signature", ""))
        if event.get("object") != "v2.core.event":
            return _refs_of(event.get("data", {}).get("object", {}))
        # A thin event only names its object, and most objects only name their intent.
        related = event.get("related_object") or {}
        with suppress(Unknown), _calling() as client:
            services: dict[str, Any] = {
                "charge": client.v1.charges,
                "refund": client.v1.refunds,
                "dispute": client.v1.disputes,
            }
            if service := services.get(related.get("type", "")):
                related = service.retrieve(related["id"]).to_dict()
        return _refs_of(related)

    def list_changed(self, since: datetime | None) -> Iterator[list[str]]:
        with _calling() as client:
            changed: Iterator[Any]
            if since and since > clock.now() - _EVENTS_ARE_KEPT:
                events = client.v1.events.list(
                    {"types": _CHANGES, "created": {"gte": int(since.timestamp())}, "limit": 100}
                )
                changed = (event.data.object for event in events.auto_paging_iter())
            else:
                changed = chain(
                    client.v1.refunds.list({"limit": 100}).auto_paging_iter(),
                    client.v1.disputes.list({"limit": 100}).auto_paging_iter(),
                )
            yield from (_refs_of(each.to_dict()) for each in changed)

    def list_charges(self, since: datetime | None) -> Iterator[Charge]:
        with _calling() as client:
            intents = client.v1.payment_intents.list(
                {
                    "created": {"gte": int(since.timestamp()) if since else 0},
                    "expand": ["data.latest_charge"],
                    "limit": 100,
                }
            )
            for intent in (each.to_dict() for each in intents.auto_paging_iter()):
                is_ours = _ATTEMPT_KEY in (intent.get("metadata") or {})
                if is_ours and intent["status"] in ("succeeded", "processing"):
                    yield _charge_of(intent)


def _description(payment: Payment) -> str:
    return f"{settings.site_name} {payment.variable_symbol}"


def _what_saving_does(payment: Payment) -> str:
    if not payment.amount:
        return _("Nothing is charged today.")
    return _("Once this is saved, %(amount)s is charged.", amount=formats.amount(payment.amount))


def _metadata(attempt: CardAttempt, payment: Payment) -> dict[str, str]:
    return {_ATTEMPT_KEY: attempt.key, _USER_KEY: str(payment.user.uuid)}


def _charge_of(intent: Mapping[str, Any]) -> Charge:
    charge = intent.get("latest_charge") or {}
    return Charge(
        intent["id"],
        intent["metadata"][_ATTEMPT_KEY],
        datetime.fromtimestamp(intent["created"], UTC),
        intent["amount"],
        intent["currency"].upper(),
        intent.get("description") or "",
        email=(charge.get("billing_details") or {}).get("email"),
        card_ref=intent.get("payment_method"),
        customer_ref=intent.get("customer"),
        user_uuid=intent["metadata"].get(_USER_KEY),
        refunded=charge.get("amount_refunded") or 0,
    )


def _open_session(attempt: CardAttempt, params: "SessionCreateParams") -> Page:
    params["metadata"] = {_ATTEMPT_KEY: attempt.key}
    params["success_url"] = attempt.return_url
    params["expires_at"] = int((attempt.created_at + SESSION_LIFETIME).timestamp())
    with _calling() as client:
        session = client.v1.checkout.sessions.create(
            params, {"idempotency_key": attempt.request_key}
        )
    return Page(session.id, session.url or "")


def _verified(body: bytes, signature: str) -> dict[str, Any]:
    """Return the event in a webhook's body, or raise `Invalid` unless Stripe signed it."""
    # Thin and snapshot events come from two destinations, and each has a secret of its own.
    for secret in (settings.stripe_webhook_secret or "").replace(",", " ").split():
        with suppress(stripe.SignatureVerificationError, ValueError):
            stripe.WebhookSignature.verify_header(
                body.decode(), signature, secret, stripe.Webhook.DEFAULT_TOLERANCE
            )
            if isinstance(event := json.loads(body), dict):
                return event
    raise Invalid(_("This is not an event that Stripe signed."))


def _refs_of(about: Mapping[str, Any]) -> list[str]:
    """Return the values in a Stripe object that could identify one of the portal's attempts."""
    key = (about.get("metadata") or {}).get(_ATTEMPT_KEY)
    refs = (key, about.get("id"), about.get("payment_intent"))
    return [ref for ref in refs if isinstance(ref, str)]


def _refused(cause: object, kind: type[Rejected] = Rejected) -> Rejected:
    return kind(_("Stripe refused: %(cause)s", cause=cause))


@contextmanager
def _as_decline() -> Iterator[None]:
    """Raise `Revoked` for a refusal that the payer can mend, by paying another way."""
    try:
        yield
    except stripe.InvalidRequestError as error:
        if error.code in _REVOKED:
            raise Revoked(error.user_message) from error
        raise


@contextmanager
def _calling() -> Iterator[stripe.StripeClient]:
    """Yield a Stripe client, and turn its errors into those of `billing.gateway`."""
    client = stripe.StripeClient(
        settings.stripe_secret_key or "",
        base_addresses={"api": settings.stripe_api_url} if settings.stripe_api_url else None,
        max_network_retries=0,  # What is in doubt is looked up, not repeated.
        http_client=stripe.new_default_http_client(timeout=TIMEOUT_SECONDS),
    )
    try:
        yield client
    except (stripe.InvalidRequestError, stripe.IdempotencyError, stripe.CardError) as error:
        is_unknown = error.code == "resource_missing"
        raise _refused(error.user_message, Unknown if is_unknown else Rejected) from error
    except (stripe.AuthenticationError, stripe.PermissionError) as error:
        current_app.logger.error("Stripe does not accept the key: %s", error.user_message)
        message = _("Card payments are out of order: the card service does not accept our key.")
        raise Unreachable(message, seconds=3600) from error
    except stripe.StripeError as error:
        current_app.logger.warning("Stripe: %s", error.user_message)
        is_answer = (error.http_status or 0) >= 500
        raise (ServiceError if is_answer else Unreachable)(seconds=60) from error
