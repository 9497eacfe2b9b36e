"""The list of the worker's tasks, and how often each runs."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from portal.billing import catching_up, charging, gateways
from portal.core.settings import settings
from portal.core.transactions import transaction
from portal.family import invitation_mail, reminders
from portal.gifts import follow_up
from portal.jobs import attachments, gifts, pruning
from portal.orders import deferring, due_dates, interruptions, overdue
from portal.outbox import sending, smtp, webhooks
from portal.outbox.smtp import Connect
from portal.oversight import figures
from portal.plans import holding
from portal.quotes import renewals


@dataclass(frozen=True)
class Task:
    """One recurring job of the worker, which is started every `seconds` seconds."""

    name: str
    seconds: int
    # Yields between steps, where a worker that is told to stop can do so.
    run: Callable[[], Iterator[object]]


GIFTS = Task("gifts", 10, gifts.deliver_due)


def all_tasks(connect: Connect | None = None) -> list[Task]:
    """Return the tasks that this site's settings call for.

    Mail and webhooks come last, after all tasks that may queue some. `connect` replaces the
    connection to the mail server in `PORTAL_SMTP_URL`.
    """
    tasks = [
        GIFTS,
        Task("figures", 60, figures.refresh),
        Task("pruning", 3600, pruning.prune),
        Task("gift_bounces", 30, partial(_in_steps, follow_up.report_bounces)),
        Task("gift_reminders", 60, partial(_in_steps, follow_up.remind_recipients)),
        Task("invitation_bounces", 30, partial(_in_steps, invitation_mail.report_next_bounces)),
        Task("invitation_reminders", 60, partial(_in_steps, reminders.repeat_invitations)),
        Task("transfer_reminders", 600, partial(_in_steps, due_dates.remind)),
        Task("lapsed_orders", 600, partial(_in_steps, due_dates.lapse)),
        Task("overdue_invoices", 600, partial(_in_steps, overdue.chase)),
        Task("suspensions", 60, partial(_in_steps, interruptions.suspend_next_started)),
        Task("renewal_drafts", 600, partial(_in_steps, renewals.draft)),
        Task("renewal_quotes", 600, partial(_in_steps, renewals.send)),
        Task("deferrals", 600, deferring.follow_periods),
        Task("held_discounts", 600, partial(_in_steps, due_dates.release_discounts)),
        Task("lapsed_plans", 600, partial(_in_steps, holding.end_lapsed)),
        Task("renewal_reminders", 60, partial(_in_steps, _remind_owners)),
    ]
    if gateways.for_cards():
        tasks.append(Task("card_payments", 60, catching_up.look_up_open_attempts))
        tasks.append(Task("card_changes", 240, catching_up.look_up_changes))
        tasks.append(Task("card_renewals", 60, charging.charge_due))
    if connect is None and settings.smtp_url:
        connect = partial(smtp.connect, settings.smtp_url)
    if connect:
        tasks.append(Task("mail", 2, partial(sending.send_due, connect, attachments.for_mail)))
    if settings.mail_off:
        tasks.append(Task("own_mailer", 2, partial(sending.hand_over_due, attachments.for_mail)))
    return [*tasks, Task("webhooks", 2, webhooks.send_due)]


def _remind_owners() -> int:
    """Remind owners to renew, except those whose plan a card renews, or who have changed it."""
    return reminders.remind_owners(exempt=holding.settled_family_ids())


def _in_steps(step: Callable[[], int]) -> Iterator[None]:
    """Run the step, each time in its own transaction, until it finds nothing to do."""
    while True:
        with transaction():
            done = step()
        if not done:
            return
        yield
