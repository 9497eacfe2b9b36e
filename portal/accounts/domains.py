"""Lists of email domains, as a join link or a licence has them.

"example.com" stands for that domain alone, and "*.example.com" for it and all its subdomains.
"""

from collections.abc import Collection, Iterable

from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.text import parse_email

MOST = 50
_WITH_SUBDOMAINS = "*."


def parse_list(text: str) -> list[str]:
    """Return the distinct domains in a typed list. A whole address stands for its domain."""
    return parse_all(text.replace(",", " ").replace(";", " ").split())


def parse_all(typed: Collection[str]) -> list[str]:
    if len(typed) > MOST:
        raise Invalid(_("Give at most %(max)s entries.", max=MOST))
    return list(dict.fromkeys(map(_parse, typed)))


def _parse(typed: str) -> str:
    domain = typed.strip().rpartition("@")[2]
    bare = domain.removeprefix("*").removeprefix(".") if domain.startswith(("*.", ".")) else domain
    try:
        checked = parse_email(f"a@{bare}")[2:]
    except Invalid:
        raise Invalid(_("Write domains such as example.com, with commas between.")) from None
    return checked if bare == domain else _WITH_SUBDOMAINS + checked


def without_star(entry: str) -> str:
    return entry.removeprefix(_WITH_SUBDOMAINS)


def entries_covering(email: str) -> list[str]:
    """Return every entry that a list could have for this address to be at one of its domains."""
    labels = email.rpartition("@")[2].split(".")
    wider = (_WITH_SUBDOMAINS + ".".join(labels[start:]) for start in range(len(labels)))
    return [".".join(labels), *wider]


def covers(entries: Iterable[str], email: str) -> bool:
    return not set(entries_covering(email)).isdisjoint(entries)
