"""Limits on how often something may happen. They count rows, so they hold across processes."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import timedelta
from functools import cache
from typing import Any

from sqlalchemy import Select, bindparam, select

from portal.accounts.models import Strike
from portal.core import clock
from portal.core.db import db
from portal.core.errors import TryLater
from portal.core.i18n import ngettext
from portal.core.sql import first_row


class Throttled(TryLater):
    code = "too_many_attempts"
    status = 429

    def explain(self) -> str:
        return ngettext(
            "Too many attempts. Try again in %(num)d minute.",
            "Too many attempts. Try again in %(num)d minutes.",
            -(-self.seconds // 60),
        )


@dataclass(frozen=True)
class Throttle:
    """A limit of so many events in a window of time, counted separately for each subject.

    A subject is whatever is limited, such as an account, a recipient or a client's IP address.
    """

    name: str
    limit: int
    window: timedelta = timedelta(minutes=15)

    def check(self, subject: object) -> None:
        """Raise `Throttled` if the subject has reached the limit. This counts nothing."""
        check_all({self: subject})

    def count(self, subject: object) -> None:
        """Count one event against the subject, without checking the limit."""
        db.session.add(Strike(key=self.key(subject), expires_at=clock.now() + self.window))

    def spend(self, subject: object) -> None:
        """Check the limit and count one event, for an action that counts even when it succeeds."""
        self.check(subject)
        self.count(subject)

    def key(self, subject: object) -> str:
        # Hashed, because people sometimes type their password where the address goes.
        return hashlib.sha256(f"{self.name}:{subject}".encode()).hexdigest()


def check_all(subjects: Mapping[Throttle, object]) -> None:
    """Check several throttles in one query, and raise `Throttled` if any subject is at its limit.

    The error says how long it takes until all of them are under their limits again.
    """
    now = clock.now()
    keys = {f"key{n}": t.key(s) for n, (t, s) in enumerate(subjects.items())}
    query = _lifting_times(tuple(throttle.limit for throttle in subjects))
    if times := [each for each in first_row(query, now=now, **keys) if each]:
        raise Throttled(seconds=int((max(times) - now).total_seconds()))


@cache
def _lifting_times(limits: tuple[int, ...]) -> Select[*tuple[Any, ...]]:
    """Return a query for the time at which each limit lifts, or NULL where it is not reached.

    A limit lifts when the strike that reached it expires.
    """
    return select(
        *(
            select(Strike.expires_at)
            .where(Strike.key == bindparam(f"key{number}"), Strike.expires_at > bindparam("now"))
            .order_by(Strike.expires_at.desc())
            .offset(limit - 1)
            .limit(1)
            .scalar_subquery()
            for number, limit in enumerate(limits)
        )
    )


# A client address gets more room than an account: it may be a whole office.
PASSWORDS_BY_ACCOUNT = Throttle("password/account", limit=10)
PASSWORDS_BY_CLIENT = Throttle("password/client", limit=30)
CODES_BY_ACCOUNT = Throttle("code/account", limit=10)
CODES_BY_CLIENT = Throttle("code/client", limit=30)
SIX_DIGITS_BY_ADDRESS = Throttle("six-digits/address", limit=10)
SIX_DIGITS_BY_CLIENT = Throttle("six-digits/client", limit=30)
# There are only a million, so patience must not pay either. The mail's link works all the same.
SIX_DIGITS_IN_A_DAY = Throttle("six-digits/day", limit=20, window=timedelta(days=1))
SECOND_STEPS = Throttle("second-step/account", limit=5)
SAME_CODE = Throttle("code/same", limit=1)
LINKS_BY_RECIPIENT = Throttle("link/recipient", limit=5, window=timedelta(hours=1))
LINKS_BY_SENDER = Throttle("link/sender", limit=100, window=timedelta(hours=1))
MAIL_BY_RECIPIENT = Throttle("mail/recipient", limit=5, window=timedelta(hours=1))
MAIL_BY_SENDER = Throttle("mail/sender", limit=20, window=timedelta(hours=1))
ORDERS_BY_ADDRESS = Throttle("order/address", limit=10, window=timedelta(hours=1))
DISCOUNTS_BY_CLIENT = Throttle("discount/client", limit=30)
REQUESTS_BY_ADDRESS = Throttle("request/address", limit=3, window=timedelta(hours=1))
REQUESTS_BY_SENDER = Throttle("request/sender", limit=20, window=timedelta(hours=1))
