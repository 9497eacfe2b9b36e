"""Remembering the columns that staff chose for a bank's tables."""

from sqlalchemy import delete, select

from portal.bank.formats.layouts import Layout
from portal.bank.models import RememberedLayout
from portal.core.db import db
from portal.core.sql import add_unless_taken


def remembered() -> dict[str, Layout]:
    return {each.fingerprint: each.layout for each in db.session.scalars(select(RememberedLayout))}


def remember(fingerprint: str, layout: Layout) -> None:
    db.session.execute(delete(RememberedLayout).filter_by(fingerprint=fingerprint))
    add_unless_taken(RememberedLayout(fingerprint=fingerprint, layout=layout))
