"""Reads ABO/GPC, the fixed-width format of Czech and Slovak banks.

Record 074 starts a statement and 075 is an entry. 076, 078 and 079 add text to the entry above.
"""

import re
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from portal.bank_files import account_numbers, fields, limits
from portal.bank_files.entries import Entry, Statement
from portal.core.i18n import _
from portal.spreadsheets.delimited import lines_of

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


def read(text: str, budget: limits.Budget) -> list[Statement]:
    """Return a statement for each record 074."""
    if text.count("\n075") > limits.MAX_ENTRIES:
        raise limits.too_many_entries()
    groups: list[tuple[str, list[_Item]]] = []
    for number, padded in enumerate(lines_of(text), start=1):
        line = padded.lstrip()
        if line.startswith("074"):
            budget.add_statement()
            groups.append((line, []))
        elif groups and _ENTRY.match(line):
            budget.add_entries()
            groups[-1][1].append(_Item(number, line))
        elif groups and groups[-1][1] and line.startswith(("076", "077", "078", "079")):
            item = groups[-1][1][-1]
            item.additions = (*item.additions[-3:], line[:200])
        elif re.search(r"\d{12}|^075", line):  # Anything else, such as a title, holds no money.
            raise fields.damaged("GPC", number)
    codes = {item.code for _header, items in groups for item in items}
    return [_statement(header, items, codes) for header, items in groups]


def _statement(header: str, items: list[_Item], codes: set[str]) -> Statement:
    account, warnings = header[3:19], []
    opening = closing = None
    if found := _BALANCES.match(header):
        opening, closing = _balance(found[1], found[2]), _balance(found[3], found[4])
    change = None if opening is None or closing is None else closing - opening
    sign_of_four = _find_sign_of_code_four(items, codes, change)
    if sign_of_four is None and any(item.code == "4" for item in items):
        warnings.append(
            _(
                "The file does not show whether its reversals with code 4 are money in or out. "
                "They are read as money out. Check them with the bank."
            )
        )
    is_shuffled = (
        bool(re.fullmatch(r"\d{16}", account))
        and not account_numbers.has_valid_check_digits(account)
        and account_numbers.has_valid_check_digits(account_numbers.from_internal_order(account))
    )
    signs = _SIGNS | {"4": sign_of_four or -1}
    entries = []
    items.reverse()
    while items:  # Each item is let go as it is read, which keeps a large file's memory down.
        item = items.pop()
        entries.append(_entry(item, signs[item.code], is_shuffled))
    warnings += fields.check_balance(opening, closing, entries)
    return fields.make_statement("gpc", account, entries, warnings)


def _balance(digits: str, sign: str) -> Decimal:
    return Decimal(digits).scaleb(-2) * (-1 if sign == "-" else 1)


def _find_sign_of_code_four(
    items: list[_Item], codes: set[str], change: Decimal | None
) -> int | None:
    """Return which way code 4 moves money, judging by the balances or the file's other codes."""
    known = sum(item.amount * _SIGNS.get(item.code, 0) for item in items)
    in_doubt = sum(item.amount for item in items if item.code == "4")
    for sign in (1, -1):
        if known + sign * in_doubt == change:
            return sign
    if ("3" in codes) != ("5" in codes):
        return 1 if "5" in codes else -1
    return None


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
