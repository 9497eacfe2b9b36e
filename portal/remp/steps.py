"""Running one step of the import, and what all steps use to write their rows.

Each batch is committed together with its `ImportedRow`s. A run that is killed therefore
leaves whole batches, and the next one passes over every row whose digest it already has.
"""

import hashlib
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Any, NamedTuple

from sqlalchemy import Table, delete, func, select
from sqlalchemy.exc import DataError, IntegrityError

from portal.accounts.models import User
from portal.core.db import Base, Record, db
from portal.core.errors import Conflict, Invalid
from portal.core.sql import in_chunks
from portal.core.text import one_line
from portal.core.transactions import has_row_locks, lock_by_name, transaction
from portal.outbox import events
from portal.remp.models import ImportedRow
from portal.remp.remarks import Remark
from portal.remp.source import BATCH, Row

# What one odd row can cause. Anything else, such as a lost connection, ends the run.
_ODD_ROW = (IntegrityError, DataError, Invalid, Conflict, ArithmeticError, ValueError)
_DIGEST_LENGTH = 64
# Addresses and tokens land all over their indexes, and a commit writes every page that was touched.
# With a fixed number of commits, and not of rows in each, that work grows no faster than the table.
_COMMITS_OF_A_STEP = 50
_MOST_BATCHES_IN_A_COMMIT = 10  # They are held in memory.


@dataclass
class Item:
    """One of REMP's rows that is new or has changed, and what its step makes of it."""

    row: Row
    digest: str
    earlier_digest: str | None = None
    target_id: int | None = None
    is_left: bool = False
    remarks: list[list[str]] = field(default_factory=list)

    @property
    def id(self) -> int:
        return int(self.row["id"])

    def note(self, remark: Remark, detail: object = "") -> None:
        self.remarks.append([remark, str(detail)])

    def leave(self, remark: Remark, detail: object = "") -> None:
        self.is_left = True
        self.remarks = [[remark, str(detail)]]


def digest_of(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()[:24]


def digest_in_parts(parts: Mapping[str, object]) -> str:
    """Return a digest from which `changed_parts` can tell which of these values have changed."""
    return "".join(digest_of(value)[: _DIGEST_LENGTH // len(parts)] for value in parts.values())


def changed_parts(item: Item, names: Sequence[str]) -> set[str]:
    """Return the parts that have changed in REMP, so that a later run leaves the others alone."""
    length = _DIGEST_LENGTH // len(names)
    earlier = item.earlier_digest or ""
    cuts = {name: slice(n * length, (n + 1) * length) for n, name in enumerate(names)}
    return {name for name, cut in cuts.items() if earlier[cut] != item.digest[cut]}


@dataclass(frozen=True)
class Step:
    """How one kind of row is brought over."""

    name: str
    total: int
    # Yields rows in the order of their ids, each with all that it needs from other tables.
    batches: Iterator[list[Row]]
    # Creates the items without a `target_id` and sets it, and updates the others.
    write: Callable[[list[Item]], None]
    # Deals with the rows that REMP no longer has. Without it, they stay.
    remove: Callable[[Sequence[Any]], None] | None = None
    digest: Callable[[Row], str] = digest_of
    # Tells whether an item needs a transaction of its own.
    stands_alone: Callable[[Item], bool] = lambda _item: False


class Counts(NamedTuple):
    """What one batch came to."""

    read: int
    written: int


def run(step: Step) -> Iterator[Counts]:
    """Bring the step's new and changed rows over, yielding after each commit."""
    wanted = step.total // (BATCH * _COMMITS_OF_A_STEP)
    after = -1
    batches = min(max(wanted, 1), _MOST_BATCHES_IN_A_COMMIT)
    while rows := list(chain.from_iterable(islice(step.batches, batches))):
        yield Counts(len(rows), _bring(step, rows, after, rows[-1]["id"]))
        after = rows[-1]["id"]
    yield Counts(0, _bring(step, [], after, 2**62))


def _bring(step: Step, rows: list[Row], after: int, last: int) -> int:
    """Bring a batch over. If the portal refuses it, halve it until the odd row stands alone."""
    try:
        return _bring_whole(step, rows, after, last)
    except _ODD_ROW as error:
        if not rows:
            raise
        # The database's own message may quote personal data.
        cause = error.message if isinstance(error, Invalid | Conflict) else type(error).__name__
    if len(rows) == 1:
        return _bring_whole(step, rows, after, last, refused_for=cause)
    half = len(rows) // 2
    middle = rows[half - 1]["id"]
    return _bring(step, rows[:half], after, middle) + _bring(step, rows[half:], middle, last)


def _bring_whole(
    step: Step, rows: list[Row], after: int, last: int, refused_for: str | None = None
) -> int:
    with transaction():
        lock_by_name("import")
        events.keep_silent()
        written = 0
        for start in range(0, len(rows) or 1, BATCH):
            batch = rows[start : start + BATCH]
            until = batch[-1]["id"] if start + BATCH < len(rows) else last
            items = _list_changes(step, batch, after, until)
            if len(rows) > 1 and any(map(step.stands_alone, items)):
                raise Conflict(step.name)  # `_bring` halves the rows until it does.
            if refused_for:
                for item in items:
                    item.leave(Remark.REFUSED, refused_for)
            elif items:
                step.write(items)
            record(step.name, items)
            written += sum(not item.is_left for item in items)
            after = until
    return written


def _list_changes(step: Step, rows: list[Row], after: int, last: int) -> list[Item]:
    """Return the rows that are new or have changed, and deal with those gone from this range."""
    in_range = (ImportedRow.step == step.name, ImportedRow.remp_id.between(after + 1, last))
    recorded = db.session.execute(select(table_of(ImportedRow)).where(*in_range))
    known = {each.remp_id: each for each in recorded}
    items = []
    for row in rows:
        earlier = known.pop(row["id"], None)
        digest = step.digest(row)
        if earlier is None:
            items.append(Item(row, digest))
        elif earlier.is_left or earlier.digest != digest:
            items.append(Item(row, digest, earlier.digest, earlier.target_id))
    _deal_with_gone(step, list(known.values()))
    return items


def _deal_with_gone(step: Step, gone: list[Any]) -> None:
    brought = [each for each in gone if each.target_id]
    if step.remove and brought:
        step.remove(brought)
    _forget(step.name, [each.remp_id for each in gone])
    remarks = [[Remark.GONE.value, ""]]
    kept = [Item({"id": e.remp_id}, "", target_id=e.target_id, remarks=remarks) for e in brought]
    record(step.name, [] if step.remove else kept)


def record(step_name: str, items: Sequence[Item]) -> None:
    """Store what became of the items. One that was left keeps the digest of what is here."""
    _forget(step_name, [item.id for item in items if item.earlier_digest is not None])
    rows = [
        {
            "step": step_name,
            "remp_id": item.id,
            "target_id": item.target_id,
            "digest": (item.earlier_digest or "") if item.is_left else item.digest,
            "is_left": item.is_left,
            "remarks": item.remarks or None,
        }
        for item in items
    ]
    insert_rows(ImportedRow, rows)


def _forget(step_name: str, remp_ids: Sequence[int]) -> None:
    own = delete(table_of(ImportedRow)).where(ImportedRow.step == step_name)
    for chunk in in_chunks(remp_ids):
        db.session.execute(own.where(ImportedRow.remp_id.in_(chunk)))


def table_of(model: type[Base]) -> Table:
    return Base.metadata.tables[model.__tablename__]


def insert_rows(model: type[Base], rows: Sequence[Mapping[str, Any]]) -> None:
    """Insert rows that all have the same keys, without the ORM's cost for each."""
    if rows:
        db.session.execute(table_of(model).insert(), rows)


def new_ids(model: type[Record], count: int) -> Iterator[int]:
    """Return unused ids, so that rows can point at each other before they are inserted.

    On SQLite they are only safe until the table's next insert, so ask once for all of a batch.
    """
    if has_row_locks():
        sequence = func.pg_get_serial_sequence(model.__tablename__, "id")
        drawn = select(func.nextval(sequence)).select_from(func.generate_series(1, count))
        return iter(sorted(db.session.scalars(drawn)))
    highest = db.session.scalar(select(func.max(model.id))) or 0
    return iter(range(highest + 1, highest + 1 + count))


def find_rows(key: Any, wanted: Collection[Any], *columns: Any) -> dict[Any, Any]:
    """Return these columns of the portal's rows whose `key` is among the wanted, by that key."""
    return {
        row[0]: row
        for chunk in in_chunks(sorted({each for each in wanted if each is not None}))
        for row in db.session.execute(select(key, *columns).where(key.in_(chunk)))
    }


def find_targets(step_name: str, remp_ids: Collection[int | None]) -> dict[int, int]:
    """Return the portal's ids of the rows that an earlier step has brought, by REMP's ids."""
    brought = select(ImportedRow.remp_id, ImportedRow.target_id).where(
        ImportedRow.step == step_name, ImportedRow.target_id.is_not(None)
    )
    return {
        remp_id: target_id
        for chunk in in_chunks(sorted({each for each in remp_ids if each is not None}))
        for remp_id, target_id in db.session.execute(brought.where(ImportedRow.remp_id.in_(chunk)))
        if target_id
    }


class Account(NamedTuple):
    id: int
    email: str
    is_erased: bool
    is_blocked: bool


def find_accounts(remp_ids: Collection[int | None]) -> dict[int, Account]:
    """Return the accounts of REMP's users. One that staff have merged gives the one they kept."""
    ids = find_targets("users", remp_ids)
    found = {}
    columns = (User.email, User.erased_at, User.blocked_mailbox, User.merged_into_id)
    while ids:
        users = find_rows(User.id, ids.values(), *columns)
        merged = {}
        for remp_id, user_id in ids.items():
            _id, email, erased_at, blocked, kept_id = users[user_id]
            if kept_id:
                merged[remp_id] = kept_id
            else:
                found[remp_id] = Account(user_id, email, bool(erased_at), bool(blocked))
        ids = merged
    return found


def text_of(value: object, length: int) -> str | None:
    """Return one of REMP's texts as one clean line that fits, or None if it is empty."""
    return one_line(str(value))[:length].strip() or None if value else None


def number_in(text: object) -> int | None:
    """Return the whole number above zero in one of REMP's metadata values, if it holds one."""
    digits = str(text or "").strip()
    return (
        int(digits) or None
        if digits.isascii() and digits.isdecimal() and len(digits) < 10
        else None
    )
