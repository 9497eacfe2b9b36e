"""Who is at the other end of a request."""

from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network

from flask import request

from portal.core.settings import settings
from portal.http import sessions


def address() -> str:
    """The client's address. Only what trusted proxies added to X-Forwarded-For is believed."""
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
    """Whose limit the mail that this request causes counts against. Anyone can make accounts."""
    user = sessions.visitor()
    return user.id if user and not user.is_only_registered else address()


def _parse(text: str) -> IPv4Address | IPv6Address | None:
    try:
        parsed = ip_address(text)
    except ValueError:
        return None
    return getattr(parsed, "ipv4_mapped", None) or parsed
