"""Builds the OpenAPI document from the handlers' request and answer models."""

from collections.abc import Sequence
from importlib.metadata import version
from typing import Any, Literal

from pydantic import BaseModel
from pydantic.json_schema import JsonSchemaMode, models_json_schema

from portal.api.endpoints import Endpoint
from portal.core import urls
from portal.core.settings import settings
from portal.http.audience import Audience
from portal.http.protection import API_PREFIX

Schema = dict[str, Any]

_SCHEMES = {Audience.USER_TOKEN: "userToken", Audience.API_TOKEN: "apiToken"}
_FAILURES = {
    "400": "Input is missing or malformed",
    "403": "The token is missing, wrong or not allowed",
    "404": "Something named does not exist, or is someone else's",
    "409": "The current state forbids it",
    "413": "The body is too large",
    "429": "A throttle has tripped; see Retry-After",
    "503": "Nothing was changed; try again after Retry-After",
}


class Failure(BaseModel):
    """An error. `code` is stable, and `field` names the input at fault, if there is one."""

    status: Literal["error"]
    code: str
    message: str
    field: str | None = None
    error: Literal["auth_failed", "no_authorization"] | None = None


def document(endpoints: Sequence[Endpoint]) -> Schema:
    models: list[tuple[type[BaseModel], JsonSchemaMode]] = [(Failure, "serialization")]
    for signature in (endpoint.signature for endpoint in endpoints):
        models.append((signature["return"], "serialization"))
        if "given" in signature:
            models.append((signature["given"], "validation"))
    references, definitions = models_json_schema(
        models, ref_template="#/components/schemas/{model}"
    )
    schemas = definitions["$defs"]
    return {
        "openapi": "3.1.0",
        "info": {"title": f"{settings.site_name} API", "version": version("family-portal")},
        "servers": [{"url": urls.absolute(API_PREFIX)}],
        "paths": {
            f"/{endpoint.name}": {
                method.lower(): _operation(endpoint, method, references, schemas)
                for method in endpoint.methods
            }
            for endpoint in endpoints
        },
        "components": {
            "schemas": schemas,
            "securitySchemes": {
                name: {"type": "http", "scheme": "bearer"} for name in _SCHEMES.values()
            },
        },
    }


def _operation(
    endpoint: Endpoint, method: str, references: dict[Any, Schema], schemas: Schema
) -> Schema:
    """Return the OpenAPI description of one method of an endpoint."""

    def answer(description: str, model: type[BaseModel]) -> Schema:
        content = {"application/json": {"schema": references[model, "serialization"]}}
        return {"description": description, "content": content}

    signature = endpoint.signature
    operation: Schema = {
        "operationId": f"{method} {endpoint.name}".lower().translate(str.maketrans(" /-", "___")),
        "summary": endpoint.handler.__doc__,
        "security": [{_SCHEMES[endpoint.audience]: []}] if endpoint.audience in _SCHEMES else [],
        "parameters": [],
        "responses": {"200": answer("Success", signature["return"])}
        | {status: answer(meaning, Failure) for status, meaning in _FAILURES.items()},
    }
    if "idempotency_key" in signature:
        operation["parameters"].append(
            {"name": "Idempotency-Key", "in": "header", "schema": {"type": "string"}}
        )
    if "file" in signature:
        operation["requestBody"] = {
            "required": True,
            "content": {
                "application/octet-stream": {"schema": {"type": "string", "format": "binary"}}
            },
        }
    if "given" not in signature:
        return operation
    given = references[signature["given"], "validation"]
    if method == "GET" or "file" in signature:
        fields = schemas[given["$ref"].rpartition("/")[2]]["properties"]
        operation["parameters"] += [
            {"name": name, "in": "query", "schema": each} for name, each in fields.items()
        ]
    else:
        kinds = ("application/json", "application/x-www-form-urlencoded")
        operation["requestBody"] = {"content": {kind: {"schema": given} for kind in kinds}}
    return operation
