"""Signing in with a company's account: whom a provider stands for, and whose account it opens.

An owner runs the provider, so it can claim anything. It is believed only about addresses at the
domains that staff have vouched for, and is followed by issuer and subject, never by the address.
An account that exists already is opened only once its holder has agreed by mail, and a staff
account never. `provider` does the protocol.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from sqlalchemy import exists, select

from portal.accounts import identities, locks, mailboxes, mailed_links, users
from portal.accounts.actors import Actor
from portal.accounts.models import SUBJECT_LENGTH, Identity, User
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Invalid, PortalError
from portal.core.i18n import _
from portal.core.sql import add
from portal.core.text import NAME_LENGTH, as_short_note, is_storable, parse_email
from portal.family import history, queries
from portal.family.errors import SeatRefused
from portal.family.history import Change
from portal.family.models import Family, Seat, Term
from portal.organisations import admitting, domain_places, licences
from portal.organisations.directory import matching
from portal.organisations.models import BY_DIRECTORY, BY_SIGN_IN, Colleague, Organisation, Provider
from portal.organisations.provider import ProviderError
from portal.payments.models import Payment
from portal.subscriptions.models import Subscription

_GOOGLE = "https://accounts.google.com"


class NotForStaff(PortalError):
    code = "company_sign_in_refused"
    status = 403

    def explain(self) -> str:
        return _("This account cannot be opened by a company's sign-in. Use its password.")


class Person(NamedTuple):
    """Who a provider says has signed in."""

    issuer: str
    subject: str
    email: str
    first_name: str | None
    last_name: str | None


def is_offered() -> bool:
    return bool(db.session.scalar(select(exists().where(Organisation.provider.is_not(None)))))


def list_for(email: str) -> Sequence[Organisation]:
    """Return the organisations whose sign-in an address can use. Ended ones come only if alone."""
    having_one = licences.vouched_for(email).where(Organisation.provider.is_not(None))
    found = [each for each in db.session.scalars(having_one).all() if each.has_sign_in]
    return [each for each in found if not each.family.has_ended] or found[:1]


def set_provider(family: Family, provider: Provider | None, owner: User) -> None:
    """Set or remove the provider. A new owner takes the present one over by setting it again."""
    organisation = licences.lock_or_create(family)
    if (provider, owner.id) != (organisation.provider, organisation.provider_owner_id):
        organisation.provider, organisation.provider_owner_id = provider, owner.id
        organisation.sign_in_error = None
        history.record(family, Change.SIGN_IN_CHANGED, by=Actor.customer(owner))


def note_error(organisation: Organisation, message: str | None) -> None:
    organisation.sign_in_error = message and as_short_note(message)
    organisation.sign_in_error_at = clock.now()


def read_person(organisation: Organisation, claims: Mapping[str, Any]) -> Person:
    """Return who the checked claims stand for, or raise `ProviderError` if they do not count."""
    subject = claims["sub"]
    email = _find_address(claims)
    is_subject = isinstance(subject, str) and 0 < len(subject) <= SUBJECT_LENGTH
    if not (email and is_subject and is_storable(subject)):
        raise ProviderError(_("The provider did not say who this is, with an email address."))
    if not organisation.is_vouched_for(email):
        raise ProviderError(
            _("%(email)s is not at one of the organisation's domains.", email=email)
        )
    # Entra never says whether an address is verified. Anyone can have a Google account under a
    # company's address, and only one that the company manages has `hd`.
    is_verified = str(claims.get("email_verified", claims["iss"] != _GOOGLE)).lower() == "true"
    is_managed = claims["iss"] != _GOOGLE or organisation.is_vouched_for(f"@{claims.get('hd')}")
    if not (is_verified and is_managed):
        raise ProviderError(
            _("The provider does not stand for the address %(email)s.", email=email)
        )
    first, last = (_clean(claims.get(name)) for name in ("given_name", "family_name"))
    return Person(claims["iss"], subject, email, first, last)


def _find_address(claims: Mapping[str, Any]) -> str | None:
    """Return the claimed address. Entra has it as the user name, if the person has no mailbox."""
    with suppress(Invalid):
        return parse_email(str(claims.get("email") or claims.get("preferred_username")))
    return None


def _clean(name: object) -> str | None:
    return as_short_note(name, NAME_LENGTH) if isinstance(name, str) else None


def find_account(
    organisation: Organisation, person: Person, *, locale: str, leads_to: str | None
) -> User | None:
    """Return the account that the person may open, which is made if their address has none.

    Return None if its holder must agree first, and has been mailed.
    """
    admitting.lock(organisation)
    if user := _find_connected(organisation, person):
        return _require_openable(user)
    if closure := admitting.find_closure(organisation.family):
        raise closure
    user = users.find(person.email) or _find_member_who_moved(organisation, person.email)
    if user is None:
        first, last = person.first_name, person.last_name
        user = users.create(
            person.email, source=BY_SIGN_IN, locale=locale, first_name=first, last_name=last
        )
    elif not _is_directorys_own(organisation, _require_openable(user), person.email):
        link_code = mailed_links.request_agreement(user, organisation.name, leads_to)
        _connect(organisation, person, user, awaits_link=link_code)
        return None
    # The provider's word is no proof of the address, so what others send there stays reserved.
    user.is_self_registered = True
    _connect(organisation, person, user, awaits_link=None)
    return user


def _find_connected(organisation: Organisation, person: Person) -> User | None:
    """Return the account that the person's company account opens. Any other tie of it ends.

    An issuer can serve several organisations, so the tie counts only where its address is vouched.
    """
    own = select(Identity).filter_by(issuer=person.issuer, subject=person.subject)
    if identity := db.session.scalar(own):
        locks.hold(identity.user)
        identity = db.session.scalar(own)  # The account may have moved during the wait.
    if identity and not identity.awaits_link and organisation.is_vouched_for(identity.email):
        return identity.user
    if identity:
        identities.disconnect(identity)
    return None


def _connect(
    organisation: Organisation, person: Person, user: User, *, awaits_link: str | None
) -> None:
    known_as = {"issuer": person.issuer, "subject": person.subject, "email": person.email}
    add(Identity(user=user, company=organisation.name, awaits_link=awaits_link, **known_as))


def _require_openable(user: User) -> User:
    if user.role:
        raise NotForStaff
    if user.is_blocked:
        raise mailboxes.Blocked
    return user


def _find_member_who_moved(organisation: Organisation, email: str) -> User | None:
    """Return the member whose account once had this address, as after a merge."""
    former = matching.list_former_holders(email)
    members = (each for each in former if admitting.find_own_seat(organisation.family, each))
    return next(members, None)


def _is_directorys_own(organisation: Organisation, user: User, email: str) -> bool:
    """Tell whether this organisation's directory made the account, and nobody else has a stake."""
    is_used = user.signed_in_at or user.confirmed_at or user.password_hash or user.email != email
    if user.source != BY_DIRECTORY or is_used or queries.families_around(user):
        return False
    here = (
        select(Seat.subscription_id).join(Seat.term).where(Term.family_id == organisation.family_id)
    )
    has_more = exists().where(Payment.user_id == user.id) | exists().where(
        Subscription.user_id == user.id,
        Subscription.id.not_in(here.where(Seat.member_id == user.id)),
    )
    is_listed = exists().where(
        Colleague.user_id == user.id, Colleague.family_id == organisation.family_id
    )
    return bool(db.session.scalar(select(is_listed & ~has_more)))


def find_awaiting(link_code: str) -> Identity | None:
    return db.session.scalar(select(Identity).filter_by(awaits_link=link_code))


def agree(link_code: str, user: User) -> None:
    """Let the company account that a mailed link is about open the user's from now on."""
    identity = find_awaiting(link_code)
    if identity is None or identity.user != user:
        raise mailed_links.LinkSpent
    _require_openable(user)
    identity.awaits_link = None


def take_seat(organisation: Organisation, user: User, email: str) -> SeatRefused | None:
    """Give someone who has signed in a seat if they need one. Return why they got none, or None."""
    admitting.lock(organisation)
    domain_places.note_company_sign_in(organisation.family, user)
    if not admitting.needs_seat(organisation, user):
        return admitting.find_closure(organisation.family)
    if problem := admitting.find_refusal(organisation, user, email):
        return problem
    try:
        domain_places.admit(organisation, user, email, None)
    except SeatRefused as refusal:
        return refusal
    return None
