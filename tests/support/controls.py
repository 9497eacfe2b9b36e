"""A test marked `race` runs once more as its own control: without the guards, it must fail."""

import pytest
from sqlalchemy.exc import IntegrityError

from tests.support import unguarded


def is_control(item):
    return hasattr(item, "callspec") and item.callspec.id == "control"


@pytest.fixture(autouse=True)
def _servers_of_a_control_are_unguarded(request, monkeypatch):
    if is_control(request.node):
        monkeypatch.setenv("PORTAL_PLUGINS", unguarded.__name__)


@pytest.hookimpl(wrapper=True)
def pytest_pyfunc_call(pyfuncitem):
    if not is_control(pyfuncitem):
        return (yield)
    with unguarded.no_guards(), pytest.raises((AssertionError, IntegrityError)):
        yield
    return True
