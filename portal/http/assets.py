"""Serves static files, in place of Flask's own static route.

A file in the operator's `static` folder overrides the shipped one. Text files are compressed. Each
URL carries a hash of the file's content, so that browsers can cache it for a year.
"""

import gzip
import hashlib
import mimetypes
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from stat import S_ISREG
from typing import Any

from flask import Flask, Response, abort, request
from werkzeug.security import safe_join

from portal.core import clock
from portal.core.errors import Misconfigured
from portal.core.i18n import _
from portal.core.paths import STATIC
from portal.core.settings import settings
from portal.http.audience import Audience, open_to

_YEAR = 365 * 24 * 3600
_COMPRESSIBLE = (".css", ".js", ".svg")


@dataclass(frozen=True)
class _Asset:
    content: bytes
    compressed: bytes | None
    version: str


def init_app(app: Flask) -> None:
    app.add_url_rule("/static/<path:filename>", "static", _serve)
    app.add_url_rule("/favicon.ico", "favicon", _favicon)
    app.url_defaults(_add_version)
    with app.app_context():
        if settings.logo and _find(settings.logo) is None:
            message = _("There is no file %(file)s.", file=settings.home / "static" / settings.logo)
            raise Misconfigured(f"PORTAL_LOGO: {message}")


def _add_version(endpoint: str, values: dict[str, Any]) -> None:
    """Add the file's content hash to every `url_for("static", ...)`, as `?v=`."""
    if endpoint == "static":
        values["v"] = _version_of(
            values["filename"], settings.home, settings.brand_color, clock.now()
        )


@lru_cache(maxsize=64)
def _version_of(filename: str, *_site_and_second: object) -> str | None:
    """Look at a file once a second, and not on every page. What is served is always current."""
    asset = _find(filename)
    return asset.version if asset else None


@open_to(Audience.PUBLIC)
def _serve(filename: str) -> Response:
    asset = _find(filename) or abort(404)
    is_compressed = asset.compressed is not None and request.accept_encodings["gzip"] > 0
    response = Response(
        asset.compressed if is_compressed else asset.content,
        mimetype=mimetypes.guess_type(filename)[0] or "application/octet-stream",
    )
    if is_compressed:
        response.content_encoding = "gzip"
    response.vary.add("Accept-Encoding")
    response.cache_control.public = True
    response.cache_control.immutable = request.args.get("v") == asset.version
    response.cache_control.max_age = _YEAR if response.cache_control.immutable else 300
    return response


@open_to(Audience.PUBLIC)
def _favicon() -> Response:
    """Serve the icon that browsers request for a PDF or JSON, which cannot name one itself."""
    return _serve("icon.svg")


def _find(filename: str) -> _Asset | None:
    """Return the operator's file, else the shipped one, else the generated `css/brand.css`."""
    for path in _places_of(filename, settings.home):
        with suppress(OSError, ValueError):
            status = path.stat()
            if S_ISREG(status.st_mode):
                return _from_file(path, status.st_mtime_ns)
    if filename == "css/brand.css":
        return _prepared(f":root {{ --brand: {settings.brand_color}; }}\n".encode(), compress=False)
    return None


@lru_cache(maxsize=200)
def _places_of(filename: str, home: Path) -> list[Path]:
    paths = (safe_join(str(folder), filename) for folder in (home / "static", STATIC))
    return [Path(path) for path in paths if path]


@lru_cache(maxsize=200)
def _from_file(path: Path, _modified: int) -> _Asset:
    """Load a file. `_modified` is only part of the cache key, so that an edit is noticed."""
    return _prepared(path.read_bytes(), compress=path.suffix in _COMPRESSIBLE)


def _prepared(content: bytes, *, compress: bool) -> _Asset:
    version = hashlib.sha256(content).hexdigest()[:12]
    return _Asset(content, gzip.compress(content) if compress else None, version)
