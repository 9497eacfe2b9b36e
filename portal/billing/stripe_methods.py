"""Stripe's payment methods: which are offered, what they are called, and what each leaves behind.

A card, a SEPA debit and PayPal can be charged again as they are. iDEAL and Bancontact pay once, and
leave a SEPA mandate. The functions here read Stripe's objects as plain dicts, and call nothing.
"""

from calendar import monthrange
from collections.abc import Mapping
from datetime import date
from typing import Any

from portal.core.i18n import _
from portal.core.output import formats
from portal.core.settings import settings
from portal.orders.auto_renewal import SavedCard
from portal.plans.models import CARD

Found = Mapping[str, Any]

GATEWAY = "stripe"
_BRANDS = {"paypal": "PayPal", "ideal": "iDEAL", "bancontact": "Bancontact"}
# Beside SEPA's, these may be on in Stripe's dashboard where the site names no methods.
_DEBITS = ("sepa_debit", "bacs_debit", "us_bank_account", "acss_debit", "au_becs_debit")


def list_offered() -> Any:
    """Return the methods that the site names. Without any, only a card is saved for renewals."""
    return list(settings.stripe_methods or [CARD])


def name_of(method: str | None) -> str:
    if method in (None, CARD):
        return _("Card")
    if method == "sepa_debit":
        return _("SEPA Direct Debit")
    return _BRANDS.get(str(method)) or str(method).replace("_", " ").capitalize()


def name_of_all() -> str:
    return formats.one_of([name_of(each) for each in list_offered()])


def find_used(intent: Found) -> str | None:
    """Return the kind of an intent's payment method. A failed one has it only in its error."""
    failed = (intent.get("last_payment_error") or {}).get("payment_method")
    return (intent.get("payment_method") or failed or {}).get("type")


def is_debit(kind: str) -> bool:
    return kind in _DEBITS


def find_generated(kind: str, last_try: Found | None) -> str | None:
    """Return the id of the SEPA mandate that a charge or a setup attempt has left, if any."""
    details = ((last_try or {}).get("payment_method_details") or {}).get(kind) or {}
    return details.get("generated_sepa_debit")


def find_fingerprint(method: Found) -> str | None:
    details = method.get(method["type"]) or {}
    return details.get("fingerprint") or details.get("payer_id")


def find_expiry(method: Found) -> date | None:
    if not (card := method.get(CARD)):
        return None
    year, month = card["exp_year"], card["exp_month"]
    return date(year, month, monthrange(year, month)[1])


def to_saved(customer: object, method: Found) -> SavedCard | None:
    """Return a payment method for later charges, or None unless it has a customer and can renew."""
    kind = method["type"]
    if not isinstance(customer, str) or kind not in (CARD, "sepa_debit", "paypal"):
        return None
    details = method[kind]
    if kind == "paypal":
        label = _BRANDS[kind]
    else:
        label = f"{details['brand'].title() if kind == CARD else 'SEPA'} •••• {details['last4']}"
    return SavedCard(GATEWAY, customer, method["id"], label, find_expiry(method), kind)
