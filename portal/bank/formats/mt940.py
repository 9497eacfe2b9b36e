"""Reads SWIFT MT940.

The mt-940 library parses the balances and the `:61:` lines, one at a time so that memory stays
small. The `:86:` text is read here, because the library drops parts of it that may hold a symbol.
"""

import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from mt940.models import Transactions
from mt940.options import Options
from mt940.tags import StatementGLS

from portal.bank.formats import account_numbers, fields, limits
from portal.bank.formats.entries import Entry, Statement
from portal.core.i18n import _
from portal.tables.errors import KindNotRead
from portal.tables.text_files import Text

_TAG = re.compile(
    r"(?:.*\{4:)?[\s\x01]*:(13D?|2[01]|25P?|28C?|34F?|6[02][FM]?|6[145]|86|90[CD]|NS):"
)
_END_OF_MESSAGE = re.compile(r"-\s*\x03?$|-\}|\{1:")
_DECIMAL_POINT = re.compile(r"^([\d ]{6,10}R?[CD][A-Z]?\d+|[CD]\d{6}[A-Z]{3}\d+)\.(?=\d\d?(\D|$))")
_KEYWORD = re.compile(r"(?:EREF|KREF|MREF|CRED|DEBT|SVWZ|ABWA|ABWE|IBAN|BIC)\+|MTLG:|[VSK]S:")
_SYMBOL = re.compile(r"/VS(\d+)/SS")
_PURPOSE_SUBFIELDS = [str(code) for code in (*range(20, 30), *range(60, 66))]
_FULL_LINE = 65
_MAX_FIELD_LINES = 100
_LONGEST_LINE = 5_000
# This variant of `:61:` allows a customer's reference of any length, as several banks write it.
_STATEMENT_LINE = StatementGLS()


class _Field(NamedTuple):
    tag: str
    line: int
    lines: list[str]


def is_mt940(start: str) -> bool:
    return bool(re.search(r"(?m)(^|\{4:)[\s\x01]?[ \t]*:20:", start) and ":25" in start)


def read(text: Text, budget: limits.Budget) -> list[Statement]:
    """Return a statement for each message in the file."""
    if text.count("\n:61:") > limits.MAX_ENTRIES:
        raise limits.too_many_entries()
    statements = []
    message = _Message(budget)
    for field in _split_fields(text):
        if field.tag == "20" and message.is_started:
            statements.append(message.finish())
            message = _Message(budget)
        if field.tag == "61":
            budget.add_entries()
        message.add(field)
    return [*statements, message.finish()]


def _split_fields(text: Text) -> Iterator[_Field]:
    field = None
    for number, line in enumerate(text.lines(cut_at=_LONGEST_LINE), start=1):
        found = _TAG.match(line)
        if found or _END_OF_MESSAGE.match(line):
            if field:
                yield field
            field = _Field(found[1][:2], number, [line[found.end() :]]) if found else None
        elif field and line.strip() and len(field.lines) < _MAX_FIELD_LINES:
            field.lines.append(line)
    if field:
        yield field


class _Message:
    """Collects the fields from one `:20:` to the next."""

    def __init__(self, budget: limits.Budget) -> None:
        self.budget = budget
        self.library = Transactions(tags={61: _STATEMENT_LINE}, options=Options.all())
        self.account: str | None = None
        self.balances: dict[str, Decimal] = {}
        self.entries: list[Entry] = []
        self.booking: _Field | None = None  # The `:61:` whose `:86:` may still follow.
        self.details: list[str] = []

    @property
    def is_started(self) -> bool:
        return bool(self.account or self.balances or self.entries or self.booking)

    def add(self, field: _Field) -> None:
        if field.tag in ("86", "NS"):
            if self.booking and len(self.details) < _MAX_FIELD_LINES:
                self.details += field.lines
            return
        self._finish_entry()
        if field.tag == "61":
            self.booking = field
        elif field.tag == "25":
            self.account = field.lines[0]
        elif field.tag in ("60", "62"):
            self._parse(field, field.lines[0])
            balance = self.library.data[
                "opening_balance" if field.tag == "60" else "closing_balance"
            ]
            if field.tag == "62" or "60" not in self.balances:  # A message may have several pages.
                self.balances[field.tag] = balance.amount.amount
        elif field.tag == "34" and not self.balances:
            raise KindNotRead("MT942")

    def finish(self) -> Statement:
        self.budget.add_statement()
        self._finish_entry()
        closing = self.balances.get("62")
        warnings = fields.check_balance(self.balances.get("60"), closing, self.entries)
        if closing is None:
            warnings.append(_("The statement has no closing balance. The file may be cut short."))
        return fields.make_statement("mt940", self.account, self.entries, warnings)

    def _parse(self, field: _Field, value: str) -> None:
        value = _DECIMAL_POINT.sub(r"\1,", value.strip()[:1000])
        try:
            self.library.parse(f":{field.tag}:{value}")
        except (RuntimeError, ValueError, ArithmeticError):
            raise fields.damaged("MT940", field.line) from None

    def _finish_entry(self) -> None:
        if self.booking:
            self._parse(self.booking, self.booking.lines[0])
            parsed = self.library.transactions.pop().data
            self.entries.append(self.budget.keep(_entry(self.booking, parsed, self.details)))
        self.booking, self.details = None, []


def _entry(booking: _Field, parsed: dict[str, Any], details: list[str]) -> Entry:
    if not parsed["id"]:  # The type follows the amount. Without it, the amount may be incomplete.
        raise fields.damaged("MT940", booking.line)
    day = parsed.get("entry_date") or parsed["date"]
    message, name, account = _read_details(details)
    symbol = _SYMBOL.search(message)
    return fields.clean(
        Entry(
            day=date(day.year, day.month, day.day),
            amount=parsed["amount"].amount,
            currency=parsed["amount"].currency,
            is_booked=True,
            is_reversal=parsed["status"].upper().startswith("R"),
            variable_symbol=symbol[1] if symbol else None,
            text=fields.join_texts([message, parsed["customer_reference"], *booking.lines[1:]]),
            payer_name=name,
            payer_account=account,
            bank_id=fields.unless_running_number(booking.lines[0].partition("//")[2]),
        )
    )


def _read_details(lines: list[str]) -> tuple[str, str | None, str | None]:
    """Return the text, the other party's name and their account from the lines of `:86:`."""
    joined = "".join(lines).strip()
    if not (structured := re.match(r"(?:\d{3})?([?~>])\d\d", joined)):
        # Only a full line can have been broken inside a word. The first may count its tag.
        full = (_FULL_LINE, _FULL_LINE - len(":86:"))
        return "".join(line if len(line) in full else f"{line} " for line in lines), None, None
    _code, *pieces = re.split(rf"{re.escape(structured[1])}(\d\d)", joined)
    subfields: dict[str, str] = {}
    for code, value in zip(pieces[::2], pieces[1::2], strict=True):
        subfields[code] = subfields.get(code, "") + value
    purpose = "".join(subfields.get(code, "") for code in _PURPOSE_SUBFIELDS)
    purpose = _KEYWORD.sub(r" \g<0>", purpose)
    bank = subfields.get("30", "").strip()
    number = subfields.get("31", "").strip()
    if re.fullmatch(r"\d{8}", bank) and number.isdigit():
        number = f"{bank}/{number}"
    return (
        f"{purpose} {subfields.get('00', '')}",
        subfields.get("32", "") + subfields.get("33", ""),
        account_numbers.normalize(subfields.get("38") or number, bank=bank),
    )
