"""Merging two accounts of one person. The *duplicate* gives all it has to the one that is kept.

`merging_plans` sees to it that no time is lost, and that one card renews each thing.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from sqlalchemy import delete, select, update
from sqlalchemy.orm import aliased

from portal import grants
from portal.accounts import addresses, mailed_links, postal_addresses, search
from portal.accounts.actors import Actor
from portal.accounts.models import FormerAddress, User
from portal.accounts.postal import Postal
from portal.backoffice import address_correction, merging_plans
from portal.core.db import db
from portal.core.errors import Conflict
from portal.core.i18n import _
from portal.core.text import NOTE_LENGTH
from portal.core.transactions import refresh_all, transaction
from portal.family import history, ownership, queries, rescheduling, seats
from portal.family.history import Cause, Change, HistoryEntry
from portal.family.models import HELD, Family, Seat, management
from portal.gifts.models import Gift
from portal.orders import paid_time
from portal.orders.models import Order, OrderState
from portal.orders.quotes.models import Quote
from portal.organisations import personal_data
from portal.organisations.models import Colleague, DomainMember, Organisation
from portal.outbox import events
from portal.outbox.events import Topic
from portal.outbox.models import Mail
from portal.outbox.notices import Notice
from portal.outbox.queue import Address, notify
from portal.payments.models import Payment
from portal.plans import holding
from portal.plans.models import PaymentMethod, Plan
from portal.privacy import erasure
from portal.renewals.cancelling.models import ConsumerRequest
from portal.subscriptions import periods
from portal.subscriptions.extension import Span
from portal.subscriptions.models import Subscription

MOVED_COLUMNS: tuple[Any, ...] = (
    Payment.user_id,
    Quote.user_id,
    Subscription.user_id,
    Plan.user_id,
    PaymentMethod.user_id,
    Family.owner_id,
    Family.offered_to_id,
    Seat.member_id,
    Gift.recipient_id,
    HistoryEntry.person_id,
    HistoryEntry.actor_id,
    ConsumerRequest.user_id,
    FormerAddress.user_id,
    Mail.user_id,
    Colleague.user_id,
    DomainMember.user_id,
    Organisation.token_owner_id,
    Organisation.provider_owner_id,
    User.merged_into_id,
)


@dataclass(frozen=True)
class Preview:
    """What a merge changes, beyond whose things are."""

    new_dates: dict[int, list[Span]]  # By the id of each subscription whose time moves.
    stopped_plan_ids: Sequence[int]  # Of the plans that a card no longer renews.
    # Where both accounts have a seat, the duplicate's opens again. These are its subscriptions.
    spare_ids: Sequence[int | None]
    postal: Postal | None  # The newer address, which stays.


class _OnlyATrial(Exception):
    """Rolls back a merge that was made only to see what it does."""


def preview(duplicate: User, kept: User, *, by: Actor) -> Preview:
    """Return what merging would change, or raise `Conflict` if these two cannot be merged.

    This makes the merge and rolls it back, so that the two cannot differ. Call it outside a
    transaction.
    """
    with suppress(_OnlyATrial), transaction():
        changes = merge(duplicate, kept, by=by)
        raise _OnlyATrial
    return changes


def _require_mergeable(duplicate: User, kept: User) -> None:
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
    for plan in holding.held_by(kept):
        paid_time.require_no_debit(plan)


def _find_spare_seats(duplicate: User, kept: User) -> Sequence[Seat]:
    other = aliased(Seat)
    is_in_twice = select(other.id).where(
        other.member_id == kept.id,
        (other.term_id == Seat.term_id) & (other.type_id == Seat.type_id),
        other.status == Seat.status,
    )
    spare = select(Seat).where(Seat.member_id == duplicate.id, HELD, is_in_twice.exists())
    return db.session.scalars(spare.order_by(Seat.term_id)).all()


def merge(duplicate: User, kept: User, *, by: Actor) -> Preview:
    """Move everything to the kept account, empty the duplicate, and mail both addresses."""
    erasure.lock_all_about(duplicate, kept)
    _require_mergeable(duplicate, kept)
    ends = {each: each.end_at for user in (kept, duplicate) for each in periods.held_by(user)}
    plans, others = holding.held_by(kept), holding.held_by(duplicate)
    renewing = [each for each in (*plans, *others) if each.is_on]
    spare = _find_spare_seats(duplicate, kept)
    postal = postal_addresses.find_newest(kept, duplicate)
    spare_ids = [seat.subscription_id for seat in spare]
    _free(spare, by)
    rests = merging_plans.put_off_covered_time(duplicate, kept, by=by)
    _move_everything(duplicate, kept)
    merging_plans.join(plans, others, by=by)
    for plan in (*plans, *others):
        grants.line_up(plan, by=by)
    rescheduling.move_queued_time_later([kept.id])
    for family in queries.owned_by(kept):
        ownership.free_owners_spare_seats(family)
    if postal:
        postal_addresses.save(kept, postal)
    _close(duplicate, kept)
    new_dates = {}
    for period, old_end in ends.items():
        parts = rests.get(period.id, [period])
        if parts[-1].end_at > old_end:
            new_dates[period.id] = [(each.start_at, each.end_at) for each in parts]
    return Preview(new_dates, [each.id for each in renewing if not each.is_on], spare_ids, postal)


def _move_everything(duplicate: User, kept: User) -> None:
    moved = periods.held_by(duplicate, ended_too=True)
    _move_choices_of_members(duplicate, kept)
    addresses.record_former_address(duplicate)
    mailed_links.revoke_invitations(duplicate.email)
    personal_data.merge(duplicate, kept)
    for column in MOVED_COLUMNS:
        db.session.execute(
            update(column.class_).where(column == duplicate.id).values({column: kept.id})
        )
    _move_management(duplicate, kept)
    refresh_all()
    periods.emit_events("updated", Subscription.id.in_([each.id for each in moved]))


def _free(spare: Sequence[Seat], by: Actor) -> None:
    for seat in spare:
        if not seat.term.has_ended:
            history.record(
                seat.family, Change.REMOVED, by=by, person=seat.member, cause=Cause.MERGE
            )
        periods.stop_all(Subscription.id == seat.subscription_id)
        seats.replace([seat.term], Seat.id == seat.id, keep_notes=False)


def _move_choices_of_members(duplicate: User, kept: User) -> None:
    """Keep an owner's choice of who stays true, in a renewal that is not paid yet."""
    plan_ids = {
        seat.family.plan_id for seat in queries.seats_by_child_subscription_id(duplicate).values()
    }
    waiting = select(Order).where(Order.state == OrderState.WAITING, Order.plan_id.in_(plan_ids))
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


def _carry_payment_terms(duplicate: User, kept: User) -> None:
    """Give the kept account whichever of the duplicate's terms it has none of its own for."""
    if kept.days_to_pay is None:
        kept.days_to_pay = duplicate.days_to_pay
    kept.invoice_email = kept.invoice_email or duplicate.invoice_email
    kept.may_order_on_invoice = kept.may_order_on_invoice or duplicate.may_order_on_invoice


def _close(duplicate: User, kept: User) -> None:
    # An address that was never proved may be a stranger's, and is not told the other one.
    told = kept.email if duplicate.confirmed_at else None
    notify(
        Notice.ADDRESS_CHANGED, Address(duplicate.email, duplicate.locale, kept.id), new_email=told
    )
    link = mailed_links.create_sign_in_path(kept)
    notify(Notice.ACCOUNTS_MERGED, kept, secret_path=link, email=duplicate.email)
    if not kept.name:
        kept.first_name, kept.last_name = duplicate.first_name, duplicate.last_name
        search.index([kept])
    notes = "\n".join(filter(None, [kept.staff_note, duplicate.staff_note]))
    if len(notes) > NOTE_LENGTH:
        raise Conflict(_("The two accounts' notes are too long together. Shorten one first."))
    kept.staff_note = notes or None
    kept.declines_ending_mail = kept.declines_ending_mail or duplicate.declines_ending_mail
    duplicate.merged_into_id = kept.id
    _carry_sign_ins(duplicate, kept)
    _carry_payment_terms(duplicate, kept)
    erasure.empty_account(duplicate)
    events.emit(
        Topic.CUSTOMER,
        "merged",
        user_id=duplicate.id,
        uuid=str(duplicate.uuid),
        into_user_id=kept.id,
    )
