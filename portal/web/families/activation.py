"""The page behind a seat's activation link, where a visitor takes the seat.

A link may belong to a seat of an earlier term. In this module `link` is the seat whose code is in
the URL, and `seat_chain.follow_to_current` gives the seat that it stands for today.
"""

from contextlib import suppress

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from portal.accounts.actors import Actor
from portal.accounts.models import User
from portal.core.errors import Invalid, NotFound
from portal.core.transactions import transaction
from portal.family import activation, offers
from portal.family.errors import SeatNotFound, SeatRefused, SeatReserved
from portal.family.inviting import handing_out, invitations
from portal.family.models import Seat
from portal.family.renewing import seat_chain
from portal.http import guessing, sessions
from portal.http.audience import Audience, open_to
from portal.http.forms.base import errors_on
from portal.web.account.password_sign_in import sign_in_or_register
from portal.web.account.sign_in import SignUpForm
from portal.web.families import refusals

blueprint = Blueprint("activation", __name__)
blueprint.add_app_template_global(offers.offer_of)


@blueprint.route("/activate/<code>", methods=["GET", "POST"])
@open_to(Audience.PUBLIC)
def activate(code: str) -> ResponseReturnValue:
    """Offer a seat, and on POST give it to the visitor, who signs in or registers if need be."""
    user = sessions.visitor()
    form = SignUpForm()
    if user is None and request.method == "GET":
        with guessing.throttle_code_lookup(code, None):
            offer = offers.find_plain(code)
        if offer:
            return render_template("activation/offer.html", offer=offer, seat=None, form=form)
    seat = guessing.seat(code, user)
    if request.method != "POST":
        note_view(seat)
    elif user:
        with suppress(SeatRefused), transaction():
            activation.activate(seat, user, by=Actor.customer(user))
        return redirect(seat.path)  # The page shows the seat as active, or why it was refused.
    elif form.validate():
        with errors_on(form):
            _sign_in_and_activate(seat, *form.credentials)
            return redirect(seat.path)
    return _render_seat_page(seat, sessions.visitor(), form)


@blueprint.get("/family/requests/default/<code>")
@open_to(Audience.PUBLIC)
def remp_url(code: str) -> ResponseReturnValue:
    """Redirect an activation URL in REMP CRM's format to the activation page."""
    return redirect(url_for(".activate", code=code, lang=request.args.get("lang")))


@blueprint.errorhandler(SeatNotFound)
def unknown_link(error: NotFound) -> ResponseReturnValue:
    """Show the page for a seat, gift or join code that does not exist."""
    return render_template("activation/unknown.html"), error.status


def note_view(link: Seat) -> None:
    """Mark the seat as opened when someone other than its owner first views its link."""
    seat = seat_chain.follow_to_current(link)
    if request.method == "GET" and handing_out.is_first_view(seat, sessions.visitor()):
        with transaction():
            handing_out.mark_opened(seat)


def render_refusal(link: Seat, problem: SeatRefused) -> str:
    """Show why a link cannot be used, and what to do."""
    seat = seat_chain.follow_to_current(link)
    reason = refusals.explain(problem, link, seat)
    return render_template(
        "activation/refused.html", link=link, seat=seat, problem=problem, reason=reason
    )


def _sign_in_and_activate(seat: Seat, email: str, password: str) -> None:
    """Sign the visitor in or register them, and give them the seat.

    A seat that is reserved for another address is reported beside the email field.
    """
    try:
        sign_in_or_register(
            email,
            password,
            source="family",
            then=lambda user: activation.activate(seat, user, by=Actor.customer(user)),
        )
    except SeatReserved as error:
        raise Invalid(error.message, field="email") from None
    except SeatRefused:
        return  # The caller redirects to the seat's page, which shows the reason.


def _render_seat_page(link: Seat, user: User | None, form: SignUpForm) -> ResponseReturnValue:
    """Show the user's active seat, or why they cannot take this one, or else the offer of it."""
    seat = seat_chain.follow_to_current(link)
    own = activation.find_own_seat(user, seat) if user else None
    if own and own.subscription and not own.subscription.has_ended:
        return render_template("activation/active.html", seat=own, is_this_link=own is seat)
    if problem := activation.find_refusal(link, user):
        return render_refusal(link, problem)
    has_moved = invitations.find_moved_invitee(seat) is not None
    return render_template(
        "activation/offer.html",
        offer=offers.offer_of(seat),
        seat=seat,
        form=form,
        has_moved=has_moved,
    )
