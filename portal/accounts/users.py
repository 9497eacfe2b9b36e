"""Creating, finding and authenticating users."""

from collections.abc import Mapping
from typing import Any

from sqlalchemy import select

from portal.accounts import identities, locks, mailboxes, passwords, search
from portal.accounts.models import Role, User
from portal.accounts.passwords import PasswordHash
from portal.core.db import db
from portal.core.errors import Conflict, Invalid, NotFound, PortalError
from portal.core.i18n import _
from portal.core.sql import add_unless_taken, insert_missing
from portal.core.text import fold, parse_email
from portal.core.transactions import lock_all


class EmailTaken(Conflict):
    code = "email_taken"

    def explain(self) -> str:
        return _("This address already has an account.")


class UserNotFound(NotFound):
    code = "user_not_found"

    def explain(self) -> str:
        return _("No customer has this address.")


class WrongPassword(PortalError):
    code = "auth_failed"

    def explain(self) -> str:
        return _("The email address or the password is wrong.")


def find(email: str) -> User | None:
    """Return the user with this address, or None, also if the text is not an address.

    Inside a transaction this holds the account, so that it keeps the address: see `locks`.
    """
    try:
        query = select(User).where(User.email == parse_email(email))
    except Invalid:
        return None
    if locks.must_hold():
        query = locks.holding(query).execution_options(populate_existing=True)
    return db.session.scalar(query)


def get(email: str) -> User:
    user = find(email)
    if user is None:
        raise UserNotFound(field="email")
    return user


def create(
    email: str,
    *,
    source: str,
    password: PasswordHash | None = None,
    first_name: str | None = None,
    last_name: str | None = None,
    locale: str | None = None,
    role: Role | None = None,
    is_self_registered: bool = False,
) -> User:
    """Create a user, or raise `EmailTaken` or `Blocked`. `source` records what made it."""
    email = parse_email(email)
    mailboxes.require_not_blocked(email)
    user = User(
        email=email,
        password_hash=password,
        first_name=first_name or None,
        last_name=last_name or None,
        locale=locale,
        role=role,
        source=source,
        is_self_registered=is_self_registered,
        search_text="",
    )
    if not add_unless_taken(user):
        raise EmailTaken(field="email")
    search.index([user])
    return user


def find_or_create(email: str, *, source: str, **details: Any) -> tuple[User, bool]:
    """Return the user with this address, and whether this call created them.

    It is safe when two calls race.
    """
    if user := find(email):
        return user, False
    try:
        return create(email, source=source, **details), True
    except EmailTaken:
        return get(email), False


def find_or_create_all(
    locales: Mapping[str, str], *, source: str
) -> tuple[dict[str, User], set[str]]:
    """Find or create a user for each address, and lock them all.

    `locales` maps each address to the locale that its user gets if they are new. Return the users
    by address, and the set of addresses that were new. A new address for a blocked mailbox raises
    `Blocked`.
    """
    barred = mailboxes.find_barred(list(locales))
    if barred:
        raise mailboxes.Blocked(field="email")
    # Sorted, or two transactions could each wait for an address that the other inserted.
    rows = [
        {"email": email, "search_text": fold(email), "locale": locales[email], "source": source}
        for email in sorted(locales)
    ]
    new_users = insert_missing(User, rows)
    search.index(new_users)
    created = {user.email for user in new_users}
    wanted = select(User).where(User.email.in_(locales)).order_by(User.id)
    found = db.session.scalars(wanted.with_for_update(key_share=True))
    return {user.email: user for user in found}, created


def authenticate(email: str, password: str) -> User:
    """Return the user with this address and password, or raise `WrongPassword`.

    This is slow, so call it before a transaction opens.
    """
    user = find(email)
    if not passwords.matches(password, user.password_hash if user else None) or user is None:
        raise WrongPassword(field="password")
    return user


def split_name(name: str | None) -> dict[str, str | None]:
    """Return the `first_name` and `last_name` of a name that was typed in one box."""
    first, _space, last = (name or "").rpartition(" ")
    return {"first_name": first or last or None, "last_name": last if first else None}


def name_if_nameless(user: User, name: str | None) -> None:
    """Give an account that has no name the one that somebody else typed for it."""
    if name and not user.name:
        update_profile(user, **split_name(name), locale=user.locale)


def update_profile(
    user: User, *, first_name: str | None, last_name: str | None, locale: str | None
) -> None:
    user.first_name = first_name or None
    user.last_name = last_name or None
    user.locale = locale or None
    search.index([user])


def set_role(user: User, role: Role | None) -> None:
    """Give the user a staff role, or take it away with None.

    An account that is only registered, blocked or erased cannot get a role, and the last admin
    cannot lose theirs.
    """
    lock_all(User, (User.role == Role.ADMIN) | (User.id == user.id))
    if role and not user.role and user.is_only_registered:
        message = _("Anyone may have registered this address. Have its holder confirm it first.")
        raise Conflict(message, field="role")
    if role and (user.is_blocked or user.erased_at):
        raise Conflict(_("%(email)s is blocked or erased.", email=user.shown_address), field="role")
    admins = select(User.id).where(User.role == Role.ADMIN, User.erased_at.is_(None))
    other_admin = admins.where(User.id != user.id)
    if user.role is Role.ADMIN and role is not Role.ADMIN and not db.session.scalar(other_admin):
        raise Conflict(_("Make someone else an admin first: this is the last one."), field="role")
    if role:
        identities.disconnect_all(user)  # No company's provider opens a staff account.
    user.role = role
