"""Finds email addresses, and the names written beside them, in one cell or line."""

import re
from collections.abc import Iterator
from contextlib import suppress

from portal.core.errors import Invalid
from portal.core.text import parse_email

_LONGEST_ENTRY = 500
_QUOTES = "\"'“”„ "
# The search remembers each turn of a repeated group, so quotes count only in an entry's start.
_ENTRY = re.compile(r'(?:"[^"]{0,200}"|[^,;]){1,2000}[^,;]*[,;]?')
_WHOLE_ADDRESS = re.compile(r"[^\s@,;|]+@[^\s@,;|]+")


def looks_like_address(cell: str) -> bool:
    """Return whether the whole cell has the shape of one email address, valid or not."""
    return bool(_WHOLE_ADDRESS.fullmatch(cell))


def find_valid(address: str) -> str | None:
    """Return the address as the portal stores it, or None if mail cannot be sent to it."""
    if "#ext#@" in address.lower():  # The sign-in name of a Microsoft 365 guest has no mailbox.
        return None
    with suppress(Invalid):
        return parse_email(re.sub("(?i)^mailto:", "", address.strip(_QUOTES + ",;")))
    return None


def main_address(cell: str) -> str:
    """Return the main address from a cell in which an export lists all of a person's addresses."""
    # Microsoft 365 writes "smtp:alias@example.com+SMTP:main@example.com".
    if main := re.search(r"(?:^|[+;])SMTP:(.+?)(?=[+;]\w+:|$)", cell[:5000]):
        return main[1]
    return cell.partition(":::")[0].strip()  # Google Contacts puts this between them.


def find_in_text(text: str) -> Iterator[tuple[str, str]]:
    """Yield (address, name) for each entry in a cell, or in a line pasted from a mail program.

    The name may be empty. Text that is no address is yielded as one all the same, so that the
    caller can report it.
    """
    if not re.search(r"[\s,;<]", text):
        yield text, ""
        return
    surname = ""  # Outlook writes: Test, Boris <boris@example.com>
    text = re.sub(r"(?i)^(to|cc|bcc|komu|an|kopie):\s*", "", text)
    for found in _ENTRY.finditer(text):
        part = found[0]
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
    """Yield (address, name) from an entry with no brackets, like "Anna Test anna@example.com"."""
    words = entry.split()
    addresses = [word.strip("()") for word in words if "@" in word]
    name = [word for word in words if "@" not in word]
    if not name:
        yield from ((address, "") for address in addresses)
    elif len(addresses) == 1 and len(name) > 1 and name[0][0].isupper():
        yield addresses[0], " ".join(name)
    else:
        yield entry, ""  # "anna test@example.com" is a typo, not test@example.com.
