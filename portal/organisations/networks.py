"""Access by network, for readers who have no account: parsing networks, and looking an address up.

A network is stored as CIDR blocks. A block that holds an address starts at that address with some
of its last bits cleared, so a look-up is a few probes of an index, however many networks there are.
"""

import re
from collections.abc import Iterable, Sequence
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network, summarize_address_range
from typing import Any, NamedTuple

from sqlalchemy import (
    ColumnElement,
    Select,
    and_,
    bindparam,
    delete,
    func,
    select,
    union,
)
from sqlalchemy.orm import aliased

from portal.catalog import lookup
from portal.catalog.models import SubscriptionType
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.output import formats
from portal.core.sql import insert_all
from portal.family.models import Family, Term
from portal.organisations.models import NetworkBlock, Organisation
from portal.subscriptions.models import Subscription

MOST_NETWORKS = 20_000
_MOST_BLOCKS = 100_000
# By IP version. A large university has a /16, or a /32 of IPv6.
_WIDEST_PREFIX = {4: 12, 6: 29}
_MAPPED_IPV4 = 0xFFFF << 32
_OVERLAPS_SHOWN = 50

Address = IPv4Address | IPv6Address


class Network(NamedTuple):
    text: str  # In its one spelling.
    blocks: list[tuple[int, int]]  # The first and the last address of each.


class Access(NamedTuple):
    access: list[str]
    name: str | None


class Overlap(NamedTuple):
    """One of a licence's networks, and another licence's that shares addresses with it."""

    network: str
    other_family_id: int
    other_network: str


def split(text: str) -> list[str]:
    """Return the entries of a typed list. Spaces around a range's dash do not part it."""
    spaced = re.sub(r"[ \t]+", " ", text)
    return re.findall(r"[^\s,;]+", re.sub(" ?[-\u2013\u2014] ?", "-", spaced))


def parse_all(typed: Sequence[str]) -> list[Network]:
    """Return the distinct networks among addresses, CIDR blocks and ranges, or raise `Invalid`."""
    if len(typed) > MOST_NETWORKS:
        raise Invalid(_("Give at most %(max)s entries.", max=formats.number(MOST_NETWORKS)))
    found: dict[str, Network] = {}
    blocks = 0
    for network in map(_parse, typed):
        found[network.text] = network
        if (blocks := blocks + len(network.blocks)) > _MOST_BLOCKS:
            raise Invalid(_("There are too many ranges. Write them as CIDR blocks."))
    return list(found.values())


def _parse(typed: str) -> Network:
    text = typed.strip()
    try:
        first, last = _parse_ends(text)
        blocks: list[Any] = list(summarize_address_range(first, last))
    except (ValueError, TypeError):  # The latter if a range mixes IPv4 and IPv6.
        message = _(
            "“%(text)s” is no address, CIDR block or range. Write 192.0.2.7, 192.0.2.0/24 or "
            "192.0.2.10-192.0.2.50.",
            text=text[:100],
        )
        raise Invalid(message) from None
    widest = _WIDEST_PREFIX[first.version]
    holds_all_of_ipv4 = first.version == 6 and int(first) <= _MAPPED_IPV4 <= int(last)
    if holds_all_of_ipv4 or int(last) - int(first) >= 1 << (first.max_prefixlen - widest):
        raise Invalid(
            _("“%(text)s” is too wide. The widest is a /%(bits)s.", text=text[:100], bits=widest)
        )
    shown = (
        str(first) if first == last else str(blocks[0]) if len(blocks) == 1 else f"{first}-{last}"
    )
    return Network(shown, [(_number(each[0]), _number(each[-1])) for each in blocks])


def _parse_ends(text: str) -> tuple[Address, Address]:
    if "/" in text:
        block = ip_network(text)
        return _plain(block[0]), _plain(block[-1])
    first, dash, last = text.partition("-")
    return _plain(ip_address(first.strip())), _plain(ip_address(last.strip() if dash else first))


def _plain(address: Address) -> Address:
    """Return the address without a zone, and as IPv4 if it is that wrapped in IPv6."""
    if isinstance(address, IPv4Address):
        return address
    return address.ipv4_mapped or IPv6Address(int(address))


def _number(address: Address) -> int:
    return int(address) | _MAPPED_IPV4 if address.version == 4 else int(address)


def list_of(family: Family) -> list[str]:
    own = select(NetworkBlock.network).filter_by(family_id=family.id).order_by(NetworkBlock.id)
    return list(dict.fromkeys(db.session.scalars(own)))


def replace(family: Family, networks: Sequence[Network]) -> bool:
    """Give a locked family these networks, and return whether they differ from its present ones."""
    if [each.text for each in networks] == list_of(family):
        return False
    db.session.execute(delete(NetworkBlock).filter_by(family_id=family.id))
    rows = [
        {"family_id": family.id, "network": text, "first": f"{first:032x}", "last": f"{last:032x}"}
        for text, blocks in networks
        for first, last in blocks
    ]
    insert_all(NetworkBlock, rows)
    return True


def _gives_access_after(moment: Any) -> ColumnElement[bool]:
    """Return the condition that a term's members have access after a moment. Join its parent."""
    ends_at = func.coalesce(Term.grace_until, Subscription.end_at)
    return and_(Term.voided_at.is_(None), ends_at > moment)


def find_overlaps(family: Family) -> list[Overlap]:
    """Return the first of the networks that a family shares with licences that have not ended."""
    own, other = aliased(NetworkBlock), aliased(NetworkBlock)
    unended = select(Term.family_id).join(Term.subscription).where(_gives_access_after(clock.now()))
    pairs = select(own.network, other.family_id, other.network).where(
        own.family_id == family.id,
        other.family_id != family.id,
        unended.where(Term.family_id == other.family_id).exists(),
    )
    # Of two CIDR blocks that overlap, one holds the other.
    either_way = union(
        pairs.where(other.first.between(own.first, own.last)),
        pairs.where(own.first.between(other.first, other.last)),
    )
    return sorted(map(Overlap._make, db.session.execute(either_way.limit(_OVERLAPS_SHOWN))))


def select_licences(starts: int) -> Select[*tuple[Any, ...]]:
    """Return a query for the running licences at an address. It takes `now` and `starts_for`.

    It has a parameter for each start that a block may have. A list of varying length would make it
    a new statement each time, for SQLAlchemy and for PostgreSQL's planner.
    """
    now: Any = bindparam("now")
    child = aliased(SubscriptionType)
    return (
        select(
            func.coalesce(Family.name, SubscriptionType.name).label("name"),
            Organisation.type_id,
            child.access,
            Term.seating.label("seating"),
            NetworkBlock.first,
            NetworkBlock.last,
        )
        .select_from(NetworkBlock)
        .join(Organisation, Organisation.family_id == NetworkBlock.family_id)
        .join(Family, Family.id == NetworkBlock.family_id)
        .join(Term, Term.family_id == NetworkBlock.family_id)
        .join(Subscription, Subscription.id == Term.subscription_id)
        .join(SubscriptionType, SubscriptionType.id == Subscription.type_id)
        .join(child, child.id == Organisation.type_id)
        .where(NetworkBlock.first.in_([bindparam(f"start{n}") for n in range(starts)]))
        .where(NetworkBlock.last >= bindparam("start0"))
        .where(Subscription.start_at <= now, _gives_access_after(now))
    )


def starts_for(ip: str) -> dict[str, object]:
    """Return the starts of all blocks that could hold this address, or raise `Invalid`."""
    try:
        address = _plain(ip_address(ip.strip()))
    except ValueError:
        raise Invalid(_("This is no IPv4 or IPv6 address."), field="ip") from None
    number = _number(address)
    free_bits = address.max_prefixlen - _WIDEST_PREFIX[address.version]
    return {f"start{n}": f"{number >> n << n:032x}" for n in range(free_bits + 1)}


def find_access(ip: str) -> Access:
    starts = starts_for(ip)
    return access_by(
        db.session.execute(select_licences(len(starts)), starts | {"now": clock.now()})
    )


def access_by(found: Iterable[Any]) -> Access:
    """Return all that these rows of `select_licences` give, under the narrowest network's name."""
    licences = [each for each in found if not each.seating.has_passes]
    licences.sort(key=lambda each: (int(each.last, 16) - int(each.first, 16), each.name))
    codes: list[str] = []
    for each in licences:
        type_id = each.seating.type_or_first(each.type_id)  # A renewal may have other child types.
        codes += each.access if type_id == each.type_id else lookup.get_by_id(type_id).access
    return Access(list(dict.fromkeys(codes)), licences[0].name if licences else None)
