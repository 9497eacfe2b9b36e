"""Inviting many people at once: from a list, or from the owner's earlier family.

`tables.lists` reads the list. This module decides who on it is invited, and `invitations`
reserves their seats. The functions that invite open their own transactions, since a long list
needs several.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import ColumnElement, Select, exists, func, select

from portal.accounts import addresses, mailboxes
from portal.accounts.actors import Actor
from portal.accounts.models import FormerAddress, User
from portal.catalog import lookup
from portal.core import clock, lanes
from portal.core.db import db
from portal.core.errors import Invalid, PortalError
from portal.core.i18n import _
from portal.core.sql import in_chunks, without_index
from portal.core.transactions import let_others_write, lock, transaction
from portal.family import history, queries, removals_and_swaps
from portal.family.errors import PartlyInvited
from portal.family.history import Cause
from portal.family.inviting import handing_out, invitation_mail, invitations
from portal.family.inviting.invitation_mail import Invitee
from portal.family.models import HELD, INVITED, TAKEN, Family, Seat, Term
from portal.tables.lists.people import People, Person, Reason, Skipped

PART = 2000  # So many people are invited in one transaction.


def child_type_id(family: Family, code: str | None) -> int:
    """Return the id of the current term's child type with this code, or raise `Invalid`.

    The code may be omitted if the term has only one child type.
    """
    offered = {
        lookup.get_by_id(type_id).code: type_id for type_id in family.current_term.seating.counts
    }
    chosen = code or (next(iter(offered)) if len(offered) == 1 else "")
    if chosen not in offered:
        message = _("Choose one of: %(choices)s.", choices=", ".join(offered))
        raise Invalid(message, field="subscription_type_code")
    return offered[chosen]


@dataclass(frozen=True)
class SortedList:
    """What becomes of each row of a list."""

    people: Sequence[Person]  # Who is invited.
    skipped: Sequence[Skipped]
    # Who was removed, left, or had an invitation withdrawn. An old list still has them.
    former: Sequence[Person]
    links_reused: int  # How many of the invitations take a seat whose link was handed out.
    removed: int = 0  # How many people went to make it everyone. A preview does not count them.


def split_into_new_and_skipped(
    family: Family,
    type_id: int,
    listed: People,
    *,
    invites_former: bool = True,
    remove: Sequence[int] = (),
) -> SortedList:
    """Return who on a list would be invited, and which rows would be skipped and why.

    Nothing is changed, so a preview can call this. Without `invites_former`, the `former` people
    are left for the owner to choose. Raise `NotEnoughSeats` if there are too few open seats, even
    once the seats with the ids `remove` are freed.
    """
    term = family.current_term
    emails = [person.email for person in listed.people]
    since = term.previous.subscription.end_at if term.previous else family.created_at
    reasons = dict.fromkeys(history.declined_since(family, since), Reason.DECLINED)
    reasons |= dict.fromkeys(mailboxes.find_blocked(emails), Reason.BLOCKED)
    in_terms = Seat.term_id.in_([each.id for each in term.onwards])
    asked: set[str | None] = set(
        db.session.scalars(select(Seat.invited_email).where(in_terms, INVITED))
    )
    asked |= _addresses_of_holders(in_terms & TAKEN)
    reasons |= dict.fromkeys(filter(None, asked), Reason.ALREADY_IN)
    reasons[family.owner.email] = Reason.OWNER
    known = [
        Skipped(row, email, reasons[email])
        for row, email, _name in listed.people
        if email in reasons
    ]
    went = _addresses_that_went(family)
    new = [person for person in listed.people if person.email not in reasons]
    former = [person for person in new if person.email in went]
    if not invites_former:
        new = [person for person in new if person.email not in went]
    going = select(func.count()).where(without_index(Seat.term_id) == term.id, HELD | INVITED)
    freed = sum(db.session.scalars(going.where(Seat.id.in_(e))).one() for e in in_chunks(remove))
    free = invitations.pick_open_seats(term, type_id, len(new), to_be_freed=freed)
    skipped = sorted([*listed.skipped, *known], key=lambda each: each.row)
    return SortedList(new, skipped, former, sum(seat.is_handed_out for seat in free))


def _addresses_that_went(family: Family) -> set[str]:
    """Return the addresses of all who left, or were removed, uninvited or not chosen to stay."""
    in_family = Seat.term_id.in_([term.id for term in family.terms])
    went = Seat.member_id.in_(history.people_who_went(family)) | Seat.is_left_out
    return _addresses_of_holders(in_family & went) | history.withdrawn_addresses(family)


def _addresses_of_holders(seats: ColumnElement[bool]) -> set[str]:
    """Return each address that a list may know these seats' members by.

    That is their present one, the one that they were invited at, and those that they gave up. A
    former one that another account has by now stands for that account.
    """
    present = select(User.email).join(Seat).where(seats)
    invited_at = select(Seat.invited_email).where(seats, Seat.invited_email.is_not(None))
    given_up = (
        select(FormerAddress.email)
        .join(Seat, Seat.member_id == FormerAddress.user_id)
        .where(seats, ~exists().where(User.email == FormerAddress.email))
    )
    return set(db.session.scalars(present.union_all(invited_at, given_up)))


def invite(
    family: Family,
    type_id: int,
    listed: People,
    *,
    message: str | None,
    by: Actor,
    remove: Sequence[int] = (),
) -> SortedList:
    """Invite the new people on a list, and return who was invited and who was skipped.

    First, the people in the seats with the ids `remove` go, unless the list is refused.
    """
    going = [e.id for part in in_chunks(remove) for e in queries.occupied_now(family, part)]
    sorted_out = split_into_new_and_skipped(family, type_id, listed, remove=going)
    removed = 0
    if going:
        _require_mailable(family, [person.email for person in sorted_out.people])
        removed = removals_and_swaps.remove_all(family, going, by=by, cause=Cause.LIST)
    invitees = [Invitee(person.email, person.name) for person in sorted_out.people]
    passed_over, reused = _invite_in_parts(family, type_id, invitees, message, by)
    late = [
        Skipped(row, email, passed_over[email])
        for row, email, _name in sorted_out.people
        if email in passed_over
    ]
    return SortedList(
        [person for person in sorted_out.people if person.email not in passed_over],
        sorted([*sorted_out.skipped, *late], key=lambda each: each.row),
        sorted_out.former,
        reused,
        removed,
    )


def _invite_in_parts(
    family: Family, type_id: int, invitees: Sequence[Invitee], message: str | None, by: Actor
) -> tuple[dict[str, Reason], int]:
    """Invite people a part at a time, so that no other writer waits for a whole long list.

    Return those who were invited or blocked meanwhile, and how many handed-out links it took.
    """
    parts = list(in_chunks(invitees, PART))
    if len(parts) > 1:
        lanes.UPLOADS.enter()
        _require_mailable(family, [each.email for each in invitees])
    passed_over: dict[str, Reason] = {}
    reused = done = 0
    # Seats are taken from the end, so starting with the last part keeps the list's order.
    for part in reversed(parts):
        if done:
            let_others_write()
        try:
            with transaction():
                lock(family)
                passed_over |= _find_no_longer_new(family, type_id, part)
                new = [each for each in part if each.email not in passed_over]
                reused += invitations.invite_all(family, type_id, new, message=message, by=by)
        except PortalError as error:
            if done:
                raise PartlyInvited(done, len(invitees)) from error
            raise
        done += len(part)
    return passed_over, reused


def _require_mailable(family: Family, emails: Sequence[str]) -> None:
    """Refuse a whole list now for what would stop it halfway."""
    if emails:
        invitations.require_within_limit(family, len(emails))
    for part in in_chunks(emails, PART):
        invitation_mail.refuse_flood(part)


def _find_no_longer_new(family: Family, type_id: int, part: Sequence[Invitee]) -> dict[str, Reason]:
    emails = [each.email for each in part]
    known = invitations.find_invited_or_members(family.current_term, type_id, emails)
    reasons = dict.fromkeys(filter(None, known), Reason.ALREADY_IN)
    return reasons | dict.fromkeys(mailboxes.find_blocked(emails), Reason.BLOCKED)


def earlier_members(family: Family, owned: Sequence[Family]) -> Select[User, int] | None:
    """Return a query for the members of the owner's earlier family who could be invited again.

    The earlier family is the one among `owned` that ended last before this one. Each row is a user
    and the id of the child type that they held, the longest-standing first. Anyone who has been in
    this family, or was invited to it, is omitted. Return None if there is no earlier family, or if
    this one has ended.
    """
    start = max(family.terms[0].subscription.start_at, clock.now())
    earlier = [
        each
        for each in owned
        if each.id < family.id and each.valid_terms and each.end_at <= start
        if addresses.may_use(family.owner, each)
    ]
    if not earlier or family.has_ended:
        return None
    here = select(Seat).join(Seat.term).where(Term.family_id == family.id).subquery()
    return (
        select(User, Seat.type_id)
        .join(Seat, Seat.member_id == User.id)
        .where(
            Seat.term_id == max(earlier, key=lambda each: each.end_at).last_term.id,
            HELD,
            Seat.type_id.in_(family.current_term.seating.counts),
            User.id != family.owner_id,
            User.blocked_mailbox.is_(None),
            User.id.not_in(select(here.c.member_id).where(here.c.member_id.is_not(None))),
            User.email.not_in(
                select(here.c.invited_email).where(here.c.invited_email.is_not(None))
            ),
        )
        .order_by(Seat.member_since, Seat.id)
    )


def count_earlier_members_to_invite(family: Family, owned: Sequence[Family]) -> int:
    """Return how many of the earlier family's members this family has open seats for."""
    query = earlier_members(family, owned)
    if query is None:
        return 0
    people = query.order_by(None).subquery()
    by_type = db.session.execute(select(people.c.type_id, func.count()).group_by(people.c.type_id))
    term = family.current_term
    return sum(min(count, queries.open_count(term, type_id)) for type_id, count in by_type)


def choose_earlier_members(family: Family) -> dict[int, list[Invitee]]:
    """Return the earlier family's members who fit, by child type, the longest-standing first."""
    query = earlier_members(family, queries.owned_by(family.owner))
    by_type = defaultdict(list)
    seen = set()
    for user, type_id in db.session.execute(query) if query is not None else []:
        if user.id not in seen:
            seen.add(user.id)
            by_type[type_id].append(Invitee(user.email, user.name or None))
    term = family.current_term
    return {key: people[: queries.open_count(term, key)] for key, people in by_type.items()}


def count_links_that_earlier_members_take(family: Family) -> int:
    """Return how many handed-out links `invite_earlier_members` would take."""
    return sum(
        seat.is_handed_out
        for type_id, people in choose_earlier_members(family).items()
        for seat in handing_out.pick(family.current_term, type_id, len(people))
    )


def invite_earlier_members(family: Family, *, by: Actor) -> int:
    """Invite the earlier family's members while seats last, and return how many were invited."""
    count = 0
    for type_id, people in choose_earlier_members(family).items():
        passed_over, _reused = _invite_in_parts(family, type_id, people, None, by)
        count += len(people) - len(passed_over)
    return count
