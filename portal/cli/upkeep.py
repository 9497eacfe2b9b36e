"""The commands that maintain a running site: `portal worker`, `check` and `gifts`."""

import signal
from contextlib import suppress
from threading import Event

import click
from flask.globals import app_ctx

from portal.backoffice import checks
from portal.cli.context import on_site
from portal.core.due_rows import RowsPutOff, Tally
from portal.core.i18n import _, ngettext
from portal.core.settings import settings
from portal.core.transactions import snapshot
from portal.gifts import due
from portal.jobs import worker as jobs
from portal.jobs.timetable import all_jobs
from portal.outbox import smtp_login
from portal.outbox.smtp import ServerUnavailable


@click.command()
@click.option("--once", is_flag=True, help="Do all that is due, send what is queued, and exit.")
@on_site
def worker(once: bool) -> None:
    """Run the scheduler alone."""
    if not settings.smtp_url:
        click.echo(_("No mail goes out, since PORTAL_SMTP_URL is not set."), err=True)
    if once:
        if warning := smtp_login.find_password_warning(settings.smtp_url):
            click.echo(warning, err=True)
        jobs.announce(all_jobs())
        errors = [jobs.run(job) for job in all_jobs()]
        # Run twice, since sending can make more work due: a donor is told of a refused gift mail.
        if not any(errors):
            errors = [jobs.run(job) for job in all_jobs()]
        # A mail server that is down loses nothing; the next run sends what waited.
        if any(error and not isinstance(error, ServerUnavailable) for error in errors):
            raise SystemExit(1)
        return
    told_to_stop = Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_arguments: told_to_stop.set())
    running = jobs.Worker(app_ctx.app)
    running.start()
    told_to_stop.wait()
    running.stop()


@click.command()
@on_site
def check() -> None:
    """Verify the data's invariants, and list each breach."""
    count = 0
    with snapshot():
        for breach in checks.breaches():
            click.echo(breach)
            count += 1
    if count:
        raise click.ClickException(
            ngettext("%(num)d breach found.", "%(num)d breaches found.", count)
        )
    click.echo(_("The data is in order."))


@click.group("gifts")
def gift_commands() -> None:
    """Work with gifts."""


@click.command("activate")
@on_site
def activate_gifts() -> None:
    """Deliver the gifts that are due, and leave their mail queued."""
    total = Tally()
    for gifts in (due.WITHOUT_SEATS, due.WITH_SEATS):
        before = total
        with suppress(RowsPutOff):
            for tally in gifts.run():
                total = Tally(before.done + tally.done, before.failed + tally.failed)
                _show(total)
    if total == Tally():
        _show(total)
    if total.failed:
        raise click.ClickException(_("The gifts that failed are listed in the admin."))


def _show(tally: Tally) -> None:
    click.echo(
        _("Gifts delivered: %(sent)s. Failed: %(failed)s.", sent=tally.done, failed=tally.failed)
    )


gift_commands.add_command(activate_gifts)
