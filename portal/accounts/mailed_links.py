"""One-time links, sent by mail, whose use proves that someone reads an address's mail.

Each link is a row that names its address and its purpose, plus a signature that is in the mail and
is stored nowhere. The row is deleted when the link is used, and when the address or the account's
password changes.
"""

from collections.abc import Iterable, Sequence
from datetime import timedelta
from hmac import compare_digest

from sqlalchemy import delete, select

from portal.accounts import throttles, users
from portal.accounts.models import MailedLink, Purpose, User
from portal.core import clock, urls
from portal.core.db import db
from portal.core.errors import NotFound
from portal.core.i18n import _
from portal.core.sql import insert_all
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
_TIME_TO_APPROVE = timedelta(hours=24)


class LinkSpent(NotFound):
    code = "link_spent"

    def explain(self) -> str:
        return _("This link has been used already, or has expired.")


def request(
    purpose: Purpose, email: str, *, user: User | None = None, leads_to: str | None = None
) -> str:
    """Mail a link for this purpose to the address, and return the link's code.

    An address with no account gets none, and the caller cannot tell: the code is then made up. For
    a change of address, pass the account as `user` and the new address as `email`. `leads_to` is
    the page to open afterwards.

    Anyone can ask for a sign-in link or a reset for any address, so the limit on those must lock
    nobody out. Past it, a link is still sent unless a recent one is waiting in the mailbox.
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
            return new_code()
    if user is None or user.is_blocked:
        return new_code()
    notice, lifetime = _MAILS[purpose]
    link = _new(purpose, user, email, lifetime, leads_to)
    to = Address(email, user.locale, user.id)
    notify(notice, to, secret_path=link.path, expires_at=link.expires_at)
    return link.code


def request_approval(user: User, new_email: str) -> None:
    """Mail the account's present address a link that approves its move, in place of any earlier."""
    throttles.LINKS_BY_RECIPIENT.spend((Purpose.APPROVE_MOVE.value, user.email))
    revoke_for_account(user, Purpose.APPROVE_MOVE)
    link = _new(Purpose.APPROVE_MOVE, user, user.email, _TIME_TO_APPROVE, None)
    link.user = user
    link.new_email = new_email
    notify(
        Notice.ADDRESS_MOVE_REQUEST,
        user,
        secret_path=link.path,
        new_email=link.new_email_to_show,
        expires_at=link.expires_at,
    )


def request_agreement(user: User, company: str, leads_to: str | None) -> str:
    """Mail a link by which the user lets a company's account open theirs. Return its code."""
    throttles.LINKS_BY_RECIPIENT.spend((Purpose.COMPANY_SIGN_IN.value, user.email))
    link = _new(Purpose.COMPANY_SIGN_IN, user, user.email, _TIME_TO_APPROVE, leads_to)
    notify(
        Notice.COMPANY_SIGN_IN,
        user,
        secret_path=link.path,
        owner=company,
        expires_at=link.expires_at,
    )
    return link.code


def find_waiting_approval(user: User) -> MailedLink | None:
    waiting = select(MailedLink).filter_by(user_id=user.id, purpose=Purpose.APPROVE_MOVE)
    return db.session.scalar(waiting.where(MailedLink.expires_at > clock.now()))


def get_approval(code: str, signature: str) -> MailedLink:
    """Return the unexpired link that approves a move, or raise `LinkSpent`."""
    link = _find_signed(code, MailedLink.approval_path_of(code), signature)
    if link is None or link.purpose is not Purpose.APPROVE_MOVE:
        raise LinkSpent
    return link


def create_sign_in_path(
    user: User, leads_to: str | None = None, *, payment_id: int | None = None
) -> str:
    """Create a long-lived sign-in link for a mail about something else, and return its path.

    Pass the path to `notify` as `secret_path`. It is signed when the mail is sent.
    """
    link = _new(Purpose.SIGN_IN, user, user.email, UNASKED_LIFETIME, leads_to)
    link.payment_id = payment_id
    return link.path


def welcome(user: User) -> None:
    """Mail the user that an account was made for them, with a link that signs in to it."""
    notify(Notice.WELCOME, user, secret_path=create_sign_in_path(user))


def for_invitations(emails: Iterable[str]) -> dict[str, str]:
    """Create an invitation's link for each address, account or not. Return the codes by address."""
    codes = {email: new_code() for email in emails}
    shared = {"purpose": Purpose.INVITATION, "expires_at": clock.now() + UNASKED_LIFETIME}
    insert_all(MailedLink, [shared | {"email": email, "code": codes[email]} for email in codes])
    return codes


def find(code: str, *, path: str, signature: str) -> MailedLink | None:
    """Return the unexpired link with this code, if the signature is the one mailed for the path.

    Callers sign people in with it, so it is never a link that approves a move.
    """
    link = _find_signed(code, path, signature)
    return None if link and link.purpose is Purpose.APPROVE_MOVE else link


def _find_signed(code: str, path: str, signature: str) -> MailedLink | None:
    if not urls.is_signed(path, signature):
        return None
    return db.session.scalar(
        select(MailedLink).where(MailedLink.code == code, MailedLink.expires_at > clock.now())
    )


def get(code: str, signature: str) -> MailedLink:
    """Return the unexpired link with this code and signature, or raise `LinkSpent`."""
    link = find(code, path=MailedLink.path_of(code), signature=signature)
    if link is None:
        raise LinkSpent
    return link


def find_by_six_digits(codes: Sequence[str], digits: str) -> MailedLink | None:
    """Return the unused link, among those with these codes, whose mail has these digits."""
    asked_for = select(MailedLink).where(
        MailedLink.code.in_(codes),
        MailedLink.purpose.in_(_WAYS_IN),
        MailedLink.expires_at > clock.now(),
    )
    for link in db.session.scalars(asked_for):
        if compare_digest(urls.six_digits_of(link.path), digits):
            return link
    return None


def use(user: User, code: str) -> None:
    """Delete the link so that it works only once. Raise `LinkSpent` if it is gone already."""
    lock(user)
    if not db.session.scalar(delete(MailedLink).filter_by(code=code).returning(MailedLink.id)):
        raise LinkSpent


def revoke_for_account(user: User, *purposes: Purpose) -> None:
    """Delete the account's links that have these purposes, or all of them if none is given."""
    own = delete(MailedLink).where(MailedLink.user_id == user.id)
    db.session.execute(own.where(MailedLink.purpose.in_(purposes)) if purposes else own)


def revoke_invitations(email: str) -> None:
    """Stop the invitations mailed to this address from signing anyone in.

    The invitations themselves stand, and their seats stay reserved.
    """
    db.session.execute(delete(MailedLink).filter_by(email=email, purpose=Purpose.INVITATION))


def revoke_moves_to(email: str) -> None:
    db.session.execute(delete(MailedLink).filter_by(new_email=email))


def _has_fresh_link(user: User, purpose: Purpose) -> bool:
    """Tell whether the user has a link that was asked for, with enough time left to use it."""
    now = clock.now()
    (_notice, lifetime) = _MAILS[purpose]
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
