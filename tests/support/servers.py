"""The real commands, in processes of their own."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from http.client import HTTPConnection
from threading import Barrier

import pytest
import requests
from bs4 import BeautifulSoup
from flask import current_app

from portal.core.db import db
from tests.support import docs


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def wait_for(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        if time.monotonic() > deadline:  # No assertion, which a race's control would welcome.
            raise TimeoutError(f"Gave up waiting for {condition}")
        time.sleep(0.05)
    return result


def call(port, method, path, body=None, token=None, headers=None, timeout=60, **options):
    connection = HTTPConnection("127.0.0.1", port, timeout=timeout)
    headers = (headers or {}) | ({"Authorization": f"Bearer {token}"} if token else {})
    try:
        payload = json.dumps(body) if isinstance(body, dict) else body
        connection.request(method, path, payload, headers, **options)
        response = connection.getresponse()
        text = response.read().decode(errors="replace")
    finally:
        connection.close()
    return response.status, json.loads(text) if path.startswith("/api/v1") else text


def browser():
    session = requests.Session()
    session.trust_env = False
    return session


def submit(session, url, fields, **options):
    """Post the form of this page."""
    form = BeautifulSoup(session.get(url).text, "html.parser")
    token = form.select_one("[name=csrf_token]")["value"]
    return session.post(url, fields | {"csrf_token": token}, **options)


def is_serving(port):
    with suppress(OSError):
        return call(port, "GET", "/login")[0] == 200


@contextmanager
def running(command, **options):
    """A process whose whole group is gone when the block ends."""
    process = subprocess.Popen([str(part) for part in command], start_new_session=True, **options)
    try:
        yield process
    finally:
        process.terminate()
        with suppress(subprocess.TimeoutExpired):
            process.wait(10)
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def environment_of(settings):
    names = ("home", "database_url", "secret_key", "base_url", "timezone")
    own = {f"PORTAL_{name.upper()}": str(getattr(settings, name)) for name in names}
    own["PORTAL_GATEWAYS"] = " ".join(settings.gateways)
    return os.environ | own | {"PYTHONPATH": str(docs.ROOT)}  # For the tests' own plugins.


@pytest.fixture
def start_portal(app, tmp_path):
    """Starts `portal ARGUMENTS` on the test's own database."""
    with ExitStack() as stack:

        def start(*arguments, **variables):
            environment = environment_of(app.config["SETTINGS"]) | variables
            command = [sys.executable, "-m", "portal", *arguments]
            return stack.enter_context(running(command, env=environment, cwd=tmp_path))

        yield start


@pytest.fixture
def server(start_portal):
    """The port of a `portal serve` with two worker processes."""
    port = free_port()
    start_portal("serve", "--port", port, "--workers", 2)
    wait_for(lambda: is_serving(port))
    return port


def at_once(work, arguments):
    """Run the work once for each argument, in threads that start together."""
    app, barrier = current_app._get_current_object(), Barrier(len(arguments))
    db.session.commit()

    def run(argument):
        with app.app_context():
            barrier.wait()
            return work(argument)

    with ThreadPoolExecutor(len(arguments)) as pool:
        return list(pool.map(run, arguments))
