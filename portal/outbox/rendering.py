"""Turning a queued `Mail` row into HTML, and into an email message that is ready to send."""

from collections.abc import Sequence
from dataclasses import dataclass
from email.message import EmailMessage
from email.policy import SMTP
from email.utils import format_datetime
from urllib.parse import urlsplit

import css_inline
from flask import current_app
from flask_babel import force_locale
from markupsafe import Markup, escape
from werkzeug.urls import iri_to_uri

from portal.core import clock, urls
from portal.core.output.files import File
from portal.core.settings import settings
from portal.core.text import one_line
from portal.outbox import headers, sign_in_codes
from portal.outbox.models import Mail
from portal.outbox.plain_text import plain_text

# Seven bits pass through every relay. What `headers` has folded must not be folded again.
_POLICY = SMTP.clone(cte_type="7bit", refold_source="none")


@dataclass(frozen=True)
class Rendered:
    """A mail's subject, its content, and the whole HTML page with the layout around the content."""

    subject: str
    body: Markup  # The content alone, without the frame around it.
    page: str

    @property
    def html(self) -> str:
        """The page with its styles inline, as mail programs need them."""
        return css_inline.inline(self.page, keep_at_rules=True, load_remote_stylesheets=False)


def render(mail: Mail, *, with_secret: bool = False) -> Rendered:
    """Render the mail's template in its recipient's language.

    The secret link is left out unless `with_secret` is set, so that staff can view a mail safely.
    """
    secret_path = mail.secret_path if with_secret else None
    link = urls.signed(secret_path) if secret_path else None
    templates = current_app.jinja_env
    with force_locale(mail.locale):
        made = templates.get_template(f"mail/{mail.notice}.html").make_module(
            {**mail.variables, **sign_in_codes.variables_of(mail.notice, secret_path), "link": link}
        )
        subject = one_line(escape(vars(made)["subject"]).unescape())
        body = escape(made)  # Already markup, which this leaves as it is.
        page = templates.get_template("mail/layout.html").render(subject=subject, body=body)
    return Rendered(subject, body, page)


def message(mail: Mail, attachments: Sequence[File]) -> EmailMessage:
    """Return the whole message to send: headers, text and HTML with the secret link, and files."""
    rendered = render(mail, with_secret=True)
    no_reply = headers.with_ascii_domain(f"noreply@{urlsplit(settings.base_url).hostname}")
    name, address = settings.site_name, no_reply
    if settings.mail_from:
        name, address = headers.split_sender(settings.mail_from)
    built = EmailMessage(_POLICY)
    built.set_raw("Subject", headers.subject(rendered.subject))
    built.set_raw("From", headers.sender(name, address))
    built.set_raw("To", headers.with_ascii_domain(mail.recipient))
    if settings.support_email:
        built["Reply-To"] = headers.with_ascii_domain(settings.support_email)
    built["Date"] = format_datetime(clock.local(clock.now()))
    built.set_raw("Message-ID", f"<{mail.message_id}@{no_reply.partition('@')[2]}>")
    built["Auto-Submitted"] = "auto-generated"
    built["X-Portal-Template"] = mail.notice.value
    if unsubscribe_url := mail.variables.get("unsubscribe_url"):  # RFC 8058
        built.set_raw("List-Unsubscribe", f"<{iri_to_uri(unsubscribe_url)}>")
        built["List-Unsubscribe-Post"] = "List-Unsubscribe=One-Click"
    signature = "\n".join(filter(None, [settings.site_name, settings.support_email]))
    built.set_content(f"{plain_text(rendered.body)}\n{signature}\n", cte="quoted-printable")
    built.add_alternative(rendered.html, subtype="html", cte="quoted-printable")
    for file in attachments:
        built.add_attachment(file.content, *file.media_type.split("/"), filename=file.name)
    return built
