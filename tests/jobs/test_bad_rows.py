"""A row that fails holds up no other, and staff and monitors are told."""

from dataclasses import replace

import pytest
from sqlalchemy import select, text

from portal.billing import charging
from portal.core import clock
from portal.core.db import db
from portal.core.due_rows import DueRows, RowsPutOff, Setback
from portal.core.errors import Busy
from portal.core.transactions import transaction
from portal.jobs import worker
from portal.jobs.timetable import Job, all_jobs
from portal.orders import awaited_transfers
from portal.outbox import rendering
from portal.payments.models import Payment
from portal.plans import holding
from portal.renewals import renewal_steps
from tests.support import story
from tests.support.mail import queue

DUE = "2028-03-07 10:00"


@pytest.fixture
def health(visit):
    return lambda: visit().get("/healthz").response.json


@pytest.fixture
def renewals(pay_by_card, owner, ann, bob):
    for user in (owner, ann, bob):
        pay_by_card(user, auto_renew="y")
    story.work()


def setbacks():
    return db.session.scalars(select(Setback)).all()


def break_renewal_of(user, patch):
    step = renewal_steps.take_step

    def fail_for_one(plan, **options):
        if plan.user_id == user.id:
            raise AssertionError  # It has no text.
        return step(plan, **options)

    patch.setattr(renewal_steps, "take_step", fail_for_one)


def test_a_renewal_that_raises_is_put_off_and_shown_while_the_others_are_charged(
    renewals, bank, owner, visit, time, health, monkeypatch
):
    time.set(DUE)
    support = visit(story.person("support@example.com", role="support"))
    with monkeypatch.context() as patch:
        break_renewal_of(owner, patch)
        assert [type(error) for error in story.work()] == [RowsPutOff]
        assert len(bank.charged) == 3 + 2
        assert story.work() == []
        assert health()["jobs"] == {"card_renewals": "failing"}
        time.passes(minutes=5)
        story.work()
    page = support.get("/admin/").follow("1 item fails, and was put off.")
    assert "AssertionError Failures: 2." in page.text
    assert page.follow(f"Customer {owner.id}").status == 200
    page.submit("Try again now")
    story.work()
    assert len(bank.charged) == 3 + 3
    assert health() == {"status": "ok", "database": "ok", "worker": "ok"}


@pytest.mark.breaks_data
def test_a_row_that_cannot_even_be_read_holds_up_no_other(renewals, bank, owner, time):
    with transaction():
        spoil = text("UPDATE plans SET length = 'nonsense' WHERE user_id = :id")
        db.session.execute(spoil, {"id": owner.id})
    time.set(DUE)
    story.work()
    assert len(bank.charged) == 3 + 2
    assert [each.job for each in setbacks()] == ["card_renewals"]


def test_a_bad_row_undoes_nothing_of_its_batch_and_goes_once_it_is_not_due(owner, ann, bob, time):
    def cancel(payments):
        awaited_transfers.LAPSED_ORDERS.handle(payments)
        if orders[1] in payments:
            db.session.execute(text("SELECT no_such_column FROM payments"))

    orders = [story.order(user, "web_year") for user in (owner, ann, bob)]
    with transaction():
        for payment in orders:
            payment.due_on = clock.today()
    time.passes(days=90)
    job = replace(awaited_transfers.LAPSED_ORDERS, handle=cancel)
    with pytest.raises(RowsPutOff):
        list(job.run())
    assert [each.status for each in orders] == ["canceled", "pending", "canceled"]
    story.settle(orders[1])
    time.passes(minutes=5)
    list(job.run())
    assert setbacks() == []


@pytest.mark.one_database
def test_a_busy_database_is_no_fault_of_a_row(owner):
    def wait_in_vain(_payments):
        raise Busy(seconds=1)

    story.order(owner, "web_year")
    with pytest.raises(Busy):
        list(DueRows("any", Payment, lambda: select(Payment), wait_in_vain).run())
    assert setbacks() == []


@pytest.mark.one_database
def test_a_card_service_that_is_down_is_not_asked_for_every_renewal(bank, pay_by_card, time):
    for user in story.people(7):
        pay_by_card(user, auto_renew="y")
    time.set(DUE)
    bank.is_down = True
    assert "does not answer" in str(worker.run(Job("card_renewals", 60, charging.RENEWALS.run)))
    assert len(setbacks()) == 5
    bank.is_down = False
    time.passes(minutes=5)
    assert story.work() == []
    assert (len(bank.charged), setbacks()) == (14, [])


@pytest.mark.one_database
def test_one_refund_that_cannot_be_looked_up_hides_no_other(renewals, bank, owner, ann, bob, time):
    for charge in bank.all("charge"):
        bank.refund(10000, charge)
    del bank.objects[bank.all("charge")[-1]["payment_intent"]]
    story.work()
    assert [holding.held_by(user)[0].is_on for user in (owner, ann, bob)] == [False, False, True]
    assert [each.job for each in setbacks()] == ["card_changes"]


@pytest.mark.one_database
class TestHealth:
    def test_a_job_whose_error_has_no_text_is_failing(self, app, health, support):
        def fail():
            raise KeyError
            yield

        worker.run(Job("figures", 60, fail))
        assert health()["worker"] == "failing"
        assert "Background job figures : KeyError" in support.get("/admin/").text

    def test_runs_under_a_clock_that_was_ahead_do_not_count(self, app, health, time):
        time.passes(days=4)
        story.work()
        time.passes(days=-4)
        assert health()["worker"] == "quiet"
        story.work()
        assert health()["worker"] == "ok"

    def test_a_job_that_stops_reporting_while_others_go_on_is_stuck(self, app, health, time):
        story.work()
        time.passes(minutes=7)
        for job in all_jobs():
            if job.name != "gifts":
                worker.run(job)
        assert health()["jobs"] == {"gifts": "stuck"}

    def test_a_job_that_the_settings_no_longer_have_is_not_stuck(self, app, health, time):
        worker.run(Job("card_renewals", 60, lambda: iter(())))
        time.passes(days=1)
        worker.announce(all_jobs())
        story.work()
        assert health()["worker"] == "ok"

    def test_a_job_that_never_gets_to_the_end_is_behind(self, app, health, time):
        def plod():
            time.passes(minutes=16)
            yield
            seen.append(health()["jobs"])

        seen = []
        worker.run(Job("gifts", 10, plod))
        time.passes(minutes=1)
        story.work()
        assert seen == [{"gifts": "behind"}]
        assert health()["worker"] == "ok"

    def test_mail_that_waits_for_long_is_behind(self, smtp, health, time):
        queue("a@example.com")
        time.passes(minutes=16)
        worker.run(all_jobs()[0])
        assert health()["jobs"] == {"mail": "behind"}

    def test_a_mail_that_cannot_be_made_shows_before_it_is_given_up(
        self, smtp, health, time, monkeypatch
    ):
        monkeypatch.setattr(rendering, "message", lambda *_arguments: 1 / 0)
        queue("a@example.com")
        for _ in range(5):
            time.passes(minutes=10)
            story.work()
        assert health()["jobs"] == {"mail": "failing"}

    def test_a_job_that_never_reports_is_stuck(self, app, health, time):
        worker.announce([*all_jobs(), Job("card_renewals", 60, lambda: iter(()))])
        time.passes(minutes=7)
        story.work()
        assert health()["jobs"] == {"card_renewals": "stuck"}

    def test_an_overlapping_run_that_does_nothing_clears_no_failure(self, app, health):
        worker.run(Job("mail", 2, lambda: 1 / 0))
        worker.run(Job("mail", 2, lambda: iter(())), is_extra=True)
        assert health()["jobs"] == {"mail": "failing"}
