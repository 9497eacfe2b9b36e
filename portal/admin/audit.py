"""The admin's audit log, which puts the entries that `oversight/audit.py` stores into words."""

from itertools import starmap
from typing import Any

from flask import url_for
from flask_admin import expose
from sqlalchemy import ColumnElement, or_

from portal.accounts import search
from portal.accounts.models import ApiToken, Role, User
from portal.admin.base import ListView, shown
from portal.core import formats
from portal.core.db import db
from portal.core.i18n import _, lazy, lazy_in
from portal.core.text import fold
from portal.family.models import SeatStatus
from portal.gifts.models import GiftStatus
from portal.http.audience import Audience
from portal.http.labels import label
from portal.outbox.models import Delivery
from portal.oversight.audit import AuditEntry
from portal.payments.models import Payment, PaymentStatus
from portal.subscriptions.models import Kind

# The wording for each action. An entry stores the name of the view, API endpoint or command that
# made it, so a name must stay here after that is renamed or gone.
ACTIONS = {
    action: words
    for words, actions in [
        (
            lazy("Created a customer"),
            "admin_customers.create_view api:users/create cli:users/create",
        ),
        (lazy("Edited a customer"), "admin_customers.edit admin_customers.postal_address"),
        (lazy("Imported from REMP CRM"), "cli:import/remp"),
        (lazy("Corrected an address"), "admin_customers.correct_address"),
        (lazy("Merged two accounts"), "admin_customers.merge"),
        (lazy("Blocked a customer"), "admin_customers.block"),
        (lazy("Unblocked a customer"), "admin_customers.unblock"),
        (lazy("Looked at a customer's zone"), "zone.show_to_staff"),
        (lazy("Wrote a note"), "admin_customers.note admin_seats.note"),
        (lazy("Canceled a payment"), "admin_payments.cancel"),
        (lazy("Sent a test mail"), "admin_mail.send_test"),
        (lazy("Erased a customer"), "admin_customers.erase"),
        (lazy("Switched two-step sign-in on"), "two_step.prove"),
        (lazy("Switched two-step sign-in off"), "two_step.switch_off cli:users/reset-two-step"),
        (lazy("Changed a staff role"), "admin_customers.role"),
        (lazy("Switched automatic renewal off"), "admin_customers.stop_renewing"),
        (lazy("Entered a payment"), "admin_payments.create_view api:payments/create"),
        (lazy("Changed a payment's status"), "admin_payments.mark api:payments/change-status"),
        (lazy("Refunded a payment"), "admin_payments.refund api:payments/refund"),
        (lazy("Edited a payment"), "admin_payments.edit"),
        (lazy("Recorded money"), "admin_payments.receive"),
        (lazy("Accepted less than the price"), "admin_payments.accept"),
        (lazy("Reversed a movement"), "admin_payments.reverse admin_bank.take_back"),
        (lazy("Corrected billing details"), "admin_payments.correct_buyer"),
        (lazy("Imported a bank statement"), "admin_bank.index cli:bank/import"),
        (lazy("Assigned a transfer"), "admin_bank.assign"),
        (lazy("Dismissed a transfer"), "admin_bank.dismiss"),
        (lazy("Issued an invoice"), "admin_payments.issue_invoice"),
        (lazy("Dealt with a payment's problem"), "admin_payments.dismiss_problem"),
        (
            lazy("Granted a subscription"),
            "admin_subscriptions.create_view admin_subscriptions.give_to_list "
            "api:subscriptions/create",
        ),
        (lazy("Changed a subscription"), "admin_subscriptions.edit api:subscriptions/update"),
        (lazy("Ended a subscription early"), "admin_subscriptions.end_early"),
        (lazy("Dealt with a cancellation"), "admin_requests.close"),
        (lazy("Changed a discount"), "admin_discounts.create_view admin_discounts.show"),
        (lazy("Moved renewals to a new price"), "admin_types.move_renewals"),
        (lazy("Stopped a subscription"), "admin_subscriptions.stop"),
        (lazy("Transferred a family"), "admin_families.transfer"),
        (lazy("Gave someone a seat"), "admin_seats.activate"),
        (lazy("Invited someone"), "admin_seats.invite"),
        (lazy("Freed a seat"), "admin_seats.free"),
        (lazy("Changed a gift"), "admin_gifts.edit admin_gifts.move"),
        (lazy("Canceled a gift"), "admin_gifts.cancel"),
        (lazy("Changed the gift attachment"), "admin_gifts.attachment"),
        (
            lazy("Sent something again"),
            "admin_seats.resend admin_gifts.resend admin_mail.retry admin_webhook_calls.retry",
        ),
        (lazy("Sent all failed mail again"), "admin_mail.retry_all"),
        (lazy("Dismissed all failed mail"), "admin_mail.dismiss_all"),
        (lazy("Dismissed a mail"), "admin_mail.dismiss"),
        (
            lazy("Changed the catalog"),
            "admin_types.create_view admin_types.show admin_access.create_view admin_access.show "
            "admin_types.start admin_shop.index cli:catalog/load",
        ),
        (lazy("Created an API token"), "admin_tokens.create_view cli:tokens/create"),
        (lazy("Changed an API token"), "admin_tokens.show"),
        (lazy("Revoked an API token"), "admin_tokens.revoke"),
        (lazy("Created a webhook"), "admin_webhooks.create_view"),
        (lazy("Changed a webhook"), "admin_webhooks.show"),
    ]
    for action in actions.split()
}
# For each audited table: the slug of its admin view, what a row is called, and the enum of its
# "status" column.
_TABLES: dict[str, tuple[str, str, Any]] = {
    "users": ("customers", lazy("Customer"), None),
    "payments": ("payments", lazy("Payment"), PaymentStatus),
    "subscriptions": ("subscriptions", lazy("Subscription"), None),
    "families": ("families", lazy("Family"), None),
    "seats": ("seats", lazy("Seat"), SeatStatus),
    "gifts": ("gifts", lazy("The gift"), GiftStatus),
    "mails": ("mail", lazy("Mail"), Delivery),
    "subscription_types": ("types", lazy("Subscription type"), None),
    "discounts": ("discounts", lazy("Discount"), None),
    "content_access": ("access", lazy("Access"), None),
    "api_tokens": ("tokens", lazy("API token"), None),
    "webhook_endpoints": ("webhooks", lazy("Webhook"), None),
    "webhook_calls": ("webhook_calls", lazy("Webhook call"), Delivery),
}


def _yes_or_no(value: bool) -> str:
    return _("Yes") if value else _("No")


# For each audited column: its title, and the function that formats a value. A status is formatted
# by its table's enum instead.
_VALUES: dict[str, tuple[str, Any]] = {
    "status": (lazy("Status"), None),
    "role": (lazy("Staff role"), lambda value: label(Role(value))),
    "kind": (lazy("Kind"), lambda value: label(Kind(value))),
    "is_paid": (lazy("Counts as paid"), _yes_or_no),
    "for_sale": (lazy("For sale"), _yes_or_no),
    "start_at": (lazy("Start"), formats.moment),
    "end_at": (lazy("End"), formats.moment),
    "starts_at": (lazy("Day"), formats.moment),
    "price": (lazy("Price"), formats.amount),
    "owner_id": (lazy("Owner"), lambda user_id: db.session.get_one(User, user_id).shown_address),
    "amount": (lazy("Amount"), formats.amount),
    "received_amount": (lazy("Received"), formats.amount),
    "refunded_amount": (lazy_in("payment", "Refunded"), formats.amount),
}


def action_of(entry: AuditEntry) -> str:
    """Return what an entry's action is called, or its stored name if it has no wording."""
    return str(ACTIONS.get(entry.action, entry.action))


def actor_of(entry: AuditEntry) -> str:
    """Return who made an entry: an API token, a member of staff, or the command line."""
    if entry.token:
        return f"API: {entry.token.name}"
    return entry.actor.shown_address if entry.actor else _("Command line")


def _changes_of(entry: AuditEntry) -> str:
    """Return all of an entry's changes as one line, for the export."""
    rows = [
        ", ".join([name, *(f"{title}: {old} → {new}" for title, old, new in lines)])
        for name, _url, lines in starmap(_describe_row, entry.rows.items())
    ]
    return "; ".join(rows)


def changed_values_of(entry: AuditEntry) -> list[tuple[str, str, list[list[str]]]]:
    """Return the rows of an entry that say what it did: its payments, and any changed values."""
    telling = [each for each in entry.rows.items() if each[1] or each[0].startswith("payments/")]
    return list(starmap(_describe_row, telling[:3]))


def _describe_row(key: str, changes: dict[str, list[Any]]) -> tuple[str, str, list[list[str]]]:
    """Return a changed row's name, its admin URL, and [title, old, new] for each change.

    `key` has the form "table/id".
    """
    table, _slash, row_id = key.partition("/")
    slug, name, statuses = _TABLES[table]
    lines = []
    for column, values in changes.items():
        title, show = _VALUES[column]
        show = show or (lambda value: label(statuses(value)))
        lines.append([title, *("—" if value is None else show(value) for value in values)])
    known_as = (
        db.session.get_one(Payment, int(row_id)).variable_symbol if slug == "payments" else row_id
    )
    return f"{name} {known_as}", url_for(f"admin_{slug}.show", row_id=int(row_id)), lines


class AuditView(ListView[AuditEntry]):
    audience = Audience.ADMIN
    section = "setup"
    record = AuditEntry
    slug = "audit"
    title = lazy("Audit log")
    search_hint = lazy("Who, what, or the customer")
    dated_by = "at"

    column_labels = {
        "action": lazy("What"),
        "actor": lazy("Who"),
        "customer": lazy("Customer"),
        "at": lazy("When"),
        "rows": lazy("Changes"),
    }
    column_list = ("action", "actor", "customer", "rows", "at")
    column_export_list = list(column_labels)
    column_sortable_list = ()
    column_formatters = {
        "action": shown(action_of),
        "actor": shown(actor_of),
        "rows": shown(_changes_of),
        "customer": shown(lambda entry: entry.customer and entry.customer.shown_address),
    }

    def matching(self, words: str) -> ColumnElement[bool]:
        actions = [action for action, said in ACTIONS.items() if fold(words) in fold(str(said))]
        return or_(
            AuditEntry.actor.has(search.matching(words)),
            AuditEntry.customer.has(search.matching(words)),
            AuditEntry.token.has(ApiToken.name.icontains(words, autoescape=True)),
            AuditEntry.action.in_(actions),
        )

    @expose("/<id:row_id>")
    def show(self, row_id: int) -> str:
        entry = self.row(row_id)
        rows = [_describe_row(key, changes) for key, changes in entry.rows.items()]
        return self.render("staff/audit_entry.html", entry=entry, rows=rows)
