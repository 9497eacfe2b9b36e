"""A directory's token, and what the owner is told about its calls."""

from datetime import timedelta

from sqlalchemy import delete, select

from portal.accounts import tokens
from portal.accounts.actors import Actor
from portal.accounts.models import User
from portal.core import clock, urls
from portal.core.db import db
from portal.core.errors import PortalError
from portal.core.text import as_short_note, new_code
from portal.core.transactions import transaction
from portal.family import history
from portal.family.errors import FamilyNotFound
from portal.family.history import Change
from portal.family.models import Family
from portal.organisations import licences
from portal.organisations.models import Colleague, Organisation

PATH = "/scim/v2"


class Refused(PortalError):
    """A directory's request is against the protocol. `scim_type` is the protocol's word for why."""

    def __init__(self, message: str, status: int, scim_type: str | None) -> None:
        super().__init__(message)
        self.status = status  # type: ignore[misc]
        self.scim_type = scim_type


def url() -> str:
    return urls.absolute(PATH)


def new_token(family: Family, owner: User) -> str:
    """Return a new token for the family's directory. Any earlier one stops working."""
    organisation, token = licences.lock_or_create(family), new_code()
    if family.owner_id != owner.id:  # It was handed over while this waited for the lock.
        raise FamilyNotFound
    organisation.token_digest, organisation.token_owner_id = tokens.digest(token), owner.id
    organisation.directory_called_at = organisation.directory_error = None
    organisation.review_at = clock.now()
    history.record(family, Change.DIRECTORY_CHANGED, by=Actor.customer(owner))
    return token


def switch_off(family: Family, *, by: Actor) -> None:
    """End the token, and forget what the directory has sent. Members keep their seats."""
    organisation = licences.lock_or_create(family)
    if organisation.token_digest:
        forget_all(organisation)
        history.record(family, Change.DIRECTORY_CHANGED, by=by)


def forget_all(organisation: Organisation) -> None:
    organisation.token_digest = organisation.token_owner_id = organisation.review_at = None
    organisation.directory_called_at = organisation.directory_error = None
    organisation.knows_of_waiting = False
    db.session.execute(delete(Colleague).filter_by(family_id=organisation.family_id))


def find_by_token(token: str) -> Organisation | None:
    return db.session.scalar(select(Organisation).filter_by(token_digest=tokens.digest(token)))


def note_call(organisation: Organisation, error: str | None) -> None:
    """Record for the owner that the directory has called, and why it was refused if it was."""
    now = clock.now()
    last = organisation.directory_called_at
    if error or last is None or now - last >= timedelta(minutes=1):
        with transaction():
            organisation.directory_called_at = now
            if error:
                organisation.directory_error = as_short_note(error)
                organisation.directory_error_at = now
