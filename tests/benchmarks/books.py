"""A year's reports and the dashboard, with up to a million payments."""

import subprocess
import sys
from datetime import timedelta
from statistics import median

from portal.accounts.models import Role
from portal.books import reports
from portal.books.reports import Period
from portal.core import clock
from portal.core.transactions import transaction
from portal.oversight import figures
from tests.benchmarks.figures import Figure, milliseconds
from tests.benchmarks.sites import load, settle
from tests.support import story
from tests.support.clients import Visitor
from tests.support.servers import environment_of

READERS = 10_000


def books(sites):
    small, middle, large = (measure(sites, count) for count in (10_000, 100_000, 1_000_000))
    for name in ("sales", "movements"):
        work = f"A year's {name}, 1,000,000 against 100,000 payments"
        yield Figure(work, large[name], middle[name], "ms", at_most=12)
    yield Figure(
        "  the command's peak memory", large["memory"], middle["memory"], "MB", at_most=1.2
    )
    yield Figure(
        "Dashboard, 1,000,000 against 10,000 payments",
        large["dashboard"],
        small["dashboard"],
        "ms",
        at_most=3,
    )


def measure(sites, count):
    app = sites.new(READERS)
    with app.app_context():
        year = Period(clock.today() - timedelta(days=364), clock.today())
        add_payments(count, year)
        list(figures.refresh())
        staff = Visitor(app).signed_in_as(story.person("staff@example.com", role=Role.ADMIN))
        assert sum(row.gross for row in reports.sales(year)) == count * 10000

        def typical(work, times):
            return median(milliseconds(work) for _ in range(times))

        return {
            "sales": typical(lambda: reports.sales(year), 5),
            "movements": typical(lambda: sum(row.amount for row in reports.movements(year)), 3),
            "dashboard": typical(lambda: staff.get("/admin/"), 5),
            "memory": peak_megabytes(
                app, "reports", "movements", "--json", "--from", year.first, "--to", year.last
            ),
        }


def add_payments(count, year):
    numbers = range(1, count + 1)
    days = [str(year.first + timedelta(days=n)) for n in range(365)]

    def day(n):
        return days[(n - 1) * 365 // count]

    def at(n):
        return f"{day(n)} 10:00:00.000000"

    with transaction():
        load(
            "payments (id, variable_symbol, code, user_id, email, gateway, status, amount, "
            "received_amount, refunded_amount, currency, meta, created_at, paid_at)",
            (
                (
                    n,
                    str(10**9 + n),
                    f"{n:032}",
                    n % READERS + 1,
                    "a@example.com",
                    "cash",
                    "paid",
                    10000,
                    10000,
                    0,
                    "EUR",
                    "{}",
                    at(n),
                    at(n),
                )
                for n in numbers
            ),
        )
        load(
            "movements (payment_id, kind, amount, day, gateway, recorded_at, actor_kind)",
            ((n, "receipt", 10000, day(n), "cash", at(n), "staff") for n in numbers),
        )
        load(
            "sales (payment_id, day, country, vat, net, gross)",
            ((n, day(n), ("DE", "AT", None)[n % 3], 2300, 8130, 10000) for n in numbers),
        )
    settle()


def peak_megabytes(app, *arguments):
    """Linux carries a process's peak over to its children, so the command reads its own."""
    script = (
        "import atexit, os, sys; from portal.cli import main;"
        "from tests.benchmarks.sites import megabytes;"
        "atexit.register(lambda: print(megabytes(os.getpid(), 'VmHWM'), file=sys.stderr)); main()"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, *map(str, arguments)],
        env=environment_of(app.config["SETTINGS"]),
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        check=True,
    )
    return float(done.stderr.split()[-1])
