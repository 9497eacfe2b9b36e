"""The registry of this site's ways to pay, and checks that one can take an amount.

The base classes are in `gateway`.
"""

from collections.abc import Sequence

from flask import Flask, current_app
from werkzeug.utils import ImportStringError, import_string

from portal.billing.gateway import CardGateway, Gateway, Rejected, Unreachable
from portal.core import lanes
from portal.core.errors import Busy, Invalid, Misconfigured
from portal.core.i18n import _, lazy
from portal.core.output import formats
from portal.core.settings import settings
from portal.payments.models import BANK_TRANSFER, CASH

_STRIPE = "portal.billing.stripe_gateway:Stripe"


class BankTransfer(Gateway):
    code = BANK_TRANSFER
    label = lazy("Bank transfer")

    def is_in_shop(self) -> bool:
        return settings.iban is not None


class Cash(Gateway):
    code = CASH
    label = lazy("Cash")

    def is_in_shop(self) -> bool:
        return False


def init_app(app: Flask) -> None:
    app.extensions["gateways"] = {}
    with app.app_context():
        installed()  # A wrong name stops start-up, and not the first checkout.


def installed() -> dict[str, Gateway]:
    """Return every gateway by its code, in the order that the shop offers them."""
    names = [*settings.gateways, *([_STRIPE] if settings.stripe_secret_key else [])]
    found = [*map(_load, names), BankTransfer(), Cash()]
    return {gateway.code: gateway for gateway in found}


def offered() -> dict[str, Gateway]:
    """Return the gateways that customers can choose in the shop, by their codes."""
    return {code: gateway for code, gateway in installed().items() if gateway.is_in_shop()}


def for_cards() -> Sequence[CardGateway]:
    """Return the installed gateways that take cards."""
    return [each for each in installed().values() if isinstance(each, CardGateway)]


def get_for_cards(code: str) -> CardGateway:
    """Return a card gateway in order to call it. Raise `Rejected` if the site has none such."""
    gateway = installed().get(code)
    if not isinstance(gateway, CardGateway):
        raise Rejected(_("Card payments are not set up."))
    wait_for_turn()
    return gateway


def wait_for_turn() -> None:
    """Make a web request count as one that waits for a card service, or raise `Unreachable`."""
    try:
        lanes.CARD_SERVICE.enter()
    except Busy as error:
        raise Unreachable(seconds=60) from error


def recordable() -> list[str]:
    """Return the codes of the gateways that staff and the API can put on a payment."""
    return list(dict.fromkeys([BANK_TRANSFER, CASH, *installed()]))


def label(code: str, method: str | None = None) -> str:
    """Return a gateway's name for people to read, even if the site no longer has that gateway."""
    gateway = installed().get(code)
    return gateway.name_of(method) if gateway else code.replace("_", " ").capitalize()


def require_usable(code: str, amount: int, *, field: str) -> None:
    """Refuse a gateway that the site does not have, or that cannot take this amount."""
    if code not in installed():
        choices = ", ".join(recordable())
        raise Invalid(_("Choose one of: %(choices)s.", choices=choices), field=field)
    smallest = installed()[code].smallest_amount(settings.currency)
    if 0 < amount < smallest:
        message = _("A card payment must be at least %(amount)s.", amount=formats.amount(smallest))
        raise Invalid(message, field=field)
    require_whole_steps(code, amount, field=field)


def require_whole_steps(code: str, amount: int, *, field: str) -> None:
    """Refuse an amount that is not a multiple of the gateway's `step`."""
    step = installed()[code].step(settings.currency) if code in installed() else 1
    if amount % step:
        message = _("By card, an amount must be a multiple of %(step)s.", step=formats.amount(step))
        raise Invalid(message, field=field)


def _load(name: str) -> Gateway:
    """Return the application's one instance of the card gateway with this import path."""
    loaded: dict[str, Gateway] = current_app.extensions["gateways"]
    if name not in loaded:
        try:
            if not issubclass(named := import_string(name), CardGateway):
                raise TypeError(_("This is not a subclass of CardGateway."))
            loaded[name] = named()
        except (ImportStringError, TypeError) as error:
            cause = getattr(error, "exception", error)
            raise Misconfigured(f"PORTAL_GATEWAYS: {name}: {cause}") from None
    return loaded[name]
