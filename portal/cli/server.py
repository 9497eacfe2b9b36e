"""Runs the application under granian, the WSGI server of `portal serve` and `portal demo`."""

import gc
import signal
import socket
import sys
from collections.abc import Callable
from functools import partial
from wsgiref.types import WSGIApplication

from flask import Flask
from granian import Granian
from granian.constants import Interfaces
from granian.log import LogLevels

from portal.api import shortcut
from portal.core import lanes
from portal.core.errors import Misconfigured
from portal.core.i18n import _

_SECONDS_TO_FINISH_REQUESTS = 10
# A short request lets go of Python's lock several times, and by default waits 5 ms to get it back
# from a thread that is computing.
_SWITCH_EVERY_SECONDS = 0.0003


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
    threads: int = lanes.THREADS,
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


def _load_for_good(load_app: Callable[[], Flask]) -> WSGIApplication:
    """Load the application, and spare its objects the garbage collector's passes.

    A page makes thousands of short-lived objects, and by default every 700 start a pass.
    """
    # Until granian sets its own handlers, a worker would miss a stop, and be killed at work.
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, lambda *_where: sys.exit())
    app = load_app()
    gc.freeze()
    gc.set_threshold(20_000)
    sys.setswitchinterval(_SWITCH_EVERY_SECONDS)
    return lanes.Lanes(app, is_urgent=shortcut.is_paywalls)
