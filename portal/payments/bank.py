"""Paying by bank transfer."""

import pay_by_square
import segno
from schwifty import IBAN
from segno.helpers import make_epc_qr

from portal.core import clock, money
from portal.core.settings import settings
from portal.payments.models import BANK_TRANSFER, Payment

_EPC_LIMIT = 999_999_999


def is_awaited(payment: Payment) -> bool:
    return bool(settings.iban) and payment.gateway == BANK_TRANSFER and payment.is_payable


def spaced_iban() -> str:
    return IBAN(settings.iban or "").formatted


def qr_code(payment: Payment) -> segno.QRCode | None:
    """What the account's banking apps read: PAY by square in Slovakia, else EPC, for euros."""
    iban, name = settings.iban or "", settings.seller_lines[0][:70]
    amount = money.major(payment.amount, payment.currency)
    if iban.startswith("SK"):
        content = pay_by_square.generate(
            iban=iban,
            amount=amount,
            currency=payment.currency,
            variable_symbol=payment.variable_symbol,
            beneficiary_name=name,
            date=clock.local(clock.now()).date(),
        )
        return segno.make_qr(content, error="m")
    if payment.currency == "EUR" and 0 < amount <= _EPC_LIMIT:
        return make_epc_qr(name, iban, amount, text=payment.variable_symbol, encoding="utf-8")
    return None
