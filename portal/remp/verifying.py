"""Comparing what every one of REMP's users can read, now and to come, in both databases.

It reads REMP's tables afresh, and uses nothing that the import worked out but who is who.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import select

from portal.catalog.models import SubscriptionType
from portal.core import clock
from portal.core.db import db
from portal.core.text import EMAIL_LENGTH
from portal.remp import steps
from portal.remp.source import Source
from portal.subscriptions.models import Subscription, not_ended

Span = tuple[datetime, datetime]
_Held = tuple[int, str, datetime | None, datetime | None]

_IN_REMP = """
    SELECT s.user_id, a.name, s.start_time, s.end_time
    FROM subscriptions s
    JOIN subscription_type_content_access t ON t.subscription_type_id = s.subscription_type_id
    JOIN content_access a ON a.id = t.content_access_id
    WHERE s.user_id BETWEEN %s AND %s
"""


class Difference(NamedTuple):
    """The times at which one user has one access, where the two databases disagree."""

    remp_id: int
    email: str | None
    access: str
    in_remp: list[Span]
    here: list[Span]


def compare(source: Source) -> Iterator[tuple[int, list[Difference]]]:
    """Yield the size of each batch of users, and the differences among them.

    REMP lets an erased user's subscriptions run on, but nobody can read with them in either system.
    """
    now = clock.now()
    access = dict(db.session.execute(select(SubscriptionType.id, SubscriptionType.access)).all())
    for rows in source.batches("users", "id email deleted_at"):
        in_remp = _spans(source.query(_IN_REMP, rows[0]["id"], rows[-1]["id"]), now)
        users_of = defaultdict(list)
        for remp_id, account in steps.find_accounts([row["id"] for row in rows]).items():
            users_of[account.id].append(remp_id)
        held = select(
            Subscription.user_id, Subscription.type_id, Subscription.start_at, Subscription.end_at
        )
        found = db.session.execute(held.where(Subscription.user_id.in_(users_of), not_ended(now)))
        here = _spans(
            (
                (remp_id, code, start, end)
                for user_id, type_id, start, end in found
                for remp_id in users_of[user_id]
                for code in access[type_id]
            ),
            now,
        )
        keys = sorted(key for key in in_remp.keys() | here.keys() if in_remp[key] != here[key])
        emails = {row["id"]: row["email"] for row in rows if not row["deleted_at"]}
        differences = [
            Difference(
                user,
                steps.text_of(emails[user], EMAIL_LENGTH),
                code,
                in_remp[user, code],
                here[user, code],
            )
            for user, code in keys
            if user in emails
        ]
        yield len(rows), differences


def _spans(held: Iterable[_Held], now: datetime) -> dict[tuple[int, str], list[Span]]:
    """Return the unbroken stretches of access from now on, by user and access code."""
    spans: dict[tuple[int, str], list[Span]] = defaultdict(list)
    coming = [
        (user, code, max(start, now), end) for user, code, start, end in held if start and end
    ]
    for user, code, start, end in sorted(each for each in coming if each[3] > each[2]):
        own = spans[user, code]
        if own and start <= own[-1][1]:
            own[-1] = (own[-1][0], max(end, own[-1][1]))
        else:
            own.append((start, end))
    return spans
