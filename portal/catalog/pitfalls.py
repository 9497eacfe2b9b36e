"""Catalog entries that are valid, but probably not what their author meant."""

from portal.catalog import lookup
from portal.catalog.models import RenewalMode
from portal.core import clock
from portal.core.extension import Extension
from portal.core.i18n import _
from portal.core.settings import settings

_IGNORE_PERSONAL_SUBSCRIPTIONS = (Extension.START_NOW, Extension.SAME_ACTUAL, Extension.FAMILY)


def list_warnings() -> list[str]:
    warnings = []
    for each in lookup.all_types():
        children = [option.child_type for option in each.family.children] if each.family else []
        if each.for_sale and not any(kind.access for kind in [each, *children]):
            warnings.append(
                _("“%(name)s” is on sale, but unlocks nothing. Give it an access.", name=each.name)
            )
        elif children and not all(child.access for child in children):
            warnings.append(
                _(
                    "The members of “%(name)s” get no access. Give its child type one.",
                    name=each.name,
                )
            )
        if (
            each.for_sale
            and each.family
            and each.family.ends_at
            and each.family.ends_at <= clock.now()
        ):
            warnings.append(
                _("The passes of “%(name)s” have ended, so it cannot be ordered.", name=each.name)
            )
        needs_cards = each.trial or each.renewal is RenewalMode.ALWAYS
        if each.for_sale and needs_cards and not settings.takes_cards:
            warnings.append(
                _(
                    "“%(name)s” is sold with no trial and no renewal until card payments are set "
                    "up.",
                    name=each.name,
                )
            )
        has_members = each.family and not each.family.has_passes  # A pass can wait for its buyer.
        if has_members and each.extension not in _IGNORE_PERSONAL_SUBSCRIPTIONS:
            warnings.append(
                _(
                    "The seats of “%(name)s” would wait until their buyer's own subscription ends. "
                    "Let it start after running subscriptions of this type (extend_same_actual).",
                    name=each.name,
                )
            )
    return warnings
