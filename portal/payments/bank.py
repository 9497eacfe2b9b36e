"""Helpers for showing a payer how to pay by bank transfer."""

from schwifty import IBAN

from portal.core.settings import settings
from portal.payments.models import BANK_TRANSFER, Payment


def is_awaited(payment: Payment) -> bool:
    """Tell whether the payment is waiting for a bank transfer to the site's IBAN."""
    return bool(settings.iban) and payment.gateway == BANK_TRANSFER and payment.is_payable


def spaced_iban() -> str:
    """Return the site's IBAN in groups of four characters, for people to read."""
    return IBAN(settings.iban or "").formatted
