"""The admin's views for customers: their page, profile, staff role and erasure."""

from flask import jsonify, request
from flask.typing import ResponseReturnValue
from flask_admin import expose
from sqlalchemy import ColumnElement, or_, select
from wtforms import BooleanField, SelectField

from portal.accounts import addresses, mailed_links, search, users
from portal.accounts.mailboxes import Blocked
from portal.accounts.models import Role, User
from portal.admin import export_columns
from portal.admin.base import Cells, Choice, Selected, shown
from portal.admin.customers.accounts import AccountPages
from portal.backoffice import audit, staff_permissions
from portal.catalog import lookup
from portal.core.db import db
from portal.core.i18n import _, lazy
from portal.core.sql import read_in_batches
from portal.core.transactions import transaction
from portal.family import history, overview, queries
from portal.gifts import scheduling
from portal.http import expired_links, labels, languages, sessions
from portal.http.audience import Audience, open_to
from portal.http.forms.base import (
    CheckedEmailField,
    CountField,
    EmailField,
    Form,
    NameField,
    Required,
    errors_on,
)
from portal.orders import auto_renewal, on_invoice
from portal.orders.quotes import quoting
from portal.outbox.models import Mail
from portal.payments import ledger
from portal.privacy import erasure
from portal.subscriptions import periods


class ProfileForm(Form):
    first_name = NameField(lazy("First name"))
    last_name = NameField(lazy("Last name"))
    locale = SelectField(
        lazy("Language"),
        choices=[("", lazy("As in their browser")), *languages.NAMES.items()],
        default="",
        filters=[lambda code: code or ""],
    )


class NewCustomerForm(Form):
    email = EmailField(lazy("Email address"), [Required()])
    first_name = NameField(lazy("First name"))
    last_name = NameField(lazy("Last name"))


class PaymentTermsForm(Form):
    days_to_pay = CountField(lazy("Days to pay an invoice"))
    invoice_email = CheckedEmailField(
        lazy("Address for invoices"),
        description=lazy("It gets a copy of each invoice, credit note and reminder."),
    )
    may_order_on_invoice = BooleanField(
        lazy("May order on invoice in the shop"),
        description=lazy("Added seats too. Not while an invoice is suspended or written off."),
    )


class RoleForm(Form):
    role = SelectField(
        lazy("Staff role"),
        choices=[("", lazy("None: a customer")), *labels.choices(Role)],
        description=lazy(
            "Support looks things up and acts on seats and payments. "
            "An admin also edits the catalog and staff, and refunds."
        ),
    )


class CustomerView(AccountPages):
    record = User
    slug = "customers"
    title = lazy("Customers")
    new_label = lazy("New customer")
    search_hint = lazy("Address or name")
    dated_by = "created_at"
    choices = {
        "staff": Choice(lazy("Staff"), lambda: User.role.is_not(None)),
        "blocked": Choice(lazy("Blocked"), lambda: User.blocked_mailbox.is_not(None)),
    }

    column_labels = {
        "email": lazy("Email address"),
        "name": lazy("Full name"),
        "role": lazy("Staff role"),
        "created_at": lazy("Created"),
    }
    column_sortable_list = ("email", "created_at")
    column_formatters = {"email": shown(lambda user: user.shown_address)}

    def export_rows(self, selected: Selected) -> Cells:
        columns = (
            export_columns.address(User),
            export_columns.name(User),
            export_columns.label_of(User.role, Role),
            User.created_at,
        )
        return read_in_batches(selected.add_columns(*columns))

    def matching(self, words: str) -> ColumnElement[bool]:
        return search.matching_with_former(words)

    @expose("/<id:row_id>")
    def show(self, row_id: int) -> str:
        customer = self.row_to_read(row_id)
        expired_links.replace_for(customer)
        return self.render(
            "staff/customer.html",
            customer=customer,
            has_rank=staff_permissions.has_rank_for(customer, staff=sessions.user()),
            move=mailed_links.find_waiting_approval(customer),
            has_print=bool(lookup.posted_access()),
            former_addresses=addresses.former_addresses(customer),
            cards=overview.summarise(queries.owned_by(customer)),
            subscriptions=periods.held_by(customer, ended_too=True),
            memberships=queries.seats_by_child_subscription_id(customer),
            payments=ledger.made_by(customer),
            quotes=quoting.made_for(customer),
            history=db.session.scalars(history.entries_about_user(customer).limit(10)).all(),
            changes=db.session.scalars(audit.about(customer).limit(10)).all(),
            charges=[
                auto_renewal.next_charge(e) for e in auto_renewal.list_shown_to(customer) if e.is_on
            ],
            gifts=[*scheduling.given_by(customer), *scheduling.received_by(customer)],
            mails=db.session.scalars(
                select(Mail)
                .where(or_(Mail.user_id == customer.id, Mail.recipient == customer.email))
                .order_by(Mail.id.desc())
                .limit(10)
            ).all(),
        )

    @expose("/<id:row_id>/renewals/<id:renewal_id>/off", methods=("POST",))
    def stop_renewing(self, row_id: int, renewal_id: int) -> ResponseReturnValue:
        customer = self.row(row_id)
        with transaction():
            for renewal in auto_renewal.list_shown_to(customer):
                if renewal.id == renewal_id:
                    auto_renewal.switch(renewal, on=False)
        return self.done(
            customer, _("Automatic renewal is off. Everyone keeps the time that is paid for.")
        )

    @expose("/suggestions")
    def suggestions(self) -> ResponseReturnValue:
        """Return, as JSON, the customers who match the start of a typed address or name."""
        found = search.find_by_prefix(request.args.get("search", ""), limit=8)
        return jsonify([{"email": user.email, "name": user.name} for user in found])

    @expose("/new", methods=("GET", "POST"))
    def create_view(self) -> ResponseReturnValue:
        form = NewCustomerForm()
        if form.validate_on_submit():
            with errors_on(form):
                with transaction():
                    try:
                        customer = users.create(**form.data, source="admin")
                    except Blocked:  # Its own words are for customers.
                        raise Blocked(_("This mailbox is blocked."), field="email") from None
                    mailed_links.welcome(customer)
                return self.done(customer, _("The customer is created."))
        return self.ask(_("New customer"), form, button=_("Create"))

    @expose("/<id:row_id>/edit", methods=("GET", "POST"))
    def edit(self, row_id: int) -> ResponseReturnValue:
        customer = self.row(row_id)
        form = ProfileForm(obj=customer)
        if form.validate_on_submit():
            with transaction():
                self.lock_changeable(customer)
                users.update_profile(customer, **form.data)
            return self.done(customer, _("The changes are saved."))
        return self.ask(customer.shown_address, form, button=_("Save"), about=customer)

    @expose("/<id:row_id>/payment-terms", methods=("GET", "POST"))
    def payment_terms(self, row_id: int) -> ResponseReturnValue:
        customer = self.row(row_id)
        form = PaymentTermsForm(obj=customer)
        form.days_to_pay.render_kw = {
            "placeholder": on_invoice.days_to_pay(None),
            "inputmode": "numeric",
        }
        if form.validate_on_submit():
            with errors_on(form):
                with transaction():
                    self.lock_changeable(customer)
                    on_invoice.set_payment_terms(customer, **form.data)
                return self.done(customer, _("The changes are saved."))
        hint = _("These apply to what %(email)s orders from now on.", email=customer.shown_address)
        return self.ask(_("Payment terms"), form, button=_("Save"), about=customer, hint=hint)

    @expose("/<id:row_id>/erase", methods=("GET", "POST"))
    @open_to(Audience.ADMIN)
    def erase(self, row_id: int) -> ResponseReturnValue:
        customer = self.row_even_if_erased(row_id)
        erasure.require_erasable(customer)
        erasure.require_no_debt(customer)
        if request.method != "POST":
            warning = _(
                "Their access ends, and their name and address are removed. Members of their "
                "families keep what was paid for, but unused links stop working. "
                "This cannot be undone."
            )
            heading = _("Erase %(name)s?", name=customer.shown_address)
            return self.ask(heading, button=_("Erase"), about=customer, warning=warning)
        with transaction():
            erasure.erase(customer, by=sessions.staff())
        return self.done(customer, _("The account is erased."))

    @expose("/<id:row_id>/role", methods=("GET", "POST"))
    @open_to(Audience.ADMIN)
    def role(self, row_id: int) -> ResponseReturnValue:
        customer = self.row_even_if_erased(row_id)
        form = RoleForm(role=customer.role or "")
        if form.validate_on_submit():
            with errors_on(form):
                with transaction():
                    users.set_role(customer, Role(form.role.data) if form.role.data else None)
                return self.done(customer, _("The changes are saved."))
        return self.ask(customer.shown_address, form, button=_("Save"), about=customer)
