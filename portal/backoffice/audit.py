"""The audit log, which records who changed what.

An entry point calls `watch` to say who is acting. From then on, SQLAlchemy listeners add an entry
to each transaction that changes something, so operations need no logging of their own.

An entry holds ids, the names of fields and a few plain values, never an address, a name or a
secret. So erasing a customer leaves nothing to remove here. `audited.py` lists what it holds.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from sqlalchemy import JSON, ForeignKey, Select, String, event, select
from sqlalchemy.orm import Mapped, ORMExecuteState, Session, mapped_column, relationship

from portal.accounts.models import ApiToken, User
from portal.backoffice import audited
from portal.backoffice.audited import Changes, RowKey, Snapshot
from portal.core import clock
from portal.core.db import Record, db
from portal.core.transactions import PREBUILT_WRITES, memo
from portal.family.models import Family, Term
from portal.payments.models import Payment

_MOST_ROWS = 20
# The columns by which a row of any table points to something that has a customer.
_POINTERS = {"user_id": "users", "payment_id": "payments", "family_id": "families"}
_WATCHED = "audit"
_NAMED = "audit_named"
_WRITES = "audit_writes"


class AuditEntry(Record):
    """One logged transaction: its action, who did it, and the customer and rows concerned."""

    __tablename__ = "audit_log"

    at: Mapped[datetime]
    action: Mapped[str] = mapped_column(String(80))
    actor_id: Mapped[int | None] = mapped_column(ForeignKey(User.id))
    token_id: Mapped[int | None] = mapped_column(ForeignKey(ApiToken.id))
    customer_id: Mapped[int | None] = mapped_column(ForeignKey(User.id), index=True)
    # By "table/id": each changed field, as [old, new], or as [] if its values are not stored.
    rows: Mapped[dict[str, dict[str, list[Any]]]] = mapped_column(JSON)

    actor: Mapped[User | None] = relationship(foreign_keys=actor_id)
    token: Mapped[ApiToken | None] = relationship()
    customer: Mapped[User | None] = relationship(foreign_keys=customer_id)


@dataclass
class _Writes:
    """What one watched transaction has written so far."""

    # Each audited row as it was before the first write. That of a new row is empty.
    before: dict[RowKey, Snapshot] = field(default_factory=dict)
    pointed_to: list[RowKey] = field(default_factory=list)
    # Something was written that comparing the snapshots may not show.
    has_more: bool = False
    is_skipped: bool = False

    def expect(self, keys: Iterable[RowKey]) -> None:
        """Take a snapshot of rows that are about to be written."""
        self.before.update(audited.read(self._with_room(keys)))

    def add_new(self, key: RowKey) -> None:
        self.has_more = True
        self.before.update({each: {} for each in self._with_room([key])})

    def add_other(self, values: Mapping[str, Any]) -> None:
        """Note a write that no snapshot shows, by the values that may lead to its customer."""
        self.has_more = True
        for column, table in _POINTERS.items():
            if values.get(column) and len(self.pointed_to) < _MOST_ROWS:
                self.pointed_to.append(RowKey(table, values[column]))

    def _with_room(self, keys: Iterable[RowKey]) -> list[RowKey]:
        """Return the keys that are new, up to a limit for each table, so none crowds out others."""
        taken: list[RowKey] = []
        counts = Counter(key.table for key in self.before)
        for key in dict.fromkeys(keys):
            if key in self.before:
                continue
            counts[key.table] += 1
            if counts[key.table] <= _MOST_ROWS:
                taken.append(key)
            else:
                self.has_more = True
        return taken


def watch(action: str, *, actor_id: int | None = None, token_id: int | None = None) -> None:
    """Log each transaction that writes as this action, until the request or command ends."""
    db.session.info[_WATCHED] = {"action": action, "actor_id": actor_id, "token_id": token_id}


def find_watched_actor_id() -> int | None:
    actor_id: int | None = db.session.info.get(_WATCHED, {}).get("actor_id")
    return actor_id


def stop_watching() -> None:
    del db.session.info[_WATCHED]
    db.session.info.pop(_NAMED, None)


def concerns(row: Record) -> None:
    """Name a row that the request or command is about, so that any entry lists it first.

    Call this before the change. It costs no query, so it need not be known yet who is acting.
    """
    key = RowKey(row.__tablename__, row.id)
    named = _named()
    if key.table in audited.TABLES and len(named) < _MOST_ROWS:
        named[key] = {
            name: getattr(row, name) for name in audited.VALUES if name in row.__table__.c
        }
    elif key.table not in audited.TABLES and (user_id := getattr(row, "user_id", None)):
        named.setdefault(RowKey("users", user_id), {})


def log_anyway() -> None:
    """Give this transaction an entry even if it writes nothing."""
    _writes().has_more = True


def skip_transaction() -> None:
    """Give this transaction no entry, since it is upkeep that nobody chose to do."""
    _writes().is_skipped = True


def about(customer: User) -> Select[AuditEntry]:
    """Return a query for the entries about a customer and their merged accounts, newest first."""
    merged = db.session.scalars(select(User.id).filter_by(merged_into_id=customer.id))
    entries = select(AuditEntry).where(AuditEntry.customer_id.in_([customer.id, *merged]))
    return entries.order_by(AuditEntry.id.desc())


def _named() -> dict[RowKey, Snapshot]:
    named: dict[RowKey, Snapshot] = db.session.info.setdefault(_NAMED, {})
    return named


def _writes() -> _Writes:
    writes: _Writes = memo().setdefault(_WRITES, _Writes())
    return writes


@event.listens_for(db.session, "do_orm_execute")
def _before_statement(state: ORMExecuteState) -> None:
    """Note a bulk INSERT, UPDATE or DELETE, and take snapshots of the rows that it will change."""
    is_write = state.is_insert or state.is_update or state.is_delete
    if not (is_write and _WATCHED in state.session.info):
        return
    statement: Any = state.statement
    if statement.table.name in audited.NOISE:
        return
    writes = _writes()
    rows = _find_rows_of(state)
    for values in rows:
        writes.add_other(values)
    if owner := audited.find_owner(statement.table.name):
        table, id_column = owner
        ids = [values.get(id_column.name) for values in rows]
        writes.expect(RowKey(table, each) for each in ids if each)


def _find_rows_of(state: ORMExecuteState) -> Sequence[Mapping[Any, Any]]:
    """Return the keys of the first rows that a bulk statement is about to write, by column name."""
    statement: Any = state.statement
    given: Any = state.parameters or {}
    if isinstance(given, list):
        return given[:_MOST_ROWS]
    if state.is_insert or statement.whereclause is None:
        return [given]
    keys = [each for each in statement.table.c if each.primary_key or each.foreign_keys]
    matching = select(*keys).where(statement.whereclause).limit(_MOST_ROWS)
    return state.session.execute(matching, given).mappings().all()


@event.listens_for(db.session, "before_flush")
def _before_flush(session: Session, _context: object, _objects: object) -> None:
    """Take snapshots of the rows that a flush will change, or whose parts it will."""
    if _WATCHED not in session.info:
        return
    writes = _writes()
    keys = []
    dirty = session.dirty
    deleted = session.deleted
    for row in [*session.new, *dirty, *deleted]:
        if row.__tablename__ in audited.NOISE:
            continue
        if owner := audited.find_owner(row.__tablename__):
            table, id_column = owner
            keys.append(RowKey(table, getattr(row, id_column.name)))
        if row.__tablename__ in audited.TABLES:
            writes.has_more |= row in deleted
        elif row not in dirty or session.is_modified(row):
            writes.add_other({name: getattr(row, name, None) for name in _POINTERS})
    writes.expect(key for key in keys if key.id)


@event.listens_for(db.session, "after_flush")
def _after_flush(session: Session, _context: object) -> None:
    """Note the new rows, which have their ids only now."""
    if _WATCHED in session.info:
        for row in session.new:
            if row.__tablename__ in audited.TABLES:
                _writes().add_new(RowKey(row.__tablename__, row.id))


@event.listens_for(db.session, "before_commit")
def _write_entry(session: Session) -> None:
    """Add the audit entry just before a watched transaction commits, if it changed anything."""
    if _WATCHED not in session.info or session.in_nested_transaction():
        return
    session.flush()
    writes = _take_writes()
    if writes.is_skipped or not (writes.before or writes.has_more):
        return
    watched = session.info[_WATCHED]
    named = _named()
    before = {key: writes.before.get(key, {}) | named.get(key, {}) for key in named | writes.before}
    after = audited.read(before)
    # Staff signing in to their own account is noise. Signing in to another one is not.
    before.get(RowKey("users", watched["actor_id"]), {}).pop("signed_in_at", None)
    changed = {key for key in after if audited.differences(before[key], after[key])}
    if not (changed or writes.has_more):
        return
    tables = list(audited.TABLES)
    written = sorted(after.keys() - named.keys(), key=lambda key: (tables.index(key.table), key.id))
    rows: dict[str, Changes] = {}
    for key in [*named, *written]:
        changes = audited.changes_to_store(key.table, before[key], after.get(key, {}))
        if (changes or key in named or not before[key]) and len(rows) < _MOST_ROWS:
            rows[str(key)] = changes
    subjects = [*named, *(key for key in written if key in changed or not before[key])]
    people = _list_people([*subjects, *writes.pointed_to], before, after)
    customer_id = _choose_customer(people, watched["actor_id"])
    session.add(AuditEntry(at=clock.now(), customer_id=customer_id, rows=rows, **watched))
    # The request's next transaction must not claim these changes again.
    for key in named.keys() & after.keys():
        named[key] = {name: after[key][name] for name in named[key]}


def _take_writes() -> _Writes:
    """Return all that the transaction wrote, and forget it, so that no later commit repeats it."""
    writes = _writes()
    for statement, row_id, values in memo().pop(PREBUILT_WRITES, ()):
        if statement.table.name in audited.TABLES:
            writes.add_new(RowKey(statement.table.name, row_id))
        elif statement.table.name not in audited.NOISE:
            writes.add_other(values)
    del memo()[_WRITES]
    return writes


def _choose_customer(people: Iterable[int | None], actor_id: int | None) -> int | None:
    """Return the first of the people who is not the actor, or the actor if only they are there.

    So when staff take a seat for themselves, the entry is about the family's owner.
    """
    fallback = None
    for user_id in filter(None, people):
        if user_id != actor_id:
            return user_id
        fallback = user_id
    return fallback


def _list_people(
    keys: Iterable[RowKey], before: Mapping[RowKey, Snapshot], after: Mapping[RowKey, Snapshot]
) -> Iterator[int | None]:
    """Yield the ids of the users whom the rows are about, or were about before the change."""
    for key in keys:
        values = after.get(key) or audited.read([key]).get(key, {})
        values = values | before.get(key, {})
        if key.table == "users":
            yield key.id
        for column in ("user_id", "owner_id", "member_id"):
            yield values.get(column)
        if "term_id" in values:
            owner = select(Family.owner_id).join(Term).where(Term.id == values["term_id"])
            yield db.session.scalar(owner)
        if "payment_id" in values:
            yield db.session.scalar(select(Payment.user_id).filter_by(id=values["payment_id"]))
