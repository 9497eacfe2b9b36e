"""Works out from a sheet's headings which column holds what."""

from collections import defaultdict

from portal.bank_files import headings
from portal.bank_files.headings import Column
from portal.bank_files.layouts import Layout


def find_columns(header: list[str]) -> defaultdict[Column, list[int]]:
    """Return the indexes of the columns of each kind, the best first."""
    meanings = [
        (m, index) for index, cell in enumerate(header) if (m := headings.find_meaning(cell))
    ]
    columns = defaultdict(list)
    for meaning, index in sorted(meanings, key=lambda each: each[0].rank):
        columns[meaning.column].append(index)
    return columns


def suggest_layout(header: list[str]) -> Layout:
    """Return the layout that the headings show. Money is left out if its column is in doubt."""
    columns = find_columns(header)

    def best(column: Column) -> int | None:
        return next(iter(columns[column]), None)

    def only_best(column: Column) -> int | None:
        meanings = [headings.find_meaning(header[index]) for index in columns[column][:2]]
        return best(column) if len(set(meanings)) == len(meanings) else None

    amount, credit, debit = map(only_best, (Column.AMOUNT, Column.CREDIT, Column.DEBIT))
    if credit is not None and debit is not None:
        amount = None
    elif columns[Column.AMOUNT]:
        credit = debit = None
    # The balance or an original amount may have a currency too, so take the one nearest the money.
    money = amount or credit or 0
    currency = min(columns[Column.CURRENCY], key=lambda i: abs(i - money - 0.1), default=None)
    return Layout(
        day=best(Column.DAY),
        amount=amount,
        credit=credit,
        debit=debit,
        currency=currency,
        variable_symbol=best(Column.SYMBOL),
        text=best(Column.TEXT),
        payer_name=best(Column.NAME),
        payer_account=best(Column.ACCOUNT),
        bank_id=best(Column.BANK_ID),
    )


def is_complete(layout: Layout) -> bool:
    """Return whether a layout says where the day and the incoming money are."""
    return layout.day is not None and (layout.amount is not None or layout.credit is not None)
