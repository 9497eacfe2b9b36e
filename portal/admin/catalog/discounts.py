"""The admin's view of discount codes, with what each has sold."""

from functools import cache

from flask.typing import ResponseReturnValue
from sqlalchemy import func
from wtforms import BooleanField, SelectMultipleField, StringField

from portal.admin.base import Cells, Selected, SetupView, shown
from portal.catalog import discounts, lookup
from portal.catalog.models import Discount
from portal.catalog.spec import DiscountSpec
from portal.core import money, urls
from portal.core.errors import Conflict
from portal.core.i18n import _, lazy
from portal.core.input.validation import validate
from portal.core.output import formats
from portal.core.sql import read_in_batches
from portal.core.transactions import transaction
from portal.http.forms.base import (
    AmountField,
    CountField,
    Form,
    RateField,
    Required,
    TimeField,
    errors_on,
)
from portal.orders.prices import discounting
from portal.tables.export import Money


class DiscountForm(Form):
    code = StringField(lazy("Code"), [Required()])
    percent = RateField(lazy("Percent off"))
    amount = AmountField(lazy("Or an amount off"))
    types = SelectMultipleField(
        lazy("For which types"), description=lazy("With no tick, it is for all.")
    )
    starts_at = TimeField(lazy("Start"))
    ends_at = TimeField(lazy("End"))
    max_uses = CountField(lazy("Uses in all"), description=lazy("Empty means no limit."))
    once_per_customer = BooleanField(
        lazy("Once for each customer"), description=lazy("Buyers must then be signed in.")
    )
    renewals = BooleanField(
        lazy("Also for automatic renewals"),
        description=lazy("Otherwise it is for the first period only."),
    )

    def spec(self) -> DiscountSpec:
        amount = None if self.amount.data is None else money.plain(self.amount.data)
        return validate(DiscountSpec, self.data | {"amount": amount})


def _size_of(discount: Discount) -> object:
    return formats.percent(discount.percent) if discount.percent else Money(discount.amount or 0)


class DiscountView(SetupView[Discount]):
    record = Discount
    slug = "discounts"
    title = lazy("Discounts")
    new_label = lazy("New discount")

    column_labels = {
        "code": lazy("Code"),
        "size": lazy("Discount"),
        "ends_at": lazy("End"),
        "uses": lazy("Uses"),
        "max_uses": lazy("Uses in all"),
        "paid_orders": lazy("Paid orders"),
        "revenue": lazy("Sold, with VAT"),
    }
    column_sortable_list = ("code", "ends_at")
    column_formatters = {
        "size": shown(_size_of),
        "uses": shown(lambda each: discounting.sold_by(each).uses),
        "paid_orders": shown(lambda each: discounting.sold_by(each).paid_orders),
        "revenue": shown(lambda each: Money(discounting.sold_by(each).revenue)),
    }

    def export_rows(self, selected: Selected) -> Cells:
        sold = discounting.select_sold().subquery()
        found = selected.outerjoin(sold, sold.c.discount_id == Discount.id).add_columns(
            Discount.code,
            Discount.percent,
            Discount.amount,
            Discount.ends_at,
            Discount.max_uses,
            func.coalesce(sold.c.uses, 0),
            func.coalesce(sold.c.orders, 0),
            func.coalesce(sold.c.revenue, 0),
        )
        in_percent = cache(formats.percent)
        for code, percent, amount, end, most, uses, orders, revenue in read_in_batches(found):
            size = in_percent(percent) if percent else Money(amount or 0)
            yield code, size, end, uses, most, orders, Money(revenue)

    def edit(self, existing: Discount | None) -> ResponseReturnValue:
        form = DiscountForm(obj=existing)
        form.types.choices = [(each.code, each.title) for each in lookup.standalone()]
        if existing:
            form.code.data, form.code.flags.readonly = existing.code, True
        if form.validate_on_submit():
            with errors_on(form):
                with transaction():
                    spec = form.spec()
                    if not existing and discounts.find(spec.code):
                        raise Conflict(_("This code is already in use."), field="code")
                    saved = discounts.save(spec)
                return self.done(saved, _("The changes are saved."))
        link = urls.absolute(f"/?discount={existing.code}") if existing else None
        return self.render("staff/discount.html", form=form, existing=existing, link=link)
