"""The form fields that describe a gift, shared by the shop, the donor's page and the admin."""

from datetime import UTC, datetime, time
from functools import cache
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

import wtforms
from markupsafe import Markup
from wtforms import RadioField, SelectField, widgets
from wtforms.form import BaseForm
from wtforms.validators import ValidationError

from portal.core import clock
from portal.core.errors import Invalid, blaming
from portal.core.i18n import _, lazy
from portal.core.settings import settings
from portal.gifts.details import GiftDetails
from portal.gifts.models import Design, Gift
from portal.http import labels
from portal.http.forms.base import (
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


class ZoneField(SelectField):
    """A list of the world's time zones. It also takes an alias, such as a browser may report."""

    def __call__(self, **attributes: Any) -> Markup:
        """Render the list. Its 500 choices are made only now, since most forms never show it."""
        is_alias = self.data in _zones() and self.data not in _listed_zones()
        names = [self.data, *_listed_zones()] if is_alias else _listed_zones()
        self.choices = [(name, name.replace("_", " ")) for name in names]
        return super().__call__(**attributes)

    def pre_validate(self, form: BaseForm) -> None:
        if self.data and self.data not in _zones():
            raise ValidationError(_("Give a time zone such as Europe/Bratislava or UTC."))


@cache
def _zones() -> set[str]:
    return available_timezones()


@cache
def _listed_zones() -> list[str]:
    regions = ("Africa", "America", "Asia", "Atlantic", "Australia", "Europe", "Indian", "Pacific")
    return [*sorted(name for name in _zones() if name.partition("/")[0] in regions), "UTC"]


class GiftFields(wtforms.Form):
    """A mixin with a gift's recipient, time of delivery and message."""

    gift_to = NameField(lazy("Their name (optional)"))
    gift_email = CheckedEmailField(lazy("Their email address"))
    gift_day = DayField(lazy("Day"))
    gift_hour = HourField(lazy("Time"), default=time(9))
    gift_zone = ZoneField(lazy("Time zone"), default=lambda: str(settings.timezone))
    gift_from = NameField(lazy("From"))
    gift_message = MessageField(lazy("A message (optional)"))
    gift_design = RadioField(
        lazy("The card's design"), choices=labels.choices(Design), default=Design.RIBBON
    )

    def gift_details(self, *, in_person: bool = False, at_once: bool = False) -> GiftDetails:
        """Return the gift that the fields describe, or raise `Invalid`.

        A gift that is handed over in person has no address and no day. One that is sent at once
        needs only the address.
        """
        words: dict[str, Any] = {
            "design": Design(self.gift_design.data),
            "recipient_name": self.gift_to.data,
            "donor_name": self.gift_from.data,
            "message": self.gift_message.data,
        }
        if in_person:
            return GiftDetails(None, None, None, **words)
        email, day = self.gift_email.data, self.gift_day.data
        zone = self.gift_zone.data or str(settings.timezone)
        if email and at_once:
            return GiftDetails(email, clock.now(), zone, **words)
        if not (email and day):
            raise Invalid(_("This is required."), field="gift_day" if email else "gift_email")
        # Most likely a slip of the year, which would send a Christmas gift today.
        if day < clock.now().astimezone(ZoneInfo(zone)).date() and day != self.gift_day.object_data:
            raise Invalid(_("This day has passed. Check the month and the year."), field="gift_day")
        start = datetime.combine(day, self.gift_hour.data or time(0), ZoneInfo(zone))
        with blaming("gift_day"):
            return GiftDetails(email, start.astimezone(UTC), zone, **words)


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
        "gift_design": gift.design,
    }


class GiftChangeForm(Form, GiftFields):
    """The form for editing a gift. One that is handed over in person has no address or day."""

    def __init__(self, gift: Gift) -> None:
        super().__init__(**values_of(gift))
        self.in_person = gift.code is not None
        if self.in_person:
            del self.gift_email, self.gift_day, self.gift_hour, self.gift_zone
