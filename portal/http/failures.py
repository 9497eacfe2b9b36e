"""Turns every error into a page, or into JSON under /api/v1."""

from flask import Flask, Response, current_app, jsonify, make_response, render_template, request
from flask_wtf.csrf import CSRFError
from sqlalchemy.exc import OperationalError
from werkzeug.exceptions import HTTPException

from portal.core.db import db
from portal.core.errors import PortalError, TryLater
from portal.core.i18n import _
from portal.http import languages, sessions
from portal.http.protection import API_PREFIX, MEGABYTE, body_limit

# REMP CRM's clients look for these codes under "error".
_LEGACY_CODES = ("auth_failed", "no_authorization")


def init_app(app: Flask) -> None:
    app.register_error_handler(PortalError, _portal_error)
    app.register_error_handler(HTTPException, _http_error)
    app.register_error_handler(OperationalError, _database_error)


def _database_error(error: OperationalError) -> Response:
    """Answer 503, without asking the database for the user or their language."""
    current_app.logger.error("The database cannot be used: %s", error.orig)
    db.session.rollback()
    sessions.treat_as_stranger()
    languages.use_language_of(None)
    message = _("Something went wrong on our side. Please try again later.")
    response = _answer(503, "unavailable", message)
    response.headers["Retry-After"] = "5"
    return response


def _portal_error(error: PortalError) -> Response:
    response = _answer(error.status, error.code, error.message, error.field)
    if isinstance(error, TryLater):
        response.headers["Retry-After"] = str(error.seconds)
    return response


def _http_error(error: HTTPException) -> Response:
    db.session.rollback()  # After a crash, the page must still be able to read who is signed in.
    status = error.code or 500
    messages = {
        403: _("Your account is not allowed to open this."),
        404: _("There is nothing at this address."),
        405: _("This address does not take that kind of request."),
        413: _(
            "The request body is too large. The limit is %(size)s MB.",
            size=body_limit() // MEGABYTE,
        ),
        500: _("Something went wrong on our side. Please try again later."),
    }
    message = messages.get(status, _("The request could not be understood."))
    if isinstance(error, CSRFError):
        message = _("This form has expired, or cookies are off. Go back, reload it and try again.")
    code = "body_too_large" if status == 413 else error.name.lower().replace(" ", "_")
    response = _answer(status, code, message)
    response.headers.extend((name, value) for name, value in error.get_headers() if name == "Allow")
    return response


def _answer(status: int, code: str, message: str, field: str | None = None) -> Response:
    """Return the error as JSON for an API path, and as a page for any other."""
    if not request.path.startswith(API_PREFIX):
        return make_response(render_template("error.html", status=status, message=message), status)
    body = {"status": "error", "code": code, "message": message}
    if code in _LEGACY_CODES:
        body["error"] = code
    elif field:
        body |= {"field": field, "message": f"{field}: {message}"}
    return make_response(jsonify(body), status)
