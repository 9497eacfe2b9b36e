import json

import pytest
from sqlalchemy import delete

from portal.accounts import users
from portal.cli import main
from portal.core.db import db
from portal.core.transactions import transaction
from tests.remp import old_site
from tests.support import story

ZONE = ("--timezone", "Europe/Bratislava")


def person(name):
    return users.get(f"{name}@example.com")


def without_chance():
    """Every row, less the values that are random or say when the import ran."""
    chance = {"uuid", "code", "key", "expires_at", "created_at", "counted_since", "at"}
    return {
        table: sorted(
            str({k: v for k, v in row._asdict().items() if k not in chance}) for row in rows
        )
        for table, rows in story.everything().items()
    }


def charges(bank):
    intents = [each for each in bank.objects.values() if each.get("object") == "payment_intent"]
    return sorted((each["payment_method"], each["amount"]) for each in intents)


def know_cards(bank, *names):
    for name in names:
        card = {"brand": "visa", "last4": "4242", "exp_month": 12, "exp_year": 2030}
        method = {"id": f"pm_{name}", "object": "payment_method", "type": "card", "card": card}
        bank.objects[f"pm_{name}"] = method | {"customer": f"cus_{name}"}
        bank.objects[f"cus_{name}"] = {"id": f"cus_{name}", "object": "customer"}


def empty_the_site():
    with transaction():
        for table in reversed(db.metadata.sorted_tables):
            db.session.execute(delete(table))
        db.session.expunge_all()


@pytest.fixture
def old(app, new_remp):
    """REMP's site, and a portal with nothing in it."""
    empty_the_site()
    return old_site.fill(new_remp())


@pytest.fixture
def command(app):
    def run(*arguments):
        db.session.commit()
        with app.app_context():
            return app.test_cli_runner().invoke(
                main, ["import", "remp", *arguments], catch_exceptions=False
            )

    return run


@pytest.fixture
def move(old, command):
    """Imports, checks the exit code, and returns the report."""

    def run(*flags, exit_code=0):
        result = command(old.url, *ZONE, "--json", *flags)
        assert result.exit_code == exit_code, result.output[-3000:]
        return json.loads(result.stdout)

    return run
