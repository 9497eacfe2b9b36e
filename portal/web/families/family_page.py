"""A family's page, and the views for its name, its managers and handing it to a new owner.

The owner and the managers can see the page. Only the owner can rename the family, appoint or
dismiss managers, or offer it to a member.
"""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_sqlalchemy.pagination import Pagination

from portal.accounts import users
from portal.core.db import db
from portal.core.i18n import _, lazy, ngettext
from portal.core.output import formats
from portal.core.transactions import transaction
from portal.family import history, managers, overview, ownership, permissions, queries
from portal.family.errors import FamilyNotFound
from portal.family.inviting import invitation_lists
from portal.family.models import BOUNCED, INVITED, OPEN, TAKEN, Family, Seat
from portal.family.overview import Summary
from portal.http import expired_links, reused_links, sessions
from portal.http.audience import Audience, open_to
from portal.http.forms.base import AddressForm, EmailField, Form, NameField, Required, errors_on
from portal.http.templating import Page, page_number, page_of
from portal.orders import family_transfer
from portal.web.families import selections
from portal.web.navigation import ConfirmationForm, ask, done
from portal.web.plans import panels

blueprint = Blueprint("families", __name__, url_prefix="/families/<id:family_id>")


_STATES = {"open": OPEN, "invited": INVITED, "bounced": BOUNCED, "taken": TAKEN}


_PEOPLE_ON_A_PAGE = 20
_LATEST_CHANGES = 3


class NameForm(Form):
    name = NameField(
        lazy("Name"), description=lazy("Those you invite see this, such as your company's name.")
    )


class OfferForm(Form):
    email = EmailField(lazy("The member's email address"), [Required()])


@blueprint.get("")
@open_to(Audience.CUSTOMER)
def show(family_id: int) -> ResponseReturnValue:
    user = sessions.user()
    family = permissions.get_manageable(user, family_id)
    if page := request.args.get("history"):  # Release 0.1 had the whole history on this page.
        return redirect(url_for(".show_history", family_id=family.id, history=page))
    expired_links.replace_in([family])
    summary = overview.summarise([family])[0]
    is_filtered = any(request.args.get(name) for name in ("search", "only", "type"))
    owned = [each for each in queries.families_around(user) if each.owner_id == user.id]
    return render_template(
        "families/show.html",
        panel=panels.panel_of_family(user, summary, owned),
        seats=_matching_places(family) if is_filtered else _people(summary),
        is_filtered=is_filtered,
        ticked=selections.ticked_seats(family),
        latest=history.list_latest(family, _LATEST_CHANGES),
    )


@blueprint.get("/history")
@open_to(Audience.CUSTOMER)
def show_history(family_id: int) -> str:
    family = permissions.get_manageable(sessions.user(), family_id)
    entries = page_of(history.entries_for_family(family), argument="history")
    return render_template("families/history.html", family=family, history=entries)


def _people(summary: Summary) -> Page[Seat]:
    """Return a page of the family's invitees and members, without counting them all again."""
    if not summary.is_large:
        return Page(summary.people, page=1, pages=1)
    number = page_number()
    size = _PEOPLE_ON_A_PAGE
    found = overview.list_people(summary, offset=(number - 1) * size, limit=size + 1)
    # The counts are those of the current term, and a later one may have more people.
    pages = max(-(-(summary.taken + summary.invited) // size), number + (len(found) > size))
    return Page(found[:size], number, pages)


def _matching_places(family: Family) -> Pagination:
    places = queries.current_seats(family)
    if words := request.args.get("search", "").strip():
        places = places.where(queries.matching(words))
    if (only := request.args.get("only")) in _STATES:
        places = places.where(_STATES[only])
    if type_id := request.args.get("type", type=int):
        places = places.where(
            Seat.type_id == (type_id if type_id in family.current_term.seating.counts else 0)
        )
    return page_of(places)


@blueprint.post("/invite-again")
@open_to(Audience.CUSTOMER)
def invite_again(family_id: int) -> ResponseReturnValue:
    """Invite the members of the owner's earlier families, as far as there are open seats."""
    family = permissions.get_manageable(sessions.user(), family_id)
    reused = invitation_lists.count_links_that_earlier_members_take(family)
    if reused and "confirmed" not in request.form:
        again = _("Invite them again")
        return ask(again, reused_links.warning(reused), form=ConfirmationForm(), button=again)
    count = invitation_lists.invite_earlier_members(family, by=sessions.customer())
    return done(
        ngettext(
            "%(num)d invitation is on its way.", "%(num)d invitations are on their way.", count
        )
    )


@blueprint.route("/name", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def name(family_id: int) -> ResponseReturnValue:
    family = queries.get_owned(sessions.user(), family_id)
    form = NameForm(name=family.name)
    if form.validate_on_submit():
        with sessions.own_transaction():
            ownership.rename(family, form.name.data, by=sessions.customer())
        return done(_("The changes are saved."))
    return ask(_("Give it a name"), form=form, button=_("Save"))


@blueprint.route("/managers", methods=["GET", "POST"], endpoint="managers")
@open_to(Audience.CUSTOMER)
def appoint_manager(family_id: int) -> ResponseReturnValue:
    family = queries.get_owned(sessions.user(), family_id)
    form = AddressForm()
    if form.validate_on_submit():
        with errors_on(form):
            with sessions.own_transaction():
                managers.appoint(family, form.email.data or "", by=sessions.customer())
            flash(_("We have sent a link to %(email)s.", email=form.email.data))
            return redirect(request.path)
    appointed = managers.addresses_by_id(family)
    return render_template("families/managers.html", family=family, managers=appointed, form=form)


@blueprint.route("/managers/<id:user_id>/remove", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def dismiss(family_id: int, user_id: int) -> ResponseReturnValue:
    """Remove one of the family's managers, after asking the owner to confirm."""
    family = queries.get_owned(sessions.user(), family_id)
    manager = next((each for each in family.managers if each.id == user_id), None)
    if manager and request.method != "POST":
        heading = _("Remove %(name)s as a manager?", name=managers.addresses_by_id(family)[user_id])
        return ask(
            heading, _("A place of their own stays theirs."), button=_("Remove"), danger=True
        )
    if manager:
        with transaction():
            managers.dismiss(family, manager, by=sessions.customer())
    return done(_("The changes are saved."))


@blueprint.route("/step-down", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def step_down(family_id: int) -> ResponseReturnValue:
    """Let a manager stop managing the family."""
    user = sessions.user()
    family = permissions.get_manageable(user, family_id)
    if user not in family.managers:
        raise FamilyNotFound
    if request.method != "POST":
        heading = _("Stop managing %(name)s?", name=family.title)
        back = url_for(".show", family_id=family.id)
        return ask(heading, button=_("Stop managing"), danger=True, back=back)
    with transaction():
        managers.dismiss(family, user, by=sessions.customer())
    return done(_("The changes are saved."))


@blueprint.route("/hand-over", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def offer(family_id: int) -> ResponseReturnValue:
    """Let the owner offer the family's ownership to one of its members."""
    family = queries.get_owned(sessions.user(), family_id)
    form = OfferForm()
    if form.validate_on_submit():
        with errors_on(form):
            with transaction():
                ownership.offer(family, users.find(form.email.data or ""), by=sessions.customer())
            return done(_("We have asked them. Nothing changes until they accept."))
    return ask(
        _("Hand this subscription over"),
        _("A member can become its owner, and will then see its links, notes and history."),
        _("Everyone keeps their place. You lose the access that comes with owning it."),
        _(
            "Your card stops renewing it. It is paid for until %(end)s.",
            end=formats.day(family.end_at),
        )
        if family_transfer.find_renewal(family)
        else None,
        form=form,
        button=_("Ask them to take over"),
    )


@blueprint.post("/hand-over/<any(accept, end):reply>")
@open_to(Audience.CUSTOMER)
def answer_offer(family_id: int, reply: str) -> ResponseReturnValue:
    """Accept or end an offer of ownership.

    The member who got the offer ends it to decline, and the owner ends it to withdraw it.
    """
    user = sessions.user()
    family = db.session.get(Family, family_id)
    if family is None or user.id != family.offered_to_id or user.is_only_registered:
        family = queries.get_owned(user, family_id)
    with transaction():
        if reply == "accept":
            family_transfer.accept_offer(family, user)
        else:
            ownership.end_offer(family, by=sessions.customer())
    return done(
        _("The subscription is now yours.") if reply == "accept" else _("The offer is closed.")
    )
