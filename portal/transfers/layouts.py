"""Remembering the columns that staff chose for a bank's tables."""

from sqlalchemy import delete, select

from portal.bank_files.layouts import Layout
from portal.core.db import db
from portal.core.sql import add_unless_taken
from portal.transfers.models import RememberedLayout


def remembered() -> dict[str, Layout]:
    return {each.fingerprint: each.layout for each in db.session.scalars(select(RememberedLayout))}


def remember(fingerprint: str, layout: Layout) -> None:
    db.session.execute(delete(RememberedLayout).filter_by(fingerprint=fingerprint))
    add_unless_taken(RememberedLayout(fingerprint=fingerprint, layout=layout))
