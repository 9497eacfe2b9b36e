from portal.accounts.actors import SYSTEM
from portal.billing.gateways import Driver
from portal.core.transactions import transaction
from portal.orders import settling
from portal.payments.models import Gateway, Payment, PaymentStatus


class InstantPayment(Driver):
    """Counts an order as paid at once, so that a visitor sees what follows."""

    gateway = Gateway.INSTANT

    def begin(self, payment: Payment) -> None:
        with transaction():
            settling.settle(payment, PaymentStatus.PAID, by=SYSTEM)
