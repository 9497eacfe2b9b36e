"""Signing a guest in within the checkout, where what they order belongs to an account.

A renewal and a once-only code do. Asking for proof says that the address has an account, which is
no more than registration says.
"""

from flask import abort, redirect, request

from portal.accounts import throttles, users
from portal.accounts.models import Purpose
from portal.core import urls
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.transactions import transaction
from portal.http import client, guessing
from portal.payments import ledger
from portal.web.account import mailed_links
from portal.web.account.link_sign_in import LinkSignInForm
from portal.web.account.password_sign_in import sign_in_or_register
from portal.web.shop import buyers


def has_account(email: str) -> bool:
    """Tell whether the address has more of an account than this browser's unpaid orders made."""
    user = users.find(email)
    own = buyers.ordered_here()
    if user is None or not user.is_unclaimed:
        return user is not None
    return any(each.paid_at or each.id not in own for each in ledger.made_by(user))


def by_password(email: str, password: str) -> None:
    """Sign in to the address's account, or register it if it is new."""
    if users.find(email) is None:
        with transaction():
            throttles.LINKS_BY_SENDER.spend(client.sender())
    sign_in_or_register(email, password, source="shop", then=lambda _user: None)


def by_code(email: str, digits: str | None) -> None:
    """Sign in by the six digits from a mail. Without any, send that mail and raise `Invalid`."""
    if not digits:
        mailed_links.ask_for(Purpose.SIGN_IN, email, leads_to=request.full_path)
        message = _(
            "This address has an account, and this order needs it. Type the code that we have just "
            "mailed there, or the account's password."
        )
        raise Invalid(message, field="code")
    link = guessing.six_digits(email, mailed_links.list_asked_for(email), digits)
    form = LinkSignInForm(link)
    if form.account and not (form.account.password_hash or form.account.signed_in_at):
        form.needs_password = form.sets_password = False  # There is nobody to shut out.
    if form.needs_password:
        abort(redirect(urls.signed(link.path)))  # Its page asks more, and then leads back here.
    form.let_in()
