"""Marking a payment as paid, failed or canceled, and delivering what a paid one bought."""

from datetime import date, timedelta
from typing import Any

from sqlalchemy import select

from portal.accounts import mailed_links
from portal.accounts.actors import Actor, ActorKind
from portal.books import invoices, sales
from portal.catalog import lookup
from portal.core import clock, urls
from portal.core.db import db
from portal.core.i18n import _
from portal.core.settings import settings
from portal.core.transactions import lock
from portal.family import queries
from portal.gifts import scheduling
from portal.orders import (
    additions,
    auto_renewal,
    invoicing,
    plan_changes,
    plan_orders,
    pricing,
)
from portal.orders.auto_renewal import SavedCard
from portal.orders.models import Order, OrderState
from portal.outbox.notices import Notice
from portal.outbox.queue import notify
from portal.payments import bank, ledger, movements
from portal.payments.models import MovementKind, Payment, PaymentStatus, Problem
from portal.plans import holding
from portal.plans.outcomes import OrderKind
from portal.postal import addresses as postal_addresses
from portal.subscriptions import periods


def settle(
    payment: Payment,
    status: PaymentStatus,
    *,
    by: Actor,
    on_behalf_of: Actor | None = None,
    card: SavedCard | None = None,
    day: date | None = None,
) -> None:
    """Give the payment a new status, and deliver its order if that status is paid.

    Being paid records a receipt for all that is still missing, and books the sale on `day`, which
    by default is today. Being told the same status again changes nothing. For a part of the money
    see `receipts.record`, and for a refund `refunds.record`.

    A family's history names `on_behalf_of`, if given, for what the payment delivers. `card` is the
    card that paid, which is kept if the order renews automatically.
    """
    assert status is not PaymentStatus.REFUNDED
    lock(payment)
    if status is PaymentStatus.PAID and (missing := payment.missing_amount):
        if payment.is_by_card and by.kind is not ActorKind.SYSTEM:
            message = _("Only the card service can say that a card payment is paid.")
            raise ledger.WrongPaymentStatus(message, field="status")
        movements.record(payment, MovementKind.RECEIPT, missing, movements.TODAY, by=by)
    if ledger.change_status(payment, status) and status is PaymentStatus.PAID:
        sales.book(payment, day or clock.today())
        deliver(order_of(payment), by=on_behalf_of or by, card=card)
        ledger.flag_money_owed_back(payment)


def deliver(order: Order, *, by: Actor, card: SavedCard | None) -> None:
    """Give the buyer what a paid order bought, mail the receipt, and update their renewal.

    `card` is the card that paid, if any. An order that can no longer be delivered stays paid: it is
    flagged for staff, and the buyer is told.
    """
    payment = order.payment
    holding.lock_plans_of(payment.user)
    is_delivered = not payment.user.erased_at and _deliver(order, card, by=by)
    if settings.issues_invoices:  # Only now are the periods known that the invoice states.
        invoicing.issue_or_replace(order)
    if not is_delivered:
        order.state, payment.problem = OrderState.UNDELIVERABLE, Problem.UNDELIVERED
        notify_payer(Notice.PAYMENT_UNDELIVERED, order)
        return
    order.state = OrderState.DELIVERED
    _keep_postal_address(order)
    send_receipt(order)
    order.article_url = None


def _keep_postal_address(order: Order) -> None:
    """Give the buyer the order's address. A guest may be a stranger, and replaces none."""
    if order.postal and order.by_account:
        postal_addresses.save(order.payment.user, order.postal)
    else:
        postal_addresses.save_if_missing(order.payment.user, order.postal)
    # A guest may yet correct their email address, and the postal one must then go along.
    order.postal = order.postal if order.by_guest else None


def send_receipt(order: Order) -> None:
    granted, is_gift = order.subscription, not (order.subscription or order.adds_to)
    notify_payer(
        Notice.PAYMENT_PAID,
        order,
        start_at=granted and granted.start_at,
        end_at=granted and granted.end_at,
        seats=order.seats.total if order.seats and not is_gift else 0,
        invoice_ids=[invoice.id] if (invoice := invoices.find_current(order.payment)) else [],
        terms=_terms_for_mail(order),
        article_url=order.article_url,
        **_where_the_paper_goes(order),
        **_what_a_guest_was_not_shown(order),
    )


def _where_the_paper_goes(order: Order) -> dict[str, object]:
    if not (order.subscription and lookup.needs_address(order.type)):
        return {}
    return {
        "is_posted": True,
        "postal_address": str(postal_addresses.find(order.payment.user) or ""),
    }


def _terms_for_mail(order: Order) -> dict[str, Any] | None:
    """Return the accepted terms. A receipt promises the renewal that there is, and no other."""
    terms, plan = order.accepted_terms, order.plan
    if terms and plan and order.subscription:
        renews = (
            plan.is_on
            and order.auto_renews
            and (order.by_account or plan.billed_like is order.payment)
        )
        charge = auto_renewal.next_charge(plan) if renews else None
        amount, at = (
            (charge.amount, charge.at) if charge and not charge.facts.is_over else (None, None)
        )
        terms = terms.model_copy(update={"next_amount": amount, "next_charge_at": at})
    elif terms and not (plan and plan.is_on):  # A transfer leaves no card to renew with.
        terms = terms.model_copy(update={"next_amount": None, "next_charge_at": None})
    return terms.model_dump(mode="json") if terms else None


def _what_a_guest_was_not_shown(order: Order) -> dict[str, object]:
    """Return the receipt's variables about the plan that a guest's address already had.

    The checkout cannot say that to just anyone, but the receipt goes to the address itself.
    """
    granted = order.subscription
    if not (order.by_guest and granted and not granted.has_started):
        return {}
    earlier = [e for e in periods.held_by(granted.user) if e.end_at <= granted.start_at]
    plan, page = (
        auto_renewal.find_overlapping(granted),
        urls.absolute(f"/subscriptions/{granted.id}"),
    )
    return {
        "present_plan": earlier[0].type.title if earlier else None,
        "start_now_url": f"{page}/start-now" if plan_changes.can_start_now(granted) else None,
        "card_renews": plan.type.title if plan and plan.type is not granted.type else None,
        "renew_instead_url": f"{page}/renew-automatically",
    }


def order_of(payment: Payment) -> Order:
    return db.session.scalars(select(Order).where(Order.payment_id == payment.id)).one()


def _deliver(order: Order, card: SavedCard | None, *, by: Actor) -> bool:
    """Deliver added seats, a gift or a period. Return False if that failed."""
    if order.kind is OrderKind.SEATS:
        return additions.deliver(order, by=by)
    if gift := scheduling.find_by_payment(order.payment):
        return scheduling.schedule(gift)
    is_delivered = plan_orders.deliver(order, card, by=by)
    _name_after_the_company(order)
    return is_delivered


def _name_after_the_company(order: Order) -> None:
    """Give a team that a company has just started that company's name, for its invitations."""
    billing = order.payment.billing
    term = (
        queries.find_term_of_parent(order.subscription) if billing and order.subscription else None
    )
    if billing and term and not term.previous and pricing.is_by_the_seat(order.type):
        term.family.name = term.family.name or billing.company


def notify_payer(notice: Notice, order: Order, **variables: Any) -> None:
    """Queue a mail about the order to its payer, with the payment's details as variables.

    A receipt also carries a sign-in link if the payer may have no other way into the account.
    """
    payment = order.payment
    # The buyer may have no password, or not know the one that a stranger chose for their address.
    user = payment.user
    is_locked_out = user.password_hash is None or (user.is_only_registered and not order.by_account)
    needs_way_in = notice is Notice.PAYMENT_PAID and is_locked_out
    leads_to = "/gifts" if needs_way_in and scheduling.find_by_payment(payment) else None
    if order.article_url and not order.seats:  # With seats, there are links to hand out first.
        leads_to = order.article_url
    notify(
        notice,
        payment.user,
        about_id=payment.id,
        secret_path=mailed_links.create_sign_in_path(user, leads_to, payment_id=payment.id)
        if needs_way_in
        else None,
        has_password=not needs_way_in,
        variable_symbol=payment.variable_symbol,
        currency=payment.currency,
        subscription=order.type.title,
        url=payment.url,
        **{"amount": payment.amount} | variables,
    )


def send_instructions(order: Order) -> None:
    """Give a transfer order its due date, and mail the payer how to pay."""
    allowed = timedelta(days=settings.transfer_due_days)
    if order.adds_to or (
        order.outcome and order.outcome.billed_credit
    ):  # The money must be confirmed while its price holds.
        allowed = min(allowed, pricing.QUOTE_HOLDS - timedelta(days=4))
    due_on = clock.today() + allowed
    order.payment.due_on, order.payment.is_reminded = due_on, False
    # Until money has come, whoever typed the company's details may be a stranger to the reader.
    is_stranger = order.by_guest or (order.by_account and order.payment.user.is_only_registered)
    notify_payer(
        Notice.PAYMENT_INSTRUCTIONS,
        order,
        amount=order.payment.missing_amount,
        iban=bank.spaced_iban(),
        due_at=clock.start_of(due_on),
        terms=_terms_for_mail(order),
        has_billing=not is_stranger,
    )
