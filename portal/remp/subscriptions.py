"""Bringing REMP's subscriptions over by their dates alone, whatever their payments say.

A member's subscription arrives as a "special" one. `families` makes it a child once it has a seat.
"""

from collections.abc import Sequence
from functools import partial
from typing import Any

from sqlalchemy import select, update

from portal.core import clock
from portal.core.db import db
from portal.core.sql import update_all
from portal.core.transactions import transaction
from portal.gifts.models import Gift, GiftStatus
from portal.remp import steps
from portal.remp.catalog import Products
from portal.remp.models import ImportedRow
from portal.remp.remarks import Remark
from portal.remp.source import Row, Source
from portal.remp.steps import Item, Step, text_of
from portal.renewals import endings
from portal.subscriptions import periods
from portal.subscriptions.models import Kind, Subscription

_COLUMNS = "id user_id subscription_type_id start_time end_time type is_paid created_at"
_KINDS = {kind.value: kind for kind in Kind} | {"family": Kind.SPECIAL}


def step(source: Source, products: Products) -> Step:
    _match_gifts_delivered_twice(source)
    batches = source.batches("subscriptions", _COLUMNS)
    return Step(
        "subscriptions",
        source.count("subscriptions"),
        batches,
        partial(_write, products),
        remove=_stop,
    )


def _match_gifts_delivered_twice(source: Source) -> None:
    """Where both systems have delivered a gift, let REMP's subscription be the one that is here."""
    delivered = select(ImportedRow.remp_id, Gift.subscription_id).join(
        Gift, Gift.id == ImportedRow.target_id
    )
    # For a gift that was delivered before it came here, the two times are equal.
    here = delivered.where(
        ImportedRow.step == "payment_gift_coupons",
        Gift.status == GiftStatus.SENT,
        Gift.sent_at > Gift.addressed_at,
    )
    granted = dict(db.session.execute(here).all())
    coupons = source.by_id("payment_gift_coupons", "subscription_id", granted)
    twice = {
        row["subscription_id"]: granted[key]
        for key, row in coupons.items()
        if row["subscription_id"]
    }
    with transaction():
        known = steps.find_targets("subscriptions", twice)
        steps.record(
            "subscriptions",
            [Item({"id": key}, "", target_id=twice[key]) for key in twice.keys() - known.keys()],
        )


def _write(products: Products, items: list[Item]) -> None:
    accounts = steps.find_accounts([item.row["user_id"] for item in items])
    present = steps.find_rows(
        Subscription.id, [e.target_id for e in items], Subscription.kind, Subscription.stopped_at
    )
    ids = steps.new_ids(Subscription, len(items) - len(present))
    new: list[Row] = []
    changed: list[Row] = []
    for item in items:
        row = item.row
        account = accounts.get(row["user_id"])
        product = products.get(row["subscription_type_id"])
        earlier = present.get(item.target_id)
        if account is None:
            item.leave(Remark.NEEDS_ROW, f"users {row['user_id']}")
        elif product is None:
            item.leave(Remark.NEEDS_ROW, f"subscription_types {row['subscription_type_id']}")
        elif not (row["start_time"] and row["end_time"]):
            item.leave(Remark.NO_DATES)
        elif earlier and earlier.stopped_at and row["end_time"] > clock.now():
            item.leave(Remark.CHANGED_HERE)
        else:
            values = _values_of(item) | {"user_id": account.id, "type_id": product.type_id}
            if earlier and earlier.kind is Kind.FAMILY:
                values |= {"kind": Kind.FAMILY, "type_id": product.member_type_id}
            item.target_id = item.target_id or next(ids)
            (changed if earlier else new).append(values | {"id": item.target_id})
    steps.insert_rows(Subscription, new)
    update_all(Subscription, changed)


def _values_of(item: Item) -> Row:
    row = item.row
    if row["end_time"] < row["start_time"]:
        item.note(Remark.ENDS_FIRST)
    if row["type"] and row["type"] not in _KINDS:
        item.note(Remark.OTHER_KIND, text_of(row["type"], 40))
    end = max(row["start_time"], row["end_time"])
    return {
        "kind": _KINDS.get(row["type"] or "regular", Kind.SPECIAL),
        "is_paid": row["type"] != "free" if row["is_paid"] is None else bool(row["is_paid"]),
        "start_at": row["start_time"],
        "end_at": end,
        # A mail that is overdue would go out because of the import.
        "warned_for": end if end <= clock.now() + endings.WARN_AHEAD else None,
        "expired_for": end if end <= clock.now() else None,
        "created_at": row["created_at"] or row["start_time"],
    }


def _stop(gone: Sequence[Any]) -> None:
    these = Subscription.id.in_([each.target_id for each in gone])
    periods.stop_all(these)
    # An import mails nobody, so this end counts as told.
    db.session.execute(update(Subscription).where(these).values(expired_for=Subscription.end_at))
