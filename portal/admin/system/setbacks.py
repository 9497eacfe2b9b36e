"""The staff's page of the items that the worker's jobs have failed on and put off."""

from typing import Any, NamedTuple

from flask import flash, redirect, url_for
from flask.typing import ResponseReturnValue
from flask_admin import expose
from sqlalchemy import select

from portal.admin.base import PageView
from portal.billing.models import CardAttempt
from portal.core import due_rows
from portal.core.db import db
from portal.core.due_rows import Setback
from portal.core.i18n import _, lazy
from portal.core.transactions import transaction
from portal.family.models import Family, Seat, Term
from portal.gifts.models import Gift
from portal.http.templating import page_of
from portal.orders.quotes.models import Quote
from portal.payments.models import Payment
from portal.plans.models import Plan
from portal.subscriptions.models import Subscription


class Link(NamedTuple):
    title: Any
    endpoint: str
    column: Any  # It holds the id for that page.


_LINKS = {
    link.column.class_.__tablename__: link
    for link in [
        Link(lazy("Customer"), "admin_customers.show", Plan.user_id),
        Link(lazy("Payment"), "admin_payments.show", Payment.id),
        Link(lazy("Payment"), "admin_payments.show", CardAttempt.payment_id),
        Link(lazy("Subscription"), "admin_subscriptions.show", Subscription.id),
        Link(lazy("Gift"), "admin_gifts.show", Gift.id),
        Link(lazy("Family"), "admin_families.show", Family.id),
        Link(lazy("Family"), "admin_families.show", Term.family_id),
        Link(lazy("Seat"), "admin_seats.show", Seat.id),
        Link(lazy("Quote"), "admin_quotes.show", Quote.id),
    ]
}


class SetbackView(PageView):
    slug = "setbacks"
    title = lazy("Items that fail")

    def is_visible(self) -> bool:
        return False  # The overview leads here while there are any.

    @expose("/")
    def index(self) -> str:
        setbacks = page_of(select(Setback).order_by(Setback.id))
        return self.render("staff/setbacks.html", setbacks=setbacks)

    @expose("/retry", methods=("POST",))
    def retry(self) -> ResponseReturnValue:
        with transaction():
            due_rows.retry_all()
        flash(_("They will be tried again within ten minutes."))
        return redirect(url_for(".index"))

    def find_page_of(self, setback: Setback) -> tuple[str, str] | None:
        """Return the title and URL of the page that shows a failed item.

        Only one column is read, since the row may be failing because it cannot be loaded.
        """
        link = _LINKS.get(setback.table_name)
        if link is None:
            return None
        row_id = db.session.scalar(select(link.column).filter_by(id=setback.row_id))
        return (f"{link.title} {row_id}", url_for(link.endpoint, row_id=row_id)) if row_id else None
