"""The search behind the admin's one search box. Every look-up here uses a database index."""

import re
from dataclasses import dataclass

from flask import url_for
from sqlalchemy import ColumnElement, or_, select, union_all

from portal.accounts import search
from portal.books.models import Invoice
from portal.core.db import db
from portal.core.i18n import _
from portal.core.output import formats
from portal.family.models import INVITED, JoinLink, Seat
from portal.family.seats import CODE_PATTERN
from portal.gifts.codes import parse as parse_gift_code
from portal.gifts.models import Gift
from portal.http.labels import label
from portal.orders.quotes import quoting
from portal.orders.quotes.models import Quote
from portal.payments import ledger
from portal.payments.models import Payment

_MOST = 30
_LONGEST = 500


@dataclass(frozen=True)
class Found:
    """One search result: what kind of record it is, a line about it, and its admin page."""

    kind: str
    text: str
    url: str


def matching_payments(words: str) -> ColumnElement[bool]:
    """Return the condition for the payments that a search in one of their lists finds."""
    return or_(
        ledger.has_symbol(words),
        Payment.user.has(search.matching_with_former(words)),
        ledger.has_billing_words(words),
        Payment.id.in_(select(Invoice.payment_id).filter_by(number=words)),
    )


def search_everything(words: str) -> list[Found]:
    """Return the customers, payments, quotes, seats, gifts and join links that the text identifies.

    The text may be a name, an address, a variable symbol, a code, or a link with a code in it.
    """
    if not words:
        return []
    # People paste what they have: "Eva <eva@example.com>", a link that ends a sentence, "VS 123".
    address = re.search(r"[^\s<>:,;()\"]+@[\w.-]*\w\.\w+", words[:_LONGEST])
    words = address[0] if address else words
    exact = words.lower()
    codes = re.findall(rf"\b{CODE_PATTERN}\b", exact)
    symbol = re.sub(r"^vs|\W", "", exact).lstrip("0")
    payment_ids = union_all(
        select(Payment.id).where(ledger.has_symbol(symbol) | Payment.code.in_(codes)),
        select(Payment.id).where(ledger.has_billing_words(words)),
        select(Invoice.payment_id).where(Invoice.number.in_([words, words.upper()])),
    )
    payments = (
        select(Payment).where(Payment.id.in_(payment_ids)).order_by(Payment.id.desc()).limit(_MOST)
    )
    seats = select(Seat).where(Seat.code.in_(codes) | ((Seat.invited_email == exact) & INVITED))
    gift_codes = [*codes, parse_gift_code(words[:_LONGEST])]
    gifts = select(Gift).where(Gift.code.in_(gift_codes) | (Gift.recipient_email == exact))
    join_links = select(JoinLink).where(JoinLink.code.in_(codes))
    quotes = select(Quote).where(Quote.code.in_(codes) | quoting.has_number(words))
    customers = search.find_by_prefix(words, limit=_MOST)
    return [
        *(
            Found(_("Customer"), user.name_and_address, _page("customers", user.id))
            for user in customers
        ),
        *(
            Found(
                _("Customer"),
                _("%(name)s, formerly %(email)s", name=user.name_and_address, email=exact),
                _page("customers", user.id),
            )
            for user in search.find_by_former_address(exact, limit=_MOST)
            if user not in customers
        ),
        *(
            Found(
                _("Payment"),
                _describe(each),
                _page("payments", each.id),
            )
            for each in db.session.scalars(payments)
        ),
        *(
            Found(_("Quote"), f"{each.number}, {each.user.shown_address}", _page("quotes", each.id))
            for each in db.session.scalars(quotes)
        ),
        *(
            Found(
                _("Seat"),
                f"{seat.family.title}, {seat.family.owner.shown_address}",
                _page("seats", seat.id),
            )
            for seat in db.session.scalars(seats.limit(_MOST))
        ),
        *(
            Found(
                _("The gift"),
                f"{gift.type.title}, {gift.donor_name}, {label(gift.status)}",
                _page("gifts", gift.id),
            )
            for gift in db.session.scalars(gifts.limit(_MOST))
        ),
        *(
            Found(_("Join link"), link.family.title, _page("families", link.family_id))
            for link in db.session.scalars(join_links)
        ),
    ]


def _describe(payment: Payment) -> str:
    amount = formats.amount(payment.amount, payment.currency)
    company = payment.billing.company if payment.billing else None
    return ", ".join(
        filter(None, [payment.variable_symbol, amount, company, payment.buyer_reference])
    )


def _page(slug: str, row_id: int) -> str:
    return url_for(f"admin_{slug}.show", row_id=row_id)
