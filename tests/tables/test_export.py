"""Each kind of value reaches a CSV or XLSX file as what it is."""

import io
from datetime import UTC, date, datetime
from decimal import Decimal

import pytest
from flask_babel import force_locale
from openpyxl import load_workbook

from portal.tables import export
from portal.tables.export import Money

pytestmark = pytest.mark.one_database

SUMMER = datetime(2027, 7, 1, 10, 30, 59, tzinfo=UTC)
ROW = ["=1+1", ' <a>\n& "b"\x07', None, -7, Money(-4990), Decimal("5.5"), SUMMER, date(2027, 1, 2)]


def content(kind, *rows):
    file = export.file("table", kind, list("ABCDEFGH"), (row for row in rows))
    return b"".join(file.pieces)


def test_csv_follows_the_language(app):
    with force_locale("sk"):
        assert content("csv", ROW).decode() == (
            '\ufeff"A";"B";"C";"D";"E";"F";"G";"H"\r\n'
            '"\'=1+1";"<a> & ""b""";"";"-7";"-49,90";"5,5";"2027-07-01 12:30:59";"2027-01-02"\r\n'
        )


def test_xlsx_has_types_and_formats_in_every_batch(app):
    sheet = load_workbook(io.BytesIO(content("xlsx", *[ROW] * 1001))).active
    assert sheet.freeze_panes == "A2"
    assert sheet.max_row == 1002
    assert [(cell.value, cell.data_type, cell.number_format) for cell in sheet[1002]] == [
        ("=1+1", "s", "General"),
        ('<a> & "b"', "s", "General"),
        (None, "n", "General"),
        (-7, "n", "General"),
        (-49.9, "n", "#,##0.00"),
        (5.5, "n", "#,##0.0"),
        (datetime.fromisoformat("2027-07-01 12:30:59"), "d", "yyyy-mm-dd h:mm:ss"),
        (datetime.fromisoformat("2027-01-02"), "d", "yyyy-mm-dd"),
    ]
