"""A year's reports and the dashboard, with up to a million payments."""

from datetime import timedelta
from statistics import mean

from portal.accounts.models import Role
from portal.books import reports
from portal.books.reports import Period
from portal.core import clock
from portal.core.transactions import transaction
from portal.oversight import figures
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
        "  the command's peak memory", large.peak_memory(), middle.peak_memory(), "MB", at_most=1.2
    )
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
            list(figures.refresh())
            admin = story.person("staff@example.com", role=Role.ADMIN)
            self.staff = Visitor(self.app).signed_in_as(admin)
            assert sum(row.gross for row in reports.sales(self.year)) == count * 10000

    def time_sales(self):
        return self._time(lambda: reports.sales(self.year))

    def time_movements(self):
        return self._time(lambda: sum(row.amount for row in reports.movements(self.year)))

    def time_dashboard(self):
        return self._time(lambda: self.staff.get("/admin/"))

    def peak_memory(self):
        period = ("--from", self.year.first, "--to", self.year.last)
        return peak_megabytes(self.app, "reports", "movements", "--json", *period)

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
