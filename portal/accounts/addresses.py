"""The rules that keep an email address, and what is sent to it, for whoever proves it theirs.

Anyone can register any address, so an account's address says nothing about who is signed in until a
mailed link has been used. Until then, an account that someone made for themselves is *only
registered* (`User.is_only_registered`). The address's *holder* is whoever reads its mail.

docs/accounts.md has an example. Each rule names the code that enforces it:

1. What others send to an address, or order under it, belongs to its holder. An account that is only
   registered gets the reading access, and can do nothing else with it. `reserve` marks
   the row, `privacy.reserved_rows` hides it from every page, and `require_free_to_leave` keeps the
   account at its address.
2. A link that signs in is for one person, address and purpose, and stops working when one of them
   changes: `mailed_links`.
3. What was sent to an address before its account moved to another still reaches that account:
   `record_former_address`, `find_moved_accounts` and `sent_to`.
4. Mail that nobody asked for is limited by sender and by recipient, and holds no text written by an
   account that is only registered: `count_unasked_mail`, `name_in_mail` and `words_in_mail`.
5. Nothing that others do can take away every way to sign in: `mailed_links.request`.
"""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any, TypeVar

from sqlalchemy import ColumnElement, and_, case, false, func, select, true

from portal.accounts import identities, throttles
from portal.accounts.models import FormerAddress, Reservable, User
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Conflict
from portal.core.i18n import _

Key = TypeVar("Key")


class ConfirmFirst(Conflict):
    code = "address_unconfirmed"

    def explain(self) -> str:
        return _("Something was ordered for your present address. Confirm it before you change it.")


def reserve(row: Reservable, user: User) -> None:
    """Reserve a row for the holder of the user's address, if the account is only registered.

    Call this for anything that the account did not get by itself, such as a gift or a guest's
    order. The row is then hidden until the address is confirmed.
    """
    row.awaits_proof = user.is_only_registered
    if user.is_only_registered:
        rely_on(user)


def may_use(user: User, row: Reservable) -> bool:
    """Tell whether the user may see, change and pass on this row of theirs.

    They may not while the row is reserved and their account is only registered. A view need not
    ask, unless it got the row by one of the ways that `privacy.reserved_rows` leaves open.
    """
    return not (row.awaits_proof and user.is_only_registered)


def usable_by(user: User, model: type[Reservable]) -> ColumnElement[bool]:
    """Return the SQL condition for the rows that `may_use` allows."""
    return ~model.awaits_proof if user.is_only_registered else true()


def rely_on(user: User) -> None:
    """Note that something went to this account because of its address, if that is unconfirmed.

    The account must then confirm the address before it can change it.
    """
    if user.confirmed_at is None:
        user.address_is_relied_on = True


def require_free_to_leave(user: User) -> None:
    """Refuse a change of address while the present one is unconfirmed and others rely on it."""
    if user.address_is_relied_on and user.confirmed_at is None:
        raise ConfirmFirst


def record_former_address(user: User) -> None:
    """Record the address that an account is about to give up. Company sign-ins end with it."""
    identities.disconnect_all(user)
    former = FormerAddress(
        user_id=user.id,
        email=user.email,
        was_confirmed=user.confirmed_at is not None,
        given_up_at=clock.now(),
    )
    db.session.add(former)


def former_addresses(user: User) -> Sequence[FormerAddress]:
    own = select(FormerAddress).filter_by(user_id=user.id)
    return db.session.scalars(own.order_by(FormerAddress.id)).all()


def find_moved_accounts(sent: Mapping[Key, tuple[str, datetime]]) -> dict[Key, User]:
    """Return the accounts that have moved away from an address since something was sent to it.

    `sent` maps any key to an address and a time of sending. The result maps the key to the account
    that had confirmed the address then. Keys whose address has not been given up since are left
    out.
    """
    moves = db.session.scalars(
        select(FormerAddress)
        .where(FormerAddress.email.in_({email for email, _at in sent.values()}))
        .where(FormerAddress.was_confirmed)
        .order_by(FormerAddress.id.desc())  # So that the earliest fitting move wins below.
    ).all()
    return {
        key: move.user
        for move in moves
        for key, (email, sent_at) in sent.items()
        if email == move.email and sent_at <= move.given_up_at
    }


def sent_to(user: User, email: Any, sent_at: Any) -> ColumnElement[bool]:
    """Return the SQL condition for rows that were sent to a confirmed address of the user.

    `email` and `sent_at` are the rows' columns for the address and the time of sending. A former
    address counts for what was sent before the user gave it up.
    """
    if user.confirmed_at is None:
        return false()
    # Whoever first gave the address up after the sending had it then. If nobody has, it is with
    # the account that has it now.
    holder_then = (
        select(FormerAddress.user_id)
        .where(FormerAddress.email == email, FormerAddress.was_confirmed)
        .where(FormerAddress.given_up_at >= sent_at)
        .order_by(FormerAddress.id)
        .limit(1)
        .scalar_subquery()
    )
    holder_now = case((email == user.email, user.id))
    # The list lets the database find the rows by its index on the address.
    ever_had = [user.email, *(each.email for each in former_addresses(user))]
    return and_(email.in_(ever_had), func.coalesce(holder_then, holder_now) == user.id)


def count_unasked_mail(*, sender: object, recipient: str) -> None:
    """Count one mail that its recipient did not ask for, or refuse it as one too many."""
    throttles.MAIL_BY_SENDER.spend(sender)
    throttles.MAIL_BY_RECIPIENT.spend(recipient)


def name_in_mail(user: User) -> str:
    """Return what mail to other people calls this user.

    An account that is only registered is called by its address, since a stranger may have chosen
    its name.
    """
    return user.email if user.is_only_registered else user.display_name


def words_in_mail(author: User, text: str | None) -> str | None:
    """Return text that this user typed for a mail to others, or None if a stranger may have."""
    return None if author.is_only_registered else text
