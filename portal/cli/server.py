"""Runs the application under granian, the WSGI server of `portal serve` and `portal demo`."""

import gc
import socket
from collections.abc import Callable
from functools import partial

from flask import Flask
from granian import Granian
from granian.constants import Interfaces
from granian.log import LogLevels

from portal.core.errors import Misconfigured
from portal.core.i18n import _

# Enough that a password hash or a wait for a lock does not hold up a worker's other requests.
_THREADS_PER_WORKER = 4
_SECONDS_TO_FINISH_REQUESTS = 10


def require_free_port(host: str, port: int) -> str:
    """Return the host's IP address, or raise `Misconfigured` if the port cannot be listened on.

    Granian itself would silently share a port with another granian.
    """
    try:
        family, *_rest, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        socket.create_server((host, port), family=family).close()
    except OSError as error:
        raise Misconfigured(
            _("Cannot listen on %(host)s:%(port)s: %(cause)s", host=host, port=port, cause=error)
        ) from None
    return str(address[0])


def run(
    load_app: Callable[[], Flask],
    *,
    address: str,
    port: int,
    workers: int,
    threads: int = _THREADS_PER_WORKER,
) -> None:
    """Serve until interrupted. Each worker process calls `load_app` for itself."""
    Granian(
        "portal",
        address=address,
        port=port,
        interface=Interfaces.WSGI,
        workers=workers,
        blocking_threads=threads,
        websockets=False,
        log_level=LogLevels.error,
        respawn_failed_workers=True,
        workers_kill_timeout=_SECONDS_TO_FINISH_REQUESTS,
    ).serve(target_loader=partial(_load_for_good, load_app), wrap_loader=False)


def _load_for_good(load_app: Callable[[], Flask]) -> Flask:
    """Load the application, and spare its objects the garbage collector's passes.

    A page makes thousands of short-lived objects, and by default every 700 start a pass.
    """
    app = load_app()
    gc.freeze()
    gc.set_threshold(20_000)
    return app
