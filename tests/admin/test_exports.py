"""Every export is read in a few statements, and says what its list says."""

import csv
import io
from datetime import date, datetime

import pytest
from flask import current_app
from flask_babel import force_locale
from sqlalchemy import select, update

from portal.accounts.models import User
from portal.admin.base import ListView
from portal.books.models import Invoice
from portal.core import clock, money
from portal.core.db import db
from portal.core.output import formats
from portal.core.text import one_line
from portal.core.transactions import transaction
from portal.family.models import Family
from portal.privacy import erasure
from portal.tables.export import Money, without_formula
from tests.support import crowds, story


def table_of(page, delimiter=","):
    assert page.status == 200
    text = page.response.data.decode("utf-8-sig")
    return list(csv.reader(io.StringIO(text), delimiter=delimiter))


@pytest.mark.breaks_data
def test_more_rows_take_no_more_statements(admin, visit):
    crowds.add(range(4))
    crowds.post_the_web_access()
    owner = visit(db.session.get(User, crowds.FIRST_ID))

    def download_all():
        sizes, counts = {}, {}
        for name, path in crowds.exports().items():
            with story.statements() as seen:
                sizes[name] = len(table_of((owner if name == "places" else admin).get(path)))
            counts[name] = len(seen)
        return sizes, counts

    few_rows, few_statements = download_all()
    crowds.add(range(4, 40))
    many_rows, many_statements = download_all()
    assert many_statements == few_statements
    for name, count in many_rows.items():
        assert count >= few_rows[name] + 36, name


def as_cell(value):
    """What a value of a list should be in a Slovak CSV file."""
    if isinstance(value, Money):
        return money.plain(value.amount).replace(".", ",")
    if isinstance(value, datetime):
        return f"{clock.local(value):%F %T}"
    return without_formula(one_line(str(value)))


def assert_exports_agree_with_lists(admin):
    views = current_app.extensions["admin"][0]._views
    for view in [each for each in views if isinstance(each, ListView) and each.can_export]:
        _header, *exported = table_of(admin.get(f"{view.url}/export.csv?lang=sk"), ";")
        with current_app.test_request_context(), force_locale("sk"):
            found = select(view.record).where(*view._conditions()).order_by(view.record.id)
            rows = db.session.scalars(found).unique().all()
            if view.slug == "audit":
                rows.pop()  # This very download.
            for row, cells in zip(rows, exported, strict=True):
                assert_row_agrees(view, row, cells)


def assert_row_agrees(view, row, cells):
    names = [name for name, _label in view.get_export_columns()]
    by_name = dict(zip(names, cells, strict=True))
    for name in view.column_list:
        listed = as_cell(view.get_export_value(row, name))
        if name in ("due_on", "valid_until"):
            assert formats.short_day(date.fromisoformat(by_name[name])) == listed
        elif listed.endswith("…"):  # The list cuts it short.
            assert by_name[name].startswith(listed[:-1])
        else:
            assert by_name[name] == listed, (view.slug, name)


@pytest.mark.breaks_data
def test_exports_say_what_the_lists_say(admin, ann, bob, invoicing_on):
    """An export works out in SQL what the models work out in Python."""
    story.edit_type("family_year", name={"en": "Family", "sk": "Rodina"})
    renewed = story.buy_term(story.person("renewed@example.com", first_name="Eva"))
    story.join(renewed, ann)
    story.invite(story.open_seats(renewed)[0], "invited@example.com")
    story.refund(story.renew(renewed, "team_year", 7).subscription)
    story.renew(renewed, "team_year", 9)
    story.stop(story.buy_term(story.person("ended@example.com", last_name="=Berg")).subscription)
    story.refund(story.buy_term(bob).subscription)
    story.give(ann, bob.email)
    story.give(ann, None)
    story.offer(amount="5")
    story.buy(ann, "web_year", discount="xmas")
    with transaction():
        erasure.erase(bob, by=story.STAFF)
    crowds.add(range(4))
    with transaction():
        content = db.session.scalars(select(Invoice.content).order_by(Invoice.id).limit(1)).one()
        db.session.execute(update(Invoice).values(content=content))  # The crowd's have none.
        merged = db.session.get(User, crowds.FIRST_ID + 1)
        merged.merged_into_id, merged.erased_at = ann.id, clock.now()
        db.session.get(Family, crowds.FIRST_ID).name = "The Bergs"
    assert_exports_agree_with_lists(admin)


@pytest.mark.one_database
@pytest.mark.breaks_data
def test_the_audit_log_names_what_was_changed(admin):
    crowds.add(range(4))
    _header, *rows = table_of(admin.get("/admin/audit/export.csv"))
    assert [changes for *_rest, changes in rows] == [
        "Customer reader1000000@example.com; Payment 1001000000",
        "Payment 1001000001, Status: Awaiting payment → Paid, Received: €0.00 → €100.00; "
        "Family Family",
        "Subscription Family, End: 14 May 2027, 11:08 → 13 Jun 2026, 11:08",
        "Seat 1000003 (Family), Member: reader1000003@example.com → —, Changed: Note",
    ]
