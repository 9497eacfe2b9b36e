"""Finding a family's organisation, and what staff vouch for: its domains and its networks."""

import re
from collections.abc import Collection, Sequence

from sqlalchemy import Select, select

from portal.accounts import domains
from portal.accounts.actors import Actor
from portal.core.db import db
from portal.core.errors import Conflict, Invalid, blaming
from portal.core.i18n import _
from portal.core.input import typos
from portal.core.sql import add
from portal.core.transactions import lock
from portal.family import history
from portal.family.history import Change
from portal.family.models import Family
from portal.organisations import networks
from portal.organisations.models import Organisation, VouchedDomain

# Endings such as ac.uk, under which many organisations have their domains.
_SHARED_ENDING = r"(ac|co|com|edu|go|gob|gouv|gov|gv|ne|net|or|org|sch)\.[a-z]{2}"


def find(family: Family) -> Organisation | None:
    return db.session.scalar(select(Organisation).filter_by(family_id=family.id))


def lock_or_create(family: Family) -> Organisation:
    """Lock the family, and return its organisation, which is made if it has none yet."""
    lock(family)
    if organisation := find(family):
        return organisation
    if family.current_term.seating.has_passes:
        raise Conflict(_("Passes cannot be given by domain, network or directory."))
    type_id = family.current_term.seating.type_or_first(None)
    return add(Organisation(family_id=family.id, type_id=type_id))


def vouched_for(email: str) -> Select[Organisation]:
    """Return a query for the organisations at whose domains this address is, the newest first."""
    covering = VouchedDomain.entry.in_(domains.entries_covering(email))
    found = Organisation.family_id.in_(select(VouchedDomain.family_id).where(covering))
    return select(Organisation).where(found).order_by(Organisation.id.desc())


def update(
    family: Family,
    *,
    vouched: Collection[str] | None = None,
    typed_networks: Sequence[str] | None = None,
    by: Actor,
) -> Organisation:
    """Replace the family's domains, its networks, or both. What is None stays as it is."""
    with blaming("domains"):
        entries = None if vouched is None else _parse_domains(vouched)
    with blaming("networks"):
        parsed = None if typed_networks is None else networks.parse_all(typed_networks)
    organisation = lock_or_create(family)
    has_changed = parsed is not None and networks.replace(family, parsed)
    if entries is not None and set(entries) != set(organisation.domains):
        known = {each.entry: each for each in organisation.vouched}
        organisation.vouched = [known.get(e) or VouchedDomain(entry=e) for e in entries]
        has_changed = True
    if has_changed:
        history.record(family, Change.LICENCE_CHANGED, by=by)
    return organisation


def _parse_domains(typed: Collection[str]) -> list[str]:
    entries = domains.parse_all(typed)
    for domain in map(domains.without_star, entries):
        if typos.is_public_provider(domain):
            raise Invalid(_("Anyone can get an address at %(domain)s.", domain=domain))
        if re.fullmatch(_SHARED_ENDING, domain):
            raise Invalid(_("%(domain)s is shared by many organisations.", domain=domain))
    return entries
