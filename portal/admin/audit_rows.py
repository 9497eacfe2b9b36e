"""Puts the rows and fields of an audit entry into words.

An entry stores only ids, so each thing is called by the name that it has today.
"""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from operator import attrgetter
from typing import Any
from urllib.parse import urlsplit

from flask import url_for

from portal.accounts.models import ApiToken, Role, User
from portal.catalog.models import ContentAccess, Discount, SubscriptionType
from portal.core import formats
from portal.core.db import Record, db
from portal.core.i18n import _, lazy, lazy_in
from portal.family.models import Family, Seat, SeatStatus
from portal.gifts.models import Gift, GiftStatus
from portal.http.labels import label
from portal.outbox.models import Delivery, Mail, WebhookCall, WebhookEndpoint
from portal.oversight.audited import Changes
from portal.payments.models import Payment, PaymentStatus
from portal.quotes.models import Quotation, QuoteStatus
from portal.subscriptions.models import Kind, Subscription


@dataclass(frozen=True)
class _Table:
    """An audited table: its admin view, what its rows are called, and the enum of its status."""

    model: type[Record]
    slug: str
    title: str
    name_of: Callable[[Any], object]
    statuses: Any = None


def _id_of(row: Record) -> int:
    return row.id


TABLES = {
    each.model.__tablename__: each
    for each in (
        _Table(User, "customers", lazy("Customer"), attrgetter("shown_address")),
        _Table(Payment, "payments", lazy("Payment"), attrgetter("variable_symbol"), PaymentStatus),
        _Table(Quotation, "quotes", lazy("Quote"), attrgetter("number"), QuoteStatus),
        _Table(Subscription, "subscriptions", lazy("Subscription"), attrgetter("type.title")),
        _Table(Family, "families", lazy("Family"), attrgetter("title")),
        _Table(
            Seat, "seats", lazy("Seat"), lambda seat: f"{seat.id} ({seat.family.title})", SeatStatus
        ),
        _Table(Gift, "gifts", lazy("The gift"), attrgetter("payment.variable_symbol"), GiftStatus),
        _Table(SubscriptionType, "types", lazy("Subscription type"), attrgetter("title")),
        _Table(Discount, "discounts", lazy("Discount"), attrgetter("code")),
        _Table(ContentAccess, "access", lazy("Access"), attrgetter("description")),
        _Table(ApiToken, "tokens", lazy("API token"), attrgetter("name")),
        # The rest of its URL may hold a secret.
        _Table(WebhookEndpoint, "webhooks", lazy("Webhook"), lambda e: urlsplit(e.url).hostname),
        # These two are deleted in time, and SQLite may then give their ids to others.
        _Table(Mail, "mail", lazy("Mail"), _id_of, Delivery),
        _Table(WebhookCall, "webhook_calls", lazy("Webhook call"), _id_of, Delivery),
    )
}


def _yes_or_no(value: bool) -> str:
    return _("Yes") if value else _("No")


def _address_of(user_id: int) -> str:
    return db.session.get_one(User, user_id).shown_address


# For each audited column: its title, and the function that formats a value. A status is formatted
# by its table's enum instead.
VALUES: dict[str, tuple[str, Any]] = {
    "status": (lazy("Status"), None),
    "role": (lazy("Staff role"), lambda value: label(Role(value))),
    "kind": (lazy("Kind"), lambda value: label(Kind(value))),
    "is_paid": (lazy("Counts as paid"), _yes_or_no),
    "for_sale": (lazy("For sale"), _yes_or_no),
    "start_at": (lazy("Start"), formats.moment),
    "end_at": (lazy("End"), formats.moment),
    "starts_at": (lazy("Day"), formats.moment),
    "price": (lazy("Price"), formats.amount),
    "owner_id": (lazy("Owner"), _address_of),
    "member_id": (lazy("Member"), _address_of),
    "merged_into_id": (lazy("Merged into"), _address_of),
    "ends_at": (lazy("End"), formats.moment),
    "percent": (lazy("Percent off"), lambda value: formats.percent(Decimal(value))),
    "max_uses": (lazy("Uses in all"), formats.number),
    "is_on": (lazy("Switched on"), _yes_or_no),
    "amount": (lazy("Amount"), formats.amount),
    "received_amount": (lazy("Received"), formats.amount),
    "refunded_amount": (lazy_in("payment", "Refunded"), formats.amount),
    "written_off_amount": (lazy("Written off"), formats.amount),
}
# The title of each field that is stored by its name alone.
FIELDS = {
    "email": lazy("Email address"),
    "name": lazy("Name"),
    "language": lazy("Language"),
    "password": lazy("Password"),
    "confirmation": lazy("Confirmation of the address"),
    "sign_in": lazy("Sign-in"),
    "note": lazy("Note"),
    "postal_address": lazy("Postal address"),
    "renewal": lazy("Automatic renewal"),
    "customer": lazy("Customer"),
    "billing": lazy("Billing details"),
    "terms": lazy("Payment terms"),
    "gateway": lazy("Gateway"),
    "metadata": lazy("Metadata"),
    "items": lazy("Items"),
    "dates": lazy("Dates"),
    "managers": lazy("Managers"),
    "join_link": lazy("Join link"),
    "invitation": lazy("Invitation"),
    "message": lazy("Message"),
    "design": lazy("Design"),
    "description": lazy("Description"),
    "tiers": lazy("Prices by count"),
    "vat": lazy("VAT"),
    "length": lazy("Length"),
    "access": lazy("Access"),
    "upgrades": lazy("Upgrades"),
    "seats": lazy("Seats"),
    "conditions": lazy("Conditions"),
    "by_post": lazy("Delivery by post"),
    "rights": lazy("May call"),
    "topics": lazy("Is told about"),
    "url": "URL",
}


@dataclass(frozen=True)
class DescribedRow:
    name: str
    url: str
    changes: list[str]


def describe(key: str, changes: Changes) -> DescribedRow:
    """Return a row of an entry in words. `key` has the form "table/id"."""
    table_name, _slash, row_id = key.partition("/")
    table = TABLES[table_name]
    row = db.session.get(table.model, int(row_id))
    lines = [_describe_value(table, name, *values) for name, values in changes.items() if values]
    if fields := [str(FIELDS[name]) for name, values in changes.items() if not values]:
        lines.append(_("Changed: %(fields)s", fields=", ".join(fields)))
    name = f"{table.title} {table.name_of(row) if row else row_id}"
    if isinstance(row, User) and row.erased_at:
        name = row.display_name
    return DescribedRow(
        name=name,
        url=url_for(f"admin_{table.slug}.show", row_id=int(row_id)),
        changes=lines,
    )


def _describe_value(table: _Table, column: str, old: Any, new: Any) -> str:
    title, show = VALUES[column]

    def in_words(value: Any) -> str:
        if value is None:
            return "—"
        return str(show(value) if show else label(table.statuses(value)))

    if old is None:
        return f"{title}: {in_words(new)}"
    return f"{title}: {in_words(old)} → {in_words(new)}"
