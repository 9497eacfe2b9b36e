"""Bringing REMP's payments into the books, on their own days and without invoices."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import timedelta
from decimal import Decimal
from functools import partial
from typing import Any
from zoneinfo import ZoneInfo

from sqlalchemy import delete, select, union

from portal.accounts.actors import ActorKind
from portal.billing.models import AttemptKind, AttemptState, CardAttempt
from portal.books.models import Deferral, Invoice, Sale
from portal.core import clock, money
from portal.core.db import Base, db
from portal.core.errors import Invalid
from portal.core.length import Length, Unit
from portal.core.settings import settings
from portal.core.sql import update_all
from portal.core.text import NAME_LENGTH, NOTE_LENGTH
from portal.core.transactions import lock_all
from portal.orders.models import Order, OrderState
from portal.payments import billing_details, vat
from portal.payments.models import (
    BANK_TRANSFER,
    CASH,
    GATEWAY_CODE_LENGTH,
    ItemType,
    Movement,
    MovementKind,
    Payment,
    PaymentItem,
    PaymentStatus,
)
from portal.plans.dates_and_credit import OrderKind
from portal.remp import addresses, catalog, parents, steps, symbols
from portal.remp.catalog import Products
from portal.remp.remarks import Remark
from portal.remp.source import Row, Source
from portal.remp.steps import Account, Item, Step, text_of
from portal.subscriptions.models import Subscription

REFERENCE = "REMP"  # Marks the movements that the import made.
_COLUMNS = (
    "id user_id variable_symbol amount payment_gateway_id subscription_type_id "
    "subscription_id status paid_at created_at modified_at|updated_at subscription_start_at "
    "subscription_end_at note"
)
_AWAITED_FOR = timedelta(days=30)
_GATEWAYS = {"free": CASH, "stripe_recurrent": "stripe", "stripe_wallet": "stripe"}
_STATUSES = {
    "paid": PaymentStatus.PAID,
    "refund": PaymentStatus.REFUNDED,
    "fail": PaymentStatus.FAILED,
    "timeout": PaymentStatus.FAILED,
    "form": PaymentStatus.PENDING,
}
_PARTS: tuple[Any, ...] = (PaymentItem, Movement, Sale, Deferral, CardAttempt)


@dataclass
class _Batch:
    """What a batch's payments refer to, and the rows that they become."""

    products: Products
    zone: ZoneInfo
    periods: dict[int, Any]  # Subscriptions here, by REMP's id.
    paid_for: dict[int, int]  # The id of each one's payment, by the id of a subscription.
    rows: dict[type[Base], list[Row]] = field(default_factory=dict)

    def add(self, model: type[Base], **values: object) -> None:
        self.rows.setdefault(model, []).append(values)


def step(source: Source, products: Products, zone: ZoneInfo) -> Step:
    return Step(
        "payments", source.count("payments"), _read(source), partial(_write, products, zone)
    )


def _read(source: Source) -> Iterator[list[Row]]:
    gateways = {each["id"]: each["code"] for each in source.select("payment_gateways", "id code")}
    for rows in source.batches("payments", _COLUMNS):
        ids = [row["id"] for row in rows]
        items = source.grouped(
            "payment_items", "type name count amount vat subscription_type_id", "payment_id", ids
        )
        meta = source.meta("payment_meta", "payment_id", ids)
        coupons = source.grouped("payment_gift_coupons", "id", "payment_id", ids)
        sold = parents.read_sold_counts(source, [row["id"] for row in rows if not row["paid_at"]])
        billing = addresses.read_billing(source, [row["user_id"] for row in rows])
        sessions = source.grouped(
            "stripe_checkout_sessions", "checkout_session_id", "payment_id", ids
        )
        for row in rows:
            row |= {
                "gateway": gateways.get(row["payment_gateway_id"]) or "unknown",
                "items": items[row["id"]],
                "meta": meta[row["id"]],
                "is_gift": bool(coupons[row["id"]]),
                "sold": sold.get(row["id"]),
                "billing": billing.get(row["user_id"]),
            }
            row |= _read_rare_facts(row, sessions[row["id"]])
        yield rows


def _read_rare_facts(row: Row, sessions: list[Row]) -> Row:
    """Return only the facts that this payment has, so that they change no other one's digest."""
    facts = {
        "refund_amount": row["meta"].get("refund_amount"),
        "wallet_intent": row["meta"].get("stripe_intent"),
        "session": sessions[0]["checkout_session_id"] if sessions else None,
    }
    return {name: value for name, value in facts.items() if value}


def _write(products: Products, zone: ZoneInfo, items: list[Item]) -> None:
    accounts = steps.find_accounts([item.row["user_id"] for item in items])
    targets = steps.find_targets("subscriptions", [item.row["subscription_id"] for item in items])
    periods = steps.find_rows(
        Subscription.id,
        targets.values(),
        Subscription.user_id,
        Subscription.type_id,
        Subscription.start_at,
        Subscription.end_at,
    )
    paid_for = steps.find_rows(Order.subscription_id, periods, Order.payment_id)
    batch = _Batch(
        products,
        zone,
        {key: periods[each] for key, each in targets.items()},
        {key: row.payment_id for key, row in paid_for.items()},
    )
    earlier = [item.target_id for item in items if item.target_id]
    lock_all(Payment, Payment.id.in_(earlier))
    touched = _find_touched_here(earlier)
    for item in items:
        if item.row["user_id"] not in accounts:
            item.leave(Remark.NEEDS_ROW, f"users {item.row['user_id']}")
        elif item.target_id in touched:
            item.leave(Remark.CHANGED_HERE)
        elif _minor(item.row["amount"]) is None or item.row["amount"] < 0:
            item.leave(Remark.BAD_AMOUNT)
    items = [item for item in items if not item.is_left]
    orders = steps.find_rows(Order.payment_id, [item.target_id for item in items], Order.id)
    for model in _PARTS:
        db.session.execute(delete(steps.table_of(model)).where(model.payment_id.in_(orders)))
    chosen = symbols.choose(items)
    ids = steps.new_ids(Payment, len(items) - len(orders))
    for item in items:
        item.target_id = item.target_id or next(ids)
        _add(batch, item, accounts[item.row["user_id"]], chosen[item.id])
    _store(batch, orders)


def _store(batch: _Batch, orders: dict[int, Any]) -> None:
    payments, own = batch.rows.get(Payment, []), batch.rows.get(Order, [])
    steps.insert_rows(Payment, [row for row in payments if row["id"] not in orders])
    update_all(Payment, [row for row in payments if row["id"] in orders])
    update_all(
        Order, [e | {"id": orders[e["payment_id"]].id} for e in own if e["payment_id"] in orders]
    )
    steps.insert_rows(Order, [row for row in own if row["payment_id"] not in orders])
    for model in _PARTS:
        steps.insert_rows(model, batch.rows.get(model, []))


def _find_touched_here(ids: list[int]) -> set[int]:
    """Return the payments for which the portal has itself moved money, tried to, or invoiced."""
    moved = select(Movement.payment_id).where(
        Movement.payment_id.in_(ids), Movement.reference.is_distinct_from(REFERENCE)
    )
    invoiced = select(Invoice.payment_id).where(Invoice.payment_id.in_(ids))
    tried = select(CardAttempt.payment_id).where(
        CardAttempt.payment_id.in_(ids), CardAttempt.kind == AttemptKind.CHECKOUT
    )
    return set(db.session.scalars(union(moved, invoiced, tried)))


def _minor(amount: Decimal | str | None) -> int | None:
    try:
        return None if amount is None else money.from_major(Decimal(amount))
    except (Invalid, ArithmeticError):
        return None


def _find_partial_refund(row: Row) -> int:
    """Return what went back of a payment that was refunded in part, and otherwise 0."""
    part = _minor(row.get("refund_amount")) or 0
    is_part = 0 < part < (_minor(row["amount"]) or 0)
    return part if is_part and row["status"] in ("paid", "refund") else 0


def _add(batch: _Batch, item: Item, account: Account, symbol: str) -> None:
    row, key = item.row, item.target_id
    amount = _minor(row["amount"]) or 0
    created_at = row["created_at"] or clock.now()
    gateway = _GATEWAYS.get(row["gateway"]) or row["gateway"][:GATEWAY_CODE_LENGTH]
    status, order = _status_and_order(batch, item, account, gateway)
    is_refunded = status is PaymentStatus.REFUNDED
    refunded = amount if is_refunded else _find_partial_refund(row)
    paid_at = (
        (row["paid_at"] or created_at) if is_refunded or status is PaymentStatus.PAID else None
    )
    meta = {
        name: text
        for each, value in row["meta"].items()
        if (name := text_of(each, NAME_LENGTH)) and (text := text_of(value, 2000))
    }
    if symbol != row["variable_symbol"]:
        meta["remp_variable_symbol"] = text_of(row["variable_symbol"], 255) or ""
    billing, meta = (None, {}) if account.is_erased else (row["billing"], meta)
    batch.add(
        Payment,
        id=key,
        variable_symbol=symbol,
        user_id=account.id,
        email=account.email,
        gateway=gateway,
        status=status,
        amount=amount,
        received_amount=amount if paid_at else 0,
        refunded_amount=refunded,
        credited_amount=refunded,
        currency=settings.currency,
        meta=meta,
        billing=billing,
        search_text=billing_details.search_text(billing, meta.get("remp_variable_symbol")),
        note=None if account.is_erased else text_of(row["note"], NOTE_LENGTH),
        created_at=created_at,
        sold_on=paid_at and clock.local(paid_at).date(),
        paid_at=paid_at,
    )
    batch.add(
        Order,
        payment_id=key,
        kind=OrderKind.ENTERED,
        by_guest=False,
        auto_renews=False,
        is_imported=True,
        **order,
    )
    lines = _lines_of(batch, item, amount, order["type_id"])
    for line in lines:
        batch.add(PaymentItem, payment_id=key, **line)
    if paid_at:
        _book(batch, item, lines, gateway, paid_at, refunded)
    if paid_at and gateway == "stripe" and amount > refunded:
        _link_to_stripe(batch, item, paid_at, amount, refunded)


def _status_and_order(
    batch: _Batch, item: Item, account: Account, gateway: str
) -> tuple[PaymentStatus, Row]:
    row = item.row
    named = (row["subscription_type_id"], *(each["subscription_type_id"] for each in row["items"]))
    product = next((batch.products[key] for key in named if key in batch.products), None)
    status = PaymentStatus.PAID if _find_partial_refund(row) else _STATUSES.get(row["status"])
    if status is None:
        has_paid = row["status"] == "prepaid" or (row["status"] == "imported" and row["paid_at"])
        status = PaymentStatus.PAID if has_paid else PaymentStatus.CANCELED
        item.note(Remark.OTHER_STATUS, f"{text_of(row['status'], 40)} → {status}")
    elif status is PaymentStatus.PENDING:  # Most are checkouts that were abandoned long ago.
        is_recent = row["created_at"] and clock.now() - row["created_at"] < _AWAITED_FOR
        status = status if gateway == BANK_TRANSFER and is_recent else PaymentStatus.CANCELED
    order: Row = dict.fromkeys(["subscription_id", "seats", "start_at", "end_at"]) | {
        "type_id": product.type_id if product else catalog.get_other_type_id(),
        "length": product.length if product else Length(1, Unit.DAY),
        "state": OrderState.WAITING,
    }
    period = batch.periods.get(row["subscription_id"])
    if status is PaymentStatus.REFUNDED:
        order["state"] = OrderState.TAKEN_BACK
        if period and period.end_at > max(period.start_at, clock.now()):
            item.note(Remark.OUTLIVES_REFUND, f"subscriptions {row['subscription_id']}")
    elif status is PaymentStatus.PAID:
        order["state"] = OrderState.DELIVERED
        is_theirs = period and period.user_id == account.id and not row["is_gift"]
        if (
            period
            and is_theirs
            and batch.paid_for.setdefault(period.id, item.target_id or 0) == item.target_id
        ):
            order |= {"subscription_id": period.id, "type_id": period.type_id}
    else:  # Money may still come for it, and must then deliver the right thing.
        if product and (counts := parents.count_seats(product, row["sold"])):
            seating = parents.seating_of(batch.products, product, counts, meta={}, zone=batch.zone)
            order["seats"] = seating if seating.counts else None
        start, end = row["subscription_start_at"], row["subscription_end_at"]
        if start and not row["is_gift"]:
            order |= {"start_at": start, "end_at": end if end and end > start else None}
        if account.is_erased or not (product or row["is_gift"]):
            status = PaymentStatus.CANCELED
    return status, order


def _lines_of(batch: _Batch, item: Item, amount: int, order_type_id: int) -> list[Row]:
    """Return the payment's items, with one more if they do not add up to its amount."""
    lines: list[Row] = []
    for each in item.row["items"]:
        price = _minor(each["amount"])
        product = batch.products.get(each["subscription_type_id"])
        if price is not None and (each["count"] or 0) > 0:
            type_id = product.type_id if product else catalog.get_other_type_id()
            rate = min(max(each["vat"] or Decimal(0), Decimal(0)), Decimal(100))
            line = _line(type_id, each["name"], price, Decimal(rate), count=each["count"])
            lines.append(
                line | ({"type": ItemType.GIFT} if each["type"] == "gift" and price >= 0 else {})
            )
    rest = amount - sum(line["price"] * line["count"] for line in lines)
    if rest or not lines:
        # An extra amount is most often a donation, which has no VAT.
        rate = lines[0]["vat"] if lines and rest < 0 else Decimal(0)
        type_id = catalog.get_other_type_id() if lines else order_type_id
        lines.append(_line(type_id, None, rest, rate))
        item.note(Remark.BALANCED, money.plain(rest))
    return lines


def _line(type_id: int, name: str | None, price: int, rate: Decimal, count: int = 1) -> Row:
    return {
        "type": ItemType.DISCOUNT if price < 0 else ItemType.SUBSCRIPTION_TYPE,
        "subscription_type_id": type_id,
        "name": text_of(name, NAME_LENGTH) or REFERENCE,
        "count": count,
        "price": price,
        "vat": rate,
    }


def _book(
    batch: _Batch, item: Item, lines: list[Row], gateway: str, paid_at: Any, refunded: int
) -> None:
    """Add the receipt and the sales, and a refund's opposites on the day of its last edit."""
    gross: Counter[Decimal] = Counter()
    for line in lines:
        gross[line["vat"]] += line["price"] * line["count"]
    events = [(MovementKind.RECEIPT, 1, dict(gross), paid_at)]
    if refunded:
        refunded_at = max(item.row["modified_at"] or paid_at, paid_at)
        events.append((MovementKind.REFUND, -1, vat.share(refunded, gross), refunded_at))
    for kind, sign, parts, at in events:
        own = {"payment_id": item.target_id, "day": clock.local(at).date()}
        for rate, part in parts.items():
            total = vat.from_gross(rate, part)
            batch.add(Sale, **own, vat=rate, net=sign * total.net, gross=sign * total.gross)
        if gross.total():
            batch.add(
                Movement,
                **own,
                kind=kind,
                amount=sign * sum(parts.values()),
                is_day_estimated=sign < 0,
                gateway=gateway,
                reference=REFERENCE,
                recorded_at=at,
                actor_kind=ActorKind.SYSTEM,
            )


def _link_to_stripe(batch: _Batch, item: Item, paid_at: Any, amount: int, refunded: int) -> None:
    """Keep Stripe's name for the charge, so that staff can refund it and a dispute finds it."""
    row, meta = item.row, item.row["meta"]
    named = meta.get("stripe_payment_intent_id") or meta.get("payment_intent_id")
    intent = text_of(named or row.get("wallet_intent"), 255)
    # Of a hosted Checkout REMP keeps only the session. The first look-up finds its intent.
    session = None if intent else text_of(row.get("session"), 255)
    if intent or session:
        batch.add(
            CardAttempt,
            payment_id=item.target_id,
            kind=AttemptKind.OFF_SESSION,
            state=AttemptState.SUCCEEDED,
            intent_ref=intent,
            session_ref=session,
            is_accepted=True,
            received=amount,
            refunded=refunded,
            created_at=paid_at,
            check_at=paid_at,
        )
