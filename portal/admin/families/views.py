"""The admin's views for families: their seats and history, and transfer to another owner."""

from typing import Any

from flask.typing import ResponseReturnValue
from flask_admin import expose
from sqlalchemy import JSON, ColumnElement, func, select, type_coerce
from sqlalchemy.orm import aliased, selectinload

from portal.accounts import search, users
from portal.accounts.models import User
from portal.admin import export_columns
from portal.admin.base import Cells, ListView, Selected, shown
from portal.backoffice import staff_permissions
from portal.core.i18n import _, lazy
from portal.core.sql import read_in_batches
from portal.core.transactions import transaction
from portal.family import history, overview, queries
from portal.family.models import TAKEN, Family, Seat, Term
from portal.http import expired_links, sessions
from portal.http.forms.base import AddressForm, errors_on
from portal.http.templating import page_of
from portal.orders import family_transfer
from portal.subscriptions.models import Subscription


class FamilyView(ListView[Family]):
    record = Family
    slug = "families"
    title = lazy("Families")
    search_hint = lazy("Address or name")

    column_labels = {
        "title": lazy("Name"),
        "owner": lazy("Owner"),
        "seats": lazy("Seats"),
        "taken": lazy("Seats taken"),
        "end_at": lazy("End"),
    }
    column_formatters = {
        "title": shown(
            lambda family: family.name or f"{family.title}: {family.owner.display_name}"
        ),
        "taken": shown(lambda family: queries.taken_count(family.current_term)),
        "owner": shown(lambda family: family.owner.shown_address),
        "seats": shown(lambda family: family.current_term.seating.total),
    }

    def get_query(self) -> Any:
        return super().get_query().options(selectinload(Family.terms))

    def export_rows(self, selected: Selected) -> Cells:
        owner, term, parent = aliased(User), aliased(Term), aliased(Subscription)
        sold_to = (
            export_columns.title_of(parent.type_id) + ": " + export_columns.display_name(owner)
        )
        # Counted once for all terms. If one term has most seats, PostgreSQL answers a count for
        # each row by reading the whole table each time.
        counted = select(Seat.term_id, func.count().label("seats")).where(TAKEN)
        taken = counted.group_by(Seat.term_id).subquery()
        found = (
            selected.join(owner, Family.owner)
            .join(term, term.id == export_columns.current_term_id(Family.id))
            .join(parent, term.subscription)
            .outerjoin(taken, taken.c.term_id == term.id)
            .add_columns(
                func.coalesce(func.nullif(Family.name, ""), sold_to),
                export_columns.address(owner),
                type_coerce(term.seating, JSON)["counts"],
                func.coalesce(taken.c.seats, 0),
                export_columns.family_end(Family.id),
            )
        )
        for title, address, counts, taken_count, end_at in read_in_batches(found):
            yield title, address, sum(counts.values()), taken_count, end_at

    def matching(self, words: str) -> ColumnElement[bool]:
        named = Family.name.icontains(words, autoescape=True)
        return named | Family.owner.has(search.matching_with_former(words))

    @expose("/<id:row_id>")
    def show(self, row_id: int) -> str:
        family = self.row(row_id)
        expired_links.replace_for(family.owner)
        return self.render(
            "staff/family.html",
            summary=overview.summarise([family])[0],
            seats=page_of(queries.current_seats(family)),
            history=page_of(history.entries_for_family(family), argument="history"),
        )

    @expose("/<id:row_id>/transfer", methods=("GET", "POST"))
    def transfer(self, row_id: int) -> ResponseReturnValue:
        family = self.row(row_id)
        form = AddressForm()
        form.email.description = _("The new owner must be a customer. Create one first if need be.")
        if form.validate_on_submit():
            with errors_on(form):
                new_owner = users.get(form.email.data or "")
                for each in (family.owner, new_owner):
                    staff_permissions.require_rank_for(each, staff=sessions.user())
                with transaction():
                    family_transfer.transfer(family, new_owner, by=sessions.staff())
                return self.done(family, _("The changes are saved."))
        warning = _(
            "%(email)s loses the family and its parent subscriptions. Members and links stay.",
            email=family.owner.email,
        )
        if family_transfer.find_renewal(family):
            warning += " " + _("Their card stops renewing it, and both are told.")
        heading = _("Transfer to another owner")
        return self.ask(heading, form, button=_("Transfer"), about=family, warning=warning)
