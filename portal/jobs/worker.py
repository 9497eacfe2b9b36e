"""Running jobs: once, or on their schedule."""

import logging
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime
from multiprocessing.util import Finalize
from threading import Event, Lock
from time import monotonic

from apscheduler.executors.pool import ThreadPoolExecutor
from apscheduler.schedulers.background import BackgroundScheduler
from flask import Flask, current_app
from sqlalchemy.exc import DBAPIError

from portal.backoffice import worker_status
from portal.core import clock
from portal.core.db import db
from portal.core.due_rows import RowsPutOff
from portal.core.errors import PortalError, describe
from portal.core.settings import settings
from portal.core.transactions import transaction
from portal.jobs.timetable import Job, all_jobs
from portal.outbox import smtp_login
from portal.outbox.smtp import Connect

_LONGEST_PAUSE_SECONDS = 120


def run(job: Job, stopping: Event | None = None, *, is_extra: bool = False) -> Exception | None:
    """Run the job until nothing is due, or until `stopping` is set. Return its error, if any.

    A failure is logged, shown to staff and returned, never raised. A run that `is_extra` overlaps
    another, so that it finds nothing to do does not show that all is well.
    """
    started_at = clock.now()
    try:
        for _step in job.run():
            _report(job, busy_since=started_at)
            if stopping and stopping.is_set():
                break
        if not is_extra:
            _report(job)
    except Exception as error:
        db.session.rollback()
        is_of_rows = isinstance(error, RowsPutOff)  # Each of those is logged and shown already.
        if not is_of_rows:
            is_expected = isinstance(error, PortalError)
            current_app.logger.error("%s: %s", job.name, error, exc_info=not is_expected)
        with suppress(DBAPIError, PortalError):  # The database itself may be what failed.
            _report(job, error=None if is_of_rows else describe(error))
        return error
    return None


def announce(jobs: Sequence[Job]) -> None:
    """Say which jobs must report from now on. One that does not is stuck, and no other is."""
    with transaction():
        worker_status.expect({job.name: job.seconds for job in jobs})


def _report(job: Job, *, error: str | None = None, busy_since: datetime | None = None) -> None:
    """Record how the job's run went, for the status that staff see."""
    if worker_status.is_worth_recording(job.name, error):
        with transaction():
            worker_status.record_run(job.name, error, seconds=job.seconds, busy_since=busy_since)


class Worker:
    """Runs each job in a thread of its own, so that a slow one delays no other."""

    def __init__(self, app: Flask, connect: Connect | None = None) -> None:
        with app.app_context():
            jobs = all_jobs(connect)
            if warning := smtp_login.find_password_warning(settings.smtp_url):
                app.logger.warning(warning)
            with suppress(DBAPIError, PortalError):  # The worker outlasts a database that is down.
                announce(jobs)
        self._app = app
        self._stopping = Event()
        threads = ThreadPoolExecutor(sum(job.at_once for job in jobs))
        self._scheduler = BackgroundScheduler(timezone=UTC, executors={"default": threads})
        for job in jobs:
            self._scheduler.add_job(
                self._run,
                "interval",
                args=[job],
                seconds=job.seconds,
                next_run_time=datetime.now(UTC),
                coalesce=True,
                max_instances=job.at_once,
                misfire_grace_time=None,  # Else a run that is one second late is dropped.
            )
        # APScheduler warns of every wake-up that finds the job still busy, which is routine here.
        logging.getLogger("apscheduler").setLevel(logging.ERROR)
        # By job: the length of its pause after a failure, and when that pause ends.
        self._pauses: dict[str, tuple[float, float]] = {}
        self._first_runs = {job.name: Lock() for job in jobs}

    def start(self) -> None:
        self._scheduler.start()

    def start_beside_server(self) -> None:
        """Start the worker inside a web server's process, and stop it when that process ends.

        Without the stop, the process's exit would wait for the jobs to finish a whole backlog.
        """
        self.start()
        Finalize(None, self.stop, exitpriority=0)  # atexit would come after that wait.

    def stop(self) -> None:
        self._stopping.set()
        self._scheduler.shutdown()

    def _run(self, job: Job) -> None:
        """Run the job unless it is paused. Each failure in a row doubles its pause, to a limit."""
        pause, ends_at = self._pauses.get(job.name, (0, 0))
        if monotonic() < ends_at:
            return
        first_run = self._first_runs[job.name]
        is_extra = not first_run.acquire(blocking=False)
        try:
            with self._app.app_context():
                error = run(job, self._stopping, is_extra=is_extra)
        finally:
            if not is_extra:
                first_run.release()
        if error and not isinstance(error, RowsPutOff):
            pause = min(max(pause * 2, 1), _LONGEST_PAUSE_SECONDS)
            self._pauses[job.name] = pause, monotonic() + pause
        elif not is_extra:
            self._pauses.pop(job.name, None)
