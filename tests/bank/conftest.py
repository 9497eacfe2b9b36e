from datetime import date

import pytest

from portal.bank import importing
from portal.bank.formats import reading
from tests.support import story

IBAN = "SK3112000000198742637541"
DAY = date(2027, 3, 9)


@pytest.fixture(autouse=True)
def _with_an_account(configure):
    configure(iban=IBAN)


def results(file, *, dry_run=False):
    outcomes = importing.run(reading.read(file), by=story.STAFF, dry_run=dry_run)
    return [each.result.value for each in outcomes]


def imported(file):
    """The results of an import, which the dry run before it must have foretold."""
    with story.unchanged():
        foretold = results(file, dry_run=True)
    assert results(file) == foretold
    return foretold
