"""Signing in with a company's account: the way to its provider and back, and agreeing by mail."""

from hmac import compare_digest
from typing import Any

from flask import Blueprint, abort, flash, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue
from flask_babel import force_locale
from sqlalchemy import select

from portal.accounts import mailed_links
from portal.accounts.models import MailedLink
from portal.core.db import db
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.output import formats
from portal.core.settings import settings
from portal.core.text import NOTE_LENGTH
from portal.core.transactions import transaction
from portal.http import sessions
from portal.http.audience import Audience, open_to
from portal.http.forms.base import AddressForm, errors_on
from portal.organisations import company_sign_in, provider
from portal.organisations.company_sign_in import Person
from portal.organisations.models import Organisation
from portal.organisations.provider import Attempt, ProviderError
from portal.web.account.link_sign_in import LinkSignInForm
from portal.web.account.mailed_links import spent
from portal.web.navigation import home_url, leave_for, next_url

blueprint = Blueprint("company_sign_in", __name__, url_prefix="/login/company")
blueprint.register_error_handler(mailed_links.LinkSpent, spent)
blueprint.add_app_template_global(company_sign_in.is_offered, "has_company_sign_in")

_ATTEMPT = "company_attempt"  # In the session, while the browser is with the provider.


@blueprint.route("", methods=["GET", "POST"])
@open_to(Audience.PUBLIC)
def ask() -> ResponseReturnValue:
    """Ask for a work address, and lead to its organisation's provider."""
    form, found = AddressForm(), []
    if form.validate_on_submit():
        with errors_on(form):
            found = list(company_sign_in.list_for(form.email.data or ""))
            if not found:
                message = _("No company sign-in is set up for this address. Sign in with a link.")
                raise Invalid(message, field="email")
            if len(found) == 1:
                return leave_for_provider(found[0], hint=form.email.data)
    return render_template("organisations/sign_in.html", form=form, organisations=found)


@blueprint.route("/<code>", methods=["GET", "POST"])
@open_to(Audience.PUBLIC)
def start(code: str) -> ResponseReturnValue:
    """Lead straight to an organisation's provider, as from a link on its intranet."""
    return leave_for_provider(_get(code))


def _get(code: str) -> Organisation:
    return db.session.scalar(select(Organisation).filter_by(code=code)) or abort(404)


def leave_for_provider(
    organisation: Organisation, *, hint: str | None = None, is_test: bool = False
) -> ResponseReturnValue:
    if not (organisation.provider and organisation.has_sign_in):
        return _failed(organisation, _("This sign-in is switched off."))
    attempt, leads_to = Attempt.new(), next_url("")
    session[_ATTEMPT] = {
        "secrets": list(attempt),
        "for": [organisation.code, organisation.provider.issuer],
        "is_test": is_test,
        "was_meant": request.method == "POST",  # Any site can lead a browser here by a link.
        "leads_to": leads_to if 0 < len(leads_to) <= NOTE_LENGTH else None,
    }
    url = provider.authorization_url(organisation.provider, attempt, organisation.return_url, hint)
    return (
        redirect(url) if request.method == "GET" else leave_for(url, "organisations/leaving.html")
    )


@blueprint.get("/<code>/return")
@open_to(Audience.PUBLIC)
def come_back(code: str) -> ResponseReturnValue:
    """Take the provider's answer: sign its person in, or tell an owner how their test went."""
    organisation, begun = _get(code), session.get(_ATTEMPT)
    if not (begun and _is_answer_to(begun, organisation)):
        if sessions.visitor():
            return redirect(home_url())  # After Back, or a reload.
        return _failed(organisation, _("This sign-in has expired. Please try again."))
    del session[_ATTEMPT]
    is_test = begun["is_test"] and sessions.visitor() == organisation.family.owner
    try:
        person = _read_answer(organisation, Attempt(*begun["secrets"]), is_test=is_test)
    except ProviderError as error:
        with transaction():
            company_sign_in.note_error(organisation, error.message)
        if is_test:
            flash(_("The test failed."), "bad")
            return redirect(f"{organisation.settings_path}#sign-in")
        return _failed(organisation, error.message)
    if begun["is_test"]:
        return _end_test(organisation, person)
    return _sign_in(organisation, person, begun["leads_to"], was_meant=begun["was_meant"])


def _is_answer_to(begun: dict[str, Any], organisation: Organisation) -> bool:
    """Tell whether this request answers the attempt that this browser began, at that provider."""
    issuer = (
        organisation.provider.issuer if organisation.provider and organisation.has_sign_in else None
    )
    state = request.args.get("state", "").encode()
    return (
        begun["for"] == [organisation.code, issuer]
        and request.args.get("iss", issuer) == issuer
        and compare_digest(state, Attempt(*begun["secrets"]).state.encode())
    )


def _read_answer(organisation: Organisation, attempt: Attempt, *, is_test: bool) -> Person:
    """Return who has signed in. An error is in the owner's language, since it is kept for them."""
    assert organisation.provider is not None
    with force_locale(organisation.family.owner.locale or settings.locale):
        if "code" not in request.args:
            # Anyone can come back with any words, so the owner is shown only their own test's.
            error = request.args.get("error", "")
            error = error if error.isidentifier() and len(error) <= 40 else "?"
            raise ProviderError.from_answer(
                error, is_test and request.args.get("error_description")
            )
        claims = provider.fetch_claims(
            organisation.provider, attempt, organisation.return_url, request.args["code"]
        )
        return company_sign_in.read_person(organisation, claims)


def _failed(organisation: Organisation, message: str) -> ResponseReturnValue:
    return render_template(
        "organisations/failed.html", organisation=organisation, message=message
    ), 403


def _end_test(organisation: Organisation, person: Person) -> ResponseReturnValue:
    with transaction():
        company_sign_in.note_error(organisation, None)
    flash(_("The test worked. The provider signed in %(email)s.", email=person.email))
    return redirect(organisation.settings_path)


def _sign_in(
    organisation: Organisation, person: Person, leads_to: str | None, *, was_meant: bool
) -> ResponseReturnValue:
    start_again = url_for(".start", code=organisation.code, next=leads_to)
    if len(start_again) > NOTE_LENGTH:
        start_again = organisation.sign_in_path
    with transaction():
        user = company_sign_in.find_account(
            organisation, person, locale=formats.language(), leads_to=start_again
        )
        if user:
            address, refusal = (
                user.email,
                company_sign_in.take_seat(organisation, user, person.email),
            )
    if user is None:
        return render_template("organisations/agreement_sent.html", email=person.email)
    if sessions.visitor() not in (None, user) and not was_meant:
        return render_template("organisations/switch.html", email=address, again=start_again)
    sessions.sign_in(user, proved_for=address, by_company=True)
    if refusal:
        flash(refusal.message, "wait")
    return redirect(home_url() if refusal or not leads_to else leads_to)


@blueprint.route("/agree/<code>/<signature>", methods=["GET", "POST"])
@open_to(Audience.PUBLIC)
def agree(code: str, signature: str) -> ResponseReturnValue:
    """Show what a company's sign-in asks of an account's holder, and on POST let it."""
    link = mailed_links.find(code, path=MailedLink.agreement_path_of(code), signature=signature)
    identity = company_sign_in.find_awaiting(code)
    if link is None or identity is None:
        raise mailed_links.LinkSpent
    form, leads_to = LinkSignInForm(link), link.leads_to
    if form.validate_on_submit():
        with errors_on(form):
            form.let_in(lambda user: company_sign_in.agree(code, user))
            return leave_for(leads_to or home_url(), "organisations/leaving.html")
    return render_template("organisations/agree.html", form=form, company=identity.company)
