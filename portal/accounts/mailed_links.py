"""Links that show that someone reads an address's mail."""

from datetime import timedelta

from sqlalchemy import delete, select

from portal.accounts import throttles, users
from portal.accounts.models import MailedLink, Purpose, User
from portal.core import clock, urls
from portal.core.db import db
from portal.core.errors import NotFound
from portal.core.i18n import _
from portal.core.text import new_code
from portal.core.transactions import lock
from portal.outbox.notices import Notice
from portal.outbox.queue import Address, notify

# For a link that nobody asked for, and so may wait in an inbox over a holiday.
UNASKED_LIFETIME = timedelta(days=30)

_MAILS = {
    Purpose.SIGN_IN: (Notice.SIGN_IN_LINK, timedelta(hours=1)),
    Purpose.RESET_PASSWORD: (Notice.PASSWORD_RESET, timedelta(hours=1)),
    Purpose.CONFIRM_ADDRESS: (Notice.ADDRESS_CONFIRMATION, timedelta(days=7)),
    Purpose.CHANGE_ADDRESS: (Notice.ADDRESS_CHANGE, timedelta(hours=24)),
}


class LinkSpent(NotFound):
    code = "link_spent"

    def explain(self) -> str:
        return _("This link has been used already, or has expired.")


def request(
    purpose: Purpose, email: str, *, user: User | None = None, leads_to: str | None = None
) -> None:
    """Mail a link. An address with no account gets none, and the caller cannot tell."""
    throttles.MAIL_BY_RECIPIENT.spend(email)
    if user := user or users.find(email):
        send(purpose, user, email=email, leads_to=leads_to)


def send(
    purpose: Purpose, user: User, *, email: str | None = None, leads_to: str | None = None
) -> None:
    notice, lifetime = _MAILS[purpose]
    link = _new(purpose, user, email or user.email, lifetime, leads_to)
    to = Address(link.email, user.locale, user.id)
    notify(notice, to, secret_path=link.path, expires_at=link.expires_at)


def way_in(user: User, leads_to: str | None = None) -> str:
    """The secret path of a sign-in link, for a mail that is about something else."""
    return _new(Purpose.SIGN_IN, user, user.email, UNASKED_LIFETIME, leads_to).path


def welcome(user: User) -> None:
    """Tell someone of the account that was made for them."""
    notify(Notice.WELCOME, user, secret_path=way_in(user))


def get(code: str, signature: str) -> MailedLink:
    link = db.session.scalar(
        select(MailedLink).where(MailedLink.code == code, MailedLink.expires_at > clock.now())
    )
    if link is None or not urls.is_signed(link.path, signature):
        raise LinkSpent
    return link


def use(user: User, code: str) -> None:
    lock(user)
    if not db.session.scalar(delete(MailedLink).filter_by(code=code).returning(MailedLink.id)):
        raise LinkSpent


def revoke_all(user: User) -> None:
    db.session.execute(delete(MailedLink).where(MailedLink.user_id == user.id))


def _new(
    purpose: Purpose, user: User, email: str, lifetime: timedelta, leads_to: str | None
) -> MailedLink:
    link = MailedLink(
        code=new_code(),
        purpose=purpose,
        user_id=user.id,
        email=email,
        leads_to=leads_to,
        expires_at=clock.now() + lifetime,
    )
    db.session.add(link)
    return link
