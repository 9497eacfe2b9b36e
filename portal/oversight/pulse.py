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
_BEAT = timedelta(seconds=50)


class Pulse(Record):
    __tablename__ = "pulses"

    task: Mapped[str] = mapped_column(String(40), unique=True)
    at: Mapped[datetime]
    error: Mapped[str | None] = mapped_column(String(NOTE_LENGTH))


def is_news(task: str, error: str | None) -> bool:
    """A task that runs every few seconds should not also write that often."""
    last = _of(task)
    return last is None or bool(last.error) != bool(error) or clock.now() - last.at >= _BEAT


def beat(task: str, error: str | None) -> None:
    error = error and one_line(error)[:NOTE_LENGTH]
    if last := _of(task):
        last.at, last.error = clock.now(), error
    else:
        add_unless_taken(Pulse(task=task, at=clock.now(), error=error))


def is_quiet() -> bool:
    latest = db.session.scalar(select(func.max(Pulse.at)))
    return latest is None or clock.now() - latest > QUIET_AFTER


def troubles() -> Sequence[Pulse]:
    recent = Pulse.at > clock.now() - QUIET_AFTER
    return db.session.scalars(select(Pulse).where(Pulse.error.is_not(None), recent)).all()


def _of(task: str) -> Pulse | None:
    return db.session.scalar(select(Pulse).where(Pulse.task == task))
