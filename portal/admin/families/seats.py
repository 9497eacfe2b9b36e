"""The admin's views for seats: giving one to a customer, inviting to it, and freeing it."""

from collections.abc import Callable
from typing import Any

from flask import flash, redirect, request, url_for
from flask.typing import ResponseReturnValue
from flask_admin import expose
from sqlalchemy import ColumnElement, case, func, or_
from sqlalchemy.orm import aliased, joinedload

from portal.accounts import search, users
from portal.admin import export_columns
from portal.admin.base import Cells, ListView, Selected, choices_of, shown
from portal.admin.customers.accounts import NoteForm
from portal.backoffice import audit, staff_permissions
from portal.core.db import db
from portal.core.i18n import _, lazy
from portal.core.sql import read_in_batches
from portal.core.text import without_stand_ins
from portal.core.transactions import transaction
from portal.family import activation, removals_and_swaps, seats
from portal.family.inviting import handing_out, invitations
from portal.family.inviting.invitation_mail import Invitee
from portal.family.models import INVITED, Family, Seat, SeatStatus, Term
from portal.http import reused_links, sessions
from portal.http.chosen_seat import ChosenSeatForm
from portal.http.forms.base import AddressForm, errors_on
from portal.http.labels import label
from portal.subscriptions.models import Subscription


class PersonForm(ChosenSeatForm, AddressForm):
    """The address of the person who is to get a seat."""


class SeatView(ListView[Seat]):
    record = Seat
    slug = "seats"
    title = lazy("Seats")
    search_hint = lazy("Code, link, owner or member")
    choices = choices_of(Seat.status, SeatStatus)

    column_labels = {
        "code": lazy("Code"),
        "type": lazy("Child type"),
        "owner": lazy("Owner"),
        "status": lazy("Status"),
        "member": lazy("Member"),
        "updated_at": lazy("Changed"),
    }
    column_sortable_list = ("updated_at",)
    column_formatters = {
        "code": shown(lambda seat: f"{seat.code[:8]}…"),
        "type": shown(lambda seat: seat.type.title),
        "owner": shown(lambda seat: seat.family.owner.shown_address),
        "status": shown(lambda seat: _("Invited") if seat.is_invited else label(seat.status)),
        "member": shown(
            lambda seat: seat.member.shown_address if seat.member else seat.invited_email
        ),
    }

    def get_query(self) -> Any:
        owner = joinedload(Seat.term).joinedload(Term.family).joinedload(Family.owner)
        return super().get_query().options(owner)

    def export_rows(self, selected: Selected) -> Cells:
        term, family = aliased(Term), aliased(Family)
        found = selected.join(term, Seat.term).join(family, term.family)
        return read_in_batches(
            found.add_columns(
                Seat.code,
                export_columns.title_of(Seat.type_id),
                export_columns.address_of(family.owner_id),
                case(
                    (INVITED, _("Invited")), else_=export_columns.label_of(Seat.status, SeatStatus)
                ),
                func.coalesce(export_columns.address_of(Seat.member_id), Seat.invited_email),
                Seat.updated_at,
            )
        )

    def matching(self, words: str) -> ColumnElement[bool]:
        person = search.matching_with_former(words)
        return or_(
            Seat.code == words.rpartition("/")[2].lower(),
            Seat.invited_email == words.lower(),
            Seat.member.has(person),
            Seat.term.has(Term.family.has(Family.owner.has(person))),
        )

    @expose("/<id:row_id>")
    def show(self, row_id: int) -> str:
        return self.render("staff/seat.html", seat=self.row(row_id))

    @expose("/<id:row_id>/activate", methods=("GET", "POST"))
    def activate(self, row_id: int) -> ResponseReturnValue:
        def act(seat: Seat, email: str) -> None:
            user = users.get(email)
            staff_permissions.require_rank_for(user, staff=sessions.user())
            child = activation.activate(seat, user, by=sessions.staff())
            audit.concerns(db.session.get_one(Subscription, child.id))

        return self._fill(row_id, _("Activate for a customer"), act)

    @expose("/<id:row_id>/invite", methods=("GET", "POST"))
    def invite(self, row_id: int) -> ResponseReturnValue:
        def act(seat: Seat, email: str) -> None:
            invitations.invite(seat, Invitee(email), by=sessions.staff())

        return self._fill(row_id, _("Invite by email"), act)

    def _fill(
        self, row_id: int, heading: str, act: Callable[[Seat, str], None]
    ) -> ResponseReturnValue:
        """Ask for an email address, and call `act(seat, email)` in a transaction."""
        seat = self.row(row_id)
        form = PersonForm(seat, email=seat.invited_email)
        if form.validate_on_submit():
            with errors_on(form):
                with transaction():
                    used = form.claim_seat_for(form.email.data or "", by=sessions.staff())
                    act(used, form.email.data or "")
                reused_links.report(form.links_reused)
                return self.done(used, _("The changes are saved."))
        return self.ask(heading, form, button=heading, about=seat, hint=form.remark)

    @expose("/<id:row_id>/sent", methods=("POST",))
    def mark_sent(self, row_id: int) -> ResponseReturnValue:
        """Hear from the page's script that staff copied the seat's link."""
        seat = self.row(row_id)
        with transaction():
            handing_out.mark_sent(seat)
        return "", 204

    @expose("/<id:row_id>/note", methods=("GET", "POST"))
    def note(self, row_id: int) -> ResponseReturnValue:
        seat = self.row(row_id)
        form = NoteForm(note=without_stand_ins(seat.note))
        if form.validate_on_submit():
            with errors_on(form):
                with transaction():
                    seats.write_note(seat, form.note.data, by=sessions.staff())
                return self.done(seat, _("The changes are saved."))
        hint = _("The family's owner and managers see this note too, and can change it.")
        return self.ask(_("Write a note"), form, button=_("Save"), about=seat, hint=hint)

    @expose("/<id:row_id>/resend/<int:times_resent>", methods=("POST",))
    def resend(self, row_id: int, times_resent: int) -> ResponseReturnValue:
        seat = self.row(row_id)
        with transaction():
            invitations.resend(seat, times_resent=times_resent, by=sessions.staff())
        return self.done(
            seat, _("An invitation is on its way to %(email)s.", email=seat.invited_email)
        )

    @expose("/<id:row_id>/free", methods=("GET", "POST"))
    def free(self, row_id: int) -> ResponseReturnValue:
        """Remove the seat's member or withdraw its invitation, and give it a new link."""
        seat = self.row(row_id)
        if seat.member:
            staff_permissions.require_rank_for(seat.member, staff=sessions.user())
        if request.method == "POST":
            with transaction():
                removals_and_swaps.free(seat, by=sessions.staff())
            flash(_("The place has a new link. The old one no longer works."))
            return redirect(url_for("admin_families.show", row_id=seat.family.id))
        if seat.member:
            heading, button = _("Remove %(name)s?", name=seat.member.display_name), _("Remove")
            warning = _(
                "They lose this access now and in any period paid ahead, and we tell them by mail."
            )
            if removals_and_swaps.managers_losing_role([seat]):
                warning += " " + _("They also stop being a manager.")
        else:
            heading, button = _("Replace this link?"), _("Make a new link")
            warning = _("The present link, and any invitation, stops working.")
        return self.ask(heading, button=button, about=seat, warning=warning)
