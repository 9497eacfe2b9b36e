"""Builds entries and statements from raw fields, by the rules that all formats share."""

import re
import sys
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal

from portal.bank.formats import labels
from portal.bank.formats.entries import Entry, Statement
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.text import one_line

_TEXT_LENGTH = 500
_NAME_LENGTH = 100
_ACCOUNT_LENGTH = 50
_ID_LENGTH = 100
SHOWN_WARNINGS = 20
_PLACEHOLDER = re.compile(r"NONREF|NOT ?PROVIDED|NOREF|N/?A|NULL|NONE|[0\W]*", re.IGNORECASE)


def clean(raw: Entry) -> Entry:
    """Return an entry as a reader found it, with its fields tidied and cut to their lengths."""
    bank_id = find_reference(one_line(raw.bank_id or ""))
    # Some banks say so only in the description.
    is_reversal = raw.is_reversal or (raw.amount < 0 and labels.is_reversal(raw.text))
    if bank_id and is_reversal:  # Some banks give a reversal the id of what it reverses.
        bank_id += "/reversal"
    return Entry(
        day=raw.day,
        amount=raw.amount,
        currency=sys.intern(one_line(raw.currency or "").upper()[:3]) or None,
        is_booked=raw.is_booked,
        is_reversal=is_reversal,
        variable_symbol=find_symbol(raw.variable_symbol or ""),
        text=_shorten(one_line(raw.text)),
        payer_name=one_line(raw.payer_name or "")[:_NAME_LENGTH].rstrip() or None,
        payer_account=one_line(raw.payer_account or "")[:_ACCOUNT_LENGTH] or None,
        # An id that was cut could be another transfer's too.
        bank_id=bank_id if bank_id and len(bank_id) <= _ID_LENGTH else None,
        other_days=raw.other_days,
    )


def join_texts(texts: Iterable[str]) -> str:
    """Return the texts as one, without repeats and without placeholders such as NOTPROVIDED."""
    parts = dict.fromkeys(filter(None, map(find_reference, texts)))
    return _shorten(one_line(" ".join(parts)[: 20 * _TEXT_LENGTH]))


def _shorten(text: str) -> str:
    """Cut the text to its limit, but not inside a number, whose start could be another symbol."""
    kept = text[:_TEXT_LENGTH]
    if text[_TEXT_LENGTH : _TEXT_LENGTH + 1].isdigit():
        kept = kept.rstrip("0123456789")
    return kept.rstrip()


def find_symbol(field: str) -> str | None:
    """Return the variable symbol without leading zeros, or None if the field is not one."""
    digits = field.replace(" ", "").lstrip("0")
    return digits if re.fullmatch("[0-9]{1,10}", digits) else None


def find_reference(field: str) -> str | None:
    """Return a reference, or None if it is only a placeholder such as NONREF or zeros."""
    return None if _PLACEHOLDER.fullmatch(field.strip()) else field.strip()


def unless_running_number(reference: str) -> str | None:
    """Return the reference, unless it is so small a number that the next statement may reuse it."""
    return None if re.fullmatch(r"\d{0,5}", reference.strip().lstrip("0")) else reference


def make_statement(
    format_name: str,
    account: str | None,
    entries: list[Entry],
    warnings: list[str],
    *,
    further_warnings: int = 0,
) -> Statement:
    """Return a statement, without the ids that several of its transfers share.

    `further_warnings` counts those that the reader did not put into words.
    """
    uses = Counter((entry.bank_id, entry.is_booked) for entry in entries)
    for index, entry in enumerate(entries):
        if entry.bank_id and uses[entry.bank_id, entry.is_booked] > 1:
            entries[index] = replace(entry, bank_id=None)
    if (hidden := len(warnings) + further_warnings - SHOWN_WARNINGS) > 0:
        warnings = [*warnings[:SHOWN_WARNINGS], _("Further warnings: %(count)s.", count=hidden)]
    account = one_line(account or "")[:_NAME_LENGTH].rstrip() or None
    return Statement(format_name, account, entries, warnings, file_number=0)


def check_balance(
    opening: Decimal | None, closing: Decimal | None, entries: Iterable[Entry]
) -> list[str]:
    """Return a warning if the booked entries do not lead from one balance to the other."""
    if opening is None or closing is None:
        return []
    reached = opening + sum(entry.amount for entry in entries if entry.is_booked)
    if reached == closing:
        return []
    return [
        _(
            "The opening balance and the entries add up to %(reached)s, but the closing balance is "
            "%(closing)s. Entries may be missing.",
            reached=reached,
            closing=closing,
        )
    ]


def damaged(format_name: str, line: int) -> Invalid:
    """Return the error for a line that breaks its format's rules."""
    return Invalid(
        _(
            "This %(format)s file is damaged or incomplete at line %(line)s. Download it from the "
            "bank again.",
            format=format_name,
            line=line,
        )
    )
