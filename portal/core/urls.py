"""Links that leave the site."""

import hashlib

from flask import current_app
from itsdangerous import Signer

from portal.core.settings import settings


def absolute(path: str) -> str:
    """A link to this site. It never comes from the Host header, which a visitor chooses."""
    return settings.base_url + path


def signed(path: str) -> str:
    """A link that only a mail shows. It is stored nowhere: it takes the secret key to make."""
    return absolute(f"{path}/{_signer().get_signature(path).decode()}")


def is_signed(path: str, signature: str) -> bool:
    return _signer().verify_signature(path, signature)


def _signer() -> Signer:
    return Signer(current_app.config["SECRET_KEY"], "mailed-link", digest_method=hashlib.sha256)
