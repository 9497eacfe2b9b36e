"""Keeping a change to a whole account apart from whatever gives that account something.

A merge, an erasure, a block and a change of address `seize` the account. Whoever gives an account
something, or acts on its address, `hold`s it first and only then looks at it. Many can hold an
account at once, but nobody while it is seized. So one of the two sides comes wholly before the
other, and the later one sees what the earlier one did.

Looking an address up inside a transaction holds its account (`users.find`, `mailboxes`), and so
does inserting a row that points to it. An account can be held at any point of the order of locks,
because whoever seizes it gives way: see `lock_giving_way`.
"""

from collections.abc import Callable, Collection
from typing import Any, TypeVar

from sqlalchemy import Select, select

from portal.accounts.models import FormerAddress, User
from portal.core.db import db, is_in_transaction
from portal.core.errors import Conflict
from portal.core.i18n import _
from portal.core.sql import in_chunks
from portal.core.transactions import has_row_locks, lock_giving_way, lock_with

Query = TypeVar("Query", bound=Select[Any])


class AccountChanged(Conflict):
    code = "account_changed"

    def explain(self) -> str:
        return _("This account has just been changed or closed, so nothing was done.")


def seize(*users: User, lock_more: Callable[[], None] | None = None) -> None:
    """Wait until nobody holds these accounts, and keep everyone out until the transaction ends.

    `lock_more` takes all the other locks that the change needs. The accounts can gain nothing by
    then, so what it finds is all that they have. It may be called more than once.
    """
    rows = select(User.id).where(User.id.in_([user.id for user in users])).order_by(User.id)

    def lock_everything() -> None:
        lock_with(rows.with_for_update())  # The only kind of lock that keeps a holder out.
        if lock_more:
            lock_more()

    lock_giving_way(lock_everything)


def hold(*users: User) -> None:
    """Wait for whoever has seized these accounts, and keep the next one waiting.

    Like any lock, this makes loaded rows be read again.
    """
    if must_hold():
        lock_with(holding(select(User.id).where(User.id.in_([user.id for user in users]))))


def hold_in_use(user: User) -> None:
    """Hold an account that is about to be given something. Refuse one that has been emptied."""
    hold(user)
    if user.erased_at:
        raise AccountChanged


def hold_at(emails: Collection[str]) -> None:
    """Hold the accounts that have or once had these addresses. Only they are read again."""
    if not must_hold():
        return
    for chunk in in_chunks(list(emails)):
        present = select(User.id).where(User.email.in_(chunk))
        former = select(FormerAddress.user_id).where(FormerAddress.email.in_(chunk))
        accounts = select(User.id).where(User.id.in_(present.union(former)))
        for user_id in db.session.scalars(holding(accounts)).all():
            if loaded := db.session.identity_map.get(db.session.identity_key(User, user_id)):
                db.session.expire(loaded)


def holding(query: Query) -> Query:
    """Return a query of users that also holds the accounts that it finds."""
    return query.with_for_update(read=True, key_share=True)


def must_hold() -> bool:
    """Tell whether holding does anything. On SQLite a transaction has the database to itself."""
    return is_in_transaction() and has_row_locks()
