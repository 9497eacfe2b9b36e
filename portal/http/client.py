"""Identifies the client of a request, for throttles."""

from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network

from flask import request

from portal.core.settings import settings
from portal.http import sessions


def address() -> str:
    """Return the client's IP address, or its /64 network for IPv6.

    Of X-Forwarded-For, only what trusted proxies added is believed.
    """
    forwarded = request.headers.get("X-Forwarded-For", "").replace(",", " ").split()
    hops = [*forwarded, request.remote_addr or ""]
    proxies = settings.trusted_proxies
    if isinstance(proxies, int):
        hops = hops[: max(1, len(hops) - proxies)]
    else:
        while len(hops) > 1 and (hop := _parse(hops[-1])) and any(hop in net for net in proxies):
            hops.pop()
    client = _parse(hops[-1])
    if isinstance(client, IPv6Address):
        return str(ip_network((client, 64), strict=False))  # One household has a whole /64.
    return str(client)


def sender() -> object:
    """Return whom to count this request's mail against: a user's id, or else the IP address.

    Anyone can register accounts, so one that is self-registered and unconfirmed counts by its IP
    address, as a guest does.
    """
    user = sessions.visitor()
    return user.id if user and not user.is_only_registered else address()


def _parse(text: str) -> IPv4Address | IPv6Address | None:
    try:
        parsed = ip_address(text)
    except ValueError:
        return None
    return getattr(parsed, "ipv4_mapped", None) or parsed
