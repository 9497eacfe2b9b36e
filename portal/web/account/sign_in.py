"""The pages for signing in with a password, signing out and registering."""

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from portal.accounts import throttles
from portal.core.i18n import lazy
from portal.core.transactions import transaction
from portal.http import client, guessing, sessions, way_back
from portal.http.audience import Audience, open_to
from portal.http.forms.base import (
    CheckedEmailField,
    EmailField,
    Form,
    Required,
    SecretField,
    errors_on,
)
from portal.subscriptions import periods
from portal.web.account.password_sign_in import sign_in_or_register
from portal.web.navigation import after_sign_in, back_url, home_url, next_url

blueprint = Blueprint("auth", __name__)


class CredentialsForm(Form):
    email = EmailField(lazy("Email address"), [Required()])
    password = SecretField(lazy("Password"), [Required()])

    @property
    def credentials(self) -> tuple[str, str]:
        return self.email.data or "", self.password.data or ""


class SignUpForm(CredentialsForm):
    """Credentials that may create an account, so a likely typo in the address is asked about."""

    email = CheckedEmailField(lazy("Email address"), [Required()])
    password = SecretField(lazy("Password"), [Required()])  # Again, to keep the fields' order.


@blueprint.route("/login", methods=["GET", "POST"])
@open_to(Audience.PUBLIC)
def login() -> ResponseReturnValue:
    form = CredentialsForm()
    if form.validate_on_submit():
        with errors_on(form):
            sessions.sign_in(guessing.check_password(*form.credentials))
            return _onward()
    elif request.method == "GET" and sessions.visitor():
        if way_back.is_on_publishers_site(next_url("")):
            sessions.restore_token_cookie()
        return _onward()
    return render_template("auth/login.html", form=form)


@blueprint.route("/register", methods=["GET", "POST"])
@open_to(Audience.PUBLIC)
def register() -> ResponseReturnValue:
    form = SignUpForm()
    if form.validate_on_submit():
        with errors_on(form):
            with transaction():
                throttles.LINKS_BY_SENDER.spend(client.sender())
            sign_in_or_register(*form.credentials, source="registration", then=lambda _user: None)
            return _onward()
    return render_template("auth/register.html", form=form)


@blueprint.route("/logout", methods=["GET", "POST"])
@open_to(Audience.PUBLIC)
def logout() -> ResponseReturnValue:
    """Sign out on POST. A GET only asks, so that following a link signs nobody out."""
    if request.method == "POST":
        sessions.sign_out()
    elif sessions.visitor() or sessions.TOKEN_COOKIE in request.cookies:
        return render_template("auth/logout.html", back=back_url())
    onward = next_url(url_for("auth.login"))
    if not way_back.is_own_path(onward):
        way_back.forget_article()
    return redirect(onward)


def _onward() -> ResponseReturnValue:
    """Go to `next`. Without one, a reader from an article goes back, or first to the shop."""
    usual = home_url()
    if (article := way_back.find_article()) and not sessions.user().role:
        can_read = any(each.is_running for each in periods.held_by(sessions.user()))
        usual = article if can_read else url_for("shop.offers")
    return after_sign_in(next_url(usual))
