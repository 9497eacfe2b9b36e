"""The `payments/*` endpoints, with which another system records payments and their statuses."""

from typing import Annotated, Literal, Self

from pydantic import BaseModel, BeforeValidator, Field, StringConstraints, model_validator

from portal.accounts import actors, users
from portal.accounts.models import ApiToken, User
from portal.api.endpoints import Endpoints, Ok
from portal.api.lines import Counted
from portal.billing import gateways, refunding
from portal.catalog import lookup
from portal.core import money
from portal.core.errors import Invalid
from portal.core.fields import Email, Id, Name, Rate, Time
from portal.core.i18n import _
from portal.core.transactions import transaction
from portal.family import queries
from portal.http.audience import Audience
from portal.orders import additions, placing, pricing, settling, upgrades
from portal.orders.pricing import Quote
from portal.payments import ledger
from portal.payments.models import BANK_TRANSFER, ItemType, Payment, PaymentStatus
from portal.subscriptions import periods
from portal.subscriptions.periods import Dates

api = Endpoints()


def _as_text(value: object) -> object:
    """Turn a JSON number or boolean into the text that a form would send. True becomes "1"."""
    if isinstance(value, bool):
        return str(int(value))
    return str(value) if isinstance(value, int | float) else value


Text = Annotated[str, StringConstraints(max_length=2000), BeforeValidator(_as_text)]


class NewPayment(Counted):
    """A payment to record. It may renew a family, add seats to one, or upgrade a subscription."""

    email: Email
    subscription_type_code: str
    payment_gateway: str = BANK_TRANSFER
    status: Literal["pending", "paid"] = "pending"
    start_time: Time | None = None
    end_time: Time | None = None
    no_vat: bool = False
    renews_family_id: Id | None = None
    adds_to_family_id: Id | None = None
    upgrades_subscription_id: Id | None = None
    payment_metadata: Annotated[dict[Name, Text], Field(max_length=50)] = {}

    @model_validator(mode="after")
    def _builds_on_one_thing(self) -> Self:
        names = ("renews_family_id", "adds_to_family_id", "upgrades_subscription_id")
        if len(given := [name for name in names if getattr(self, name)]) > 1:
            raise Invalid(_("Give only one of: %(names)s.", names=", ".join(given)), field=given[1])
        return self

    def quote(self, user: User) -> Quote:
        """Price the request as added seats, an upgrade or a plain order."""
        ordered = lookup.get(self.subscription_type_code)
        lines = self.lines(ordered)
        if self.adds_to_family_id:
            family = queries.get_owned(user, self.adds_to_family_id, field="adds_to_family_id")
            return additions.quote(family, ordered, lines, no_vat=self.no_vat)
        if self.upgrades_subscription_id:
            old = periods.get(
                self.upgrades_subscription_id, of=user, field="upgrades_subscription_id"
            )
            return upgrades.quote(old, ordered, lines, no_vat=self.no_vat)
        return pricing.quote(ordered, lines, no_vat=self.no_vat)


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
    def from_payment(cls, payment: Payment) -> Self:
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
def create(token: ApiToken, given: NewPayment, idempotency_key: str | None) -> PaymentAnswer:
    """Record a payment. A repeat with the same Idempotency-Key header returns the first one."""
    request_key = idempotency_key and f"api:{token.id}:{idempotency_key}"
    # Look for a repeat before pricing: what the first request did may make a second one invalid.
    if first := ledger.find_by_request_key(request_key):
        return PaymentAnswer.from_payment(first)
    with transaction():
        user, renews = users.get(given.email), given.renews_family_id
        quote = given.quote(user)
        gateways.require_usable(given.payment_gateway, quote.total, field="payment_gateway")
        payment = placing.place(
            user,
            quote,
            paid=given.status == "paid",
            gateway=given.payment_gateway,
            dates=Dates(given.start_time, given.end_time),
            renews=queries.get_owned(user, renews, field="renews_family_id") if renews else None,
            meta=given.payment_metadata,
            request_key=request_key,
            by=actors.API,
        )
    return PaymentAnswer.from_payment(payment)


@api.route("payments/change-status", Audience.API_TOKEN, "POST")
def change_status(given: StatusChange) -> PaymentAnswer:
    """Change a payment's status. `paid` delivers what it bought, and `refunded` takes that back."""
    payment = ledger.get(given.variable_symbol.strip())
    if given.status is PaymentStatus.REFUNDED:
        refunding.refund_the_rest(payment, by=actors.API)
    else:
        with transaction():
            settling.settle(payment, given.status, by=actors.API)
    return PaymentAnswer.from_payment(payment)
