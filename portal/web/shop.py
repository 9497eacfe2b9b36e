"""What is on sale, and the page of a payment."""

from flask import Blueprint, render_template
from sqlalchemy import select

from portal.catalog import lookup
from portal.core.db import db
from portal.http.audience import Audience, open_to
from portal.payments.models import Payment

blueprint = Blueprint("shop", __name__)


@blueprint.get("/")
@open_to(Audience.PUBLIC)
def offers() -> str:
    return render_template("shop/offers.html", types=lookup.for_sale())


@blueprint.get("/payments/<code>")
@open_to(Audience.PUBLIC)
def payment(code: str) -> str:
    """Open to whoever has the link, so it says nothing about the customer."""
    found = db.first_or_404(select(Payment).where(Payment.code == code))
    return render_template("shop/payment.html", payment=found)
