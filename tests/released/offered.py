"""Describing what the running code offers to other programs, one fact on a line.

A release stores its facts with `python -m tests.released.offered > tests/released/VERSION.txt`.
Later code may offer more, but must still offer each of them.
"""

import inspect
import re
from itertools import product
from tempfile import TemporaryDirectory
from zoneinfo import ZoneInfo

import click
from sqlalchemy import select

from portal import signals
from portal.app import create_app
from portal.catalog.spec import TypeSpec
from portal.cli import main
from portal.core import home, schema
from portal.core.db import db
from portal.core.errors import PortalError
from portal.core.settings import Settings
from portal.core.transactions import transaction
from portal.demo import bank, sample
from portal.family.history import Change
from portal.outbox import webhooks
from portal.outbox.events import Topic
from portal.outbox.models import WebhookCall
from portal.outbox.notices import Notice


def facts(app):
    """All facts. The site must be empty, since the demo's sample is played in it."""
    return {
        *commands(main, "portal"),
        *settings(),
        *routes(app),
        *api(app),
        *catalog_keys(),
        *webhook_fields(),
        *(f"error {each.code} {each.status}" for each in subclasses(PortalError)),
        *(f"event {change}" for change in Change),
        *(f"topic {topic}" for topic in Topic),
        *(f"mail {notice}" for notice in Notice),
        *(f"template {name}" for name in app.jinja_loader.list_templates()),
        *python_names(),
    }


def commands(command, path):
    context = click.Context(command)
    required = [each.name for each in command.params if each.required]
    yield f"command {path} requires {required}"
    for option in (each for each in command.params if isinstance(each, click.Option)):
        is_plain = isinstance(option.default, str | int) and option.name != "workers"
        default = option.default if is_plain else None  # The workers' follows the machine.
        yield from (f"command {path} {flag} = {default or None}" for flag in option.opts)
        for choice in getattr(option.type, "choices", ()):
            yield f"command {path} {option.opts[0]} {choice}"
    # The commands under `db` are Flask-Migrate's, and change with it.
    if isinstance(command, click.Group) and path != "portal db":
        for name in command.list_commands(context):
            yield from commands(command.get_command(context, name), f"{path} {name}")


def settings():
    for name, field in Settings.model_fields.items():
        yield f"setting PORTAL_{name.upper()} = {field.default}"


def routes(app):
    """An example of each route's path, since a later route may match more."""
    for rule in app.url_map.iter_rules():
        choices = [examples(part) for part in re.split("(<.*?>)", rule.rule)]
        for method, parts in product(rule.methods - {"HEAD", "OPTIONS"}, product(*choices)):
            yield f"route {method} {''.join(parts)}"


def examples(part):
    if listed := re.match(r"<any\((.*)\)", part):
        return re.findall(r"[\w.-]+", listed[1])
    return ["1" if part.startswith(("<id:", "<int")) else "x" if part.startswith("<") else part]


def api(app):
    document = app.test_client().get("/api/v1/openapi.json").json
    known = document["components"]["schemas"]
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            call = f"api {method.upper()} {path}"
            yield f"{call} is for {operation['security']}"
            for each in operation["parameters"]:
                yield from inputs(each["schema"], known, f"{call} takes {each['name']}")
            for kind, body in operation.get("requestBody", {}).get("content", {}).items():
                yield f"{call} takes {kind}"
                yield from inputs(body["schema"], known, f"{call} takes body")
            answer = operation["responses"]["200"]["content"]["application/json"]["schema"]
            yield from outputs(answer, known, f"{call} gives body")


def catalog_keys():
    described = TypeSpec.model_json_schema(by_alias=True)
    return inputs(described, described["$defs"], "catalog types")


def variants(described, known):
    if "$ref" in described:
        return variants(known[described["$ref"].rpartition("/")[2]], known)
    if "anyOf" in described:
        return [one for each in described["anyOf"] for one in variants(each, known)]
    return [described]


def inputs(described, known, path):
    """Input may come to take more kinds of value, but no new field may be required."""
    yield f"{path} default {described.get('default')}"
    for each in variants(described, known):
        yield f"{path} as {each.get('type')}"
        if each.get("type") == "string":
            yield from (f"{path} value {value}" for value in each.get("enum", ["*"]))
        if "items" in each:
            yield from inputs(each["items"], known, f"{path}[]")
        if "properties" in each:
            yield f"{path} requires {sorted(each.get('required', []))}"
        for name, field in each.get("properties", {}).items():
            yield from inputs(field, known, f"{path}.{name}")


def outputs(described, known, path):
    """An answer may gain fields, but a field keeps exactly its kinds of value."""
    found = variants(described, known)
    yield f"{path} as {sorted(str(each.get('type')) for each in found)}"
    for each in found:
        yield from (f"{path} value {value}" for value in each.get("enum", []))
        if "items" in each:
            yield from outputs(each["items"], known, f"{path}[]")
        for name, field in each.get("properties", {}).items():
            yield from outputs(field, known, f"{path}.{name}")


def webhook_fields():
    with transaction():
        webhooks.save(None, url="https://example.com/all", topics=list(Topic), is_on=True)
    sample.fill()
    for call in db.session.scalars(select(WebhookCall)):
        variables = {f"variables.{name}": v for name, v in call.data.get("variables", {}).items()}
        for name, value in (call.data | variables).items():
            if value is not None:
                yield f"webhook {call.event} has {name} as {type(value).__name__}"


def python_names():
    parameters = inspect.signature(create_app).parameters.values()
    yield f"python portal.app.create_app {[(each.name, each.default) for each in parameters]}"
    yield f"python portal.signals.notification {signals.notification.name}"


def subclasses(kind):
    return {each for child in kind.__subclasses__() for each in {child, *subclasses(child)}}


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        site = Settings(home=folder, timezone=ZoneInfo("UTC"), gateways=bank.GATEWAYS)
        home.prepare(site)
        application = create_app(site)
        with application.app_context():
            schema.upgrade()
            click.echo("\n".join(sorted(facts(application))))
