"""Links that show that someone reads an address's mail.

Each is a row that names its address and its purpose, and a signature that is stored nowhere. The
row is deleted when the link is used, and when the address or the account's password changes.
"""

from collections.abc import Iterable
from datetime import timedelta

from sqlalchemy import delete, select

from portal.accounts import throttles, users
from portal.accounts.models import MailedLink, Purpose, User
from portal.core import clock, urls
from portal.core.db import db
from portal.core.errors import NotFound
from portal.core.i18n import _
from portal.core.statements import insert_all
from portal.core.text import new_code
from portal.core.transactions import lock
from portal.outbox.notices import Notice
from portal.outbox.queue import Address, notify

# For a link that nobody asked for, and so may wait in an inbox over a holiday.
UNASKED_LIFETIME = timedelta(days=30)
_TIME_TO_USE_ONE = timedelta(minutes=15)
_WAYS_IN = (Purpose.SIGN_IN, Purpose.RESET_PASSWORD)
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
    """Mail a link. An address with no account gets none, and the caller cannot tell.

    Anyone can ask for a sign-in link or a reset for any address, so their limit must lock nobody
    out. Past it, a link is still sent unless a recent one is waiting in the mailbox.
    """
    user = user or users.find(email)
    # Strangers who ask to move to an address must not keep a confirmed account from doing so.
    mover = user.id if purpose is Purpose.CHANGE_ADDRESS and user and user.confirmed_at else None
    try:
        throttles.LINKS_BY_RECIPIENT.spend((purpose.value, email, mover))
    except throttles.Throttled:
        if purpose not in _WAYS_IN:
            raise
        if user and _has_fresh_link(user, purpose):
            return
    if user:
        notice, lifetime = _MAILS[purpose]
        link = _new(purpose, user, email, lifetime, leads_to)
        to = Address(email, user.locale, user.id)
        notify(notice, to, secret_path=link.path, expires_at=link.expires_at)


def create_sign_in_path(user: User, leads_to: str | None = None) -> str:
    """The secret path of a sign-in link, for a mail that is about something else."""
    return _new(Purpose.SIGN_IN, user, user.email, UNASKED_LIFETIME, leads_to).path


def welcome(user: User) -> None:
    """Tell someone of the account that was made for them."""
    notify(Notice.WELCOME, user, secret_path=create_sign_in_path(user))


def for_invitations(emails: Iterable[str]) -> dict[str, str]:
    """Make an invitation's link for each address, account or not. Returns the codes by address."""
    codes = {email: new_code() for email in emails}
    shared = {"purpose": Purpose.INVITATION, "expires_at": clock.now() + UNASKED_LIFETIME}
    insert_all(MailedLink, [shared | {"email": email, "code": codes[email]} for email in codes])
    return codes


def find(code: str, *, path: str, signature: str) -> MailedLink | None:
    """The live link with this code, if the signature is the one that was mailed for the path."""
    if not urls.is_signed(path, signature):
        return None
    return db.session.scalar(
        select(MailedLink).where(MailedLink.code == code, MailedLink.expires_at > clock.now())
    )


def get(code: str, signature: str) -> MailedLink:
    link = find(code, path=MailedLink.path_of(code), signature=signature)
    if link is None:
        raise LinkSpent
    return link


def use(user: User, code: str) -> None:
    lock(user)
    if not db.session.scalar(delete(MailedLink).filter_by(code=code).returning(MailedLink.id)):
        raise LinkSpent


def revoke_for_account(user: User, *purposes: Purpose) -> None:
    """End the account's links: those with these purposes, or all."""
    own = delete(MailedLink).where(MailedLink.user_id == user.id)
    db.session.execute(own.where(MailedLink.purpose.in_(purposes)) if purposes else own)


def revoke_invitations(email: str) -> None:
    """End the power of this address's invitations to sign in. Their seats stay reserved."""
    db.session.execute(delete(MailedLink).filter_by(email=email, purpose=Purpose.INVITATION))


def _has_fresh_link(user: User, purpose: Purpose) -> bool:
    now, (_notice, lifetime) = clock.now(), _MAILS[purpose]
    # The upper bound leaves out the long-lived links in mail about something else.
    is_fresh = MailedLink.expires_at.between(now + _TIME_TO_USE_ONE, now + lifetime)
    fresh = select(MailedLink.id).filter_by(user_id=user.id, purpose=purpose).where(is_fresh)
    return db.session.scalar(fresh.limit(1)) is not None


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
