"""Much work for the worker, made quickly."""

from sqlalchemy import select

from portal.books.models import Sale
from portal.core.db import db
from portal.core.text import new_code
from portal.core.transactions import transaction
from portal.orders import settling
from portal.payments import movements
from tests.support import story


def add_due_gifts(donor, count):
    """One real order and its copies, to p0@example.com and onwards."""
    gift = story.give(donor, "p0@example.com", when="2020-01-01")
    payment = gift.payment

    def copy(row, changes):
        table = row.__table__
        values = db.session.execute(select(table).where(table.c.id == row.id)).one()._asdict()
        rows = [values | {"id": row.id + n} | changes(n) for n in range(1, count)]
        db.session.execute(table.insert(), rows)

    def of_payment(n):
        return {"payment_id": payment.id + n}

    with transaction():
        copy(payment, lambda n: {"variable_symbol": str(n), "code": new_code()})
        copy(payment.items[0], of_payment)
        copy(movements.list_for(payment)[0], of_payment)
        copy(db.session.scalars(select(Sale).filter_by(payment_id=payment.id)).one(), of_payment)
        copy(settling.order_of(payment), of_payment)
        copy(gift, lambda n: of_payment(n) | {"recipient_email": f"p{n}@example.com"})
