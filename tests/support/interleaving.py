"""Runs two pieces of work on PostgreSQL in an exact order of steps, with no timing to rely on."""

import re
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from flask import current_app
from sqlalchemy import event, text

from portal.core.db import db

WAITERS = text("SELECT count(*) FROM pg_locks WHERE NOT granted")


def interleave(first, second, *, pause_before="COMMIT"):
    """Pause `first` before a statement, run `second` until it waits or ends, then finish both.

    `pause_before` is a pattern for the statement's start, or a function that picks it. Return what
    the two return.
    """
    app, engine = current_app._get_current_object(), db.engine
    is_the_place = pause_before if callable(pause_before) else re.compile(pause_before).match
    paused, may_go_on, this_thread = threading.Event(), threading.Event(), threading.local()

    def pause(statement):
        if this_thread.__dict__.get("is_first") and not paused.is_set() and is_the_place(statement):
            paused.set()
            may_go_on.wait()

    def run(work):
        this_thread.is_first = work is first
        with app.app_context():
            return work()

    db.session.commit()
    with _before_each_statement(engine, pause), ThreadPoolExecutor(2) as pool:
        try:
            one = pool.submit(run, first)
            _wait_until(lambda: paused.is_set() or one.done())
            assert paused.is_set(), f"It ended with {one.result()} before it could be paused"
            other = pool.submit(run, second)
            with engine.connect() as connection:
                _wait_until(lambda: other.done() or connection.scalar(WAITERS))
        finally:
            may_go_on.set()
        return one.result(), other.result()


@contextmanager
def _before_each_statement(engine, call):
    listeners = {
        "before_cursor_execute": lambda _connection, _cursor, statement, *_rest: call(statement),
        "commit": lambda _connection: call("COMMIT"),
    }
    for name, listener in listeners.items():
        event.listen(engine, name, listener)
    try:
        yield
    finally:
        for name, listener in listeners.items():
            event.remove(engine, name, listener)


def _wait_until(condition):
    while not condition():
        time.sleep(0.002)
