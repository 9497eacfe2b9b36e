"""The pages on which staff set up, pass and switch off two-step sign-in."""

from flask import Blueprint, abort, redirect, render_template, session, url_for
from flask.typing import ResponseReturnValue
from wtforms import StringField

from portal.accounts import two_step
from portal.accounts.models import User
from portal.core.i18n import _, lazy, ngettext
from portal.core.transactions import transaction
from portal.http import guessing, sessions
from portal.http.audience import Audience, open_to
from portal.http.forms.base import Form, Required, errors_on
from portal.web.navigation import ask, done, home_url, next_url

blueprint = Blueprint("two_step", __name__, url_prefix="/account/two-step")

_OFFERED = "two_step_offered"


class CodeForm(Form):
    code = StringField(
        lazy("Code"), [Required()], render_kw={"autocomplete": "one-time-code", "autofocus": True}
    )


@blueprint.route("", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def prove() -> ResponseReturnValue:
    """Ask for this sign-in's second step, or set two-step sign-in up if the user has none."""
    user = _staff_member()
    form = CodeForm()
    if two_step.find_factor(user) is None:
        return _set_up(user, form)
    if not sessions.owes_second_step():
        return redirect(next_url(home_url()))
    if form.validate_on_submit():
        with errors_on(form):
            guessing.second_step(user, form.code.data or "")
            return redirect(next_url(home_url()))
    note = _("Enter the code from your authenticator app, or a recovery code.")
    back = url_for("account.profile")
    return ask(_("Two-step sign-in"), note, form=form, button=_("Continue"), back=back)


@blueprint.route("/off", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def switch_off() -> ResponseReturnValue:
    user = _staff_member()
    form = CodeForm()
    factor = two_step.find_factor(user)
    if factor is None:
        return redirect(url_for(".prove"))
    if form.validate_on_submit():
        with errors_on(form):
            guessing.second_step(user, form.code.data or "")
            with transaction():
                two_step.switch_off(user)
            return done(_("Two-step sign-in is off."))
    left = len(factor.recovery_digests)
    return ask(
        _("Two-step sign-in"),
        ngettext("%(num)d recovery code is left.", "%(num)d recovery codes are left.", left),
        _("For a new phone or new recovery codes, switch it off and set it up again."),
        _("Enter the code from your authenticator app, or a recovery code."),
        form=form,
        button=_("Switch it off"),
        danger=True,
    )


def _staff_member() -> User:
    user = sessions.user()
    return user if user.role else abort(403)


def _set_up(user: User, form: CodeForm) -> ResponseReturnValue:
    """Show a secret for an authenticator app, and switch two-step on once a code matches it."""
    # The secret is kept for the whole sign-in, so that reloading the page does not invalidate a QR
    # code that was already scanned.
    sign_in, secret = session.get(_OFFERED, (None, None))
    if sign_in != sessions.token_digest():
        secret = two_step.new_secret()
        session[_OFFERED] = (sessions.token_digest(), secret)
    if form.validate_on_submit():
        with errors_on(form):
            with transaction():
                codes = two_step.set_up(user, secret, form.code.data or "", sessions.token_digest())
            del session[_OFFERED]
            return render_template(
                "account/recovery_codes.html", codes=codes, onward=next_url(home_url())
            )
    return render_template(
        "account/two_step.html", form=form, secret=secret, link=two_step.app_link(user, secret)
    )
