"""Whether the shop shows this visitor the trials and introductory prices.

A guest is shown them until their address or their card turns out to have bought before. The browser
then remembers that address, so that its order form has the ordinary price.
"""

from flask import session

from portal.accounts import mailboxes
from portal.accounts.models import User
from portal.orders import first_time

_KEY = "not_first_time"


def note_refusal(email: str) -> None:
    session[_KEY] = mailboxes.digest(email)


def is_one(buyer: User | None, typed_email: str | None = None) -> bool:
    """Tell whether a customer, or else a guest with this address, counts as first-time so far."""
    email = buyer.email if buyer else typed_email
    if email and session.get(_KEY) == mailboxes.digest(email):
        return False
    return buyer is None or first_time.is_new_customer(buyer)
