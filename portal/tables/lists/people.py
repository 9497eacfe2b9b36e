"""Finds the people in an uploaded list, and says why each row that gives nobody was skipped."""

import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from typing import IO, NamedTuple

from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.text import NAME_LENGTH
from portal.tables import code_pages, delimited, limits, tables
from portal.tables.cells import Rows, cell_at
from portal.tables.errors import ChoiceNeeded, ListTooLarge, not_offered
from portal.tables.lists import addresses, columns, headings, vcards
from portal.tables.lists.columns import NameColumns
from portal.tables.sheets import Sheet
from portal.tables.text_files import Text

_SHOWN_LENGTH = 200


class Reason(StrEnum):
    """Why a row of a list was skipped."""

    INVALID_ADDRESS = "invalid_address"
    NO_ADDRESS = "no_address"
    REPEATED = "repeated"
    ALREADY_IN = "already_invited"
    DECLINED = "declined"
    OWNER = "owner"
    BLOCKED = "blocked"


class Person(NamedTuple):
    row: int
    email: str
    name: str | None


class Skipped(NamedTuple):
    """A row that gives nobody to invite, with the text to show for it."""

    row: int
    value: str
    reason: Reason


@dataclass(frozen=True)
class People:
    """The usable entries of a list, and the rows that were skipped."""

    people: list[Person]
    skipped: list[Skipped]


class Choices(NamedTuple):
    """How to read a list. Whatever is None is worked out from the file.

    Columns are counted from 1, and a name column of 0 means none.
    """

    sheet: str | None = None
    encoding: str | None = None
    email_column: int | None = None
    name_column: int | None = None
    last_name_column: int | None = None


@dataclass(frozen=True)
class Reading:
    """The result of `examine`: a list's people, and the choices that it was read with.

    `sheets`, `encodings` and `columns` map each value that could be chosen to its label.
    """

    listed: People
    taken: Choices
    sheets: dict[str, str] = field(default_factory=dict)
    encodings: dict[str, str] = field(default_factory=dict)
    columns: dict[int, str] = field(default_factory=dict)


class _Entry(NamedTuple):
    """An address and a name as they stand in the file, not yet validated."""

    row: int
    address: str
    name: str


def read(source: bytes | IO[bytes], choices: Choices | None = None) -> People:
    """Return the people in a file. Raises ChoiceNeeded if it can be read in several ways."""
    return examine(source, choices or Choices()).listed


def examine(source: bytes | IO[bytes], choices: Choices) -> Reading:
    """Return the people in a file, with the sheet, encoding and columns that were used.

    Raises `ChoiceNeeded` if the file can be read in several ways and `choices` does not say which.
    A large upload is best given as a seekable file, which is then never held whole.
    """
    file = io.BytesIO(source) if isinstance(source, bytes) else source
    if choices.encoding is not None and choices.encoding not in code_pages.NAMES:
        raise not_offered("encoding", list(code_pages.NAMES))
    encoding = choices.encoding or vcards.find_declared_code_page(file)
    is_vcard = False

    def split_text(text: Text) -> Iterable[list[str]]:
        nonlocal is_vcard
        is_vcard = vcards.is_vcard(text.start)
        return vcards.read_contacts(text, encoding) if is_vcard else _split_list(text)

    sheets, code_page = tables.read(file, split_text=split_text, encoding=encoding)
    encodings = code_pages.describe_all(file) if code_page else {}
    if is_vcard:
        contacts = (_Entry(n, cells[0], cell_at(cells, 1)) for n, cells in sheets[""])
        return Reading(
            _split_valid_and_skipped(contacts), Choices(encoding=code_page), encodings=encodings
        )

    with_addresses = {
        name: name
        for name, rows in sheets.items()
        if name and any("@" in cell for _number, cells in rows for cell in cells)
    }
    sheet = _choose_sheet(with_addresses, choices.sheet)
    table = columns.split_off_header(sheets.get(sheet, Rows()))
    header, rows = table.header, table.rows
    labels = {index + 1: label for index, label in table.choices.items()}
    email, names = _choose_columns(table, labels, choices)
    listed = _split_valid_and_skipped(
        _under_header(header, rows, email, names) if header else _without_header(rows, email, names)
    )
    if not (listed.people or header or any("@" in cell for _n, cells in rows for cell in cells)):
        raise Invalid(_("There is no email address in this list."))
    name, last_name, *_rest = [index + 1 for index in names.parts] + [0, 0]
    taken = Choices(sheet or None, code_page, None if email is None else email + 1, name, last_name)
    # One column, or a line of nothing but addresses, leaves nothing to choose.
    is_table = len(labels) > 1 and (email is not None or len(rows) > 1)
    return Reading(listed, taken, with_addresses, encodings, labels if is_table else {})


def _split_list(text: Text) -> Iterable[list[str]]:
    """Split text into rows: as a delimited table, or by line if it is a mail's recipients."""
    if text.count("@") > 5 * limits.MAX_ROWS:
        raise limits.TooManyRows
    sample = text.start
    # Recipients pasted from a mail program have commas or semicolons between them, but are no
    # table.
    is_pasted_mail = re.search(r"@[^\s<>@]+>\s*([,;]|$)", sample, re.MULTILINE) and not any(
        headings.meaning(cell) for cell in re.split("[\t;,|]", sample.lstrip().partition("\n")[0])
    )
    if is_pasted_mail:
        return ([line] for line in text.lines())
    return delimited.split(
        text,
        is_expected=lambda cell: addresses.looks_like_address(cell) or bool(headings.meaning(cell)),
    )


def _choose_sheet(offered: dict[str, str], chosen: str | None) -> str:
    """Return the chosen sheet, or the only one with addresses. Ask if there are several."""
    if chosen and offered:
        if chosen not in offered:
            raise not_offered("sheet", list(offered))
        return chosen
    if len(offered) > 1:
        message = _(
            "Several sheets hold addresses (%(names)s). Keep just one.", names=", ".join(offered)
        )
        raise ChoiceNeeded(message, choice="sheet", options=offered)
    return next(iter(offered), "")


def _choose_columns(
    table: Sheet, labels: dict[int, str], choices: Choices
) -> tuple[int | None, NameColumns]:
    """Return the columns of the address and of the name: those chosen, or else those found."""
    for choice in ("email_column", "name_column", "last_name_column"):
        if (number := getattr(choices, choice)) and labels and number not in labels:
            raise not_offered(choice, list(map(str, labels)))
    chosen_email = choices.email_column
    email = chosen_email - 1 if chosen_email else columns.find_email_column(table)
    names = columns.find_name_columns(table)
    chosen_names = (choices.name_column, choices.last_name_column)
    parts = list(dict.fromkeys(number - 1 for number in chosen_names if number))
    if chosen_names != (None, None) and parts != names.parts:
        names = NameColumns(parts)
    return email, names


def _split_valid_and_skipped(entries: Iterable[_Entry]) -> People:
    """Keep the first entry for each valid address, and give the reason for skipping each other."""
    found: dict[str, Person] = {}
    skipped = []
    size = 0
    for count, (row, address, name) in enumerate(entries):
        if count > limits.MAX_ROWS:
            raise limits.TooManyRows
        email = addresses.find_valid(address)
        if email and email not in found:
            found[email] = Person(row, email, name[:NAME_LENGTH] or None)
            size += limits.size_in_memory(email) + limits.size_in_memory(found[email].name)
        else:
            unusable = Reason.INVALID_ADDRESS if address else Reason.NO_ADDRESS
            reason = Reason.REPEATED if email else unusable
            skipped.append(Skipped(row, (address or name)[:_SHOWN_LENGTH], reason))
            size += limits.size_in_memory(skipped[-1].value)
        if size > limits.MAX_FOUND_MEGABYTES * 2**20:
            raise ListTooLarge(
                _(
                    "A list's addresses and names can take %(max)s MB at most. Split it.",
                    max=limits.MAX_FOUND_MEGABYTES,
                )
            )
    return People(list(found.values()), skipped)


def _under_header(
    header: list[str], rows: Rows, email_column: int | None, names: NameColumns
) -> Iterator[_Entry]:
    """Yield the entries of a table that has a header, leaving out repeats of the header."""
    for number, cells in rows:
        address = addresses.main_address(cell_at(cells, email_column))
        name = _name(cells, names)
        # Outlook's display names read "Anna Test (anna@example.com)".
        if "<" in address or (address.endswith(")") and "@" in address.rpartition(" (")[2]):
            yield from (_Entry(number, a, name or n) for a, n in addresses.find_in_text(address))
        elif cells != header and (address or name or any(map(addresses.find_valid, cells))):
            yield _Entry(
                number, address, name or ("" if address else " ".join(filter(None, cells)))
            )


def _name(cells: list[str], names: NameColumns) -> str:
    """Return the row's name: its parts joined, or the full name's column if that says more."""
    parts = [cell_at(cells, index) for index in names.parts]
    full = cell_at(cells, names.full)
    # A column headed just "Name" is taken for one part, but may hold the full name after all.
    may_be_whole = not all(parts) or (names.full in names.parts and " " in full)
    if full and may_be_whole and "@" not in full and all(part in full for part in parts):
        return full
    return " ".join(filter(None, parts))


def _without_header(rows: Rows, email_column: int | None, names: NameColumns) -> Iterator[_Entry]:
    """Yield the entries of a list with no header. With no `email_column`, any cell counts."""
    for number, cells in rows:
        holders = [i for i, cell in enumerate(cells) if "@" in cell and email_column in (None, i)]
        others = [cell for cell in cells if cell and "@" not in cell]
        name = " ".join(
            cell for i in names.parts if (cell := cell_at(cells, i)) and "@" not in cell
        )
        for index in holders:
            found = addresses.find_in_text(addresses.main_address(cells[index]))
            yield from (_Entry(number, a, n or name) for a, n in found)
        if not holders:
            yield _Entry(number, " ".join(others), "")
        elif not names.parts and len(holders) > 1:  # Among a row of addresses, these are typos.
            yield from (_Entry(number, cell, "") for cell in others)
