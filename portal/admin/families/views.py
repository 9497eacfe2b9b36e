"""The admin's views for households and companies: their seats, licence and transfer."""

from typing import Any

from flask import abort, request, url_for
from flask.typing import ResponseReturnValue
from flask_admin import expose
from sqlalchemy import ColumnElement, exists, func, select, true
from sqlalchemy.orm import aliased, selectinload

from portal.accounts import search, users
from portal.accounts.models import User
from portal.admin import export_columns
from portal.admin.base import Cells, ListView, Selected, shown
from portal.admin.families.licence_form import LicenceForm
from portal.backoffice import staff_permissions
from portal.core.i18n import _, lazy
from portal.core.sql import read_in_batches
from portal.core.transactions import transaction
from portal.family import history, overview, queries
from portal.family.models import TAKEN, Family, Seat, Term
from portal.http import expired_links, sessions, usage_export
from portal.http.forms.base import AddressForm, errors_on
from portal.http.templating import page_of
from portal.orders import family_transfer
from portal.organisations import licences, networks, usage
from portal.subscriptions.models import Subscription


def _is_organisation() -> ColumnElement[bool]:
    current = Term.id == export_columns.current_term_id(Family.id)
    return exists().where(current, Term.is_organisations).correlate(Family)


class _FamilyList(ListView[Family]):
    """What the lists of households and of companies share."""

    record = Family
    section = "families"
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
        "seats": shown(lambda family: family.current_term.seating.sold or _("Unlimited")),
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
                term.seating,
                func.coalesce(taken.c.seats, 0),
                export_columns.family_end(Family.id),
            )
        )
        for title, address, seating, taken_count, end_at in read_in_batches(found):
            yield title, address, seating.sold or _("Unlimited"), taken_count, end_at

    def matching(self, words: str) -> ColumnElement[bool]:
        named = Family.name.icontains(words, autoescape=True)
        return named | Family.owner.has(search.matching_with_former(words))

    def row_url(self, row: Family) -> str:
        return url_for("admin_families.show", row_id=row.id)


class CompanyView(_FamilyList):
    slug = "companies"
    title = lazy("Companies")

    def scope(self) -> ColumnElement[bool]:
        return _is_organisation()


class FamilyView(_FamilyList):
    """The list of households, and the pages of every family."""

    slug = "families"
    title = lazy("Families")

    def scope(self) -> ColumnElement[bool]:
        # Whoever searches may not know which of the two lists a family is in.
        return true() if request.args.get("search", "").strip() else ~_is_organisation()

    @expose("/<id:row_id>")
    def show(self, row_id: int) -> str:
        family = self.row(row_id)
        expired_links.replace_for(family.owner)
        return self.render(
            "staff/family.html",
            summary=overview.summarise([family])[0],
            seats=page_of(queries.current_seats(family)),
            history=page_of(history.entries_for_family(family), argument="history"),
            organisation=licences.find(family),
            networks=networks.list_of(family),
            overlaps=networks.find_overlaps(family),
            months=family.is_organisation and usage.list_months(family, usage.MONTHS_IN_A_CHART),
        )

    @expose("/<id:row_id>/usage.<any(csv, xlsx):kind>")
    def export_usage(self, row_id: int, kind: str) -> ResponseReturnValue:
        family = self.row_to_read(row_id)
        return usage_export.download(family, kind) if family.is_organisation else abort(404)

    @expose("/<id:row_id>/licence", methods=("GET", "POST"))
    def licence(self, row_id: int) -> ResponseReturnValue:
        """Vouch for a family's domains, and set its networks."""
        family = self.row(row_id)
        form = LicenceForm(family)
        if form.validate_on_submit():
            with errors_on(form):
                with transaction():
                    form.save(by=sessions.staff())
                return self.done(family, _("The changes are saved."))
        hint = _(
            "Check first that the domains are this customer's. Its sign-in and its directory can "
            "then make accounts for any address there."
        )
        return self.ask(_("Domains and networks"), form, button=_("Save"), about=family, hint=hint)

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
