"""Absolute and signed links to this site, for use outside it, as in mail and webhooks."""

import hashlib

from flask import current_app
from itsdangerous import Signer

from portal.core.settings import settings


def absolute(path: str) -> str:
    """Return the full URL of a path on this site.

    It comes from `PORTAL_BASE_URL`, and never from the Host header, which a visitor chooses.
    """
    return settings.base_url + path


def signed(path: str) -> str:
    """Return the full URL of a path with its signature appended, for a secret link in a mail.

    The signature is stored nowhere and takes the secret key to make, so the database alone does not
    give the link away.
    """
    return absolute(f"{path}/{_signer().get_signature(path).decode()}")


def is_signed(path: str, signature: str) -> bool:
    """Tell whether this is the signature that `signed` gives the path."""
    return _signer().verify_signature(path, signature)


def _signer() -> Signer:
    return Signer(current_app.config["SECRET_KEY"], "mailed-link", digest_method=hashlib.sha256)
