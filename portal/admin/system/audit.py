"""The admin's audit log, which shows the entries that `backoffice/audit.py` stores."""

from functools import cache
from itertools import islice

from flask_admin import expose
from pydantic_core import from_json
from sqlalchemy import ColumnElement, Text, cast, func, or_, select
from sqlalchemy.orm import aliased

from portal.accounts import search
from portal.accounts.models import ApiToken, User
from portal.admin import export_columns
from portal.admin.base import Cells, ListView, Selected, shown
from portal.admin.system.audit_actions import words_for
from portal.admin.system.audit_wording import DescribedRow, Wording, describe
from portal.backoffice.audit import AuditEntry
from portal.core.db import db
from portal.core.i18n import _, lazy
from portal.core.sql import read_in_batches
from portal.core.text import fold
from portal.http.audience import Audience

_ROWS_IN_BRIEF = 3
_ENTRIES_IN_A_BATCH = 1000


def action_of(entry: AuditEntry) -> str:
    return words_for(entry.action)


def actor_of(entry: AuditEntry) -> str:
    """Return who made an entry: an API token, a person, or the command line."""
    if entry.token:
        return f"API: {entry.token.name}"
    return entry.actor.shown_address if entry.actor else _("Command line")


def _changes_in_brief(entry: AuditEntry) -> str:
    """Return an entry's first changes as one line."""
    first = dict(islice(entry.rows.items(), _ROWS_IN_BRIEF))
    wording = Wording()
    wording.look_up([first])
    return wording.in_one_line(first) + ("; …" if len(first) < len(entry.rows) else "")


def changed_values_of(entry: AuditEntry) -> list[DescribedRow]:
    """Return the rows of an entry that say what it did: its payments, and any changed fields."""
    telling = [each for each in entry.rows.items() if each[1] or each[0].startswith("payments/")]
    return describe(dict(telling[:_ROWS_IN_BRIEF]))


def _exported(selected: Selected) -> Cells:
    token = aliased(ApiToken)
    program = select("API: " + token.name).where(token.id == AuditEntry.token_id).scalar_subquery()
    actor = func.coalesce(
        program, export_columns.address_of(AuditEntry.actor_id), _("Command line")
    )
    customer = export_columns.address_of(AuditEntry.customer_id)
    changes = cast(AuditEntry.rows, Text)
    entries = read_in_batches(
        selected.add_columns(AuditEntry.action, actor, customer, AuditEntry.at, changes)
    )
    wording = Wording()
    action_in_words = cache(words_for)
    # Plain tuples and text, parsed twice: the garbage collector has to follow anything else.
    while batch := [tuple(entry) for entry in islice(entries, _ENTRIES_IN_A_BATCH)]:
        wording.look_up(from_json(entry[-1]) for entry in batch)
        for action, who, whom, at, rows in batch:
            yield action_in_words(action), who, whom, at, wording.in_one_line(from_json(rows))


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
    column_formatters = {
        "action": shown(action_of),
        "actor": shown(actor_of),
        "rows": shown(_changes_in_brief),
        "customer": shown(lambda entry: entry.customer and entry.customer.shown_address),
    }

    def export_rows(self, selected: Selected) -> Cells:
        # Asked now, since this very download is logged before its rows are read.
        last_id = db.session.scalar(select(func.max(AuditEntry.id))) or 0
        return _exported(selected.where(AuditEntry.id <= last_id))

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
        return self.render("staff/audit_entry.html", entry=entry, rows=describe(entry.rows))
