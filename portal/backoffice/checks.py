"""Checks of the data's invariants, which `portal check` runs.

Each check is named for what must be true, and yields a sentence for every breach that it finds.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from typing import Any

from sqlalchemy import Select, and_, exists, func, or_, select, union
from sqlalchemy.orm import aliased, joinedload

from portal.accounts.models import Identity, MailedLink, Purpose, User, UserToken
from portal.accounts.postal import PostalAddress
from portal.backoffice import money_checks, plan_checks
from portal.core import clock
from portal.core.db import db
from portal.core.i18n import _
from portal.family.models import HELD, Family, Seat, SeatStatus, Term
from portal.gifts.models import Gift, GiftStatus
from portal.orders.models import Order, OrderState
from portal.orders.quotes.models import Quote, QuoteStatus
from portal.organisations.models import Colleague, DomainMember, LastRead
from portal.payments.models import IS_OPEN_INVOICE, Payment, PaymentStatus
from portal.subscriptions.models import Kind, Subscription, not_ended

Check = Callable[[], Iterator[str]]

CHECKS: list[Check] = []


def breaches() -> Iterator[str]:
    """Run every check, and yield a sentence for each breach."""
    for check in CHECKS:
        yield from check()
    yield from plan_checks.breaches()
    yield from money_checks.breaches()


def _check(check: Check) -> Check:
    """Register the decorated function as a check."""
    CHECKS.append(check)
    return check


def _each(query: Select[Any]) -> Iterator[Any]:
    yield from db.session.scalars(query.execution_options(yield_per=1000))


@_check
def payments_delivered_what_they_bought() -> Iterator[str]:
    query = select(Payment.variable_symbol).outerjoin(Order).outerjoin(Order.subscription)
    is_sold = Payment.sold_on.is_not(None)
    state = Order.state
    grants_nothing = or_(exists().where(Gift.payment_id == Payment.id), Order.adds_to.any())
    has_granted = and_(Subscription.id.is_not(None), Subscription.type_id == Order.type_id)
    missing = or_(
        Order.id.is_(None),
        state == OrderState.WAITING,
        and_(state == OrderState.DELIVERED, ~has_granted, ~grants_nothing, ~Order.is_imported),
    )
    for symbol in _each(query.where(is_sold, missing)):
        yield _("Payment %(symbol)s: it is paid, but what it bought is missing.", symbol=symbol)
    for symbol in _each(query.where(~is_sold, ~Payment.is_debiting, state != OrderState.WAITING)):
        yield _("Payment %(symbol)s: it delivered without being paid.", symbol=symbol)
    is_amiss = or_(~IS_OPEN_INVOICE, Order.interruption.is_not(None) & not_ended(clock.now()))
    for symbol in _each(query.where(state == OrderState.SUSPENDED, is_amiss)):
        yield _(
            "Payment %(symbol)s: it is suspended, but is settled or gives access.", symbol=symbol
        )
    kept = query.outerjoin(Term, Term.subscription_id == Subscription.id).where(
        or_(
            Payment.status == PaymentStatus.REFUNDED,
            Payment.is_on_invoice & (Payment.status == PaymentStatus.CANCELED),
            state == OrderState.TAKEN_BACK,
        ),
        or_(
            state == OrderState.DELIVERED,
            not_ended(clock.now()),
            and_(Term.id.is_not(None), Term.voided_at.is_(None)),
        ),
    )
    for symbol in _each(kept):
        yield _("Payment %(symbol)s: it is refunded, but what it gave remains.", symbol=symbol)


@_check
def accepted_quotes_have_their_orders() -> Iterator[str]:
    is_astray = (Quote.status == QuoteStatus.ACCEPTED) != Quote.payment_id.is_not(None)
    for quote in _each(select(Quote).where(is_astray)):
        yield _("Quote %(number)s: its status does not fit its order.", number=quote.number)


@_check
def terms_have_the_seats_that_were_paid_for() -> Iterator[str]:
    added: defaultdict[int, Counter[int]] = defaultdict(Counter)
    additions = select(Term.id, Order.seats).join(Order.adds_to)
    for term_id, more in db.session.execute(additions.where(Order.state == OrderState.DELIVERED)):
        added[term_id].update(more.counts if more else {})
    delivered = (
        select(Order.seats, Term.id, Term.seating, Payment.variable_symbol)
        .join(Order.payment)
        .outerjoin(Term, Term.subscription_id == Order.subscription_id)
        .where(Order.seats.is_not(None), Order.subscription_id.is_not(None))
        .execution_options(yield_per=1000)
    )
    for bought, term_id, held, symbol in db.session.execute(delivered):
        if not (held and bought) or Counter(held.counts) != Counter(bought.counts) + added[term_id]:
            yield _("Payment %(symbol)s: its term has other seats than it bought.", symbol=symbol)


@_check
def gifts_follow_their_payments() -> Iterator[str]:
    """Check that a gift is due or sent only while paid, and gave the right subscription."""
    gifts = (
        select(Payment.variable_symbol)
        .join(Gift)
        .outerjoin(Gift.subscription)
        .join(Order, Order.payment_id == Payment.id)
    )
    is_paid = Payment.status == PaymentStatus.PAID
    is_sent = Gift.status == GiftStatus.SENT
    waits = and_(Gift.status == GiftStatus.NOT_SENT, Gift.recipient_email.is_not(None))
    astray = or_(
        Order.subscription_id.is_not(None),
        and_(is_sent, ~is_paid),
        and_(
            is_sent,
            ~Order.is_imported,  # REMP CRM may have started it before its payment.
            or_(Subscription.type_id != Gift.type_id, Subscription.start_at < Payment.paid_at),
        ),
        and_(Gift.status == GiftStatus.CANCELED, not_ended(clock.now())),
        and_(waits, is_paid != Gift.due_at.is_not(None)),
    )
    for symbol in _each(gifts.where(astray)):
        yield _("Payment %(symbol)s: its gift does not match it.", symbol=symbol)


@_check
def seats_add_up() -> Iterator[str]:
    """Check that each term has as many seats of each type as its seating, and none if voided."""
    counted = select(Seat.type_id, func.count()).group_by(Seat.type_id)
    in_use = or_(Seat.status != SeatStatus.CANCELED, Seat.is_closed)
    for term in _each(select(Term)):
        found = dict(db.session.execute(counted.where(Seat.term_id == term.id, in_use)).all())
        due = term.seating.counts
        if term.seating.is_unlimited:
            due = dict.fromkeys(due, term.seats_opened)
        if found != ({} if term.voided_at else due):
            yield _("Term %(id)s: its open, taken and closed seats do not add up.", id=term.id)


@_check
def members_hold_their_child_subscriptions() -> Iterator[str]:
    """Check that a seat's subscription is its member's, is dated right, and ends with the seat."""
    parent, child = aliased(Subscription), aliased(Subscription)
    seats = (
        select(Seat.id)
        .join(Seat.term)
        .join(parent, Term.subscription)
        .join(child, Seat.subscription)
    )
    foreign = or_(
        child.user_id != Seat.member_id, child.type_id != Seat.type_id, child.kind != Kind.FAMILY
    )
    for seat_id in _each(seats.where(foreign)):
        yield _("Seat %(id)s: its child subscription is not its member's.", id=seat_id)
    misdated = or_(
        child.start_at != parent.start_at,
        child.end_at != func.coalesce(Term.grace_until, parent.end_at),
    )
    copies = seats.where(HELD, misdated, ~Seat.has_own_dates)
    for seat_id in [*_each(copies), *_misdated_passes()]:
        yield _("Seat %(id)s: its child subscription is not dated by its rule.", id=seat_id)
    lingering = select(Seat.id).join(Seat.subscription).where(Seat.status == SeatStatus.CANCELED)
    for seat_id in _each(lingering.where(not_ended(clock.now()))):
        yield _("Seat %(id)s: it is canceled, but still gives access.", id=seat_id)


def _misdated_passes() -> Iterator[int]:
    """Yield the ids of used passes that do not run from their activation to their rule's end."""
    used = select(Seat).where(Seat.status == SeatStatus.ACCEPTED, Seat.is_pass, ~Seat.has_own_dates)
    for seat in _each(used.options(joinedload(Seat.subscription), joinedload(Seat.term))):
        child = seat.subscription
        end = seat.term.seating.end_of_pass(seat.accepted_at)
        ends_by_rule = child.end_at <= end if child.stopped_at else child.end_at == end
        if child.start_at != seat.accepted_at or not ends_by_rule:
            yield seat.id


@_check
def children_have_seats() -> Iterator[str]:
    children = select(Subscription.id).outerjoin(Seat).where(Subscription.kind == Kind.FAMILY)
    for child_id in _each(children.where(Seat.id.is_(None))):
        yield _("Subscription %(id)s: it is a child without a seat.", id=child_id)


@_check
def families_hang_together() -> Iterator[str]:
    """Check that unended terms are the owner's, and that seats succeed seats of earlier terms."""
    terms = select(Term.id).join(Term.family).join(Term.subscription)
    for term_id in _each(
        terms.where(not_ended(clock.now()), Subscription.user_id != Family.owner_id)
    ):
        yield _("Term %(id)s: its subscription is not the owner's.", id=term_id)
    earlier, earlier_term = aliased(Seat), aliased(Term)
    linked = (
        select(Seat.id)
        .join(Seat.term)
        .join(earlier, earlier.id == Seat.predecessor_id)
        .join(earlier_term, earlier_term.id == earlier.term_id)
    )
    astray = or_(
        earlier_term.family_id != Term.family_id,
        earlier_term.id >= Term.id,
        earlier.type_id != Seat.type_id,
    )
    for seat_id in _each(linked.where(astray)):
        yield _("Seat %(id)s: it succeeds a seat that is not from an earlier term.", id=seat_id)


@_check
def addresses_stay_with_their_holders() -> Iterator[str]:
    """Check that reserved rows pin an account to its address, and that its links go only there."""
    is_free_to_leave = and_(
        User.is_self_registered, User.confirmed_at.is_(None), ~User.address_is_relied_on
    )
    reserved: Any = union(
        select(Payment.user_id).where(Payment.awaits_proof),
        select(Subscription.user_id).where(Subscription.awaits_proof),
        select(Family.owner_id).where(Family.awaits_proof),
        select(Seat.member_id).where(Seat.awaits_proof),
    )
    for user_id in _each(select(User.id).where(is_free_to_leave, User.id.in_(reserved))):
        yield _("Account %(id)s: it could leave with what was sent to its address.", id=user_id)
    astray = and_(MailedLink.purpose != Purpose.CHANGE_ADDRESS, MailedLink.email != User.email)
    for user_id in _each(select(User.id).join(MailedLink).where(astray).distinct()):
        yield _("Account %(id)s: a link to another address would sign in to it.", id=user_id)


@_check
def closed_accounts_hold_nothing() -> Iterator[str]:
    """Check that a blocked account is signed out, and that a merged one has given up everything."""
    signed_in = select(UserToken.user_id).join(UserToken.user).distinct()
    for user_id in _each(signed_in.where(User.blocked_mailbox.is_not(None))):
        yield _("Account %(id)s: it is blocked, but still signed in.", id=user_id)
    with_address = select(User.id).join(PostalAddress).where(User.erased_at.is_not(None))
    for user_id in _each(with_address):
        yield _("Account %(id)s: it is erased, but still has a postal address.", id=user_id)
    with_role = select(User.id).where(User.erased_at.is_not(None), User.role.is_not(None))
    for user_id in _each(with_role):
        yield _("Account %(id)s: it is erased, but has a staff role.", id=user_id)
    holds = or_(
        *(exists().where(each == User.id) for each in (Subscription.user_id, Payment.user_id))
    )
    for user_id in _each(select(User.id).where(User.merged_into_id.is_not(None), holds)):
        yield _("Account %(id)s: it is merged, but still holds something.", id=user_id)


@_check
def organisations_reach_no_further_than_they_may() -> Iterator[str]:
    """Check that no company's sign-in opens a staff account, and that no closed one is followed."""
    connected = select(User.id).join(Identity).where(Identity.awaits_link.is_(None)).distinct()
    for user_id in _each(connected.where(User.role.is_not(None))):
        yield _("Account %(id)s: it is staff's, but a company's sign-in opens it.", id=user_id)
    named = (Identity.user_id, Colleague.user_id, DomainMember.user_id, LastRead.user_id)
    is_named = or_(*(exists().where(each == User.id) for each in named))
    for user_id in _each(select(User.id).where(User.erased_at.is_not(None), is_named)):
        yield _("Account %(id)s: it is erased, but an organisation still names it.", id=user_id)
