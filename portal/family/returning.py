"""Inviting the members of an owner's earlier family into a new one."""

from collections import defaultdict
from collections.abc import Sequence

from sqlalchemy import Select, func, select

from portal.accounts import addresses
from portal.accounts.actors import Actor
from portal.accounts.models import User
from portal.core import clock
from portal.core.db import db
from portal.core.transactions import lock
from portal.family import invitations, overview
from portal.family.invitation_mail import Invitee
from portal.family.models import HELD, Family, Seat, Term


def earlier_members(family: Family, owned: Sequence[Family]) -> Select[User, int] | None:
    """Who held which type in the family before this one, and was not asked into this one yet."""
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
            Seat.type_id.in_(family.current_term.plan.counts),
            User.id != family.owner_id,
            User.id.not_in(select(here.c.member_id).where(here.c.member_id.is_not(None))),
            User.email.not_in(
                select(here.c.invited_email).where(here.c.invited_email.is_not(None))
            ),
        )
        .order_by(Seat.member_since, Seat.id)
    )


def count_to_invite(family: Family, owned: Sequence[Family]) -> int:
    """How many of the earlier members there is room for."""
    query = earlier_members(family, owned)
    if query is None:
        return 0
    people = query.order_by(None).subquery()
    by_type = db.session.execute(select(people.c.type_id, func.count()).group_by(people.c.type_id))
    term = family.current_term
    return sum(min(count, overview.open_count(term, type_id)) for type_id, count in by_type)


def invite_again(family: Family, *, by: Actor) -> int:
    """Invite as many as there is room for, the longest-standing first."""
    lock(family)
    query = earlier_members(family, overview.owned_by(family.owner))
    by_type, seen = defaultdict(list), set()
    for user, type_id in db.session.execute(query) if query is not None else []:
        if user.id not in seen:
            seen.add(user.id)
            by_type[type_id].append(Invitee(user.email, user.name or None))
    invited = 0
    for type_id, people in by_type.items():
        fitting = people[: overview.open_count(family.current_term, type_id)]
        invitations.invite_all(family, type_id, fitting, message=None, by=by)
        invited += len(fitting)
    return invited
