from typing import Annotated, Literal, Self

from flask import request
from pydantic import BaseModel, BeforeValidator, Field, StringConstraints

from portal.accounts import actors, users
from portal.accounts.models import ApiToken
from portal.api.endpoints import Endpoints, Ok
from portal.api.lines import Counted
from portal.billing import gateways
from portal.catalog import lookup
from portal.core import money
from portal.core.db import transaction
from portal.core.fields import Email, Id, Name, Rate, Time
from portal.family import overview
from portal.http.audience import Audience
from portal.orders import placing, pricing, settling
from portal.payments import ledger
from portal.payments.models import Gateway, ItemType, Payment, PaymentStatus
from portal.subscriptions.periods import Dates

api = Endpoints()


def _as_text(value: object) -> object:
    if isinstance(value, bool):
        return str(int(value))
    return str(value) if isinstance(value, int | float) else value


Text = Annotated[str, StringConstraints(max_length=2000), BeforeValidator(_as_text)]


class NewPayment(Counted):
    email: Email
    subscription_type_code: str
    payment_gateway: Gateway = Gateway.BANK_TRANSFER
    status: Literal["pending", "paid"] = "pending"
    start_time: Time | None = None
    end_time: Time | None = None
    no_vat: bool = False
    renews_family_id: Id | None = None
    payment_metadata: Annotated[dict[Name, Text], Field(max_length=50)] = {}


class StatusChange(BaseModel):
    variable_symbol: Text
    status: PaymentStatus


class ShownItem(BaseModel):
    type: ItemType
    name: str
    subscription_type_code: str
    count: int
    price: str
    vat: Rate


class ShownPayment(BaseModel):
    id: int
    variable_symbol: str
    status: PaymentStatus
    amount: str
    currency: str
    url: str
    subscription_id: int | None
    items: list[ShownItem]


class PaymentAnswer(Ok):
    payment: ShownPayment

    @classmethod
    def of(cls, payment: Payment) -> Self:
        items = [
            ShownItem(
                type=item.type,
                name=item.name,
                subscription_type_code=item.subscription_type.code,
                count=item.count,
                price=money.plain(item.price, payment.currency),
                vat=item.vat,
            )
            for item in payment.items
        ]
        shown = ShownPayment(
            id=payment.id,
            variable_symbol=payment.variable_symbol,
            status=payment.status,
            amount=money.plain(payment.amount, payment.currency),
            currency=payment.currency,
            url=payment.url,
            subscription_id=settling.order_of(payment).subscription_id,
            items=items,
        )
        return cls(payment=shown)


@api.route("payments/create", Audience.API_TOKEN, "POST")
def create(token: ApiToken, given: NewPayment) -> PaymentAnswer:
    """Record a payment. A repeat with the same `Idempotency-Key` header returns the first one."""
    key = request.headers.get("Idempotency-Key")
    with transaction():
        ordered = lookup.get(given.subscription_type_code)
        user, renews = users.get(given.email), given.renews_family_id
        payment = placing.place(
            user,
            pricing.quote(ordered, given.lines(ordered), no_vat=given.no_vat),
            paid=given.status == "paid",
            gateway=gateways.usable(given.payment_gateway, field="payment_gateway"),
            dates=Dates(given.start_time, given.end_time),
            renews=overview.get_owned(user, renews, field="renews_family_id") if renews else None,
            meta=given.payment_metadata,
            request_key=key and f"api:{token.id}:{key}",
            by=actors.API,
        )
    return PaymentAnswer.of(payment)


@api.route("payments/change-status", Audience.API_TOKEN, "POST")
def change_status(given: StatusChange) -> PaymentAnswer:
    """Move a payment to another status. Being paid delivers, and a refund takes back."""
    with transaction():
        payment = ledger.get(given.variable_symbol.strip())
        settling.settle(payment, given.status, by=actors.API)
    return PaymentAnswer.of(payment)
