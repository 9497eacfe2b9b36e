from datetime import UTC, datetime

import pytest

from portal.bank.models import Transfer as Stored
from portal.core.db import db
from portal.payments.models import Movement
from tests.bank.conftest import results
from tests.support import story
from tests.support.servers import at_once, wait_for
from tests.support.statements import Transfer, camt, mt940


@pytest.fixture
def transfers(app):
    """Two identical halves for each of 20 orders, and 20 credits that name none."""
    day = datetime.now(UTC).date().replace(year=2025, day=1)
    symbols = [story.order(each, "web_year").variable_symbol for each in story.people(20)]
    halves = [Transfer(day, "50.00", symbol) for symbol in symbols for _ in range(2)]
    return [*halves, *(Transfer(day, "7.00", str(number + 1)) for number in range(20))]


@pytest.mark.parametrize("second", [camt, mt940])
def test_two_imports_at_once_record_each_entry_once(transfers, second):
    both = at_once(results, [camt(transfers), second(transfers)])
    assert [*both[0], *both[1]].count("already_imported") == 60
    assert (story.count_of(Movement), story.count_of(Stored)) == (40, 60)


def test_an_import_that_is_killed_is_finished_by_repeating_it(transfers, start_portal, tmp_path):
    (tmp_path / "statement").write_bytes(camt(transfers))
    db.session.commit()
    process = start_portal("bank", "import", "statement")
    wait_for(lambda: db.session.rollback() or story.count_of(Movement) >= 3)
    process.kill(), process.wait()
    assert 3 <= results(camt(transfers)).count("already_imported") < 60
    assert (story.count_of(Movement), story.count_of(Stored)) == (40, 60)
