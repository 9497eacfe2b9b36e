"""An owner's pages for one family."""

from flask import Blueprint, render_template
from flask.typing import ResponseReturnValue

from portal.accounts import users
from portal.core.db import db, transaction
from portal.core.i18n import _, lazy, ngettext
from portal.family import history, overview, ownership, returning
from portal.family.errors import FamilyNotFound
from portal.family.models import Family
from portal.http import links, sessions
from portal.http.audience import Audience, open_to
from portal.http.forms import EmailField, Form, Required, errors_on
from portal.http.templating import page_of
from portal.web.navigation import ask, done

blueprint = Blueprint("families", __name__, url_prefix="/families/<id:family_id>")


class OfferForm(Form):
    email = EmailField(lazy("The member's email address"), [Required()])


@blueprint.get("")
@open_to(Audience.CUSTOMER)
def show(family_id: int) -> str:
    family = overview.get_owned(sessions.user(), family_id)
    links.freshen(family.owner)
    return render_template(
        "families/show.html",
        card=overview.cards([family])[0],
        seats=page_of(overview.places(family)),
        history=page_of(history.of(family), argument="history"),
    )


@blueprint.post("/invite-again")
@open_to(Audience.CUSTOMER)
def invite_again(family_id: int) -> ResponseReturnValue:
    family = overview.get_owned(sessions.user(), family_id)
    with transaction():
        count = returning.invite_again(family, by=sessions.customer())
    return done(
        ngettext(
            "%(num)d invitation is on its way.", "%(num)d invitations are on their way.", count
        )
    )


@blueprint.route("/hand-over", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def offer(family_id: int) -> ResponseReturnValue:
    family, form = overview.get_owned(sessions.user(), family_id), OfferForm()
    if form.validate_on_submit():
        with errors_on(form):
            with transaction():
                ownership.offer(family, users.find(form.email.data or ""), by=sessions.customer())
            return done(_("We have asked them. Nothing changes until they accept."))
    return ask(
        _("Hand this subscription over"),
        _("A member can become its owner, and will then see its links, notes and history."),
        _("Everyone keeps their place. You lose the access that comes with owning it."),
        form=form,
        button=_("Ask them to take over"),
    )


@blueprint.post("/hand-over/<any(accept, end):reply>")
@open_to(Audience.CUSTOMER)
def answer_offer(family_id: int, reply: str) -> ResponseReturnValue:
    user, family = sessions.user(), db.session.get(Family, family_id)
    if family is None or user.id not in (family.owner_id, family.offered_to_id):
        raise FamilyNotFound
    with transaction():
        if reply == "accept":
            ownership.accept_offer(family, user)
        else:
            ownership.end_offer(family, by=sessions.customer())
    return done(
        _("The subscription is now yours.") if reply == "accept" else _("The offer is closed.")
    )
