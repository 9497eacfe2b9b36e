"""Reading how a payment, or the saving of a way to pay, stands at Stripe."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import stripe

from portal.billing import stripe_methods
from portal.billing.gateway import Outcome, Result

FAILED_REFUNDS = ("failed", "canceled")
_SETTLED_DISPUTES = ("won", "lost", "warning_closed", "prevented")
_RESULTS = {
    "succeeded": Result.SUCCEEDED,
    "processing": Result.PROCESSING,
    "requires_action": Result.PROCESSING,  # A voucher or a transfer that is still to be paid.
    "requires_confirmation": Result.UNCONFIRMED,
}


def of_payment(client: stripe.StripeClient, intent_ref: str, *, trusts_debit: bool) -> Outcome:
    """Fetch a PaymentIntent with its refunds and disputes, and return it as an `Outcome`.

    Without `trusts_debit`, a debit on its way delivers nothing.
    """
    intent = client.v1.payment_intents.retrieve(
        intent_ref, {"expand": ["payment_method", "latest_charge"]}
    )
    error, charge = intent.last_payment_error, intent.latest_charge
    details = intent.to_dict()
    used = stripe_methods.find_used(details)
    is_debit = used is not None and stripe_methods.is_debit(used)
    is_declined = error is not None and (error.type == "card_error" or charge is not None)
    result = _RESULTS.get(intent.status, Result.DECLINED if is_declined else Result.FAILED)
    if intent.status == "processing" and is_debit and trusts_debit:
        result = Result.DEBITING
    outcome = Outcome(
        result,
        intent_ref,
        intent.amount_received,
        intent.currency.upper(),
        needs_cardholder=intent.status == "requires_action"
        or bool(error and getattr(error, "code", None) == "authentication_required"),
        is_debit=is_debit,
    )
    outcome = _with_method(client, outcome, details, details.get("latest_charge"))
    if not isinstance(charge, stripe.Charge):
        return outcome
    refunds = client.v1.refunds.list({"payment_intent": intent_ref, "limit": 100})
    standing = [each for each in refunds.auto_paging_iter() if each.status not in FAILED_REFUNDS]
    disputes = (
        client.v1.disputes.list({"payment_intent": intent_ref}).data if charge.disputed else []
    )
    return replace(
        outcome,
        refunded=sum(each.amount for each in standing),
        charged_back=sum(each.amount for each in disputes if each.status == "lost"),
        is_disputed=any(each.status not in _SETTLED_DISPUTES for each in disputes),
    )


def of_setup(client: stripe.StripeClient, setup_ref: str) -> Outcome:
    """Fetch a SetupIntent, and return it as an `Outcome`."""
    setup = client.v1.setup_intents.retrieve(
        setup_ref, {"expand": ["payment_method", "latest_attempt"]}
    ).to_dict()
    results = {"succeeded": Result.SUCCEEDED, "processing": Result.PROCESSING}
    outcome = Outcome(results.get(setup["status"], Result.FAILED))
    return _with_method(client, outcome, setup, setup.get("latest_attempt"))


def _with_method(
    client: stripe.StripeClient,
    outcome: Outcome,
    intent: Mapping[str, Any],
    last_try: Mapping[str, Any] | None,
) -> Outcome:
    """Add the intent's payment method to an outcome, and what it leaves for later charges."""
    used = intent.get("payment_method")
    if not used:
        return outcome
    kept = used
    if mandate_ref := stripe_methods.find_generated(used["type"], last_try):
        kept = client.v1.payment_methods.retrieve(mandate_ref).to_dict()
    return replace(
        outcome,
        method=used["type"],
        fingerprint=stripe_methods.find_fingerprint(kept),
        card=stripe_methods.to_saved(intent.get("customer"), kept),
    )
