"""What a change in the directory does to a colleague's seat. The family must be locked.

A leaver loses whatever they have in the family, however they came by it.
"""

from collections.abc import Sequence

from sqlalchemy import false, select

from portal.accounts import users
from portal.accounts.actors import SYSTEM
from portal.accounts.models import User
from portal.core import clock
from portal.core.db import db
from portal.core.sql import without_index
from portal.family import history, managers, removals_and_swaps
from portal.family.history import Cause, Change
from portal.family.inviting import invitations
from portal.family.models import Family, Seat
from portal.organisations.directory import matching, queue
from portal.organisations.models import Colleague, Organisation


def save(
    organisation: Organisation, colleague: Colleague, email: str | None, is_active: bool
) -> None:
    """Store a colleague's address and whether they are active, and give or take their seat."""
    was_active, has_moved = colleague.active_since is not None, email != colleague.email
    if is_active == was_active and not has_moved:
        return
    if was_active and is_active and (renamed := _find_renamed(organisation, colleague, email)):
        colleague.move_to(email)
        colleague.user = renamed
        return
    if was_active:
        _take_away(organisation, colleague)
    colleague.move_to(email)
    colleague.user = None
    if is_active:
        colleague.active_since = clock.now()
        colleague.waits_from = clock.now() if email else None
    elif not was_active:  # The directory's first word on someone may be that they have left.
        _take_away(organisation, colleague)
    queue.place_waiting(organisation)


def remove(organisation: Organisation, colleague: Colleague) -> None:
    if colleague.active_since:
        _take_away(organisation, colleague)
    db.session.delete(colleague)
    queue.place_waiting(organisation)


def _find_renamed(
    organisation: Organisation, colleague: Colleague, email: str | None
) -> User | None:
    """Return the member who keeps their seat although the directory has a new address for them.

    An account that nobody has used may have been made for a typo, and then the seat moves.
    """
    holder = users.find(email) if email else None
    members = (seat.member for seat in matching.list_seats(organisation, colleague))
    member = next((each for each in members if each and each.signed_in_at), None)
    is_anothers = holder not in (None, member) and not (holder and holder.is_only_registered)
    return None if is_anothers else member


def _take_away(organisation: Organisation, colleague: Colleague) -> None:
    """Deactivate a colleague and free their seats, unless the directory has them a second time."""
    family = organisation.family
    colleague.active_since = colleague.waits_from = None
    found = matching.list_seats(organisation, colleague)
    for seat in found:
        if matching.is_listed(family, seat.member, seat.invited_email if seat.is_invited else None):
            continue
        if seat.is_invited:
            invitations.withdraw(seat, by=SYSTEM)
        else:
            removals_and_swaps.release(seat, by=SYSTEM, cause=Cause.DIRECTORY)
    account_ids = matching.list_account_ids(colleague)
    if not found:
        _bar_former_members(family, account_ids, colleague.email)
    for manager in [each for each in family.managers if each.id in account_ids]:
        if not matching.is_listed(family, manager):
            managers.dismiss_with_last_seat(family, manager, by=SYSTEM)


def _bar_former_members(family: Family, user_ids: Sequence[int], email: str | None) -> None:
    """Record as removed those who have no seat now, but had one that may come back to them.

    That is so while their term or their added seats are suspended.
    """
    in_family = without_index(Seat.term_id).in_([term.id for term in family.terms])
    is_theirs = Seat.member_id.in_(user_ids) | (Seat.invited_email == email if email else false())
    had_one = select(User).join(Seat).where(is_theirs, in_family)
    for user in db.session.scalars(had_one).unique().all():
        if not (history.is_barred(family, user) or matching.is_listed(family, user)):
            history.record(family, Change.REMOVED, by=SYSTEM, person=user, cause=Cause.DIRECTORY)
