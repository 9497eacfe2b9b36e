"""Reading a payment's metadata, which is all text."""

from collections.abc import Mapping

KEEP_UNACTIVATED = "keep_requests_unactivated"


def is_on(meta: Mapping[str, str], key: str) -> bool:
    return meta.get(key, "").strip().lower() in ("1", "true", "on", "yes")


def carries_over(meta: Mapping[str, str]) -> bool:
    return not is_on(meta, KEEP_UNACTIVATED)
