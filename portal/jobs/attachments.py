"""The files that go with a mail. They are made when it is sent, outside any transaction."""

from flask_babel import force_locale

from portal.core.db import db
from portal.core.files import File
from portal.gifts import card
from portal.gifts.models import Gift
from portal.orders import settling
from portal.outbox.models import Mail
from portal.outbox.notices import Notice
from portal.payments import documents
from portal.payments.models import Payment

NOTICES = (Notice.GIFT_PAID, Notice.PAYMENT_INSTRUCTIONS, Notice.PAYMENT_PAID)


def of(mail: Mail) -> list[File]:
    if mail.notice is Notice.GIFT_PAID:
        return [card.attachment(db.session.get_one(Gift, mail.about_id))]
    if mail.notice in NOTICES:
        payment = db.session.get_one(Payment, mail.about_id)
        # Until money has come, whoever typed the company's details may be a stranger to the reader.
        is_trusted = mail.notice is Notice.PAYMENT_PAID or not (
            settling.order_of(payment).by_guest
            or (payment.user.is_only_registered and not payment.awaits_proof)
        )
        with force_locale(mail.locale):
            return [documents.pdf(payment, with_billing=is_trusted)]
    return []
