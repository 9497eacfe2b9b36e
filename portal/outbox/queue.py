"""Queueing mail, in the transaction that causes it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Protocol

from portal.core import clock
from portal.core.output.translated import Translated
from portal.core.settings import settings
from portal.core.sql import insert_all
from portal.core.text import NOWHERE
from portal.outbox import blocked, events
from portal.outbox.events import Topic
from portal.outbox.models import Mail
from portal.outbox.notices import Notice


class Addressee(Protocol):
    """Whoever a mail can be sent to: a `User`, or an `Address`."""

    @property
    def id(self) -> int | None: ...
    @property
    def email(self) -> str: ...
    @property
    def locale(self) -> str | None: ...


@dataclass(frozen=True)
class Address:
    """A recipient who has no account, or who is mailed at another address than their account's."""

    email: str
    locale: str | None
    id: int | None = None  # Of the user, where there is one.


@dataclass(frozen=True)
class Letter:
    """One recipient's part of a `notify_all`. The fields are the arguments of `notify`."""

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
    """Queue one mail. The `variables` go to the notice's template.

    `secret_path` is signed when the mail is sent, and becomes the template's `link`. `about_id` is
    the id of the payment or gift that the mail is about.
    """
    notify_all(notice, [Letter(to, variables, secret_path, about_id)])


def notify_all(notice: Notice, letters: Iterable[Letter]) -> None:
    """Queue one mail for each letter, and a `notification` webhook call if any endpoint wants it.

    Letters to erased accounts are skipped, and so are those to blocked ones, except for records.
    """
    if events.is_silent():
        return
    now = clock.now()
    site_locale = settings.locale
    rows: list[dict[str, Any]] = [
        {
            "notice": notice,
            "recipient": letter.to.email,
            "user_id": letter.to.id,
            "locale": letter.to.locale or site_locale,
            "variables": _as_stored(letter.variables, letter.to.locale or site_locale),
            "secret_path": letter.secret_path,
            "about_id": letter.about_id,
            "created_at": now,
            "due_at": now,
        }
        for letter in letters
        if not letter.to.email.endswith(NOWHERE)
    ]
    rows = _fitted_to_blocks(notice, rows)
    # The more go out together, the later: one family's invitation passes a company's 20,000.
    priority = notice.priority + len(str(len(rows))) - 1
    for row in rows:
        row["priority"] = priority
    insert_all(Mail, rows)
    if events.is_wanted(Topic.NOTIFICATION):
        # Only the operator's own mailer gets a link that signs in.
        is_theirs = notice in settings.mail_off
        calls = [
            (
                {name: row[name] for name in ("recipient", "user_id", "locale", "variables")},
                row["secret_path"] if is_theirs else None,
            )
            for row in rows
        ]
        events.emit_all(Topic.NOTIFICATION, notice, calls)


def _fitted_to_blocks(notice: Notice, rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
    blocked_emails = blocked.find_among([row["recipient"] for row in rows])
    if not notice.is_record:
        return [row for row in rows if row["recipient"] not in blocked_emails]
    for row in rows:
        if row["recipient"] in blocked_emails:
            row.update(blocked.changes_to_record(notice, row["variables"]))
    return rows


def _as_stored(variables: Mapping[str, object], language: str) -> dict[str, object]:
    """Return the variables as JSON, with the catalog's texts in the recipient's language."""
    return {name: _in_language(each, language) for name, each in events.as_json(variables).items()}


def _in_language(value: object, language: str) -> object:
    if isinstance(value, list):
        return [_in_language(each, language) for each in value]
    if isinstance(value, dict):
        return _as_stored(value, language)
    return value.in_language(language) if isinstance(value, Translated) else value
