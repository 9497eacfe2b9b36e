"""Works out which column of a sheet holds what: by its heading, or else by its cells."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from heapq import nlargest
from itertools import pairwise

from portal.bank.formats import account_numbers, amounts, headings
from portal.bank.formats.headings import Column
from portal.bank.formats.layouts import Layout
from portal.bank.formats.sheets import BankSheet, is_day
from portal.tables.cells import cell_at

Columns = defaultdict[Column, list[int]]

_SAMPLED_CELLS = 200
_SAMPLED_LENGTH = 80  # Longer than any day, currency or account.
_DOMESTIC_ACCOUNT = re.compile(r"(\d{1,6}-)?\d{2,10} ?/ ?\d{4}")


def find_columns(sheet: BankSheet) -> Columns:
    """Return the indexes of the columns of each kind, the best first."""
    meanings = [
        (meaning, index)
        for index, cell in enumerate(sheet.header)
        if (meaning := headings.find_meaning(cell))
    ]
    columns: Columns = defaultdict(list)
    for meaning, index in sorted(meanings, key=lambda each: each[0].rank):
        columns[meaning.column].append(index)
    _add_by_content(sheet, columns)
    return columns


def _add_by_content(sheet: BankSheet, columns: Columns) -> None:
    """Add what the cells show of the columns whose heading is not known.

    An amount is never told so, since a balance or a fee looks the same.
    """
    rows = sheet.rows.where(lambda _number, cells: any(map(is_day, cells)))
    known = {index for indexes in columns.values() for index in indexes}
    # One column at a time, since all their values together could fill the memory.
    unknown = (index for index in range(sheet.column_count) if index not in known)
    samples = {index: _sample_of(rows.column(index)) for index in unknown}

    def holding(is_such: Callable[[str], object]) -> list[int]:
        return [index for index, sample in samples.items() if _holds_mostly(sample, is_such)]

    def changes(index: int) -> bool:
        return any(one != other for one, other in pairwise(rows.column(index)))

    if not columns[Column.DAY] and len(found := holding(_is_written_day)) == 1:
        columns[Column.DAY] = found
    if not any(any(rows.column(index)) for index in columns[Column.CURRENCY]):
        columns[Column.CURRENCY] = holding(_is_currency)

    # The payer's account changes from row to row, and the site's own does not.
    accounts = holding(_is_account)
    changing = list(filter(changes, accounts))
    if not columns[Column.ACCOUNT] and len(changing) == 1:
        columns[Column.ACCOUNT] = changing
    if any(map(changes, columns[Column.ACCOUNT])):
        columns[Column.OWN_ACCOUNT] += [index for index in accounts if index not in changing]


def _sample_of(cells: Iterable[str]) -> list[tuple[int, str]]:
    """Return the commonest filled cells, each after its count.

    They are never simply the first, so that the order of the rows does not matter.
    """
    counts = Counter(cell[:_SAMPLED_LENGTH] for cell in cells if cell)
    return nlargest(_SAMPLED_CELLS, ((count, cell) for cell, count in counts.items()))


def _holds_mostly(sample: list[tuple[int, str]], is_such: Callable[[str], object]) -> bool:
    """Tell whether half of the filled cells are such. A stray cell must not hide a column."""
    fitting = sum(count for count, cell in sample if is_such(cell))
    return fitting > 0 and 2 * fitting >= sum(count for count, _cell in sample)


def _is_written_day(cell: str) -> bool:
    """Tell whether a cell is a day, and not a number that a spreadsheet could mean as one."""
    return is_day(cell) and not amounts.parse(cell)


def _is_currency(cell: str) -> bool:
    """Tell whether a cell is a currency's code or sign, and not a name such as Bob or Ron."""
    is_name = len(cell) == 3 and cell.istitle()
    return bool(amounts.find_currency(cell)) and not is_name


def _is_account(cell: str) -> bool:
    is_iban = account_numbers.find_iban(cell) == cell.replace(" ", "").upper()
    return is_iban or bool(_DOMESTIC_ACCOUNT.fullmatch(cell))


def suggest_layout(sheet: BankSheet) -> Layout:
    """Return the layout that the sheet shows. Money is left out if its column is in doubt."""
    columns = find_columns(sheet)

    def best(column: Column) -> int | None:
        return next(iter(columns[column]), None)

    def only_best(column: Column) -> int | None:
        meanings = [headings.find_meaning(sheet.header[index]) for index in columns[column][:2]]
        return best(column) if len(set(meanings)) == len(meanings) else None

    amount, credit, debit = map(only_best, (Column.AMOUNT, Column.CREDIT, Column.DEBIT))
    if credit is not None and debit is not None:
        amount = None
    elif columns[Column.AMOUNT]:
        credit = debit = None
    return Layout(
        day=best(Column.DAY),
        amount=amount,
        credit=credit,
        debit=debit,
        currency=_find_currency(sheet, columns[Column.CURRENCY], money=amount or credit or 0),
        variable_symbol=best(Column.SYMBOL),
        text=best(Column.TEXT),
        payer_name=best(Column.NAME),
        payer_account=best(Column.ACCOUNT),
        bank_id=best(Column.BANK_ID),
    )


def _find_currency(sheet: BankSheet, indexes: list[int], *, money: int) -> int | None:
    """Return the column with the money's currency. A balance or a fee may have one too.

    Among known headings it is the one nearest the money. Other columns must agree with each other.
    """
    is_named = any(headings.find_meaning(cell_at(sheet.header, index)) for index in indexes)
    codes = ({cell_at(cells, index) for index in indexes} - {""} for _number, cells in sheet.rows)
    if not is_named and any(len(in_a_row) > 1 for in_a_row in codes):
        return None
    return min(indexes, key=lambda index: abs(index - money - 0.1), default=None)


def is_complete(layout: Layout) -> bool:
    """Return whether a layout says where the day and the incoming money are."""
    return layout.day is not None and (layout.amount is not None or layout.credit is not None)
