"""The keys of a payment's metadata that the portal itself acts on."""

from collections.abc import Mapping

GIFT = "gift"
KEEP_UNACTIVATED = "keep_requests_unactivated"


def is_on(meta: Mapping[str, str], key: str) -> bool:
    return meta.get(key, "").strip().lower() in ("1", "true", "on", "yes")
