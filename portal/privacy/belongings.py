"""What a stranger may have left in an account that is passing to the holder of its address.

Whoever only registered an address may have left a card, a postal address, a company sign-in and a
name there. Far more often the holder did so themselves, and never confirmed. Only they can tell, so
they are asked.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from hashlib import sha256

from sqlalchemy import select

from portal.accounts import identities, postal_addresses, users
from portal.accounts.models import User
from portal.core.db import db
from portal.core.i18n import _
from portal.orders import auto_renewal
from portal.orders.models import Order
from portal.organisations import personal_data
from portal.subscriptions import periods


@dataclass(frozen=True)
class Belonging:
    """One thing in an account, such as a saved card, described so that its owner would know it."""

    description: str
    # Changes with the content, so that an answer cannot apply to something that was not shown.
    key: str
    forget: Callable[[], None]  # Removes it from the account.


def list_of(user: User) -> list[Belonging]:
    """Return the account's saved cards, its postal address, its company sign-ins and its name."""
    found = []
    for label in auto_renewal.list_card_labels(user):
        forget = partial(auto_renewal.forget_cards, user, label=label)
        found.append(Belonging(_("The saved card %(card)s", card=label), _key(user, label), forget))
    if postal := postal_addresses.find(user):
        description = _("A postal address in %(town)s", town=postal.city or postal.postal_code)
        key = _key(user, postal.model_dump_json())
        found.append(Belonging(description, key, partial(_forget_postal_address, user)))
    for identity in identities.list_of(user):
        description = _("Signing in with an account at %(name)s", name=identity.company)
        key = _key(user, f"identity/{identity.id}")
        found.append(Belonging(description, key, partial(identities.disconnect, identity)))
    if set_up := personal_data.list_set_up_by(user):
        key = _key(user, repr([(each.provider, each.token_digest) for each in set_up]))
        forget = partial(personal_data.disown_setups, user)
        found.append(Belonging(_("Company sign-in and directory"), key, forget))
    if user.name:
        description = _("The name %(name)s", name=user.name)
        found.append(
            Belonging(description, _key(user, f"name/{user.name}"), partial(_forget_name, user))
        )
    return found


def _forget_name(user: User) -> None:
    users.update_profile(user, first_name=None, last_name=None, locale=user.locale)


def _forget_postal_address(user: User) -> None:
    """Remove the address. One that a guest gave with a running order, in vain, takes its place."""
    disowned = postal_addresses.find(user)
    postal_addresses.forget(user)
    running = [each.id for each in periods.held_by(user)]
    ordered = select(Order.postal).where(Order.subscription_id.in_(running), Order.by_guest)
    for postal in db.session.scalars(ordered.order_by(Order.id.desc())).all():
        if postal != disowned:
            postal_addresses.save_if_missing(user, postal)


def _key(user: User, content: str) -> str:
    return sha256(f"{user.uuid}{content}".encode()).hexdigest()[:12]
