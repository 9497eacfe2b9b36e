"""Limits on how often something may happen. They count rows, so they hold across processes."""

import hashlib
from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import bindparam, select

from portal.accounts.models import Strike
from portal.core import clock
from portal.core.db import db, scalar
from portal.core.errors import TryLater
from portal.core.i18n import ngettext

_LIFTS_AT = (
    select(Strike.expires_at)
    .where(Strike.key == bindparam("key"), Strike.expires_at > bindparam("now"))
    .order_by(Strike.expires_at.desc())
    .offset(bindparam("newer"))
    .limit(1)
)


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
    name: str
    limit: int
    window: timedelta = timedelta(minutes=15)

    def wait(self, subject: object) -> int:
        """The seconds until the subject is under the limit again; 0 when it is."""
        now = clock.now()
        lifts_at = scalar(_LIFTS_AT, key=self._key(subject), now=now, newer=self.limit - 1)
        return int((lifts_at - now).total_seconds()) if lifts_at else 0

    def check(self, subject: object) -> None:
        if seconds := self.wait(subject):
            raise Throttled(seconds=seconds)

    def count(self, subject: object) -> None:
        db.session.add(Strike(key=self._key(subject), expires_at=clock.now() + self.window))

    def spend(self, subject: object) -> None:
        """For what is limited whether it succeeds or not."""
        self.check(subject)
        self.count(subject)

    def _key(self, subject: object) -> str:
        # Hashed, because people sometimes type their password where the address goes.
        return hashlib.sha256(f"{self.name}:{subject}".encode()).hexdigest()


# A client address gets more room than an account: it may be a whole office.
PASSWORDS_BY_ACCOUNT = Throttle("password/account", limit=10)
PASSWORDS_BY_CLIENT = Throttle("password/client", limit=30)
CODES_BY_ACCOUNT = Throttle("code/account", limit=10)
CODES_BY_CLIENT = Throttle("code/client", limit=30)
SECOND_STEPS = Throttle("second-step/account", limit=5)
MAIL_BY_RECIPIENT = Throttle("mail/recipient", limit=5, window=timedelta(hours=1))
ORDERS_BY_ADDRESS = Throttle("order/address", limit=10, window=timedelta(hours=1))
