"""Naming a family, and handing it to another owner. A manager can do neither.

An owner offers the family to a member, who must accept. Staff may choose any customer. Both go
through `orders.family_transfer`, which also stops the old owner's card.
"""

from sqlalchemy import false, or_, select

from portal.accounts import addresses
from portal.accounts.actors import Actor
from portal.accounts.models import User
from portal.core.db import db
from portal.core.errors import Conflict, Invalid
from portal.core.i18n import _
from portal.core.transactions import lock
from portal.family import history, queries, rescheduling, seats
from portal.family.history import Change
from portal.family.locks import lock_with_dependents
from portal.family.models import HELD, INVITED, Family, Seat
from portal.outbox.notices import Notice
from portal.outbox.queue import notify
from portal.subscriptions import periods
from portal.subscriptions.models import Subscription


def rename(family: Family, name: str | None, *, by: Actor) -> None:
    lock(family)
    if family.name != (name or None):
        family.name = name or None
        history.record(family, Change.NAMED, by=by)


def offer(family: Family, member: User | None, *, by: Actor) -> None:
    """Offer the family to one of its members, in place of any earlier offer, and tell them."""
    lock(family)
    if member is None or not _may_take_over(member, family):
        raise Invalid(_("This can only be handed to one of its members."), field="email")
    if family.offered_to_id != member.id:
        addresses.count_unasked_mail(sender=family.owner_id, recipient=member.email)
        family.offered_to = member
        # Tie the account to this address, or it could confirm another one and then accept.
        if member.is_only_registered:
            addresses.rely_on(member)
        history.record(family, Change.OFFERED, by=by, person=member)
        notify(
            Notice.TRANSFER_OFFER,
            member,
            owner=family.owner_in_mail,
            family=family.title_in_mail,
            end_at=family.end_at,
        )


def offered_to(user: User) -> list[Family]:
    """Return the families that are offered to the user, and that they can accept.

    An offer lapses when the membership does. It was made to an address, so an account that has only
    registered that address is shown none.
    """
    if user.is_only_registered:
        return []
    offered = [each for each in queries.families_around(user) if each.offered_to_id == user.id]
    return [family for family in offered if _may_take_over(user, family)]


def _may_take_over(user: User, family: Family) -> bool:
    seats = select(Seat.id).where(Seat.term_id == family.current_term.id, HELD)
    is_member = db.session.scalar(seats.where(Seat.member_id == user.id)) is not None
    return is_member and user.id != family.owner_id and not family.has_ended


def end_offer(family: Family, *, by: Actor) -> None:
    """End the family's pending offer, which the owner withdraws or the member declines."""
    lock(family)
    if family.offered_to:
        history.record(family, Change.OFFER_ENDED, by=by, person=family.offered_to)
        family.offered_to = None


def require_offer(family: Family, member: User) -> None:
    """Raise `Conflict` unless the family is offered to the member, or is theirs already."""
    lock_with_dependents([family], [family.owner, member])
    if member.id != family.owner_id and family not in offered_to(member):
        raise Conflict(_("This offer has been withdrawn."))


def transfer(family: Family, new_owner: User, *, by: Actor, stops_card: bool = False) -> None:
    """Give the family to a new owner, with its parent subscriptions that have not ended.

    The other members and the links stay as they are. Both owners are told, and with `stops_card`
    also that the old one's card no longer renews it.
    """
    lock_with_dependents([family], [family.owner, new_owner])
    old_owner = family.owner
    if old_owner.id == new_owner.id:
        return
    if new_owner.is_blocked or new_owner.erased_at:
        message = _("%(email)s is blocked or erased.", email=new_owner.shown_address)
        raise Conflict(message, field="email")
    family.owner, family.offered_to = new_owner, None
    addresses.reserve(family, new_owner)
    family.managers = [each for each in family.managers if each != new_owner]
    for term in family.valid_terms:
        if not term.has_ended:
            term.subscription.user = new_owner
            addresses.reserve(term.subscription, new_owner)
            periods.emit_events("updated", Subscription.id == term.subscription_id)
            if term.previous is None:
                term.subscription.queued_by = None  # What it waited for stays with the old owner.
    periods.note_loss_for(old_owner.id)
    history.record(family, Change.TRANSFERRED, by=by, person=new_owner)
    free_owners_spare_seats(family)
    rescheduling.move_queued_time_earlier([old_owner.id])
    is_left_without = not any(e.is_running and e.type.access for e in periods.held_by(old_owner))
    parent = family.current_term.subscription
    ends_access = is_left_without and parent.is_running and bool(parent.type.access)
    for user in (old_owner, new_owner):
        notify(
            Notice.TRANSFERRED,
            user,
            family=family.title_in_mail,
            owner=family.owner_in_mail,
            end_at=family.end_at,
            stops_card=stops_card,
            is_new_owner=user is new_owner,
            ends_access=ends_access and user is old_owner,
        )


def free_owners_spare_seats(family: Family) -> None:
    """Open again the seats and invitations of someone who now has that access as the owner.

    A seat that gives them more than the parent subscription does stays theirs.
    """
    terms = [term for term in family.valid_terms if not term.has_ended]
    adds_nothing = [
        (Seat.term_id == term.id) & (Seat.type_id == type_id)
        for term in terms
        for type_id in term.seating.counts
        if not term.adds_to_owners_access(type_id)
    ]
    is_member = HELD & (Seat.member_id == family.owner_id)
    is_invited = INVITED & (Seat.invited_email == family.owner.email)
    spare = (is_member | is_invited) & or_(false(), *adds_nothing)
    periods.stop_all(Subscription.id.in_(select(Seat.subscription_id).where(spare)))
    seats.replace(terms, spare, keep_notes=False)
