"""One address and one password that sign a known person in, or give a new one an account."""

from collections.abc import Callable
from contextlib import suppress

from portal.accounts import mailed_links, passwords, users
from portal.accounts.models import Purpose, User
from portal.accounts.throttles import Throttled
from portal.core import formats
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.transactions import transaction
from portal.http import guessing, sessions


def sign_in_or_register(
    email: str,
    password: str,
    *,
    source: str,
    then: Callable[[User], object],
    leads_to: str | None = None,
) -> None:
    """Sign in, and run `then` in a transaction. If that refuses, no new account is left behind."""
    if users.find(email) is None:
        password_hash = passwords.hash_new(password)
        with suppress(users.EmailTaken):  # By the first half of a double click.
            with transaction():
                user = users.create(
                    email,
                    source=source,
                    password=password_hash,
                    locale=formats.language(),
                    is_self_registered=True,
                )
                then(user)
                with suppress(Throttled):  # The account works without, and can ask later.
                    mailed_links.request(Purpose.CONFIRM_ADDRESS, email, leads_to=leads_to)
            sessions.start(user)
            return
    try:
        user = guessing.password(email, password)
    except users.WrongPassword:
        message = _("This address already has an account. Enter that account's password.")
        raise Invalid(message, field="password") from None
    sessions.start(user)
    with transaction():
        then(user)
