"""Importing a long bank statement with the command."""

from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from portal.accounts.models import User
from portal.bank.models import Transfer as Stored
from portal.core import clock
from portal.core.db import db
from tests.benchmarks.commands import peak_megabytes
from tests.benchmarks.figures import Figure, milliseconds
from tests.benchmarks.sites import settle
from tests.support import story
from tests.support.statements import PAYER_IBAN, Transfer, camt

SUPPLIER = "DE89370400440532013000"


def statements(sites):
    # The short import takes less time than the command's start, whose swings would decide one run.
    rounds = [(*measure(sites, 5_000), *measure(sites, 50_000)) for _ in range(5)]
    small, _memory, large, memory = map(median, zip(*rounds, strict=True))
    yield Figure("Importing 50,000 entries, against 5,000", large, small, "ms", at_most=12)
    yield Figure("  the command's peak memory", memory, None, "MB", at_most=300)


def measure(sites, count):
    """One entry in 200 pays an order. Half of the rest are debits, and half wait for staff."""
    app = sites.new(count // 200)
    with app.app_context(), TemporaryDirectory() as folder:

        def entry(n):
            if n % 200 == 0:
                order = story.order(db.session.get(User, n // 200 + 1), "web_year")
                return Transfer(clock.today(), "100.00", order.variable_symbol, bank_id=f"B{n}")
            amount = "100.00" if n % 2 else "-100.00"
            return Transfer(clock.today(), amount, text=f"Transfer {n}", bank_id=f"B{n}")

        file, memory = Path(folder) / "statement", []
        # A debit to the account that paid would mirror its credit, and so be no ordinary spending.
        payer, supplier = (
            f"<CdtrAcct><Id><IBAN>{each}".encode() for each in (PAYER_IBAN, SUPPLIER)
        )
        file.write_bytes(camt([entry(n) for n in range(count)]).replace(payer, supplier))
        settle()
        start_up = milliseconds(lambda: peak_megabytes(app, "catalog", "dump"))
        time = milliseconds(lambda: memory.append(peak_megabytes(app, "bank", "import", file)))
        assert story.count_of(Stored) == count // 2 + count // 200
    return time - start_up, memory[0]
