"""Keeping a claimed mail from other workers while the mail server takes its time."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, Thread

from flask import Flask
from flask.globals import app_ctx
from sqlalchemy import update
from sqlalchemy.exc import SQLAlchemyError

from portal.core import clock
from portal.core.db import db
from portal.core.errors import Busy
from portal.core.transactions import transaction
from portal.outbox.attempts import LEASE
from portal.outbox.models import Mail

RENEW_EVERY_SECONDS = 30


@contextmanager
def kept_alive(mail_id: int) -> Iterator[None]:
    """Renew the claim on this mail, from another thread, for as long as the block runs.

    One long lease would do too, but then the mail of a worker that died would wait as long.
    """
    done = Event()
    renewing = Thread(target=_renew_until, args=[done, app_ctx.app, mail_id])
    renewing.start()
    try:
        yield
    finally:
        done.set()
        renewing.join()  # A late renewal would overwrite the due time that the caller sets next.


def _renew_until(done: Event, app: Flask, mail_id: int) -> None:
    while not done.wait(RENEW_EVERY_SECONDS):
        try:
            with app.app_context(), transaction():
                claimed = update(Mail).where(Mail.id == mail_id)
                db.session.execute(claimed.values(due_at=clock.now() + LEASE))
        except (SQLAlchemyError, Busy):  # The lease outlasts a few failed renewals.
            app.logger.exception("The claim on mail %s could not be renewed", mail_id)
