"""The endpoints for organisations: their domains and networks, and their directory's token."""

from typing import Annotated

from pydantic import BaseModel, BeforeValidator

from portal.accounts import actors
from portal.accounts.models import User
from portal.api.endpoints import Endpoints, Ok
from portal.core.db import db
from portal.core.input.fields import Id
from portal.core.transactions import transaction
from portal.family import queries
from portal.family.errors import FamilyNotFound
from portal.family.models import Family
from portal.http.audience import Audience
from portal.organisations import licences, networks
from portal.organisations.directory import connection

api = Endpoints()

# A form's field that is given once is a text, and not a list.
Entries = Annotated[
    list[str], BeforeValidator(lambda each: networks.split(each) if isinstance(each, str) else each)
]


class OfFamily(BaseModel):
    family_id: Id


class LicenceChange(OfFamily):
    """A list replaces the present one, and an empty list clears it.

    `*.example.com` includes the domain's subdomains. A network is an address, a CIDR block or
    `first-last`.
    """

    domains: Entries | None = None
    networks: Entries | None = None


class SharedNetwork(BaseModel):
    network: str
    other_family_id: int
    other_network: str


class Licence(Ok):
    """`overlaps` has the first 50 networks that another licence has too, wholly or in part."""

    family_id: int
    domains: list[str]
    networks: list[str]
    overlaps: list[SharedNetwork]


class Reader(BaseModel):
    ip: str


class NetworkAccess(Ok):
    """For a stranger, `access` is empty and `name` is null."""

    access: list[str]
    name: str | None


class DirectoryToken(Ok):
    url: str
    token: str


@api.route("licences/update", Audience.API_TOKEN, "POST")
def update(given: LicenceChange) -> Licence:
    """Set the domains that staff vouch for, and the networks whose readers need no account."""
    family = db.session.get(Family, given.family_id)
    if family is None:
        raise FamilyNotFound(field="family_id")
    with transaction():
        organisation = licences.update(
            family, vouched=given.domains, typed_networks=given.networks, by=actors.API
        )
    return Licence(
        family_id=family.id,
        domains=organisation.domains,
        networks=networks.list_of(family),
        overlaps=[SharedNetwork(**each._asdict()) for each in networks.find_overlaps(family)],
    )


@api.route("licences/access", Audience.API_TOKEN, "GET")
def access(given: Reader) -> NetworkAccess:
    """Say what a reader at this IP address may read without an account, and by whose licence."""
    return NetworkAccess(**networks.find_access(given.ip)._asdict())


@api.route("family/scim-token", Audience.USER_TOKEN, "POST")
def scim_token(user: User, given: OfFamily) -> DirectoryToken:
    """Make the token for the directory of a family that the user owns. It replaces any earlier."""
    family = queries.get_owned(user, given.family_id)
    with transaction():
        token = connection.new_token(family, user)
    return DirectoryToken(url=connection.url(), token=token)
