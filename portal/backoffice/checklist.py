"""What a new site still lacks before it can sell."""

from typing import NamedTuple

from portal.billing import gateways
from portal.catalog import lookup
from portal.core.settings import settings
from portal.outbox.notices import Notice


class Checklist(NamedTuple):
    has_type: bool
    has_mail: bool
    has_way_to_pay: bool
    has_seller: bool
    has_legal_links: bool

    @property
    def can_sell(self) -> bool:
        return self.has_type and self.has_mail and self.has_way_to_pay


def current() -> Checklist:
    return Checklist(
        has_type=bool(lookup.standalone()),
        has_mail=bool(settings.smtp_url) or Notice.SIGN_IN_LINK in settings.mail_off,
        has_way_to_pay=bool(settings.iban or gateways.for_cards()),
        has_seller=settings.issues_invoices,
        has_legal_links=bool(settings.terms_url and settings.privacy_url and settings.imprint_url),
    )
