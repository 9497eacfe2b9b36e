"""Comparing a restored site with its card services, for the charges that the backup lacks.

One that was a plan's renewal, or paid an order that the backup has, is recorded as such. The rest
are for an admin, and their customers' renewals wait until then.
"""

from collections.abc import Iterator
from contextlib import suppress
from datetime import timedelta
from uuid import UUID

from sqlalchemy import ColumnElement, Select, false, select

from portal.accounts.models import User
from portal.billing import cards, catching_up, gateways, restores
from portal.billing.gateway import CardGateway, Charge
from portal.billing.models import AttemptKind, AttemptState, LostCharge, Restore
from portal.core import clock
from portal.core.db import db
from portal.core.due_rows import DueRows, RowsPutOff, each
from portal.core.settings import settings
from portal.core.sql import add_unless_taken
from portal.core.text import EMAIL_LENGTH, NOTE_LENGTH, one_line
from portal.core.transactions import lock, transaction
from portal.orders import auto_renewal
from portal.payments import ledger
from portal.payments.models import Payment
from portal.plans import holding, renewal_schedule
from portal.plans.models import RENEWS, PaymentMethod, Plan
from portal.renewals import renewal_steps

# A payment page that was opened before the restore can still take money after it.
_COMPARED_FOR = timedelta(days=1)
_COMPARED_EVERY = timedelta(hours=1)
_CLOCKS_DIFFER_BY = timedelta(hours=1)


def compare() -> Iterator[None]:
    """Note each charge that the site does not know, and release the renewals of the others."""
    restore = restores.find()
    started_at = clock.now()
    if restore is None or not _is_due(restore):
        return
    for gateway in gateways.for_cards():
        charges = gateway.list_charges(restore.lost_since)
        if charges is None:
            continue
        for charge in charges:
            with transaction():
                _note(gateway, charge)
            yield
        # A refund since the backup has ended a plan too, so it must be known before any charge.
        yield from catching_up.read_changes(gateway)
        with suppress(RowsPutOff):  # Such an attempt goes on holding its own customer's renewals.
            yield from (None for _tally in catching_up.REPORTED_ATTEMPTS.run())
        with transaction():
            restores.release(restore, [gateway.code])
    with transaction():
        restore.compared_at = started_at


def _is_due(restore: Restore) -> bool:
    last = restore.compared_at
    if last is None:
        return True
    return last < restore.restored_at + _COMPARED_FOR and clock.now() >= last + _COMPARED_EVERY


def _note(gateway: CardGateway, charge: Charge) -> None:
    known = cards.find_by_refs(gateway, [charge.intent_ref, charge.attempt_key or ""])
    for attempt in known:
        if attempt.state is not AttemptState.SUCCEEDED:  # The backup caught it halfway.
            attempt.intent_ref = charge.intent_ref
            attempt.reported_at = clock.now()
    if not known:
        lost = LostCharge(
            gateway=gateway.code,
            intent_ref=charge.intent_ref,
            charged_at=charge.at,
            amount=charge.amount,
            currency=charge.currency,
            description=one_line(charge.description)[-NOTE_LENGTH:],
            refunded=charge.refunded,
            email=_find_payers_address(gateway, charge),
            card_ref=charge.card_ref,
        )
        add_unless_taken(lost)


def _find_payers_address(gateway: CardGateway, charge: Charge) -> str | None:
    """Return the address under which the backup has the payer, who may have changed it since."""
    holders = select(PaymentMethod.user_id).filter_by(
        gateway=gateway.code, customer_ref=charge.customer_ref
    )
    is_payer: ColumnElement[bool] = User.id.in_(holders)
    if charge.user_uuid:
        is_payer |= User.uuid == UUID(charge.user_uuid)
    known = db.session.scalar(select(User.email).where(is_payer).limit(1))
    return known or (charge.email and charge.email.strip().lower()[:EMAIL_LENGTH])


def _select_untried() -> Select[LostCharge]:
    """Select the lost charges to record. Their invoices wait until the numbers are safe."""
    restore = restores.find()
    may_invoice = restore and (restore.last_numbers or restore.seen_at)
    untried = select(LostCharge).where(LostCharge.is_open, ~LostCharge.is_tried)
    if settings.issues_invoices and not may_invoice:
        return untried.where(false())
    return untried.order_by(LostCharge.charged_at, LostCharge.id)


def _record(lost: LostCharge) -> None:
    """Give a lost charge an attempt on the payment that it was for, if the site can tell which."""
    with transaction():
        lock(lost)
        if lost.is_tried or not lost.is_open:
            return  # Another worker or an admin was here first.
        lost.is_tried = True
        payment = _find_order(lost) or _place_renewal(lost)
        if payment is None:
            return
        if superseded := cards.find_open_attempt(payment):
            superseded.state = AttemptState.FAILED
            db.session.flush()
        plan = auto_renewal.find_charging(payment)
        is_renewal = plan is not None and plan.card_ref == lost.card_ref
        kind = AttemptKind.OFF_SESSION if is_renewal else AttemptKind.CHECKOUT
        attempt = cards.new_attempt(kind, lost.gateway, payment=payment, plan=plan)
        attempt.intent_ref, lost.payment = lost.intent_ref, payment
        attempt.reported_at = clock.now()  # Its customer's renewals wait for the look-up.
        lost.close()
    catching_up.sync_reported(attempt)


def _find_order(lost: LostCharge) -> Payment | None:
    """Return the payment that the charge names, if the backup has it."""
    symbol = lost.description.rpartition(" ")[2]
    payment = db.session.scalar(select(Payment).where(ledger.has_symbol(symbol)))
    if payment:
        lock(payment)
    return payment


def _place_renewal(lost: LostCharge) -> Payment | None:
    """Return the payment for the renewal that was due on this card then, for just this amount."""
    on_card = (PaymentMethod.gateway == lost.gateway) & (PaymentMethod.card_ref == lost.card_ref)
    plans = select(Plan).where(RENEWS, Plan.payment_method.has(on_card)).order_by(Plan.id)
    for plan in db.session.scalars(plans).all():
        holding.lock_plans_of(plan.user)
        charge = auto_renewal.next_charge(plan)
        due_at = renewal_schedule.usual_charge_time(charge.facts.due_from, plan.length)
        was_due = charge.is_due_at_all and due_at <= lost.charged_at + _CLOCKS_DIFFER_BY
        is_same = (charge.amount, settings.currency) == (lost.amount, lost.currency)
        if was_due and is_same and not plan.charge:
            auto_renewal.note_as_told(plan)
            return renewal_steps.place_charge(plan, charge.priced)
    return None


UNTRIED = DueRows(
    "lost_charges", LostCharge, _select_untried, each(_record), owns_transactions=True
)
