"""Absolute and signed links to this site, for use outside it, as in mail and webhooks."""

import hashlib
from functools import lru_cache
from urllib.parse import urlsplit

from flask import current_app
from itsdangerous import Signer, base64_decode
from werkzeug.urls import iri_to_uri

from portal.core.settings import settings


def absolute(path: str) -> str:
    """Return the full URL of a path on this site.

    It comes from `PORTAL_BASE_URL`, and never from the Host header, which a visitor chooses.
    """
    return settings.base_url + path


def find_origin(url: str) -> str | None:
    """Return a URL's scheme, host and port as a browser writes them, or None if it is malformed."""
    try:
        parts = urlsplit(iri_to_uri(url))
    except ValueError:
        return None
    usual_port = ":443" if parts.scheme == "https" else ":80"
    return f"{parts.scheme}://{parts.netloc.rpartition('@')[2].lower().removesuffix(usual_port)}"


def publisher_origins() -> tuple[str, ...]:
    """Return the origins of the publisher's own sites, to which a reader may be sent back."""
    return _origins_of(settings.publisher_url, *settings.cors_origins)


@lru_cache(maxsize=8)
def _origins_of(*urls: str | None) -> tuple[str, ...]:
    return tuple(sorted({origin for url in urls if url and (origin := find_origin(url))}))


def signed(path: str) -> str:
    """Return the full URL of a path with its signature appended, for a secret link in a mail.

    The signature is stored nowhere and takes the secret key to make, so the database alone does not
    give the link away.
    """
    return absolute(f"{path}/{_signer().get_signature(path).decode()}")


def is_signed(path: str, signature: str) -> bool:
    """Tell whether this is the signature that `signed` gives the path."""
    return _signer().verify_signature(path, signature)


def six_digits_of(path: str) -> str:
    """Return the code that can be typed in place of opening a secret link. It is stored nowhere."""
    signature = _signer("six-digits").get_signature(path)
    return f"{int.from_bytes(base64_decode(signature)) % 1_000_000:06}"


def _signer(salt: str = "mailed-link") -> Signer:
    return Signer(current_app.config["SECRET_KEY"], salt, digest_method=hashlib.sha256)
