"""Helpers for the stories in `sample.py`. Each goes through the portal's real operations."""

from collections.abc import Sequence

from portal.accounts import users
from portal.accounts.actors import Actor
from portal.accounts.models import User
from portal.billing import cards, charging
from portal.catalog import lookup
from portal.catalog.intro import Intro
from portal.core.db import db
from portal.core.text import fold
from portal.core.transactions import transaction
from portal.demo import bank
from portal.family import activation, queries
from portal.family.inviting import handing_out
from portal.family.models import OPEN, Family, Seat
from portal.family.seating import Line
from portal.orders import placing
from portal.orders.prices import discounting, plan_changes, pricing
from portal.orders.prices.plan_changes import Option
from portal.payments.models import Payment
from portal.plans.dates_and_credit import OrderKind


def person(first_name: str, last_name: str, domain: str = "example.com") -> User:
    """Create a customer whose email address is made from their name."""
    email = fold(f"{first_name}.{last_name}@{domain}")
    return users.create(email, source="demo", first_name=first_name, last_name=last_name)


def buy(
    customer: User,
    code: str,
    lines: Sequence[Line] = (),
    *,
    paid: bool = True,
    by: Actor | None = None,
) -> Payment:
    """Place an order for the type with this code. By default it is paid at once."""
    priced = pricing.price_order(lookup.get(code), lines)
    return placing.place(
        customer, priced, placing.Paying(paid=paid), by=by or Actor.customer(customer)
    )


def buy_by_card(customer: User, code: str, card: str) -> Payment:
    """Buy a type with one of the pretend bank's cards, with automatic renewal switched on."""
    with transaction():
        ordered = lookup.get(code)
        priced = plan_changes.price_order(Option(OrderKind.NEXT), ordered, [])
        priced = plan_changes.complete(customer, discounting.apply_intro(priced, Intro.of(ordered)))
        by = Actor.customer(customer)
        payment = placing.place(
            customer, priced, placing.Paying(gateway=bank.PretendBank.code, auto_renews=True), by=by
        )
    cards.begin_checkout(payment)
    attempt = cards.find_open_attempt(payment)
    assert attempt is not None
    bank.use_card(attempt, card)
    cards.sync(attempt)
    return payment


def charge_saved_cards() -> None:
    list(charging.RENEWALS.run())


def family_of(owner: User) -> Family:
    return queries.owned_by(owner)[-1]


def free_seats(owner: User) -> Sequence[Seat]:
    return db.session.scalars(queries.current_seats(family_of(owner)).where(OPEN)).all()


def join(owner: User, member: User, position: int = 0) -> Seat:
    """Give the member one of the open seats in the owner's family, and return the seat."""
    seat = free_seats(owner)[position]
    handing_out.mark_opened(seat)
    activation.activate(seat, member, by=Actor.customer(member))
    return seat
