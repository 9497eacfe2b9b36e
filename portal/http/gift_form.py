"""The form fields that describe a gift, shared by the shop, the donor's page and the admin."""

from datetime import UTC, datetime, time
from functools import cache
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

import wtforms
from wtforms import widgets

from portal.core.errors import Invalid
from portal.core.i18n import _, lazy
from portal.core.settings import settings
from portal.gifts.details import GiftDetails
from portal.gifts.models import Gift
from portal.http.forms import (
    CheckedEmailField,
    DayField,
    Form,
    MessageField,
    NameField,
    ParsedField,
)


class HourField(ParsedField[time]):
    widget = widgets.TimeInput()

    def parse(self, text: str) -> time:
        try:
            return time.fromisoformat(text.zfill(5)).replace(microsecond=0, tzinfo=None)
        except ValueError:
            raise Invalid(_("Write a time of day such as 09:00.")) from None

    def show(self, value: time) -> str:
        return value.strftime("%H:%M")


class ZoneField(ParsedField[str]):
    def parse(self, text: str) -> str:
        if text not in _zones():
            raise Invalid(_("Give a time zone such as Europe/Bratislava or UTC."))
        return text


@cache
def _zones() -> set[str]:
    return available_timezones()


class GiftFields(wtforms.Form):
    """A mixin with a gift's recipient, time of delivery and message."""

    gift_to = NameField(lazy("Their name (optional)"))
    gift_email = CheckedEmailField(lazy("Their email address"))
    gift_day = DayField(lazy("Day"))
    gift_hour = HourField(lazy("Time"), default=time(9))
    gift_zone = ZoneField(lazy("Time zone"), default=lambda: str(settings.timezone))
    gift_from = NameField(lazy("From"))
    gift_message = MessageField(lazy("A message (optional)"))

    def gift_details(self, *, in_person: bool = False) -> GiftDetails:
        """Return the gift that the fields describe, or raise `Invalid`.

        A gift that is handed over in person has no address and no day. Any other needs both.
        """
        words = {
            "recipient_name": self.gift_to.data,
            "donor_name": self.gift_from.data,
            "message": self.gift_message.data,
        }
        if in_person:
            return GiftDetails(None, None, None, **words)
        email, day = self.gift_email.data, self.gift_day.data
        if not (email and day):
            raise Invalid(_("This is required."), field="gift_day" if email else "gift_email")
        zone = self.gift_zone.data or str(settings.timezone)
        start = datetime.combine(day, self.gift_hour.data or time(0), ZoneInfo(zone))
        try:
            return GiftDetails(email, start.astimezone(UTC), zone, **words)
        except Invalid as error:
            raise Invalid(error.message, field="gift_day") from None


def values_of(gift: Gift) -> dict[str, Any]:
    """Return the values that fill `GiftFields` in from an existing gift."""
    start = gift.starts_at.astimezone(ZoneInfo(gift.timezone)) if gift.starts_at else None
    return {
        "gift_to": gift.recipient_name,
        "gift_email": gift.recipient_email,
        "gift_day": start and start.date(),
        "gift_hour": start and start.time(),
        "gift_zone": gift.timezone,
        "gift_from": gift.donor_name,
        "gift_message": gift.message,
    }


class GiftChangeForm(Form, GiftFields):
    """The form for editing a gift. One that is handed over in person has no address or day."""

    def __init__(self, gift: Gift) -> None:
        super().__init__(**values_of(gift))
        self.in_person = gift.code is not None
        if self.in_person:
            del self.gift_email, self.gift_day, self.gift_hour, self.gift_zone
