"""Views for one seat: what its family's owner or a manager does with it, and a member leaving."""

from collections.abc import Callable
from urllib.parse import urlencode

from flask import Blueprint, flash, redirect, render_template, request
from flask.typing import ResponseReturnValue
from wtforms import BooleanField

from portal.core.db import db
from portal.core.i18n import _, lazy, ngettext
from portal.core.text import with_plus, without_stand_ins
from portal.core.transactions import transaction
from portal.family import overview, permissions, removals_and_swaps, seats
from portal.family.errors import SeatNotFound, SwapLimit, WrongSeatStatus
from portal.family.inviting import handing_out, invitations
from portal.family.inviting.invitation_mail import Invitee
from portal.family.models import Seat, SeatStatus
from portal.family.renewing import seat_chain
from portal.http import expired_links, reused_links, sessions
from portal.http.audience import Audience, open_to
from portal.http.chosen_seat import ChosenSeatForm
from portal.http.forms.base import (
    CheckedEmailField,
    Form,
    MessageField,
    NameField,
    NoteField,
    Required,
    errors_on,
)
from portal.web.navigation import ask, back_url, done

blueprint = Blueprint("seats", __name__, url_prefix="/seats/<id:seat_id>")
blueprint.add_app_template_global(seat_chain.find_not_continued, "not_continued")


class NoteForm(Form):
    note = NoteField(lazy("Note"), description=lazy("Members do not see this."))


class InvitationForm(ChosenSeatForm):
    email = CheckedEmailField(
        lazy("Their email address"), [Required()], render_kw={"autocomplete": "off"}
    )
    name = NameField(lazy("Their name (optional)"), render_kw={"autocomplete": "off"})
    message = MessageField(lazy("A message (optional)"))


class ManagerRemovalForm(Form):
    stays_manager = BooleanField(lazy("Let them go on as a manager"))


class CorrectionForm(Form):
    email = CheckedEmailField(lazy("Their email address"), [Required()])


@blueprint.app_template_global()
def place_urls() -> Callable[[Seat], str]:
    """Return a function that links to a place's page, which leads back to the present one.

    A list calls it for every row, and `url_for` would be the slowest part of each.
    """
    back = urlencode({"next": request.full_path.rstrip("?")})
    return lambda seat: f"/seats/{seat.id}?{back}"


def _get_manageable_seat(seat_id: int) -> Seat:
    """Return a seat that the user may manage. An ended term's seat gives its current successor."""
    return seat_chain.follow_to_current(
        permissions.require_manageable_seat(sessions.user(), db.session.get(Seat, seat_id))
    )


@blueprint.get("")
@open_to(Audience.CUSTOMER)
def show(seat_id: int) -> ResponseReturnValue:
    """Show one place, with all that can be done with it."""
    seat = _get_manageable_seat(seat_id)
    expired_links.replace_in([seat.family])
    if seat.status is SeatStatus.CANCELED or seat.term.has_ended:
        return redirect(back_url())
    return render_template("families/seat.html", seat=seat, back=back_url())


@blueprint.route("/note", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def note(seat_id: int) -> ResponseReturnValue:
    seat = _get_manageable_seat(seat_id)
    form = NoteForm(note=without_stand_ins(seat.note))
    if form.validate_on_submit():
        with transaction():
            seats.write_note(seat, form.note.data, by=sessions.customer())
        return done(_("The note is saved."))
    heading = _("Who is this place for?")
    if seat.member:
        heading = _("Note about %(name)s", name=seat.member.display_name)
    return ask(heading, form=form, button=_("Save"))


@blueprint.get("/qr")
@open_to(Audience.CUSTOMER)
def qr_code(seat_id: int) -> str:
    seat = _get_manageable_seat(seat_id)
    if seat.status is not SeatStatus.CREATED:
        raise WrongSeatStatus
    with transaction():
        handing_out.mark_sent(seat)
    return render_template("families/qr_code.html", seat=seat, back=back_url())


@blueprint.post("/sent")
@open_to(Audience.CUSTOMER)
def mark_sent(seat_id: int) -> ResponseReturnValue:
    """Hear from the page's script that a link was copied or shared. 409 makes it reload."""
    seat = permissions.require_manageable_seat(sessions.user(), db.session.get(Seat, seat_id))
    with transaction():
        is_good = handing_out.mark_sent(seat)
    if not is_good:
        flash(_("The link that you just took is no longer open. Please send another."), "bad")
    return "", 204 if is_good else 409


@blueprint.route("/invite", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def invite(seat_id: int) -> ResponseReturnValue:
    seat = _get_manageable_seat(seat_id)
    form = InvitationForm(seat)
    if form.validate_on_submit():
        invitee = Invitee(form.email.data or "", form.name.data)
        with errors_on(form):
            with transaction():
                by = sessions.customer()
                free = form.claim_seat_for(invitee.email, by=by)
                # The first request of a double click may have made it.
                if not (free.is_invited and free.invited_email == invitee.email):
                    invitations.invite(free, invitee, message=form.message.data, by=by)
            reused_links.report(form.links_reused)
            return done(_("An invitation is on its way to %(email)s.", email=invitee.email))
    return ask(
        _("Invite by email"),
        _("We keep the place for them. They get access once they accept."),
        form.remark,
        _(
            "For a child who has no address, yours with a plus usually works: %(email)s",
            email=with_plus(sessions.user().email),
        )
        if seat.term.seating.total <= overview.MOST_SEATS_OF_A_SMALL_FAMILY
        else None,
        _("Confirm your address, or the mail goes without names and without your message.")
        if seat.family.owner.is_only_registered
        else None,
        form=form,
        button=_("Send the invitation"),
    )


@blueprint.route("/correct", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def correct(seat_id: int) -> ResponseReturnValue:
    """Send a seat's invitation to a corrected address."""
    seat = _get_manageable_seat(seat_id)
    form = CorrectionForm(email=seat.invited_email)
    if form.validate_on_submit():
        with errors_on(form):
            with transaction():
                invitations.correct(seat, form.email.data or "", by=sessions.customer())
            return done(_("An invitation is on its way to %(email)s.", email=form.email.data))
    elif not seat.is_invited:
        raise WrongSeatStatus
    return ask(_("Correct the address"), form=form, button=_("Send the invitation"))


@blueprint.post("/resend/<int:times_resent>")
@open_to(Audience.CUSTOMER)
def resend(seat_id: int, times_resent: int) -> ResponseReturnValue:
    """Mail the invitation again. `times_resent` makes sure that a double click sends one mail."""
    seat = _get_manageable_seat(seat_id)
    with transaction():
        invitations.resend(seat, times_resent=times_resent, by=sessions.customer())
    return done(_("An invitation is on its way to %(email)s.", email=seat.invited_email))


@blueprint.route("/withdraw", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def withdraw(seat_id: int) -> ResponseReturnValue:
    seat = _get_manageable_seat(seat_id)
    if request.method == "POST":
        with transaction():
            invitations.withdraw(seat, by=sessions.customer())
        return done(_("The invitation is withdrawn, and the place has a new link."))
    if not seat.is_invited:
        raise WrongSeatStatus
    return ask(
        _("Withdraw the invitation to %(email)s?", email=seat.invited_email),
        _("The link in their mail stops working, and the place is open again."),
        button=_("Withdraw"),
        danger=True,
    )


@blueprint.route("/new-link", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def new_link(seat_id: int) -> ResponseReturnValue:
    seat = _get_manageable_seat(seat_id)
    if request.method == "POST":
        with transaction():
            seats.new_link(seat, by=sessions.customer())
        return done(_("The place has a new link. The old one no longer works."))
    return ask(
        _("Replace this link?"),
        _("The present link stops working. Do this if you sent it to the wrong person."),
        button=_("Make a new link"),
    )


@blueprint.route("/remove", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def remove(seat_id: int) -> ResponseReturnValue:
    seat = _get_manageable_seat(seat_id)
    if seat.member is None:
        raise WrongSeatStatus
    name = seat.holder_name or seat.member.display_name
    is_manager = seat.member != sessions.user() and removals_and_swaps.managers_losing_role([seat])
    form = ManagerRemovalForm() if is_manager and seat.family.owner == sessions.user() else None
    if request.method == "POST":
        stays_manager = form is not None and form.stays_manager.data
        with transaction():
            removals_and_swaps.release(seat, by=sessions.customer(), stays_manager=stays_manager)
        return done(_("%(name)s is removed.", name=name))
    if removals_and_swaps.is_past_swap_limit(seat):
        return ask(_("%(name)s cannot be removed yet", name=name), SwapLimit().message, button=None)
    return ask(
        _("Remove %(name)s?", name=name),
        _("They lose this access now and in any period paid ahead, and we tell them by mail."),
        _("You get a new link for the place."),
        _changes_left(seat),
        _("They also stop being a manager.") if is_manager else None,
        _("They may know the links of open places. Give those new links if you do not trust them.")
        if is_manager and handing_out.find_next_in_family(seat.family)
        else None,
        form=form,
        button=_("Remove"),
        danger=True,
    )


@blueprint.route("/leave", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def leave(seat_id: int) -> ResponseReturnValue:
    seat = db.session.get(Seat, seat_id)
    if seat is None or not permissions.is_own_seat(
        sessions.user(), seat_chain.follow_to_current(seat)
    ):
        raise SeatNotFound
    owner = seat.family.owner.display_name
    is_owner = seat.family.owner == sessions.user()
    if request.method == "POST":
        with transaction():
            removals_and_swaps.release(seat, by=sessions.customer())
        if is_owner:
            return done(_("You have given up your place."))
        return done(_("You have left the subscription that %(name)s shares.", name=owner))
    return ask(
        _("Give up your own place?")
        if is_owner
        else _("Leave the subscription that %(name)s shares?", name=owner),
        _("You lose this access now. Any subscription of your own stays yours."),
        _("Nobody can take your place until it is renewed.")
        if removals_and_swaps.is_past_swap_limit(seat_chain.follow_to_current(seat))
        else None,
        button=_("Give up my place") if is_owner else _("Leave"),
        danger=True,
    )


def _changes_left(seat: Seat) -> str | None:
    """Return a sentence on how removing this member counts against the swap limit, if any."""
    term = seat.term
    if term.seating.swaps_per_term is None or not term.subscription.is_running:
        return None
    if not removals_and_swaps.would_be_a_swap(seat):
        return _("This does not count as a change of member.")
    return ngettext(
        "You can make %(num)d more change of member in this period, counting this one.",
        "You can make %(num)d more changes of member in this period, counting this one.",
        term.seating.swaps_per_term - term.swaps_used,
    )
