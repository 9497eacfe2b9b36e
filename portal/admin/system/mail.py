"""The admin's views for outgoing mail: the log, previews, and retrying or dismissing failures."""

from flask import Response, abort, flash, redirect, url_for
from flask.typing import ResponseReturnValue
from flask_admin import expose
from sqlalchemy import ColumnElement

from portal.admin.base import Choice, ListView, choices_of, shown
from portal.core.i18n import _, lazy, lazy_in
from portal.core.output import formats
from portal.core.transactions import transaction
from portal.http import sessions
from portal.http.labels import LABELS, label
from portal.http.protection import as_mail
from portal.outbox import failed_mail, rendering, samples
from portal.outbox.models import HELD, NEEDS_STAFF, Delivery, Mail
from portal.outbox.notices import Notice
from portal.outbox.queue import notify

_DISMISSED = lazy_in("mail", "Dismissed")


class MailView(ListView[Mail]):
    record = Mail
    slug = "mail"
    title = lazy("Mail")
    search_hint = lazy("Email address")
    choices = {
        **choices_of(Mail.status, Delivery),
        "failed": Choice(LABELS[Delivery][Delivery.FAILED], lambda: NEEDS_STAFF),
        "held": Choice(lazy_in("mail", "Held back"), lambda: HELD),
        "dismissed": Choice(_DISMISSED, lambda: Mail.is_dismissed.is_(True)),
    }

    dated_by = "created_at"

    column_labels = {
        "subject": lazy("Subject"),
        "recipient": lazy("Recipient"),
        "status": lazy("Status"),
        "created_at": lazy("Created"),
    }
    can_export = False
    list_template = "staff/mails.html"
    column_formatters = {
        "subject": shown(lambda mail: rendering.render(mail).subject),
        "status": shown(lambda mail: str(_DISMISSED) if mail.is_dismissed else label(mail.status)),
    }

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
        """Show one kind of mail, filled with sample data."""
        if code not in list(Notice):
            abort(404)
        return as_mail(
            rendering.render(samples.mail(Notice(code), formats.language()), with_secret=True).html
        )

    @expose("/<id:row_id>/retry", methods=("POST",))
    def retry(self, row_id: int) -> ResponseReturnValue:
        mail = self.row(row_id)
        with transaction():
            failed_mail.resend(mail)
        return self.done(mail, _("It will be sent again."))

    @expose("/<id:row_id>/dismiss", methods=("POST",))
    def dismiss(self, row_id: int) -> ResponseReturnValue:
        mail = self.row(row_id)
        with transaction():
            failed_mail.dismiss(mail)
        return self.done(mail, _("It no longer needs attention."))

    @expose("/retry-all", methods=("POST",))
    def retry_all(self) -> ResponseReturnValue:
        with transaction():
            failed_mail.resend_all()
        flash(_("All failed mail will be sent again."))
        return redirect(url_for(".index_view"))

    @expose("/dismiss-all", methods=("POST",))
    def dismiss_all(self) -> ResponseReturnValue:
        with transaction():
            failed_mail.dismiss_all()
        flash(_("All failed mail was dismissed."))
        return redirect(url_for(".index_view"))

    @expose("/test", methods=("POST",))
    def send_test(self) -> ResponseReturnValue:
        with transaction():
            notify(Notice.TEST_MAIL, sessions.user())
        flash(_("A test is on its way to you. Reload this page to see whether it was sent."))
        return redirect(url_for(".index_view"))
