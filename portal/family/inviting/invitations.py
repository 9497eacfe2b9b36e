"""Inviting an address to a seat, and resending, correcting or ending the invitation.

An invitation reserves the seat, and gives no access until it is accepted. Accepting is in
`activation`, and the mail is in `invitation_mail`.
"""

from collections.abc import Sequence
from datetime import timedelta

from sqlalchemy import ColumnElement, and_, select

from portal.accounts import addresses, mailboxes
from portal.accounts.actors import Actor
from portal.accounts.models import MailedLink, User
from portal.core import clock
from portal.core.db import db
from portal.core.i18n import _
from portal.core.output import formats
from portal.core.sql import update_all, without_index
from portal.core.text import fold, with_plus
from portal.family import history, seats
from portal.family.errors import (
    AlreadyInvited,
    NotEnoughSeats,
    OwnSeat,
    SeatExpired,
    SeatPaused,
    TooManyInvitations,
    WrongSeatStatus,
)
from portal.family.history import Change
from portal.family.inviting import handing_out, invitation_mail
from portal.family.inviting.invitation_mail import Invitee
from portal.family.models import HELD, INVITED, Family, Seat, SeatStatus, Term
from portal.family.renewing import carry_over, seat_chain
from portal.outbox.notices import Notice
from portal.outbox.queue import notify

REPEAT_AFTER = timedelta(days=7)
_DAY = timedelta(days=1)


def invite(seat: Seat, invitee: Invitee, *, message: str | None = None, by: Actor) -> Seat:
    """Reserve an open seat for the invitee, and mail them the invitation.

    Return the seat that was reserved, which is a successor if the given seat's term has ended.
    """
    given = seat
    seat = seat_chain.lock_current(seat)
    if invitee.email == seat.family.owner.email:
        message = _(
            "This is the owner's own address. For a child who has none, try %(email)s: "
            "most providers deliver it to the same mailbox, and it gets an account of its own.",
            email=with_plus(invitee.email, invitee.name),
        )
        raise OwnSeat(message, field="email")
    if seat.term.has_ended or given.link_has_expired or seat.term.seating.have_passes_ended:
        raise SeatExpired
    mailboxes.require_not_blocked(invitee.email)
    if find_invited_or_members(seat.term, seat.type_id, [invitee.email]):
        raise AlreadyInvited(field="email")
    if not seat.is_open:
        raise WrongSeatStatus
    _reserve(seat.term, seat.type_id, {(seat.id, seat.code): invitee}, message)
    history.record(seat.family, Change.INVITED, by=by, count=1, email=invitee.email)
    return seat


def invite_all(
    family: Family, type_id: int, invitees: Sequence[Invitee], *, message: str | None, by: Actor
) -> int:
    """Invite all of these people to open seats of the current term, or none if seats are short.

    Return how many handed-out links that took. The caller must have locked the family, and left out
    anyone who is blocked, or invited or a member already.
    """
    term = family.current_term
    seats.make_room(term, len(invitees))
    free = pick_open_seats(term, type_id, len(invitees))
    if invitees:
        places = sorted((seat.id, seat.code) for seat in free)  # So the list keeps its order.
        _reserve(term, type_id, dict(zip(places, invitees, strict=True)), message)
        email = invitees[0].email if len(invitees) == 1 else None
        history.record(family, Change.INVITED, by=by, count=len(invitees), email=email)
    reused = sum(seat.is_handed_out for seat in free)
    handing_out.report_reuse(family, reused, by=by)
    return reused


def pick_open_seats(
    term: Term, type_id: int, count: int, *, to_be_freed: int = 0
) -> list[handing_out.Picked]:
    """Return the open seats that inviting `count` people would take, or raise `NotEnoughSeats`.

    Seats that are `to_be_freed` first, and those that a site licence has yet to open, count as
    open. They are not returned.
    """
    if term.has_ended or term.seating.have_passes_ended:
        raise SeatExpired
    coming = to_be_freed + term.seats_yet_to_open
    free = handing_out.pick(term, type_id, count)
    if len(free) + coming < count:
        raise NotEnoughSeats(
            _(
                "New people: %(people)s. Open places: %(seats)s. Nobody was invited.",
                people=formats.number(count),
                seats=formats.number(len(free) + coming),
            )
        )
    untouched = sum(not seat.is_handed_out for seat in free)
    return free[: max(untouched, count - coming)]


def find_invited_or_members(term: Term, type_id: int, emails: Sequence[str]) -> set[str | None]:
    """Return the addresses that have any invitation, or a seat of this type, from this term on."""
    term_ids = [each.id for each in term.onwards]
    invited = select(Seat.invited_email).where(
        Seat.term_id.in_(term_ids), INVITED, Seat.invited_email.in_(emails)
    )
    is_member = without_index(Seat.term_id).in_(term_ids) & HELD & (Seat.type_id == type_id)
    members = select(User.email).join(Seat).where(is_member, User.email.in_(emails))
    return set(db.session.scalars(invited.union_all(members)))


def find_reserved_seat(user: User, term: Term, type_id: int) -> Seat | None:
    """Return the seat of this term and type that the user is invited to."""
    kept = select(Seat).where(INVITED, Seat.term_id == term.id, Seat.type_id == type_id)
    if user.confirmed_at:
        return db.session.scalar(
            kept.where(addresses.sent_to(user, Seat.invited_email, Seat.invited_at))
        )
    seat = db.session.scalar(kept.where(Seat.invited_email == user.email))
    return None if seat and find_moved_invitee(seat) else seat


def resend(seat: Seat, *, times_resent: int, by: Actor) -> None:
    """Send an invitation again, and give its link a whole new lifetime.

    `times_resent` is the count that the sender's page showed. If the seat's count has changed
    since, nothing happens, so that a second click sends no second mail.
    """
    seat = seat_chain.lock_current(seat)
    if seat.term.has_ended:
        raise SeatExpired
    if not seat.is_invited:
        raise WrongSeatStatus
    mailboxes.require_not_blocked(seat.invited_email or "")
    if seat.times_resent != times_resent:
        return
    _count_towards_limit(seat.family, 1)
    seat.times_resent += 1
    for each in seat_chain.with_successors(seat):
        each.expires_at = seats.link_expiry(each.term)
        each.has_bounced = False
    mail_invitation(seat, Notice.INVITATION)
    history.record(seat.family, Change.RESENT, by=by, email=seat.invited_email)


def mail_invitation(seat: Seat, notice: Notice) -> None:
    """Mail a seat's invitation or its reminder, to the invitee's new address if they have moved."""
    assert seat.invited_email is not None
    if moved := find_moved_invitee(seat):
        invitation_mail.forward(notice, seat, moved)
        return
    if mailboxes.find_blocked([seat.invited_email]):
        return
    seat.mailed_at = clock.now()
    invitee = Invitee(seat.invited_email, seat.invited_name)
    invitation_mail.send(
        notice, seat.term, seat.type_id, {seat.code: invitee}, seat.invitation_message
    )


def correct(seat: Seat, email: str, *, by: Actor) -> None:
    """Move an invitation to another address, or resend it if the address is the same.

    A moved invitation keeps its name, message and note. Its old link stops working.
    """
    seat = seat_chain.lock_current(seat)
    if email == seat.invited_email and seat.is_invited:
        resend(seat, times_resent=seat.times_resent, by=by)
    elif _end_invitation(seat, Change.WITHDRAWN, by):
        # The seat that has just replaced the withdrawn one is the newest of its term.
        newest = select(Seat).filter_by(term_id=seat.term_id).order_by(Seat.id.desc()).limit(1)
        invitee = Invitee(email, seat.invited_name)
        invite(db.session.scalars(newest).one(), invitee, message=seat.invitation_message, by=by)


def withdraw(seat: Seat, *, by: Actor) -> None:
    """Take an invitation back, and open its place again with a new link."""
    _end_invitation(seat, Change.WITHDRAWN, by)


def withdraw_all(family: Family, invited: Sequence[Seat], *, by: Actor) -> None:
    """Withdraw many invitations at once. The caller must have locked the family."""
    ids = [seat.id for seat in invited]
    for seat in invited:
        history.record(family, Change.WITHDRAWN, by=by, email=seat.invited_email)
    if ids:
        seats.replace(family.current_term.onwards, Seat.id.in_(ids), keep_notes=True)


def decline(seat: Seat, *, by: Actor) -> None:
    """End an invitation for its invitee, open its place again, and tell the owner."""
    if _end_invitation(seat, Change.DECLINED, by):
        family = seat.family
        name = addresses.words_in_mail(family.owner, seat.invited_name) or seat.invited_email
        notify(Notice.INVITATION_DECLINED, family.owner, name=name, url=family.url)


def find_moved_invitee(seat: Seat) -> User | None:
    """Return the account that has given up the invited address since the invitation was sent."""
    if not (seat.invited_email and seat.invited_at):
        return None
    return addresses.find_moved_accounts({seat: (seat.invited_email, seat.invited_at)}).get(seat)


def has_other_seat_reserved(user: User, taken: Seat) -> bool:
    """Return whether the user is still invited to a seat of the child type that they just took."""
    return db.session.scalar(select(Seat.id).where(_reserved_for(user, taken)).limit(1)) is not None


def find_typed_name(user: User, taken: Seat) -> str | None:
    """Return the name under which the user was invited, to the seat they took or to another."""
    return taken.invited_name or db.session.scalar(
        select(Seat.invited_name).where(_reserved_for(user, taken)).limit(1)
    )


def free_seats_reserved_for(user: User, taken: Seat) -> None:
    """Free the seats that were reserved for a user who has come in by another link."""
    if not taken.is_pass and has_other_seat_reserved(user, taken):
        seats.replace(taken.term.onwards, _reserved_for(user, taken), keep_notes=False)


def _reserved_for(user: User, taken: Seat) -> ColumnElement[bool]:
    """Return the condition for the user's invitations to this seat's type, from its term on."""
    terms = [taken.term, *seat_chain.later_terms_that_carry_over(taken.term)]
    return and_(
        INVITED,
        Seat.invited_email == user.email,
        Seat.type_id == taken.type_id,
        Seat.term_id.in_([term.id for term in terms]),
    )


def is_answerable(seat: Seat, mailed: MailedLink) -> bool:
    """Return whether the seat still waits for the address that this link was mailed to."""
    current = seat_chain.follow_to_current(seat)
    is_over = current.term.has_ended or seat.link_has_expired
    return current.is_invited and current.invited_email == mailed.email and not is_over


def _end_invitation(seat: Seat, change: Change, by: Actor) -> bool:
    """Replace an invited seat with an open one. Return False if it was canceled already."""
    seat = seat_chain.lock_current(seat)
    if seat.status is SeatStatus.CANCELED:
        return False
    if not seat.is_invited:
        raise WrongSeatStatus
    seats.replace(seat.term.onwards, Seat.id == seat.id, keep_notes=True)
    history.record(seat.family, change, by=by, email=seat.invited_email)
    return True


def _reserve(
    term: Term, type_id: int, invitees: dict[tuple[int, str], Invitee], message: str | None
) -> None:
    """Reserve open seats, carry the invitations into later terms, and mail them.

    `invitees` is keyed by the id and code of each one's seat.
    """
    _count_towards_limit(term.family, len(invitees))
    now = clock.now()
    shared = {
        "invitation_message": message or None,
        "invited_at": now,
        "mailed_at": now,
        "updated_at": now,
        "expires_at": seats.link_expiry(term),
        # Successors do not inherit this, or each term would send its own reminder.
        "remind_at": now + REPEAT_AFTER,
    }
    update_all(
        Seat,
        [
            shared
            | {
                "id": seat_id,
                "invited_email": who.email,
                "invited_name": who.name,
                "invited_search_text": fold(f"{who.email} {who.name or ''}"),
            }
            for (seat_id, _code), who in invitees.items()
        ],
    )
    seats.make_room(term)
    carry_over.copy_to_later_terms(term, [seat_id for seat_id, _code in invitees])
    by_code = {code: invitee for (_seat_id, code), invitee in invitees.items()}
    invitation_mail.send(Notice.INVITATION, term, type_id, by_code, message)


def require_within_limit(family: Family, count: int) -> None:
    """Refuse invitations beyond the family's daily limit."""
    if family.owner.is_blocked:
        raise SeatPaused
    now = clock.now()
    since = family.invitations_since
    sent = family.invitations_sent if since and now < since + _DAY else 0
    seat_count = max(term.seating.total for term in (family.current_term, family.last_term))
    if sent + count > 2 * seat_count + 20:
        wait = since + _DAY - now if since and sent else _DAY
        raise TooManyInvitations(seconds=int(wait.total_seconds()))


def _count_towards_limit(family: Family, count: int) -> None:
    require_within_limit(family, count)
    if family.invitations_since is None or clock.now() >= family.invitations_since + _DAY:
        family.invitations_since = clock.now()
        family.invitations_sent = 0
    family.invitations_sent += count
