"""Reads a request's input, whether it came as JSON, as a form or in the query."""

import json
import re
from collections.abc import Iterable
from typing import IO, Any

from flask import request

from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.input import decoding, spooling
from portal.core.text import is_storable
from portal.http.forms import uploads

_MAX_DEPTH = 5
_HAS_OWN_LIMIT = ["networks"]  # A consortium's licence has thousands.
_MAX_ENTRIES = 1_000  # Of one list or object. Validation takes a kilobyte for each wrong one.


class MalformedJson(Invalid):
    code = "malformed_json"


def read() -> dict[str, Any]:
    """Return the fields of the query and the body. If both have a field, the body's wins.

    A null or empty field counts as left out.
    """
    body = request.get_data().removeprefix(b"\xef\xbb\xbf").strip()
    # curl labels JSON as a form unless told otherwise.
    is_json = bool(body) and (request.is_json or body.startswith((b"{", b"[")))
    given = _json(body) if is_json else _nested(request.form.items(multi=True))
    cleaned: dict[str, Any] = _cleaned(given, [])
    return query() | cleaned


def query() -> dict[str, Any]:
    """Return the fields of the query string alone."""
    cleaned: dict[str, Any] = _cleaned(_nested(request.args.items(multi=True)), [])
    return cleaned


def file() -> IO[bytes]:
    """Return the request's body as it is, or the file in it if it is a form upload.

    It comes as a temporary file, which the caller has to close.
    """
    if request.mimetype != "multipart/form-data":
        sent = spooling.spooled(decoding.chunks_of(request.stream))
    elif request.files:
        sent = next(iter(request.files.values())).stream
    else:
        raise Invalid(_("Choose a file."))
    uploads.bound(sent)
    return sent


def _json(body: bytes) -> dict[str, Any]:
    try:
        given = json.loads(body)
    except (ValueError, RecursionError) as error:
        raise MalformedJson(_("The body is not valid JSON: %(cause)s", cause=error)) from None
    if not isinstance(given, dict):
        raise MalformedJson(_("The body must be a JSON object."))
    return given


def _nested(fields: Iterable[tuple[str, str]]) -> dict[str, Any]:
    """Turn PHP-style names, such as `payment_metadata[key]` or `items[0][count]`, into nesting."""
    root: dict[str, Any] = {}
    for name, value in fields:
        *parents, last = re.findall(r"[^\[\]]+", name)[: _MAX_DEPTH + 1] or [name]
        branch = root
        for step in parents:
            branch = branch.setdefault(step, {})
            if not isinstance(branch, dict):
                raise Invalid(
                    _("This is given both as a value and as a set of fields."), field=step
                )
        branch[last] = value
    if isinstance(root.get("items"), dict) and all(map(str.isdecimal, root["items"])):
        root["items"] = list(root["items"].values())
    return root


def _cleaned(value: Any, path: list[str]) -> Any:
    """Return the value without null or empty fields. Refuse deep nesting and unstorable text."""
    if len(path) > _MAX_DEPTH:
        raise Invalid(_("This is nested too deeply."), field=path[0])
    if isinstance(value, str) and not is_storable(value):
        raise Invalid(_("The text holds a character that cannot be stored."), field=".".join(path))
    if isinstance(value, list | dict) and len(value) > _MAX_ENTRIES and path != _HAS_OWN_LIMIT:
        message = _("Give at most %(max)s entries.", max=_MAX_ENTRIES)
        raise Invalid(message, field=".".join(path) or None)
    if isinstance(value, list):
        return [_cleaned(each, [*path, str(index)]) for index, each in enumerate(value)]
    if isinstance(value, dict):
        return {
            _cleaned(name, path): _cleaned(each, [*path, name])
            for name, each in value.items()
            if each not in (None, "")
        }
    return value
