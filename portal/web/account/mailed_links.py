"""The pages for requesting a mailed link, and for following one.

A link signs in, resets a password, or confirms or changes an address. Opening it changes nothing:
only the button on its page does. The browser that asked for a sign-in link or a reset can be given
the six digits from that mail instead, for when the mail opens in another one.
"""

from collections.abc import Sequence
from typing import Any

from flask import Blueprint, flash, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue
from sqlalchemy import select

from portal.accounts import credentials, locks, mailed_links, throttles, tokens
from portal.accounts.models import MailedLink, Purpose
from portal.core import urls
from portal.core.db import db
from portal.core.errors import Invalid
from portal.core.i18n import _, lazy
from portal.core.text import NOTE_LENGTH
from portal.core.transactions import transaction
from portal.gifts import scheduling
from portal.gifts.models import GiftStatus
from portal.http import client, guessing, sessions
from portal.http.audience import Audience, open_to
from portal.http.forms.base import AddressForm, Form, ParsedField, Required, errors_on
from portal.orders import settling
from portal.payments.models import Payment, PaymentStatus
from portal.web.account.link_sign_in import LinkSignInForm
from portal.web.navigation import after_sign_in, home_url, next_url

blueprint = Blueprint("links", __name__)

# Past the limit on mails a request sends nothing, and must not push out the ones that did.
_LINKS_REMEMBERED = 20


class SixDigitsField(ParsedField[str]):
    """The code from a mail, however it was spaced."""

    def __init__(self, validators: Sequence[Any] = (), **more: Any) -> None:
        typing = {"inputmode": "numeric", "autocomplete": "one-time-code"}
        super().__init__(lazy("Code from the mail"), list(validators), render_kw=typing, **more)

    def parse(self, text: str) -> str:
        digits = "".join(str(int(each)) for each in text if each.isdecimal())
        if len(digits) != 6:
            raise Invalid(_("The code has six digits."))
        return digits


class CodeForm(Form):
    code = SixDigitsField([Required()])


@blueprint.route("/login/link", methods=["GET", "POST"], defaults={"purpose": Purpose.SIGN_IN})
@blueprint.route(
    "/forgot-password", methods=["GET", "POST"], defaults={"purpose": Purpose.RESET_PASSWORD}
)
@open_to(Audience.PUBLIC)
def ask(purpose: Purpose) -> ResponseReturnValue:
    """Ask for an email address, and mail it a link to sign in or to reset the password."""
    form = AddressForm()
    if not form.validate_on_submit():
        return render_template("links/ask.html", form=form, purpose=purpose)
    ask_for(purpose, form.email.data or "", leads_to=next_url(""))
    return redirect(url_for(".sent"))


def ask_for(purpose: Purpose, email: str, *, leads_to: str) -> None:
    """Mail a link, and remember that this browser may be given its six digits."""
    with transaction():
        throttles.LINKS_BY_SENDER.spend(client.sender())
        code = mailed_links.request(
            purpose, email, leads_to=leads_to if len(leads_to) <= NOTE_LENGTH else None
        )
    codes = [*list_asked_for(email), code][-_LINKS_REMEMBERED:]
    session[sessions.LINKS_ASKED_FOR] = {"email": email, "codes": codes}


def list_asked_for(email: str) -> list[str]:
    """Return the codes of the links that this browser has asked for, for this address."""
    asked = session.get(sessions.LINKS_ASKED_FOR, {})
    return list(asked["codes"]) if asked.get("email") == email else []


@blueprint.route("/login/sent", methods=["GET", "POST"])
@open_to(Audience.PUBLIC)
def sent() -> ResponseReturnValue:
    """Say that a mail is on its way, and take the six digits that are in it."""
    asked = session.get(sessions.LINKS_ASKED_FOR)
    form = CodeForm() if asked else None
    if asked and form and form.validate_on_submit():
        with errors_on(form):
            link = guessing.six_digits(asked["email"], asked["codes"], form.code.data or "")
            return _go_on_with(link)
    if not asked and sessions.visitor():
        return redirect(home_url())  # After a double click, or Back.
    return render_template("links/sent.html", form=form, email=asked and asked["email"])


def _go_on_with(link: MailedLink) -> ResponseReturnValue:
    """Sign in by a link whose digits were typed, or open its page if that has more to ask."""
    form = LinkSignInForm(link)
    if form.needs_password or form.other_account:
        return redirect(urls.signed(link.path))
    leads_to = link.leads_to
    form.let_in()
    return after_sign_in(leads_to or home_url())


@blueprint.route("/link/<code>/<signature>", methods=["GET", "POST"])
@open_to(Audience.PUBLIC)
def follow(code: str, signature: str) -> ResponseReturnValue:
    """Show a mailed link's page, and on POST do what the link is for."""
    link = mailed_links.get(code, signature)
    if link.purpose is Purpose.CHANGE_ADDRESS:
        return _change_address(link)
    purpose, leads_to = link.purpose, link.leads_to
    form = LinkSignInForm(link)
    occasion = _occasion_of(link)
    if form.validate_on_submit():
        with errors_on(form):
            form.let_in()
            if purpose is Purpose.RESET_PASSWORD:
                flash(_("Your password is changed."))
            elif purpose is Purpose.CONFIRM_ADDRESS:
                flash(_("Your address is confirmed."))
            return after_sign_in(leads_to or home_url())
    return render_template("links/follow.html", form=form, purpose=purpose, **occasion)


def _occasion_of(link: MailedLink) -> dict[str, Any]:
    """Return the gift or the order that the link was mailed about, while it is still its user's."""
    mailed_about = select(Payment).filter_by(id=link.payment_id)
    payment = db.session.scalar(mailed_about.execution_options(even_if_reserved=True))
    if payment is None or payment.status is not PaymentStatus.PAID:
        return {}
    gift = scheduling.find_by_payment(payment)
    if gift and gift.status is GiftStatus.SENT and gift.recipient_id == link.user_id:
        return {"gift": gift}
    return {"order": settling.order_of(payment)} if payment.user_id == link.user_id else {}


@blueprint.errorhandler(mailed_links.LinkSpent)
def spent(error: mailed_links.LinkSpent) -> ResponseReturnValue:
    """Show the page for a mailed link that no longer works."""
    return render_template("links/spent.html", message=error.message), error.status


def _change_address(link: MailedLink) -> ResponseReturnValue:
    """Move the account to the link's address, if the visitor is signed in to that account."""
    user = link.user
    code = link.code
    email = link.email
    assert user is not None
    # Without this check, a stray click by whoever holds the new address would attach that address
    # to someone else's account.
    is_own = sessions.visitor() == user
    if is_own and request.method == "POST":
        with transaction():
            locks.seize(user)  # Before any other lock, since only then can it give way.
            mailed_links.use(user, code)
            credentials.change_address(user, email)
        if tokens.holder_of(sessions.token_digest()) is None:  # It ended with a company sign-in.
            sessions.sign_in(user, proved_for=email)
        flash(_("Your address is changed."))
        return redirect(url_for("account.profile"))
    return render_template("links/change_address.html", email=email, is_own=is_own)
