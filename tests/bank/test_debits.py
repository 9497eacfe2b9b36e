"""Debits that may undo a credit, and the order of a statement's rows."""

import io
from datetime import timedelta
from itertools import permutations

import pytest
from sqlalchemy import select

from portal.bank.models import Transfer
from portal.core.db import db
from portal.core.transactions import transaction
from portal.orders.taking_back import refunds
from tests.bank.conftest import DAY, imported
from tests.support import site, story

ANNS, BOBS = "SK8975000000000012345671", "DE89370400440532013000"
BEFORE = DAY - timedelta(days=2)


@pytest.fixture
def order(ann):
    return story.order(ann, "web_year")


def table(*rows):
    lines = (";".join(map(str, row)) for row in rows)
    return "\n".join(["Date;Amount;VS;IBAN;Description", *lines]).encode()


def waiting():
    return db.session.scalars(select(Transfer).where(Transfer.doubt.is_not(None))).all()


@pytest.mark.one_database
def test_the_order_of_rows_changes_no_result(app):
    seen = set()
    for turn in permutations(range(3)):
        site.reset()
        order = story.order(story.person("ann@example.com"), "web_year")
        symbol = order.variable_symbol
        rows = [
            (BEFORE, 60, symbol, ANNS, ""),
            (DAY, 40, symbol, ANNS, ""),
            (DAY, -40, symbol, "", "Storno"),
        ]
        results = dict(zip(turn, imported(table(*(rows[each] for each in turn))), strict=True))
        (debit,) = waiting()
        seen.add((results[0], results[1], results[2], debit.earlier.amount))
    assert seen == {("short", "paid", "reversed", 4000)}


@pytest.mark.parametrize(
    ("has_symbol", "account", "text", "doubt", "is_pinned"),
    [
        (True, "", "Storno platby", "reversal", True),
        (True, "", "", "mirrored", True),
        (False, ANNS, "", "mirrored", True),
        (False, "", "Storno", "reversal", False),
        (False, BOBS, "Storno", "reversal", False),
    ],
)
def test_a_debit_that_mirrors_a_credit_waits(order, has_symbol, account, text, doubt, is_pinned):
    symbol = order.variable_symbol
    debit = (DAY, -100, symbol if has_symbol else "", account, text)
    file = table(debit, (BEFORE, 100, symbol, ANNS, ""))
    assert imported(file) == ["reversed", "paid"]
    (stored,) = waiting()
    assert stored.doubt == doubt
    assert (stored.earlier and stored.earlier.payments) == ([order] if is_pinned else None)
    assert imported(file) == ["already_imported"] * 2


@pytest.mark.one_database
@pytest.mark.parametrize(
    "debit",
    [
        (DAY, -100, "", BOBS, "Rent"),
        (DAY, -99, "", ANNS, "Rent"),
        (BEFORE - timedelta(days=1), -100, "", ANNS, "Rent"),
    ],
)
def test_other_spending_is_not_stored(order, debit):
    file = table(debit, (BEFORE, 100, order.variable_symbol, ANNS, ""))
    assert imported(file) == ["ignored", "paid"]
    assert "Rent" not in repr(story.everything())


@pytest.mark.parametrize("text", ["", "Storno"])
def test_a_refund_that_staff_recorded_explains_one_debit(order, text):
    credit = (BEFORE, 100, order.variable_symbol, ANNS, "")
    imported(table(credit, credit))
    with transaction():
        refunds.record(order, 10000, by=story.STAFF)
    debit = (DAY, -100, order.variable_symbol, ANNS, text)
    assert imported(table(debit, debit)) == ["already_imported", "reversed"]
    assert order.held_amount == 10000


def test_a_debit_that_was_recorded_meanwhile_is_not_taken_off_again(order, admin):
    credit, debit = [(DAY, each, order.variable_symbol, ANNS, "") for each in (100, -100)]
    imported(table(credit, credit, debit))
    with transaction():
        refunds.record(order, 10000, by=story.STAFF)
    asked = admin.get("/admin/bank/").follow("Take it off the payment")
    assert "only takes it off the list" in asked.text
    assert "recorded by hand" in asked.submit("Reverse").text
    assert (order.status, order.held_amount) == ("paid", 10000)
    assert waiting() == []


@pytest.mark.one_database
def test_a_credit_whose_payer_was_not_read_before_is_pointed_out(app):
    first = f"Date;Amount;Konto\n{DAY};100;{ANNS}"
    imported(first.encode())
    imported(f"{first}\n{DAY};55;{BOBS}".encode())
    doubts = sorted(each.doubt for each in waiting() if each.amount == 10000)
    assert doubts == ["maybe_imported", "no_payment"]


def test_two_reversals_undo_two_credits(order, admin):
    credit, debit = [(DAY, each, order.variable_symbol, ANNS, "") for each in (100, -100)]
    imported(table(debit, debit, credit, credit))
    for _each in range(2):
        admin.get("/admin/bank/").follow("Take it off the payment").submit("Reverse")
    assert order.held_amount == 0
    assert waiting() == []


@pytest.mark.one_database
def test_money_that_was_stored_by_another_column_of_days_is_not_recorded_again(order):
    row = f"{DAY};{DAY - timedelta(days=4)};100;{order.variable_symbol}"
    assert imported(f"Dátum spracovania;Iný;Suma;VS\n{row}".encode()) == ["paid"]
    later = f"Dátum spracovania;Dátum zúčtovania;Suma;VS\n{row}".encode()
    assert imported(later) == ["unmatched"]
    assert order.received_amount == 10000


@pytest.mark.one_database
def test_the_preview_names_the_columns_that_it_read(order, support):
    text = f"Kiedy;Amount;Waluta;VS\n{DAY};100;CZK;{order.variable_symbol}"
    preview = support.post("/admin/bank/", {"file": (io.BytesIO(text.encode()), "a.csv")})
    (columns,) = preview.texts("#columns")
    assert "Day: Kiedy · Amount: Amount · Currency: Waluta · Variable symbol: VS" in columns
    assert "This is in another currency" in preview.text
