"""An organisation's usage as a spreadsheet, for its owner and for staff."""

from flask import Response

from portal.core.i18n import _
from portal.family.models import Family
from portal.http import streams
from portal.organisations import usage


def download(family: Family, kind: str) -> Response:
    header = [_("Month"), _("Members"), _("Members who read")]
    months = usage.list_months(family, usage.MONTHS_IN_AN_EXPORT)
    rows = [(f"{each.first_day:%Y-%m}", each.members, each.readers) for each in months]
    return streams.download_table("usage", kind, header, rows)
