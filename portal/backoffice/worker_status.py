"""When each of the worker's jobs last ran, and how it went."""

from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta

from sqlalchemy import String, delete, func, select
from sqlalchemy.orm import Mapped, mapped_column

from portal.core import clock
from portal.core.db import Record, db
from portal.core.due_rows import Setback
from portal.core.sql import add_unless_taken
from portal.core.text import NOTE_LENGTH, one_line

QUIET_AFTER = timedelta(minutes=5)
_RECORD_EVERY = timedelta(seconds=50)


class JobRun(Record):
    """The latest recorded run of one job. Each job has a single row."""

    __tablename__ = "pulses"

    job: Mapped[str] = mapped_column("task", String(40), unique=True)
    at: Mapped[datetime]
    error: Mapped[str | None] = mapped_column(String(NOTE_LENGTH))
    seconds: Mapped[int] = mapped_column(server_default="3600")  # From one run to the next.
    busy_since: Mapped[datetime | None]  # The start of a run that has not come to its end.


def is_worth_recording(job: str, error: str | None) -> bool:
    """Tell whether to record this run: the job began or ceased to fail, or its record is old.

    A job that runs every few seconds should not also write that often.
    """
    last = _find_last_run(job)
    if last is None or bool(last.error) != bool(error):
        return True
    return abs(clock.now() - last.at) >= _RECORD_EVERY


def record_run(
    job: str, error: str | None, *, seconds: int = 60, busy_since: datetime | None = None
) -> None:
    last = _find_last_run(job)
    run = last or JobRun(job=job)
    run.at = clock.now()
    run.seconds = seconds
    run.busy_since = busy_since
    run.error = error and one_line(error)[:NOTE_LENGTH]
    if not last:
        add_unless_taken(run)


def expect(seconds_by_job: Mapping[str, int]) -> None:
    """Keep a record for each of these jobs, and for no other."""
    db.session.execute(delete(JobRun).where(JobRun.job.not_in(seconds_by_job)))
    db.session.execute(delete(Setback).where(Setback.job.not_in(seconds_by_job)))
    for job in sorted(seconds_by_job.keys() - {run.job for run in list_runs()}):
        record_run(job, None, seconds=seconds_by_job[job])


def last_ran_at() -> datetime | None:
    """Return when any job last recorded a run, or None if the worker has never run.

    A run in the future does not count. It was recorded while a clock was ahead.
    """
    is_past = JobRun.at <= clock.now() + QUIET_AFTER
    return db.session.scalar(select(func.max(JobRun.at)).where(is_past))


def has_stopped() -> bool:
    """Tell whether no job has recorded a run within `QUIET_AFTER`."""
    latest = last_ran_at()
    return latest is None or clock.now() - latest > QUIET_AFTER


def list_runs() -> Sequence[JobRun]:
    return db.session.scalars(select(JobRun).order_by(JobRun.job)).all()


def _find_last_run(job: str) -> JobRun | None:
    return db.session.scalar(select(JobRun).where(JobRun.job == job))
