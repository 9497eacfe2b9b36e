"""The pages for requesting a mailed link, and for following one.

A link signs in, resets a password, or confirms or changes an address. Opening it changes nothing:
only the button on its page does.
"""

from typing import Any

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from portal.accounts import credentials, mailed_links, throttles
from portal.accounts.models import MailedLink, Purpose
from portal.core.db import db
from portal.core.i18n import _
from portal.core.text import NOTE_LENGTH
from portal.core.transactions import transaction
from portal.gifts import scheduling
from portal.gifts.models import GiftStatus
from portal.http import client, sessions
from portal.http.audience import Audience, open_to
from portal.http.forms import AddressForm, errors_on
from portal.orders import settling
from portal.payments.models import Payment, PaymentStatus
from portal.web.link_sign_in import LinkSignInForm
from portal.web.navigation import home_url, next_url

blueprint = Blueprint("links", __name__)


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
    leads_to = next_url("")
    with transaction():
        throttles.LINKS_BY_SENDER.spend(client.sender())
        mailed_links.request(
            purpose,
            form.email.data or "",
            leads_to=leads_to if len(leads_to) <= NOTE_LENGTH else None,
        )
    return redirect(url_for(".sent"))


@blueprint.get("/login/sent")
@open_to(Audience.PUBLIC)
def sent() -> str:
    return render_template("links/sent.html")


@blueprint.route("/link/<code>/<signature>", methods=["GET", "POST"])
@open_to(Audience.PUBLIC)
def follow(code: str, signature: str) -> ResponseReturnValue:
    """Show a mailed link's page, and on POST do what the link is for."""
    link = mailed_links.get(code, signature)
    if link.purpose is Purpose.CHANGE_ADDRESS:
        return _change_address(link)
    purpose, leads_to = link.purpose, link.leads_to
    form, occasion = LinkSignInForm(link), _occasion_of(link)
    if form.validate_on_submit():
        with errors_on(form):
            form.let_in()
            if purpose is Purpose.RESET_PASSWORD:
                flash(_("Your password is changed."))
            elif purpose is Purpose.CONFIRM_ADDRESS:
                flash(_("Your address is confirmed."))
            return redirect(leads_to or home_url())
    return render_template("links/follow.html", form=form, purpose=purpose, **occasion)


def _occasion_of(link: MailedLink) -> dict[str, Any]:
    """Return the gift or the order that the link was mailed about, while it is still its user's."""
    payment = db.session.get(Payment, link.payment_id) if link.payment_id else None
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
    user, code, email = link.user, link.code, link.email
    assert user is not None
    # Without this check, a stray click by whoever holds the new address would attach that address
    # to someone else's account.
    is_own = sessions.visitor() == user
    if is_own and request.method == "POST":
        with transaction():
            mailed_links.use(user, code)
            credentials.change_address(user, email)
        flash(_("Your address is changed."))
        return redirect(url_for("account.profile"))
    return render_template("links/change_address.html", email=email, is_own=is_own)
