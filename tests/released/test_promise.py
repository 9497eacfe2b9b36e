"""All that a release offered to other programs is still offered, in the same shape."""

import runpy
from pathlib import Path

import pytest
from flask import Flask

from portal.core import home
from portal.core.settings import Settings
from tests.released import offered

STORED = {
    line for path in Path(__file__).parent.glob("*.txt") for line in path.read_text().splitlines()
}


def find_broken(promised, app, current):
    def holds(fact):
        if fact.startswith("route "):
            _word, method, path = fact.split()
            return app.url_map.bind("localhost").test(path, method)
        takes_any_text = f"{fact.rpartition(' value ')[0]} value *" in current
        return fact in current or takes_any_text

    return sorted(fact for fact in promised if not holds(fact))


@pytest.mark.one_database
def test_nothing_that_was_released_has_gone_or_changed_shape(app, pretend_bank):
    current = offered.facts(app)
    assert find_broken(STORED, app, current) == []

    never_offered = [
        "api POST /payments/create takes body.status value lost",
        "command portal serve --port = 8001",
        "route DELETE /login",
        "webhook payment.paid has amount as int",
    ]
    assert find_broken(never_offered, app, current) == never_offered


def test_wsgi_servers_find_the_application(tmp_path, monkeypatch):
    monkeypatch.setenv("PORTAL_HOME", str(tmp_path))
    home.prepare(Settings())
    module = runpy.run_path(str(Path(__file__).parents[2] / "wsgi.py"))
    assert isinstance(module["app"], Flask)
