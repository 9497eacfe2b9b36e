"""Bringing over the Stripe cards that REMP charges itself, as automatic renewals that are on hold.

A renewal on hold is never charged or announced. `taking_over` ends the hold, and from then on no
import changes that renewal, whatever becomes of its row in REMP.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from sqlalchemy import select

from portal.catalog.models import Sizing
from portal.core import clock, money
from portal.core.db import db
from portal.core.transactions import lock_all
from portal.family import queries
from portal.family.models import Term
from portal.orders import auto_renewal, paid_time, seat_orders
from portal.orders.auto_renewal import SavedCard
from portal.orders.prices import pricing
from portal.payments.models import Payment
from portal.plans import holding
from portal.plans.models import Plan, PlanPrice, PlanState, Prices
from portal.plans.renewal_schedule import GIVE_UP_AFTER
from portal.remp import steps
from portal.remp.catalog import Product, Products
from portal.remp.remarks import Remark
from portal.remp.renewals import charges
from portal.remp.source import Row, Source
from portal.remp.steps import Account, Item, Step, text_of
from portal.subscriptions.models import Subscription

STEP = "recurrent_payments"


def step(source: Source, products: Products) -> Step:
    batches = _read(source, products)
    return Step(STEP, charges.count(source), batches, partial(_write, products), remove=_remove)


def _read(source: Source, products: Products) -> Iterator[list[Row]]:
    gateways = {each["id"]: each["code"] for each in source.select("payment_gateways", "id code")}
    for rows in charges.read(source, products):
        methods = source.by_id(
            "payment_methods", "external_token", [row["payment_method_id"] for row in rows]
        )
        user_ids = [row["user_id"] for row in rows]
        meta = source.meta("user_meta", "user_id", user_ids)
        users = source.by_id("users", "active", user_ids)
        for row in rows:
            own = meta[row["user_id"]]
            row |= {
                "gateway": gateways.get(row["payment_gateway_id"]),
                "card": methods.get(row["payment_method_id"], {}).get("external_token")
                or row["cid"],
                "customer": own.get("stripe_customer_id") or own.get("stripe_customer"),
                # Only for the digest: a card is looked at again once its holder is blocked.
                "holder": users.get(row["user_id"]),
            }
        yield rows


def _write(products: Products, items: list[Item]) -> None:
    accounts = steps.find_accounts([item.row["user_id"] for item in items])
    renewed = [(item.row["renewed"] or {}).get("id") for item in items]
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
    if row["state"] == "active" and (row["status"] is not None or (row["retries"] or 0) < 0):
        return Remark.NEVER_CHARGED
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
    row = item.row
    term = queries.find_term_of_parent(period)
    plan = holding.plan_of(period)
    product = products.get(row["type_id"])
    if plan and plan.payment_method:
        item.leave(Remark.RENEWS_ALREADY)
    elif (plan and plan.switches) or _was_switched_off(period):
        item.leave(Remark.SWITCHED_OFF)
    elif product is None or not _gives_the_same(product, period, term):
        item.leave(Remark.OTHER_PLAN)
    elif not (row["amount"] and (prices := _find_unit_prices(row["amount"], period, term))):
        item.leave(Remark.NOTHING_TO_RENEW)
    else:
        item.target_id = _hold(row, plan, period, prices).id
        if charges.is_trial(product):
            item.note(Remark.STAYS_ON_TRIAL)
        if row["donation"]:
            item.note(Remark.DONATION, money.plain(row["donation"]))


def _was_switched_off(period: Subscription) -> bool:
    """Tell whether a plan of this type was stopped here, which REMP has renewed as a new one."""
    stopped = (e for e in holding.held_by(period.user) if e.switches and not e.is_on)
    return any(each.type is period.type for each in stopped)


def _hold(row: Row, plan: Plan | None, period: Subscription, prices: dict[int, int]) -> Plan:
    package = holding.package_of(period)
    plan = plan or holding.start(period, package)
    plan.package, plan.chosen_at = package, period.start_at
    if order := paid_time.order_for(period):
        order.plan = plan
    customer_ref = text_of(row["customer"], 255) or ""
    card_ref = text_of(row["card"], 255) or ""
    expiry = row["expires_at"] and clock.local(row["expires_at"]).date()
    # REMP does not keep the card's digits.
    auto_renewal.keep_card(plan, SavedCard("stripe", customer_ref, card_ref, "Stripe ••••", expiry))
    own = Prices(each=prices, are_by_the_seat=pricing.is_by_the_seat(period.type))
    plan.prices.append(PlanPrice(type_id=period.type_id, prices=own))
    plan.billed_like = _find_last_payment(row, plan)
    plan.state = PlanState.RENEWING
    plan.is_on_hold = True
    plan.check_at = period.start_at
    # The holder expects REMP's amount and day, so a charge that keeps to them needs no mail.
    plan.told_for = holding.due_from(plan)
    plan.told_amount = row["amount"]
    plan.is_reminded = plan.told_for > plan.paid_until  # Nor is the end of a gift news to them.
    # From the start of the day, since REMP's own time is often the very end of the period.
    day = row["charge_at"] and clock.start_of(clock.local(row["charge_at"]).date())
    plan.not_before = day if day and day < plan.told_for + GIVE_UP_AFTER else None
    return plan


def _find_last_payment(row: Row, plan: Plan) -> Payment | None:
    key = steps.find_targets("payments", [row["paid"]["id"]]).get(row["paid"]["id"])
    payment = db.session.get(Payment, key) if key else None
    return payment if payment and payment.user_id == plan.user_id else None


def _gives_the_same(product: Product, period: Subscription, term: Term | None) -> bool:
    """Tell whether repeating the period is what REMP would have sold."""
    held = period.type
    if held.family:
        return product.type_id == held.id and term is not None
    is_alike = product.length == held.length and set(product.row["access"]) == set(held.access)
    return product.type_id == held.id or (is_alike and not product.row["rule"])


def _find_unit_prices(amount: int, period: Subscription, term: Term | None) -> dict[int, int]:
    """Return the prices that come to REMP's amount, by the id of each item's type.

    Seats that cannot share it get the prices last paid for them. `taking_over` holds such a card.
    """
    held = period.type
    if term and held.family and held.sizing is Sizing.CUSTOM:
        offered = {option.child_type_id for option in held.family.children}
        if not offered.issuperset(term.seating.counts):
            return {}
        paid = {key: seat_orders.seat_item(term, key).price for key in term.seating.counts}
        return paid if any(paid.values()) else {}
    if held.price is None:
        return {}
    count = term.seating.total if term and pricing.is_by_the_seat(held) else 1
    if term and amount % count:
        paid_each = seat_orders.seat_item(term, next(iter(term.seating.counts))).price
        return {held.id: paid_each} if paid_each > 0 else {}
    return {held.id: amount // count}


def _remove(gone: Sequence[Any]) -> None:
    """Drop the renewals that REMP has charged or stopped. A charge makes a new row there."""
    ids = [each.target_id for each in gone]
    for plan in db.session.scalars(select(Plan).where(Plan.id.in_(ids), Plan.is_on_hold)).all():
        _release(plan)


def _release(plan: Plan) -> None:
    """Take REMP's card off a plan. One that was switched off here keeps that in `switches`."""
    was_on = plan.is_on
    holding.switch_off(plan, notice=None)
    holding.set_method(plan, None)
    plan.is_on_hold = False
    if was_on:
        plan.switches = 0
