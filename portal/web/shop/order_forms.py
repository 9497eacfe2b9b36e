"""The shop's forms for a purchase, for added seats and for a gift.

Each builds on `paying_form.py`. The forms for a customer who may already have a plan are in
`subscriber_forms.py`.
"""

from collections.abc import Sequence
from typing import Any, Literal

import wtforms
from flask import request
from wtforms import (
    FieldList,
    FormField,
    RadioField,
    SelectField,
)

from portal.accounts import postal_addresses
from portal.accounts.postal import Postal
from portal.catalog import lookup
from portal.catalog.intro import Intro
from portal.catalog.models import Discount, RenewalMode, Sizing, SubscriptionType
from portal.core.i18n import _, lazy
from portal.core.settings import settings
from portal.family.models import Family
from portal.family.seating import Line
from portal.http import sessions
from portal.http.forms.base import CountField, NameField, Required, wants_saving
from portal.http.forms.gift_details import GiftFields
from portal.http.forms.postal_address import PostalFields, values_of
from portal.orders import seat_orders, settling
from portal.orders.placing import Details
from portal.orders.prices import discounting, plan_changes
from portal.orders.prices.plan_changes import Option
from portal.orders.prices.pricing import PricedOrder
from portal.payments.models import BANK_TRANSFER
from portal.plans.dates_and_credit import OrderKind
from portal.plans.models import CARD
from portal.subscriptions.models import Subscription
from portal.web.shop import first_timers
from portal.web.shop.order_prefill import DEFAULT_COUNT, find_replaced_payment
from portal.web.shop.paying_form import PayingForm


class CountRow(wtforms.Form):
    count = CountField(lazy("Number of places"))


class PurchaseForm(PayingForm):
    """An order for one of the given subscription types, with a count if it is sold by the seat."""

    subscription_type = SelectField(lazy("Subscription"))
    count = CountField(lazy("Number of places"), default=DEFAULT_COUNT)
    postal = FormField(PostalFields)

    def __init__(self, types: Sequence[SubscriptionType], **defaults: Any) -> None:
        if buyer := sessions.visitor():
            defaults["postal"] = values_of(postal_addresses.find(buyer), buyer.name)
        super().__init__(**{"subscription_type": types[0].code} | defaults)
        self.types = {each.code: each for each in types}
        self.subscription_type.choices = [(each.code, each.title) for each in types]
        if not self.has_count:
            # Discard a count that was typed for another type, so that it causes no error.
            self.count.process(None)
        elif not (self.count.raw_data or wants_saving()):
            # The type that was chosen before had no count field, so start from the default.
            self.count.data = self.count.object_data
        if self.auto_renew:
            self._offer_renewal()

    def _offer_renewal(self) -> None:
        """Tick the renewal if the type says so, and offer no transfer if it always renews."""
        mode = self.ordered.renewal
        if set(settings.stripe_methods) - {CARD}:
            self.auto_renew.label.text = _("Renew automatically")
        if mode is RenewalMode.PRESELECTED and not (self.is_submitted() or self.replaced_payment):
            self.auto_renew.data = True
        if mode is RenewalMode.ALWAYS:
            ways = [each for each in self.ways_to_pay if each[0] != BANK_TRANSFER]
            self.gateway.choices = ways
            if self.gateway.data == BANK_TRANSFER and not wants_saving():
                self.gateway.data = ways[0][0]

    def must_renew(self, priced: PricedOrder | None) -> bool:
        is_trial = bool(priced and priced.intro and priced.intro.trial)
        return bool(self.auto_renew) and (is_trial or self.ordered.renewal is RenewalMode.ALWAYS)

    def with_intro(self, priced: PricedOrder) -> PricedOrder:
        intro = Intro.of(self.ordered)
        gets_it = intro is not None and self.why_no_intro() is None
        return discounting.apply_intro(priced, intro) if gets_it else priced

    def why_no_intro(self) -> Literal["not_first_time", "code", "no_card"] | None:
        """Return why the order does not get the intro that its type has, if it does not."""
        intro = Intro.of(self.ordered) if self.is_for_the_buyer else None
        if intro is None:
            return None
        if not first_timers.is_one(self.buyer, self.email.data if self.email else None):
            return "not_first_time"
        if self.discount:
            return "code"
        return "no_card" if intro.trial and not self.is_by_card else None

    @property
    def ordered(self) -> SubscriptionType:
        """The chosen subscription type, or the first one if the choice is not valid."""
        return self.types.get(self.subscription_type.data) or next(iter(self.types.values()))

    @property
    def has_count(self) -> bool:
        """Whether the buyer chooses the number of seats for this type."""
        return self.ordered.sizing is Sizing.DYNAMIC

    @property
    def asks_postal_address(self) -> bool:
        may_give = self.buyer is None or not self.buyer.must_confirm
        return self.is_for_the_buyer and may_give and lookup.needs_address(self.ordered)

    def postal_address(self) -> Postal | None:
        return self.postal.form.postal("postal.") if self.asks_postal_address else None

    def lines(self) -> list[Line]:
        return [Line(self.ordered, self.count.data if self.has_count else None)]

    def price_order(self) -> PricedOrder:
        kind = OrderKind.NEXT if self.is_for_the_buyer else OrderKind.GIFT
        return plan_changes.price_order(Option(kind), self.ordered, self.lines(), self.bill_to())

    @property
    def asks_country(self) -> bool:
        return bool(self.ordered.vat_by_country)

    def takes(self, discount: Discount) -> bool:
        return discounting.is_for(discount, self.ordered)

    def price_list(self) -> object:
        return [(each.code, each.price, each.tiers, Intro.of(each)) for each in self.types.values()]


class AdditionForm(PayingForm):
    """An order for more seats in an existing family, with a row for each type of seat."""

    can_auto_renew = False
    items = FieldList(FormField(CountRow), max_entries=100)

    def __init__(self, family: Family) -> None:
        self.family, self.ordered = family, family.current_term.subscription.type
        options = self.ordered.family.children if self.ordered.family else []
        is_custom = self.ordered.sizing is Sizing.CUSTOM
        self.offered = [option.child_type for option in options] if is_custom else [self.ordered]
        counts = {self.offered[0].id: 1}
        if (replaced := find_replaced_payment()) and (seats := settling.order_of(replaced).seats):
            counts = seats.counts if is_custom else {self.ordered.id: seats.total}
        super().__init__(items=[{"count": counts.get(each.id)} for each in self.offered])
        if self.discount_code:
            del self.discount_code

    def price_order(self) -> PricedOrder:
        lines = [
            Line(item_type, row.form.count.data, field_prefix=f"items[{index}].")
            for index, (item_type, row) in enumerate(zip(self.offered, self.items, strict=False))
        ]
        wanted = [line for line in lines if line.count] or lines[:1]
        bill_to = seat_orders.with_zero_vat_of(self.family, self.bill_to())
        return seat_orders.price_order(self.family, self.ordered, wanted, bill_to=bill_to)

    @property
    def builds_on(self) -> Subscription:
        return self.family.current_term.subscription

    @property
    def asks_country(self) -> bool:
        return any(each.vat_by_country for each in (self.ordered, *self.offered))


class GiftForm(PurchaseForm, GiftFields):
    """An order for someone else, which is delivered by mail or on a printed card."""

    can_auto_renew = is_for_the_buyer = False
    delivery = RadioField(
        lazy("How it reaches them"),
        choices=[
            ("now", lazy("Send it now, by email")),
            ("mail", lazy("By email, on the day I choose")),
            ("in_person", lazy("I will hand over a printed card")),
        ],
        default=lambda: "mail" if request.values.get("gift_day") else "now",
    )
    gift_from = NameField(lazy("From"), [Required()])

    def order_details(self) -> Details:
        gift = self.gift_details(
            in_person=self.delivery.data == "in_person", at_once=self.delivery.data == "now"
        )
        return Details(gift=gift, meta=gift.as_metadata())
