import sqlite3
from contextlib import closing

import pytest
from sqlalchemy import select

from portal.books.models import Invoice
from portal.core import clock
from portal.core.db import db
from portal.payments import movements
from portal.payments.models import Payment
from tests.support import story
from tests.support.clients import Visitor


@pytest.mark.parametrize("version", ["0001"])
def test_payments_from_before_the_books_get_movements_and_no_invoice(stored, open_stored):
    with closing(sqlite3.connect(stored)) as old, old:
        old.execute("UPDATE payments SET refunded_amount = 1000 WHERE billing IS NOT NULL")
    with open_stored() as app:
        regretted = db.session.scalars(select(Payment).filter_by(status="refunded")).one()
        receipt, refund = movements.list_for(regretted)
        assert (receipt.amount, receipt.day) == (10000, clock.local(regretted.paid_at).date())
        assert (refund.amount, (refund.day - receipt.day).days, refund.is_day_estimated) == (
            -10000,
            5,
            False,
        )

        company = db.session.scalars(select(Payment).where(Payment.billing.is_not(None))).one()
        assert movements.list_for(company)[-1].is_day_estimated
        staff = Visitor(app).signed_in_as(story.users.get("support@example.com"))
        assert "The day is not known" in staff.get("/admin/search?q=studio+s.r.o.").text
        story.pay_back(company, company.held_amount - 1)
        assert story.count_of(Invoice) == 0
