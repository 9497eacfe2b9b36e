"""The fields of a postal address, shared by the checkout, the account's page and the admin."""

from typing import Any

import wtforms
from wtforms import SelectField

from portal.accounts.postal import Postal
from portal.core.errors import Invalid
from portal.core.i18n import _, lazy, ngettext
from portal.core.input import countries
from portal.core.settings import settings
from portal.http.forms.base import Form, NameField

# For the countries of the portal's languages and their neighbours. Other codes are taken as typed.
_POSTAL_CODE_DIGITS = {"AT": 4, "CH": 4, "HU": 4, "CZ": 5, "DE": 5, "PL": 5, "SK": 5}


def _shipping(purpose: str) -> dict[str, str]:
    return {"autocomplete": f"shipping {purpose}"}


class PostalFields(wtforms.Form):
    # Not `name`, which a form field that holds these would hide with its own.
    addressee = NameField(lazy("Name on the mailbox"), render_kw=_shipping("name"))
    street = NameField(lazy("Street and number"), render_kw=_shipping("address-line1"))
    postal_code = NameField(lazy("Postal code"), render_kw=_shipping("postal-code"))
    city = NameField(lazy("City"), render_kw=_shipping("address-level2"))
    country = SelectField(
        lazy("Country"),
        choices=lambda: [("", _("Choose…")), *countries.choices()],
        default=lambda: settings.seller_country or "",
        render_kw=_shipping("country"),
    )
    phone = NameField(lazy("Phone, for the carrier (optional)"), render_kw=_shipping("tel"))

    def postal(self, prefix: str = "") -> Postal:
        """Return the address, or mark every missing part and raise `Invalid`."""
        typed = {field.short_name: field.data or None for field in self}
        missing = [name for name in typed if name != "phone" and not typed[name]]
        for name in missing:
            self[name].errors = [_("This is required.")]
        if missing:
            raise Invalid(_("This is required."), field=prefix + missing[0])
        digits = _POSTAL_CODE_DIGITS.get(typed["country"] or "")
        if digits and sum(map(str.isdigit, typed["postal_code"] or "")) != digits:
            message = ngettext(
                "In this country, a postal code has %(num)d digit.",
                "In this country, a postal code has %(num)d digits.",
                digits,
            )
            raise Invalid(message, field=f"{prefix}postal_code")
        return Postal.model_validate(typed | {"name": typed["addressee"]})


class PostalForm(Form, PostalFields):
    pass


def values_of(postal: Postal | None, name: str | None = None) -> dict[str, Any]:
    """Return the fields' values for an address, or only the name if there is none yet."""
    return postal.model_dump() | {"addressee": postal.name} if postal else {"addressee": name}
