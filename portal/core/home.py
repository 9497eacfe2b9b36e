"""The site's data folder (`PORTAL_HOME`), and the secret key that is kept in it."""

import secrets
from contextlib import suppress

from portal.core.errors import Misconfigured
from portal.core.i18n import _
from portal.core.settings import Settings

_KEY_FILE = "secret_key"


def prepare(settings: Settings) -> None:
    """Create the data folder and a secret key if they are missing. What exists is left alone."""
    settings.home.mkdir(mode=0o700, parents=True, exist_ok=True)
    if settings.secret_key:
        return
    path = settings.home / _KEY_FILE
    with suppress(FileExistsError):
        path.touch(mode=0o600, exist_ok=False)
    if not path.read_text().strip():
        path.write_text(secrets.token_hex(32))


def secret_key(settings: Settings) -> str:
    """Return the secret key from the settings or the data folder, or raise `Misconfigured`."""
    with suppress(FileNotFoundError):
        if key := settings.secret_key or (settings.home / _KEY_FILE).read_text().strip():
            return key
    raise Misconfigured(_("There is no site in %(home)s. Run: portal init", home=settings.home))
