"""Finding the accounts and the seats of a colleague, whom the directory knows only by address."""

from collections.abc import Sequence

from sqlalchemy import ColumnElement, false, select

from portal.accounts import users
from portal.accounts.models import FormerAddress, User
from portal.core.db import db
from portal.core.sql import without_index
from portal.family.models import HELD, INVITED, Family, Seat
from portal.organisations.models import Colleague, Organisation


def list_account_ids(colleague: Colleague) -> list[int]:
    """Return the ids of a colleague's accounts: the one that was seated, and their address's."""
    holder = users.find(colleague.email) if colleague.email else None
    gave_it_up = select(FormerAddress.user_id).filter_by(email=colleague.email)
    by_address = [holder.id] if holder else db.session.scalars(gave_it_up).all()
    return [*filter(None, [colleague.user_id]), *by_address]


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
