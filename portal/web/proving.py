"""Letting in someone who has followed a link that was mailed to them alone."""

from collections.abc import Callable

from portal.accounts import credentials, passwords, users
from portal.accounts.models import User
from portal.core import formats
from portal.core.i18n import lazy
from portal.core.transactions import transaction
from portal.http import sessions
from portal.http.forms import Form, SecretField


class ProofForm(Form):
    password = SecretField(lazy("Password"))

    def __init__(self, email: str, *, resets_password: bool = False) -> None:
        super().__init__()
        self.email, self.resets_password = email, resets_password
        self.account = user = users.find(email)
        # Whoever registered an unconfirmed account may not be who reads its mail.
        is_in_doubt = user is None or (user.confirmed_at is None and sessions.visitor() != user)
        self.needs_password = resets_password or is_in_doubt

    def let_in(self, then: Callable[[User], object], *, name: str | None = None) -> None:
        """Run `then` for the address's account, which is made if need be, and sign in to it."""
        new_password = self._new_password()
        first_name, _space, last_name = (name or "").rpartition(" ")
        with transaction():
            user, _is_new = users.find_or_create(
                self.email,
                source="family",
                first_name=first_name or last_name,
                last_name=last_name if first_name else None,
                locale=formats.language(),
            )
            then(user)
            if new_password:
                credentials.set_password(user, new_password)
            credentials.confirm_address(user)
        if sessions.visitor() != user or new_password:
            sessions.start(user)

    def _new_password(self) -> passwords.PasswordHash | None:
        typed = self.password.data or ""
        existing = self.account.password_hash if self.account and not self.resets_password else None
        if not self.needs_password or (existing and passwords.matches(typed, existing)):
            return None
        return passwords.hash_new(typed)
