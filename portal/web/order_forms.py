"""The shop's forms. They say what is wanted; every price comes from the catalog."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import wtforms
from flask import request
from werkzeug.datastructures import MultiDict
from wtforms import (
    BooleanField,
    FieldList,
    FormField,
    HiddenField,
    RadioField,
    SelectField,
    SelectMultipleField,
)

from portal.accounts import throttles, users
from portal.accounts.actors import GUEST, Actor
from portal.accounts.models import User
from portal.billing import gateways
from portal.catalog.models import Sizing, SubscriptionType
from portal.core import clock, formats
from portal.core.errors import Invalid
from portal.core.i18n import _, lazy
from portal.core.text import new_code
from portal.family import overview, renewal
from portal.family.models import Family
from portal.family.plans import Line, plan_seats
from portal.family.renewal import Wishes
from portal.http import client, labels, sessions
from portal.http.forms import (
    CountField,
    EmailField,
    Form,
    MessageField,
    NameField,
    Required,
    submission_key,
    wants_saving,
)
from portal.http.gift_form import GiftFields
from portal.orders import additions, auto_renewal, placing, pricing, upgrades
from portal.orders.forecast import Forecast, forecast
from portal.orders.pricing import Quote
from portal.payments import ledger
from portal.payments.models import BillingDetails, Gateway, Payment
from portal.subscriptions.models import Subscription

# More members than this are chosen by removing them on the family's page.
MOST_MEMBERS_TO_CHOOSE_FROM = 200


class BillingFields(wtforms.Form):
    company = NameField(lazy("Company name"), render_kw={"autocomplete": "organization"})
    address = MessageField(lazy("Address"), render_kw={"autocomplete": "street-address"})
    company_id = NameField(lazy("Company ID"))
    tax_id = NameField(lazy("Tax ID"))
    vat_id = NameField(lazy("VAT ID"))

    def details(self) -> BillingDetails | None:
        if not any(self.data.values()):
            return None
        if not self.company.data:
            raise Invalid(_("This is required."), field="billing.company")
        return BillingDetails(**self.data)


class CountRow(wtforms.Form):
    count = CountField(lazy("Number of places"))


class PayingForm(Form):
    """Who pays, and how. A subclass says for what."""

    request_key = HiddenField(default=new_code)
    email = EmailField(lazy("Your email address"), [Required()])
    billing = FormField(BillingFields)
    gateway = RadioField(lazy("Pay by"))
    auto_renew = BooleanField(
        lazy("Renew automatically with this card"),
        description=lazy("You can switch this off at any time, under your subscriptions."),
    )
    can_auto_renew = True

    def __init__(self, **defaults: Any) -> None:
        offered = list(gateways.offered())
        if request.method == "GET":  # A link may fill the form in.
            defaults |= {"gateway": offered[0] if offered else None}
        super().__init__(**defaults)
        if request.method == "GET":
            for name in request.args.keys() & self._fields.keys() - {
                "request_key",
                "billing",
                "auto_renew",
            }:
                self[name].process(MultiDict(request.args))
        self.gateway.choices = [(each.value, labels.label(each)) for each in offered]
        self.buyer = sessions.visitor()
        if self.buyer:
            del self.email
        if not self.can_auto_renew or Gateway.STRIPE not in offered:
            del self.auto_renew

    def quote(self) -> Quote:
        raise NotImplementedError

    def order_options(self) -> dict[str, Any]:
        return {}

    def forecast(self, quote: Quote) -> Forecast | None:
        """A guest is shown no dates: they would tell what the address holds."""
        if self.buyer is None:
            return None
        return forecast(self.buyer, quote.package, wishes=Wishes(is_own=True))

    def place(self) -> Payment:
        request_key = f"shop:{submission_key()}"
        if first := ledger.made_for(request_key):
            return first
        self._count_order()
        buyer = self.buyer or self._guest()
        return placing.place(
            buyer,
            self.quote(),
            gateway=Gateway(self.gateway.data),
            billing=self.billing.form.details(),
            auto_renews=bool(self.auto_renew and self.auto_renew.data),
            request_key=request_key,
            by=Actor.customer(buyer) if self.buyer else GUEST,
            **self.order_options(),
        )

    def _count_order(self) -> None:
        """Limit the orders of someone who has not shown that the address is theirs."""
        if self.buyer and not self.buyer.is_only_registered:
            return
        throttles.ORDERS_BY_ADDRESS.spend(self.buyer.email if self.buyer else self.email.data)
        if self.gateway.data == Gateway.BANK_TRANSFER:  # Only that sends mail before it is paid.
            throttles.MAIL_BY_SENDER.spend(client.sender())

    def _guest(self) -> User:
        email = self.email.data or ""
        return users.find_or_create(email, source="shop", locale=formats.language())[0]


class PurchaseForm(PayingForm):
    subscription_type = SelectField(lazy("Subscription"))
    count = CountField(lazy("Number of places"), default=5)

    def __init__(self, types: Sequence[SubscriptionType], **defaults: Any) -> None:
        super().__init__(**{"subscription_type": types[0].code} | defaults)
        self.types = {each.code: each for each in types}
        self.subscription_type.choices = [(each.code, each.name) for each in types]
        if not self.has_count:
            self.count.process(None)  # What was typed for another type is no mistake.
        elif not (self.count.raw_data or wants_saving()):
            self.count.data = self.count.object_data  # The type before this one had no such field.

    @property
    def ordered(self) -> SubscriptionType:
        return self.types.get(self.subscription_type.data) or next(iter(self.types.values()))

    @property
    def has_count(self) -> bool:
        return self.ordered.sizing is Sizing.DYNAMIC

    def lines(self) -> list[Line]:
        return [Line(self.ordered, self.count.data if self.has_count else None)]

    def quote(self) -> Quote:
        return pricing.quote(self.ordered, self.lines())


class UpgradeForm(PurchaseForm):
    def __init__(self, types: Sequence[SubscriptionType], old: Subscription) -> None:
        super().__init__(types)
        self.old = old

    def quote(self) -> Quote:
        return upgrades.quote(self.old, self.ordered, self.lines())

    def forecast(self, quote: Quote) -> None:
        return None


class AdditionForm(PayingForm):
    can_auto_renew = False
    items = FieldList(FormField(CountRow), max_entries=100)

    def __init__(self, family: Family) -> None:
        self.family, self.ordered = family, family.current_term.subscription.type
        options = self.ordered.family.children if self.ordered.family else []
        is_custom = self.ordered.sizing is Sizing.CUSTOM
        self.offered = [option.child_type for option in options] if is_custom else [self.ordered]
        super().__init__(
            items=[{"count": None if index else 1} for index in range(len(self.offered))]
        )

    def quote(self) -> Quote:
        lines = [
            Line(item_type, row.form.count.data, field_prefix=f"items[{index}].")
            for index, (item_type, row) in enumerate(zip(self.offered, self.items, strict=False))
        ]
        return additions.quote(
            self.family, self.ordered, [line for line in lines if line.count] or lines[:1]
        )

    def forecast(self, quote: Quote) -> None:
        return None


class GiftForm(PurchaseForm, GiftFields):
    can_auto_renew = False
    delivery = RadioField(
        lazy("How it reaches them"),
        choices=[
            ("mail", lazy("By email, on the day I choose")),
            ("in_person", lazy("I will hand over a printed card")),
        ],
        default="mail",
    )
    gift_from = NameField(lazy("From"), [Required()])

    def forecast(self, quote: Quote) -> None:
        return None

    def order_options(self) -> dict[str, Any]:
        gift = self.gift_details(in_person=self.delivery.data == "in_person")
        return {"gift": gift, "meta": gift.as_metadata()}


def _left_out_by(family: Family, ordered: SubscriptionType) -> int:
    count = family.last_term.plan.total if ordered.sizing is Sizing.DYNAMIC else None
    plan = plan_seats(ordered, [Line(ordered, count)])
    assert plan is not None
    return renewal.room_in(plan, family).left_out


class RenewalForm(PurchaseForm):
    staying = SelectMultipleField(lazy("Who stays"), coerce=int, validate_choice=False)

    def __init__(self, types: Sequence[SubscriptionType], family: Family) -> None:
        last = family.last_term
        same = last.subscription.type
        suggested = same if same in types else min(types, key=partial(_left_out_by, family))
        super().__init__(types, count=last.plan.total, subscription_type=suggested.code)
        self.family = family
        self.renews_by_card = any(
            each.is_on and each.family is family for each in auto_renewal.of(family.owner)
        )
        members = overview.longest_standing(last, limit=MOST_MEMBERS_TO_CHOOSE_FROM + 1)
        fits = len(members) <= MOST_MEMBERS_TO_CHOOSE_FROM
        self.staying.choices = [(user.id, user.name_and_address) for user in members if fits]

    def forecast(self, quote: Quote) -> Forecast:
        is_in_time = renewal.is_in_time(self.family, clock.now())
        wishes = Wishes(self.family if is_in_time else None, is_own=True)
        return forecast(self.family.owner, quote.package, wishes=wishes)

    def order_options(self) -> dict[str, Any]:
        staying, room = self.staying.data or [], self.forecast(self.quote()).room
        if room and room.left_out and len(staying) > room.carried:
            raise Invalid(_("Choose at most %(max)s.", max=room.carried), field="staying")
        return {"renews": self.family, "staying": staying if room and room.left_out else []}
