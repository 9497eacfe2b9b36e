"""Bringing REMP's gift coupons over, whether they wait or were delivered.

A coupon exists before its payment and stays "not_sent" after a refund, so the payment decides
whether it is due. Staff edit the coupon, so its address and day count, and not those in the
payment's metadata.
"""

from collections.abc import Iterator
from contextlib import suppress
from datetime import timedelta
from decimal import Decimal
from functools import partial
from zoneinfo import ZoneInfo

from portal.accounts import addresses as email_addresses
from portal.catalog import lookup
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.settings import settings
from portal.core.sql import add
from portal.core.text import parse_email
from portal.core.transactions import lock_all
from portal.gifts import codes, scheduling
from portal.gifts.models import Gift, GiftStatus
from portal.orders import settling
from portal.orders.models import Order, OrderState
from portal.payments.models import ItemType, Payment, PaymentItem, PaymentStatus
from portal.plans.dates_and_credit import OrderKind
from portal.plans.packages import Package
from portal.remp import addresses, parents, steps, symbols
from portal.remp.catalog import Product, Products
from portal.remp.remarks import Remark
from portal.remp.source import Row, Source
from portal.remp.steps import Item, Step
from portal.subscriptions.models import Subscription

_COLUMNS = (
    "id payment_id product_id subscription_type_id email starts_at status sent_at "
    "subscription_id address_id"
)


def step(source: Source, products: Products, zone: ZoneInfo) -> Step:
    total = source.count("payment_gift_coupons")
    return Step(
        "payment_gift_coupons", total, _read(source, products), partial(_write, products, zone)
    )


def _read(source: Source, products: Products) -> Iterator[list[Row]]:
    type_ids = {product.row["code"]: key for key, product in products.items()}
    named = {
        e["id"]
        for e in source.select("product_template_properties", "id code")
        if e["code"] == "subscription_type_code"
    }
    properties = source.grouped(
        "product_properties", "product_id value", "product_template_property_id", named
    )
    of_product = {
        e["product_id"]: type_ids.get(e["value"]) for each in properties.values() for e in each
    }
    for rows in source.batches("payment_gift_coupons", _COLUMNS):
        ids = [row["payment_id"] for row in rows]
        paid = source.by_id("payments", "status paid_at modified_at|updated_at", ids)
        sold = parents.read_sold_counts(source, ids)
        given = source.by_id(
            "subscriptions", "subscription_type_id", [row["subscription_id"] for row in rows]
        )
        of_payment = addresses.find_for_gifts(source, ids)
        address_ids = {e["id"]: e["address_id"] or of_payment.get(e["payment_id"]) for e in rows}
        postal = addresses.read_postal(source, address_ids.values())
        for row in rows:
            own_type = given.get(row["subscription_id"], {}).get("subscription_type_id")
            row |= {
                "type_id": own_type
                or row["subscription_type_id"]
                or of_product.get(row["product_id"]),
                "payment": paid.get(row["payment_id"]),
                "sold": sold[row["payment_id"]],
                "postal": postal.get(address_ids[row["id"]] or 0),
            }
        yield rows


def _write(products: Products, zone: ZoneInfo, items: list[Item]) -> None:
    payment_ids = steps.find_targets("payments", [item.row["payment_id"] for item in items])
    subscription_ids = steps.find_targets(
        "subscriptions", [item.row["subscription_id"] for item in items]
    )
    lock_all(Payment, Payment.id.in_(payment_ids.values()))
    lock_all(Gift, Gift.id.in_([item.target_id for item in items if item.target_id]))
    for item in items:
        row = item.row
        product = products.get(item.row["type_id"])
        if row["payment_id"] not in payment_ids:
            item.leave(Remark.NEEDS_ROW, f"payments {row['payment_id']}")
        elif product is None:
            item.leave(Remark.NEEDS_ROW, "subscription_types")
        else:
            payment = db.session.get_one(Payment, payment_ids[row["payment_id"]])
            given_id = subscription_ids.get(row["subscription_id"])
            _write_one(item, payment, _package(products, product, row, zone), given_id, zone)


def _package(products: Products, product: Product, row: Row, zone: ZoneInfo) -> Package:
    counts = parents.count_seats(product, row["sold"])
    seating = parents.seating_of(products, product, counts, meta={}, zone=zone)
    return Package(
        lookup.get_by_id(product.type_id), product.length, seating if seating.counts else None
    )


def _write_one(
    item: Item, paid: Payment, package: Package, given_id: int | None, zone: ZoneInfo
) -> None:
    gift = db.session.get(Gift, item.target_id) if item.target_id else None
    if gift and gift.status is not GiftStatus.NOT_SENT:
        if paid.status is PaymentStatus.REFUNDED and gift.status is GiftStatus.SENT:
            _cancel(gift)
        return
    payment = gift.payment if gift else paid
    if not gift and (scheduling.find_by_payment(paid) or settling.order_of(paid).subscription_id):
        if paid.status is not PaymentStatus.PAID:
            item.leave(Remark.UNPAID_EXTRA)
            return
        payment = _own_payment(item, paid, package)
    is_taken = given_id and steps.find_rows(Gift.subscription_id, [given_id])
    given = db.session.get(Subscription, given_id) if given_id and not is_taken else None
    order = settling.order_of(payment)
    with db.session.no_autoflush:  # The columns are valid only once all are set.
        order.type_id, order.length = package.type.id, package.length
        gift = gift or Gift(
            payment_id=payment.id,
            locale=payment.user.locale or settings.locale,
            timezone=str(zone),
            status=GiftStatus.NOT_SENT,
        )
        gift.package = package
        _address(item, gift, paid)
        if item.row["status"] == "sent":
            _deliver(item, gift, given, paid)
        # REMP delivers no gift after a refund, even of a part, which leaves it paid here.
        is_called_off = gift.status is GiftStatus.NOT_SENT and _is_refunded_in_remp(item)
        if paid.status is PaymentStatus.REFUNDED or is_called_off:
            _cancel(gift)
        is_due = gift.status is GiftStatus.NOT_SENT and paid.status is PaymentStatus.PAID
        gift.due_at = gift.starts_at if is_due else None
    if gift.due_at and gift.due_at < clock.now() - timedelta(days=1):
        item.note(Remark.OVERDUE, clock.local(gift.due_at).date())
    item.target_id = add(gift).id


def _is_refunded_in_remp(item: Item) -> bool:
    return bool(item.row["payment"] and item.row["payment"]["status"] == "refund")


def _address(item: Item, gift: Gift, paid: Payment) -> None:
    email = None
    with suppress(Invalid):
        email = parse_email(item.row["email"] or "")
    gift.donor_name = (
        _("A friend") if paid.user.erased_at else email_addresses.name_in_mail(paid.user)
    )
    gift.recipient_email = email
    gift.addressed_at = paid.created_at
    gift.postal = item.row["postal"]
    gift.starts_at = (item.row["starts_at"] or paid.created_at) if email else None
    gift.code = None if email else gift.code or codes.new()
    if email is None and item.row["status"] != "sent":
        item.note(Remark.BY_CODE)


def _deliver(item: Item, gift: Gift, given: Subscription | None, paid: Payment) -> None:
    """Record a delivery that REMP has made. A gift whose payment does not stand is canceled."""
    if given is None or paid.status is not PaymentStatus.PAID:
        gift.status = GiftStatus.CANCELED
        item.note(Remark.OUTLIVES_REFUND if given else Remark.NO_GIFT_LEFT)
        return
    gift.status = GiftStatus.SENT
    gift.subscription_id = given.id
    gift.recipient_id = given.user_id
    gift.recipient_email = given.user.email
    gift.code = None
    gift.postal = None
    gift.addressed_at = gift.sent_at = item.row["sent_at"] or given.created_at
    gift.starts_at = gift.starts_at or given.start_at


def _cancel(gift: Gift) -> None:
    """Cancel a refunded gift. REMP lets its subscription run on, which then stands alone."""
    gift.status = GiftStatus.CANCELED
    gift.due_at = None
    gift.subscription_id = None


def _own_payment(item: Item, paid: Payment, package: Package) -> Payment:
    """Make a payment of nothing for a further coupon, since a payment here has one gift at most."""
    line = PaymentItem(
        type=ItemType.GIFT,
        subscription_type_id=package.type.id,
        name=package.type.name,
        count=1,
        price=0,
        vat=Decimal(0),
    )
    same = ("user_id", "email", "gateway", "status", "currency", "created_at", "sold_on", "paid_at")
    payment = add(
        Payment(
            variable_symbol=symbols.spare(f"payment_gift_coupons {item.id}", set()),
            amount=0,
            meta={"remp_variable_symbol": paid.variable_symbol},
            items=[line],
            **{name: getattr(paid, name) for name in same},
        )
    )
    add(
        Order(
            payment_id=payment.id,
            type_id=package.type.id,
            length=package.length,
            kind=OrderKind.GIFT,
            state=OrderState.DELIVERED,
            by_guest=False,
            auto_renews=False,
            is_imported=True,
        )
    )
    item.note(Remark.OWN_PAYMENT, payment.variable_symbol)
    return payment
