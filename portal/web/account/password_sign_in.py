"""The shared step that signs a visitor in by password, or registers them if the address is new."""

from collections.abc import Callable
from contextlib import suppress

from portal.accounts import mailboxes, mailed_links, passwords, users
from portal.accounts.models import Purpose, User
from portal.accounts.throttles import Throttled
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.output import formats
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
    """Sign in to the address's account, or create one, and call `then(user)` in a transaction.

    If `then` raises, a new account is rolled back with it. A new account is mailed a link to
    confirm its address, which afterwards goes to `leads_to`. Call this outside a transaction.
    """
    mailboxes.require_not_blocked(email)
    if users.find(email) is None:
        password_hash = passwords.hash_new(password)
        # If the first request of a double click has just created the account, sign in below.
        with suppress(users.EmailTaken):
            with transaction():
                user = users.create(
                    email,
                    source=source,
                    password=password_hash,
                    locale=formats.language(),
                    is_self_registered=True,
                )
                then(user)
                # The account works unconfirmed, and can ask for the link later.
                with suppress(Throttled):
                    mailed_links.request(Purpose.CONFIRM_ADDRESS, email, leads_to=leads_to)
                address = user.email
            sessions.sign_in(user, proved_for=address)
            return
    try:
        user = guessing.check_password(email, password)
    except users.WrongPassword:
        message = _("This address already has an account. Enter that account's password.")
        raise Invalid(message, field="password") from None
    sessions.sign_in(user)
    with transaction():
        then(user)
