"""Giving notice and withdrawing. Both pages answer the same whether or not the address is known."""

import re
from contextlib import suppress

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from wtforms import RadioField

from portal.accounts import throttles
from portal.accounts.actors import Actor
from portal.accounts.mailed_links import LinkSpent
from portal.billing import cards, refunding
from portal.core.errors import Invalid, PortalError
from portal.core.i18n import _, lazy
from portal.core.transactions import transaction
from portal.http import client, sessions
from portal.http.audience import Audience, open_to
from portal.http.forms.base import (
    CheckedEmailField,
    DayField,
    Form,
    MessageField,
    NameField,
    ParsedField,
    Required,
)
from portal.payments.models import Payment
from portal.privacy import reserved_rows
from portal.renewals.cancelling import notices, requests, withdrawals
from portal.renewals.cancelling.models import ConsumerRequest, RequestKind, RequestState

blueprint = Blueprint("consumer_requests", __name__)


class SymbolField(ParsedField[str]):
    def parse(self, text: str) -> str:
        digits = re.sub(r"(?i)^vs:?|\s", "", text).lstrip("0")
        if not re.fullmatch("[0-9]{1,10}", digits):
            raise Invalid(_("Give the number from your receipt, or leave this empty."))
        return digits


class RequestForm(Form):
    name = NameField(lazy("Full name"), [Required()], render_kw={"autocomplete": "name"})
    email = CheckedEmailField(
        lazy("Your email address"),
        [Required()],
        description=lazy("The one that you ordered with. The acknowledgement goes there."),
        render_kw={"autocomplete": "email"},
    )
    variable_symbol = SymbolField(
        lazy("Which contract (optional)"),
        description=lazy(
            "The payment's number from your receipt. You need it only if you have several."
        ),
        render_kw={"inputmode": "numeric"},
    )

    def __init__(self) -> None:
        user = sessions.visitor()
        super().__init__(name=user.name if user else None, email=user.email if user else None)


class NoticeForm(RequestForm):
    kind = RadioField(
        lazy("Kind of notice"),
        choices=[
            ("ordinary", lazy("Ordinary notice")),
            ("for_cause", lazy("Extraordinary notice, for a reason")),
        ],
        default="ordinary",
    )
    reason = MessageField(lazy("The reason"))
    from_day = DayField(
        lazy("From when (optional)"), description=lazy("Empty means as soon as possible.")
    )


@blueprint.route("/cancel", methods=["GET", "POST"])
@open_to(Audience.PUBLIC)
def cancel() -> ResponseReturnValue:
    form = NoticeForm()
    if not form.validate_on_submit():
        return render_template("consumers/cancel.html", form=form)
    is_for_cause = form.kind.data == "for_cause"
    reason = form.reason.data if is_for_cause else None
    sent = _receive(
        RequestKind.NOTICE,
        form,
        is_for_cause=is_for_cause,
        reason=reason,
        from_day=form.from_day.data,
    )
    return render_template("consumers/received.html", sent=sent)


@blueprint.route("/withdraw", methods=["GET", "POST"])
@open_to(Audience.PUBLIC)
def withdraw() -> ResponseReturnValue:
    form = RequestForm()
    if not form.validate_on_submit():
        return render_template("consumers/withdraw.html", form=form)
    sent = _receive(RequestKind.WITHDRAWAL, form)
    if sent.user is sessions.visitor() and sent.state is RequestState.UNCONFIRMED:
        return redirect(url_for(".choose", code=sent.code), 303)
    return render_template("consumers/received.html", sent=sent)


@blueprint.route("/withdraw/<code>", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def choose(code: str) -> ResponseReturnValue:
    """Let a customer who is signed in see each refund, and pick the order to withdraw from."""
    own = (each for each in requests.list_about(sessions.user()) if each.code == code)
    return _decide(next(own, None) or abort(404))


@blueprint.route("/requests/<code>/<signature>", methods=["GET", "POST"])
@open_to(Audience.PUBLIC)
def follow_link(code: str, signature: str) -> ResponseReturnValue:
    """Show a request to whoever reads its address's mail, to confirm it or to take it back."""
    sent = requests.find_by_link(code, signature)
    if sent is None:
        raise LinkSpent
    reserved_rows.hide_from(None)  # Whoever has this link reads the address's mail.
    return _decide(sent)


def _decide(sent: ConsumerRequest) -> ResponseReturnValue:
    is_open = sent.state is RequestState.UNCONFIRMED
    orders = {each.variable_symbol: each for each in withdrawals.list_open_orders(sent) if is_open}
    if request.method == "POST":
        if sent.kind is RequestKind.NOTICE:
            with transaction():
                notices.take_back(sent)
        elif is_open and "withdraw" in request.form:
            _withdraw(sent, orders.get(request.form["withdraw"]) or abort(404))
        elif is_open:
            with transaction():
                sent.state = RequestState.TAKEN_BACK
    refunds = {each: withdrawals.refund_for(sent, each) for each in orders.values()}
    changes = [each for each in refunds if withdrawals.restores_a_plan(each)]
    return render_template("consumers/request.html", sent=sent, refunds=refunds, changes=changes)


def _receive(kind: RequestKind, form: RequestForm, **more: object) -> ConsumerRequest:
    typed = {name: form[name].data for name in ("name", "email", "variable_symbol")}
    with transaction():
        throttles.REQUESTS_BY_SENDER.spend(client.sender())
        sent = ConsumerRequest(kind=kind, **typed, **more)
        requests.receive(sent, sender=sessions.visitor())
    return sent


def _withdraw(sent: ConsumerRequest, payment: Payment) -> None:
    cards.close_open_checkout(payment)
    with transaction():
        withdrawals.carry_out(sent, payment)
    with suppress(PortalError):  # The money stays owed back, and the payment is before staff.
        refunding.return_what_is_owed(payment, by=Actor.customer(payment.user), cards_only=True)
