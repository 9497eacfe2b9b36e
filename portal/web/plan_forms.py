"""The order forms for a signed-in customer, who also chooses what becomes of their present plan.

A plan is a family or a single subscription that the customer holds. `orders/plan_changes.py` works
out the options: to upgrade now, to start when the plan ends, or to have both.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from typing import Any

from flask import request
from sqlalchemy import ColumnElement
from wtforms import RadioField, SelectMultipleField

from portal.accounts.models import User
from portal.catalog import lookup
from portal.catalog.models import Sizing, SubscriptionType
from portal.core import formats
from portal.core.errors import Invalid
from portal.core.i18n import _, lazy
from portal.family import queries, renewal
from portal.family.models import Family, Seat
from portal.family.renewal import Room
from portal.family.seat_plans import Line, plan_seats
from portal.http import sessions
from portal.http.forms import wants_saving
from portal.orders import auto_renewal, plan_changes
from portal.orders.models import AutoRenewal
from portal.orders.plan_changes import Option, Plan, Preview, Way
from portal.orders.pricing import Quote
from portal.subscriptions.models import Subscription
from portal.web.order_forms import PurchaseForm
from portal.web.paying_form import DEFAULT_COUNT

# With more members than this, the form does not list them. The owner then chooses who stays by
# removing the others on the family's page.
MOST_MEMBERS_TO_CHOOSE_FROM = 200


class PlanForm(PurchaseForm):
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
        # An option is stale if it was picked for another type, or the customer's plans have changed
        # since.
        self.has_stale_option = self.option.data not in (None, *self.options)
        if self.option.data not in self.options:
            self.option.data = next(iter(self.options))
        self.chosen = self.options[self.option.data]
        plan = self.chosen.plan
        if self.has_count and not (self.count.raw_data or self.replaced_payment or wants_saving()):
            self.count.data = suggested_count(plan)
        if self.auto_renew and self.present_renewal:
            self.auto_renew.label.text = _("Keep renewing automatically")
            if request.method == "GET":
                self.auto_renew.data = True
        self._offer_members(plan.family if plan else None)

    def offered_options(self) -> Sequence[Option]:
        """Return the ways in which the chosen type can be ordered. The first is the default."""
        return plan_changes.options(plan_changes.plans_of(self.customer), self.ordered)

    @property
    def present_renewal(self) -> AutoRenewal | None:
        """The automatic renewal of the plan that this order follows or replaces, if any."""
        return self.chosen.plan.renewal if self.chosen.plan else None

    @property
    def is_late_renewal(self) -> bool:
        """Whether the order renews a family that has already ended."""
        family = self.chosen.family_renewed_by(self.ordered)
        return family is not None and family.has_ended

    def quote(self) -> Quote:
        return plan_changes.quote(self.chosen, self.ordered, self.lines(), self.bill_to())

    @property
    def builds_on(self) -> Subscription | None:
        return self.chosen.plan.period if self.chosen.plan else None

    def preview(self, quote: Quote) -> Preview:
        return plan_changes.preview(self.customer, self.chosen, quote)

    def order_options(self) -> dict[str, Any]:
        """Return which plan the order replaces or renews, and which members stay or leave."""
        if self.has_stale_option:
            raise Invalid(_("Your choices have changed. Check them, and order again."))
        plan, room = self.chosen.plan, self.preview(self.quote()).room
        staying, leaving = self.staying.data or [], []
        if not (room and room.carried and (room.crowded_out or self.is_late_renewal)):
            staying = []
        elif len(staying) > room.carried:
            raise Invalid(_("Choose at most %(max)s.", max=room.carried), field="staying")
        elif self.is_late_renewal:
            leaving = [each.id for each in self.members if each.id not in staying]
        return {
            "plan_choice": self.chosen.choice,
            "replaces": plan.period if plan else None,
            "renews": self.chosen.family_renewed_by(self.ordered),
            "staying": staying,
            "leaving": leaving,
        }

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
                self.staying.data = [user.id for user in self.members]

    def members_without_type(self, room: Room) -> Iterator[tuple[str, int, Sequence[User]]]:
        """Yield each child type that the new plan lacks, its number of members, and the first."""
        assert self.chosen.plan and self.chosen.plan.family  # noqa: PT018
        term = self.chosen.plan.family.last_term
        for type_id, count in room.without_type.items():
            first = queries.longest_standing_members(term, Seat.type_id == type_id, limit=10)
            yield lookup.get_by_id(type_id).title, count, first

    def _describe(self, option: Option) -> str:
        if option.plan is None:
            return _("Keep it, and have this one as well")
        plan = option.plan
        about = {"name": plan.family.title if plan.family else plan.type.title}
        if option.way is Way.UPGRADE:
            return _("Change from “%(name)s” now, with credit for its unused time", **about)
        if plan.period.has_ended:
            return _("Go on from “%(name)s”, which has ended", **about)
        if plan.type is self.ordered:
            return _("Renew “%(name)s” from %(day)s", day=formats.day(plan.end_at), **about)
        return _("Change when “%(name)s” ends, on %(day)s", day=formats.day(plan.end_at), **about)

    @cached_property
    def renewals(self) -> list[AutoRenewal]:
        """The customer's automatic renewals that are switched on."""
        return [each for each in auto_renewal.list_live(self.customer) if each.is_on]


class RenewalForm(PlanForm):
    """An order for a family's next term.

    It suggests the family's present type, or else the one that leaves out the fewest members.
    """

    def __init__(self, types: Sequence[SubscriptionType], family: Family) -> None:
        self.family, same = family, family.last_term.subscription.type
        suggested = (
            same if same in types else min(types, key=partial(_count_members_left_out, family))
        )
        super().__init__(types, subscription_type=suggested.code)

    def offered_options(self) -> Sequence[Option]:
        return [Option(Way.NEXT, plan_changes.plan_of_family(self.family, self.renewals))]


class UpgradeForm(PlanForm):
    """An order that replaces one subscription now, with credit for its unused time."""

    def __init__(self, types: Sequence[SubscriptionType], old: Subscription) -> None:
        self.old = old
        super().__init__(types)

    def offered_options(self) -> Sequence[Option]:
        term, renewed = (
            queries.find_term_of_parent(self.old),
            auto_renewal.find_for(self.old, self.renewals),
        )
        return [
            Option(Way.UPGRADE, Plan(self.old, self.old, term.family if term else None, renewed))
        ]


def suggested_count(plan: Plan | None) -> int:
    """Return the number of seats to prefill: as many as the plan's family has, or the default."""
    return plan.family.last_term.plan.total if plan and plan.family else DEFAULT_COUNT


def _count_members_left_out(family: Family, ordered: SubscriptionType) -> int:
    """Return how many of the family's members would have no seat if it renewed as this type."""
    count = family.last_term.plan.total if ordered.sizing is Sizing.DYNAMIC else None
    return renewal.room_in(ordered, plan_seats(ordered, [Line(ordered, count)]), family).left_out
