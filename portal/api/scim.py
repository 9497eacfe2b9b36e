"""The routes under /scim/v2, which a company's directory calls with its family's token."""

import json

from flask import Blueprint, Response, request
from flask_babel import force_locale

from portal.core.errors import PortalError, TryLater
from portal.core.i18n import _
from portal.core.settings import settings
from portal.core.transactions import transaction
from portal.family.errors import SeatPaused
from portal.http.audience import Audience, open_to
from portal.http.protection import csrf
from portal.organisations import admitting
from portal.organisations.directory import connection
from portal.organisations.models import Organisation

blueprint = Blueprint("scim", __name__, url_prefix=connection.PATH)
csrf.exempt(blueprint)  # No cookie authenticates here.

_MOST_KILOBYTES = 16
_METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE"]


class WrongToken(PortalError):
    status = 401

    def explain(self) -> str:
        return _("The token is missing, wrong, or not allowed to make this call.")


@blueprint.route("/", defaults={"path": ""}, methods=_METHODS)
@blueprint.route("/<path:path>", methods=_METHODS)
@open_to(Audience.DIRECTORY_TOKEN)
def call(path: str) -> Response:
    scheme, _space, token = request.headers.get("Authorization", "").partition(" ")
    organisation = connection.find_by_token(token.strip()) if scheme.lower() == "bearer" else None
    if organisation is None:
        raise WrongToken
    # What goes wrong is shown to the owner too.
    with force_locale(organisation.family.owner.locale or settings.locale):
        try:
            response = _answer(organisation, f"/{path}")
        except TryLater:
            raise
        except PortalError as error:
            # A directory looks for people who are not there as a matter of course.
            is_routine = error.status == 404 and path.startswith("Users")
            connection.note_call(organisation, None if is_routine else error.message)
            raise
    connection.note_call(organisation, None)
    return response


def _answer(organisation: Organisation, path: str) -> Response:
    # Its libraries take a second and 9 MB to load, which a site with no directory is spared.
    from portal.organisations.directory import scim  # noqa: PLC0415

    if organisation.token_owner_id != organisation.family.owner_id:
        raise WrongToken(_("The token was made by the former owner. Make a new one."))
    if organisation.family.owner.is_blocked:
        raise SeatPaused
    # The library's work on a change grows with the square of its size, and the family is locked.
    if len(request.get_data()) + len(request.query_string) > _MOST_KILOBYTES * 1024:
        message = _("The request is too large. The limit is %(size)s kB.", size=_MOST_KILOBYTES)
        raise connection.Refused(message, 413, None)
    call = (request.method, path, request.args.to_dict(), dict(request.headers), request.get_data())
    if request.method == "GET" or path.endswith("/.search"):
        answer = scim.handle(organisation, *call)
    else:
        digest = organisation.token_digest
        with transaction():
            admitting.lock(organisation)
            if organisation.token_digest != digest:
                raise WrongToken
            answer = scim.handle(organisation, *call)
    return _as_scim(answer.status, answer.body, answer.headers)


def _as_scim(status: int, body: object, headers: dict[str, str]) -> Response:
    text = None if body is None else json.dumps(body)
    return Response(text, int(status), headers | {"Content-Type": "application/scim+json"})


@blueprint.errorhandler(PortalError)
def _refusal(error: PortalError) -> Response:
    body = {
        "schemas": ["urn:ietf:params:scim:api:messages:2.0:Error"],
        "status": str(error.status),
        "detail": error.message,
    }
    headers = {"WWW-Authenticate": "Bearer"} if isinstance(error, WrongToken) else {}
    if isinstance(error, TryLater):
        headers["Retry-After"] = str(error.seconds)
    if isinstance(error, connection.Refused) and error.scim_type:
        body["scimType"] = error.scim_type
    return _as_scim(error.status, body, headers)
