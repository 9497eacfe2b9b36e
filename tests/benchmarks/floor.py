"""The least that could do the work: bare Flask and SQLAlchemy Core, on the portal's tables."""

import sys
from random import randint

from flask import Flask, render_template, request
from sqlalchemy import bindparam, create_engine, select

from portal.cli import server
from portal.core import clock
from portal.core.db import tune
from portal.core.settings import load_settings
from portal.family.history import HistoryEntry
from portal.family.models import Seat
from portal.outbox.models import Mail
from portal.subscriptions.models import Subscription

subscriptions, seats, history, mails = (
    model.__table__ for model in (Subscription, Seat, HistoryEntry, Mail)
)
LOOK_UP = select(subscriptions.c.id, subscriptions.c.start_at, subscriptions.c.end_at).where(
    subscriptions.c.user_id == bindparam("user_id")
)
CLAIM = seats.update().where(seats.c.code == bindparam("wanted"), seats.c.status == "created")


PAGE = """<!doctype html><title>Links</title>
<ul>{% for number in range(30) %}
<li><a href="/link/{{ number }}">{{ rows[number % 3].id }}</a></li>
{% endfor %}</ul>"""


def write(engine, user_id, code):
    """One conditional update and three inserts, committed. They suit a site with one family."""
    now = clock.now()
    with engine.begin() as connection:
        child = {"type_id": 1, "kind": "family", "is_paid": True, "start_at": now, "end_at": now}
        inserted = connection.execute(subscriptions.insert(), child | {"user_id": user_id})
        taken = {"member_id": user_id, "subscription_id": inserted.inserted_primary_key[0]}
        if not connection.execute(CLAIM, taken | {"wanted": code, "status": "accepted"}).rowcount:
            raise LookupError(code)
        entry = {"family_id": 1, "change": "activated", "actor_kind": "customer", "details": {}}
        connection.execute(history.insert(), entry | {"person_id": user_id})
        mail = {"notice": "welcome", "priority": 1, "recipient": "a@example.com", "locale": "en"}
        connection.execute(
            mails.insert(), mail | {"variables": {}, "created_at": now, "due_at": now}
        )


def create_app():
    app, engine = Flask(__name__), create_engine(load_settings().database)
    tune(engine)
    # As in the portal, a lone read on PostgreSQL saves the round trips of a transaction.
    is_remote = engine.dialect.name == "postgresql"
    reading = engine.execution_options(isolation_level="AUTOCOMMIT") if is_remote else engine

    def user_id():
        return int(request.headers["Authorization"].removeprefix("Bearer t"))

    @app.get("/login")
    def is_up():
        return ""

    @app.get("/api/v1/users/subscriptions")
    def look_up():
        with reading.connect() as connection:
            rows = connection.execute(LOOK_UP, {"user_id": user_id()})
            return {"subscriptions": [[id_, a.isoformat(), b.isoformat()] for id_, a, b in rows]}

    template = app.jinja_env.from_string(PAGE)

    @app.get("/page")
    def page():
        readers = ({"user_id": randint(1, 10_000)} for _ in range(3))
        with engine.connect() as connection:
            rows = [connection.execute(LOOK_UP, reader).first() for reader in readers]
        return render_template(template, rows=rows)

    @app.post("/api/v1/family/activate")
    def activate():
        write(engine, user_id(), request.json["code"])
        return {"status": "ok"}

    return app


if __name__ == "__main__":
    port, workers, threads = map(int, sys.argv[1:])
    server.run(create_app, address="127.0.0.1", port=port, workers=workers, threads=threads)
