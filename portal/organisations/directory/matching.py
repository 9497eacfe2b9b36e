"""Finding the accounts and the seats of a colleague, whom the directory knows only by address."""

from collections.abc import Sequence

from sqlalchemy import ColumnElement, false, select

from portal.accounts import users
from portal.accounts.models import FormerAddress, User
from portal.core.db import db
from portal.core.sql import without_index
from portal.family.models import HELD, INVITED, Family, Seat
from portal.organisations.models import (
    BY_DIRECTORY,
    BY_SIGN_IN,
    Colleague,
    DomainMember,
    Organisation,
)


def list_former_holders(email: str) -> Sequence[User]:
    """Return the accounts that have given an address up, less any that had only registered it."""
    was_theirs = FormerAddress.was_confirmed | ~User.is_self_registered
    was_theirs |= User.source.in_([BY_DIRECTORY, BY_SIGN_IN])
    former = select(User).join(FormerAddress).where(FormerAddress.email == email, was_theirs)
    return db.session.scalars(former).unique().all()


def list_account_ids(colleague: Colleague) -> list[int]:
    """Return the ids of a colleague's accounts: the one that was seated, and their address's."""
    holders: Sequence[User] = []
    if colleague.email:
        present = users.find(colleague.email)
        holders = [present] if present else list_former_holders(colleague.email)
    came_by_it = select(DomainMember.user_id).filter_by(
        family_id=colleague.family_id, mailbox=colleague.mailbox
    )
    return [
        *filter(None, [colleague.user_id]),
        *(e.id for e in holders),
        *db.session.scalars(came_by_it),
    ]


def list_seats(organisation: Organisation, colleague: Colleague) -> Sequence[Seat]:
    """Return the seats that a colleague holds or is invited to, from the current term on.

    If the family has ended, that is its last term, from which a renewal would carry them over.
    """
    term_ids = [term.id for term in organisation.family.current_term.onwards]
    in_use = select(Seat).where(without_index(Seat.term_id).in_(term_ids), HELD | INVITED)
    is_theirs: ColumnElement[bool] = Seat.member_id.in_(list_account_ids(colleague))
    is_theirs |= Seat.invited_email == colleague.email if colleague.email else false()
    return sorted(db.session.scalars(in_use.where(is_theirs)), key=lambda seat: seat.term_id)


def is_listed(family: Family, user: User | None, email: str | None = None) -> bool:
    """Tell whether an active colleague is this user, or without one has this address."""
    active = select(Colleague.id).where(
        without_index(Colleague.family_id) == family.id, Colleague.active_since.is_not(None)
    )
    is_them = (
        (Colleague.user_id == user.id) | (Colleague.email == user.email)
        if user
        else Colleague.email.is_not(None) & (Colleague.email == email)
    )
    return db.session.scalar(active.where(is_them).limit(1)) is not None
