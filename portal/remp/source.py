"""Reading REMP's MySQL or MariaDB as of one moment, whichever columns its version has.

Every name in these queries is a constant of the importer's, and every value is a parameter.
"""

import os
import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from functools import partial
from typing import Any
from urllib.parse import parse_qsl, unquote, urlsplit
from zoneinfo import ZoneInfo

import pymysql
from pymysql.constants import FIELD_TYPE
from pymysql.converters import conversions

from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.sql import in_chunks

Row = dict[str, Any]

BATCH = 2000
_EARLIEST, _LATEST = datetime(1970, 1, 2), datetime(2200, 1, 1)  # noqa: DTZ001 (On REMP's clock.)
_REQUIRED = {
    "users": "email password",
    "subscription_types": "name length",
    "subscriptions": "user_id subscription_type_id start_time end_time",
    "content_access": "name",
    "subscription_type_content_access": "subscription_type_id content_access_id",
}


class Source:
    """REMP's tables. A column that this version lacks reads as None, and a table as empty."""

    def __init__(self, connection: "pymysql.Connection[Any]") -> None:
        self._connection = connection
        self.columns: dict[str, set[str]] = defaultdict(set)
        self.tables_read: set[str] = set()
        described = "SELECT table_name, column_name FROM information_schema.columns"
        for table, column in self.query(f"{described} WHERE table_schema = DATABASE()"):
            self.columns[table].add(column)
        for table, columns in _REQUIRED.items():
            for column in sorted(set(columns.split()) - self.columns.get(table, set())):
                name = f"{table}.{column}"
                raise Invalid(_("This is not REMP CRM's database: it has no %(name)s.", name=name))

    def has(self, table: str) -> bool:
        return table in self.columns

    def query(self, sql: str, *values: object) -> tuple[tuple[Any, ...], ...]:
        with self._connection.cursor() as cursor:
            cursor.execute(sql, values)
            rows: tuple[tuple[Any, ...], ...] = cursor.fetchall()
        return rows

    def select(
        self, table: str, columns: str, rest: str = "ORDER BY id", *values: object
    ) -> list[Row]:
        """Return rows with these columns. In "street|address", the second is an older name."""
        if not self.has(table):
            return []
        self.tables_read.add(table)
        names = [each.split("|") for each in columns.split()]
        found = (
            next((f"`{n}`" for n in each if n in self.columns[table]), "NULL") for each in names
        )
        keys = [each[0] for each in names]
        rows = self.query(f"SELECT {', '.join(found)} FROM `{table}` {rest}", *values)
        return [dict(zip(keys, row, strict=True)) for row in rows]

    def batches(self, table: str, columns: str, where: str = "TRUE") -> Iterator[list[Row]]:
        """Yield a table's rows in the order of their ids, so that no more than a batch is held."""
        rest, last = f"WHERE id > %s AND {where} ORDER BY id LIMIT {BATCH}", -1
        while rows := self.select(table, columns, rest, last):
            last = rows[-1]["id"]
            yield rows

    def grouped(
        self, table: str, columns: str, by: str, wanted: Collection[Any]
    ) -> dict[Any, list[Row]]:
        """Return the rows whose column `by` has one of the wanted values, under that value."""
        self.tables_read.add(table)  # Even if no row of it is wanted.
        groups: dict[Any, list[Row]] = defaultdict(list)
        values = sorted({each for each in wanted if each is not None})
        for chunk in in_chunks(values) if by in self.columns.get(table, ()) else ():
            for row in self.select(
                table, f"{by} {columns}", f"WHERE `{by}` IN %s ORDER BY id", chunk
            ):
                groups[row[by]].append(row)
        return groups

    def by_id(self, table: str, columns: str, ids: Collection[Any]) -> dict[int, Row]:
        return {key: rows[0] for key, rows in self.grouped(table, columns, "id", ids).items()}

    def meta(self, table: str, by: str, ids: Collection[Any]) -> dict[int, dict[str, str]]:
        """Return a table of keys and values as one dict for each of these owners."""
        found: dict[int, dict[str, str]] = defaultdict(dict)
        for owner_id, rows in self.grouped(table, "key value", by, ids).items():
            found[owner_id] = {
                e["key"]: e["value"] for e in rows if e["key"] and e["value"] is not None
            }
        return found

    def count(self, table: str, where: str = "TRUE") -> int:
        return (
            self.query(f"SELECT COUNT(*) FROM `{table}` WHERE {where}")[0][0]
            if self.has(table)
            else 0
        )

    def list_unread_tables(self) -> list[str]:
        """Return the tables that have rows, and that nothing has been read from."""
        unread = sorted(self.columns.keys() - self.tables_read)
        quoted = {name: name.replace("`", "``").replace("%", "%%") for name in unread}
        return [name for name in unread if self._has_rows(quoted[name])]

    def _has_rows(self, table: str) -> bool:
        try:
            return bool(self.query(f"SELECT 1 FROM `{table}` LIMIT 1"))
        except pymysql.OperationalError:  # A broken view, or one that this user may not read.
            return True


@contextmanager
def connect(url: str, zone: ZoneInfo) -> Iterator[Source]:
    """Open a snapshot in which the server refuses every write. It takes no lock on any row."""
    times: dict[Any, Any] = dict.fromkeys(
        (FIELD_TYPE.DATETIME, FIELD_TYPE.TIMESTAMP), partial(_in_utc, zone)
    )
    try:
        with pymysql.connect(**_parse(url), charset="utf8mb4", conv=conversions | times) as link:
            with link.cursor() as cursor:
                cursor.execute("SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ")
                cursor.execute("START TRANSACTION WITH CONSISTENT SNAPSHOT, READ ONLY")
            yield Source(link)
    except pymysql.Error as error:
        cause = error.args[-1] if error.args else type(error).__name__
        raise Invalid(_("REMP's database cannot be read: %(cause)s", cause=cause)) from None


def _parse(url: str) -> dict[str, Any]:
    problem = Invalid(_("Give a URL such as %(url)s.", url="mysql://user:password@host:3306/name"))
    # A "/", "?" or "#" in the password would make its first part the host.
    if re.search(r"[/?#].*@", url.partition("//")[2]):
        raise Invalid(_("Percent-encode the URL's password, or leave it out and set MYSQL_PWD."))
    try:
        parts = urlsplit(url.strip())
        port = parts.port or 3306
    except ValueError:
        raise problem from None
    options: dict[str, Any] = dict(parse_qsl(parts.query))
    is_known = parts.scheme in ("mysql", "mariadb") and options.keys() <= {"ssl_ca", "unix_socket"}
    if not (is_known and parts.hostname and parts.path.strip("/")):
        raise problem
    if "ssl_ca" in options:
        options |= {"ssl_verify_cert": True, "ssl_verify_identity": True}
    password = unquote(parts.password) if parts.password else os.environ.get("MYSQL_PWD", "")
    return options | {
        "host": parts.hostname,
        "port": port,
        "user": unquote(parts.username or ""),
        "password": password.encode(),  # As text, PyMySQL would send it in Latin-1.
        "database": unquote(parts.path.strip("/")),
    }


def _in_utc(zone: ZoneInfo, text: str) -> datetime | None:
    """Read one of REMP's wall-clock times. In the hour that autumn repeats, it is the first.

    MySQL's zero date is None, and a "forever" such as the year 9999 is the year 2200.
    """
    try:
        wall = datetime.fromisoformat(text[:19])
    except ValueError:
        return None
    return in_utc(wall, zone)


def in_utc(moment: datetime, zone: ZoneInfo) -> datetime:
    """Return a time in UTC, within the years that the portal takes. The zone is its default."""
    wall = min(max(moment.replace(tzinfo=None, microsecond=0), _EARLIEST), _LATEST)
    return wall.replace(tzinfo=moment.tzinfo or zone).astimezone(UTC)
