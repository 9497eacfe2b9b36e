"""The pages for setting up a family's join link, and for taking a seat through it.

A join link is one URL for many people: each of them gets an open seat of the link's type.
"""

from contextlib import suppress

from flask import Blueprint, abort, flash, redirect, render_template, request
from flask.typing import ResponseReturnValue

from portal.accounts.models import User
from portal.core.i18n import _, lazy
from portal.core.transactions import transaction
from portal.family import permissions
from portal.family.errors import JoinLinkEnded, SeatNotFound, SeatRefused
from portal.family.inviting import handing_out, join_links
from portal.family.models import Family, JoinLink
from portal.http import guessing, sessions
from portal.http.audience import Audience, open_to
from portal.http.forms.base import DomainsField, Form, errors_on
from portal.organisations import admitting
from portal.web.account.password_sign_in import sign_in_or_register
from portal.web.account.sign_in import SignUpForm
from portal.web.families.activation import unknown_link

blueprint = Blueprint("joining", __name__)
blueprint.register_error_handler(SeatNotFound, unknown_link)


@blueprint.errorhandler(JoinLinkEnded)
def ended_link(error: JoinLinkEnded) -> ResponseReturnValue:
    return render_template("activation/join_ended.html"), error.status


class JoinLinkForm(Form):
    domains = DomainsField(
        lazy("Only for addresses at"),
        description=lazy(
            "Such as example.com, or *.example.com with its subdomains. Left empty, it lets in "
            "anyone who has the link."
        ),
    )


@blueprint.route("/families/<id:family_id>/join-links/<id:type_id>", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def settings(family_id: int, type_id: int) -> ResponseReturnValue:
    """Create, change, replace or switch off the family's join link for one type of seat."""
    family = permissions.get_manageable(sessions.user(), family_id)
    link = join_links.links_of(family).get(type_id)
    if link is None and type_id not in family.current_term.seating.counts:
        abort(404)
    form = JoinLinkForm(domains=link.domains if link else None)
    if "off" in request.form:
        with transaction():
            join_links.switch_off(family, type_id, by=sessions.customer())
    elif form.validate_on_submit():
        # The form sends the code of the link to replace, so that a second click does not replace
        # the new link too.
        replace = link is not None and request.form.get("replace") == link.code
        with transaction():
            join_links.set_link(
                family, type_id, form.domains.data or [], replace=replace, by=sessions.customer()
            )
    else:
        return render_template(
            "families/join_link.html",
            family=family,
            type_id=type_id,
            link=link,
            form=form,
            next_seat=handing_out.find_next(family.current_term, type_id),
        )
    flash(_("The changes are saved."))
    return redirect(request.path)


@blueprint.route("/join/<code>", methods=["GET", "POST"])
@open_to(Audience.PUBLIC)
def join(code: str) -> ResponseReturnValue:
    """Show a join link's page, and on POST give the visitor a seat."""
    user = sessions.visitor()
    form = SignUpForm()
    link = guessing.join_link(code, user)
    if request.method == "POST" and (user or form.validate()):
        with errors_on(form):
            if not user and (problem := join_links.find_domain_refusal(link, form.credentials[0])):
                raise problem
            path = link.path
            with suppress(SeatRefused):  # The link's page then shows the reason.
                _join(link, user, form)
            return redirect(path)
    if user and (seat := join_links.find_own_seat(user, link)):
        return render_template("activation/active.html", seat=seat, is_this_link=True)
    return render_template(
        "activation/join.html",
        link=link,
        seat=join_links.find_next_seat(link, user),
        problem=_find_directorys_refusal(link.family, user) or join_links.find_refusal(link, user),
        form=form,
    )


def _find_directorys_refusal(family: Family, user: User | None) -> SeatRefused | None:
    has_left = user is not None and admitting.is_deactivated(family, user.email)
    return join_links.WasRemoved() if has_left else None


def _join(link: JoinLink, user: User | None, form: SignUpForm) -> None:
    """Give the user a seat. A visitor who is not signed in first signs in or registers."""
    family, code = link.family, link.code

    def take(member: User) -> None:
        # Raising would roll back a new account, which must stay so that it can be confirmed.
        if _find_directorys_refusal(family, member):
            return
        with suppress(join_links.Unconfirmed):
            join_links.join(family, code, member)

    if user:
        with transaction():
            take(user)
    else:
        sign_in_or_register(*form.credentials, source="family", then=take, leads_to=link.path)
