"""Join links: one URL that gives each person who opens it the family's next open seat.

A family can have one for each child type, and can limit it to addresses at certain domains. Unlike
a seat's own link, it serves many people and belongs to no term.
"""

from collections.abc import Sequence

from sqlalchemy import Select, select

from portal.accounts import domains
from portal.accounts.actors import Actor
from portal.accounts.models import User
from portal.core.db import db
from portal.core.i18n import _
from portal.core.sql import add
from portal.core.text import new_code
from portal.core.transactions import lock
from portal.family import activation, history, seats
from portal.family.errors import (
    AlreadyMember,
    JoinLinkEnded,
    SeatExpired,
    SeatNotFound,
    SeatPaused,
    SeatRefused,
)
from portal.family.history import Change
from portal.family.inviting import handing_out, invitations
from portal.family.models import TAKEN, Family, FormerJoinLink, JoinLink, Seat


class WrongDomain(SeatRefused):
    code = "family_join_wrong_domain"


class Unconfirmed(SeatRefused):
    code = "family_join_unconfirmed"

    def explain(self) -> str:
        return _("To join, confirm your address with the link that we mail you.")


class WasRemoved(SeatRefused):
    code = "family_join_removed"

    def explain(self) -> str:
        return _("You were removed from this subscription. To return, ask for an invitation.")


class Full(SeatRefused):
    code = "family_not_enough_seats"

    def explain(self) -> str:
        return _("All places are taken. Ask whoever gave you this link for one.")


def get(code: str) -> JoinLink:
    """Return the join link with this code.

    Raise `JoinLinkEnded` if it was replaced or switched off, and `SeatNotFound` if it is unknown.
    """
    code = code.strip().lower()
    link = db.session.scalar(select(JoinLink).where(JoinLink.code == code))
    if link is None:
        raise JoinLinkEnded if db.session.get(FormerJoinLink, code) else SeatNotFound
    return link


def links_of(family: Family) -> dict[int, JoinLink]:
    """Return the family's join links by the id of their child type."""
    return {
        link.type_id: link
        for link in db.session.scalars(select(JoinLink).filter_by(family_id=family.id))
    }


def set_link(
    family: Family, type_id: int, only_for: Sequence[str], *, replace: bool = False, by: Actor
) -> JoinLink:
    """Switch on the family's join link for a child type, or change its domains.

    With `replace` the link gets a new code, and its present URL stops working.
    """
    lock(family)
    link = links_of(family).get(type_id) or add(
        JoinLink(family=family, type_id=type_id, domains=[])
    )
    link.domains = list(only_for)
    if replace:
        db.session.add(FormerJoinLink(code=link.code))
        link.code = new_code()
    history.record(family, Change.JOIN_LINK_SET, by=by)
    return link


def switch_off(family: Family, type_id: int, *, by: Actor) -> None:
    lock(family)
    if link := links_of(family).get(type_id):
        retire(link)
        history.record(family, Change.JOIN_LINK_ENDED, by=by)


def retire(link: JoinLink) -> None:
    """Delete a join link, and remember its code as a former one."""
    db.session.add(FormerJoinLink(code=link.code))
    db.session.delete(link)


def join(family: Family, code: str, user: User) -> None:
    """Give the user a seat through the family's join link with this code, or raise a refusal."""
    lock(family)
    seats.replace_expired_links(family)
    seats.make_room(family.current_term)
    link = get(code)  # It may have been replaced while this waited for the lock.
    if problem := find_refusal(link, user):
        raise problem
    seat = find_next_seat(link, user)
    assert seat is not None
    activation.take_picked_seat(seat, user, by=Actor.customer(user))


def find_refusal(link: JoinLink, user: User | None) -> SeatRefused | None:
    """Return the error that joining by this link would raise for the user, or None.

    Without a user, only the reasons that apply to everyone are checked.
    """
    seating = link.family.current_term.seating
    if link.family.has_ended:
        return SeatExpired(
            _(
                "The subscription behind this link has ended. Ask whoever gave you the link "
                "whether it will be renewed."
            )
        )
    if user and find_own_seat(user, link):
        return AlreadyMember()
    if seating.have_passes_ended:
        return SeatExpired(_("The passes behind this link have run out."))
    if link.type_id not in seating.counts:
        return Full(
            _(
                "The subscription no longer has places of this kind. Ask whoever gave you this "
                "link for a new one."
            )
        )
    if link.family.owner.is_blocked:
        return SeatPaused()
    if user and (outsider := find_domain_refusal(link, user.email)):
        return outsider
    if user and history.is_barred(link.family, user):
        return WasRemoved()
    if (seat := find_next_seat(link, user)) is None:
        return Full()
    if user and link.domains and user.confirmed_at is None:
        return Unconfirmed()
    problem = activation.find_refusal(seat, user)
    return None if isinstance(problem, SeatExpired) else problem  # Joining renews expired links.


def find_domain_refusal(link: JoinLink, email: str) -> WrongDomain | None:
    """Return an error if the link is limited to domains and the address is at none of them."""
    if not link.domains or domains.covers(link.domains, email):
        return None
    return WrongDomain(
        _("This link is for addresses at: %(domains)s.", domains=", ".join(link.domains)),
        field="email",
    )


def find_own_seat(user: User, link: JoinLink) -> Seat | None:
    """Return the seat of the link's child type that the user has taken in the current term.

    A used pass counts too, or one person could use them all.
    """
    return db.session.scalar(_seats(link).where(TAKEN, Seat.member_id == user.id).limit(1))


def find_next_seat(link: JoinLink, user: User | None) -> Seat | None:
    """Return the seat that joining would give the user, or None if all are taken.

    A seat that is reserved for the user comes first.
    """
    term = link.family.current_term
    reserved = invitations.find_reserved_seat(user, term, link.type_id) if user else None
    return reserved or handing_out.find_next(term, link.type_id)


def _seats(link: JoinLink) -> Select[Seat]:
    return (
        select(Seat)
        .where(Seat.term_id == link.family.current_term.id, Seat.type_id == link.type_id)
        .execution_options(even_if_reserved=True)
    )
