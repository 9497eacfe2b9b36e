"""Turns a typed function into an API route.

A handler takes a pydantic request model and returns an answer model. Its annotations drive both the
validation here and the document that `openapi.py` builds.
"""

from collections.abc import Callable, Container
from dataclasses import dataclass
from typing import Any, Literal, TypeVar, get_type_hints

from flask import Response, request
from pydantic import BaseModel, ConfigDict

from portal.accounts import tokens
from portal.accounts.models import User
from portal.api import bodies
from portal.backoffice import audit
from portal.core.db import db
from portal.core.errors import PortalError
from portal.core.i18n import _
from portal.core.input.validation import validate
from portal.core.transactions import transaction
from portal.http import languages
from portal.http.audience import Audience, open_to
from portal.http.protection import takes_file
from portal.privacy import reserved_rows
from portal.tables import limits

Handler = TypeVar("Handler", bound=Callable[..., BaseModel])


class Ok(BaseModel):
    """A successful answer."""

    model_config = ConfigDict(json_schema_serialization_defaults_required=True)

    status: Literal["ok"] = "ok"


class NotAuthorized(PortalError):
    code = "no_authorization"
    status = 403

    def explain(self) -> str:
        return _("The token is missing, wrong, or not allowed to make this call.")


@dataclass(frozen=True)
class Endpoint:
    """One API call: its name under /api/v1, its methods, its audience and its handler.

    The handler gets what it needs by naming its parameters:

    - `given`: the request's fields, validated by the model that it is annotated with.
    - `file`: the body, as a file. `given` then comes from the query alone.
    - `idempotency_key`: the Idempotency-Key header, or None.
    - `token`: the caller's API token.
    - `user` or `user_id`: the holder of the user token. The id is cheaper, as it loads no row.
    """

    name: str
    methods: tuple[str, ...]
    audience: Audience
    handler: Callable[..., BaseModel]

    @property
    def signature(self) -> dict[str, Any]:
        return get_type_hints(self.handler)

    def view(self) -> Callable[[], Response]:
        """Return the Flask view, which authenticates, validates and then calls the handler."""
        wanted = self.signature

        @open_to(self.audience)
        def answer() -> Response:
            arguments = {
                name: value for name, value in self._caller(wanted).items() if name in wanted
            }
            if "given" in wanted:
                fields = bodies.query() if "file" in wanted else bodies.read()
                arguments["given"] = validate(wanted["given"], fields)
            if "idempotency_key" in wanted:
                arguments["idempotency_key"] = request.headers.get("Idempotency-Key")
            if "file" in wanted:
                with bodies.file() as file:
                    result = self.handler(**arguments, file=file)
            else:
                result = self.handler(**arguments)
            # `model_dump_json` would copy a long list's answer into text, and Flask back again.
            body = result.__pydantic_serializer__.to_json(result)
            return Response(body, mimetype="application/json")

        return takes_file(limits.MAX_MEGABYTES)(answer) if "file" in wanted else answer

    def _caller(self, wanted: Container[str]) -> dict[str, Any]:
        """Check the bearer token, and return the handler arguments that identify the caller.

        What a call changes with an API token or with staff's user token goes into the audit log.
        """
        if self.audience is Audience.PUBLIC:
            return {}
        if self.audience is Audience.USER_TOKEN:
            if caller := tokens.find_caller(tokens.digest(bearer())):
                languages.use_language_of(caller.id)
                if caller.is_staff:
                    audit.watch(f"api:{self.name}", actor_id=caller.id)
                user = db.session.get_one(User, caller.id) if "user" in wanted else None
                reserved_rows.hide_from(user)
                return {"user_id": caller.id, "user": user}
        elif (token := tokens.find_api_token(bearer())) and token.allows(self.name):
            if tokens.should_record_use(token):
                with transaction():
                    tokens.note_use(token)
            audit.watch(f"api:{self.name}", token_id=token.id)
            return {"token": token}
        raise NotAuthorized


class Endpoints(list[Endpoint]):
    """The endpoints of one module, collected by the `route` decorator as a blueprint would."""

    def route(self, name: str, audience: Audience, *methods: str) -> Callable[[Handler], Handler]:
        def register(handler: Handler) -> Handler:
            self.append(Endpoint(name, methods, audience, handler))
            return handler

        return register


def bearer() -> str:
    """Return the token in the Authorization header, or raise `NotAuthorized`."""
    scheme, _space, token = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() != "bearer":
        raise NotAuthorized
    return token.strip()
