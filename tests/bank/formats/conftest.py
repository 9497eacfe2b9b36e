import pytest
from flask import Flask
from flask_babel import Babel

from portal.core import formats


@pytest.fixture(autouse=True)
def _english(monkeypatch):
    """Let messages be put together without a site or a database."""
    Babel(app := Flask(__name__))
    monkeypatch.setattr(formats, "_conventions", lambda: "en")
    with app.app_context():
        yield
