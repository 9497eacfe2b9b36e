"""What the tables, rows and fields of an audit entry are called. `audit_wording` uses these.

An entry stores only ids, so each thing is called by the name that it has today.
"""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any
from urllib.parse import urlsplit

from sqlalchemy import SQLColumnExpression, String, cast, select
from sqlalchemy.orm import aliased

from portal.accounts.models import ApiToken, Role, User
from portal.admin import export_columns
from portal.catalog.models import ContentAccess, Discount, SubscriptionType
from portal.core.db import Record
from portal.core.i18n import _, lazy, lazy_in
from portal.core.output import formats
from portal.family.models import Family, Seat, SeatStatus, Term
from portal.gifts.models import Gift, GiftStatus
from portal.http.labels import label
from portal.orders.quotes.models import Quote, QuoteStatus
from portal.outbox.models import Delivery, Mail, WebhookCall, WebhookEndpoint
from portal.payments.models import Payment, PaymentStatus
from portal.subscriptions.models import Kind, Subscription


@dataclass(frozen=True)
class Table:
    """An audited table: its admin view, what its rows are called, and the enum of its status."""

    model: type[Record]
    slug: str
    title: str
    # The SQL for a row's name. Without it, a row is called by its id.
    name: Callable[[], SQLColumnExpression[Any]] | None = None
    statuses: Any = None
    tidy: Callable[[Any], object] = str  # What is shown of the name.


def _seat_name() -> SQLColumnExpression[Any]:
    term, family = aliased(Term), aliased(Family)
    title = select(export_columns.family_title(family)).join_from(term, family, term.family)
    return (
        cast(Seat.id, String) + " (" + title.where(term.id == Seat.term_id).scalar_subquery() + ")"
    )


def _gift_name() -> SQLColumnExpression[Any]:
    payment = aliased(Payment)
    return select(payment.variable_symbol).where(payment.id == Gift.payment_id).scalar_subquery()


TABLES = {
    each.model.__tablename__: each
    for each in (
        Table(User, "customers", lazy("Customer"), lambda: export_columns.address(User)),
        Table(Payment, "payments", lazy("Payment"), lambda: Payment.variable_symbol, PaymentStatus),
        Table(
            Quote,
            "quotes",
            lazy("Quote"),
            lambda: Quote.id,
            QuoteStatus,
            Quote.number_for,
        ),
        Table(
            Subscription,
            "subscriptions",
            lazy("Subscription"),
            lambda: export_columns.title_of(Subscription.type_id),
        ),
        Table(Family, "families", lazy("Family"), lambda: export_columns.family_title(Family)),
        Table(Seat, "seats", lazy("Seat"), _seat_name, SeatStatus),
        Table(Gift, "gifts", lazy("The gift"), _gift_name, GiftStatus),
        Table(
            SubscriptionType,
            "types",
            lazy("Subscription type"),
            lambda: export_columns.title_of(SubscriptionType.id),
        ),
        Table(Discount, "discounts", lazy("Discount"), lambda: Discount.code),
        Table(ContentAccess, "access", lazy("Access"), lambda: ContentAccess.description),
        Table(ApiToken, "tokens", lazy("API token"), lambda: ApiToken.name),
        # The rest of its URL may hold a secret.
        Table(
            WebhookEndpoint,
            "webhooks",
            lazy("Webhook"),
            lambda: WebhookEndpoint.url,
            tidy=lambda url: urlsplit(url).hostname,
        ),
        # These two are deleted in time, and SQLite may then give their ids to others.
        Table(Mail, "mail", lazy("Mail"), statuses=Delivery),
        Table(WebhookCall, "webhook_calls", lazy("Webhook call"), statuses=Delivery),
    )
}


def _yes_or_no(value: bool) -> str:
    return _("Yes") if value else _("No")


# For each audited column: its title, and the function that formats a value. A status is formatted
# by its table's enum instead, and an account's id as its address.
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
    "owner_id": (lazy("Owner"), None),
    "member_id": (lazy("Member"), None),
    "merged_into_id": (lazy("Merged into"), None),
    "ends_at": (lazy("End"), formats.moment),
    "percent": (lazy("Percent off"), lambda value: formats.percent(Decimal(value))),
    "max_uses": (lazy("Uses in all"), formats.number),
    "is_on": (lazy("Switched on"), _yes_or_no),
    "amount": (lazy("Amount"), formats.amount),
    "received_amount": (lazy("Received"), formats.amount),
    "refunded_amount": (lazy_in("payment", "Refunded"), formats.amount),
    "written_off_amount": (lazy("Written off"), formats.amount),
}
ACCOUNT_COLUMNS = {"owner_id", "member_id", "merged_into_id"}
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
    "domains": lazy("Domains"),
    "networks": lazy("Networks"),
    "organisation": lazy("Company sign-in and directory"),
    "invitation": lazy("Invitation"),
    "message": lazy("Message"),
    "design": lazy("Design"),
    "description": lazy("Description"),
    "tiers": lazy("Prices by count"),
    "vat": lazy("VAT"),
    "length": lazy("Length"),
    "access": lazy("Access"),
    "upgrades": lazy("Upgrades"),
    "intro": lazy("For first-time customers"),
    "ending_mail": lazy("Mail when access ends"),
    "seats": lazy("Seats"),
    "conditions": lazy("Conditions"),
    "by_post": lazy("Delivery by post"),
    "rights": lazy("May call"),
    "topics": lazy("Is told about"),
    "url": "URL",
}
