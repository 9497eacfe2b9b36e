"""The files that go with a mail. They are made when it is sent, outside any transaction."""

from flask_babel import force_locale

from portal.books import pdf, ubl
from portal.books.models import Invoice
from portal.core.db import db
from portal.core.output.files import File
from portal.gifts import card
from portal.gifts.models import Gift
from portal.orders.quotes.models import Quote
from portal.orders.quotes.pdf import pdf as quote_pdf
from portal.outbox.models import Mail
from portal.outbox.notices import Notice
from portal.payments import documents
from portal.payments.models import Payment

# The notices whose mail always has an attachment.
_NOTICES = (Notice.GIFT_PAID, Notice.PAYMENT_INSTRUCTIONS, Notice.PAYMENT_PAID, Notice.QUOTE_SENT)


def for_mail(mail: Mail) -> list[File]:
    """Return the files to attach to the mail: invoices, a gift card, another PDF, or none."""
    if invoice_ids := mail.variables.get("invoice_ids"):
        invoices = [db.session.get_one(Invoice, each) for each in invoice_ids]
        return [write(each) for each in invoices for write in (pdf.pdf, ubl.xml)]
    if mail.notice is Notice.GIFT_PAID:
        return [card.attachment(db.session.get_one(Gift, mail.about_id))]
    if mail.notice is Notice.QUOTE_SENT:
        return [quote_pdf(db.session.get_one(Quote, mail.about_id))]
    if mail.notice in _NOTICES:
        payment = db.session.get_one(Payment, mail.about_id)
        with_billing = mail.notice is Notice.PAYMENT_PAID or bool(mail.variables.get("has_billing"))
        with force_locale(mail.locale):
            return [documents.pdf(payment, with_billing=with_billing)]
    return []


def has_some(mail: Mail) -> bool:
    return mail.notice in _NOTICES or bool(mail.variables.get("invoice_ids"))
