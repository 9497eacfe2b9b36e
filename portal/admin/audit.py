"""The admin's audit log, which shows the entries that `oversight/audit.py` stores."""

from itertools import starmap

from flask_admin import expose
from sqlalchemy import ColumnElement, or_, select
from sqlalchemy.orm import aliased

from portal.accounts import search
from portal.accounts.models import ApiToken, User
from portal.admin.audit_actions import words_for
from portal.admin.audit_rows import DescribedRow, describe
from portal.admin.base import ListView, shown
from portal.core.db import db
from portal.core.i18n import _, lazy
from portal.core.text import fold
from portal.http.audience import Audience
from portal.oversight.audit import AuditEntry

_ROWS_IN_BRIEF = 3


def action_of(entry: AuditEntry) -> str:
    return words_for(entry.action)


def actor_of(entry: AuditEntry) -> str:
    """Return who made an entry: an API token, a person, or the command line."""
    if entry.token:
        return f"API: {entry.token.name}"
    return entry.actor.shown_address if entry.actor else _("Command line")


def _changes_of(entry: AuditEntry, *, most: int | None = None) -> str:
    """Return an entry's changes as one line, cut short after `most` rows if that is given."""
    rows = starmap(describe, list(entry.rows.items())[:most])
    parts = [", ".join([row.name, *row.changes]) for row in rows]
    if len(parts) < len(entry.rows):
        parts.append("…")
    return "; ".join(parts)


def changed_values_of(entry: AuditEntry) -> list[DescribedRow]:
    """Return the rows of an entry that say what it did: its payments, and any changed fields."""
    telling = [each for each in entry.rows.items() if each[1] or each[0].startswith("payments/")]
    return list(starmap(describe, telling[:_ROWS_IN_BRIEF]))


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
        "rows": shown(lambda entry: _changes_of(entry, most=_ROWS_IN_BRIEF)),
        "customer": shown(lambda entry: entry.customer and entry.customer.shown_address),
    }
    column_formatters_export = column_formatters | {"rows": shown(_changes_of)}

    def matching(self, words: str) -> ColumnElement[bool]:
        stored = db.session.scalars(select(AuditEntry.action).distinct())
        actions = [action for action in stored if fold(words) in fold(words_for(action))]
        found = select(User.id).where(search.matching_with_former(words))
        merged = aliased(User)
        return or_(
            AuditEntry.customer_id.in_(select(merged.id).where(merged.merged_into_id.in_(found))),
            AuditEntry.actor_id.in_(found),
            AuditEntry.customer_id.in_(found),
            AuditEntry.token.has(ApiToken.name.icontains(words, autoescape=True)),
            AuditEntry.action.in_(actions),
        )

    @expose("/<id:row_id>")
    def show(self, row_id: int) -> str:
        entry = self.row(row_id)
        rows = list(starmap(describe, entry.rows.items()))
        return self.render("staff/audit_entry.html", entry=entry, rows=rows)
