"""The mails that tell a payer about their order: how to pay, its invoice and its receipt."""

from datetime import date, timedelta
from typing import Any

from portal.accounts import mailed_links, postal_addresses
from portal.books import invoices
from portal.catalog import lookup
from portal.core import clock, urls
from portal.core.settings import settings
from portal.gifts import scheduling
from portal.orders import auto_renewal
from portal.orders.models import Order
from portal.orders.prices import plan_changes, pricing
from portal.outbox.notices import Notice
from portal.outbox.queue import notify
from portal.payments import bank
from portal.payments.models import Payment
from portal.subscriptions import periods

# These also go to the customer's address for invoices.
_ASKING_FOR_MONEY = (Notice.INVOICE_REMINDER, Notice.ACCESS_SUSPENDED, Notice.PAYMENT_SHORT)
_DELIVERING = (Notice.PAYMENT_PAID, Notice.INVOICE_DUE, Notice.TRIAL_STARTED, Notice.DEBIT_STARTED)


def notify_payer(notice: Notice, order: Order, **variables: Any) -> None:
    """Queue a mail about the order to its payer, with the payment's details as variables.

    The mail that delivers an order also carries a sign-in link if the payer may have no other way
    into the account.
    """
    payment = order.payment
    # The buyer may have no password, or not know the one that a stranger chose for their address.
    user = payment.user
    is_locked_out = user.password_hash is None or (user.is_only_registered and not order.by_account)
    needs_way_in = notice in _DELIVERING and is_locked_out
    leads_to = "/gifts" if needs_way_in and scheduling.find_by_payment(payment) else None
    if order.article_url and not order.seats:  # With seats, there are links to hand out first.
        leads_to = order.article_url
    about: dict[str, Any] = {
        "about_id": payment.id,
        "has_password": not needs_way_in,
        "variable_symbol": payment.variable_symbol,
        "currency": payment.currency,
        "subscription": order.type.title,
        "url": payment.url,
        "amount": payment.amount,
    }
    way_in = None
    if needs_way_in:
        way_in = mailed_links.create_sign_in_path(user, leads_to, payment_id=payment.id)
    notify(notice, user, secret_path=way_in, **about | variables)
    if notice in _ASKING_FOR_MONEY and (accountant := invoices.find_invoice_address(payment)):
        notify(notice, accountant, **about | variables)


def how_to_pay(payment: Payment) -> dict[str, Any]:
    """Return the variables that tell a payer what is missing, and where to send it."""
    return {
        "amount": payment.missing_amount,
        "iban": bank.spaced_iban() if bank.is_awaited(payment) else None,
        "due_at": clock.start_of(payment.due_on) if payment.due_on else None,
    }


def set_due_day(order: Order, due_on: date | None = None) -> None:
    """Give an order that is paid in advance its due day: this one, or else the usual one."""
    allowed = timedelta(days=settings.transfer_due_days)
    if order.adds_to or (order.outcome and order.outcome.billed_credit):
        # The money must be confirmed while its price holds.
        allowed = min(allowed, pricing.PRICE_HOLDS - timedelta(days=4))
    order.payment.due_on = due_on or clock.today() + allowed
    order.payment.is_reminded = False


def send_instructions(order: Order, due_on: date | None = None) -> None:
    """Give a transfer order its due day, and mail the payer how to pay."""
    set_due_day(order, due_on)
    # Until money has come, whoever typed the company's details may be a stranger to the reader.
    is_stranger = order.by_guest or (order.by_account and order.payment.user.is_only_registered)
    notify_payer(
        Notice.PAYMENT_INSTRUCTIONS,
        order,
        **how_to_pay(order.payment),
        terms=_terms_for_mail(order),
        has_billing=not is_stranger,
    )


def send_receipt(order: Order) -> None:
    """Tell the payer what they have got. For an order on invoice, also say how to pay."""
    payment = order.payment
    invoice = invoices.find_current(payment)
    about = {"invoice_ids": [invoice.id] if invoice else [], **_what_was_delivered(order)}
    if payment.is_open_invoice:
        notify_payer(Notice.INVOICE_DUE, order, **how_to_pay(payment), **about)
    else:
        notify_payer(
            Notice.TRIAL_STARTED if order.is_trial else Notice.PAYMENT_PAID, order, **about
        )


def announce_debit(order: Order) -> None:
    """Tell the payer that their account is being debited, and what they have got meanwhile."""
    about = _what_was_delivered(order)
    notify_payer(Notice.DEBIT_STARTED, order, is_delivered=bool(order.subscription), **about)


def _what_was_delivered(order: Order) -> dict[str, Any]:
    granted = order.subscription
    is_gift = not (order.subscription or order.adds_to)
    return {
        "start_at": granted and granted.start_at,
        "end_at": granted and granted.end_at,
        "seats": order.seats.sold if order.seats and not is_gift else 0,
        "terms": _terms_for_mail(order),
        "article_url": order.article_url,
        **_where_the_paper_goes(order),
        **_what_a_guest_was_not_shown(order),
    }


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
        left = order.intro.periods_left if order.intro else 0
        terms = terms.model_copy(
            update={"next_amount": amount, "next_charge_at": at, "intro_periods_left": left}
        )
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
    plan = auto_renewal.find_overlapping(granted)
    page = urls.absolute(f"/subscriptions/{granted.id}")
    return {
        "present_plan": earlier[0].type.title if earlier else None,
        "start_now_url": f"{page}/start-now" if plan_changes.can_start_now(granted) else None,
        "card_renews": plan.type.title if plan and plan.type is not granted.type else None,
        "renew_instead_url": f"{page}/renew-automatically",
    }
