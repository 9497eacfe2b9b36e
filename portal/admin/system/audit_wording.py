"""Puts the changes of audit entries into words, with a few queries for any number of entries."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from flask import url_for
from sqlalchemy import Select, bindparam, select

from portal.accounts.models import User
from portal.admin.system.audit_rows import ACCOUNT_COLUMNS, FIELDS, TABLES, VALUES
from portal.backoffice.audited import Changes
from portal.core.i18n import _
from portal.core.output import formats
from portal.core.sql import rows_of
from portal.http.labels import label

# The rows of one entry, each under a key of the form "table/id".
Rows = Mapping[str, Changes]

_USERS = User.__tablename__
_IDS_IN_A_QUERY = 10_000  # A database takes only so many parameters.


@dataclass(frozen=True)
class DescribedRow:
    name: str
    url: str
    changes: list[str]


def describe(rows: Rows) -> list[DescribedRow]:
    """Return each row of an entry in words, with a link to its page."""
    wording = Wording()
    wording.look_up([rows])
    described = []
    for key, changes in rows.items():
        table_name, _slash, row_id = key.partition("/")
        url = url_for(f"admin_{TABLES[table_name].slug}.show", row_id=int(row_id))
        name, *lines = wording.words_for(key, changes)
        described.append(DescribedRow(name, url, lines))
    return described


class Wording:
    """Words entries in the current language. Call `look_up` for some entries, and then word those.

    It remembers queries and translations, which take longer than all the rest of an export.
    """

    def __init__(self) -> None:
        self._names: dict[str, Any] = {}
        self._stand_ins = {_("An erased account"), _("A merged account")}
        self._query_for = cache(_select_names)
        self._title_of_table = cache(lambda table_name: str(TABLES[table_name].title))
        self._title_of_column = cache(lambda column: str(VALUES[column][0]))
        self._list_fields = lru_cache(maxsize=1024)(_list_fields)
        self._show = lru_cache(maxsize=4096, typed=True)(_show)
        self._show_moment = formats.formatter_of_moments()

    def look_up(self, entries: Iterable[Rows]) -> None:
        """Read the names of all that these entries mention, in one query for each table."""
        self._names = {}
        for table_name, ids in _mentioned_in(entries).items():
            self._names.update(self._read_names(table_name, list(ids)))

    def _read_names(self, table_name: str, ids: list[int]) -> Iterator[tuple[str, object]]:
        query = self._query_for(table_name)
        tidy = TABLES[table_name].tidy
        if query is None:
            return
        for start in range(0, len(ids), _IDS_IN_A_QUERY):
            some = ids[start : start + _IDS_IN_A_QUERY]
            for row_id, name in rows_of(query, ids=some):
                yield f"{table_name}/{row_id}", tidy(name)

    def in_one_line(self, rows: Rows) -> str:
        return "; ".join([", ".join(self.words_for(*row)) for row in rows.items()])

    def words_for(self, key: str, changes: Changes) -> list[str]:
        """Return a row's name, and after it each of its changes."""
        table_name, _slash, row_id = key.partition("/")
        name = self._names.get(key, row_id)
        is_erased = table_name == _USERS and name in self._stand_ins
        words = [name if is_erased else f"{self._title_of_table(table_name)} {name}"]
        fields = []
        for column, values in changes.items():
            if values:
                words.append(self._describe_change(table_name, column, *values))
            else:
                fields.append(column)
        if fields:
            words.append(self._list_fields(*fields))
        return words

    def _describe_change(self, table_name: str, column: str, old: Any, new: Any) -> str:
        title = self._title_of_column(column)
        now = self._in_words(table_name, column, new)
        if old is None:
            return f"{title}: {now}"
        return f"{title}: {self._in_words(table_name, column, old)} → {now}"

    def _in_words(self, table_name: str, column: str, value: Any) -> str:
        if value is None:
            return "—"
        if column in ACCOUNT_COLUMNS:
            return str(self._names.get(f"{_USERS}/{value}", value))
        if VALUES[column][1] is formats.moment:  # Times seldom repeat, so no cache helps.
            return self._show_moment(value)
        return self._show(table_name, column, value)


def _mentioned_in(entries: Iterable[Rows]) -> dict[str, set[int]]:
    """Return the ids of the entries' rows, and of the accounts in their changes, by table."""
    ids: defaultdict[str, set[int]] = defaultdict(set)
    for rows in entries:
        for key, changes in rows.items():
            table_name, _slash, row_id = key.partition("/")
            ids[table_name].add(int(row_id))
            for column in changes:
                if column in ACCOUNT_COLUMNS:
                    ids[_USERS].update(filter(None, changes[column]))
    return ids


def _select_names(table_name: str) -> Select[int, Any] | None:
    table = TABLES[table_name]
    if table.name is None:
        return None
    is_asked_for = table.model.id.in_(bindparam("ids", expanding=True))
    return select(table.model.id, table.name()).where(is_asked_for)


def _list_fields(*fields: str) -> str:
    return _("Changed: %(fields)s", fields=", ".join(str(FIELDS[name]) for name in fields))


def _show(table_name: str, column: str, value: Any) -> str:
    _title, show = VALUES[column]
    return str(show(value) if show else label(TABLES[table_name].statuses(value)))
