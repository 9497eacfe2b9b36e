"""Paying by bank transfer."""

from schwifty import IBAN

from portal.core.settings import settings
from portal.payments.models import BANK_TRANSFER, Payment


def is_awaited(payment: Payment) -> bool:
    return bool(settings.iban) and payment.gateway == BANK_TRANSFER and payment.is_payable


def spaced_iban() -> str:
    return IBAN(settings.iban or "").formatted
