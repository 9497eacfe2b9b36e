"""A pretend OpenID provider for the sample's company. It signs in whoever is typed."""

from functools import cache
from typing import Any
from urllib.parse import urlencode

from flask import Blueprint, abort, current_app, redirect, request
from flask.typing import ResponseReturnValue
from itsdangerous import BadData, URLSafeSerializer

from portal.core import clock, urls
from portal.core.i18n import _
from portal.http.audience import Audience, open_to
from portal.http.forms.base import AddressForm
from portal.http.protection import csrf
from portal.organisations.models import Provider
from portal.web.navigation import ask

blueprint = Blueprint("company_provider", __name__, url_prefix="/demo/provider")
csrf.exempt(blueprint)  # The portal posts to it as a program.

_CLIENT = {"client_id": "portal", "client_secret": "demo"}


def describe() -> Provider:
    issuer = urls.absolute("/demo/provider")
    paths = {"authorization_endpoint": "sign-in", "token_endpoint": "token", "jwks_uri": "keys"}
    endpoints = {name: f"{issuer}/{path}" for name, path in paths.items()}
    return Provider.model_validate({"issuer": issuer} | endpoints | _CLIENT)


@cache
def _key() -> Any:
    from joserfc.jwk import ECKey  # noqa: PLC0415 (As in `organisations.provider`.)

    return ECKey.generate_key("P-256", auto_kid=True)


def _codes() -> URLSafeSerializer:
    return URLSafeSerializer(current_app.config["SECRET_KEY"], salt="demo-provider")


@blueprint.get("/.well-known/openid-configuration")
@open_to(Audience.PUBLIC)
def discovery() -> ResponseReturnValue:
    return describe().model_dump(exclude=set(_CLIENT))


@blueprint.get("/keys")
@open_to(Audience.PUBLIC)
def keys() -> ResponseReturnValue:
    return {"keys": [_key().as_dict(private=False)]}


@blueprint.route("/sign-in", methods=["GET", "POST"])
@open_to(Audience.PUBLIC)
def sign_in() -> ResponseReturnValue:
    back = request.args.get("redirect_uri", "")
    if not back.startswith(urls.absolute("/login/company/")):
        abort(400)
    form = AddressForm(email=request.args.get("login_hint"))
    if not form.validate_on_submit():
        note = _("This stands in for Entra, Google or Okta. It signs in whoever you type.")
        return ask(_("Pretend company sign-in"), note, form=form, button=_("Sign in"), back="/")
    code = _codes().dumps({"email": form.email.data, "nonce": request.args.get("nonce")})
    return redirect(f"{back}?{urlencode({'code': code, 'state': request.args.get('state')})}")


@blueprint.post("/token")
@open_to(Audience.PUBLIC)
def token() -> ResponseReturnValue:
    from joserfc import jwt  # noqa: PLC0415

    try:
        person = _codes().loads(request.form.get("code", ""))
    except BadData:
        return {"error": "invalid_grant"}, 400
    now = int(clock.now().timestamp())
    claims = {"iss": describe().issuer, "aud": _CLIENT["client_id"], "iat": now, "exp": now + 60}
    header = {"alg": "ES256", "kid": _key().kid}
    return {"id_token": jwt.encode(header, claims | person | {"sub": person["email"]}, _key())}
