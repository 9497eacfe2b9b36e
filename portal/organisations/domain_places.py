"""Places in a site licence for those who have an address at its domains, confirmed each year.

Any mailed link that the member uses counts as confirming. Only someone who has used none for eleven
months is asked, and they lose the place if they have not done so a month later.
"""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from sqlalchemy import Select, delete, select

from portal.accounts import mailboxes, mailed_links
from portal.accounts.actors import SYSTEM, Actor
from portal.accounts.models import User
from portal.core import clock
from portal.core.db import db
from portal.core.due_rows import DueRows
from portal.core.i18n import _
from portal.core.sql import add
from portal.core.transactions import transaction
from portal.family import history, removals_and_swaps
from portal.family.errors import SeatNotFound, SeatRefused
from portal.family.history import Cause
from portal.family.locks import lock_with_dependents
from portal.family.models import Family
from portal.organisations import admitting, licences
from portal.organisations.models import Colleague, DomainMember, Organisation
from portal.outbox.notices import Notice
from portal.outbox.queue import notify

_TIME_TO_CONFIRM = mailed_links.UNASKED_LIFETIME
_ASK_AFTER = timedelta(days=365) - _TIME_TO_CONFIRM


class MailboxHasPlace(SeatRefused):
    code = "family_request_one_per_user"

    def explain(self) -> str:
        return _("Another account has taken the place of this mailbox.")


class MustConfirm(SeatRefused):
    code = "family_join_unconfirmed"

    def explain(self) -> str:
        return _("To join, confirm your address with the link that we mail you.")


class Offer(NamedTuple):
    organisation: Organisation
    must_confirm: bool  # The address has never been confirmed, or not for too long.


def list_offers(user: User) -> list[Offer]:
    """Return the site licences in which the user could take a place by their address."""
    return [
        Offer(each, must_confirm=_find_next_asking(each, user) is None)
        for each in db.session.scalars(licences.vouched_for(user.email)).all()
        if each.family.current_term.seating.is_unlimited and admitting.needs_seat(each, user)
        if admitting.find_refusal(each, user, user.email) is None
    ]


def take(organisation: Organisation, user: User) -> None:
    """Give the user the place that they are offered, or raise a refusal."""
    admitting.lock(organisation)
    family = organisation.family
    if not (organisation.is_vouched_for(user.email) and family.current_term.seating.is_unlimited):
        raise SeatNotFound
    if not admitting.needs_seat(organisation, user):
        return  # After a double click.
    if problem := admitting.find_refusal(organisation, user, user.email):
        raise problem
    if (due_at := _find_next_asking(organisation, user)) is None:
        raise MustConfirm
    admit(organisation, user, user.email, due_at)


def admit(organisation: Organisation, user: User, email: str, due_at: datetime | None) -> None:
    """Give the user the one seat that this address's mailbox can have, or raise a refusal."""
    # Or one colleague could let in any number of friends, by plus addresses or by moving on.
    family, mailbox = organisation.family, mailboxes.digest(email)
    earlier = db.session.scalar(select(DomainMember).filter_by(family=family, mailbox=mailbox))
    if earlier and admitting.find_own_seat(family, earlier.user):
        raise MailboxHasPlace
    admitting.give_seat(organisation, user, by=Actor.customer(user))
    replaced = (DomainMember.mailbox == mailbox) | (DomainMember.user_id == user.id)
    db.session.execute(delete(DomainMember).filter_by(family_id=family.id).where(replaced))
    add(
        DomainMember(
            family=family, user=user, mailbox=mailbox, joined_at=clock.now(), due_at=due_at
        )
    )


def note_company_sign_in(family: Family, user: User) -> None:
    """Count a sign-in with the company's account as this year's confirmation."""
    for member in db.session.scalars(select(DomainMember).filter_by(family=family, user=user)):
        member.due_at, member.is_asked = member.due_at and clock.now() + _ASK_AFTER, False


def _find_next_asking(organisation: Organisation | None, user: User) -> datetime | None:
    """Return when the user must confirm again, or None if they must now."""
    if not (organisation and organisation.is_vouched_for(user.email) and user.last_proved_at):
        return None
    due_at = user.last_proved_at + _ASK_AFTER
    return due_at if due_at > clock.now() else None


def _select_due() -> Select[DomainMember]:
    return select(DomainMember).where(DomainMember.due_at <= clock.now())


def _check(members: Sequence[DomainMember]) -> None:
    member_id, family = members[0].id, members[0].family
    with transaction():
        lock_with_dependents([family])
        if member := db.session.scalar(_select_due().filter_by(id=member_id)):
            _ask_or_remove(member)


def _ask_or_remove(member: DomainMember) -> None:
    family, user, now = member.family, member.user, clock.now()
    organisation, seat = licences.find(family), admitting.find_own_seat(family, user)
    has_gone = history.went_after(family, user, member.joined_at)
    listed = select(Colleague.id).filter_by(user_id=user.id, family_id=family.id)
    is_licensed = not family.has_ended and family.current_term.seating.is_unlimited
    if has_gone or not (seat or family.has_ended):  # Any later seat came in another way.
        db.session.delete(member)
    elif due_at := _find_next_asking(organisation, user):
        member.due_at, member.is_asked = due_at, False
    elif not is_licensed or db.session.scalar(listed.where(Colleague.active_since.is_not(None))):
        # The licence may yet come back, and a directory says itself who has left.
        member.due_at, member.is_asked = now + _TIME_TO_CONFIRM, False
    elif not member.is_asked:
        member.due_at, member.is_asked = now + _TIME_TO_CONFIRM, True
        _ask(organisation, member)
    elif seat:
        db.session.delete(member)
        removals_and_swaps.release(seat, by=SYSTEM, cause=Cause.UNCONFIRMED)


def _ask(organisation: Organisation | None, member: DomainMember) -> None:
    user = member.user
    can_confirm = bool(organisation and organisation.is_vouched_for(user.email))
    has_link = can_confirm and not user.is_blocked
    notify(
        Notice.CONFIRM_AGAIN,
        user,
        secret_path=mailed_links.create_sign_in_path(user, "/address-confirmed")
        if has_link
        else None,
        owner=organisation.name if organisation else member.family.title_in_mail,
        due_at=member.due_at,
        is_elsewhere=not can_confirm,
    )


YEARLY_CHECKS = DueRows("domain_members", DomainMember, _select_due, _check, owns_transactions=True)
