"""Changing what a user signs in with: their password and their email address."""

from contextlib import suppress

from portal.accounts import (
    addresses,
    locks,
    mailboxes,
    mailed_links,
    search,
    throttles,
    tokens,
    users,
)
from portal.accounts.models import Purpose, User
from portal.accounts.passwords import PasswordHash
from portal.core import clock
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.transactions import lock
from portal.outbox.notices import Notice
from portal.outbox.queue import notify


def set_password(user: User, password: PasswordHash) -> None:
    """Set the password, and end every sign-in, token and mailed link that the account had.

    An account that is only registered keeps the links that were mailed to its own address.
    """
    lock(user)
    if user.is_only_registered:
        # Whoever sets this password may not hold the address, and must not be able to cancel the
        # links by which its real holder can get in.
        mailed_links.revoke_for_account(user, Purpose.CHANGE_ADDRESS)
    else:
        mailed_links.revoke_for_account(user)
        if user.password_hash:
            mailed_links.revoke_invitations(user.email)
    if user.password_hash:
        user.password_changed_at = clock.now()
    user.password_hash = password
    tokens.sign_out_everywhere(user)


def confirm_address(user: User) -> None:
    if user.confirmed_at:
        user.reconfirmed_at = clock.now()
    else:
        user.confirmed_at = clock.now()


def request_address_change(user: User, email: str) -> None:
    """Mail a link to the new address. The address changes only when that link is used."""
    addresses.require_free_to_leave(user)
    if email == user.email:
        raise Invalid(_("This is your address already."), field="email")
    mailed_links.request(Purpose.CHANGE_ADDRESS, email, user=user)


def change_address(user: User, email: str) -> None:
    """Move the account to an address that its user has shown to be theirs."""
    locks.seize(user)
    addresses.require_free_to_leave(user)
    if users.find(email):
        raise users.EmailTaken(
            _(
                "This address already has an account, which an order or a gift may have made. "
                "Sign in to it with a link, or ask our customer support for help."
            )
        )
    mailboxes.require_not_blocked(email)
    _notify_old_address(user, email)
    addresses.record_former_address(user)
    mailed_links.revoke_for_account(user)
    mailed_links.revoke_invitations(email)  # Whoever read that mailbox before may have kept one.
    if user.confirmed_at:
        mailed_links.revoke_invitations(user.email)
    user.email = email
    user.confirmed_at = clock.now()
    search.index([user])


def _notify_old_address(user: User, new_email: str) -> None:
    """Mail the old address that the account has moved.

    If the account is only registered, the mail is throttled and leaves out the new address.
    """
    if not user.is_only_registered:
        notify(Notice.ADDRESS_CHANGED, user, new_email=new_email)
        return
    with suppress(throttles.Throttled):  # Its reader may never have heard of the account.
        throttles.LINKS_BY_RECIPIENT.spend((Notice.ADDRESS_CHANGED.value, user.email))
        notify(Notice.ADDRESS_CHANGED, user, new_email=None)
