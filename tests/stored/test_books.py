import json
import sqlite3
from contextlib import closing
from datetime import date

import pytest
from sqlalchemy import select

from portal.bank.models import Transfer
from portal.books import balances, deferrals
from portal.books.models import Invoice, Sale
from portal.books.reports import Period
from portal.core import clock
from portal.core.db import db
from portal.core.transactions import transaction
from portal.orders import deferring
from portal.orders.models import Order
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


@pytest.mark.parametrize("version", ["0011"])
def test_a_stored_site_keeps_its_books_and_gets_tax_days_and_deferred_revenue(stored, open_stored):
    with closing(sqlite3.connect(stored)) as old:
        sold = old.execute("SELECT day, net, gross FROM sales ORDER BY id").fetchall()
        issued = old.execute("SELECT number, day, content FROM invoices ORDER BY id").fetchall()
        allocated = old.execute(
            "SELECT id, movement_id FROM transfers WHERE movement_id"
        ).fetchall()
    with open_stored():
        sales = db.session.scalars(select(Sale).order_by(Sale.id))
        assert [(str(each.day), each.net, each.gross) for each in sales] == sold
        documents = db.session.scalars(select(Invoice).order_by(Invoice.id))
        for each, (number, day, content) in zip(documents, issued, strict=True):
            assert (each.number, str(each.day)) == (number, day)
            assert each.content.model_dump(mode="json", exclude_unset=True) == json.loads(content)
        parts = [
            (e.id, part.id) for e in db.session.scalars(select(Transfer)) for part in e.movements
        ]
        assert sorted(parts) == allocated

        books = balances.reconcile(Period(date(2020, 1, 1), clock.today()))
        assert books.invoiced > 0
        assert (books.invoiced_elsewhen, books.closing.receivables) == (0, 0)
        assert 0 < books.closing.deferred < books.net
        # The upgrade has deferred what this version does for a new sale.
        with transaction():
            for order in db.session.scalars(select(Order)).all():
                deferring.update(order)
        assert deferrals.total_on(clock.today()) == pytest.approx(books.closing.deferred, abs=5)
