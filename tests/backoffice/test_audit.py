import inspect

import pytest
from sqlalchemy import insert

from portal.backoffice import audit
from portal.backoffice.audit import AuditEntry
from portal.catalog.models import ContentAccess
from portal.core import sql
from portal.core.db import db
from portal.core.transactions import transaction
from tests.support import story

NEW = {"code": "new", "description": "New"}
WRITES = {
    "write_past_session": lambda _old: sql.write_past_session(
        insert(ContentAccess).returning(ContentAccess.id), **NEW
    ),
    "add": lambda _old: sql.add(ContentAccess(**NEW)),
    "add_unless_taken": lambda _old: sql.add_unless_taken(ContentAccess(**NEW)),
    "insert_all": lambda _old: sql.insert_all(ContentAccess, [NEW]),
    "insert_missing": lambda _old: sql.insert_missing(ContentAccess, [NEW]),
    "update_all": lambda old: sql.update_all(ContentAccess, [{"id": old.id} | NEW]),
    "delete": lambda old: db.session.delete(old),
}


@pytest.mark.one_database
@pytest.mark.parametrize("way", WRITES)
def test_no_way_of_writing_escapes_the_audit_log(app, way):
    with transaction():
        old = sql.add(ContentAccess(code="old", description="Old"))
    audit.watch("test")
    with transaction():
        db.session.refresh(old)
    assert story.count_of(AuditEntry) == 0
    with transaction():
        WRITES[way](old)
    assert story.count_of(AuditEntry) == 1


def test_every_function_that_writes_is_tried_above():
    functions = inspect.getmembers(sql, inspect.isfunction)
    own = {name for name, function in functions if function.__module__ == sql.__name__}
    assert own - set(WRITES) == {
        "read",
        "read_in_batches",
        "rows_of",
        "first_row",
        "in_chunks",
        "dialect_insert",
        "without_index",
    }
