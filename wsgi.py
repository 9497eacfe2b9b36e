"""The application, for any WSGI server and for the `flask` command."""

from portal.app import create_app
from portal.core.errors import PortalError

try:
    app = create_app()
except PortalError as error:
    raise SystemExit(error.message) from None
