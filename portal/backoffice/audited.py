"""Which rows and fields the audit log follows, and how it reads them.

A *snapshot* of a row holds its columns, and the content of each of its parts. An entry is made by
comparing two of them, so saving a form that was not changed claims nothing.
"""

from bisect import insort
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, NamedTuple

from pydantic_core import to_jsonable_python
from sqlalchemy import Select, select

from portal.accounts.postal import PostalAddress
from portal.catalog.models import ChildOption, FamilyType
from portal.core.db import Base, db
from portal.family.models import JoinLink, management
from portal.orders.models import Order
from portal.organisations.models import NetworkBlock, Organisation, VouchedDomain
from portal.payments.models import PaymentItem
from portal.plans.models import RENEWS, PaymentMethod, Plan, PlanPrice

Snapshot = dict[str, Any]
# By field: [old, new], or an empty list for a field whose values are not stored.
Changes = dict[str, list[Any]]


class RowKey(NamedTuple):
    table: str
    id: int

    def __str__(self) -> str:
        return f"{self.table}/{self.id}"


# An entry lists only rows of these tables, in this order. For each: the fields that are stored by
# their names alone, since they may be personal or secret, and the columns that make up each.
TABLES: dict[str, dict[str, str]] = {
    "users": {
        "email": "email",
        "name": "first_name last_name",
        "language": "locale",
        "password": "password_hash",
        "confirmation": "confirmed_at",
        "sign_in": "signed_in_at",
        "note": "staff_note",
        "ending_mail": "declines_ending_mail",
        "terms": "days_to_pay invoice_email may_order_on_invoice",
    },
    "payments": {
        "customer": "user_id",
        "email": "email",
        "billing": "billing buyer_reference reverse_charge no_vat zero_vat_reason",
        "terms": "is_on_invoice due_on",
        "gateway": "gateway",
        "metadata": "meta",
        "note": "note",
    },
    "quotations": {"items": "deal", "dates": "valid_until", "note": "note"},
    "families": {"name": "name"},
    "seats": {"invitation": "invited_email invited_name invitation_message", "note": "note"},
    "subscriptions": {"customer": "user_id"},
    "gifts": {
        "email": "recipient_email",
        "name": "recipient_name donor_name",
        "message": "message",
        "design": "design",
    },
    "subscription_types": {
        "name": "name names",
        "description": "description descriptions",
        "tiers": "tiers",
        "vat": "vat vat_by_country",
        "length": "length extension",
        "access": "access",
        "upgrades": "upgrades_to",
        "renewal": "renewal",
        "intro": "trial intro_price intro_periods",
    },
    "discounts": {"conditions": "types once_per_customer renewals"},
    "content_access": {"description": "description descriptions", "by_post": "needs_address"},
    "api_tokens": {"rights": "endpoints allows_all"},
    "webhook_endpoints": {"url": "url", "topics": "topics"},
    "webhook_calls": {},
    "mails": {},
}
# An entry holds the old and new values of these columns only, in whichever table has them.
VALUES = (
    "status",
    "role",
    "kind",
    "is_paid",
    "start_at",
    "end_at",
    "starts_at",
    "ends_at",
    "price",
    "for_sale",
    "percent",
    "amount",
    "max_uses",
    "received_amount",
    "refunded_amount",
    "written_off_amount",
    "is_on",
    "owner_id",
    "member_id",
    "merged_into_id",
)
# A write to these tables is never a change by itself.
NOISE = ("strikes", "user_tokens", "search_words")


@dataclass(frozen=True)
class Part:
    """Rows of another table that count as one field of an audited row, such as a payment's items.

    The query's first column is the id of that row, and the others are the content to compare.
    """

    field: str
    of_table: str
    query: Select[*tuple[Any, ...]]

    @property
    def owner_column(self) -> Any:
        return self.query.selected_columns[0]


def _columns(model: type[Base], names: str) -> Select[*tuple[Any, ...]]:
    return select(*(model.__table__.c[name] for name in names.split()))


_SEAT_RULES = (
    "count is_unlimited donation_method days ends_at is_paid link_lifetime swaps_per_term grace"
)
_RENEWALS = (
    select(Plan.user_id, RENEWS, Plan.stop_at, PaymentMethod.card_ref)
    .add_columns(PlanPrice.starts_at, PlanPrice.agreed_at)
    .join(Plan.payment_method)
    .outerjoin(PlanPrice, (PlanPrice.plan_id == Plan.id) & PlanPrice.starts_at.is_not(None))
)
_PARTS = (
    Part("postal_address", "users", _columns(PostalAddress, "user_id postal")),
    Part("renewal", "users", _RENEWALS),
    Part("items", "payments", _columns(PaymentItem, "payment_id name count price vat")),
    Part("dates", "payments", _columns(Order, "payment_id start_at end_at plan_id")),
    Part("managers", "families", select(management.c.family_id, management.c.user_id)),
    Part("join_link", "families", _columns(JoinLink, "family_id code domains")),
    Part("domains", "families", _columns(VouchedDomain, "family_id entry")),
    Part("networks", "families", _columns(NetworkBlock, "family_id network")),
    Part(
        "organisation",
        "families",
        _columns(Organisation, "family_id type_id provider token_digest"),
    ),
    Part(
        "seats",
        "subscription_types",
        _columns(FamilyType, f"parent_type_id {_SEAT_RULES}")
        .add_columns(ChildOption.child_type_id, ChildOption.price, ChildOption.is_paid)
        .outerjoin_from(FamilyType, ChildOption),
    ),
)
FIELDS = {field for fields in TABLES.values() for field in fields} | {e.field for e in _PARTS}


def find_owner(table: str) -> tuple[str, Any] | None:
    """Return the audited table that a write to this table changes, and the column with its id."""
    if table in TABLES:
        return table, Base.metadata.tables[table].c.id
    for part in _PARTS:
        if part.owner_column.table.name == table:
            return part.of_table, part.owner_column
    return None


def read(keys: Collection[RowKey]) -> dict[RowKey, Snapshot]:
    """Return a snapshot of each of the rows that exists, as the database has it now.

    It goes round the session, so it flushes nothing and loads no object.
    """
    connection = db.session.connection()
    snapshots: dict[RowKey, Snapshot] = {}
    for name in {key.table for key in keys}:
        table = Base.metadata.tables[name]
        ids = [key.id for key in keys if key.table == name]
        parts = [part for part in _PARTS if part.of_table == name]
        for row in connection.execute(select(table).where(table.c.id.in_(ids))):
            snapshots[RowKey(name, row.id)] = row._asdict() | {part.field: [] for part in parts}
        for part in parts:
            for row in connection.execute(part.query.where(part.owner_column.in_(ids))):
                insort(snapshots[RowKey(name, row[0])][part.field], repr(row[1:]))
    return snapshots


def differences(before: Snapshot, after: Snapshot) -> set[str]:
    """Return the columns and parts that both snapshots hold, and that differ."""
    return {name for name in before.keys() & after.keys() if before[name] != after[name]}


def changes_to_store(table: str, before: Snapshot, after: Snapshot) -> Changes:
    changed = differences(before, after)
    changes: Changes = {
        name: to_jsonable_python([before[name], after[name]]) for name in VALUES if name in changed
    }
    parts = {part.field: part.field for part in _PARTS if part.of_table == table}
    for field, columns in (TABLES[table] | parts).items():
        if changed.intersection(columns.split()):
            changes[field] = []
    return changes
