"""Orders for which a card is saved before anything is charged.

A trial costs nothing, and needs a card only for later. An introductory price needs to know the card
before it is paid, since a card that has bought before does not get it. Either order waits while its
buyer is on the gateway's page for saving a card, and `go_on` takes it from there.
"""

from sqlalchemy import select

from portal.accounts.actors import SYSTEM, Actor
from portal.billing import gateways
from portal.billing.gateway import CardGateway, Outcome, Rejected
from portal.billing.models import AttemptKind, AttemptState, CardAttempt
from portal.core import clock
from portal.core.db import db
from portal.core.i18n import _
from portal.orders import first_time, settling
from portal.orders.models import Order
from portal.payments import ledger
from portal.payments.models import Payment, PaymentStatus
from portal.plans import holding
from portal.plans.models import PaymentMethod, Plan


def is_needed(order: Order) -> bool:
    """Tell whether an unpaid order's buyer must save a card, rather than pay."""
    payment = order.payment
    gateway = gateways.installed().get(payment.gateway)
    can_judge = isinstance(gateway, CardGateway) and gateway.has_fingerprints
    is_unjudged = can_judge and _is_for_first_time(order) and _find_accepted(payment) is None
    return not payment.amount or is_unjudged


def go_on(attempt: CardAttempt, outcome: Outcome) -> None:
    """Deliver, charge or refuse a locked order, now that its card is saved."""
    payment = attempt.for_payment
    assert payment is not None
    order = settling.order_of(payment)
    holding.lock_plans_of(payment.user)
    attempt.is_accepted = True
    if not payment.is_payable or payment.gateway != attempt.gateway or outcome.card is None:
        return
    is_new_card = first_time.is_new_card(attempt.gateway, outcome.fingerprint)
    if _is_for_first_time(order) and not (is_new_card and first_time.is_new_customer(payment.user)):
        attempt.is_accepted = False
        ledger.change_status(payment, PaymentStatus.CANCELED)
    elif payment.amount:
        charge = CardAttempt(kind=AttemptKind.OFF_SESSION, gateway=attempt.gateway, payment=payment)
        charge.check_at = clock.now()  # The worker makes it, if the buyer does not come back.
        db.session.add(charge)
    else:
        payment.method = outcome.method
        first_time.mark_card(order, attempt.gateway, outcome.fingerprint)
        buyer = None if order.by_guest else Actor.customer(payment.user)
        settling.settle(
            payment, PaymentStatus.PAID, by=SYSTEM, on_behalf_of=buyer, card=outcome.card
        )


def was_refused(attempt: CardAttempt) -> bool:
    """Tell whether the attempt saved a card that may not have its order's intro."""
    is_saved = attempt.for_payment is not None and attempt.state is AttemptState.SUCCEEDED
    is_canceled = attempt.for_payment and attempt.for_payment.status is PaymentStatus.CANCELED
    return bool(is_saved and is_canceled and not attempt.is_accepted)


def forget_card(payment: Payment) -> None:
    """Have the next card judged too, since the one that was saved for the payment is declined."""
    if saving := _find_accepted(payment):
        saving.is_accepted = False


def look_up_card(gateway: CardGateway, payment: Payment) -> Plan:
    """Return an unstored plan with the card that was saved for the payment, to charge it by."""
    saving = _find_accepted(payment)
    card = gateway.look_up(saving).card if saving else None
    if card is None:
        raise Rejected(_("The card service does not know this card."))
    method = PaymentMethod(
        gateway=card.gateway,
        customer_ref=card.customer_ref,
        card_ref=card.card_ref,
        label=card.label,
        kind=card.kind,
    )
    return Plan(user=payment.user, user_id=payment.user_id, payment_method=method)


def _is_for_first_time(order: Order) -> bool:
    return order.intro is not None and order.intro.is_first and order.interruption is None


def _find_accepted(payment: Payment) -> CardAttempt | None:
    accepted = select(CardAttempt).filter_by(for_payment_id=payment.id, is_accepted=True)
    return db.session.scalar(accepted.order_by(CardAttempt.id.desc()).limit(1))
