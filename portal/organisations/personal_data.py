"""What this package holds about a person: for their download, their erasure and a merge."""

from collections.abc import Sequence

from sqlalchemy import ColumnElement, delete, false, select

from portal.accounts import identities
from portal.accounts.models import User
from portal.core.db import db
from portal.family.models import Family
from portal.organisations import licences
from portal.organisations.directory import connection
from portal.organisations.models import Colleague, DomainMember, LastRead


def _is_about(user: User, emails: Sequence[str]) -> ColumnElement[bool]:
    return (Colleague.user_id == user.id) | Colleague.email.in_(emails)


def describe(user: User) -> dict[str, object]:
    """Return the user's part of the tables. A directory's entries need a confirmed address."""
    rows = db.session.scalars
    listed = select(Colleague).where(
        _is_about(user, [user.email]) if user.confirmed_at else false()
    )
    return {
        "company_sign_ins": [
            {"company": each.company, "issuer": each.issuer, "subject": each.subject}
            for each in identities.list_of(user)
        ],
        "directory_entries": [each.resource for each in rows(listed.order_by(Colleague.id))],
        "address_to_confirm_at": rows(select(DomainMember.due_at).filter_by(user_id=user.id)).all(),
        "last_read_on": rows(select(LastRead.day).filter_by(user_id=user.id)).all(),
    }


def forget(user: User, emails: Sequence[str]) -> None:
    """Delete what is kept of a user and of their proved addresses. Monthly counts name nobody."""
    db.session.execute(delete(Colleague).where(_is_about(user, emails)))
    for model in (DomainMember, LastRead):
        db.session.execute(delete(model).filter_by(user_id=user.id))


def close(family: Family) -> None:
    """Close an erased owner's organisation to newcomers. Its networks keep what was paid for."""
    if organisation := licences.find(family):
        connection.forget_all(organisation)
        organisation.vouched = []
        organisation.provider = organisation.sign_in_error = None


def move_last_reads(duplicate: User, kept: User) -> None:
    """Give the kept account of a merge the later of the two accounts' last reads."""
    for read in db.session.scalars(select(LastRead).filter_by(user_id=duplicate.id)).all():
        if own := db.session.get(LastRead, (read.family_id, kept.id)):
            own.day = max(own.day, read.day)
            db.session.delete(read)
        else:
            read.user_id = kept.id
