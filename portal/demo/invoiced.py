"""The sample site's companies that buy on invoice."""

from datetime import timedelta

from portal.accounts.actors import Actor
from portal.accounts.models import User
from portal.catalog import lookup
from portal.core import clock
from portal.core.settings import settings
from portal.demo.steps import join, person
from portal.demo.timeline import DaysAgo, Story
from portal.family.seating import Line
from portal.orders import on_invoice, overdue_invoices, placing, settling
from portal.orders.prices import pricing
from portal.orders.quotes import quoting
from portal.orders.quotes.models import Quote
from portal.payments.billing_details import BillingDetails, BillTo
from portal.payments.models import Payment, PaymentStatus
from portal.renewals import renewal_quotes


def companies(desk: Actor) -> Story:
    """Add a renewal's quote that is about to go out, an overdue invoice, and an open quote."""
    yield DaysAgo(298, "admin_payments.create_view")
    if not settings.issues_invoices:
        return
    library = _sell(_customer("Edita", "Rybár"), "Town Library", 6, desk)
    yield DaysAgo(275, "admin_payments.mark")
    settling.settle(library, PaymentStatus.PAID, by=desk)
    yield DaysAgo(45, "admin_quotes.create_view")
    slow = _customer("Karol", "Benda")
    accepted = _quote(slow, "Benda Logistics a.s.", 20)
    yield DaysAgo(42)
    quoting.accept(accepted, "4500012877", revision_seen=accepted.revision)
    join(slow, person("Ema", "Vrábel"))
    for days in (12, 5):
        yield DaysAgo(days)
        overdue_invoices.REMINDERS.handle_now()
    yield DaysAgo(2, "admin_quotes.create_view")
    _quote(_customer("Nora", "Feld"), "Feld & Partner s.r.o.", 12)
    yield DaysAgo(1)
    renewal_quotes.DRAFTS.handle_now()


def _customer(first_name: str, last_name: str) -> User:
    customer = person(first_name, last_name)
    on_invoice.set_payment_terms(
        customer, days_to_pay=30, invoice_email=None, may_order_on_invoice=True
    )
    return customer


def _priced(company: str, seats: int) -> pricing.PricedOrder:
    address = {"address": "5 Example Street", "postal_code": "040 01", "city": "Košice"}
    bill_to = BillTo(BillingDetails(company=company, country="SK", tax_id="2020123456", **address))
    lines = [
        Line(lookup.get("member_web"), seats, 4500, is_net=True),
        Line(lookup.get("member_club"), 3, 9000, is_net=True),
    ]
    return pricing.price_order(lookup.get("company_year"), lines, bill_to=bill_to)


def _sell(customer: User, company: str, seats: int, desk: Actor) -> Payment:
    return placing.place(
        customer, _priced(company, seats), placing.Paying(on_invoice=True), by=desk
    )


def _quote(customer: User, company: str, seats: int) -> Quote:
    offer = quoting.Offer(_priced(company, seats), clock.today() + timedelta(days=30))
    quote = quoting.draft(customer, offer, request_key=company)
    quoting.send(quote)
    return quote
