"""A quote's page, on which whoever has its link reads and accepts it."""

from flask import Blueprint, Response, abort, flash, redirect, render_template
from flask.typing import ResponseReturnValue
from wtforms import IntegerField
from wtforms.widgets import HiddenInput

from portal.backoffice import audit
from portal.core.i18n import _, lazy
from portal.core.transactions import transaction
from portal.http.audience import Audience, open_to
from portal.http.forms.base import Form, NameField, errors_on
from portal.http.templating import download
from portal.orders.quotes import pdf, quoting
from portal.orders.quotes.models import Quote, QuoteStatus

blueprint = Blueprint("quotes", __name__, url_prefix="/quotes/<code>")


class AcceptanceForm(Form):
    revision = IntegerField(widget=HiddenInput())
    reference = NameField(
        lazy("Your order number (optional)"), description=lazy("It is printed on the invoice.")
    )


def _get(code: str) -> Quote:
    quote = quoting.find_by_code(code) or abort(404)
    audit.concerns(quote)
    return quote


@blueprint.route("", methods=["GET", "POST"])
@open_to(Audience.PUBLIC)
def show(code: str) -> ResponseReturnValue:
    quote = _get(code)
    if quote.payment:
        return redirect(quote.payment.path)
    form = AcceptanceForm(revision=quote.revision, reference=quote.bill_to.reference)
    if form.validate_on_submit():
        with errors_on(form):
            with transaction():
                seen = form.revision.data or 0
                payment = quoting.accept(quote, form.reference.data, revision_seen=seen)
            flash(_("Thank you. The quote is accepted."))
            return redirect(payment.path)
    form.revision.raw_data = [str(quote.revision)]  # They now see this one.
    return render_template(
        "shop/quote.html",
        quote=quote,
        form=form,
        refusal=quoting.find_refusal(quote),
        conditions=pdf.conditions_of(quote),
        left_out=quoting.count_left_out(quote),
    )


@blueprint.get("/quote.pdf")
@open_to(Audience.PUBLIC)
def document(code: str) -> Response:
    quote = _get(code)
    is_public = quote.status in (QuoteStatus.SENT, QuoteStatus.ACCEPTED)
    return download(pdf.pdf(quote)) if is_public else abort(404)
