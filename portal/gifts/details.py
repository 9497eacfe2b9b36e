"""What a donor says about a gift (who, when, and with what words), and its payment metadata."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from pydantic import BaseModel

from portal.core import clock
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.input.fields import Email, Message, Name, Time
from portal.core.input.validation import validate
from portal.core.length import Length, Unit
from portal.gifts.models import Design
from portal.payments import metadata

_FURTHEST_AHEAD = Length(2, Unit.YEAR)
_OFF = ("", "0", "false", "off", "no")


@dataclass(frozen=True)
class GiftDetails:
    """The recipient, time of delivery and words that a donor chose for a gift.

    With no address and no time, the gift is handed over in person.
    """

    email: str | None = None
    starts_at: datetime | None = None
    timezone: str | None = None
    recipient_name: str | None = None
    donor_name: str | None = None
    message: str | None = None
    design: Design = Design.CLASSIC

    def __post_init__(self) -> None:
        if self.starts_at and self.starts_at > clock.add(clock.now(), _FURTHEST_AHEAD):
            raise Invalid(_("A gift can be up to two years ahead."), field="gift_starts_at")

    def as_metadata(self) -> dict[str, str]:
        """Return the payment metadata by which other systems recognise a gift."""
        start = clock.rfc3339(self.starts_at) if self.starts_at else None
        given = {"gift": "1", "gift_email": self.email, "gift_starts_at": start}
        return {key: value for key, value in given.items() if value}


class _Metadata(BaseModel):
    gift_email: Email
    gift_starts_at: Time
    gift_to: Name | None = None
    gift_from: Name | None = None
    gift_message: Message | None = None


def is_gift(meta: Mapping[str, str]) -> bool:
    """Return whether a payment's metadata marks it as a gift.

    A `gift` flag that is neither on nor off raises `Invalid`. Reading it as off would give the
    subscription to the donor, which must never happen to a gift.
    """
    if metadata.is_on(meta, "gift"):
        return True
    if meta.get("gift", "").strip().lower() not in _OFF:
        raise Invalid(_("This must be true or false."), field="payment_metadata.gift")
    return False


def from_metadata(meta: Mapping[str, str]) -> GiftDetails | None:
    """Return the gift details in a payment's metadata, or None if the payment is not a gift."""
    if not is_gift(meta):
        return None
    try:
        given = validate(_Metadata, meta)
        return GiftDetails(
            email=given.gift_email,
            starts_at=given.gift_starts_at,
            recipient_name=given.gift_to,
            donor_name=given.gift_from,
            message=given.gift_message,
        )
    except Invalid as error:
        raise Invalid(error.message, field=f"payment_metadata.{error.field}") from None
