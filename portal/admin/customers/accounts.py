"""The admin's pages that act on a whole account: its address, merging, blocking and its note."""

from flask import request
from flask.typing import ResponseReturnValue
from flask_admin import expose

from portal.accounts import postal_addresses, users
from portal.accounts.models import User
from portal.admin.base import ListView
from portal.backoffice import (
    address_correction,
    audit,
    blocking,
    checklist,
    merging,
    staff_permissions,
)
from portal.core.i18n import _, lazy
from portal.core.transactions import lock, transaction
from portal.family import queries
from portal.gifts import scheduling
from portal.http import sessions
from portal.http.audience import Audience, open_to
from portal.http.forms.base import (
    AddressForm,
    CheckedEmailField,
    Form,
    MessageField,
    Required,
    errors_on,
)
from portal.http.forms.postal_address import PostalForm, values_of
from portal.payments import ledger
from portal.plans import holding
from portal.subscriptions import periods


class CorrectionForm(Form):
    email = CheckedEmailField(lazy("The right address"), [Required()])


class NoteForm(Form):
    note = MessageField(lazy("Note"))


class AccountPages(ListView[User]):
    """The part of `CustomerView` that changes accounts."""

    def require_changeable(self, row: User) -> None:
        staff_permissions.require_rank_for(row, staff=sessions.user())
        staff_permissions.require_not_erased(row)

    def lock_changeable(self, customer: User) -> None:
        """Lock the account and check it again, since an erasure may have come in between."""
        lock(customer)
        self.require_changeable(customer)

    def row_even_if_erased(self, row_id: int) -> User:
        """Return the account for a view that only takes something away, such as a block."""
        customer = self.row_to_read(row_id)
        staff_permissions.require_rank_for(customer, staff=sessions.user())
        return customer

    @expose("/<id:row_id>/address", methods=("GET", "POST"))
    def correct_address(self, row_id: int) -> ResponseReturnValue:
        customer = self.row(row_id)
        staff = sessions.user()
        form = CorrectionForm(email=customer.email)
        needs_approval = address_correction.needs_approval(customer, staff=staff)
        if form.validate_on_submit():
            email = form.email.data or ""
            with errors_on(form):
                if needs_approval:
                    return self._ask_for_approval(customer, email)
                with transaction():
                    address_correction.correct(customer, email, staff=staff)
                return self.done(customer, _("The address is corrected, and both are mailed."))
        if needs_approval:
            button = _("Ask for approval")
            hint = _(
                "This account has been used, so it moves only when %(email)s approves by a link "
                "that we mail there. If the caller cannot read that mail, ask an admin.",
                email=customer.email,
            )
        else:
            button = _("Save")
            hint = _(
                "Make sure that the account is the caller's, for example by the number of a "
                "payment. Its password and sign-ins end, and the new address gets a link to "
                "sign in."
            )
        if not checklist.current().has_mail:
            hint += " " + _("No mail goes out, since PORTAL_SMTP_URL is not set.")
        heading = _("Correct the email address")
        return self.ask(heading, form, button=button, about=customer, hint=hint)

    def _ask_for_approval(self, customer: User, email: str) -> ResponseReturnValue:
        staff = sessions.user()
        audit.watch("admin_customers.ask_for_approval", actor_id=staff.id)
        with transaction():
            address_correction.ask_for_approval(customer, email, staff=staff)
        message = _("We have asked %(email)s to approve the move.", email=customer.email)
        return self.done(customer, message)

    @expose("/<id:row_id>/postal-address", methods=("GET", "POST"))
    def postal_address(self, row_id: int) -> ResponseReturnValue:
        customer = self.row(row_id)
        form = PostalForm(**values_of(postal_addresses.find(customer), customer.name))
        if form.validate_on_submit():
            with errors_on(form):
                with transaction():
                    postal_addresses.save(customer, form.postal())
                return self.done(customer, _("The address is saved."))
        return self.ask(_("Postal address"), form, button=_("Save"), about=customer)

    @expose("/<id:row_id>/merge", methods=("GET", "POST"))
    @open_to(Audience.ADMIN)
    def merge(self, row_id: int) -> ResponseReturnValue:
        duplicate = self.row(row_id)
        form = AddressForm()
        form.email.label.text = _("The address of the account to keep")
        if form.validate_on_submit():
            with errors_on(form):
                kept = users.get(form.email.data or "")
                if request.form.get("kept_id") == str(kept.id):
                    with transaction():
                        merging.merge(duplicate, kept, by=sessions.staff())
                    return self.done(kept, _("The accounts are merged."))
                return self.render(
                    "staff/merge.html",
                    duplicate=duplicate,
                    kept=kept,
                    changes=merging.preview(duplicate, kept, by=sessions.staff()),
                    own_subscriptions=periods.held_by(kept),
                    plans=[*holding.held_by(kept), *holding.held_by(duplicate)],
                    subscriptions=periods.held_by(duplicate, ended_too=True),
                    families=queries.owned_by(duplicate),
                    payments=ledger.made_by(duplicate),
                    gifts=[*scheduling.given_by(duplicate), *scheduling.received_by(duplicate)],
                )
        hint = _(
            "All that %(email)s has moves to the account that you keep.",
            email=duplicate.shown_address,
        )
        button = _("See what will happen")
        return self.ask(
            _("Merge into another account"), form, button=button, about=duplicate, hint=hint
        )

    @expose("/<id:row_id>/block", methods=("GET", "POST"))
    def block(self, row_id: int) -> ResponseReturnValue:
        customer = self.row(row_id)
        if request.method == "POST":
            with transaction():
                blocking.block(customer)
            return self.done(customer, _("The account is blocked."))
        warning = _(
            "They are signed out, and can neither sign in, order nor register again with this "
            "mailbox. Automatic renewal is switched off. While they are blocked, their unused "
            "links, invitations and join links stop working, and they get only mail such as "
            "receipts. Their members keep their access, and nothing is refunded. You can unblock "
            "them later."
        )
        heading = _("Block %(name)s?", name=customer.shown_address)
        return self.ask(heading, button=_("Block"), about=customer, warning=warning)

    @expose("/<id:row_id>/unblock", methods=("POST",))
    def unblock(self, row_id: int) -> ResponseReturnValue:
        customer = self.row_even_if_erased(row_id)
        with transaction():
            blocking.unblock(customer)
        return self.done(customer, _("The account is no longer blocked."))

    @expose("/<id:row_id>/note", methods=("GET", "POST"))
    def note(self, row_id: int) -> ResponseReturnValue:
        customer = self.row(row_id)
        form = NoteForm(note=customer.staff_note)
        if form.validate_on_submit():
            with transaction():
                self.lock_changeable(customer)
                customer.staff_note = form.note.data
            return self.done(customer, _("The changes are saved."))
        hint = _("No page shows it to the customer, but it is in the download of their data.")
        return self.ask(_("Write a note"), form, button=_("Save"), about=customer, hint=hint)
