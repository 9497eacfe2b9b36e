"""Giving a family to another owner, and stopping the old owner's card.

`family.ownership` moves the family. This module first switches off the automatic renewal that paid
for it, so that it cannot start again unasked if the family ever comes back.
"""

from portal.accounts.actors import Actor
from portal.accounts.models import User
from portal.family import ownership
from portal.family.models import Family
from portal.orders import auto_renewal, auto_renewal_changes
from portal.orders.models import AutoRenewal


def find_renewal(family: Family) -> AutoRenewal | None:
    """Return the automatic renewal that a hand-over of this family would switch off."""
    live = auto_renewal.list_live(family.owner)
    return next((each for each in live if each.family_id == family.id and each.is_on), None)


def transfer(family: Family, new_owner: User, *, by: Actor) -> None:
    """Make any customer the family's owner."""
    auto_renewal_changes.lock_renewals_of(family.owner, new_owner)
    renewal = find_renewal(family) if new_owner != family.owner else None
    if renewal:
        renewal.is_on = False
        auto_renewal_changes.drop_charge(renewal)
    ownership.transfer(family, new_owner, by=by, stops_card=renewal is not None)


def accept_offer(family: Family, member: User) -> None:
    """Make the member the family's owner, or raise `Conflict` if the offer no longer stands."""
    auto_renewal_changes.lock_renewals_of(family.owner, member)
    ownership.require_offer(family, member)
    transfer(family, member, by=Actor.customer(member))
