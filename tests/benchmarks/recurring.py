"""The report of recurring revenue, with up to a million periods."""

from datetime import timedelta

from portal.backoffice import recurring_revenue
from portal.books.reports import Period
from portal.catalog import lookup
from portal.core import clock
from portal.core.transactions import transaction
from tests.benchmarks.books import mean_of_ten
from tests.benchmarks.commands import peak_megabytes
from tests.benchmarks.figures import Figure, milliseconds
from tests.benchmarks.served import in_turns
from tests.benchmarks.sites import load, settle

PERIODS_EACH = 10


def recurring(sites):
    middle, large = (Subscribers(sites, count) for count in (100_000, 1_000_000))
    yield Figure(
        "A year's recurring revenue, 1,000,000 against 100,000 periods",
        *in_turns(large.time_report, mean_of_ten(middle.time_report)),
        "ms",
        at_most=12,
    )
    peaks = (large.peak_memory(), middle.peak_memory())
    yield Figure("  the command's peak memory", *peaks, "MB", at_most=1.2)


class Subscribers:
    """A site whose customers have ten monthly periods each, stored month by month as they came."""

    def __init__(self, sites, count):
        customers = count // PERIODS_EACH
        self.app = sites.new(customers)
        with self.app.app_context():
            self.year = Period(clock.today() - timedelta(days=364), clock.today())
            add_periods(customers)
            settle()
            figures = recurring_revenue.report(self.year).figures()
            assert all(figures.values())
            assert figures.pop("closing") == sum(figures.values())

    def time_report(self):
        with self.app.app_context():
            return milliseconds(lambda: recurring_revenue.report(self.year))

    def peak_memory(self):
        days = ("--from", self.year.first, "--to", self.year.last)
        return peak_megabytes(self.app, "reports", "recurring", "--json", *days)


def add_periods(customers):
    now, type_id = clock.now(), lookup.get("web_month").id
    times = {days: f"{now + timedelta(days):%F %T}.000000" for days in range(-500, 200)}

    def rows():
        for month in range(PERIODS_EACH):
            for user_id in range(1, customers + 1):
                pause = 20 if month > 4 and user_id % 5 == 0 else 0
                start = user_id % 200 - 450 + 30 * month + pause
                price = 100 if month < 2 else 490 if (user_id + month) % 11 == 0 else 990
                key = (month + 1) * customers + user_id  # After the readers' own subscriptions.
                yield key, user_id, times[start], times[start + 30], price

    with transaction():
        load(
            "payments (id, variable_symbol, code, user_id, email, gateway, status, amount, "
            "refunded_amount, currency, meta, created_at, paid_at)",
            (
                (n, str(10**9 + n), f"{n:032}", user, "a@example.com", "cash", "paid", price, 0,
                 "EUR", "{}", start, start)
                for n, user, start, _end, price in rows()
            ),
        )  # fmt: skip
        load(
            "payment_items (payment_id, type, subscription_type_id, name, count, price, vat)",
            ((n, "subscription_type", type_id, "Web", 1, price, 2300) for n, *_, price in rows()),
        )
        load(
            "subscriptions (id, user_id, type_id, kind, is_paid, start_at, end_at, created_at)",
            (
                (n, user, type_id, "regular", True, start, end, start)
                for n, user, start, end, _price in rows()
            ),
        )
        load(
            "orders (payment_id, subscription_id, type_id, length, state, kind, by_guest, "
            "auto_renews, staying)",
            (
                (n, n, type_id, "1 month", "delivered", "automatic", False, True, "[]")
                for n, *_ in rows()
            ),
        )
