"""The admin's views for subscriptions: granting one with no payment, editing and stopping."""

from datetime import datetime, timedelta

from flask import flash, redirect, request, url_for
from flask.typing import ResponseReturnValue
from flask_admin import expose
from sqlalchemy import ColumnElement, and_
from wtforms import BooleanField, SelectField

from portal import grants
from portal.accounts import search, users
from portal.admin import export_columns
from portal.admin.base import Cells, Choice, Filter, ListView, Selected, choices_of, shown
from portal.admin.customers.free_access_form import FreeAccessForm, as_text
from portal.backoffice import free_access, staff_permissions
from portal.billing import refunding
from portal.catalog import lookup
from portal.catalog.models import Sizing, SubscriptionType
from portal.core import clock
from portal.core.errors import PortalError
from portal.core.i18n import _, lazy, ngettext
from portal.core.sql import read_in_batches
from portal.core.transactions import transaction
from portal.family import queries
from portal.family.seating import Line
from portal.http import expired_links, labels, sessions
from portal.http.audience import Audience, open_to
from portal.http.forms.base import (
    CountField,
    DayField,
    EmailField,
    Form,
    Required,
    TimeField,
    errors_on,
    wants_saving,
)
from portal.http.templating import page_of
from portal.orders.taking_back import early_ending
from portal.plans.packages import package_for
from portal.subscriptions.models import Kind, Subscription, not_ended
from portal.subscriptions.periods import Dates


class GrantForm(Form):
    email = EmailField(lazy("Customer's email address"), [Required()])
    subscription_type_code = SelectField(lazy("Subscription type"))
    count = CountField(lazy("Seats"), description=lazy("Only for a type that is sold by the seat."))
    type = SelectField(
        lazy("Kind"), choices=labels.choices(Kind, without=Kind.FAMILY), default=Kind.FREE
    )
    is_paid = BooleanField(lazy("Counts as paid"))
    start_time = TimeField(lazy("Start"), description=lazy("Empty means automatic."))
    end_time = TimeField(lazy("End"), description=lazy("Empty means automatic."))


class ChangeForm(Form):
    start_time = TimeField(lazy("Start"), [Required()])
    end_time = TimeField(lazy("End"), [Required()], description=lazy("Members' dates follow."))
    type = SelectField(lazy("Kind"), choices=labels.choices(Kind, without=Kind.FAMILY))
    is_paid = BooleanField(lazy("Counts as paid"))


class EndingForm(Form):
    day = DayField(
        lazy("Its last day"),
        description=lazy(
            "Empty means now. A day that has passed ends it now, and counts for the refund."
        ),
    )

    def moment(self) -> datetime:
        return clock.start_of(self.day.data + timedelta(days=1)) if self.day.data else clock.now()


def _choice_of_type(chosen: SubscriptionType) -> Choice:
    return Choice(chosen.title, lambda: Subscription.type_id == chosen.id)


class SubscriptionView(ListView[Subscription]):
    record = Subscription
    slug = "subscriptions"
    title = lazy("Subscriptions")
    section = "subscriptions"
    new_label = lazy("Grant a subscription")
    search_hint = lazy("Address or name")
    list_template = "staff/subscriptions.html"
    dated_by = "start_at"
    choices = {
        "running": Choice(
            lazy("Running"),
            lambda: and_(not_ended(clock.now()), Subscription.start_at <= clock.now()),
        ),
        "coming": Choice(
            lazy("Coming"),
            lambda: and_(not_ended(clock.now()), Subscription.start_at > clock.now()),
        ),
        "ended": Choice(lazy("Ended"), lambda: ~not_ended(clock.now())),
    }

    column_labels = {
        "type": lazy("Subscription type"),
        "user": lazy("Customer"),
        "kind": lazy("Kind"),
        "is_paid": lazy("Counts as paid"),
        "start_at": lazy("Start"),
        "end_at": lazy("End"),
    }
    column_sortable_list = ("start_at", "end_at")
    column_formatters = {
        "type": shown(lambda subscription: subscription.type.title),
        "user": shown(lambda subscription: subscription.user.shown_address),
    }

    def export_rows(self, selected: Selected) -> Cells:
        return read_in_batches(
            selected.add_columns(
                export_columns.title_of(Subscription.type_id),
                export_columns.address_of(Subscription.user_id),
                export_columns.label_of(Subscription.kind, Kind),
                export_columns.yes_or_no(Subscription.is_paid),
                Subscription.start_at,
                Subscription.end_at,
            )
        )

    def matching(self, words: str) -> ColumnElement[bool]:
        return Subscription.user.has(search.matching_with_former(words))

    def filters(self) -> dict[str, Filter]:
        types = {each.code: _choice_of_type(each) for each in lookup.all_types()}
        kinds = choices_of(Subscription.kind, Kind)
        return super().filters() | {
            "of_type": Filter(_("Subscription type"), _("All types"), types),
            "of_kind": Filter(_("Kind"), _("All kinds"), kinds),
        }

    def require_changeable(self, row: Subscription) -> None:
        staff_permissions.require_rank_for(row.user, staff=sessions.user())

    @expose("/<id:row_id>")
    def show(self, row_id: int) -> str:
        subscription = self.row_to_read(row_id)
        expired_links.replace_for(subscription.user)
        term = queries.find_term_of_parent(subscription)
        return self.render(
            "staff/subscription.html",
            subscription=subscription,
            has_rank=staff_permissions.has_rank_for(subscription.user, staff=sessions.user()),
            seat=queries.find_seat_of_child(subscription),
            term=term,
            seats=page_of(queries.seats_of_term(term)) if term else None,
        )

    @expose("/new", methods=("GET", "POST"))
    def create_view(self) -> ResponseReturnValue:
        form = GrantForm(email=request.args.get("email"))
        form.subscription_type_code.choices = [
            (each.code, each.title)
            for each in lookup.standalone()
            if each.sizing is not Sizing.CUSTOM
        ]
        if form.validate_on_submit():
            with errors_on(form):
                with transaction():
                    granted = lookup.get(form.subscription_type_code.data)
                    customer = users.get(form.email.data or "")
                    staff_permissions.require_rank_for(customer, staff=sessions.user())
                    subscription = grants.grant(
                        customer,
                        package_for(granted, [Line(granted, form.count.data)]),
                        dates=Dates(form.start_time.data, form.end_time.data),
                        kind=Kind(form.type.data),
                        is_paid=form.is_paid.data,
                        by=sessions.staff(),
                    )
                return self.done(subscription, _("The subscription is granted."))
        return self.ask(_("Grant a subscription with no payment"), form, button=_("Grant"))

    @expose("/for-a-list", methods=("GET", "POST"))
    def give_to_list(self) -> ResponseReturnValue:
        form = FreeAccessForm()
        preview = {}
        if form.validate_on_submit():
            with errors_on(form):
                listed = form.listed()
                end = form.end()
                given = lookup.get(form.subscription_type_code.data)
                emails = [each.email for each in listed.people]
                left_out = free_access.find_left_out(emails, given, staff=sessions.user())
                getting = [each for each in listed.people if each.email not in left_out]
                if "confirmed" in request.form:
                    count = 0
                    for person in getting:  # One by one, since locks must be taken in order.
                        with transaction():
                            count += free_access.give(person, given, end, staff=sessions.user())
                    flash(
                        ngettext(
                            "%(num)d subscription is granted.",
                            "%(num)d subscriptions are granted.",
                            count,
                        )
                    )
                    return redirect(url_for(".index_view"))
                preview = {
                    "listed": listed,
                    "getting": getting,
                    "left_out": left_out,
                    "given": given,
                    "holders": free_access.find_holders([e.email for e in getting], given),
                    "text": as_text(getting),
                }
        return self.render("staff/free_access.html", form=form, **{"listed": None} | preview)

    @expose("/<id:row_id>/edit", methods=("GET", "POST"))
    def edit(self, row_id: int) -> ResponseReturnValue:
        subscription = self.row(row_id)
        form = ChangeForm(
            start_time=subscription.start_at,
            end_time=subscription.end_at,
            type=subscription.kind,
            is_paid=subscription.is_paid,
        )
        if form.validate_on_submit():
            with errors_on(form):
                with transaction():
                    dates = Dates(form.start_time.data, form.end_time.data)
                    grants.reschedule(subscription, dates, by=sessions.staff())
                    grants.relabel(
                        subscription, kind=Kind(form.type.data), is_paid=form.is_paid.data
                    )
                return self.done(subscription, _("The changes are saved."))
        return self.ask(subscription.type.title, form, button=_("Save"), about=subscription)

    @expose("/<id:row_id>/stop", methods=("GET", "POST"))
    def stop(self, row_id: int) -> ResponseReturnValue:
        subscription = self.row(row_id)
        if request.method == "POST":
            with transaction():
                grants.stop(subscription, by=sessions.staff())
            return self.done(subscription, _("The subscription is stopped."))
        warning = _(
            "%(email)s loses this access now, and any members after their grace. "
            "No money is returned, and this cannot be undone.",
            email=subscription.user.email,
        )
        heading = _("Stop %(name)s?", name=subscription.type.title)
        return self.ask(heading, button=_("Stop"), about=subscription, warning=warning)

    @expose("/<id:row_id>/end", methods=("GET", "POST"))
    @open_to(Audience.ADMIN)
    def end_early(self, row_id: int) -> ResponseReturnValue:
        subscription = self.row(row_id)
        form = EndingForm()
        # Without JavaScript, the refund on the page may be that of another day.
        is_as_shown = request.form.get("shown_for") == str(form.day.data)
        if wants_saving() and form.validate() and is_as_shown:
            with errors_on(form):
                with transaction():
                    shares = early_ending.end(subscription, form.moment(), by=sessions.staff())
                try:
                    for payment in shares:
                        refunding.return_what_is_owed(
                            payment, by=sessions.staff(), cards_only=False
                        )
                except PortalError as error:
                    flash(f"{error.message} {_('The money is still owed back.')}", "bad")
                return self.done(subscription, _("The subscription's end is set."))
        shares = early_ending.unused_shares(subscription, form.moment())
        ended = early_ending.list_ended_with(subscription)
        return self.render(
            "staff/end_early.html",
            form=form,
            subscription=subscription,
            shares=shares,
            to_return=early_ending.money_to_return,
            others=[e for e in ended if e is not subscription and e.end_at > form.moment()],
        )
