"""A payment as a PDF: a request while it is unpaid, and a receipt once it is paid."""

from portal.core.i18n import _
from portal.core.output import formats
from portal.core.output.files import File
from portal.core.output.pdf import MUTED
from portal.core.settings import settings
from portal.payments import bank, page_layout
from portal.payments.models import Payment


def pdf(payment: Payment, *, with_billing: bool = True) -> File:
    """Return the payment's PDF: a receipt if it was paid, and otherwise a payment request.

    Without `with_billing`, the buyer is named by email address alone, with no company details.
    """
    title = _("Receipt") if payment.paid_at else _("Payment request")
    sheet = page_layout.start(f"{title} {payment.variable_symbol}")
    sheet.write(_dates(payment), colour=MUTED)
    if with_billing and payment.buyer_reference:
        sheet.write(
            _("Your reference: %(reference)s", reference=payment.buyer_reference), colour=MUTED
        )
    sheet.skip(10)
    # No name from the account: whoever ordered under an address can fetch this document.
    company = page_layout.lines_of(payment.billing) if with_billing and payment.billing else []
    page_layout.write_parties(sheet, settings.seller_lines, [*company, payment.email])
    sheet.skip(10)
    page_layout.write_items(sheet, payment.items, payment.currency)
    if settings.iban and bank.is_awaited(payment):
        sheet.skip(12)
        asked = (payment.missing_amount, payment.currency, payment.variable_symbol)
        page_layout.write_transfer(sheet, settings.iban, *asked, payment.due_on)
    kind = "receipt" if payment.paid_at else "payment-request"
    return sheet.file(f"{kind}-{payment.variable_symbol}.pdf")


def _dates(payment: Payment) -> str:
    parts = [_("Ordered on %(day)s", day=formats.day(payment.created_at))]
    if payment.paid_at:
        parts.append(_("Paid on %(day)s", day=formats.day(payment.paid_at)))
    if payment.refunded_amount:
        refunded = formats.amount(payment.refunded_amount, payment.currency)
        parts.append(_("%(amount)s refunded", amount=refunded))
    return " · ".join(parts)
