"""Splits CSV and similar text into rows, whichever delimiter separates the cells."""

import csv
import re
from collections.abc import Callable, Iterator
from itertools import islice

from portal.spreadsheets.limits import MAX_COLUMNS


def split(text: str, *, is_expected: Callable[[str], bool]) -> Iterator[list[str]]:
    """Return the rows, split by the delimiter that gives the most cells which `is_expected`.

    A first line such as Excel's "sep=;" names the delimiter instead.
    """
    if declared := re.match(r'"?sep=(.)"?\n', text):
        return _split_by("\n" + text[declared.end() :], declared[1])
    sample = text[:100_000]

    def fit(delimiter: str) -> tuple[int, int]:
        parsed = list(islice(_split_by(sample, delimiter), 300))
        expected = sum(is_expected(cell.strip()) for row in parsed for cell in row[:MAX_COLUMNS])
        return expected, sum(len(row) > 1 for row in parsed)

    return _split_by(text, max("\t;,|", key=fit))


def lines_of(text: str) -> Iterator[str]:
    """Yield the lines one by one, so that a long text is not held twice."""
    return (line[0] for line in re.finditer("(?m)^.*", text))


def _split_by(text: str, delimiter: str) -> Iterator[list[str]]:
    """Yield rows by the rules of CSV. From an unbalanced quote on, each line is one row."""
    done = 0
    reader = csv.reader(
        (f"{line}\n" for line in lines_of(text)),
        delimiter=delimiter,
        strict=True,
        skipinitialspace=True,
    )
    try:
        for row in reader:
            done = reader.line_num
            yield row
    except csv.Error:
        for line in islice(lines_of(text), done, None):
            fits = len(line) < csv.field_size_limit()
            yield (
                next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
                if fits
                else line.split(delimiter)
            )
