"""Made-up mails, for staff and operators to see each template."""

from datetime import timedelta

from flask_babel import force_locale

from portal.core import clock
from portal.core.i18n import _
from portal.core.settings import settings
from portal.outbox import events
from portal.outbox.models import Mail
from portal.outbox.notices import Notice


def mail(notice: Notice, locale: str) -> Mail:
    """Return a sample mail of this notice. It is not stored, and its links lead nowhere."""
    now = clock.now()
    soon = now + timedelta(days=7)
    later = now + timedelta(days=365)
    with force_locale(locale):
        name, message = _("Family"), _("Enjoy your reading!")
    variables = {
        **dict.fromkeys(["owner", "donor"], "Hana Nováková"),
        **dict.fromkeys(["name", "member"], "Peter Novák"),
        **dict.fromkeys(["new_email", "donated_to_email"], "peter@example.com"),
        **dict.fromkeys(["subscription", "family", "offer"], name),
        **dict.fromkeys(["expires_at", "gift_starts_at", "charge_at", "retry_at", "due_at"], soon),
        "previous": "Duo",
        "customer": "Lumen Studio s.r.o.",
        "number": "2027-000123",
        "message": message,
        "names": ["Peter Novák (peter@example.com)"],
        "count": 1,
        "seats": 4,
        "start_at": now,
        "end_at": later,
        "timezone": str(settings.timezone),
        "amount": 15000,
        "received": 10000,
        "new_amount": 16500,
        "received_at": now,
        "email": "peter@example.com",
        "is_known": True,
        "stopped": [{"name": name, "end_at": clock.rfc3339(later)}],
        "currency": settings.currency,
        "variable_symbol": "1234567890",
        "iban": "SK31 1200 0000 1987 4263 7541",
        "card": "Visa •••• 4242",
        "has_password": True,
        **dict.fromkeys(["was_delivered", "is_delivered"], True),
        **dict.fromkeys(["url", "unsubscribe_url"], settings.base_url),
    }
    return Mail(
        notice=notice,
        locale=locale,
        variables=events.as_json(variables),
        secret_path="/link/sample",  # noqa: S106 - leads nowhere
    )
