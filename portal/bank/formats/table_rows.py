"""Picks the rows of a sheet that are transfers, and settles the day and the amount of each.

What one cell leaves open, such as "03/04/2027" or "1,200", is settled by the layout or by the rest
of its column. If neither can, a person is asked.
"""

import re
from collections import Counter
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from portal.bank.formats import amounts, days, fields, labels, sheets
from portal.bank.formats.headings import Column
from portal.bank.formats.layouts import Layout, LayoutNeeded
from portal.bank.formats.recognition import Columns
from portal.bank.formats.sheets import BankSheet
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.tables.cells import Rows, cell_at

_LOOKS_LIKE_MONEY = re.compile(r"\d[.,]\d\d(?![\d.])")
_SHOWN_LENGTH = 40
_LONGEST_WORD = 100


class Transfer(NamedTuple):
    day: date
    amount: Decimal
    currency: str | None  # Only if it is written in the amount's cell.
    is_reversal: bool  # Only if the amount goes against its column, as a negative credit does.


def ask_for_layout(sheet: BankSheet, layout: Layout, message: str) -> LayoutNeeded:
    return LayoutNeeded(
        message, fingerprint=sheet.fingerprint, columns=sheet.choices, suggested=layout
    )


class TransferFinder:
    """Reads one sheet with one layout. `warnings` names the rows with money that it left out."""

    def __init__(self, sheet: BankSheet, layout: Layout, columns: Columns) -> None:
        self.sheet, self.layout, self.columns = sheet, layout, columns
        self.warnings: list[str] = []
        self.further_warnings = 0
        pair = [layout.credit, layout.debit] if layout.amount is None else [layout.amount]
        self.money_columns = [index for index in pair if index is not None]

    def find(self) -> tuple[Rows, list[Transfer]]:
        """Return the rows that are transfers, and the transfer of each."""
        for number, cells in self.sheet.titles:
            if len(cells) > 2 and sheets.looks_like_transfer(cells):
                self._leave_out(number, cells)
        rows = self.sheet.rows.where(self._is_transfer)
        if not rows and self.warnings:
            raise self._ask(_("No row has both a day and an amount. Choose the columns."))
        self._refuse_shifted_cells(rows)
        order = self._day_order(rows)
        mark = self._decimal_mark(rows)
        direction = self._find_direction_column(rows)
        debit_sign = self._usual_sign_of_debits(rows)
        transfers = []
        for number, cells in rows:
            amount = Decimal(0)
            currency = None
            is_reversal = False
            for index, parsed in self._amounts(cells).items():
                value = self._settle_amount(number, cells[index], parsed, mark)
                if self.layout.amount is None:
                    value *= debit_sign if index == self.layout.debit else 1
                    is_reversal |= value > 0 if index == self.layout.debit else value < 0
                amount = amount + value
                currency = parsed.currency or currency
            if direction is not None:
                amount *= self._sign(number, cell_at(cells, direction))
            day = self._settle_day(number, self._day_cell(cells), order)
            transfers.append(Transfer(day, amount, currency, is_reversal))
        return rows, transfers

    def _is_transfer(self, number: int, cells: list[str]) -> bool:
        day = self._day_cell(cells)
        money = [cell for i in self.money_columns if (cell := cell_at(cells, i)).strip("-")]
        if days.readings(day):
            if not money or any(map(labels.is_balance, cells)):
                self._leave_out(number, cells)
                return False
            return True
        if cells == self.sheet.header or labels.is_total(next(filter(None, cells))):
            return False
        if sheets.is_known_header(cells):
            raise Invalid(
                _(
                    "Row %(row)s starts a second table with other columns. Save each table as a "
                    "file of its own.",
                    row=number,
                )
            )
        has_money = any(map(amounts.parse, money))
        if has_money and day[:1].isdigit():
            raise self._not_a_day(number, day)
        if has_money or any(map(_LOOKS_LIKE_MONEY.search, cells)):
            self._leave_out(number, cells)
        return False

    def _day_cell(self, cells: list[str]) -> str:
        """Return the booking day's cell. A pending row has no such day, so another one serves."""
        cell = cell_at(cells, self.layout.day)
        if days.readings(cell):
            return cell
        if day := days.find_year(cell, beside=cells):
            return day.isoformat()
        states = [cell, *(cell_at(cells, index) for index in self.columns[Column.STATUS])]
        if any(labels.find_is_booked(state) is False for state in states):
            others = (cell_at(cells, index) for index in self.columns[Column.DAY])
            return next(filter(days.readings, others), cell)
        return cell

    def _leave_out(self, number: int, cells: list[str]) -> None:
        if len(self.warnings) == fields.SHOWN_WARNINGS:
            self.further_warnings += 1
            return
        self.warnings.append(
            _(
                "Row %(row)s was left out, because it does not read as a transfer: %(cells)s",
                row=number,
                cells="; ".join(filter(None, cells))[:100],
            )
        )

    def _refuse_shifted_cells(self, rows: Rows) -> None:
        """Refuse a row that a stray delimiter has widened, as 12,30 does in a file of commas."""
        widths = self.sheet.widths
        if not (widths and rows and self.sheet.header):
            return
        named = widths[self.sheet.header_number - 1]
        usual = max(named, min(widths[number - 1] for number, _cells in rows))
        for number, cells in rows:
            if len(cells) > named or widths[number - 1] > usual:
                raise Invalid(
                    _(
                        "Row %(row)s has more cells than the header. Put quotes around a value "
                        "that contains the separator, or save the file as XLSX.",
                        row=number,
                    )
                )

    def _day_order(self, rows: Rows) -> str | None:
        if self.layout.day_order:
            return self.layout.day_order
        each = (days.readings(self._day_cell(cells)) for _number, cells in rows)
        shown = {order for readings in each if len(readings) == 1 for order in readings}
        if len(shown) > 1:
            raise self._ask(_("Some dates have the day first and others the month. Mend the file."))
        return next(iter(shown), None)

    def _settle_day(self, number: int, cell: str, order: str | None) -> date:
        readings = days.readings(cell)
        has_dots = "." in cell[:4]  # Whoever writes 3.4.2027 puts the day first.
        if order is None and not has_dots and len(set(readings.values())) > 1:
            raise self._ask(
                _(
                    "The date “%(value)s” in row %(row)s can be read in two ways. Choose whether "
                    "the day or the month comes first.",
                    value=cell[:_SHOWN_LENGTH],
                    row=number,
                )
            )
        if (order or "dmy") not in readings:
            raise self._not_a_day(number, cell)
        return readings[order or "dmy"]

    def _amounts(self, cells: list[str]) -> dict[int, amounts.Amount]:
        filled = (index for index in self.money_columns if cell_at(cells, index).strip("-"))
        return {index: amounts.parse(cells[index]) or amounts.Amount({}, None) for index in filled}

    def _decimal_mark(self, rows: Rows) -> str | None:
        """Return the decimal mark that the amounts show, if they agree on one."""
        each = (parsed for _number, cells in rows for parsed in self._amounts(cells).values())
        shown = {mark for parsed in each if len(parsed.by_mark) == 1 for mark in parsed.by_mark}
        return shown.pop() if len(shown) == 1 else None

    def _settle_amount(
        self, number: int, cell: str, parsed: amounts.Amount, shown_mark: str | None
    ) -> Decimal:
        values = set(parsed.by_mark.values())
        if len(values) == 1:
            return values.pop()
        shown = {"value": cell[:_SHOWN_LENGTH], "row": number}
        if not values:
            raise self._ask(
                _(
                    "“%(value)s” in row %(row)s is not an amount. Mend it, or choose another "
                    "column.",
                    **shown,
                )
            )
        if self.layout.decimal_mark:
            return parsed.by_mark[self.layout.decimal_mark]
        # Other cells can show that a mark groups thousands. Three decimals are too odd to assume.
        if shown_mark and shown_mark not in cell:
            return parsed.by_mark[shown_mark]
        raise self._ask(
            _(
                "The amount “%(value)s” in row %(row)s can be read in two ways. Choose the decimal "
                "mark.",
                **shown,
            )
        )

    def _signs_in(self, rows: Rows, index: int | None) -> Counter[Decimal]:
        each = (amounts.parse(cell_at(cells, index)) for _number, cells in rows)
        return Counter(max(parsed.by_mark.values()).compare(0) for parsed in each if parsed)

    def _usual_sign_of_debits(self, rows: Rows) -> int:
        """Return what turns the debit column into money out. Some banks write its minus already."""
        signs = self._signs_in(rows, self.layout.debit)
        return 1 if signs[Decimal(-1)] > signs[Decimal(1)] else -1

    def _find_direction_column(self, rows: Rows) -> int | None:
        """Return the column that says "credit" or "debit", if the amounts have no minus signs."""
        if self.layout.amount is None or self._signs_in(rows, self.layout.amount)[Decimal(-1)]:
            return None
        if self.columns[Column.DIRECTION]:
            return self.columns[Column.DIRECTION][0]
        taken = set(self.layout.model_dump().values())
        for index in sorted(set(range(self.sheet.column_count)) - taken):
            words = {cell[:_LONGEST_WORD] for cell in rows.column(index)}
            signs = {labels.find_sign(word) for word in words}
            # A column of nothing but dashes is an empty one.
            is_evident = None not in signs and words != {"-"}
            if -1 in signs and (is_evident or index in self.columns[Column.TYPE]):
                return index
        return None

    def _sign(self, number: int, cell: str) -> int:
        if sign := labels.find_sign(cell):
            return sign
        raise Invalid(
            _(
                "“%(value)s” in row %(row)s does not say whether the money came in or went out. "
                "Export the amounts with their signs.",
                value=cell[:_SHOWN_LENGTH],
                row=number,
            )
        )

    def _not_a_day(self, number: int, cell: str) -> LayoutNeeded:
        return self._ask(
            _(
                "“%(value)s” in row %(row)s is not a date. Mend it, or choose another column or "
                "order.",
                value=cell[:_SHOWN_LENGTH],
                row=number,
            )
        )

    def _ask(self, message: str) -> LayoutNeeded:
        return ask_for_layout(self.sheet, self.layout, message)
