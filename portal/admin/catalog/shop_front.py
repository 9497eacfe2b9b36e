"""The admin's page for the shop's headline, its recommended type and its offer at an end."""

from flask import flash, redirect, request
from flask.typing import ResponseReturnValue
from flask_admin import expose
from wtforms import SelectField, StringField

from portal.admin.base import PageView
from portal.admin.catalog import languages_form
from portal.catalog import discounts, lookup, shop_front
from portal.catalog.spec import ShopSpec
from portal.core.errors import Invalid
from portal.core.i18n import _, lazy
from portal.core.input.validation import validate
from portal.core.transactions import transaction
from portal.http.audience import Audience
from portal.http.forms.base import Form, errors_on

_TEXTS = ("headline", "lead")


class ShopForm(Form):
    headline = StringField(lazy("Headline"))
    headline_in = languages_form.other_languages()
    lead = StringField(lazy("The line under it"))
    lead_in = languages_form.other_languages()
    recommended = SelectField(lazy("Recommended type"), default="")
    ending_type = SelectField(
        lazy("Subscription type"),
        default="",
        description=lazy("Without one, the cheapest type that gives the same access is offered."),
    )
    ending_discount = SelectField(lazy("Discount code"), default="")

    def __init__(self) -> None:
        super().__init__(data=languages_form.to_form(shop_front.describe(), *_TEXTS))
        types = [("", "—"), *((each.code, each.title) for each in lookup.for_sale())]
        self.recommended.choices = types
        self.ending_type.choices = types
        self.ending_discount.choices = [
            ("", "—"),
            *((e.code, e.code) for e in discounts.list_all()),
        ]

    def spec(self) -> ShopSpec:
        typed = languages_form.from_form(self.data, *_TEXTS)
        try:
            return validate(ShopSpec, {name: value for name, value in typed.items() if value})
        except Invalid as error:
            raise languages_form.at_its_input(error, *_TEXTS) from None


class ShopFrontView(PageView):
    audience = Audience.ADMIN
    section = "setup"
    slug = "shop"
    title = lazy("Shop")

    @expose("/", methods=("GET", "POST"))
    def index(self) -> ResponseReturnValue:
        form = ShopForm()
        if form.validate_on_submit():
            with errors_on(form):
                with transaction():
                    shop_front.save(form.spec())
                flash(_("The catalog is saved."))
                return redirect(request.path)
        return self.render("staff/shop_front.html", form=form)
