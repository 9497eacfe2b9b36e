"""Finding the people in a table: which column is which, and what is wrong with a row."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.text import NAME_LENGTH, parse_email
from portal.spreadsheets import headers, tables
from portal.spreadsheets.headers import Column
from portal.spreadsheets.tables import Row

_ROWS_ABOVE_A_HEADER = 50
_SHOWN_LENGTH = 200
_LONGEST_ENTRY = 500
_QUOTES = "\"'“”„ "


class Reason(StrEnum):
    INVALID_ADDRESS = "invalid_address"
    NO_ADDRESS = "no_address"
    REPEATED = "repeated"
    ALREADY_IN = "already_invited"
    DECLINED = "declined"
    OWNER = "owner"


class Person(NamedTuple):
    row: int
    email: str
    name: str | None


class Skipped(NamedTuple):
    row: int
    value: str
    reason: Reason


@dataclass(frozen=True)
class People:
    people: list[Person]
    skipped: list[Skipped]


class _Entry(NamedTuple):
    row: int
    address: str
    name: str


def read(data: bytes) -> People:
    rows = tables.rows(data)
    header = _header_index(rows)
    entries = (
        _without_header(rows)
        if header is None
        else _under_header(rows[header][1], rows[header + 1 :])
    )
    found: dict[str, Person] = {}
    skipped = []
    for count, (row, address, name) in enumerate(entries):
        if count > tables.MAX_ROWS:
            raise tables.too_many_rows()
        email = _email(address)
        if email and email not in found:
            found[email] = Person(row, email, name[:NAME_LENGTH] or None)
        else:
            reason = (
                Reason.REPEATED
                if email
                else Reason.INVALID_ADDRESS
                if address
                else Reason.NO_ADDRESS
            )
            skipped.append(Skipped(row, (address or name)[:_SHOWN_LENGTH], reason))
    if not found and header is None and not any("@" in each.value for each in skipped):
        raise Invalid(_("There is no email address in this list."))
    return People(list(found.values()), skipped)


def _email(address: str) -> str | None:
    with suppress(Invalid):
        return parse_email(re.sub("(?i)^mailto:", "", address.strip(_QUOTES + ",;")))
    return None


def _header_index(rows: Sequence[Row]) -> int | None:
    above: list[list[str]] = []
    for _number, cells in rows[:_ROWS_ABOVE_A_HEADER]:
        if Column.EMAIL in map(headers.meaning, cells):
            return len(above)
        if any(_email(cell) or ("@" in cell and "<" in cell) for cell in cells):
            break
        above.append(cells)
    # A looser heading counts only directly above the addresses: a title may mention mail too.
    is_heading = above and any(headers.mentions_email(c) or headers.meaning(c) for c in above[-1])
    return len(above) - 1 if is_heading else None


def _under_header(header: list[str], rows: Sequence[Row]) -> Iterator[_Entry]:
    meanings = [headers.meaning(heading) for heading in header]
    email_column = _email_column(header, rows)
    first, plain, last = (
        meanings.index(kind) if kind in meanings else None
        for kind in (Column.FIRST_NAME, Column.NAME, Column.LAST_NAME)
    )
    # Slovak "Meno" is the first name beside "Priezvisko"; German "Name" the last beside "Vorname".
    name_columns = [
        c for c in (first, plain if None in (first, last) else None, last) if c is not None
    ]
    for number, cells in rows:
        address = _at(cells, email_column)
        parts = [_at(cells, column) for column in name_columns]
        if (
            len(parts) == 2
            and plain in name_columns
            and (whole := _at(cells, plain)).count(" ")
            and all(p in whole for p in parts)
        ):
            parts = [whole]  # It is the full name after all.
        name = " ".join(filter(None, parts))
        if "<" in address:
            yield from (_Entry(number, a, name or n) for a, n in _in_text(address))
        elif cells != header and (address or name or any(map(_email, cells))):
            yield _Entry(
                number, address, name or ("" if address else " ".join(filter(None, cells)))
            )


def _email_column(header: list[str], rows: Sequence[Row]) -> int:
    filled = Counter(
        index for _number, cells in rows for index, cell in enumerate(cells) if "@" in cell
    )
    exact = [i for i, heading in enumerate(header) if headers.meaning(heading) is Column.EMAIL]
    loose = [i for i, heading in enumerate(header) if headers.mentions_email(heading)]
    for candidates in (exact, loose, [] if exact else list(filled)):
        used = [index for index in candidates if filled[index]]
        if len(used) > 1:
            names = ", ".join(_at(header, index) or str(index + 1) for index in used)
            raise _several_columns(names)
        if used:
            return used[0]
    return (exact or loose or [0])[0]


def _several_columns(names: str) -> Invalid:
    return Invalid(
        _(
            "Several columns hold addresses (%(names)s). Head the right one “Email”, and no other.",
            names=names[:_SHOWN_LENGTH],
        )
    )


def _without_header(rows: Sequence[Row]) -> Iterator[_Entry]:
    name_columns = _guess_name_columns(rows)
    for number, cells in rows:
        holders = [index for index, cell in enumerate(cells) if "@" in cell]
        others = [cell for cell in cells if cell and "@" not in cell]
        if len(holders) > 1 and others and name_columns:
            raise _several_columns(", ".join(str(index + 1) for index in holders))
        name = " ".join(cell for c in name_columns if (cell := _at(cells, c)) and "@" not in cell)
        for index in holders:
            yield from (_Entry(number, a, n or name) for a, n in _in_text(cells[index]))
        if not holders:
            yield _Entry(number, " ".join(others), "")
        elif not name_columns and len(holders) > 1:  # Among a row of addresses, these are typos.
            yield from (_Entry(number, cell, "") for cell in others)


def _guess_name_columns(rows: Sequence[Row]) -> list[int]:
    """One column of full names, or two neighbours of single words. Anything else gives no names."""
    sample = [cells for _number, cells in rows[:500] if any("@" in cell for cell in cells)]
    wordy = {}
    for index in range(min(max(map(len, sample), default=0), 20)):
        values = [_at(cells, index) for cells in sample if _at(cells, index)]
        names = [
            value
            for value in values
            if re.fullmatch(r"[^\d@/:]+", value) and not re.search(r"\w\.\w\w", value)
        ]
        is_varied = len(set(names)) > min(len(names) / 10, 10) or len(names) < 5
        if len(names) > len(values) * 0.7 and len(values) > len(sample) / 4 and is_varied:
            wordy[index] = sum(" " in name for name in names) > len(names) / 2
    columns = list(wordy)
    full = [index for index in columns if wordy[index]]
    is_pair = len(columns) > 1 and columns[1] == columns[0] + 1 and not wordy[columns[0]]
    return columns[:2] if is_pair else (full or columns)[:1]


def _in_text(text: str) -> Iterator[tuple[str, str]]:
    """The addresses and names in a cell, or in a line pasted from a mail program."""
    if not re.search(r"[\s,;<]", text):
        yield text, ""
        return
    surname = ""  # Outlook writes: Test, Boris <boris@example.com>
    text = re.sub(r"(?i)^(to|cc|bcc|komu|an|kopie):\s*", "", text)
    for part in re.findall(r'(?:"[^"]{0,200}"|[^,;])+[,;]?', text):
        entry = part.strip(",; ")[:_LONGEST_ENTRY]
        named = re.fullmatch(r"([^<>]*)<([^<>]*)>", entry)
        if surname and not named:
            yield surname, ""
        if named:
            name = ", ".join(filter(None, [surname.strip(_QUOTES), named[1].strip(_QUOTES)]))
            yield named[2], "" if "@" in name else name
        elif "@" in entry:
            yield from _among_words(entry)
        elif entry and (not part.endswith(",") or "." in entry):
            yield entry, ""
        surname = entry if "@" not in entry and "." not in entry and part.endswith(",") else ""
    if surname:
        yield surname, ""


def _among_words(entry: str) -> Iterator[tuple[str, str]]:
    words = entry.split()
    addresses = [word.strip("()") for word in words if "@" in word]
    name = [word for word in words if "@" not in word]
    if not name:
        yield from ((address, "") for address in addresses)
    elif len(addresses) == 1 and len(name) > 1 and name[0][0].isupper():
        yield addresses[0], " ".join(name)
    else:
        yield entry, ""  # "anna test@example.com" is a typo, not test@example.com.


def _at(cells: Sequence[str], index: int | None) -> str:
    return cells[index] if index is not None and index < len(cells) else ""
