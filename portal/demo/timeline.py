"""Playing stories side by side, so that rows are written in the order of their dates.

A story is a generator. It yields when its next steps happen, and is resumed at that time.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime, timedelta

from portal.accounts.models import User
from portal.core import clock
from portal.core.transactions import transaction
from portal.oversight import audit


@dataclass(frozen=True)
class DaysAgo:
    days: int
    staff_action: str | None = None  # What the audit log calls the steps, if staff take them.

    @property
    def moment(self) -> datetime:
        return clock.now() - timedelta(days=self.days, minutes=self.days * 37 % 300)

    @contextmanager
    def happening(self) -> Iterator[None]:
        with clock.backdated(self.moment), transaction():
            yield


class DaysAgoByCard(DaysAgo):
    """For card payments, which open their own transactions."""

    @contextmanager
    def happening(self) -> Iterator[None]:
        with clock.backdated(self.moment):
            yield


Story = Iterator[DaysAgo]


def play(*stories: Story, staff: User) -> None:
    waiting = {story: next(story) for story in stories}
    while waiting:
        story = max(waiting, key=lambda each: waiting[each].days)
        when = waiting.pop(story)
        if when.staff_action:
            audit.watch(when.staff_action, actor_id=staff.id)
        with when.happening():
            if following := next(story, None):
                waiting[story] = following
        if when.staff_action:
            audit.stop_watching()
