"""A year's reports and the dashboard, with up to a million payments."""

from datetime import timedelta
from functools import partial
from statistics import mean
from tempfile import TemporaryDirectory

from portal.accounts.models import Role
from portal.backoffice import dashboard_figures
from portal.books import balances, deferrals, journal, reports
from portal.books.reports import Period
from portal.core import clock
from portal.core.transactions import transaction
from tests.benchmarks.commands import peak_megabytes
from tests.benchmarks.figures import Figure, milliseconds
from tests.benchmarks.served import in_turns
from tests.benchmarks.sites import load, settle
from tests.support import story
from tests.support.clients import Visitor

READERS = 10_000


def books(sites):
    small, middle, large = (Books(sites, count) for count in (10_000, 100_000, 1_000_000))
    yield Figure(
        "A year's sales, 1,000,000 against 100,000 payments",
        *in_turns(large.time_sales, mean_of_ten(middle.time_sales)),
        "ms",
        at_most=12,
    )
    yield Figure(
        "A year's movements, 1,000,000 against 100,000 payments",
        *in_turns(large.time_movements, mean_of_ten(middle.time_movements)),
        "ms",
        at_most=12,
    )
    yield Figure(
        "  the command's peak memory",
        large.peak_memory("movements"),
        middle.peak_memory("movements"),
        "MB",
        at_most=1.2,
    )
    for name, read in [
        ("The deferred revenue of a day", Books.time_deferred),
        ("A year's journal", Books.time_journal),
        ("How a year's books agree", Books.time_agreement),
    ]:
        times = in_turns(partial(read, large), mean_of_ten(partial(read, middle)))
        yield Figure(f"{name}, 1,000,000 against 100,000 payments", *times, "ms", at_most=12)
    for name in ("deferred", "journal"):
        peaks = (each.peak_memory(name) for each in (large, middle))
        yield Figure(f"The peak memory of `reports {name}`", *peaks, "MB", at_most=1.2)
    yield Figure(
        "Dashboard, 1,000,000 against 10,000 payments",
        *in_turns(large.time_dashboard, small.time_dashboard),
        "ms",
        at_most=3,
    )


def mean_of_ten(measure):
    """Cover as many rows as the large site has.

    A full garbage collection comes every 200,000 rows or so and takes half as long as reading
    100,000, so one short run would be either too quick or too slow.
    """
    return lambda: mean(measure() for _ in range(10))


class Books:
    """A site with this many payments, spread over the last year."""

    def __init__(self, sites, count):
        self.app = sites.new(READERS)
        with self.app.app_context():
            self.year = Period(clock.today() - timedelta(days=364), clock.today())
            add_payments(count, self.year)
            list(dashboard_figures.refresh())
            admin = story.person("staff@example.com", role=Role.ADMIN)
            self.staff = Visitor(self.app).signed_in_as(admin)
            assert sum(row.gross for row in reports.sales(self.year)) == count * 10000

    def time_sales(self):
        return self._time(lambda: reports.sales(self.year))

    def time_movements(self):
        return self._time(lambda: sum(row.amount for row in reports.movements(self.year)))

    def time_dashboard(self):
        return self._time(lambda: self.staff.get("/admin/"))

    def time_deferred(self):
        return self._time(lambda: sum(row.deferred for row in deferrals.rows_on(self.year.last)))

    def time_journal(self):
        return self._time(lambda: sum(1 for _line in journal.rows(self.year)))

    def time_agreement(self):
        return self._time(lambda: balances.reconcile(self.year))

    def peak_memory(self, report):
        period = ("--from", self.year.first, "--to", self.year.last)
        with TemporaryDirectory() as folder:
            arguments = {
                "movements": ("--json", *period),
                "deferred": ("--json", "--on", self.year.last),
                "journal": (*period, f"{folder}/journal.csv"),
            }
            return peak_megabytes(self.app, "reports", report, *arguments[report])

    def _time(self, work):
        with self.app.app_context():
            return milliseconds(work)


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
            "received_amount, refunded_amount, currency, meta, created_at, paid_at, sold_on, "
            "is_on_invoice)",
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
                    day(n),
                    n % 20 == 0,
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
        load(
            "deferrals (payment_id, since, net, starts_on, days)",
            ((n, day(n), 8130, day(n), 365) for n in numbers),
        )
        load(
            "invoices (payment_id, kind, day, tax_day, number, net, gross, content)",
            ((n, "invoice", day(n), day(n), f"I-{n:07}", 8130, 10000, "{}") for n in numbers),
        )
    settle()
