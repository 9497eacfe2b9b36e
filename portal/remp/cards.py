"""Bringing over the Stripe cards that REMP charges itself, as automatic renewals that are on hold.

A renewal on hold is never charged or announced. `take_over` ends the hold, and from then on no
import changes that renewal, whatever becomes of its row in REMP.
"""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import partial
from typing import Any

from sqlalchemy import func, select, update

from portal.catalog.models import Sizing
from portal.core import clock, money
from portal.core.db import db
from portal.core.transactions import lock_all
from portal.family import queries
from portal.family.models import Term
from portal.orders import additions, auto_renewal, paid_time, pricing
from portal.orders.auto_renewal import SavedCard
from portal.plans import holding
from portal.plans.models import Plan, PlanPrice, PlanState, Prices
from portal.plans.schedule import GIVE_UP_AFTER
from portal.remp import steps
from portal.remp.catalog import Product, Products
from portal.remp.remarks import Remark
from portal.remp.source import Row, Source
from portal.remp.steps import Account, Item, Step, text_of
from portal.subscriptions.models import Subscription

# The other states are history: what they charged comes over as payments.
_TO_CHARGE = "state IN ('active', 'pending')"
_COLUMNS = (
    "id user_id state parent_payment_id payment_method_id cid payment_gateway_id "
    "subscription_type_id next_subscription_type_id charge_at expires_at custom_amount"
)
_MOST_DECLINES = 50


def step(source: Source, products: Products) -> Step:
    total = source.count("recurrent_payments", _TO_CHARGE)
    return Step(
        "recurrent_payments", total, _read(source), partial(_write, products), remove=_remove
    )


def _read(source: Source) -> Iterator[list[Row]]:
    gateways = {each["id"]: each["code"] for each in source.select("payment_gateways", "id code")}
    for rows in source.batches("recurrent_payments", _COLUMNS, _TO_CHARGE):
        methods = source.by_id(
            "payment_methods", "external_token", [row["payment_method_id"] for row in rows]
        )
        meta = source.meta("user_meta", "user_id", [row["user_id"] for row in rows])
        renewed = _find_renewed(source, [row["parent_payment_id"] for row in rows])
        for row in rows:
            own = meta[row["user_id"]]
            row |= {
                "gateway": gateways.get(row["payment_gateway_id"]),
                "card": methods.get(row["payment_method_id"], {}).get("external_token")
                or row["cid"],
                "customer": own.get("stripe_customer_id") or own.get("stripe_customer"),
                "renewed": renewed.get(row["parent_payment_id"]),
            }
        yield rows


def _find_renewed(source: Source, payment_ids: list[int | None]) -> dict[int | None, Row]:
    """Return the subscription that each payment bought, walking back past declined charges."""
    found: dict[int | None, Row] = {}
    reached = {key: key for key in payment_ids if key}
    for declines in range(_MOST_DECLINES):
        payments = source.by_id("payments", "subscription_id", reached.values())
        for first, key in list(reached.items()):
            if subscription_id := payments.get(key, {}).get("subscription_id"):
                found[first] = {"subscription_id": subscription_id, "declines": declines}
                del reached[first]
        charges = source.grouped(
            "recurrent_payments", "parent_payment_id", "payment_id", reached.values()
        )
        reached = {
            first: before
            for first, key in reached.items()
            if charges[key] and (before := charges[key][0]["parent_payment_id"])
        }
    return found


def _write(products: Products, items: list[Item]) -> None:
    accounts = steps.find_accounts([item.row["user_id"] for item in items])
    renewed = [(item.row["renewed"] or {}).get("subscription_id") for item in items]
    targets = steps.find_targets("subscriptions", renewed)
    lock_all(Plan, Plan.id.in_([item.target_id for item in items if item.target_id]))
    for item, remp_id in zip(items, renewed, strict=True):
        earlier = db.session.get(Plan, item.target_id) if item.target_id else None
        if earlier and not earlier.is_on_hold:
            continue
        if earlier:
            _release(earlier)
        item.target_id = None
        period = db.session.get(Subscription, targets[remp_id]) if remp_id in targets else None
        if remark := _find_obstacle(item.row, accounts.get(item.row["user_id"]), period):
            column = {Remark.OTHER_GATEWAY: "gateway", Remark.STRIPE_CHARGES: "card"}.get(remark)
            item.leave(remark, text_of(item.row.get(column or ""), 60) or "")
        elif period:
            _add_renewal(item, products, period)


def _find_obstacle(row: Row, account: Account | None, period: Subscription | None) -> Remark | None:
    if row["gateway"] == "stripe_billing_recurrent":
        return Remark.STRIPE_CHARGES
    if row["gateway"] != "stripe_recurrent":
        return Remark.OTHER_GATEWAY
    if row["state"] == "pending":
        return Remark.CHARGE_PENDING
    if account is None or account.is_erased or account.is_blocked:
        return Remark.NO_ACCOUNT
    card = row["card"] or ""
    if not (card and row["customer"]) or card == "__no_token" or card.startswith(("GDPR", "sub_")):
        return Remark.NO_CARD
    if period is None or period.user_id != account.id or period.is_empty:
        return Remark.NOTHING_TO_RENEW
    last_chance = max(period.end_at, row["charge_at"] or period.end_at) + GIVE_UP_AFTER
    return Remark.LONG_ENDED if last_chance < clock.now() else None


def _add_renewal(item: Item, products: Products, period: Subscription) -> None:
    row, term = item.row, queries.find_term_of_parent(period)
    plan, product = holding.plan_of(period), _find_next_product(row, products)
    if plan and plan.payment_method:
        item.leave(Remark.RENEWS_ALREADY)
    elif product is None or not _gives_the_same(product, period):
        item.leave(Remark.OTHER_PLAN)
    elif not (prices := _find_unit_prices(row, product, period, term)):
        item.leave(Remark.NOTHING_TO_RENEW)
    else:
        item.target_id = _hold(row, plan, period, prices).id
        if (product.row["trial_periods"] or 0) > 1 and product.row["next_subscription_type_id"]:
            item.note(Remark.NOT_SUPPORTED, "trial_periods")


def _hold(row: Row, plan: Plan | None, period: Subscription, prices: dict[int, int]) -> Plan:
    package = holding.package_of(period)
    plan = plan or holding.start(period, package)
    plan.package, plan.chosen_at = package, period.start_at
    if order := paid_time.order_for(period):
        order.plan = plan
    customer_ref, card_ref = text_of(row["customer"], 255) or "", text_of(row["card"], 255) or ""
    expiry = row["expires_at"] and clock.local(row["expires_at"]).date()
    # REMP does not keep the card's digits.
    auto_renewal.keep_card(plan, SavedCard("stripe", customer_ref, card_ref, "Stripe ••••", expiry))
    own = Prices(each=prices, are_by_the_seat=pricing.is_by_the_seat(period.type))
    plan.prices.append(PlanPrice(type_id=period.type_id, prices=own))
    payment = paid_time.payment_for(period)
    plan.billed_like = payment if payment and payment.user_id == plan.user_id else None
    plan.state, plan.is_on_hold, plan.check_at = PlanState.RENEWING, True, period.start_at
    plan.not_before = row["charge_at"] if row["renewed"]["declines"] else None
    # The holder expects this amount, so the first charge here needs no mail about it.
    plan.told_amount, plan.told_for = auto_renewal.next_charge(plan).amount, period.end_at
    return plan


def _find_next_product(row: Row, products: Products) -> Product | None:
    """Return the type that REMP would charge next. A trial of several periods is taken to go on."""
    if row["next_subscription_type_id"]:
        return products.get(row["next_subscription_type_id"])
    present = products.get(row["subscription_type_id"])
    if (
        present
        and present.row["next_subscription_type_id"]
        and (present.row["trial_periods"] or 0) <= 1
    ):
        return products.get(present.row["next_subscription_type_id"])
    return present


def _gives_the_same(product: Product, period: Subscription) -> bool:
    """Tell whether repeating the period at the product's price is what REMP would have sold."""
    held = period.type
    is_alike = product.length == held.length and set(product.row["access"]) == set(held.access)
    return product.type_id == held.id or (is_alike and not (held.family or product.row["rule"]))


def _find_unit_prices(
    row: Row, product: Product, period: Subscription, term: Term | None
) -> dict[int, int] | None:
    """Return the prices that come to what REMP would charge, by the id of each item's type."""
    custom = row["custom_amount"] and money.from_major(round(Decimal(str(row["custom_amount"])), 2))
    if not (term and pricing.is_by_the_seat(period.type)):
        price = custom or money.from_major(product.row["price"] or Decimal(0))
        return {period.type_id: price} if price > 0 and period.type.price is not None else None
    if period.type.sizing is Sizing.CUSTOM:
        offered = (
            {option.child_type_id for option in period.type.family.children}
            if period.type.family
            else set()
        )
        if custom or not offered.issuperset(term.plan.counts):
            return None
        paid = {key: additions.seat_item(term, key).price for key in term.plan.counts}
        return paid if any(paid.values()) else None
    if period.type.price is None or (custom and custom % term.plan.total):
        return None
    paid_each = additions.seat_item(term, next(iter(term.plan.counts))).price
    price = custom // term.plan.total if custom else paid_each
    return {period.type_id: price} if price > 0 else None


def _remove(gone: Sequence[Any]) -> None:
    """Drop the renewals that REMP has charged or stopped. A charge makes a new row there."""
    ids = [each.target_id for each in gone]
    for plan in db.session.scalars(select(Plan).where(Plan.id.in_(ids), Plan.is_on_hold)).all():
        _release(plan)


def _release(plan: Plan) -> None:
    holding.switch_off(plan, notice=None)
    holding.set_method(plan, None)
    plan.is_on_hold = False


def count_on_hold() -> int:
    return db.session.scalars(select(func.count()).where(Plan.is_on_hold)).one()


def take_over() -> int:
    """Let the worker charge the imported cards from now on, and return their number."""
    count = count_on_hold()
    db.session.execute(update(Plan).where(Plan.is_on_hold).values(is_on_hold=False))
    return count
