"""Mailing invitations and their reminders, and reporting those that bounce.

This module also limits how many invitations one address gets. `invitations` reserves the seats, and
limits how many one family sends.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from sqlalchemy import Select, exists, func, select
from sqlalchemy.orm import aliased

from portal.accounts import addresses, mailed_links, throttles
from portal.accounts.models import User
from portal.catalog import lookup
from portal.core import clock
from portal.core.db import db
from portal.core.due_rows import DueRows, each
from portal.core.i18n import _
from portal.core.output import formats
from portal.core.sql import in_chunks
from portal.family.errors import TooManyInvitations
from portal.family.models import INVITED, Family, Seat, Term, activation_path
from portal.family.renewing import seat_chain
from portal.family.renewing.carry_over import NAMES_IN_A_MAIL
from portal.outbox.models import BOUNCED, Delivery, Mail
from portal.outbox.notices import Notice
from portal.outbox.queue import Address, Letter, notify, notify_all


@dataclass(frozen=True, slots=True)
class Invitee:
    email: str
    name: str | None = None


def send(
    notice: Notice, term: Term, type_id: int, by_code: Mapping[str, Invitee], message: str | None
) -> None:
    """Mail each invitee a link that is for their seat and their address alone.

    `by_code` gives the invitees by the code of their seat. Unlike the owner's link to the same
    seat, the mailed one also confirms the address and signs in.
    """
    owner = term.family.owner
    shared = _variables(term, type_id, message)
    # Someone without an account is written to in the sender's language. A job sends the reminders,
    # so they use the owner's.
    senders_locale = formats.language() if notice is Notice.INVITATION else owner.locale
    for codes in in_chunks(list(by_code)):
        emails = [by_code[code].email for code in codes]
        if notice is Notice.INVITATION:
            refuse_flood(emails)
        accounts = select(User.email, User.locale, User.id).where(User.email.in_(emails))
        known = {row.email: (row.locale, row.id) for row in db.session.execute(accounts)}
        link_codes = mailed_links.for_invitations(emails)
        letters = []
        for code in codes:
            who = by_code[code]
            locale, user_id = known.get(who.email, (None, None))
            to = Address(who.email, locale or senders_locale, user_id)
            greeting = {"name": addresses.words_in_mail(owner, who.name)}
            path = f"{activation_path(code)}/{link_codes[who.email]}"
            letters.append(Letter(to, shared | greeting, path, about_id=term.family_id))
        notify_all(notice, letters)


def forward(notice: Notice, seat: Seat, invitee: User) -> None:
    """Mail an invitation to the present address of an invitee who has changed theirs.

    Its link signs nobody in, and leads to the seat's own page.
    """
    if notice is Notice.INVITATION:
        refuse_flood([invitee.email])
    variables = _variables(seat.term, seat.type_id, seat.invitation_message) | {"name": None}
    notify_all(notice, [Letter(invitee, variables, f"{seat.path}/forwarded")])


def _variables(term: Term, type_id: int, message: str | None) -> dict[str, object]:
    """Return the template variables that all invitations to this term and child type share."""
    family = term.family
    return {
        "owner": family.name_in_mail or family.owner_in_mail,
        "subscription": lookup.get_by_id(type_id).title,
        "message": addresses.words_in_mail(family.owner, message),
        "pass_days": term.seating.pass_days,
        "end_at": term.seating.pass_until or term.subscription.end_at,
    }


def refuse_flood(emails: Collection[str]) -> None:
    """Raise `TooManyInvitations` if one of these addresses has had too many of late.

    This counts the mails themselves, since a throttle would take a query for each row of a list.
    """
    limit = throttles.MAIL_BY_RECIPIENT
    flooded = (
        select(Mail.recipient)
        .where(Mail.recipient.in_(emails), Mail.notice == Notice.INVITATION)
        .where(Mail.created_at > clock.now() - limit.window)
        .group_by(Mail.recipient)
        .having(func.count() >= limit.limit)
    )
    if email := db.session.scalar(flooded.limit(1)):
        message = _(
            "%(email)s has just had several invitations. Try again in an hour.", email=email
        )
        raise TooManyInvitations(message, seconds=int(limit.window.total_seconds()))


def _select_refused() -> Select[Seat]:
    """Select the seats whose invitation the mail server refused, and that are not yet flagged.

    A family waits until all of its invitations have been tried, so that the owner gets one mail for
    a whole list.
    """
    untried = aliased(Mail)
    is_still_sending = exists().where(
        untried.status == Delivery.QUEUED,
        untried.notice == Notice.INVITATION,
        untried.about_id == Mail.about_id,
        untried.attempts == 0,
    )
    return (
        select(Seat)
        .join(Seat.term)
        .join(Mail, (Mail.about_id == Term.family_id) & (Mail.recipient == Seat.invited_email))
        .where(BOUNCED, Mail.notice == Notice.INVITATION)
        .where(INVITED, ~Seat.has_bounced, Mail.created_at >= Seat.mailed_at, ~is_still_sending)
    )


def _select_families_with_refusals() -> Select[Family]:
    return select(Family).where(Family.id.in_(_select_refused().with_only_columns(Term.family_id)))


def _report_bounces(family: Family) -> None:
    """Flag a locked family's invitations that the mail server refused, and tell its owner."""
    refused = _select_refused().where(Term.family_id == family.id).order_by(Seat.id)
    seats = db.session.scalars(refused).all()
    emails = list(dict.fromkeys(seat.invited_email for seat in seats))
    for seat in seats:
        for linked in seat_chain.with_successors(seat):
            linked.has_bounced, linked.remind_at = True, None
    if emails:
        notify(
            Notice.INVITATION_BOUNCED,
            family.owner,
            count=len(emails),
            names=emails[:NAMES_IN_A_MAIL],
            url=f"{family.url}?only=bounced",
        )


BOUNCES = DueRows(
    "invitation_bounces", Family, _select_families_with_refusals, each(_report_bounces), batch=1
)
