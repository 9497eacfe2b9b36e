"""Slow work is bounded in each process, and the paywall waits for none of it."""

import io
from concurrent.futures import ThreadPoolExecutor, as_completed
from functools import wraps
from itertools import islice
from threading import Event

import pytest

from portal.accounts import passwords
from portal.api import shortcut
from portal.billing import stripe_gateway
from portal.core import lanes
from portal.core.db import db
from portal.core.output import pdf
from portal.core.transactions import transaction
from portal.payments import ledger
from portal.web import health
from tests.support import story
from tests.support.clients import Api, Visitor
from tests.support.servers import wait_for
from tests.support.statements import zipped
from tests.support.workbooks import xlsx, xlsx_row

pytestmark = pytest.mark.one_database


@pytest.fixture
def served(app, monkeypatch):
    """The application as `portal serve` runs it."""
    monkeypatch.setattr(app, "wsgi_app", lanes.Lanes(app.wsgi_app, shortcut.is_paywalls))
    yield
    assert not lanes.is_any_request_at_work()  # Else later tests would find the lanes taken.


@pytest.fixture
def crowd(app, served, ann, monkeypatch):
    """Makes two more requests than a lane holds, and returns what those two are answered."""
    reader = Api(app).as_user(ann)

    def rush(lane_name, hangs_in, request, size=2):
        def hang(*arguments, **options):
            lets_go.wait(60)
            return work(*arguments, **options)

        def ask():
            with app.app_context():
                return request()

        lets_go, work = Event(), getattr(*hangs_in)
        monkeypatch.setattr(*hangs_in, hang)
        monkeypatch.setattr(lanes, lane_name, lanes.Lane(at_once=1, waiting=size - 1))
        db.session.commit()
        with ThreadPoolExecutor(size + 2) as pool:
            asked = [pool.submit(ask) for _ in range(size + 2)]
            try:
                refused = [each.result() for each in islice(as_completed(asked, 30), 2)]
                assert reader.get("users/subscriptions").status_code == 200
                assert Visitor(app).get("/login").status == 200
            finally:
                lets_go.set()
        return refused, [each.result() for each in asked]

    return rush


def test_sign_ins(app, crowd):
    def sign_in():
        return Api(app).post("users/login", email="ann@example.com", password=story.PASSWORD)

    refused, answers = crowd("PASSWORDS", (passwords, "_verify"), sign_in, size=6)
    assert [each.headers["Retry-After"] for each in refused] == ["5", "5"]
    assert sorted(each.status_code for each in answers) == [200] * 6 + [503] * 2


def test_pdfs(app, crowd, ann):
    path = f"{story.order(ann, 'web_year').path}/document.pdf"
    _refused, pages = crowd("PDFS", (pdf.Sheet, "file"), lambda: Visitor(app).get(path))
    assert sorted(each.status for each in pages) == [200, 200, 503, 503]


def test_checkouts_keep_their_orders_and_are_told_to_try_again(app, crowd, bank, visit):
    buyers = story.people(4)
    forms = [visit(each).get("/buy/web_year") for each in buyers]
    hangs_in = (stripe_gateway, "_open_session")

    def order():
        form = forms.pop()
        fields = {e["name"]: e.get("value", "") for e in form.html.select("[type=hidden]")}
        page = form.visitor.open(
            "POST", form.url, follow=False, data=fields | {"gateway": "stripe"}
        )
        return form.visitor, page.response.location

    refused, _all = crowd("CARD_SERVICE", hangs_in, order)
    for visitor, location in refused:
        assert "try again in a minute" in visitor.get(location).response.text
    assert [len(ledger.made_by(each)) for each in buyers] == [1] * 4


def test_writers_that_wait_for_sqlite(app, served, api, ann, monkeypatch):
    def register(number):
        with app.app_context():
            return api.post("users/create", email=f"p{number}@example.com").status_code

    monkeypatch.setattr(lanes, "WRITE_LOCK", lanes.Lane(at_once=5, waiting=0))
    with ThreadPoolExecutor(7) as pool, transaction():
        asked = [pool.submit(register, number) for number in range(7)]
        assert [each.result() for each in islice(as_completed(asked, 20), 2)] == [503, 503]
        assert pool.submit(lambda: app.test_client().get("/healthz").status_code).result() == 200
    assert sorted(each.result() for each in asked) == [200] * 5 + [503] * 2


def test_an_export_keeps_its_place_until_it_is_sent(app, served, admin, monkeypatch):
    def export(*, buffered=False):
        with app.app_context():
            return admin.client.get("/admin/customers/export.csv", buffered=buffered)

    monkeypatch.setattr(lanes, "DOWNLOADS", lanes.Lane(at_once=1, waiting=0))
    db.session.commit()
    unsent = export()
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(export).result().status_code == 503
        unsent.close()
        assert pool.submit(export, buffered=True).result().text.count("admin@example.com") == 1


def test_a_workbook_that_must_wait_is_not_called_damaged(served, owner, visit, admin, monkeypatch):
    path = f"/families/{story.buy_term(owner).family_id}/invite-list"
    monkeypatch.setattr(lanes, "UPLOADS", lanes.Lane(at_once=0, waiting=0))
    for browser, url, content in [
        (visit(owner), path, xlsx(xlsx_row("a@example.com"))),
        (admin, "/admin/bank/", zipped({"a.csv": "Date,Amount\n2027-01-01,5.00\n"})),
        (visit(owner), path, b"a@example.com\n" * 50_000),
    ]:
        assert browser.post(url, {"file": (io.BytesIO(content), "file")}).status == 503
    short = {"file": (io.BytesIO(b"a@example.com"), "file")}
    assert visit(owner).post(path, short).status == 200


def test_a_line_lets_so_many_work_at_once_and_nobody_overtake():
    def work(number):
        with line:
            started.append(number)
            may_end[number].wait(60)

    line, started = lanes.Line(at_once=2), []
    may_end = [Event() for _ in range(5)]
    with ThreadPoolExecutor(5) as pool:
        for number in range(5):
            last = line._latest[-1]
            pool.submit(work, number)
            wait_for(lambda last=last: line._latest[-1] is not last)
        for number, event in enumerate(may_end):
            wait_for(lambda number=number: len(started) >= min(number + 2, 5))
            assert sorted(started) == list(range(min(number + 2, 5)))
            event.set()


def test_a_slow_page_does_not_hold_up_the_next(app, served, monkeypatch):
    def hang():
        has_started.set()
        lets_go.wait(60)
        return "slow"

    has_started, lets_go = Event(), Event()
    monkeypatch.setitem(app.view_functions, "health.report", wraps(health.report)(hang))
    with ThreadPoolExecutor(1) as pool:
        slow = pool.submit(app.test_client().get, "/healthz")
        assert has_started.wait(60)
        assert Visitor(app).get("/login").status == 200
        assert not slow.done()
        lets_go.set()
    assert slow.result().text == "slow"
