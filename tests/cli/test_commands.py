import re
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from portal.accounts import tokens, users
from portal.app import create_app
from tests.support.site import CATALOG


def test_a_command_before_init_says_what_to_run(portal, monkeypatch):
    assert "Run: portal init" in portal("catalog", "dump").stderr
    monkeypatch.setenv("PORTAL_SECRET_KEY", "a-key-from-the-environment")
    result = portal("serve")
    assert (result.exit_code, "Run: portal init" in result.stderr) == (1, True)


def test_init_is_safe_to_repeat(portal):
    portal("init")
    key = Path("instance/secret_key")
    first = key.read_text()
    portal("users", "create", "ann@example.com", input="long enough\nlong enough\n")
    assert portal("init").exit_code == 0
    assert (key.read_text(), key.stat().st_mode & 0o777) == (first, 0o600)
    again = portal("users", "create", "ANN@example.com", "--password", "long enough")
    assert (again.exit_code, again.stderr) == (
        1,
        "Error: email: This address already has an account.\n",
    )


def test_the_example_needs_no_site_and_loads_with_no_warning(portal):
    example = portal("catalog", "example").stdout
    portal("init")
    assert portal("catalog", "load", "-", input=example).output == "Loaded 4 types.\n"
    careless = example.replace('extension = "extend_same_actual"', "")
    assert "“Team” would wait" in portal("catalog", "load", "-", input=careless).stderr


def test_the_catalog_loads_and_dumps(portal):
    portal("init")
    Path("catalog.toml").write_bytes(CATALOG)
    assert portal("catalog", "load", "catalog.toml").stdout == "Loaded 9 types.\n"
    dumped = portal("catalog", "dump").stdout
    assert portal("catalog", "load", "-", input=dumped).stdout == "Loaded 9 types.\n"


def test_a_new_admin_and_a_token_for_everything_have_their_rights(portal):
    portal("init")
    portal("users", "create", "ann@example.com", "--password", "long enough", "--role", "admin")
    token = portal("tokens", "create", "Shop", "--all").stdout.strip()
    with create_app().app_context():
        assert users.get("ann@example.com").role == "admin"
        assert tokens.find_api_token(token).allows("payments/create")


def test_a_token_is_printed_alone_and_an_unknown_endpoint_refused(portal):
    portal("init")
    made = portal("tokens", "create", "Shop", "--allow", "users/create", "payments/create")
    assert re.fullmatch(r"[a-z0-9]{32}\n", made.stdout)
    refused = portal("tokens", "create", "Shop", "--allow", "users/craete")
    assert (refused.exit_code, refused.stdout) == (1, "")
    assert "users/craete: Choose one of" in refused.stderr


@pytest.mark.one_database
def test_a_busy_port_and_an_unreachable_database_get_one_line(portal, monkeypatch):
    portal("init")
    with socket.create_server(("127.0.0.1", 0), reuse_port=True) as taken:
        port = taken.getsockname()[1]
        assert portal("serve", "--port", port).stderr.startswith("Error: Cannot listen on")
    monkeypatch.setenv("PORTAL_DATABASE_URL", f"postgresql://portal@127.0.0.1:{port}/portal")
    assert re.fullmatch("Error: The database cannot be used: .*\n", portal("init").stderr)


def test_the_list_of_commands_loads_no_application():
    command = [sys.executable, "-X", "importtime", "-m", "portal", "--help"]
    shown = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "Serve a sample site" in shown.stdout
    assert " click" in shown.stderr
    assert "flask" not in shown.stderr
