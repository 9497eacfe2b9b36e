from decimal import Decimal

import pytest

from portal.catalog import lookup
from portal.core.transactions import transaction
from portal.family.seat_plans import Line
from portal.orders import placing, pricing
from portal.payments.billing_details import BillingDetails, BillTo
from tests.support import story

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

    def make(*, paid=True, **bill_to):
        mix = [
            Line(lookup.get("member_web"), 20, 5500, vat=Decimal(10)),
            Line(lookup.get("member_club"), 3, 12000, vat=Decimal(20)),
        ]
        with transaction():
            billed = BillTo(COMPANY, "PO-77", **bill_to)
            quote = pricing.quote(lookup.get("company_year"), mix, bill_to=billed)
            return placing.place(owner, quote, paid=paid, by=story.STAFF)

    return make
