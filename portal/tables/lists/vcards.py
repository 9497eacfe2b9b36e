"""Reads the name and the address of each contact in a vCard file: versions 2.1, 3.0 and 4.0.

Only three properties are looked at, so a malformed photo or note cannot spoil the file.
"""

import io
import quopri
import re
from collections.abc import Iterator
from typing import IO, NamedTuple

from portal.core.input import decoding
from portal.tables import code_pages
from portal.tables.errors import unreadable
from portal.tables.text_files import Text

_PROPERTY = re.compile(
    r'(?:[\w-]+\.)?(BEGIN|END|FN|N|EMAIL)(;(?:"[^"]*"|[^":])*)?:(.*)', re.IGNORECASE
)
_LONGEST_LINE = 2000
_MAX_PROPERTIES = 500  # Of one card's names and addresses.
_NOT_PREFERRED = 101  # Version 4.0 ranks from 1, the best, to 100.


class _Property(NamedTuple):
    name: str
    parameters: str
    value: str


def is_vcard(text: str) -> bool:
    return bool(re.match(r"\s*BEGIN:VCARD", text, re.IGNORECASE))


def find_declared_code_page(file: IO[bytes]) -> str | None:
    """Return the code page that a card names, as Outlook's do beside each name."""
    if is_vcard(decoding.start_of(file, 100).decode("latin-1")):
        for chunk in decoding.chunks_of(file):
            if declared := re.search(rb"(?i);CHARSET=([\w-]{1,30})[;:]", chunk):
                return code_pages.find_declared(declared[1].decode())
    return None


def read_contacts(text: Text, encoding: str | None) -> Iterator[list[str]]:
    """Yield the address and the name of each card. Either may be empty."""
    card: list[_Property] = []
    depth = 0
    for line in _unfolded_lines(text):
        if not (found := _PROPERTY.match(line)):
            continue
        name = found[1].upper()
        if name == "BEGIN":
            depth += 1
        elif name == "END":
            depth = max(depth - 1, 0)
            if depth == 0:
                yield _contact(card, encoding)
                card = []
        elif depth == 1:  # A card within a card is the contact's agent.
            card.append(_Property(name, (found[2] or "").upper(), found[3]))
        # Cards without an end would otherwise vanish without a word.
        if depth > 2 or len(card) > _MAX_PROPERTIES:
            raise unreadable()
    if depth > 1:
        raise unreadable()
    if card:
        yield _contact(card, encoding)


def _unfolded_lines(text: Text) -> Iterator[str]:
    """Yield the lines, with each continuation joined to the line before it.

    A continuation starts with a space or a tab, or follows a quoted-printable "=".
    """
    whole, is_continued = "", False
    for line in text.lines(cut_at=10 * _LONGEST_LINE):  # A photo may be one line of megabytes.
        if is_continued and line.strip().upper() != "END:VCARD":
            whole = whole.removesuffix("=") + line
        elif line.startswith((" ", "\t")) and whole:
            whole += line[1:]
        else:
            yield whole
            whole = line.lstrip()
        whole = whole[:_LONGEST_LINE]
        is_continued = line.endswith("=") and "QUOTED-PRINTABLE" in whole.partition(":")[0].upper()
    yield whole


def _contact(card: list[_Property], encoding: str | None) -> list[str]:
    """Return a card's preferred address, and its name from FN or else from N."""
    addresses = [each for each in card if each.name == "EMAIL" and each.value.strip()]
    address = _decoded(min(addresses, key=_rank), encoding) if addresses else ""
    names = {each.name: each for each in reversed(card)}
    name = _decoded(names["FN"], encoding).strip() if "FN" in names else ""
    if (not name or "@" in name) and "N" in names:
        last, first, *_rest = re.split(r"(?<!\\);", _decoded(names["N"], encoding) + ";")
        name = f"{first} {last}"
    return [_unescaped(address), "" if "@" in name else _unescaped(name)]


def _rank(address: _Property) -> int:
    preferred = re.search(r"\bPREF\b(?:=(\d{1,3}))?", address.parameters)
    return int(preferred[1] or 1) if preferred else _NOT_PREFERRED


def _decoded(found: _Property, encoding: str | None) -> str:
    """Return a property's value, decoded if it is quoted-printable."""
    if "QUOTED-PRINTABLE" not in found.parameters or not found.value.isascii():
        return found.value
    declared = re.search(r"CHARSET=([\w-]+)", found.parameters)
    page = code_pages.find_declared(declared[1]) if declared else None
    data = quopri.decodestring(found.value.encode())
    return data.decode(code_pages.find_encoding(io.BytesIO(data), page or encoding), "replace")


def _unescaped(value: str) -> str:
    return re.sub(r"\\([\\,;:nN])", lambda found: " " if found[1] in "nN" else found[1], value)
