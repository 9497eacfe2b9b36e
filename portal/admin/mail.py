from flask import Response, abort
from flask.typing import ResponseReturnValue
from flask_admin import expose
from sqlalchemy import ColumnElement

from portal.admin.base import ListView, choices_of, shown
from portal.core import formats
from portal.core.i18n import _, lazy
from portal.core.transactions import transaction
from portal.http.protection import as_mail
from portal.outbox import attempts, rendering, samples
from portal.outbox.models import Delivery, Mail
from portal.outbox.notices import Notice


class MailView(ListView[Mail]):
    record = Mail
    slug = "mail"
    title = lazy("Mail")
    search_hint = lazy("Email address")
    choices = choices_of(Mail.status, Delivery)

    column_labels = {
        "subject": lazy("Subject"),
        "recipient": lazy("Recipient"),
        "status": lazy("Status"),
        "created_at": lazy("Created"),
    }
    column_list = tuple(column_labels)
    column_sortable_list = ()
    can_export = False
    list_template = "staff/mails.html"
    column_formatters = {"subject": shown(lambda mail: rendering.render(mail).subject)}

    def matching(self, words: str) -> ColumnElement[bool]:
        return Mail.recipient.startswith(words.lower(), autoescape=True)

    @expose("/<id:row_id>")
    def show(self, row_id: int) -> str:
        mail = self.row(row_id)
        return self.render("staff/mail.html", mail=mail, rendered=rendering.render(mail))

    @expose("/previews")
    def previews(self) -> str:
        return self.render(
            "staff/mail_previews.html",
            mails=[samples.mail(each, formats.language()) for each in Notice],
        )

    @expose("/previews/<code>")
    def preview(self, code: str) -> Response:
        if code not in list(Notice):
            abort(404)
        return as_mail(
            rendering.render(samples.mail(Notice(code), formats.language()), with_secret=True).html
        )

    @expose("/<id:row_id>/retry", methods=("POST",))
    def retry(self, row_id: int) -> ResponseReturnValue:
        mail = self.row(row_id)
        with transaction():
            attempts.send_again(mail)
        return self.done(mail, _("It will be sent again."))
