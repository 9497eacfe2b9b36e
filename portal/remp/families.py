"""Making families of REMP's parent subscriptions, and writing their terms and seats.

One parent follows another only if the earlier names it in `next_family_subscription_id`. REMP's
`next_subscription_id` links any two subscriptions that touch, and says nothing of members.
"""

from collections import Counter
from collections.abc import Iterator
from datetime import timedelta
from functools import partial
from typing import Any
from zoneinfo import ZoneInfo

from sqlalchemy import select

from portal.accounts.actors import ActorKind
from portal.accounts.models import User
from portal.catalog import lookup
from portal.core import clock
from portal.core.db import db
from portal.core.length import Length, Unit
from portal.core.sql import in_chunks, update_all
from portal.core.transactions import lock_all
from portal.family import reminders
from portal.family.history import Change, HistoryEntry
from portal.family.models import Family, Seat, SeatStatus, Term
from portal.family.seating import Seating
from portal.remp import parents, seats, steps
from portal.remp.catalog import Products
from portal.remp.remarks import Remark
from portal.remp.seats import Draft, Known
from portal.remp.source import Row, Source
from portal.remp.steps import Item, Step, number_in
from portal.subscriptions.models import Kind, Subscription

_PERIOD = (
    Subscription.user_id,
    Subscription.type_id,
    Subscription.kind,
    Subscription.start_at,
    Subscription.end_at,
    Subscription.created_at,
)


def step(source: Source, products: Products, zone: ZoneInfo) -> Step:
    """Return the step whose rows are owners, under their user's id."""
    owner_ids = parents.list_owner_ids(source, products)
    batches = parents.read_owners(source, products, owner_ids)
    return Step("families", len(owner_ids), batches, partial(_write, products, zone))


def stray_requests_step(source: Source) -> Step:
    """Return a step that only reports the requests whose parent subscription is missing."""
    is_stray = "NOT EXISTS (SELECT 1 FROM subscriptions s WHERE s.id = master_subscription_id)"

    def leave_all(items: list[Item]) -> None:
        for item in items:
            item.leave(Remark.NEEDS_ROW, f"subscriptions {item.row['master_subscription_id']}")

    batches = source.batches("family_requests", "id master_subscription_id", is_stray)
    return Step("family_requests", source.count("family_requests", is_stray), batches, leave_all)


def _write(products: Products, zone: ZoneInfo, items: list[Item]) -> None:
    every_parent = [parent for item in items for parent in item.row["parents"]]
    requests = [request for parent in every_parent for request in parent["requests"]]
    children = [request["child"]["id"] for request in requests if request["child"]]
    targets = steps.find_targets("subscriptions", [*(e["id"] for e in every_parent), *children])
    parent_ids = [targets.get(parent["id"]) for parent in every_parent]
    terms = steps.find_rows(
        Term.subscription_id, parent_ids, Term.id, Term.family_id, Term.seating, Term.voided_at
    )
    lock_all(Family, Family.id.in_({term.family_id for term in terms.values()}))
    present = _read_seats([term.id for term in terms.values()])
    period_ids = [*targets.values(), *(seat["subscription_id"] for seat in present)]
    periods = steps.find_rows(Subscription.id, period_ids, *_PERIOD)
    users = steps.find_rows(User.id, [each.user_id for each in periods.values()], User.erased_at)
    known = Known(
        member_types={key: product.member_type_id for key, product in products.items()},
        children=targets,
        periods=periods,
        erased={key for key, user in users.items() if user.erased_at},
        taken_codes=set(steps.find_rows(Seat.code, list(map(seats.code_of, requests)))),
        seated={*filter(None, parent_ids), *steps.find_rows(Seat.subscription_id, periods)},
    )
    by_term: dict[int, list[Row]] = {}
    for seat in present:
        by_term.setdefault(seat["term_id"], []).append(seat)
    drafts = []
    for item in items:
        own = list(_drafts_of(item, products, zone, known, terms))
        for draft in own:
            draft.seats = by_term.get(draft.id, [])
            seats.fill(draft, known)
        _chain(own)
        drafts += own
    _write_terms(drafts)
    _write_seats(drafts)
    _mark_children(drafts, periods)
    for draft in drafts:
        draft.item.target_id = draft.family_id
    for item in items:
        if not item.target_id:
            item.is_left = True
            item.remarks = item.remarks or [[Remark.NO_DATES, ""]]


def _read_seats(term_ids: list[int]) -> list[Row]:
    own = select(*(getattr(Seat, name) for name in seats.COLUMNS)).order_by(Seat.id)
    return [
        row._asdict()
        for chunk in in_chunks(term_ids)
        for row in db.session.execute(own.where(Seat.term_id.in_(chunk)))
    ]


def _drafts_of(
    item: Item, products: Products, zone: ZoneInfo, known: Known, terms: dict[int, Any]
) -> Iterator[Draft]:
    for parent in item.row["parents"]:
        name = f"subscriptions {parent['id']}"
        period = known.periods.get(known.children.get(parent["id"], 0))
        if period is None:
            item.note(Remark.NEEDS_ROW, name)
            continue
        term = terms.get(period.id)
        seating = _seating_of(parent, products, zone)
        if term and term.voided_at and period.end_at > period.start_at:
            item.note(Remark.CHANGED_HERE, name)
        elif term:  # It may have got more seats here.
            counts = dict(Counter(term.seating.counts) | Counter(seating.counts))
            seating = term.seating.model_copy(update={"counts": counts})
            yield Draft(item, parent, period, seating, id=term.id, family_id=term.family_id)
        elif seating.counts:
            yield Draft(item, parent, period, seating)
        else:
            item.note(Remark.NO_SEATS, name)


def _seating_of(parent: Row, products: Products, zone: ZoneInfo) -> Seating:
    """Count the requests that are not canceled. What was sold counts where they may be too few."""
    requests, meta = parent["requests"], parent["meta"]
    counts = Counter(
        e["subscription_type_id"] for e in requests if e["status"] in ("created", "accepted")
    )
    if meta.get("on_demand_family_requests", "0") not in ("", "0") or not counts:
        counts |= Counter(parent["sold"])
    counts = counts or Counter({each["subscription_type_id"]: 1 for each in requests})
    seating = parents.seating_of(
        products, products[parent["subscription_type_id"]], counts, meta=meta, zone=zone
    )
    # An expired link is replaced only in a term whose links are known to expire.
    days = [
        (e["expires_at"] - (e["created_at"] or e["expires_at"])).days
        for e in requests
        if e["expires_at"]
    ]
    return (
        seating.model_copy(update={"link_lifetime": Length(min(max(*days, 1), 36_500), Unit.DAY)})
        if days
        else seating
    )


def _chain(drafts: list[Draft]) -> None:
    """Set each draft's `previous`. They are one owner's, in the order of their starts."""
    named_by: dict[int | None, Draft] = {}
    for draft in drafts:
        before = named_by.pop(draft.parent["id"], None)
        if before and _can_follow(draft, before):
            draft.previous = before
        elif before:
            draft.item.note(Remark.OWN_FAMILY, f"subscriptions {draft.parent['id']}")
        named_by[number_in(draft.parent["meta"].get("next_family_subscription_id"))] = draft


def _can_follow(draft: Draft, before: Draft) -> bool:
    """Tell whether the two can be neighbours, as a family's terms are in the order of their ids."""
    if draft.id:
        return draft.family_id == before.family_id
    if not before.id:
        return True
    family = db.session.get_one(Family, before.family_id)
    return family.terms[-1].id == before.id and family.owner_id == draft.period.user_id


def _write_terms(drafts: list[Draft]) -> None:
    changed = [{"id": draft.id} | _term_values(draft) for draft in drafts if draft.id]
    new = [draft for draft in drafts if not draft.id]
    first = [draft for draft in new if not draft.previous]
    family_ids = steps.new_ids(Family, len(first))
    term_ids = steps.new_ids(Term, len(new))
    for draft in new:
        draft.id = next(term_ids)
        draft.family_id = draft.previous.family_id if draft.previous else next(family_ids)
    steps.insert_rows(
        Family,
        [
            {"id": e.family_id, "owner_id": e.period.user_id, "created_at": e.period.created_at}
            for e in first
        ],
    )
    steps.insert_rows(Term, [_new_term(draft) for draft in new])
    update_all(Term, changed)
    steps.insert_rows(
        HistoryEntry,
        [
            {
                "family_id": e.family_id,
                "at": e.period.created_at,
                "change": Change.STARTED,
                "actor_kind": ActorKind.SYSTEM,
                "details": {"count": e.seating.total},
            }
            for e in first
        ],
    )


def _term_values(draft: Draft) -> Row:
    return {
        "plan": draft.seating,  # The column of `Term.seating`.
        "is_organisations": draft.seating.is_organisations(lookup.get_by_id(draft.period.type_id)),
        "voided_at": draft.period.created_at if draft.is_void else None,
    }


def _new_term(draft: Draft) -> Row:
    left = draft.period.end_at - clock.now()
    has_passes = draft.seating.has_passes or (draft.previous and draft.previous.seating.has_passes)
    return _term_values(draft) | {
        "id": draft.id,
        "family_id": draft.family_id,
        "subscription_id": draft.period.id,
        "carries_over": not has_passes,
        # A reminder that is overdue would go out because of the import.
        "reminded_days_before": next(
            (e for e in reminders.DAYS_BEFORE_THE_END if left <= timedelta(days=e)), None
        ),
    }


def _write_seats(drafts: list[Draft]) -> None:
    every_seat = [seat for draft in drafts for seat in draft.seats]
    present = [seat for seat in every_seat if seat["id"]]
    new = [seat for seat in every_seat if not seat["id"]]
    for seat, seat_id in zip(new, steps.new_ids(Seat, len(new)), strict=True):
        seat["id"] = seat_id
    for draft in drafts:
        for seat in draft.seats:
            seat["term_id"] = draft.id
        seats.link(draft)
    # No member, child or predecessor may be in two rows even for a moment, so the canceled seats
    # go first and the links last.
    present.sort(key=lambda seat: seat["status"] is not SeatStatus.CANCELED)
    update_all(Seat, [seat | {"predecessor_id": None} for seat in present])
    steps.insert_rows(Seat, new)
    update_all(Seat, [seat for seat in present if seat["predecessor_id"]])


def _mark_children(drafts: list[Draft], periods: dict[int, Any]) -> None:
    """Make each seat's subscription a child, and a child that has lost its seat a special one."""
    seated = {
        e["subscription_id"]: e for draft in drafts for e in draft.seats if e["subscription_id"]
    }
    update_all(
        Subscription,
        [
            {"id": key, "kind": Kind.FAMILY, "type_id": seat["type_id"]}
            for key, seat in seated.items()
        ],
    )
    others = [
        key for key, each in periods.items() if each.kind is Kind.FAMILY and key not in seated
    ]
    unseated = set(others) - steps.find_rows(Seat.subscription_id, others).keys()
    update_all(Subscription, [{"id": key, "kind": Kind.SPECIAL} for key in unseated])
