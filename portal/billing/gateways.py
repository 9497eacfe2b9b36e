"""The ways in which a customer can pay."""

from flask import Flask, current_app

from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.settings import settings
from portal.payments.models import Gateway, Payment

# Money that staff or another system saw arrive can always be recorded.
_RECORDED = (Gateway.BANK_TRANSFER, Gateway.CASH)


class Driver:
    gateway: Gateway

    def is_available(self) -> bool:
        return True

    def begin(self, payment: Payment) -> str | None:
        """The address of another site where the customer pays, if there is one."""
        return None


class BankTransfer(Driver):
    gateway = Gateway.BANK_TRANSFER

    def is_available(self) -> bool:
        return settings.iban is not None


def init_app(app: Flask) -> None:
    app.extensions["gateways"] = [BankTransfer()]


def offered() -> dict[Gateway, Driver]:
    """What the shop offers."""
    drivers: list[Driver] = current_app.extensions["gateways"]
    return {driver.gateway: driver for driver in drivers if driver.is_available()}


def recordable() -> list[Gateway]:
    """What staff and the API can put on a payment."""
    return list(dict.fromkeys([*_RECORDED, *offered()]))


def usable(gateway: Gateway, *, field: str) -> Gateway:
    if gateway not in recordable():
        raise Invalid(
            _("Choose one of: %(choices)s.", choices=", ".join(recordable())), field=field
        )
    return gateway
