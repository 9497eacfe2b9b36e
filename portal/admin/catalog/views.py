"""The admin's views for the catalog: subscription types and access codes."""

from typing import Any

from flask import flash, redirect, url_for
from flask.typing import ResponseReturnValue
from flask_admin import expose
from sqlalchemy.orm import joinedload
from wtforms import BooleanField, RadioField, StringField

from portal.admin.base import Cells, Selected, SetupView, shown
from portal.admin.catalog import languages_form
from portal.admin.catalog.short_type_form import ShortTypeForm
from portal.admin.catalog.type_form import TypeForm
from portal.catalog import editing, lookup, pitfalls
from portal.catalog.models import ContentAccess, FamilyType, Sizing, SubscriptionType
from portal.catalog.spec import AccessSpec
from portal.core.errors import Conflict, Invalid
from portal.core.i18n import _, lazy, ngettext
from portal.core.input.validation import validate
from portal.core.output import formats
from portal.core.transactions import transaction
from portal.http.forms.base import DayField, Form, Required, errors_on, wants_saving
from portal.renewals import price_changes
from portal.tables.export import Money


class AccessForm(Form):
    code = StringField(lazy("Code"), [Required()])
    description = StringField(lazy("Description"), [Required()])
    description_in = languages_form.other_languages()
    needs_address = BooleanField(lazy("It goes by post, so ask its readers for an address"))

    def __init__(self, existing: ContentAccess | None) -> None:
        described = {
            "description": existing and (existing.descriptions or existing.description),
            "needs_address": existing and existing.needs_address,
        }
        super().__init__(data=languages_form.to_form(described, "description"))
        if existing:
            self.code.data, self.code.flags.readonly = existing.code, True

    def spec(self) -> AccessSpec:
        try:
            return validate(AccessSpec, languages_form.from_form(self.data, "description"))
        except Invalid as error:
            raise languages_form.at_its_input(error, "description") from None


class PriceChangeForm(Form):
    first_day = DayField(lazy("For charges from"), [Required()], default=price_changes.earliest_day)
    consent = RadioField(
        lazy("The new price applies"),
        choices=[
            ("needed", lazy("Only to those who agree. The others keep their price")),
            ("assumed", lazy("To all who do not switch renewal off")),
        ],
        default="needed",
    )


def _access_of(described: SubscriptionType) -> str:
    if described.access or not described.family:
        return ", ".join(described.access)
    codes = {code for each in described.family.children for code in each.child_type.access}
    return _("Members: %(access)s", access=", ".join(sorted(codes)) or "—")


def _seats_of(described: SubscriptionType) -> object:
    family = described.family
    if family and family.count and family.has_passes:
        return ngettext("%(num)d pass to give away", "%(num)d passes to give away", family.count)
    return (
        (family.count if family.sizing is Sizing.FIXED else family.sizing)
        if family
        else None
        if described.length
        else _("Child type")
    )


class TypeView(SetupView[SubscriptionType]):
    column_default_sort = ("id", False)
    record = SubscriptionType
    slug = "types"
    title = lazy("Catalog")
    new_label = lazy("New subscription type")

    column_labels = {
        "name": lazy("Name"),
        "code": lazy("Code"),
        "price": lazy("Price"),
        "vat": lazy("VAT"),
        "length": lazy("Length"),
        "access": lazy("Access"),
        "sizing": lazy("Seats"),
        "for_sale": lazy("For sale"),
    }
    column_sortable_list = ("name", "code", "price")
    column_formatters = {
        "price": shown(lambda each: None if each.price is None else Money(each.price)),
        "vat": shown(lambda each: formats.percent(each.vat) if each.length or each.vat else None),
        "access": shown(_access_of),
        "sizing": shown(_seats_of),
    }
    list_template = "staff/types.html"
    list_warnings = staticmethod(pitfalls.list_warnings)

    @expose("/start", methods=("GET", "POST"))
    def start(self) -> ResponseReturnValue:
        form = ShortTypeForm()
        if wants_saving() and form.validate():
            with errors_on(form):
                with transaction():
                    form.save()
                return _saved()
        return self.render("staff/plan_form.html", form=form, preview=form.preview())

    def export_rows(self, selected: Selected) -> Cells:
        children = joinedload(SubscriptionType.family).selectinload(FamilyType.children)
        return super().export_rows(selected.options(children))

    def get_query(self) -> Any:
        return super().get_query().options(joinedload(SubscriptionType.family))

    def edit(self, existing: SubscriptionType | None) -> ResponseReturnValue:
        form = TypeForm(existing)
        if form.validate_on_submit():
            with errors_on(form):
                with transaction():
                    spec = form.spec()
                    _refuse_taken_code(not existing and lookup.find(spec.code))
                    editing.save_types([spec])
                return _saved()
        affected = len(price_changes.find_affected(existing)) if existing else 0
        return self.render("staff/type_form.html", form=form, existing=existing, affected=affected)

    @expose("/<id:row_id>/renewals", methods=("GET", "POST"))
    def move_renewals(self, row_id: int) -> ResponseReturnValue:
        ordered = self.row(row_id)
        form = PriceChangeForm()
        if form.validate_on_submit() and form.first_day.data:
            with errors_on(form):
                with transaction():
                    count = price_changes.move(
                        ordered, form.first_day.data, needs_consent=form.consent.data == "needed"
                    )
                return self.done(
                    ordered,
                    ngettext(
                        "%(num)d cardholder is being told.",
                        "%(num)d cardholders are being told.",
                        count,
                    ),
                )
        hint = ngettext(
            "%(num)d automatic renewal has another price than the catalog.",
            "%(num)d automatic renewals have another price than the catalog.",
            len(price_changes.find_affected(ordered)),
        )
        hint += " " + _("Each cardholder is mailed now, with their old and their new amount.")
        heading = _("Move renewals of “%(name)s” to today's price", name=ordered.name)
        return self.ask(heading, form, button=_("Tell the cardholders"), about=ordered, hint=hint)


class AccessView(SetupView[ContentAccess]):
    column_default_sort = ("id", False)
    record = ContentAccess
    slug = "access"
    title = lazy("Access")
    new_label = lazy("New access")

    column_labels = {
        "code": lazy("Code"),
        "description": lazy("Description"),
        "needs_address": lazy("Postal address"),
    }
    column_sortable_list = tuple(column_labels)

    def edit(self, existing: ContentAccess | None) -> ResponseReturnValue:
        form = AccessForm(existing)
        if form.validate_on_submit():
            with errors_on(form):
                with transaction():
                    spec = form.spec()
                    _refuse_taken_code(not existing and spec.code in lookup.access_descriptions())
                    editing.save_access(spec)
                return _saved()
        return self.render("staff/access_form.html", form=form)


def _refuse_taken_code(is_taken: object) -> None:
    if is_taken:
        raise Conflict(_("This code is already in use."), field="code")


def _saved() -> ResponseReturnValue:
    flash(_("The catalog is saved."))
    return redirect(url_for(".index_view"))
