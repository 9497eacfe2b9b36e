from contextlib import contextmanager
from functools import partial
from pathlib import Path

from portal.accounts import users
from portal.accounts.models import MailedLink, Strike, UserToken
from portal.core.db import db
from portal.jobs import pruning
from portal.outbox.models import Mail
from tests.support import story
from tests.support.clients import Api


def test_health_follows_the_worker(visit, time):
    def health():
        page = visit().get("/healthz")
        return page.status, *page.response.json.values()

    story.work()
    assert health() == (200, "ok", "ok", "ok")
    time.passes(minutes=6)
    assert health() == (200, "ok", "degraded", "quiet")


def test_without_its_database_the_site_says_so_and_then_recovers(
    request, database, app, visit, ann, real_time
):
    db.session.close()
    db.engine.dispose()  # The pool tells stale connections by their age, so the clock must run.
    ann = users.get("ann@example.com")
    browser, reader = visit(ann), Api(app).as_user(ann)
    db.session.close()
    with outage(request, database):
        health = browser.get("/healthz")
        assert (health.status, health.response.json["database"]) == (503, "down")
        assert browser.get("/subscriptions").status == 503
        assert reader.get("users/subscriptions").headers["Retry-After"] == "5"
    assert browser.get("/subscriptions").status == 200


@contextmanager
def outage(request, database):
    if database == "postgresql":
        server = request.getfixturevalue("postgresql")
        stop, start = server.stop, server.start
    else:
        folder = Path(db.engine.url.database).parent
        away = folder.with_suffix(".away")
        db.engine.dispose()
        stop, start = partial(folder.rename, away), partial(away.rename, folder)
    stop()
    try:
        yield
    finally:
        start()


def test_only_spent_rows_are_pruned(app, smtp, configure, visit, ann, time):
    def use_the_site():
        visit(ann).get("/forgot-password").submit("Send the link", email=ann.email)

    def counts():
        return [story.count_of(model) for model in (Strike, UserToken, MailedLink, Mail)]

    use_the_site()
    story.work()
    use_the_site()  # Its mail stays queued.
    time.passes(days=366)
    use_the_site()
    assert counts() == [6, 3, 3, 3]
    list(pruning.prune())
    assert counts() == [2, 1, 1, 2]
