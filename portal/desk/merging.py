"""Merging two accounts of one person. The *duplicate* gives all it has to the one that is kept.

Time that both have paid for is not lost. Say that the kept account has Web until 1 May, and the
duplicate has 40 days of Web left. Its subscription then ends 40 days after 1 May.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import delete, select, update
from sqlalchemy.orm import aliased

from portal.accounts import addresses, mailed_links, search
from portal.accounts.actors import Actor
from portal.accounts.models import FormerAddress, User
from portal.consumers.models import ConsumerRequest
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Conflict
from portal.core.i18n import _
from portal.core.text import NOTE_LENGTH
from portal.core.transactions import refresh_all
from portal.desk import address_correction
from portal.family import history, ownership, queries, rescheduling, seats
from portal.family.history import Change, HistoryEntry
from portal.family.models import HELD, Family, Seat, management
from portal.gifts.models import Gift
from portal.orders import auto_renewal, auto_renewal_changes
from portal.orders.models import AutoRenewal, Order, OrderState
from portal.outbox import events
from portal.outbox.events import Topic
from portal.outbox.models import Mail
from portal.outbox.notices import Notice
from portal.outbox.queue import Address, notify
from portal.payments.models import Payment
from portal.postal import addresses as postal_addresses
from portal.privacy import erasure
from portal.subscriptions import extension, periods
from portal.subscriptions.models import Kind, Subscription

MOVED_COLUMNS: tuple[Any, ...] = (
    Payment.user_id,
    Subscription.user_id,
    AutoRenewal.user_id,
    Family.owner_id,
    Family.offered_to_id,
    Seat.member_id,
    Gift.recipient_id,
    HistoryEntry.person_id,
    HistoryEntry.actor_id,
    ConsumerRequest.user_id,
    FormerAddress.user_id,
    Mail.user_id,
    User.merged_into_id,
)


@dataclass(frozen=True)
class Preview:
    """What a merge changes, beyond whose things are."""

    later_ends: dict[Subscription, datetime]
    spare_seats: Sequence[Seat]  # Where both accounts have a seat, the duplicate's opens again.


def preview(duplicate: User, kept: User) -> Preview:
    """Return what merging would change, or raise `Conflict` if these two cannot be merged."""
    if duplicate is kept:
        raise Conflict(_("Give the address of the other account."), field="email")
    if duplicate.role or kept.role:
        raise Conflict(_("This cannot be done to a staff account or an erased one."))
    if kept.is_only_registered:
        message = _("Anyone may have registered this address. Have its holder confirm it first.")
        raise Conflict(message, field="email")
    for each in (duplicate, kept):
        address_correction.require_movable(each)
    erasure.require_erasable(duplicate)
    other = aliased(Seat)
    is_in_twice = select(other.id).where(
        other.member_id == kept.id,
        (other.term_id == Seat.term_id) & (other.type_id == Seat.type_id),
        other.status == Seat.status,
    )
    spare = select(Seat).where(Seat.member_id == duplicate.id, HELD, is_in_twice.exists())
    return Preview(
        _find_later_ends(duplicate, kept), db.session.scalars(spare.order_by(Seat.term_id)).all()
    )


def merge(duplicate: User, kept: User, *, by: Actor) -> None:
    """Move everything to the kept account, empty the duplicate, and mail both addresses."""
    erasure.lock_all_about(duplicate, kept)
    changes, moved = preview(duplicate, kept), periods.held_by(duplicate, ended_too=True)
    renewals = [*auto_renewal.list_live(kept), *auto_renewal.list_live(duplicate)]
    _free(changes.spare_seats, by)
    _move_choices_of_members(duplicate, kept)
    addresses.record_former_address(duplicate)
    mailed_links.revoke_invitations(duplicate.email)
    for column in MOVED_COLUMNS:
        db.session.execute(
            update(column.class_).where(column == duplicate.id).values({column: kept.id})
        )
    _move_management(duplicate, kept)
    refresh_all()

    if changes.later_ends:
        for each in periods.held_by(kept):  # Or they would queue behind the added time too.
            each.queued_by = None
    for subscription, end in changes.later_ends.items():
        subscription.length = None
        rescheduling.set_dates(subscription, subscription.start_at, end, by=by)
    periods.emit_events("updated", Subscription.id.in_([each.id for each in moved]))
    for family in queries.owned_by(kept):
        ownership.free_owners_spare_seats(family)
    for renewal in renewals:
        renewal.check_at = clock.now()
        if renewal.is_on:
            auto_renewal_changes.switch_off_doubles(renewal)
    _close(duplicate, kept)


def _find_later_ends(duplicate: User, kept: User) -> dict[Subscription, datetime]:
    """Return a later end for each of the duplicate's own subscriptions that would overlap.

    A seat can be taken away, so it holds nothing up. A family's term keeps its members' dates.
    """
    taken = [
        (e.type, e.start_at, e.end_at) for e in periods.held_by(kept) if e.kind is not Kind.FAMILY
    ]
    later = {}
    for each in sorted(periods.held_by(duplicate), key=lambda held: held.start_at):
        if each.kind is Kind.FAMILY or queries.find_term_of_parent(each):
            continue
        counted_to, end = max(each.start_at, clock.now()), each.end_at
        covered = [(a, b) for held, a, b in taken if extension.covers(held, each.type)]
        for start, stop in sorted(covered):
            if start < end and stop > counted_to:
                end, counted_to = end + (stop - max(start, counted_to)), stop
        if end != each.end_at:
            later[each] = end
            taken.append((each.type, each.start_at, end))
    return later


def _free(spare: Sequence[Seat], by: Actor) -> None:
    for seat in spare:
        if not seat.term.has_ended:
            history.record(seat.family, Change.REMOVED, by=by, person=seat.member)
        periods.stop_all(Subscription.id == seat.subscription_id)
        seats.replace([seat.term], Seat.id == seat.id, keep_notes=False)


def _move_choices_of_members(duplicate: User, kept: User) -> None:
    """Keep an owner's choice of who stays true, in a renewal that is not paid yet."""
    families = {
        seat.term.family_id for seat in queries.seats_by_child_subscription_id(duplicate).values()
    }
    waiting = select(Order).where(Order.state == OrderState.WAITING, Order.renews_id.in_(families))
    for order in db.session.scalars(waiting):
        for name in ("staying", "leaving"):
            if ids := getattr(order, name):
                setattr(order, name, [kept.id if each == duplicate.id else each for each in ids])


def _move_management(duplicate: User, kept: User) -> None:
    """Hand over the duplicate's roles as a manager. Nobody manages, or is offered, their own."""
    owned = select(Family.id).filter_by(owner_id=kept.id)
    managed = select(management.c.family_id).filter_by(user_id=kept.id)
    family_id, user_id = management.c.family_id, management.c.user_id
    db.session.execute(delete(management).where(user_id == duplicate.id, family_id.in_(managed)))
    db.session.execute(update(management).filter_by(user_id=duplicate.id).values(user_id=kept.id))
    db.session.execute(delete(management).where(user_id == kept.id, family_id.in_(owned)))
    own_offers = update(Family).filter_by(owner_id=kept.id, offered_to_id=kept.id)
    db.session.execute(own_offers.values(offered_to_id=None))


def _carry_sign_ins(duplicate: User, kept: User) -> None:
    """Let the kept account count as used if the duplicate was, or support could move it alone."""
    sign_ins = filter(None, [kept.signed_in_at, duplicate.signed_in_at])
    kept.signed_in_at = max(sign_ins, default=None)
    kept.signed_in_elsewhere = kept.signed_in_elsewhere or duplicate.signed_in_elsewhere


def _close(duplicate: User, kept: User) -> None:
    # An address that was never proved may be a stranger's, and is not told the other one.
    told = kept.email if duplicate.confirmed_at else None
    notify(
        Notice.ADDRESS_CHANGED, Address(duplicate.email, duplicate.locale, kept.id), new_email=told
    )
    link = mailed_links.create_sign_in_path(kept)
    notify(Notice.ACCOUNTS_MERGED, kept, secret_path=link, email=duplicate.email)
    postal_addresses.save_if_missing(kept, postal_addresses.find(duplicate))
    if not kept.name:
        kept.first_name, kept.last_name = duplicate.first_name, duplicate.last_name
        search.index([kept])
    notes = "\n".join(filter(None, [kept.staff_note, duplicate.staff_note]))
    if len(notes) > NOTE_LENGTH:
        raise Conflict(_("The two accounts' notes are too long together. Shorten one first."))
    kept.staff_note, duplicate.merged_into_id = notes or None, kept.id
    _carry_sign_ins(duplicate, kept)
    erasure.empty_account(duplicate)
    events.emit(
        Topic.CUSTOMER,
        "merged",
        user_id=duplicate.id,
        uuid=str(duplicate.uuid),
        into_user_id=kept.id,
    )
