"""Decides which columns of a table hold the addresses and the names."""

import re
from collections import Counter
from typing import NamedTuple

from portal.core.i18n import _
from portal.core.text import fold
from portal.tables import sheets
from portal.tables.cells import Rows, cell_at
from portal.tables.errors import ChoiceNeeded
from portal.tables.lists import addresses, headings
from portal.tables.lists.headings import Column
from portal.tables.sheets import Sheet, Start

_SAMPLE_ROWS = 500
_GUESSED_COLUMNS = 20
_GUESSED_LENGTH = 300


class NameColumns(NamedTuple):
    """The columns that make up a name, counted from 0."""

    parts: list[int]
    full: int | None = None  # The full name's column, used where it says more than the parts do.


def split_off_header(rows: Rows) -> Sheet:
    """Return the list as a sheet. Without a header, all its rows count."""
    return sheets.split(rows, _find_header) or Sheet(Rows(), [], 0, rows)


def _find_header(top: Rows) -> Start | None:
    above: list[int] = []  # For each row above the addresses, how many headings it has.
    for _number, cells in top:
        if Column.EMAIL in map(headings.meaning, cells):
            return Start(len(above), is_header=True)
        if any(map(_holds_an_address, cells)):
            break
        above.append(sum(map(_is_heading, cells)))
    # No row has an exact email heading, so look for looser ones. A title may mention mail too, so a
    # row with one such heading counts only directly above the addresses.
    # A row with two counts higher up as well, since the first people may have no valid address.
    for needed, indexes in ((2, range(len(above))), (1, range(len(above))[-1:])):
        for index in reversed(indexes):
            if above[index] >= needed:
                return Start(index, is_header=True)
    return None


def _holds_an_address(cell: str) -> bool:
    if "@" not in cell:
        return False
    is_beside_a_name = "<" in cell or cell.endswith(")")
    return is_beside_a_name or bool(addresses.find_valid(addresses.main_address(cell)))


def _is_heading(cell: str) -> bool:
    return bool(headings.meaning(cell)) or headings.mentions_email(cell)


def find_email_column(table: Sheet) -> int | None:
    """Return the index of the column with the people's own addresses.

    None means that the list is no table, and that an address in any cell counts. Raises
    `ChoiceNeeded` if the column is in doubt.
    """
    header, rows = table.header, table.rows
    filled = Counter(i for _number, cells in rows for i, cell in enumerate(cells) if "@" in cell)
    if not header:
        if len(filled) > 1 and _has_a_person_on_each_row(rows):
            raise _which_column(table, sorted(filled))
        return next(iter(filled)) if len(filled) == 1 else None
    meanings = [headings.meaning(heading) for heading in header]
    own = [i for i in sorted(filled) if not headings.is_not_main_address(cell_at(header, i))]
    exact = [i for i, meaning in enumerate(meanings) if meaning is Column.EMAIL]
    likely = [
        index
        for index, heading in enumerate(header)
        if meanings[index] is Column.LOGIN or headings.mentions_email(heading)
    ]
    candidates = [index for index in own if index in exact]
    if not candidates:
        most = max((filled[index] for index in own if index in likely), default=0)
        # A column with an unknown heading is a candidate too if it has over half as many addresses
        # as the fullest likely one. That leaves out a column with a stray address in a note.
        candidates = [i for i in own if i in likely or (not exact and filled[i] > most / 2)]
    if candidates and _have_equal_values(rows, candidates):
        return candidates[0]
    if candidates or (filled and not own):
        raise _which_column(table, candidates or sorted(filled))
    return (exact or likely or [0])[0]


def _have_equal_values(rows: Rows, columns: list[int]) -> bool:
    return len(columns) == 1 or all(
        len({cell_at(cells, index).lower() for index in columns}) == 1 for _number, cells in rows
    )


def _has_a_person_on_each_row(rows: Rows) -> bool:
    """Return whether rows with several addresses are still one person each.

    That tells a table with a second column of addresses from addresses typed several to a line.
    """
    crowded = rows.where(lambda _number, cells: sum("@" in cell for cell in cells) > 1)
    if not crowded:
        return False
    top = rows[0][1]
    has_unknown_header = len(top) > 1 and not any("@" in cell for cell in top)
    has_names = any(cell and "@" not in cell for _number, cells in crowded for cell in cells)
    # A last column whose values repeat is likely to hold the people's managers.
    repeats_itself = len({hash(cells[-1]) for _number, cells in crowded}) <= len(crowded) / 2
    return has_unknown_header or repeats_itself or (has_names and bool(_guess_names(rows)))


def _which_column(table: Sheet, columns: list[int]) -> ChoiceNeeded:
    """Return the error that asks which of these columns holds the people's addresses."""
    names = ", ".join(cell_at(table.header, index) or str(index + 1) for index in columns)[:200]
    if len(columns) > 1:
        message = _(
            "Several columns hold addresses (%(names)s). Head the right one “Email”, and no other.",
            names=names,
        )
    else:
        message = _(
            "The only addresses are under “%(name)s”, so they may not be the people's own. "
            "If they are, head that column “Email”.",
            name=names,
        )
    options = {str(index + 1): label for index, label in table.choices.items() if index in columns}
    return ChoiceNeeded(message, choice="email_column", options=options)


def find_name_columns(table: Sheet) -> NameColumns:
    """Return the columns that are headed as names, or a guess if there is no header."""
    if not table.header:
        return NameColumns(_guess_names(table.rows))
    meanings = [headings.meaning(heading) for heading in table.header]
    first, plain, last, full = (
        meanings.index(kind) if kind in meanings else None
        for kind in (Column.FIRST_NAME, Column.NAME, Column.LAST_NAME, Column.FULL_NAME)
    )
    whole = plain if full is None else full
    if first is not None and last is not None:
        return NameColumns([first, last], whole)
    # Slovak "Meno" is the first name beside "Priezvisko"; German "Name" the last beside "Vorname".
    parts = [index for index in (first, plain, last) if index is not None]
    if full is not None and len(parts) < 2 and plain is None:
        return NameColumns([full])
    return NameColumns(parts, whole)


def _guess_names(rows: Rows) -> list[int]:
    """Return one column that reads like names, or two if the addresses show that both are."""
    with_address = rows.where(lambda _number, cells: any("@" in cell for cell in cells))
    sample = [_start_of(cells) for _number, cells in with_address[:_SAMPLE_ROWS]]
    # For each column that reads like names: whether most of its values have several words.
    wordy = {}
    for index in range(min(max(map(len, sample), default=0), _GUESSED_COLUMNS)):
        values = [cell_at(cells, index) for cells in sample if cell_at(cells, index)]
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
    if len(columns) > 1 and not wordy[columns[0]]:
        spelled = sum(_address_spells(cells, columns[0], columns[1]) for cells in sample)
        if spelled >= len(sample) / 2:
            return columns[:2]
    # "Anna" beside anna@example.com is a name, even if "Human Resources" looks more like one.
    echoed = [i for i in columns if sum(_address_repeats(c, i) for c in sample) > len(sample) / 2]
    return ([index for index in echoed if index in full] or echoed or full or columns)[:1]


def _start_of(cells: list[str]) -> list[str]:
    """Return as much of a row as a guess needs: its first columns, and its first address."""
    first = [cell[:_GUESSED_LENGTH] for cell in cells[:_GUESSED_COLUMNS]]
    if any("@" in cell for cell in first):
        return first
    local_part = next(cell for cell in cells if "@" in cell).partition("@")[0]
    gap = [""] * (_GUESSED_COLUMNS - len(first))
    return [*first, *gap, f"{local_part[:_GUESSED_LENGTH]}@"]


def _letters(text: str) -> str:
    return re.sub("[^a-z]", "", fold(text[:100]))


def _local_part(cells: list[str]) -> str:
    """Return the letters before the @ of the row's first address."""
    return _letters(next(cell for cell in cells if "@" in cell).partition("@")[0])


def _address_repeats(cells: list[str], index: int) -> bool:
    """Return whether a word of the cell at `index` appears in the row's address."""
    words = map(_letters, cell_at(cells, index).split()[:5])
    return any(len(word) > 2 and word in _local_part(cells) for word in words)


def _address_spells(cells: list[str], one: int, other: int) -> bool:
    """Return whether the row's address is made of both cells, as anna.test@ and atest@ are."""
    a = _letters(cell_at(cells, one))
    b = _letters(cell_at(cells, other))
    spellings = (a + b, b + a, a[:1] + b, b + a[:1], a + b[:1], b[:1] + a)
    return bool(a and b) and _local_part(cells) in spellings
