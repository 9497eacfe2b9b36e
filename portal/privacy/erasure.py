"""Erasing an account.

The user's row stays, emptied of personal data, so that payments and seats still add up.
docs/accounts.md lists what is removed and what is kept.
"""

from collections.abc import Sequence

from sqlalchemy import ColumnElement, delete, exists, or_, select, update

from portal import grants
from portal.accounts import (
    identities,
    locks,
    mailed_links,
    postal_addresses,
    tokens,
    two_step,
    users,
)
from portal.accounts.actors import Actor
from portal.accounts.addresses import former_addresses
from portal.accounts.models import FormerAddress, User
from portal.accounts.search import SearchWord
from portal.bank import waiting
from portal.billing.models import AttemptState, CardAttempt
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Conflict
from portal.core.i18n import _
from portal.core.text import NOBODY
from portal.core.transactions import lock_all, lock_by_name
from portal.family import queries, removals_and_swaps, seats
from portal.family.inviting import invitations, join_links
from portal.family.locks import lock_with_dependents
from portal.family.models import (
    HELD,
    INVITED,
    Family,
    Seat,
    SeatStatus,
    Term,
    management,
)
from portal.gifts.models import Gift, GiftStatus
from portal.orders import first_time, overdue_invoices, settling
from portal.orders.quotes import quoting
from portal.orders.quotes.models import Quote
from portal.organisations import personal_data
from portal.outbox import events
from portal.outbox.events import Topic
from portal.outbox.models import Mail, WebhookCall
from portal.outbox.notices import Notice
from portal.payments import ledger
from portal.payments.models import Payment, PaymentStatus
from portal.plans import holding
from portal.privacy import mentions
from portal.renewals import leaving
from portal.renewals.cancelling import requests
from portal.subscriptions import periods


def require_erasable(user: User) -> None:
    """Refuse to erase an account that has a staff role or an open card payment."""
    if user.role:
        raise Conflict(_("A staff account cannot be erased. Have its role taken away first."))
    charging = select(CardAttempt.id).join(CardAttempt.payment).where(Payment.user_id == user.id)
    if db.session.scalar(charging.where(CardAttempt.state == AttemptState.OPEN).limit(1)):
        raise Conflict(_("A card payment is still open. Try again once it has ended."))


def require_no_debt(user: User) -> None:
    """Refuse to erase an account with an invoice that is neither paid, canceled nor written off."""
    unpaid = select(Payment.variable_symbol).where(
        Payment.user_id == user.id, overdue_invoices.IS_EXPECTED
    )
    if symbol := db.session.scalar(unpaid.limit(1)):
        raise Conflict(_("The invoice of payment %(symbol)s must be settled first.", symbol=symbol))


def running_families(owner: User) -> list[Family]:
    """Return the owner's families that have not ended."""
    return [family for family in queries.owned_by(owner) if not family.has_ended]


def erase(user: User, *, by: Actor) -> None:
    """Remove the user's personal data everywhere, and end their subscriptions and seats.

    Members of a family that they own keep what was paid for. Erasing twice changes nothing.
    """
    lock_all_about(user)
    require_erasable(user)
    if user.erased_at:
        return
    if by == Actor.customer(user) or user.is_only_registered:
        _require_own_address(user)
    require_no_debt(user)  # After that, since it names a payment that may be the holder's.
    proved, unproved = _addresses_of(user)
    # First, so that no mail, webhook or history made below can name them.
    empty_account(user)
    _close_payments(user, by)
    waiting.forget_payer(user)
    quoting.forget(user)
    first_time.forget(user)
    leaving.forget(user)
    _leave_families(user, by)
    _end_invitations(proved, by)
    personal_data.forget(user, proved)
    for email in proved:
        mailed_links.revoke_moves_to(email)
    for family in queries.owned_by(user):
        _close_family(family)
    for subscription in periods.held_by(user):
        if not queries.find_term_of_parent(subscription):  # A term runs on for its members.
            grants.stop(subscription, by=by)
    _empty_seats(or_(Seat.member_id == user.id, Seat.invited_email.in_(proved)))
    _empty_gifts(user, proved)
    _delete_notifications(user, proved)
    requests.forget(user, proved)
    mentions.replace_everywhere(proved, user.email)
    mentions.replace_where_the_account_is_meant(user.id, unproved, user.email)
    events.emit(Topic.CUSTOMER, "erased", user_id=user.id, uuid=str(user.uuid))


def _require_own_address(user: User) -> None:
    """Refuse to erase an account with an unconfirmed address to which something was sent.

    Registering someone's address must not be a way to destroy what was sent to it.
    """
    invitation = select(Seat.id).where(Seat.invited_email == user.email, INVITED).limit(1)
    # Erasing an account that is only registered leaves the address's invitations alone.
    ends_invitation = not user.is_only_registered and db.session.scalar(invitation)
    if not user.confirmed_at and (user.address_is_relied_on or ends_invitation):
        raise Conflict(
            _("Something was sent to this address. Its holder must confirm it first, by a link.")
        )


def lock_all_about(*people: User) -> None:
    """Seize these accounts, and lock every row that emptying them can change."""
    lock_by_name(waiting.LOCK)
    locks.seize(*people, lock_more=lambda: _lock_rows_about(people))


def _lock_rows_about(people: Sequence[User]) -> None:
    ids = [user.id for user in people]
    emails = [email for user in people for email in _addresses_of(user)[0]]
    lock_all(Quote, Quote.user_id.in_(ids))
    lock_all(Payment, Payment.user_id.in_(ids))
    holding.lock_plans_of(*people)
    lock_all(Gift, or_(*map(_given_by, people), Gift.recipient_id.in_(ids)))
    # Jobs claim terms and mail, and may then wait for the account.
    lock_all(Term, Term.family_id.in_(select(Family.id).where(Family.owner_id.in_(ids))))
    lock_all(Mail, Mail.user_id.in_(ids))
    is_theirs = Seat.member_id.in_(ids) | Seat.invited_email.in_(emails)
    with_seat = select(Term.family_id).join(Seat).where(is_theirs)
    offered = select(Family.id).where(Family.offered_to_id.in_(ids))
    managed = select(management.c.family_id).where(management.c.user_id.in_(ids))
    concerned = select(Family).where(Family.id.in_(with_seat.union(offered, managed)))
    # Last, since it remembers what it has locked, which would be untrue after giving way.
    lock_with_dependents(db.session.scalars(concerned), people)


def _addresses_of(user: User) -> tuple[list[str], list[str]]:
    """Return the account's present and former addresses in two lists: its own, and the others.

    An address that the account only registered is not its own. A former one is no longer its own
    once it has another account, or something new waits for it.
    """
    is_own = {
        former.email: (former.was_confirmed or not user.is_self_registered)
        and not _has_next_holder(former)
        for former in former_addresses(user)
    } | {user.email: not user.is_only_registered}
    return [each for each in is_own if is_own[each]], [each for each in is_own if not is_own[each]]


def _has_next_holder(former: FormerAddress) -> bool:
    """Tell whether a former address now has an account, or a later invitation or gift."""
    email, since = former.email, former.given_up_at
    invited = exists().where(INVITED, Seat.invited_email == email, Seat.mailed_at > since)
    given = exists().where(Gift.recipient_email == email, Gift.addressed_at > since)
    return bool(users.find(email) or db.session.scalar(select(invited | given)))


def empty_account(user: User) -> None:
    """Remove the account's own personal data, and every way to sign in to it."""
    user.email = f"{user.id}{NOBODY}"
    user.erased_at = clock.now()
    user.search_text = ""
    user.first_name = user.last_name = user.password_hash = user.locale = None
    user.confirmed_at = user.reconfirmed_at = user.signed_in_at = user.staff_note = None
    user.days_to_pay = None
    user.invoice_email = None
    user.may_order_on_invoice = False
    db.session.execute(delete(SearchWord).filter_by(user_id=user.id))
    tokens.sign_out_everywhere(user)
    db.session.execute(delete(FormerAddress).filter_by(user_id=user.id))
    mailed_links.revoke_for_account(user)
    two_step.switch_off(user)
    identities.disconnect_all(user)
    postal_addresses.forget(user)


def _close_payments(user: User, by: Actor) -> None:
    """Remove the user's cards and their payments' personal details, and cancel unpaid payments."""
    for plan in holding.held_by(user):
        holding.switch_off(plan, notice=None)
        holding.set_method(plan, None)
    for payment in db.session.scalars(select(Payment).filter_by(user_id=user.id)).all():
        payment.email = user.email
        payment.note = None
        payment.meta = {}
        ledger.set_buyer(payment, None, None)
        order = settling.order_of(payment)
        order.article_url = order.postal = None
        if payment.is_payable and not payment.is_on_invoice:
            db.session.flush()
            settling.settle(payment, PaymentStatus.CANCELED, by=by)


def _leave_families(user: User, by: Actor) -> None:
    """Give up the user's seats, their roles as a manager, and the families offered to them."""
    held = select(Seat).where(Seat.member_id == user.id, HELD)
    for seat in db.session.scalars(held.order_by(Seat.term_id)).all():
        if not seat.term.has_ended or seat.term.is_in_grace:
            removals_and_swaps.release(
                seat, by=Actor.customer(user), counts_as_swap=by.user_id == user.id
            )
    for seat in db.session.scalars(held).all():  # Or a late renewal would carry them over.
        seats.replace([seat.term], Seat.id == seat.id, keep_notes=False)
    db.session.execute(delete(management).filter_by(user_id=user.id))
    db.session.execute(update(Family).filter_by(offered_to_id=user.id).values(offered_to_id=None))


def _end_invitations(emails: Sequence[str], by: Actor) -> None:
    """Withdraw the invitations to these addresses, and make their links stop working."""
    invited = select(Seat).where(Seat.invited_email.in_(emails), INVITED).order_by(Seat.term_id)
    for seat in db.session.scalars(invited).all():
        if not seat.term.has_ended:
            invitations.withdraw(seat, by=by)
    # An ended term can be extended, and a code that was mailed must never be open again.
    for seat in db.session.scalars(invited).all():
        seats.replace([seat.term], Seat.id == seat.id, keep_notes=False)
    for email in emails:
        mailed_links.revoke_invitations(email)


def _close_family(family: Family) -> None:
    """Close an erased owner's family to newcomers. Its members keep what was paid for."""
    family.name = None
    family.offered_to = None
    family.managers = []
    personal_data.close(family)
    for link in join_links.links_of(family).values():
        join_links.retire(link)
    for term in family.valid_terms:
        seats.replace([term], Seat.status == SeatStatus.CREATED, keep_notes=False, closed_in=term)
    _empty_seats(
        Seat.term_id.in_([term.id for term in family.terms]) & (Seat.status != SeatStatus.CREATED)
    )


def _empty_seats(condition: ColumnElement[bool]) -> None:
    """Clear the invitees' details, the notes and the reminders of the matching seats."""
    personal = (
        "invited_email",
        "invited_name",
        "invited_search_text",
        "invitation_message",
        "note",
    )
    db.session.execute(
        update(Seat).where(condition).values(dict.fromkeys((*personal, "remind_at")))
    )


def _empty_gifts(user: User, emails: Sequence[str]) -> None:
    """Remove the user's name, address and messages from the gifts that they gave or received."""
    db.session.execute(
        update(Gift).where(_given_by(user)).values(donor_name=_("A friend"), message=None)
    )
    # One that is yet to be delivered is its donor's order, and stays as they wrote it.
    is_over = Gift.recipient_email.in_(emails) & (Gift.status != GiftStatus.NOT_SENT)
    db.session.execute(
        update(Gift)
        .where((Gift.recipient_id == user.id) | is_over)
        .values(recipient_email=user.email, recipient_name=None, message=None, error=None)
    )


def _delete_notifications(user: User, addresses: Sequence[str]) -> None:
    """Delete the mail to the user or these addresses, and the webhook calls that copy it."""
    # An invitation is for its address, and stays if that is not the account's own.
    is_invitation = Mail.notice.in_([Notice.INVITATION, Notice.INVITATION_REMINDER])
    db.session.execute(
        update(Mail).filter_by(user_id=user.id).where(is_invitation).values(user_id=None)
    )
    db.session.execute(
        delete(Mail).where((Mail.user_id == user.id) | Mail.recipient.in_(addresses))
    )
    data = WebhookCall.data
    is_theirs = (data["user_id"].as_integer() == user.id) | data["recipient"].as_string().in_(
        addresses
    )
    notifications = WebhookCall.event.startswith(Topic.NOTIFICATION.value)
    db.session.execute(delete(WebhookCall).where(notifications, is_theirs))


def _given_by(user: User) -> ColumnElement[bool]:
    return Gift.payment_id.in_(select(Payment.id).filter_by(user_id=user.id))
