"""Reading options from a payment's metadata, whose values are all text."""

from collections.abc import Mapping

from portal.core.errors import Invalid
from portal.core.i18n import _

KEEP_UNACTIVATED = "keep_requests_unactivated"
COUNT = "family_subscriptions_count"


def is_on(meta: Mapping[str, str], key: str) -> bool:
    return meta.get(key, "").strip().lower() in ("1", "true", "on", "yes")


def carries_over(meta: Mapping[str, str]) -> bool:
    """Tell whether a renewal with this metadata brings the family's members into the new term."""
    return not is_on(meta, KEEP_UNACTIVATED)


def find_count(meta: Mapping[str, str]) -> int | None:
    """Return the number of seats that the metadata asks for, in REMP CRM's way, if it does."""
    if not (text := meta.get(COUNT, "").strip()):
        return None
    if not (text.isascii() and text.isdecimal() and len(text) < 10):
        raise Invalid(_("This must be a whole number."), field=f"payment_metadata.{COUNT}")
    return int(text)
