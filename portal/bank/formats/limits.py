"""The limits of one upload, and the budget that holds them across all the files of a zip."""

import io
from typing import IO

from portal.bank.formats.entries import Entry
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.output import formats
from portal.tables import limits as table_limits

MAX_MEGABYTES = 100  # Also the most that a zip, with its workbooks, may unpack to.
MAX_TEXT_MEGABYTES = table_limits.MAX_MEGABYTES  # Of MT940, GPC and CSV.
MAX_ENTRIES = 100_000
MAX_ENTRY_MEGABYTES = 32  # Of the entries' texts, names, accounts and ids together.
MAX_STATEMENTS = 10_000
MAX_LINES = 2_000_000
MAX_XML_DEPTH = 40
MAX_XML_TAGS = 12_000_000


class TooLarge(Invalid):
    code = "statement_too_large"
    status = 413


class Budget:
    """Counts what one upload has used so far, and raises `TooLarge` past a limit."""

    def __init__(self) -> None:
        self.entries = self.statements = self.entry_bytes = 0

    def add_entries(self, count: int = 1) -> None:
        self.entries += count
        if self.entries > MAX_ENTRIES:
            raise too_many_entries()

    def keep(self, entry: Entry, *, instead_of: Entry | None = None) -> Entry:
        """Count the text of an entry that stays in memory, and return the entry."""
        self.entry_bytes += _size_of(entry) - (_size_of(instead_of) if instead_of else 0)
        if self.entry_bytes > MAX_ENTRY_MEGABYTES * 2**20:
            raise TooLarge(
                _(
                    "The entries of a file can hold %(max)s MB of text at most. Export a shorter "
                    "period.",
                    max=MAX_ENTRY_MEGABYTES,
                )
            )
        return entry

    def add_statement(self) -> None:
        self.statements += 1
        if self.statements > MAX_STATEMENTS:
            raise TooLarge(
                _(
                    "A file can have %(max)s statements at most. Export a shorter period.",
                    max=formats.number(MAX_STATEMENTS),
                )
            )


def _size_of(entry: Entry) -> int:
    texts = (entry.text, entry.payer_name, entry.payer_account, entry.bank_id)
    codes = (entry.currency, entry.variable_symbol)
    days = 8 * len(entry.other_days)
    return days + sum(map(table_limits.size_in_memory, texts + codes))


def refuse_larger(file: IO[bytes], megabytes: int) -> None:
    if file.seek(0, io.SEEK_END) > megabytes * 2**20:
        raise TooLarge(
            _("This file can have %(max)s MB at most. Export a shorter period.", max=megabytes)
        )


def too_many_entries() -> TooLarge:
    return TooLarge(
        _(
            "A file can have %(max)s entries at most. Export a shorter period.",
            max=formats.number(MAX_ENTRIES),
        )
    )
