"""The audit log, which records who changed what.

An entry point calls `watch` to say who is acting. From then on, SQLAlchemy listeners add an entry
to each transaction that writes something, so operations need no logging of their own.

An entry holds ids and a few plain values, never an address, a name or a secret. So erasing a
customer leaves nothing to remove here.
"""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from pydantic_core import to_jsonable_python
from sqlalchemy import JSON, ForeignKey, Select, String, event, inspect, select
from sqlalchemy.orm import Mapped, ORMExecuteState, Session, mapped_column, relationship

from portal.accounts.models import ApiToken, User
from portal.core import clock
from portal.core.db import Record, db
from portal.core.transactions import HAS_WRITTEN, memo
from portal.family.models import Family, Seat
from portal.gifts.models import Gift

# An entry lists only rows of these tables.
_TABLES = (
    "users",
    "payments",
    "subscriptions",
    "families",
    "seats",
    "gifts",
    "mails",
    "subscription_types",
    "discounts",
    "content_access",
    "api_tokens",
    "webhook_endpoints",
    "webhook_calls",
)
# An entry holds the old and new values of these columns only.
_VALUES = (
    "status",
    "role",
    "kind",
    "is_paid",
    "start_at",
    "end_at",
    "starts_at",
    "price",
    "for_sale",
    "amount",
    "received_amount",
    "refunded_amount",
    "owner_id",
)
_MOST_ROWS = 20


class AuditEntry(Record):
    """One logged transaction: its action, who did it, and the customer and rows concerned."""

    __tablename__ = "audit_log"

    at: Mapped[datetime]
    action: Mapped[str] = mapped_column(String(80))
    actor_id: Mapped[int | None] = mapped_column(ForeignKey(User.id))
    token_id: Mapped[int | None] = mapped_column(ForeignKey(ApiToken.id))
    customer_id: Mapped[int | None] = mapped_column(ForeignKey(User.id), index=True)
    # By "table/id": each changed value, as [old, new].
    rows: Mapped[dict[str, dict[str, list[Any]]]] = mapped_column(JSON)

    actor: Mapped[User | None] = relationship(foreign_keys=actor_id)
    token: Mapped[ApiToken | None] = relationship()
    customer: Mapped[User | None] = relationship(foreign_keys=customer_id)


@dataclass
class _Subjects:
    """The rows and the customer that are collected for an entry."""

    rows: dict[str, dict[str, list[Any]]] = field(default_factory=dict)
    customer_id: int | None = None
    before: dict[Record, dict[str, Any]] = field(default_factory=dict)

    def add(self, row: Any, changes: dict[str, list[Any]]) -> None:
        table = row.__tablename__
        if table in _TABLES and len(self.rows) < _MOST_ROWS:
            self.rows.setdefault(f"{table}/{row.id}", {}).update(changes)
            self.customer_id = self.customer_id or _customer_id(row)


def _customer_id(row: Any) -> int | None:
    """Return the id of the customer whom this row is about, or None."""
    match row:
        case User():
            return row.id
        case Gift():
            return row.payment.user_id
        case Seat():
            return row.member_id or row.family.owner_id
        case Family():
            return row.owner_id
    return getattr(row, "user_id", None)


def watch(action: str, *, actor_id: int | None = None, token_id: int | None = None) -> None:
    """Log each transaction that writes as this action, until the request or command ends."""
    db.session.info["audit"] = {"action": action, "actor_id": actor_id, "token_id": token_id}
    db.session.info["audit_subjects"] = _Subjects()


def stop_watching() -> None:
    del db.session.info["audit"], db.session.info["audit_subjects"]


def concerns(row: Record) -> None:
    """Name a row that the watched action is about, so that its entry lists the row and changes.

    Call this before the change. It is needed because the listeners do not see which rows a bulk
    statement changes.
    """
    if subjects := db.session.info.get("audit_subjects"):
        subjects.add(row, {})
        subjects.before[row] = {name: getattr(row, name) for name in _audited_values(row)}


def log_view(row: Record) -> None:
    """Give this transaction an entry although it changes nothing, since staff looked at the row."""
    concerns(row)
    log_anyway()


def log_anyway() -> None:
    """Give this transaction an entry even if it writes nothing."""
    memo()[HAS_WRITTEN] = True


def _audited_values(row: Any) -> list[str]:
    return [name for name in _VALUES if name in inspect(row).attrs]


def about(customer: User) -> Select[AuditEntry]:
    """Return a query for the entries about a customer and their merged accounts, newest first."""
    merged = db.session.scalars(select(User.id).filter_by(merged_into_id=customer.id))
    entries = select(AuditEntry).where(AuditEntry.customer_id.in_([customer.id, *merged]))
    return entries.order_by(AuditEntry.id.desc())


@event.listens_for(db.session, "do_orm_execute")
def _note_statement(state: ORMExecuteState) -> None:
    """Note that a bulk INSERT, UPDATE or DELETE ran, so that the transaction gets an entry."""
    if "audit" in state.session.info and (state.is_insert or state.is_update or state.is_delete):
        memo()[HAS_WRITTEN] = True


@event.listens_for(db.session, "after_flush")
def _note_rows(session: Session, _context: object) -> None:
    """Collect the rows that a flush wrote, with the old and new values of audited columns."""
    if "audit" not in session.info:
        return
    if session.deleted:
        memo()[HAS_WRITTEN] = True
    for row in [*session.new, *filter(session.is_modified, session.dirty)]:
        attributes = inspect(row).attrs
        histories = {name: attributes[name].history for name in _audited_values(row)}
        changes = {
            name: to_jsonable_python([next(iter(history.deleted), None), history.added[0]])
            for name, history in histories.items()
            if history.added and row not in session.new
        }
        memo().setdefault("written", _Subjects()).add(row, changes)


@event.listens_for(db.session, "before_commit")
def _write_entry(session: Session) -> None:
    """Add the audit entry just before a watched transaction commits, if it wrote anything."""
    if "audit" not in session.info or session.in_nested_transaction():
        return
    session.flush()
    if "written" in memo() or HAS_WRITTEN in memo():
        written = memo().get("written") or _Subjects()
        named: _Subjects = session.info["audit_subjects"]
        customer_id = named.customer_id or written.customer_id
        for row, values in named.before.items():
            pairs = {name: [old, getattr(row, name)] for name, old in values.items()}
            written.add(row, to_jsonable_python({n: p for n, p in pairs.items() if p[0] != p[1]}))
        rows = named.rows | written.rows
        session.add(
            AuditEntry(at=clock.now(), customer_id=customer_id, rows=rows, **session.info["audit"])
        )
