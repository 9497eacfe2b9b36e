"""When each of the worker's tasks last ran, and how it went."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from sqlalchemy import String, func, select
from sqlalchemy.orm import Mapped, mapped_column

from portal.core import clock
from portal.core.db import Record, db
from portal.core.statements import add_unless_taken
from portal.core.text import NOTE_LENGTH, one_line

QUIET_AFTER = timedelta(minutes=5)
_RECORD_EVERY = timedelta(seconds=50)


class TaskRun(Record):
    """The latest recorded run of one task. Each task has a single row."""

    __tablename__ = "pulses"

    task: Mapped[str] = mapped_column(String(40), unique=True)
    at: Mapped[datetime]
    error: Mapped[str | None] = mapped_column(String(NOTE_LENGTH))


def is_worth_recording(task: str, error: str | None) -> bool:
    """Tell whether to record this run: the task began or ceased to fail, or its record is old.

    A task that runs every few seconds should not also write that often.
    """
    last = _find_last_run(task)
    return last is None or bool(last.error) != bool(error) or clock.now() - last.at >= _RECORD_EVERY


def record_run(task: str, error: str | None) -> None:
    error = error and one_line(error)[:NOTE_LENGTH]
    if last := _find_last_run(task):
        last.at, last.error = clock.now(), error
    else:
        add_unless_taken(TaskRun(task=task, at=clock.now(), error=error))


def last_ran_at() -> datetime | None:
    """Return when any task last recorded a run, or None if the worker has never run."""
    return db.session.scalar(select(func.max(TaskRun.at)))


def has_stopped() -> bool:
    """Tell whether no task has recorded a run within `QUIET_AFTER`."""
    latest = last_ran_at()
    return latest is None or clock.now() - latest > QUIET_AFTER


def failing_tasks() -> Sequence[TaskRun]:
    """Return the tasks whose latest run failed, and was within `QUIET_AFTER`."""
    recent = TaskRun.at > clock.now() - QUIET_AFTER
    return db.session.scalars(select(TaskRun).where(TaskRun.error.is_not(None), recent)).all()


def _find_last_run(task: str) -> TaskRun | None:
    return db.session.scalar(select(TaskRun).where(TaskRun.task == task))
