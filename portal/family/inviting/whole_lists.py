"""Finding who must go when a list is said to be everyone.

A list is for one child type, so only those who hold or are invited to that type are looked for on
it. `removals_and_swaps.remove_all` removes the others, and `invitation_lists` invites the new.
"""

from collections.abc import Sequence
from typing import NamedTuple

from sqlalchemy import exists, select

from portal.accounts.models import FormerAddress, User
from portal.core.db import db
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.family import queries, removals_and_swaps
from portal.family.models import HELD, INVITED, Family, Seat
from portal.tables.lists.people import People


class Absentee(NamedTuple):
    """A member or an invitee who is not on the list."""

    seat_id: int
    email: str
    name: str | None


class Absentees(NamedTuple):
    people: Sequence[Absentee]
    out_of: int  # How many were looked for.

    @property
    def seat_ids(self) -> list[int]:
        return [each.seat_id for each in self.people]

    @property
    def are_over_half(self) -> bool:
        return 2 * len(self.people) > self.out_of


def find_absentees(family: Family, type_id: int, listed: People, *, sender: User) -> Absentees:
    """Return whom a list leaves out, or raise `SwapLimit` if they cannot all be removed.

    A member is on it by their present address, the one that they were invited at, or one that they
    have given up. The owner and the list's sender never go.
    """
    emails = {person.email for person in listed.people}
    if not emails:
        raise Invalid(_("The list has no address that can be read, so it cannot be everyone."))
    is_in_question = (Seat.type_id == type_id) & (HELD | INVITED)
    former = (
        select(FormerAddress.user_id, FormerAddress.email)
        .join(Seat, Seat.member_id == FormerAddress.user_id)
        .where(Seat.term_id.in_([term.id for term in family.current_term.onwards]))
        .where(~exists().where(User.email == FormerAddress.email))
    )
    staying = {user_id for user_id, email in db.session.execute(former) if email in emails}
    staying |= {family.owner_id, sender.id}
    places = queries.export_rows(family).where(is_in_question)
    rows = db.session.execute(places.add_columns(Seat.id, Seat.member_id, Seat.invited_email)).all()
    people = [
        Absentee(
            row.id,
            row.email,
            " ".join(filter(None, [row.first_name, row.last_name])) or row.invited_name,
        )
        for row in rows
        if row.member_id not in staying and emails.isdisjoint([row.email, row.invited_email])
    ]
    absentees = Absentees(sorted(people, key=lambda each: each.email), len(rows))
    removals_and_swaps.require_swaps_for(family, absentees.seat_ids)
    return absentees
