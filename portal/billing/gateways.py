"""The ways in which a customer can pay."""

from flask import Flask, current_app

from portal.accounts.actors import Actor
from portal.billing import cards
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.settings import settings
from portal.core.transactions import transaction
from portal.orders import refunds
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

    def return_money(self, payment: Payment, total: int) -> None:
        """Bring what was returned up to this total. By default, staff do that themselves."""


class Cards(Driver):
    gateway = Gateway.STRIPE

    def is_available(self) -> bool:
        return settings.stripe_secret_key is not None

    def begin(self, payment: Payment) -> str | None:
        return cards.begin_checkout(payment)

    def return_money(self, payment: Payment, total: int) -> None:
        cards.return_money(payment, total)


class BankTransfer(Driver):
    gateway = Gateway.BANK_TRANSFER

    def is_available(self) -> bool:
        return settings.iban is not None


def init_app(app: Flask) -> None:
    app.extensions["gateways"] = [Cards(), BankTransfer()]


def offered() -> dict[Gateway, Driver]:
    """What the shop offers."""
    drivers: list[Driver] = current_app.extensions["gateways"]
    return {driver.gateway: driver for driver in drivers if driver.is_available()}


def refund(payment: Payment, total: int, *, by: Actor) -> None:
    """Return money until `total` has been returned in all, and record that."""
    refunds.require_refundable(payment, total)
    if total > payment.refunded_amount:
        for driver in current_app.extensions["gateways"]:
            if driver.gateway is payment.gateway:
                driver.return_money(payment, total)
    with transaction():
        refunds.record(payment, total, by=by)


def recordable() -> list[Gateway]:
    """What staff and the API can put on a payment."""
    return list(dict.fromkeys([*_RECORDED, *offered()]))


def usable(gateway: Gateway, *, field: str) -> Gateway:
    if gateway not in recordable():
        raise Invalid(
            _("Choose one of: %(choices)s.", choices=", ".join(recordable())), field=field
        )
    return gateway
