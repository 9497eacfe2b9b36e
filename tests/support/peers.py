"""Independent OpenID software from npm. `make test-all` installs it."""

import subprocess
from contextlib import contextmanager, suppress
from socket import create_connection

import pytest

from tests.support import docs
from tests.support.servers import free_port, running, wait_for

FOLDER = docs.ROOT / "tests" / "peers"


def require_installed():
    if not (FOLDER / "node_modules").exists():
        pytest.skip("Run npm install in tests/peers")


def is_listening(port):
    with suppress(OSError), create_connection(("127.0.0.1", port)):
        return True


@contextmanager
def oidc_provider(redirect_uri):
    """Yields the issuer."""
    require_installed()
    port = free_port()
    command = ["node", "provider.js", port, redirect_uri]
    with running(command, cwd=FOLDER, stderr=subprocess.DEVNULL):
        wait_for(lambda: is_listening(port))
        yield f"http://localhost:{port}"
