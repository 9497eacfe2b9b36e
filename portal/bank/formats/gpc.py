"""Reads ABO/GPC, the fixed-width format of Czech and Slovak banks.

Record 074 starts a statement and 075 is an entry. 076, 078 and 079 add text to the entry above.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from portal.bank.formats import account_numbers, fields, limits
from portal.bank.formats.entries import Entry, Statement
from portal.core.i18n import _
from portal.tables.text_files import Text

_BALANCES = re.compile(r"074.{42}(\d{14})([-+0])(\d{14})([-+0])")
_ENTRY = re.compile(
    r"075.{16}(?P<account>[\d ]{16})(?P<id>.{13})(?P<amount>\d{12})(?P<code>[1-5])"
    r"(?P<symbol>[\d ]{10})..(?P<bank>.{4}).{14}(?P<value_day>[\d ]{6})(?P<note>.{0,20})"
    r"(?:.(?P<currency>.{4})(?P<day>\d{6})?)?"
)
# Only some banks put a currency in this field. The others' codes mean something else.
_CURRENCIES = {
    "0203": "CZK",
    "0978": "EUR",
    "0840": "USD",
    "0826": "GBP",
    "0756": "CHF",
    "0985": "PLN",
    "0348": "HUF",
}
# 1 is a debit and 2 a credit. Their reversals are 4 and 5, but 3 and 4 at Česká spořitelna.
_SIGNS = {"1": -1, "2": 1, "3": 1, "5": -1}
_MESSAGE_WIDTH = 70
_LONGEST_RECORD = 200


@dataclass(slots=True)
class _Item:
    """A record 075 with the records that add to it."""

    line: int
    record: str
    additions: tuple[str, ...] = ()

    @property
    def amount(self) -> Decimal:
        return Decimal(self.record[48:60]).scaleb(-2)

    @property
    def code(self) -> str:
        return self.record[60]


def is_gpc(start: str) -> bool:
    return bool(re.search(r"(?m)^[ \t]*(074\d{16}|075\d{32})", start))


def read(text: Text, budget: limits.Budget) -> list[Statement]:
    """Return a statement for each record 074."""
    if text.count("\n075") > limits.MAX_ENTRIES:
        raise limits.too_many_entries()
    groups: list[_Group] = []
    for record in _records(text):
        if isinstance(record, str):
            budget.add_statement()
            groups.append(_Group(record))
        else:
            budget.add_entries()
            groups[-1].add(record, budget)
    codes = {code for group in groups for code in group.codes}
    return [group.finish(codes) for group in groups]


def _records(text: Text) -> Iterator[str | _Item]:
    """Yield each record 074 as text, and each entry once nothing more can add to it."""
    has_header, item = False, None
    for number, padded in enumerate(text.lines(), start=1):
        line = padded.lstrip()
        if line.startswith("074") or (has_header and _ENTRY.match(line)):
            if item:
                yield item
            item = _Item(number, line) if line.startswith("075") else None
            if not item:
                has_header = True
                yield line[:_LONGEST_RECORD]
        elif item and line.startswith(("076", "077", "078", "079")):
            item.additions = (*item.additions[-3:], line[:_LONGEST_RECORD])
        elif re.search(r"\d{12}|^075", line):  # Anything else, such as a title, holds no money.
            raise fields.damaged("GPC", number)
    if item:
        yield item


class _Group:
    """The entries under one record 074. Those with code 4 are money out until `finish`."""

    def __init__(self, header: str) -> None:
        self.header = header
        self.account = header[3:19]
        self.is_shuffled = _is_in_internal_order(self.account)
        self.entries: list[Entry] = []
        self.codes: list[str] = []  # Of each entry.

    def add(self, item: _Item, budget: limits.Budget) -> None:
        self.entries.append(budget.keep(_entry(item, _SIGNS.get(item.code, -1), self.is_shuffled)))
        self.codes.append(item.code)

    def finish(self, codes_in_file: set[str]) -> Statement:
        opening = closing = None
        if found := _BALANCES.match(self.header):
            opening, closing = _balance(found[1], found[2]), _balance(found[3], found[4])
        change = None if opening is None or closing is None else closing - opening
        fours = [index for index, code in enumerate(self.codes) if code == "4"]
        sign_of_four = self._find_sign_of_code_four(fours, codes_in_file, change)
        warnings = []
        if sign_of_four is None and fours:
            warnings.append(
                _(
                    "The file does not show whether its reversals with code 4 are money in or out. "
                    "They are read as money out. Check them with the bank."
                )
            )
        for index in fours if sign_of_four == 1 else ():
            self.entries[index] = replace(self.entries[index], amount=-self.entries[index].amount)
        warnings += fields.check_balance(opening, closing, self.entries)
        return fields.make_statement("gpc", self.account, self.entries, warnings)

    def _find_sign_of_code_four(
        self, fours: list[int], codes_in_file: set[str], change: Decimal | None
    ) -> int | None:
        """Return which way code 4 moves money, by the balances or the file's other codes."""
        in_doubt = -sum(self.entries[index].amount for index in fours)
        known = sum(entry.amount for entry in self.entries) + in_doubt
        for sign in (1, -1):
            if known + sign * in_doubt == change:
                return sign
        if ("3" in codes_in_file) != ("5" in codes_in_file):
            return 1 if "5" in codes_in_file else -1
        return None


def _is_in_internal_order(account: str) -> bool:
    return (
        bool(re.fullmatch(r"\d{16}", account))
        and not account_numbers.has_valid_check_digits(account)
        and account_numbers.has_valid_check_digits(account_numbers.from_internal_order(account))
    )


def _balance(digits: str, sign: str) -> Decimal:
    return Decimal(digits).scaleb(-2) * (-1 if sign == "-" else 1)


def _entry(item: _Item, sign: int, is_shuffled: bool) -> Entry:
    record = _ENTRY.match(item.record)
    assert record
    texts = {line[:3]: line[3:] for line in item.additions}
    digits = record["account"].replace(" ", "0")
    if is_shuffled:
        digits = account_numbers.from_internal_order(digits)
    number = f"{digits[:6].lstrip('0')}-{digits[6:].lstrip('0')}".lstrip("-")
    message = texts.get("078", "").ljust(_MESSAGE_WIDTH) + texts.get("079", "")
    name = texts.get("076", "")[32:].strip()
    return fields.clean(
        Entry(
            day=_day(record, item.line),
            amount=sign * item.amount,
            currency=_CURRENCIES.get(record["currency"]),
            is_booked=True,
            is_reversal=record["code"] not in "12",
            variable_symbol=record["symbol"],
            # Banks use the note for the other party's name, or else for a description.
            text=fields.join_texts([message, record["note"]]),
            payer_name=name or record["note"],
            payer_account=account_numbers.normalize(number, bank=record["bank"]),
            bank_id=fields.unless_running_number(record["id"].lstrip("0 ")),
        )
    )


def _day(record: re.Match[str], line: int) -> date:
    text = record["day"] if (record["day"] or "").strip("0") else record["value_day"]
    try:
        return date(2000 + int(text[4:]), int(text[2:4]), int(text[:2]))
    except ValueError:
        raise fields.damaged("GPC", line) from None
