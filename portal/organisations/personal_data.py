"""What this package holds about a person: for their download, their erasure and a merge."""

from collections.abc import Sequence

from sqlalchemy import ColumnElement, delete, false, select, update

from portal.accounts import identities
from portal.accounts.models import User
from portal.core.db import db
from portal.family.models import Family
from portal.organisations import licences
from portal.organisations.directory import connection
from portal.organisations.models import Colleague, DomainMember, LastRead, Organisation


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
        "joined_by_address_at": rows(
            select(DomainMember.joined_at).filter_by(user_id=user.id)
        ).all(),
        "last_read_on": rows(select(LastRead.day).filter_by(user_id=user.id)).all(),
    }


def forget(user: User, emails: Sequence[str]) -> None:
    """Delete what is kept of a user and of their proved addresses. Monthly counts name nobody."""
    for colleague in db.session.scalars(select(Colleague).where(_is_about(user, emails))).all():
        # The directory must still be able to say, by the entry's id, that they have left.
        colleague.user_name = f"erased-{colleague.code}"
        colleague.resource = {
            "userName": colleague.user_name,
            "active": bool(colleague.active_since),
        }
        colleague.email = colleague.external_id = colleague.user_id = colleague.waits_from = None
    for model in (DomainMember, LastRead):
        db.session.execute(delete(model).filter_by(user_id=user.id))


def close(family: Family) -> None:
    """Close an erased owner's organisation to newcomers. Its networks keep what was paid for."""
    if organisation := licences.find(family):
        connection.forget_all(organisation)
        organisation.vouched = []
        organisation.provider = organisation.sign_in_error = None


def list_set_up_by(user: User) -> Sequence[Organisation]:
    """Return the organisations whose sign-in or directory works on this user's word."""
    has_provider = (Organisation.provider_owner_id == user.id) & Organisation.provider.is_not(None)
    own = select(Organisation).where(has_provider | (Organisation.token_owner_id == user.id))
    return db.session.scalars(own).all()


def disown_setups(user: User) -> None:
    """Pause what someone who had the account may have set up, until its holder does so anew."""
    for organisation in list_set_up_by(user):
        organisation.provider_owner_id = organisation.token_owner_id = None


def merge(duplicate: User, kept: User) -> None:
    """Before a merge: leave the two accounts one yearly check and one last read in each family."""
    is_checked = DomainMember.family_id.in_(
        select(DomainMember.family_id)
        .filter_by(user_id=kept.id)
        .where(DomainMember.due_at.is_not(None))
    )
    db.session.execute(
        update(DomainMember).filter_by(user_id=duplicate.id).where(is_checked).values(due_at=None)
    )
    for read in db.session.scalars(select(LastRead).filter_by(user_id=duplicate.id)).all():
        if own := db.session.get(LastRead, (read.family_id, kept.id)):
            own.day = max(own.day, read.day)
            db.session.delete(read)
        else:
            read.user_id = kept.id
