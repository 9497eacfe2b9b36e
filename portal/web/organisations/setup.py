"""The page “Company sign-in and directory”, and the changes that an owner makes from it."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from wtforms import HiddenField

from portal.core.errors import Conflict, Invalid
from portal.core.i18n import _, lazy
from portal.family import queries
from portal.family.errors import FamilyNotFound
from portal.family.models import Family
from portal.http import sessions
from portal.http.audience import Audience, open_to
from portal.http.forms.base import Form, NoteField, Required, SecretField, errors_on
from portal.organisations import company_sign_in, licences, networks, provider
from portal.organisations.directory import connection, queue
from portal.organisations.models import Organisation, Provider
from portal.organisations.provider import ProviderError
from portal.web.navigation import ask
from portal.web.organisations import signing_in

blueprint = Blueprint("company", __name__, url_prefix="/families/<id:family_id>/company")

_WAITING_SHOWN = 20
_NETWORKS_SHOWN = 20


class ProviderForm(Form):
    issuer = NoteField(lazy("Issuer"), [Required()])
    client_id = NoteField(lazy("Client ID"), [Required()])
    client_secret = SecretField(lazy("Client secret"))

    def discover(self, present: Provider | None) -> Provider:
        """Ask the typed issuer for its endpoints. The stored secret is never sent to a new one."""
        issuer, secret = self.issuer.data or "", (self.client_secret.data or "").strip()
        if not secret and present and present.issuer == issuer:
            secret = present.client_secret
        if not secret:
            raise Invalid(_("This is required."), field="client_secret")
        try:
            issuer = issuer if "://" in issuer else f"https://{issuer}"
            return provider.discover(issuer, self.client_id.data or "", secret)
        except ProviderError as error:
            raise Invalid(error.message, field="issuer") from None


class ReplacementForm(Form):
    replaces = HiddenField()


def _get_own(family_id: int) -> Family:
    """Return the signed-in owner's family. Managers look after the seats, and not after this."""
    family = queries.get_owned(sessions.user(), family_id)
    if family.current_term.seating.has_passes:
        raise FamilyNotFound
    return family


def _require_vouched(family: Family) -> Organisation:
    organisation = licences.find(family)
    if not (organisation and organisation.vouched):
        raise Conflict(_("We must confirm your organisation's domain first."))
    return organisation


@blueprint.route("", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def show(family_id: int) -> ResponseReturnValue:
    """Show the page, and on POST save the provider."""
    family = _get_own(family_id)
    form = _form_for(family)
    if form.validate_on_submit():
        with errors_on(form):
            found = form.discover(_require_vouched(family).provider)
            with sessions.own_transaction():
                company_sign_in.set_provider(family, found, sessions.user())
            return _back(family, _("The sign-in is saved. Now test it."))
    return _render(family, form)


def _form_for(family: Family) -> ProviderForm:
    organisation = licences.find(family)
    present = organisation.provider if organisation else None
    typed = present.model_dump(include={"issuer", "client_id"}) if present else {}
    return (
        ProviderForm(**typed) if request.endpoint == "company.show" else ProviderForm(None, **typed)
    )


def _render(family: Family, form: ProviderForm, *, token: str | None = None) -> str:
    organisation = licences.find(family)
    return render_template(
        "organisations/setup.html",
        family=family,
        organisation=organisation,
        form=form,
        token=token,
        directory_url=connection.url(),
        networks=networks.list_of(family),
        networks_shown=_NETWORKS_SHOWN,
        waiting=queue.list_waiting(organisation, _WAITING_SHOWN) if organisation else [],
        waiting_count=queue.count_waiting(organisation) if organisation else 0,
    )


def _back(family: Family, message: str) -> ResponseReturnValue:
    flash(message)
    return redirect(url_for(".show", family_id=family.id))


@blueprint.post("/test")
@open_to(Audience.CUSTOMER)
def test(family_id: int) -> ResponseReturnValue:
    """Send the owner through the provider and back, to see what it says. It signs nobody in."""
    return signing_in.leave_for_provider(_require_vouched(_get_own(family_id)), is_test=True)


@blueprint.route("/sign-in/off", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def switch_sign_in_off(family_id: int) -> ResponseReturnValue:
    family = _get_own(family_id)
    if request.method != "POST":
        return ask(
            _("Switch the company sign-in off?"),
            _("Members keep their places, and can sign in with a mailed link."),
            button=_("Switch off"),
            danger=True,
            back=url_for(".show", family_id=family.id),
        )
    with sessions.own_transaction():
        company_sign_in.set_provider(family, None, sessions.user())
    return _back(family, _("The changes are saved."))


@blueprint.route("/token", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def new_token(family_id: int) -> ResponseReturnValue:
    """Make the directory's token, and show it this once. Replacing one takes a confirmation."""
    family = _get_own(family_id)
    organisation = licences.find(family)
    present = (organisation and organisation.token_digest) or ""
    # The form names the token that it replaces, so that reloading the answer replaces nothing.
    form = ReplacementForm(None, replaces=present[:8])
    if request.method != "POST" or request.form.get("replaces", "") != present[:8]:
        return ask(
            _("Make a new token?"),
            _("The present one stops working at once. Give the new one to your directory.")
            if present
            else None,
            form=form,
            button=_("Make a new token"),
            back=url_for(".show", family_id=family.id),
        )
    with sessions.own_transaction():
        token = connection.new_token(family, sessions.user())
    return _render(family, _form_for(family), token=token)


@blueprint.route("/directory/off", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def switch_directory_off(family_id: int) -> ResponseReturnValue:
    family = _get_own(family_id)
    if request.method != "POST":
        return ask(
            _("Switch the directory off?"),
            _("Members keep their places, but leavers no longer lose theirs."),
            button=_("Switch off"),
            danger=True,
            back=url_for(".show", family_id=family.id),
        )
    with sessions.own_transaction():
        connection.switch_off(family, by=sessions.customer())
    return _back(family, _("The changes are saved."))
