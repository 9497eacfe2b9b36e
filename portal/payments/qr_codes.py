"""The QR code from which a banking app fills in a transfer to the site's account."""

import re
from decimal import Decimal
from enum import Enum, auto

import pay_by_square
import segno
from schwifty import IBAN
from segno.helpers import make_epc_qr

from portal.core import clock, money
from portal.core.settings import settings
from portal.core.text import fold
from portal.payments.models import Payment

_EPC_LIMIT = Decimal("999999999.99")
_SPAYD_LIMIT = Decimal("9999999.99")  # Its amount has ten characters at most.
_EEA = frozenset(
    "AT BE BG CY CZ DE DK EE ES FI FR GR HR HU IE "
    "IS IT LI LT LU LV MT NL NO PL PT RO SE SI SK".split()
)


class Standard(Enum):
    """A format of QR code for bank transfers: Slovak, Czech or European (SEPA)."""

    PAY_BY_SQUARE = auto()
    SPAYD = auto()
    EPC = auto()


def find_standard(amount: int, currency: str) -> Standard | None:
    """Return the kind of code that can carry this transfer, if any can."""
    if not settings.iban:
        return None
    iban = IBAN(settings.iban)
    major = money.major(amount, currency)
    if iban.country_code == "SK":
        return Standard.PAY_BY_SQUARE
    if iban.country_code == "CZ" and currency == "CZK" and 0 < major <= _SPAYD_LIMIT:
        return Standard.SPAYD
    is_reachable = iban.in_sepa_zone and (iban.country_code in _EEA or _find_bic(iban))
    if is_reachable and currency == "EUR" and 0 < major <= _EPC_LIMIT:
        return Standard.EPC
    return None


def for_payment(payment: Payment) -> segno.QRCode | None:
    """Return the code for paying this payment, or None where no standard fits."""
    return for_transfer(payment.missing_amount, payment.currency, payment.variable_symbol)


def for_transfer(minor_units: int, currency: str, symbol: str) -> segno.QRCode | None:
    """Return the code for a transfer to the site's account, or None where no standard fits."""
    iban = settings.iban or ""
    name = settings.seller_lines[0][:70]
    amount = money.major(minor_units, currency)
    match find_standard(minor_units, currency):
        case Standard.PAY_BY_SQUARE:
            content = pay_by_square.generate(
                iban=iban,
                swift=settings.bic or "",
                amount=amount,
                currency=currency,
                variable_symbol=symbol,
                beneficiary_name=name,
                date=clock.local(clock.now()).date(),
            )
            return segno.make_qr(content, error="m")
        case Standard.SPAYD:
            return segno.make_qr(_spayd(iban, name, amount, symbol), error="m")
        case Standard.EPC:
            bic = _find_bic(IBAN(iban))
            return make_epc_qr(name, iban, amount, text=symbol, bic=bic, encoding="utf-8")
        case None:
            return None


def _find_bic(iban: IBAN) -> str | None:
    """Return the operator's BIC, or the bank register's where an EPC code must have one."""
    if settings.bic or iban.country_code in _EEA:
        return settings.bic
    return str(iban.bic) if iban.bic else None


def _spayd(iban: str, name: str, amount: Decimal, symbol: str) -> str:
    """Write a transfer as a Short Payment Descriptor, which Czech banks call QR Platba."""
    # Banks differ in which other characters they can read, so the name keeps only these. Besides,
    # an asterisk would end the field, and % starts an escape.
    plain_name = " ".join(re.sub(r"[^0-9A-Z$+./:-]", " ", fold(name).upper()).split())
    fields = {
        "ACC": f"{iban}+{settings.bic}" if settings.bic else iban,
        "AM": f"{amount:.2f}",
        "CC": "CZK",
        "RN": plain_name[:35].rstrip(),
        "X-VS": symbol,
    }
    return "*".join(["SPD", "1.0", *(f"{key}:{value}" for key, value in fields.items() if value)])
