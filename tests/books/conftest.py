from datetime import date
from decimal import Decimal

import pytest

from portal.books import invoices, reports
from portal.books.reports import Period
from portal.catalog import lookup
from portal.cli import main
from portal.core.transactions import transaction
from portal.family.seating import Line
from portal.orders.prices import pricing
from portal.payments.billing_details import BillingDetails, BillTo
from tests.support import story
from tests.support.statements import IBAN

COMPANY = BillingDetails(
    company="Müller & <Söhne> GmbH",
    address="Ring 1\nStiege 2",
    postal_code="1010",
    city="Wien",
    country="AT",
    vat_id="ATU13585627",
)


@pytest.fixture(autouse=True)
def _with_invoices(invoicing_on):
    pass


@pytest.fixture
def deal(owner):
    """Makes 20 Web at 55.00 and 10%, with 3 Club at 120.00 and 20%: 1,460.00 in all."""

    def make(*, paid=True, on_invoice=False, **bill_to):
        mix = [
            Line(lookup.get("member_web"), 20, 5500, vat=Decimal(10)),
            Line(lookup.get("member_club"), 3, 12000, vat=Decimal(20)),
        ]
        with transaction():
            billed = BillTo(COMPANY, "PO-77", **bill_to)
            priced = pricing.price_order(lookup.get("company_year"), mix, bill_to=billed)
            return story.place(
                owner, priced, paid=paid and not on_invoice, on_invoice=on_invoice, by=story.STAFF
            )

    return make


@pytest.fixture
def invoiced(deal, configure):
    """That deal, sold on invoice on 10 March 2027 and due on the 24th."""
    configure(iban=IBAN)
    return deal(on_invoice=True)


def documents(payment):
    return [(each.kind.value, each.gross) for each in invoices.list_for(payment)]


def sold(first, last=None):
    """The gross sales of these days."""
    period = Period(date.fromisoformat(first), date.fromisoformat(last or first))
    return sum(row.gross for row in reports.sales(period))


@pytest.fixture
def run(app):
    return lambda *arguments: app.test_cli_runner().invoke(main, [*map(str, arguments)])
