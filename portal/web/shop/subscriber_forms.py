"""The order forms for a signed-in customer, who also chooses what becomes of their present plan.

`orders/prices/plan_changes.py` works out the options:
 to upgrade now, to start when the plan ends, or to have both.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from flask import request
from sqlalchemy import ColumnElement
from wtforms import RadioField, SelectMultipleField

from portal.accounts.models import User
from portal.catalog import lookup
from portal.catalog.models import SubscriptionType
from portal.core import clock
from portal.core.errors import Invalid
from portal.core.i18n import _, lazy
from portal.core.output import formats
from portal.family import queries
from portal.family.models import Family, Seat
from portal.family.renewing import renewal
from portal.family.renewing.renewal import Room
from portal.http import sessions
from portal.http.forms.base import wants_saving
from portal.orders import settling
from portal.orders.models import Order
from portal.orders.placing import Details
from portal.orders.prices import plan_changes
from portal.orders.prices.plan_changes import Holding, Option, Preview
from portal.orders.prices.pricing import PricedOrder
from portal.plans import holding
from portal.plans.dates_and_credit import OrderKind
from portal.plans.models import Plan
from portal.subscriptions import periods
from portal.subscriptions.models import Subscription
from portal.web.shop.order_forms import PurchaseForm
from portal.web.shop.order_prefill import DEFAULT_COUNT

# With more members than this, the form does not list them. The owner then chooses who stays by
# removing the others on the family's page.
MOST_MEMBERS_TO_CHOOSE_FROM = 200


class SubscriberForm(PurchaseForm):
    """An order that may renew or replace one of the customer's plans.

    `option` says how the new plan relates to the present one. `staying` says which members keep a
    seat, if the new plan has too few or the family has already ended.
    """

    option = RadioField(lazy("What about your present subscription?"), validate_choice=False)
    staying = SelectMultipleField(lazy("Who stays"), coerce=int, validate_choice=False)

    def __init__(self, types: Sequence[SubscriptionType], **defaults: Any) -> None:
        self.customer = sessions.user()
        super().__init__(types, **defaults)
        self.options = {each.key: each for each in self.offered_options()}
        self.option.choices = [(key, self._describe(each)) for key, each in self.options.items()]
        if self.replaced_payment and request.method == "GET":
            self.option.data = self._key_of(settling.order_of(self.replaced_payment))
        # An option is stale if it was picked for another type, or the customer's plans have changed
        # since.
        self.has_stale_option = self.option.data not in (None, *self.options)
        if self.option.data not in self.options:
            self.option.data = next(iter(self.options))
        self.chosen = self.options[self.option.data]
        held = self.chosen.held
        if self.has_count and not (self.count.raw_data or self.replaced_payment or wants_saving()):
            self.count.data = suggested_count(held)
        if self.auto_renew and self.present_renewal:
            self.auto_renew.label.text = _("Keep renewing automatically")
            if request.method == "GET" and not self.replaced_payment:
                self.auto_renew.data = True
        self._offer_members(held.family if held else None)

    def offered_options(self) -> Sequence[Option]:
        """Return the ways in which the chosen type can be ordered. The first is the default."""
        return plan_changes.options(plan_changes.holdings_of(self.customer), self.ordered)

    @property
    def present_renewal(self) -> Plan | None:
        """The automatic renewal of the plan that this order follows or replaces, if any."""
        return self.chosen.held.renewal if self.chosen.held else None

    @property
    def needs_a_look(self) -> bool:
        return bool(periods.held_by(self.customer)) or self.chosen.held is not None

    @property
    def is_late_renewal(self) -> bool:
        """Whether the order renews a family that has already ended."""
        family = self.chosen.held.family if self.chosen.held and self.ordered.family else None
        return family is not None and family.has_ended

    def price_order(self) -> PricedOrder:
        return plan_changes.price_order(self.chosen, self.ordered, self.lines(), self.bill_to())

    @property
    def builds_on(self) -> Subscription | None:
        return self.chosen.held.period if self.chosen.held else None

    def preview(self, priced: PricedOrder) -> Preview:
        return plan_changes.preview(self.customer, self.chosen, priced)

    def order_details(self) -> Details:
        """Return which members stay or leave."""
        if self.has_stale_option:
            raise Invalid(_("Your choices have changed. Check them, and order again."))
        room = self.preview(self.price_payable_order()).room
        staying = self.staying.data or []
        leaving = []
        if not (room and room.carried and (room.crowded_out or self.is_late_renewal)):
            staying = []
        elif len(staying) > room.carried:
            raise Invalid(_("Choose at most %(max)s.", max=room.carried), field="staying")
        elif self.is_late_renewal:
            leaving = [each.id for each in self.members if each.id not in staying]
        return Details(staying=staying, leaving=leaving)

    def _key_of(self, order: Order) -> str | None:
        """Return the option with which an unpaid order was placed, if it is still offered."""
        same_kind = {key: each for key, each in self.options.items() if each.kind is order.kind}
        plans = {key: each.held and each.held.plan for key, each in same_kind.items()}
        return next((key for key in plans if plans[key] is order.plan), None)

    def _offer_members(self, family: Family | None) -> None:
        """List the members who could stay as choices for `staying`, unless there are too many."""
        limit, rule = MOST_MEMBERS_TO_CHOOSE_FROM, self.ordered.family
        members: Sequence[User] = []
        if family and rule:
            can_stay: ColumnElement[bool] = Seat.type_id.in_(
                [each.child_type_id for each in rule.children]
            )
            can_stay &= renewal.needs_seat_under(self.ordered, family)
            members = queries.longest_standing_members(family.last_term, can_stay, limit=limit + 1)
        self.members: Sequence[User] = members if len(members) <= limit else []
        self.staying.choices = [(user.id, user.name_and_address) for user in self.members]
        if self.is_late_renewal:
            self.staying.label.text = _("Who comes along")
            # Tick everyone at first. Once the list has been shown, no tick means that nobody comes.
            if "members_shown" not in request.form:
                gone = (
                    settling.order_of(self.replaced_payment).leaving
                    if self.replaced_payment
                    else []
                )
                self.staying.data = [user.id for user in self.members if user.id not in gone]

    def members_without_type(self, room: Room) -> Iterator[tuple[str, int, Sequence[User]]]:
        """Yield each child type that the new plan lacks, its number of members, and the first."""
        assert self.chosen.held and self.chosen.held.family  # noqa: PT018
        term = self.chosen.held.family.last_term
        for type_id, count in room.without_type.items():
            first = queries.longest_standing_members(term, Seat.type_id == type_id, limit=10)
            yield lookup.get_by_id(type_id).title, count, first

    def _describe(self, option: Option) -> str:
        held = option.held
        if held is None:
            return _("Keep it, and have this one as well")
        # A family goes on from its last term, whatever was to follow that.
        family = (
            held.family
            if held.family and not held.family.has_ended and self.ordered.family
            else None
        )
        last = family.last_term.subscription if family else held.period
        about = {"name": held.family.title if held.family and last.type.family else last.type.title}
        if option.kind is OrderKind.UPGRADE:
            return _("Change from “%(name)s” now, with credit for its unused time", **about)
        if last.has_ended:
            return _("Go on from “%(name)s”, which has ended", **about)
        day = formats.day(last.end_at)
        if last.type is self.ordered:
            day = formats.day(last.start_at) if last.is_grace else day
            return _("Renew “%(name)s” from %(day)s", day=day, **about)
        return _("Change when “%(name)s” ends, on %(day)s", day=day, **about)


class RenewalForm(SubscriberForm):
    """An order for a family's next term."""

    def __init__(self, types: Sequence[SubscriptionType], family: Family) -> None:
        self.family = family
        super().__init__(types, subscription_type=renewal.suggest_type(family, types).code)

    def offered_options(self) -> Sequence[Option]:
        return [
            Option(
                OrderKind.NEXT, plan_changes.holding_of_plan(holding.plan_of_family(self.family))
            )
        ]


class UpgradeForm(SubscriberForm):
    """An order that replaces a plan, a gift or a seat now, with credit for its unused time."""

    def __init__(self, types: Sequence[SubscriptionType], held: Holding) -> None:
        self.held, self.old = held, held.running
        super().__init__(types)

    def offered_options(self) -> Sequence[Option]:
        return [Option(OrderKind.UPGRADE, self.held)]


class ContinuationForm(SubscriberForm):
    """An order that starts when a subscription ends. A plan of the customer's own is renewed."""

    def __init__(self, types: Sequence[SubscriptionType], ending: Subscription) -> None:
        self.ending = ending
        super().__init__(types)

    def offered_options(self) -> Sequence[Option]:
        usual = super().offered_options()
        following = [each for each in usual if each.kind is OrderKind.NEXT and each.held]
        if joining := [each for each in following if each.held and self._leaves_no_gap(each.held)]:
            return joining
        if self.ending.has_ended:
            return [Option(OrderKind.BOTH)] if following else usual
        return [Option(OrderKind.NEXT, Holding(None, self.ending, None))]

    def _leaves_no_gap(self, held: Holding) -> bool:
        """Tell whether this is what ends, or what has come to follow it since the mail."""
        ending = self.ending
        if held.period is ending or (held.plan and held.plan.id == ending.plan_id):
            return True
        first = held.running or held.period
        is_alike = not set(held.type.access).isdisjoint(self.ordered.access)
        return is_alike and first.start_at <= max(ending.end_at, clock.now()) < held.period.end_at


def suggested_count(held: Holding | None) -> int:
    """Return the number of seats to prefill: as many as the plan's family has, or the default."""
    return queries.size_of(held.family.last_term) if held and held.family else DEFAULT_COUNT
