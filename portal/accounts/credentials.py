"""Changing what an account is entered with: its password and its address."""

from portal.accounts import mailed_links, search, tokens, users
from portal.accounts.models import Purpose, User
from portal.accounts.passwords import PasswordHash
from portal.core import clock
from portal.core.errors import Conflict, Invalid
from portal.core.i18n import _
from portal.core.transactions import lock
from portal.outbox.notices import Notice
from portal.outbox.queue import notify


class ConfirmFirst(Conflict):
    code = "address_unconfirmed"

    def explain(self) -> str:
        return _("Something was ordered for your present address. Confirm it before you change it.")


def set_password(user: User, password: PasswordHash) -> None:
    """Also ends every sign-in, token and mailed link that the account had."""
    lock(user)
    if user.password_hash:
        user.password_changed_at = clock.now()
    user.password_hash = password
    tokens.sign_out_everywhere(user)
    mailed_links.revoke_all(user)


def confirm_address(user: User) -> None:
    user.confirmed_at = user.confirmed_at or clock.now()


def rely_on_address(user: User) -> None:
    """Keep what was sent to this address from leaving with someone who only registered it."""
    if user.confirmed_at is None:
        user.address_is_relied_on = True


def request_address_change(user: User, email: str) -> None:
    _require_changeable(user)
    if email == user.email:
        raise Invalid(_("This is your address already."), field="email")
    mailed_links.request(Purpose.CHANGE_ADDRESS, email, user=user)


def change_address(user: User, email: str) -> None:
    """For an address that the user has shown to be theirs."""
    lock(user)
    _require_changeable(user)
    if users.find(email):
        raise users.EmailTaken
    notify(Notice.ADDRESS_CHANGED, user, new_email=email)
    user.email, user.confirmed_at = email, clock.now()
    search.index([user])
    mailed_links.revoke_all(user)


def _require_changeable(user: User) -> None:
    if user.address_is_relied_on and user.confirmed_at is None:
        raise ConfirmFirst
