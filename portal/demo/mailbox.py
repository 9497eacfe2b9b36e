"""A page with everyone's mail, so that each flow can be followed without a mail server."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from email.message import EmailMessage

from flask import Blueprint, Response, abort, render_template
from sqlalchemy import select

from portal.core.db import db
from portal.http.audience import Audience, open_to
from portal.http.protection import as_mail
from portal.http.templating import download, page_of
from portal.jobs import attachments
from portal.outbox import rendering
from portal.outbox.models import Mail
from portal.outbox.refusals import Refused
from portal.outbox.smtp import Send

# Mail to this domain is refused, to show what a bounce does.
UNKNOWN_DOMAIN = "misspelt.example.com"

blueprint = Blueprint("mailbox", __name__, url_prefix="/demo/mailbox")


@contextmanager
def connect() -> Iterator[Send]:
    """Stand in for an SMTP connection: refuse mail to `UNKNOWN_DOMAIN`, and accept the rest.

    Nothing is sent anywhere, because the mailbox page reads the outbox itself.
    """
    yield _refuse_unknown_addresses


def _refuse_unknown_addresses(message: EmailMessage) -> None:
    if UNKNOWN_DOMAIN in message["To"]:
        raise Refused(550, "No such user here")


@blueprint.get("")
@open_to(Audience.PUBLIC)
def index() -> str:
    newest_first = select(Mail).order_by(Mail.created_at.desc(), Mail.id.desc())
    return render_template(
        "demo/mailbox.html", mails=page_of(newest_first), with_files=attachments.has_some
    )


@blueprint.get("/<id:mail_id>")
@open_to(Audience.PUBLIC)
def show(mail_id: int) -> Response:
    html = rendering.render(db.get_or_404(Mail, mail_id), with_secret=True).html
    way_back = render_template("demo/way_back.html")
    return as_mail(re.sub("<body[^>]*>", lambda tag: tag[0] + way_back, html, count=1))


@blueprint.get("/<id:mail_id>/attachment")
@open_to(Audience.PUBLIC)
def attachment(mail_id: int) -> Response:
    files = attachments.for_mail(db.get_or_404(Mail, mail_id))
    return download(files[0]) if files else abort(404)
