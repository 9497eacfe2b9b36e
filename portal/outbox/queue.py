"""Queueing mail, in the transaction that causes it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Protocol

from portal.core import clock
from portal.core.db import insert_all
from portal.core.settings import settings
from portal.outbox.models import Mail
from portal.outbox.notices import Notice


class Addressee(Protocol):
    """A user, or an `Address`."""

    @property
    def id(self) -> int | None: ...
    @property
    def email(self) -> str: ...
    @property
    def locale(self) -> str | None: ...


@dataclass(frozen=True)
class Address:
    email: str
    locale: str | None
    id: int | None = None  # Of the user, where there is one.


@dataclass(frozen=True)
class Letter:
    to: Addressee
    variables: Mapping[str, object] = field(default_factory=dict)
    secret_path: str | None = None
    about_id: int | None = None


def notify(
    notice: Notice,
    to: Addressee,
    *,
    secret_path: str | None = None,
    about_id: int | None = None,
    **variables: object,
) -> None:
    notify_all(notice, [Letter(to, variables, secret_path, about_id)])


def notify_all(notice: Notice, letters: Iterable[Letter]) -> None:
    now, site_locale = clock.now(), settings.locale
    rows = [
        {
            "notice": notice,
            "priority": notice.priority,
            "recipient": letter.to.email,
            "user_id": letter.to.id,
            "locale": letter.to.locale or site_locale,
            "variables": {name: _as_json(value) for name, value in letter.variables.items()},
            "secret_path": letter.secret_path,
            "about_id": letter.about_id,
            "created_at": now,
            "due_at": now,
        }
        for letter in letters
    ]
    insert_all(Mail, rows)


def _as_json(value: object) -> object:
    return clock.rfc3339(value) if isinstance(value, datetime) else value
