"""Splits CSV and similar text into rows, whichever delimiter separates the cells."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice

from portal.core.errors import Invalid
from portal.tables import limits
from portal.tables.text_files import Text


def split(text: Text, *, is_expected: Callable[[str], bool]) -> Iterator[list[str]]:
    """Return the rows, split by the delimiter that gives the most cells which `is_expected`.

    A first line such as Excel's "sep=;" names the delimiter instead.
    """
    if declared := re.match(r'"?sep=(.)"?\n', text.start):
        return _split_by(lambda: chain([""], islice(text.lines(), 1, None)), declared[1])
    sample = text.start.split("\n")

    def fit(delimiter: str) -> tuple[int, int]:
        parsed = list(islice(_split_by(lambda: sample, delimiter), 300))
        cells = (cell for row in parsed for cell in row[: limits.MAX_COLUMNS])
        return sum(is_expected(cell.strip()) for cell in cells), sum(len(row) > 1 for row in parsed)

    return _split_by(text.lines, max("\t;,|", key=fit))


def _split_by(lines: Callable[[], Iterable[str]], delimiter: str) -> Iterator[list[str]]:
    """Yield rows by the rules of CSV. From an unbalanced quote on, each line is one row."""
    done = characters = delimiters = 0

    def measured() -> Iterator[str]:
        """Check a row before it is split. With quotes, it can span any number of lines."""
        nonlocal characters, delimiters
        for line in lines():
            characters += len(line)
            delimiters += line.count(delimiter)
            limits.refuse_long_row(done + 1, characters=characters, cells=delimiters + 1)
            yield f"{line}\n"

    reader = csv.reader(measured(), delimiter=delimiter, strict=True, skipinitialspace=True)
    try:
        for row in reader:
            done = reader.line_num
            characters = 0
            delimiters = 0
            yield row
    except (csv.Error, Invalid):  # A row that seems too long may only have a quote that is open.
        yield from _each_line(islice(enumerate(lines(), start=1), done, None), delimiter)


def _each_line(lines: Iterable[tuple[int, str]], delimiter: str) -> Iterator[list[str]]:
    for number, line in lines:
        limits.refuse_long_row(number, characters=len(line), cells=line.count(delimiter) + 1)
        if len(line) < csv.field_size_limit():
            yield next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
        else:
            yield line.split(delimiter)
