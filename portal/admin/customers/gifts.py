"""The admin's views for gifts, and for the file that is attached to gift mail."""

from pathlib import PurePath
from typing import Any

from flask import abort, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue
from flask_admin import expose
from flask_wtf.file import FileField, FileRequired
from sqlalchemy import ColumnElement, case, or_
from sqlalchemy.orm import aliased, joinedload
from werkzeug.datastructures import FileStorage
from werkzeug.utils import secure_filename

from portal.accounts import search
from portal.admin import export_columns
from portal.admin.base import Cells, Choice, ListView, Selected, choices_of, shown
from portal.catalog.models import SubscriptionType
from portal.core.errors import Invalid
from portal.core.i18n import _, lazy
from portal.core.output import files
from portal.core.output.files import File
from portal.core.sql import read_in_batches
from portal.core.text import without_stand_ins
from portal.core.transactions import transaction
from portal.gifts import card, delivery, scheduling
from portal.gifts.models import IN_TROUBLE, Gift, GiftStatus
from portal.http import sessions
from portal.http.forms.base import AddressForm, Form, errors_on
from portal.http.forms.gift_details import GiftChangeForm
from portal.http.labels import label
from portal.http.protection import takes_file
from portal.http.templating import download
from portal.payments.models import Payment, PaymentStatus

# The media type and suffix of each allowed format, by the bytes that a file starts with.
_ATTACHABLE = {
    b"%PDF-": ("application/pdf", ".pdf"),
    b"\x89PNG": ("image/png", ".png"),
    b"\xff\xd8\xff": ("image/jpeg", ".jpg"),
}


class AttachmentForm(Form):
    file = FileField(
        lazy("File"),
        [FileRequired(lazy("This is required."))],
        description=lazy("A PDF, PNG or JPEG, up to 5 MB."),
    )

    def upload(self) -> File:
        """Return the uploaded file, with a type and suffix that come from its content."""
        given: FileStorage = self.file.data
        content = given.read()
        for start, (media_type, suffix) in _ATTACHABLE.items():
            if content.startswith(start):
                stem = PurePath(secure_filename(given.filename or "")).stem[:100] or "gift"
                return File(stem + suffix, media_type, content)
        raise Invalid(_("This is not a PDF, PNG or JPEG file."), field="file")


def _status_of(gift: Gift) -> str:
    is_refused = gift.has_bounced and gift.status is GiftStatus.SENT
    return _("Mail refused") if is_refused else label(gift.status)


class GiftView(ListView[Gift]):
    record = Gift
    slug = "gifts"
    title = lazy("Gifts")
    list_template = "staff/gifts.html"
    search_hint = lazy("Variable symbol, address or name")
    choices = choices_of(Gift.status, GiftStatus) | {
        "trouble": Choice(lazy("Needs attention"), lambda: IN_TROUBLE)
    }

    dated_by = "starts_at"

    column_labels = {
        "payment.variable_symbol": lazy("Variable symbol"),
        "payment.user.shown_address": lazy("Donor"),
        "recipient_email": lazy("Recipient"),
        "type.name": lazy("Subscription type"),
        "starts_at": lazy("Day"),
        "payment.status": lazy("Payment"),
        "status": lazy("Status"),
    }
    column_sortable_list = ("starts_at",)
    column_formatters = {
        "recipient_email": shown(
            lambda gift: without_stand_ins(gift.recipient_email) or _("In person")
        ),
        "status": shown(_status_of),
    }

    def get_query(self) -> Any:
        return super().get_query().options(joinedload(Gift.payment).joinedload(Payment.user))

    def export_rows(self, selected: Selected) -> Cells:
        payment = aliased(Payment)
        is_refused = Gift.has_bounced & (Gift.status == GiftStatus.SENT)
        found = (
            selected.join(payment, Gift.payment)
            .join(Gift.type)
            .add_columns(
                payment.variable_symbol,
                export_columns.address_of(payment.user_id),
                Gift.recipient_email,
                SubscriptionType.name,
                Gift.starts_at,
                export_columns.label_of(payment.status, PaymentStatus),
                case(
                    (is_refused, _("Mail refused")),
                    else_=export_columns.label_of(Gift.status, GiftStatus),
                ),
            )
        )
        in_person = _("In person")
        for symbol, donor, recipient, *rest in read_in_batches(found):
            yield symbol, donor, without_stand_ins(recipient) or in_person, *rest

    def matching(self, words: str) -> ColumnElement[bool]:
        paid_by = or_(
            Payment.variable_symbol == words, Payment.user.has(search.matching_with_former(words))
        )
        return or_(
            Gift.recipient_email.contains(words.lower(), autoescape=True),
            Gift.code == words.rpartition("/")[2].lower(),
            Gift.payment.has(paid_by),
        )

    @expose("/<id:row_id>")
    def show(self, row_id: int) -> str:
        return self.render("staff/gift.html", gift=self.row(row_id))

    @expose("/<id:row_id>/edit", methods=("GET", "POST"))
    def edit(self, row_id: int) -> ResponseReturnValue:
        gift = self.row(row_id)
        form = GiftChangeForm(gift)
        if form.validate_on_submit():
            with errors_on(form):
                with transaction():
                    scheduling.change(gift, form.gift_details(in_person=form.in_person))
                return self.done(gift, _("The changes are saved."))
        return self.ask(_("Change the gift"), form, button=_("Save"), about=gift)

    @expose("/<id:row_id>/resend", methods=("POST",))
    def resend(self, row_id: int) -> ResponseReturnValue:
        gift = self.row(row_id)
        with transaction():
            delivery.resend(gift)
        return self.done(gift, _("It will be sent again."))

    @expose("/<id:row_id>/move", methods=("GET", "POST"))
    def move(self, row_id: int) -> ResponseReturnValue:
        """Take a delivered gift from a mistyped address, and give all of it to the right one."""
        gift = self.row(row_id)
        form = AddressForm()
        if form.validate_on_submit():
            with errors_on(form):
                with transaction():
                    delivery.move(gift, form.email.data or "", by=sessions.staff())
                return self.done(gift, _("The changes are saved."))
        warning = _(
            "%(email)s loses the gift, and the new address gets all of it.",
            email=gift.recipient_email,
        )
        return self.ask(
            _("Move to another address"), form, button=_("Move"), about=gift, warning=warning
        )

    @expose("/<id:row_id>/cancel", methods=("GET", "POST"))
    def cancel(self, row_id: int) -> ResponseReturnValue:
        gift = self.row(row_id)
        if request.method == "POST":
            with transaction():
                scheduling.cancel(gift, by=sessions.staff())
            return self.done(gift, _("The gift is canceled."))
        warning = _("No money is returned, and this cannot be undone.")
        if name := gift.recipient_email or gift.recipient_name:
            warning = _("%(name)s will not have it.", name=name) + " " + warning
        return self.ask(
            _("Cancel the gift"), button=_("Cancel the gift"), about=gift, warning=warning
        )

    @expose("/attachment", methods=("GET", "POST"))
    @takes_file(megabytes=5)
    def attachment(self) -> ResponseReturnValue:
        """Upload or remove the file that gift mail carries in place of the generated card."""
        form = AttachmentForm()
        removes = "remove" in request.form
        if removes or form.validate_on_submit():
            with errors_on(form):
                with transaction():
                    files.replace_upload(card.UPLOAD_KEY, None if removes else form.upload())
                flash(_("The changes are saved."))
                return redirect(url_for(".attachment"))
        current = files.uploaded(card.UPLOAD_KEY)
        return self.render("staff/gift_attachment.html", form=form, current=current)

    @expose("/attachment/file")
    def attachment_file(self) -> ResponseReturnValue:
        return download(files.uploaded(card.UPLOAD_KEY) or abort(404))
