"""Reads any bank's CSV file or workbook, by what it shows or by a layout that a person chose."""

import re
from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from functools import cached_property
from itertools import islice

from portal.bank.formats import (
    account_numbers,
    amounts,
    days,
    fields,
    headings,
    labels,
    recognition,
)
from portal.bank.formats.entries import Entry, Statement
from portal.bank.formats.headings import Column
from portal.bank.formats.layouts import Layout
from portal.bank.formats.limits import Budget
from portal.bank.formats.sheets import BankSheet
from portal.bank.formats.table_rows import Transfer, TransferFinder, ask_for_layout
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.tables.cells import cell_at
from portal.tables.sheets import plain

_ROUNDED_NUMBER = re.compile(r"\d([.,]\d+)?e\+?\d\d?", re.IGNORECASE)
_WHOLE_NUMBER = re.compile(r"'?(\d+|\d{1,3}([., ]\d{3})+)([.,]00?)?")


def read(
    sheets: list[BankSheet], layouts: Mapping[str, Layout], budget: Budget, *, choose_again: bool
) -> list[Statement]:
    """Return a statement for each account on each sheet."""
    if not sheets:
        raise Invalid(
            _(
                "No bank statement was found in this file. Export it as camt (XML), MT940, GPC, "
                "CSV or XLSX."
            )
        )
    chosen = [
        (sheet, layouts.get(sheet.fingerprint) or recognition.suggest_layout(sheet))
        for sheet in sheets
    ]
    usable = [(sheet, layout) for sheet, layout in chosen if recognition.is_complete(layout)]
    if choose_again:
        raise ask_for_layout(*(usable or chosen)[0], _("Choose what each column holds."))
    if not usable:
        sheet, layout = chosen[0]
        message = (
            _("The column with the booking day is not known. Choose the columns.")
            if layout.day is None
            else _("The column with the amount is not known. Choose the columns.")
        )
        raise ask_for_layout(sheet, layout, message)
    statements = []
    for sheet, layout in usable:
        budget.add_entries(len(sheet.rows))
        statements += _SheetReader(sheet, layout).read(budget)
    statements[0].warnings.extend(
        _("The sheet “%(name)s” was left out, because its columns are not known.", name=sheet.name)
        for sheet, layout in chosen
        if not recognition.is_complete(layout)
    )
    return statements


def _without_number_format(cell: str) -> str:
    """Return the digits of a symbol or an id that a spreadsheet wrote as "1,234.00"."""
    whole = _WHOLE_NUMBER.fullmatch(cell) if len(cell) < 200 else None
    return re.sub(r"\D", "", whole[1]) if whole else cell


class _SheetReader:
    """Makes entries of a sheet's transfers.

    The columns that a `Layout` cannot name, such as a status, are always found by `recognition`.
    """

    def __init__(self, sheet: BankSheet, layout: Layout) -> None:
        self.sheet, self.layout = sheet, layout
        self.columns = recognition.find_columns(sheet)
        self.unknown_statuses: dict[str, None] = {}

    def read(self, budget: Budget) -> list[Statement]:
        finder = TransferFinder(self.sheet, self.layout, self.columns)
        rows, transfers = finder.find()
        if not (self.currency_in_heading or all(each.currency for each in transfers)):
            self._find_currency_column()
        budget.add_statement()
        by_account: dict[str | None, list[Entry]] = {}
        for (_number, cells), transfer in zip(rows, transfers, strict=True):
            account = self._cell(cells, Column.OWN_ACCOUNT)[:100] or self.account_in_titles
            if by_account and account not in by_account:
                budget.add_statement()
            entry = budget.keep(self._entry(cells, transfer, account))
            by_account.setdefault(account, []).append(entry)
        warnings = finder.warnings + [
            _("The status “%(status)s” is not known, so its rows count as pending.", status=status)
            for status in islice(self.unknown_statuses, fields.SHOWN_WARNINGS)
        ]
        further = finder.further_warnings + len(self.unknown_statuses)
        further -= min(len(self.unknown_statuses), fields.SHOWN_WARNINGS)
        statements = [
            fields.make_statement("table", account, entries, [])
            if index
            else fields.make_statement(
                "table", account, entries, warnings, further_warnings=further
            )
            for index, (account, entries) in enumerate(
                by_account.items() or [(self.account_in_titles, [])]
            )
        ]
        used = self._name_used_columns()
        return [replace(each, columns=used) for each in statements]

    def _find_currency_column(self) -> None:
        """Never assume the currency while a column states one, whatever the layout leaves out."""
        if self.layout.currency is not None or not self.columns[Column.CURRENCY]:
            return
        found = recognition.suggest_layout(self.sheet).currency
        if found is None:
            message = _("Several columns hold a currency. Choose the one of the amount.")
            raise ask_for_layout(self.sheet, self.layout, message)
        self.layout = self.layout.model_copy(update={"currency": found})

    def _name_used_columns(self) -> dict[str, str]:
        own_account = next(iter(self.columns[Column.OWN_ACCOUNT]), None)
        used = self.layout.model_dump() | {"own_account": own_account}
        return {
            name: self.sheet.name_column(index)
            for name, index in used.items()
            if isinstance(index, int)
        }

    @cached_property
    def account_in_titles(self) -> str | None:
        cells = (cell for _number, cells in self.sheet.titles for cell in cells[:10])
        return next(filter(None, map(account_numbers.find_iban, cells)), None)

    @cached_property
    def currency_in_heading(self) -> str | None:
        money = self.layout.credit if self.layout.amount is None else self.layout.amount
        return headings.find_currency(cell_at(self.sheet.header, money))

    @cached_property
    def text_columns(self) -> list[int | None]:
        """Return the chosen column of text and, if its heading is known, the others like it."""
        known = self.columns[Column.TEXT]
        taken = set(self.layout.model_dump().values())
        others = [index for index in known if index not in taken]
        return [self.layout.text, *(others if self.layout.text in known else [])]

    def _entry(self, cells: list[str], transfer: Transfer, own_account: str | None) -> Entry:
        layout = self.layout
        texts = [cell_at(cells, index) for index in self.text_columns]
        symbol = _without_number_format(cell_at(cells, layout.variable_symbol))
        if not fields.find_symbol(symbol):
            texts.append(symbol)
        bank_id = _without_number_format(cell_at(cells, layout.bank_id))
        currency = cell_at(cells, layout.currency)
        currency = amounts.find_currency(currency) or currency
        is_reversal = any(labels.is_reversal(cell_at(cells, i)) for i in self.columns[Column.TYPE])
        return fields.clean(
            Entry(
                day=transfer.day,
                other_days=self._other_days(cells),
                amount=transfer.amount,
                currency=transfer.currency or self.currency_in_heading or currency,
                is_booked=self._is_booked(cells),
                is_reversal=transfer.is_reversal or is_reversal,
                variable_symbol=symbol,
                text=fields.join_texts(texts),
                payer_name=cell_at(cells, layout.payer_name),
                payer_account=account_numbers.normalize(
                    cell_at(cells, layout.payer_account),
                    bank=self._cell(cells, Column.BANK_CODE),
                    own_account=own_account,
                ),
                # Excel turns a long id into 2.64E+10, which is no longer one transfer's.
                bank_id=None if _ROUNDED_NUMBER.fullmatch(bank_id) else bank_id,
            )
        )

    def _other_days(self, cells: list[str]) -> tuple[date, ...]:
        others = (index for index in self.columns[Column.DAY] if index != self.layout.day)
        readings = (days.readings(cell_at(cells, index)) for index in others)
        return tuple(day for each in readings for day in each.values())

    def _is_booked(self, cells: list[str]) -> bool:
        if any(labels.find_is_booked(cell_at(cells, i)) is False for i in self.hints):
            return False
        status = self._cell(cells, Column.STATUS)
        is_booked = labels.find_is_booked(status) if status else True
        if is_booked is None:
            self.unknown_statuses[status[:40]] = None
        return bool(is_booked)

    @cached_property
    def hints(self) -> list[int | None]:
        """Return the columns that may say "pending" besides the status: the day, and "Info"."""
        info = [i for i, cell in enumerate(self.sheet.header) if plain(cell) == "info"]
        return [self.layout.day, *info]

    def _cell(self, cells: list[str], column: Column) -> str:
        return cell_at(cells, next(iter(self.columns[column]), None))
