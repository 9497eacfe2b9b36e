"""Giving a seat to someone whom the organisation stands for, who came with no link."""

from sqlalchemy import select

from portal.accounts import mailboxes
from portal.accounts.actors import Actor
from portal.accounts.models import User
from portal.core.db import db
from portal.core.i18n import _
from portal.core.sql import without_index
from portal.family import activation, history, seats
from portal.family.errors import SeatExpired, SeatPaused, SeatRefused
from portal.family.inviting import handing_out, invitations
from portal.family.inviting.join_links import WasRemoved
from portal.family.locks import lock_with_dependents
from portal.family.models import HELD, Family, Seat
from portal.organisations.models import Colleague, Organisation


class NoOpenSeat(SeatRefused):
    code = "family_not_enough_seats"

    def explain(self) -> str:
        return _("All places are taken. Ask whoever looks after the subscription for one.")


def lock(organisation: Organisation) -> None:
    """Lock the family for letting people in, and free the seats whose links have expired."""
    family = organisation.family
    lock_with_dependents([family])
    if family.current_term.seating.link_lifetime:
        seats.replace_expired_links(family)


def find_own_seat(family: Family, user: User) -> Seat | None:
    """Return a seat that the user holds in the family's current term, of whichever child type."""
    in_term = without_index(Seat.term_id) == family.current_term.id
    own = select(Seat).where(Seat.member_id == user.id, in_term, HELD).limit(1)
    return db.session.scalar(own.execution_options(even_if_reserved=True))


def needs_seat(organisation: Organisation, user: User) -> bool:
    """Tell whether the user is neither a member, nor an owner who has that access anyway."""
    family = organisation.family
    is_owner, type_id = user.id == family.owner_id, organisation.newcomers_type_id
    gains = not is_owner or family.current_term.adds_to_owners_access(type_id)
    return gains and find_own_seat(family, user) is None


def find_closure(family: Family) -> SeatRefused | None:
    """Return why nobody can come into the family now, or None."""
    if family.has_ended or family.current_term.seating.has_passes:
        return SeatExpired(_("Your organisation's subscription is not running at the moment."))
    return SeatPaused() if family.owner.is_blocked else None


def is_deactivated(family: Family, email: str) -> bool:
    """Tell whether the family's directory has this mailbox only as that of someone who left."""
    listed = select(Colleague.active_since).where(
        Colleague.mailbox == mailboxes.digest(email),
        without_index(Colleague.family_id) == family.id,
        Colleague.email.is_not(None) | Colleague.active_since.is_(None),  # Not what erasure left.
    )
    states = db.session.scalars(listed).all()
    return bool(states) and not any(states)


def find_refusal(organisation: Organisation, user: User, email: str) -> SeatRefused | None:
    """Return why someone at this address may not take a seat themselves, or None.

    They may not if the owner has removed them, or if the directory has them as deactivated.
    """
    if is_deactivated(organisation.family, email) or history.is_barred(organisation.family, user):
        return WasRemoved()
    return find_closure(organisation.family)


def find_open_seat(organisation: Organisation) -> Seat | None:
    """Return the seat that the next newcomer gets, or None. The family must be locked."""
    term = organisation.family.current_term
    seats.make_room(term)
    return handing_out.find_next(term, organisation.newcomers_type_id)


def give_seat(organisation: Organisation, user: User, *, by: Actor) -> None:
    """Give the user the seat that they are invited to, or else an open one. `lock` comes first."""
    term = organisation.family.current_term
    invited = (invitations.find_reserved_seat(user, term, each) for each in term.seating.counts)
    seat = next(filter(None, invited), None) or find_open_seat(organisation)
    if seat is None:
        raise NoOpenSeat
    activation.take_picked_seat(seat, user, by=by)
