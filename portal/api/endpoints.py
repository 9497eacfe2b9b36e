"""An endpoint is a typed function: it takes a request model and returns an answer model."""

from collections.abc import Callable, Container
from dataclasses import dataclass
from typing import Any, Literal, TypeVar, get_type_hints

from flask import Response, request
from pydantic import BaseModel, ConfigDict

from portal.accounts import tokens
from portal.accounts.models import User
from portal.api import bodies
from portal.core.db import db
from portal.core.errors import PortalError
from portal.core.i18n import _
from portal.core.transactions import transaction
from portal.core.validation import validate
from portal.http import languages
from portal.http.audience import Audience, open_to
from portal.http.protection import takes_file
from portal.oversight import audit
from portal.spreadsheets import limits

Handler = TypeVar("Handler", bound=Callable[..., BaseModel])


class Ok(BaseModel):
    model_config = ConfigDict(json_schema_serialization_defaults_required=True)

    status: Literal["ok"] = "ok"


class NotAuthorized(PortalError):
    code = "no_authorization"
    status = 403

    def explain(self) -> str:
        return _("The token is missing, wrong, or not allowed to make this call.")


@dataclass(frozen=True)
class Endpoint:
    """A handler names what it needs: `given`, `file`, `idempotency_key`, or its caller.

    The caller is a `token`, a `user`, or a `user_id`, which is cheaper.
    """

    name: str
    methods: tuple[str, ...]
    audience: Audience
    handler: Callable[..., BaseModel]

    @property
    def signature(self) -> dict[str, Any]:
        return get_type_hints(self.handler)

    def view(self) -> Callable[[], Response]:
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
                arguments["file"] = bodies.file()
            body = self.handler(**arguments).model_dump_json()
            return Response(body, mimetype="application/json")

        return takes_file(limits.MAX_MEGABYTES)(answer) if "file" in wanted else answer

    def _caller(self, wanted: Container[str]) -> dict[str, Any]:
        if self.audience is Audience.PUBLIC:
            return {}
        if self.audience is Audience.USER_TOKEN:
            if user_id := tokens.holder_id_of(tokens.digest(bearer())):
                languages.use_language_of(user_id)
                user = db.session.get_one(User, user_id) if "user" in wanted else None
                return {"user_id": user_id, "user": user}
        elif (token := tokens.find_api_token(bearer())) and token.allows(self.name):
            if tokens.is_use_news(token):
                with transaction():
                    tokens.note_use(token)
            audit.watch(f"api:{self.name}", token_id=token.id)
            return {"token": token}
        raise NotAuthorized


class Endpoints(list[Endpoint]):
    def route(self, name: str, audience: Audience, *methods: str) -> Callable[[Handler], Handler]:
        def register(handler: Handler) -> Handler:
            self.append(Endpoint(name, methods, audience, handler))
            return handler

        return register


def bearer() -> str:
    scheme, _space, token = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() != "bearer":
        raise NotAuthorized
    return token.strip()
