"""The staff's one search box. Every look-up here is by index."""

from dataclasses import dataclass

from flask import url_for
from sqlalchemy import select

from portal.accounts import search
from portal.core import formats
from portal.core.db import db
from portal.core.i18n import _
from portal.family.models import INVITED, JoinLink, Seat
from portal.gifts.models import Gift
from portal.http.labels import label
from portal.payments.models import Payment

_MOST = 30


@dataclass(frozen=True)
class Found:
    kind: str
    text: str
    url: str


def everything(words: str) -> list[Found]:
    if not words:
        return []
    exact = words.lower()
    # A whole link may be pasted, with or without the part that a mail adds.
    codes = exact.partition("?")[0].split("/")[-2:]
    payments = select(Payment).where(
        (Payment.variable_symbol == exact.lstrip("0")) | Payment.code.in_(codes)
    )
    seats = select(Seat).where(Seat.code.in_(codes) | ((Seat.invited_email == exact) & INVITED))
    gifts = select(Gift).where(Gift.code.in_(codes) | (Gift.recipient_email == exact))
    join_links = select(JoinLink).where(JoinLink.code.in_(codes))
    return [
        *(
            Found(_("Customer"), user.name_and_address, _page("customers", user.id))
            for user in search.quickly(words, limit=_MOST)
        ),
        *(
            Found(
                _("Payment"),
                f"{each.variable_symbol}, {formats.amount(each.amount, each.currency)}",
                _page("payments", each.id),
            )
            for each in db.session.scalars(payments)
        ),
        *(
            Found(
                _("Seat"),
                f"{seat.family.title}, {seat.family.owner.email}",
                _page("seats", seat.id),
            )
            for seat in db.session.scalars(seats.limit(_MOST))
        ),
        *(
            Found(
                _("The gift"),
                f"{gift.type.name}, {gift.donor_name}, {label(gift.status)}",
                _page("gifts", gift.id),
            )
            for gift in db.session.scalars(gifts.limit(_MOST))
        ),
        *(
            Found(_("Join link"), link.family.title, _page("families", link.family_id))
            for link in db.session.scalars(join_links)
        ),
    ]


def _page(slug: str, row_id: int) -> str:
    return url_for(f"admin_{slug}.show", row_id=row_id)
