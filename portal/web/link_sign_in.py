"""Signing in through a mailed link, which proves that the visitor reads that address's mail."""

from collections.abc import Callable

from portal.accounts import credentials, mailboxes, mailed_links, passwords, users
from portal.accounts.models import MailedLink, Purpose, User
from portal.core import formats
from portal.core.i18n import lazy
from portal.core.transactions import transaction
from portal.http import sessions
from portal.http.forms import Form, SecretField
from portal.orders import auto_renewal_changes
from portal.postal import addresses as postal_addresses


class LinkSignInForm(Form):
    """The form on a mailed link's page. It asks for a password only if `needs_password`.

    That is so for a password reset, for an address with no account, and for an unconfirmed account
    that the visitor is not signed in to.
    """

    password = SecretField(lazy("Password"))

    def __init__(self, link: MailedLink) -> None:
        super().__init__()
        self.email, self.link_code = link.email, link.code
        self.resets_password = link.purpose is Purpose.RESET_PASSWORD
        self.account = user = link.user or users.find(link.email)
        visitor = sessions.visitor()
        # The account that is signed in now, if submitting the form would sign it out.
        self.other_account = visitor if visitor != user else None
        # Whoever registered an unconfirmed account may not be who reads its mail.
        is_in_doubt = user is None or (user.confirmed_at is None and visitor != user)
        self.needs_password = self.resets_password or is_in_doubt

    def let_in(
        self, then: Callable[[User], object] | None = None, *, name: str | None = None
    ) -> None:
        """Use up the link, confirm its address, and sign in to that address's account.

        The account is created if there is none, with `name` as its name. `then` is called with the
        account in the same transaction.
        """
        new_password = self._new_password()
        with transaction():
            mailboxes.require_not_blocked(self.email)
            user, _is_new = users.find_or_create(
                self.email,
                source="family",
                locale=formats.language(),
                **users.split_name(name),
            )
            # The account may be passing to another person, who must not get its saved cards.
            if new_password and user.is_only_registered:
                auto_renewal_changes.forget_cards(user)
                postal_addresses.forget(user)  # Nor may their paper go to the other's home.
            if then:
                then(user)
            mailed_links.use(user, self.link_code)
            credentials.confirm_address(user)
            if new_password:
                credentials.set_password(user, new_password)
        if sessions.visitor() != user or new_password:
            sessions.sign_in(user)

    def _new_password(self) -> passwords.PasswordHash | None:
        """Return the hash of the password to set, or None to keep the account's present one.

        Outside a reset, typing the present password keeps it.
        """
        typed = self.password.data or ""
        existing = self.account.password_hash if self.account and not self.resets_password else None
        if not self.needs_password or (existing and passwords.matches(typed, existing)):
            return None
        return passwords.hash_new(typed)
