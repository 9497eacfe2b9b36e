"""A payment's page and its PDFs, and the helpers that send a buyer on to pay.

The page is open to whoever has its link, so it reveals nothing about the account.
"""

from flask import Blueprint, abort, flash, redirect, render_template
from flask.typing import ResponseReturnValue

from portal.backoffice import audit
from portal.billing import cards, gateways
from portal.billing.gateway import Rejected, Unreachable
from portal.books import invoices
from portal.gifts import card, scheduling
from portal.gifts.models import GiftStatus
from portal.http import invoice_files
from portal.http.audience import Audience, open_to
from portal.http.templating import download
from portal.orders import settling
from portal.payments import bank, documents, ledger, qr_codes
from portal.payments.models import BANK_TRANSFER, Payment, PaymentStatus
from portal.web.navigation import leave_for
from portal.web.shop import buyers

blueprint = Blueprint("payments", __name__, url_prefix="/payments/<code>")


def get_payment(code: str) -> Payment:
    """Return the payment that has this code in its URL, or answer 404."""
    payment = ledger.find_by_code(code) or abort(404)
    audit.concerns(payment)
    return payment


@blueprint.get("")
@open_to(Audience.PUBLIC)
def show(code: str) -> str:
    payment = get_payment(code)
    order = settling.order_of(payment)
    by_transfer = bank.is_awaited(payment)
    ways = [e for e in gateways.offered() if not (e == BANK_TRANSFER and order.needs_card)]
    is_due = payment.is_payable and not (by_transfer or payment.is_debiting)
    return render_template(
        "shop/payment.html",
        payment=payment,
        order=order,
        gift=scheduling.find_by_payment(payment),
        is_own=buyers.is_signed_in_as_payer(payment),
        is_buyer=buyers.is_buyer(payment),
        may_change=buyers.may_change(payment),
        may_correct_address=buyers.may_correct_address(payment),
        other_gateways=[each for each in ways if each != payment.gateway],
        invoices=[] if payment.user.erased_at else invoices.list_for(payment),
        has_lapsed=bank.has_lapsed(payment),
        iban=bank.spaced_iban() if by_transfer else None,
        qr_code=qr_codes.for_payment(payment) if by_transfer else None,
        can_pay=is_due and payment.gateway in gateways.offered(),
    )


@blueprint.post("")
@open_to(Audience.PUBLIC)
def pay(code: str) -> ResponseReturnValue:
    return go_and_pay(get_payment(code))


@blueprint.get("/document.pdf")
@open_to(Audience.PUBLIC)
def document(code: str) -> ResponseReturnValue:
    """Download the PDF document of a payment that was paid or can still be paid."""
    payment = get_payment(code)
    return download(documents.pdf(payment)) if payment.paid_at or payment.is_payable else abort(404)


@blueprint.get("/invoice.<any(pdf, xml):kind>")
@open_to(Audience.PUBLIC)
def invoice(code: str, kind: str) -> ResponseReturnValue:
    """Download the payment's current invoice."""
    return invoice_files.download_file(invoices.find_current(_get_invoiced(code)), kind)


@blueprint.get("/invoices/<id:number>.<any(pdf, xml):kind>")
@open_to(Audience.PUBLIC)
def any_invoice(code: str, number: int, kind: str) -> ResponseReturnValue:
    """Download a credit note, or an invoice that may have been replaced."""
    return invoice_files.download_one_of(_get_invoiced(code), number, kind)


def _get_invoiced(code: str) -> Payment:
    """Return the payment, unless its customer is erased: only staff then see who it names."""
    payment = get_payment(code)
    return abort(404) if payment.user.erased_at else payment


@blueprint.get("/card.pdf")
@open_to(Audience.PUBLIC)
def gift_card(code: str) -> ResponseReturnValue:
    payment = get_payment(code)
    gift = scheduling.find_by_payment(payment)
    if not gift or gift.status is GiftStatus.CANCELED or payment.status is not PaymentStatus.PAID:
        abort(404)
    return download(card.pdf(gift))


def go_and_pay(payment: Payment) -> ResponseReturnValue:
    """Send the buyer to the gateway if a card payment is due, and else to the payment's page."""
    is_due = payment.is_by_card and payment.is_payable and payment.gateway in gateways.offered()
    try:
        elsewhere = cards.begin_checkout(payment) if is_due else None
    except (Rejected, Unreachable) as error:  # The order stands, and its page offers to try again.
        flash(error.message, "bad")
        elsewhere = None
    return leave_for(elsewhere) if elsewhere else redirect(payment.path)
