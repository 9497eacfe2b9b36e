"""Giving open seats to the colleagues who wait for one, in the order in which they came.

A colleague at a vouched domain is given a seat, and any other is invited to one.
"""

from collections.abc import Sequence
from contextlib import suppress
from datetime import timedelta

from sqlalchemy import Select, exists, func, select, update

from portal.accounts import mailboxes, mailed_links, throttles, users
from portal.accounts.actors import SYSTEM
from portal.accounts.models import User
from portal.core import clock, urls
from portal.core.db import db
from portal.core.due_rows import DueRows
from portal.core.errors import TryLater
from portal.core.sql import without_index
from portal.core.text import NAME_LENGTH, as_short_note
from portal.core.transactions import let_others_write, transaction
from portal.family import history
from portal.family.errors import SeatRefused
from portal.family.inviting import handing_out, invitation_mail, invitations
from portal.family.inviting.invitation_mail import Invitee
from portal.family.models import HELD, Seat, Term
from portal.organisations import admitting
from portal.organisations.directory import matching
from portal.organisations.models import BY_DIRECTORY, Colleague, Organisation
from portal.outbox.notices import Notice
from portal.outbox.queue import notify
from portal.subscriptions.models import not_ended

_PLACED_AT_ONCE = 20  # In one transaction.
_REVIEW_EVERY = timedelta(hours=1)
_TRY_AGAIN_AFTER = timedelta(days=1)  # For someone who can have no seat now, as while blocked.


def _waiting(family_id: object) -> Select[Colleague]:
    return select(Colleague).where(
        Colleague.family_id == family_id, Colleague.waits_from <= clock.now()
    )


def count_waiting(organisation: Organisation) -> int:
    waiting = select(func.count(Colleague.waits_from)).filter_by(family_id=organisation.family_id)
    return db.session.scalars(waiting).one()


def list_waiting(organisation: Organisation, limit: int) -> Sequence[Colleague]:
    waiting = _waiting(organisation.family_id).order_by(Colleague.waits_from, Colleague.id)
    return db.session.scalars(waiting.limit(limit)).all()


def place_waiting(organisation: Organisation) -> bool:
    """Give open seats to the first few who wait. Return whether there may be more to give.

    If seats run out, the owner is told. They are told again only after nobody has been waiting.
    """
    if admitting.find_closure(organisation.family):
        return False
    first = list_waiting(organisation, _PLACED_AT_ONCE)
    for colleague in first:
        try:
            _place(organisation, colleague)
            colleague.waits_from = None
        except TryLater as limit:  # Of invitations, which must not hold up the others.
            colleague.waits_from = clock.now() + timedelta(seconds=limit.seconds)
        except admitting.NoOpenSeat:
            _tell_owner(organisation)
            return False
        except (mailboxes.Blocked, SeatRefused):
            colleague.waits_from = clock.now() + _TRY_AGAIN_AFTER
    if len(first) < _PLACED_AT_ONCE:
        organisation.knows_of_waiting = False
    return len(first) == _PLACED_AT_ONCE


def _place(organisation: Organisation, colleague: Colleague) -> None:
    """Give a colleague a seat or an invitation, unless they have one or can have none."""
    family, email = organisation.family, colleague.email or ""
    found = matching.list_seats(organisation, colleague)
    now_held = [seat for seat in found if seat.term is family.current_term]
    if member := next((seat.member for seat in now_held if seat.member), None):
        colleague.user = member
        return
    user = colleague.user or users.find(email)
    if user and not admitting.needs_seat(organisation, user):
        return
    mailboxes.require_not_blocked(user.email if user else email)
    # A member who was left out of a renewal has accepted once, and is not invited again.
    if not (colleague.user or organisation.is_vouched_for(email)):
        if not found and email != family.owner.email:
            _invite(organisation, colleague)
        return
    if not now_held and admitting.find_open_seat(organisation) is None:
        raise admitting.NoOpenSeat  # Before an account is made for nothing.
    if user is None:
        user, _is_new = users.find_or_create(email, source=BY_DIRECTORY, **_names(colleague))
    colleague.user = user
    admitting.give_seat(organisation, user, by=SYSTEM)
    with suppress(throttles.Throttled):  # A directory may switch someone on and off.
        _tell_member(organisation, user)


def _tell_member(organisation: Organisation, user: User) -> None:
    """Mail a new member the way in: their company's sign-in if there is one, or else a link."""
    throttles.MAIL_BY_RECIPIENT.spend(user.email)
    has_sign_in = (
        organisation.has_sign_in and organisation.is_vouched_for(user.email) and not user.role
    )
    notify(
        Notice.PLACE_GIVEN,
        user,
        secret_path=None if has_sign_in else mailed_links.create_sign_in_path(user),
        sign_in_url=urls.absolute(organisation.sign_in_path) if has_sign_in else None,
        owner=organisation.name,
        end_at=organisation.family.current_term.subscription.end_at,
        is_counted=organisation.family.is_organisation,
    )


def _invite(organisation: Organisation, colleague: Colleague) -> None:
    family, email = organisation.family, colleague.email or ""
    if (seat := admitting.find_open_seat(organisation)) is None:
        raise admitting.NoOpenSeat
    # First, since a refusal from `invite` would come after it has written.
    invitations.require_within_limit(family, 1)
    invitation_mail.refuse_flood([email])
    name = " ".join(filter(None, _names(colleague).values()))[:NAME_LENGTH]
    handing_out.report_reuse(family, seat.is_handed_out)
    invitations.invite(seat, Invitee(email, name or None), by=SYSTEM)


def _names(colleague: Colleague) -> dict[str, str]:
    name = colleague.resource.get("name") or {}
    parts = {"first_name": name.get("givenName"), "last_name": name.get("familyName")}
    return {key: as_short_note(text, NAME_LENGTH) for key, text in parts.items() if text}


def _tell_owner(organisation: Organisation) -> None:
    if not organisation.knows_of_waiting:
        organisation.knows_of_waiting = True
        family = organisation.family
        page = urls.absolute(organisation.settings_path)
        notify(Notice.PEOPLE_WAITING, family.owner, family=family.title_in_mail, url=page)


def _queue_the_unseated(organisation: Organisation) -> None:
    """Let colleagues wait again who lost their seat, but have neither left nor been removed."""
    term, now = organisation.family.current_term, clock.now()
    organisation.review_at = now + _REVIEW_EVERY
    if term.has_ended:
        return
    organisation.review_at = min(organisation.review_at, term.subscription.end_at)
    _link_accepted_invitations(organisation)
    has_seat = exists().where(
        Seat.member_id == Colleague.user_id, without_index(Seat.term_id) == term.id, HELD
    )
    db.session.execute(
        update(Colleague)
        .filter_by(family_id=organisation.family_id, waits_from=None)
        .where(Colleague.user_id.is_not(None), Colleague.active_since.is_not(None), ~has_seat)
        .where(~history.has_gone(term.family_id, Colleague.user_id, Colleague.active_since))
        .values(waits_from=now),
        execution_options={"synchronize_session": False},
    )


def _link_accepted_invitations(organisation: Organisation) -> None:
    """Note the accounts of the colleagues who were invited, and have accepted."""
    in_family = without_index(Seat.term_id).in_([term.id for term in organisation.family.terms])
    accepted = select(func.max(Seat.member_id)).where(
        Seat.invited_email == Colleague.email,
        in_family,
        Seat.accepted_at >= Colleague.active_since,
    )
    db.session.execute(
        update(Colleague)
        .filter_by(family_id=organisation.family_id, user_id=None)
        .where(accepted.scalar_subquery().is_not(None))
        .values(user_id=accepted.scalar_subquery()),
        execution_options={"synchronize_session": False},
    )


def _select_due() -> Select[Organisation]:
    now = clock.now()
    unended = select(Term.id).join(Term.subscription).where(not_ended(now))
    return select(Organisation).where(
        (Organisation.review_at <= now) | _waiting(Organisation.family_id).exists(),
        unended.where(Term.family_id == Organisation.family_id).exists(),
    )


def _catch_up(organisations: Sequence[Organisation]) -> None:
    organisation, has_more = organisations[0], True
    while has_more:
        with transaction():
            admitting.lock(organisation)
            if organisation.review_at and organisation.review_at <= clock.now():
                _queue_the_unseated(organisation)
            has_more = place_waiting(organisation)
        let_others_write()


WAITING = DueRows(
    "directory", Organisation, _select_due, _catch_up, owns_transactions=True, may_stay_due=True
)
