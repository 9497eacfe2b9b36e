"""Plays the sample's stories side by side, so that rows are written in the order of their dates.

A story is a generator. It yields a `DaysAgo` to say when its next steps happen, and is resumed with
the clock set back to that time.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime, timedelta

from portal.accounts.models import User
from portal.backoffice import audit
from portal.core import clock
from portal.core.transactions import transaction


@dataclass(frozen=True)
class DaysAgo:
    """The time at which a story's next steps happen."""

    days: int
    staff_action: str | None = None  # What the audit log calls the steps, if staff take them.

    @property
    def moment(self) -> datetime:
        """The time that many days ago, shifted by some minutes so that times of day vary."""
        return clock.now() - timedelta(days=self.days, minutes=self.days * 37 % 300)

    @contextmanager
    def happening(self) -> Iterator[None]:
        """Run the block in one transaction, with the clock set back to `moment`."""
        with clock.backdated(self.moment), transaction():
            yield


class DaysAgoByCard(DaysAgo):
    """A `DaysAgo` that opens no transaction, since card payments open their own."""

    @contextmanager
    def happening(self) -> Iterator[None]:
        with clock.backdated(self.moment):
            yield


Story = Iterator[DaysAgo]


def play(*stories: Story, staff: User) -> None:
    """Run the stories to their ends, always resuming the one whose next steps are the oldest."""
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
