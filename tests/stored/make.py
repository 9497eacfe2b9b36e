"""`python -m tests.stored.make` stores a site as this version writes it, for later ones to open.

Run it once for each release that has a new migration. What it stored is never changed.
"""

import json
import sqlite3
from pathlib import Path
from tempfile import TemporaryDirectory

import pyotp
import time_machine
from sqlalchemy import select, update

from portal.accounts import throttles, tokens, two_step, users
from portal.app import create_app
from portal.backoffice import dashboard_figures, worker_status
from portal.bank import saved_layouts
from portal.bank.formats.layouts import Layout
from portal.billing import refunding
from portal.billing.models import CatchUp
from portal.core import clock, schema
from portal.core.db import db
from portal.core.output import files
from portal.core.settings import Settings
from portal.core.transactions import transaction
from portal.demo import bank, sample, steps
from portal.family.models import FormerJoinLink
from portal.gifts import card
from portal.gifts.models import Gift
from portal.outbox.models import WebhookEndpoint
from portal.payments import ledger
from portal.remp.models import ImportedRow
from tests.support import story
from tests.support.clients import Api

FOLDER = Path(__file__).parent
NOW = "2027-03-10T09:00:00+00:00"
SITE = {
    "secret_key": "only-for-stored-sites",
    "base_url": "http://portal.test",
    "timezone": "Europe/Bratislava",
    "seller": "Courier Ltd|1 Example Street",
    "seller_country": "SK",
}


def fill(app):
    """The sample, and a row in every table that it leaves empty. Returns what people hold."""
    sample.fill()
    parent, staff = (users.get(sample.PERSONAS[name]) for name in ("parent", "staff"))
    secret = two_step.new_secret()
    with transaction():
        user_token = tokens.issue(parent)
        two_step.set_up(staff, secret, pyotp.TOTP(secret).at(clock.now()), "")
        db.session.execute(update(WebhookEndpoint).values(is_on=False))  # Nothing answers there.
        files.replace_upload(card.UPLOAD_KEY, files.File("card.pdf", "application/pdf", b"%PDF-"))
        throttles.CODES_BY_ACCOUNT.count(parent.id)
        worker_status.record_run("mail", None)
        db.session.add(CatchUp(gateway=bank.PretendBank.code, read_until=clock.now()))
        saved_layouts.remember("stored", Layout(day=0, amount=1))
        db.session.add(
            ImportedRow(step="users", remp_id=7, target_id=parent.id, digest="", is_left=False)
        )
        db.session.add(FormerJoinLink(code="0" * 32))
        db.session.add(dashboard_figures.StoredFigures(figures=dashboard_figures.count()))
    refunding.refund_once(ledger.made_by(parent)[0], 100, key="stored", by=story.STAFF)
    calls = ("user/info", "users/subscriptions", "family/list")
    return {
        "password": sample.PASSWORD,
        "user_token": user_token,
        "api_token": story.api_token("content-access/list"),
        "two_step_secret": secret,
        "activation_link": steps.free_seats(parent)[0].url,
        "invitation_link": story.link_in("family_invitation", "iris.moreau@lumen.example.com"),
        "gift_link": db.session.scalars(select(Gift).where(Gift.code.is_not(None))).one().url,
        "answers": {name: Api(app, user_token).get(name).json for name in calls},
    }


def main():
    with TemporaryDirectory() as home, time_machine.travel(NOW, tick=False):
        app = create_app(Settings(_env_file=None, home=home, gateways=bank.GATEWAYS, **SITE))
        with app.app_context():
            schema.upgrade()
            held, version = fill(app), schema.version(db.engine)
            assert all(
                db.session.execute(table.select()).first() for table in db.metadata.sorted_tables
            )
            dump = "\n".join(sqlite3.connect(db.engine.url.database).iterdump())
    for suffix, text in {"sql": dump, "json": json.dumps(held, indent=1)}.items():
        with (FOLDER / f"{version}.{suffix}").open("x", encoding="utf-8") as file:
            file.write(text + "\n")


if __name__ == "__main__":
    main()
