"""An address belongs to whoever proves it. These are the rules, and the code that holds each.

Anyone can register any address, so an account's address says nothing about who is signed in until
a mailed link has been used. Such an account is *only registered* (`User.is_only_registered`).

1. What others send to an address, or order under it, is its holder's. An account that is only
   registered reads with the access, and can do nothing else with it: `reserve`, `may_use`,
   `usable_by` and `require_free_to_leave`.
2. A link that signs in is for one person, address and purpose, and dies when one of them changes:
   `mailed_links`.
3. A former address leads to its account for what was sent before the change: `remember`,
   `find_moved_accounts` and `sent_to`.
4. Mail that nobody asked for is limited by sender and by recipient, and has no words of an account
   that is only registered: `count_unasked_mail` and `name_in_mail`.
5. What others do never takes away every way in: `mailed_links.request`.
"""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any, TypeVar

from sqlalchemy import ColumnElement, and_, case, false, func, select, true

from portal.accounts import throttles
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
    """Keep something that the account did not get by itself for the holder of its address."""
    row.awaits_proof = user.is_only_registered
    if user.is_only_registered:
        rely_on(user)


def may_use(user: User, row: Reservable) -> bool:
    """Whether the account may see, change and pass on this thing of its own."""
    return not (row.awaits_proof and user.is_only_registered)


def usable_by(user: User, model: type[Reservable]) -> ColumnElement[bool]:
    """The rows that `may_use` allows, as a condition for a query."""
    return ~model.awaits_proof if user.is_only_registered else true()


def rely_on(user: User) -> None:
    """Note that something went to this account for the sake of its address."""
    if user.confirmed_at is None:
        user.address_is_relied_on = True


def require_free_to_leave(user: User) -> None:
    """Refuse to part an account from an unconfirmed address that others rely on."""
    if user.address_is_relied_on and user.confirmed_at is None:
        raise ConfirmFirst


def record_former_address(user: User) -> None:
    """Record the address that an account is about to give up."""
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
    """For each thing sent to an address at some time: the account that has since moved from it.

    Things whose address has not been given up since are left out.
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
    """Rows that went to a confirmed address of the user, given their columns for both values."""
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
    """What mail to other people calls this user."""
    return user.email if user.is_only_registered else user.display_name
