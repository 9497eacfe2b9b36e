"""Reading yes-or-no options from a payment's metadata, whose values are all text."""

from collections.abc import Mapping

KEEP_UNACTIVATED = "keep_requests_unactivated"


def is_on(meta: Mapping[str, str], key: str) -> bool:
    return meta.get(key, "").strip().lower() in ("1", "true", "on", "yes")


def carries_over(meta: Mapping[str, str]) -> bool:
    """Tell whether a renewal with this metadata brings the family's members into the new term."""
    return not is_on(meta, KEEP_UNACTIVATED)
