"""The form in which staff vouch for an organisation's domains, and set its networks."""

from wtforms import SelectField, TextAreaField

from portal.accounts.actors import Actor
from portal.catalog import lookup
from portal.core.i18n import lazy
from portal.family.models import Family
from portal.http.forms.base import DomainsField, Form
from portal.organisations import licences, networks


class LicenceForm(Form):
    domains = DomainsField(
        lazy("Domains"),
        description=lazy("Such as example.com, or *.example.com with its subdomains."),
    )
    networks = TextAreaField(
        lazy("Networks"),
        description=lazy(
            "Their readers need no account. One on each line: 192.0.2.7, 192.0.2.0/24, "
            "192.0.2.10-192.0.2.50 or 2001:db8::/48."
        ),
    )
    type_id = SelectField(lazy("What newcomers and networks get"), coerce=int)

    def __init__(self, family: Family) -> None:
        self.family = family
        organisation, counts = licences.find(family), family.current_term.seating.counts
        super().__init__(
            domains=organisation.domains if organisation else None,
            networks="\n".join(networks.list_of(family)),
            type_id=organisation.newcomers_type_id if organisation else None,
        )
        self.type_id.choices = list(lookup.names(counts).items())
        if len(counts) == 1:
            del self.type_id

    def save(self, *, by: Actor) -> None:
        organisation = licences.update(
            self.family,
            vouched=self.domains.data or [],
            typed_networks=networks.split(self.networks.data or ""),
            by=by,
        )
        if self.type_id:
            organisation.type_id = self.type_id.data
