"""The `payments/*` endpoints, with which another system records payments and their statuses."""

from datetime import date, timedelta
from typing import Annotated, Literal, Self

from pydantic import BaseModel, BeforeValidator, Field, StringConstraints, model_validator
from sqlalchemy import select
from sqlalchemy.orm import selectinload

from portal.accounts import actors, users
from portal.accounts.models import ApiToken, User
from portal.api.endpoints import Endpoints, Ok
from portal.api.lines import Counted
from portal.billing import gateways, refunding
from portal.books import invoices
from portal.books.reports import Period
from portal.catalog import lookup
from portal.catalog.models import Sizing
from portal.core import clock, money
from portal.core.db import MAX_ID, db
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.input.fields import (
    Amount,
    Day,
    Email,
    Id,
    Name,
    Note,
    Rate,
    ShownTime,
    Time,
    Whole,
)
from portal.core.text import new_code
from portal.core.transactions import transaction
from portal.family import queries
from portal.family.models import Family
from portal.family.seating import Line
from portal.http.audience import Audience
from portal.orders import invoicing, on_invoice, paid_time, placing, seat_orders, settling
from portal.orders.models import OrderState
from portal.orders.prices import discounting, plan_changes, pricing
from portal.orders.prices.pricing import PricedOrder
from portal.payments import billing_details, ledger, metadata
from portal.payments.billing_details import BillTo, TypedBillingDetails
from portal.payments.models import BANK_TRANSFER, ItemType, Payment, PaymentStatus
from portal.subscriptions import periods
from portal.subscriptions.models import Subscription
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
    on_invoice: bool = Field(False, description="Invoice and deliver it now, before it is paid.")
    due_on: Day | None = Field(
        None, description="On invoice, by default after the customer's days."
    )
    prices_are_net: bool = Field(False, description="The prices in `items` are without VAT.")
    no_vat: bool = False
    zero_vat_reason: Note | None = None
    billing: TypedBillingDetails | None = Field(
        None, description="By default, as on the customer's last payment."
    )
    buyer_reference: Name | None = None
    discount_code: Name | None = None
    reverse_charge: bool | None = Field(
        None, description="By default, as for what the payment renews, upgrades or adds to."
    )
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

    def price_order(self, user: User) -> PricedOrder:
        """Price the request as added seats, an upgrade or a plain order."""
        ordered = lookup.get(self.subscription_type_code)
        lines = self.lines(ordered, are_net=self.prices_are_net)
        if self.count is None and not self.items and ordered.sizing is Sizing.DYNAMIC:
            lines = [Line(ordered, metadata.find_count(self.payment_metadata))]
        if self.adds_to_family_id:
            family = queries.get_owned(user, self.adds_to_family_id, field="adds_to_family_id")
            if priced := next((line for line in lines if line.price is not None), None):
                raise priced.invalid("price", _("Added seats cost the term's own unit price."))
            bill_to = self._bill_to(user, family.current_term.subscription)
            return seat_orders.price_order(
                family, ordered, lines, bill_to=seat_orders.with_zero_vat_of(family, bill_to)
            )
        if self.upgrades_subscription_id:
            old = periods.get(
                self.upgrades_subscription_id, of=user, field="upgrades_subscription_id"
            )
            return plan_changes.price_upgrade(old, ordered, lines, bill_to=self._bill_to(user, old))
        renews = self.renews(user)
        bill_to = self._bill_to(user, renews.last_term.subscription if renews else None)
        return pricing.price_order(ordered, lines, bill_to=bill_to)

    def renews(self, user: User) -> Family | None:
        family_id = self.renews_family_id
        return queries.get_owned(user, family_id, field="renews_family_id") if family_id else None

    def _bill_to(self, user: User, builds_on: Subscription | None) -> BillTo:
        earlier = paid_time.bill_to_for(builds_on) if builds_on else BillTo()
        if self.billing:
            billing = billing_details.check(self.billing.model_dump())
        elif earlier.reverse_charge:
            billing = earlier.billing
        else:
            billing = last.billing if (last := invoicing.find_last_billed(user)) else None
        is_reversed = earlier.reverse_charge if self.reverse_charge is None else self.reverse_charge
        return BillTo(billing, self.buyer_reference, is_reversed, self.no_vat, self.zero_vat_reason)


class StatusChange(BaseModel):
    variable_symbol: Text
    status: PaymentStatus


class Refund(BaseModel):
    variable_symbol: Text
    amount: Amount


class PaymentFilter(BaseModel):
    email: Email | None = None
    status: PaymentStatus | None = None
    variable_symbol: Text | None = None
    first: Day | None = Field(None, alias="from", description="The first day of creation.")
    to: Day | None = Field(None, description="The last day of creation.")
    limit: Annotated[Whole, Field(ge=1, le=1000)] = 100
    offset: Annotated[Whole, Field(ge=0, le=MAX_ID)] = 0

    @model_validator(mode="after")
    def _days_are_in_order(self) -> Self:
        if self.first and self.to:
            Period(self.first, self.to)
        return self


class ShownItem(BaseModel):
    type: ItemType
    name: str
    subscription_type_code: str
    count: int
    price: str
    net_price: str | None
    total: str
    vat: Rate


class ShownPayment(BaseModel):
    id: int
    variable_symbol: str
    status: PaymentStatus
    email: str
    amount: str
    received_amount: str
    refunded_amount: str
    invoice_number: str | None
    created_at: ShownTime
    paid_at: ShownTime | None
    due_on: date | None
    is_delivered: bool
    currency: str
    url: str
    subscription_id: int | None
    items: list[ShownItem]

    @classmethod
    def from_payment(cls, payment: Payment) -> Self:
        items = [
            ShownItem(
                type=item.type,
                name=item.name,
                subscription_type_code=item.subscription_type.code,
                count=item.count,
                price=money.plain(item.price, payment.currency),
                net_price=None
                if item.net_price is None
                else money.plain(item.net_price, payment.currency),
                total=money.plain(item.total, payment.currency),
                vat=item.vat,
            )
            for item in payment.items
        ]
        invoice = invoices.find_current(payment)
        order = settling.order_of(payment)
        return cls(
            id=payment.id,
            variable_symbol=payment.variable_symbol,
            status=payment.status,
            amount=money.plain(payment.amount, payment.currency),
            received_amount=money.plain(payment.received_amount, payment.currency),
            refunded_amount=money.plain(payment.refunded_amount, payment.currency),
            invoice_number=invoice.number if invoice else None,
            email=payment.user.email,
            created_at=payment.created_at,
            paid_at=payment.paid_at,
            currency=payment.currency,
            url=payment.url,
            due_on=payment.due_on,
            is_delivered=order.state is OrderState.DELIVERED,
            subscription_id=order.subscription_id,
            items=items,
        )


class PaymentAnswer(Ok):
    payment: ShownPayment

    @classmethod
    def from_payment(cls, payment: Payment) -> Self:
        return cls(payment=ShownPayment.from_payment(payment))


class Payments(Ok):
    payments: list[ShownPayment]


@api.route("payments/create", Audience.API_TOKEN, "POST")
def create(token: ApiToken, given: NewPayment, idempotency_key: str | None) -> PaymentAnswer:
    """Record a payment. A repeat with the same Idempotency-Key header returns the first one."""
    request_key = idempotency_key and f"api:{token.id}:{idempotency_key}"
    # Look for a repeat before pricing: what the first request did may make a second one invalid.
    if first := ledger.find_by_request_key(request_key):
        return PaymentAnswer.from_payment(first)
    with transaction():
        user = users.get(given.email)
        discount = discounting.get(given.discount_code) if given.discount_code else None
        priced = discounting.apply_code(given.price_order(user), discount)
        gateways.require_usable(given.payment_gateway, priced.total, field="payment_gateway")
        payment = placing.place(
            user,
            priced,
            placing.Paying(
                paid=given.status == "paid",
                on_invoice=given.on_invoice,
                due_on=given.due_on,
                gateway=given.payment_gateway,
            ),
            placing.Details(
                dates=Dates(given.start_time, given.end_time),
                renews=given.renews(user),
                meta=given.payment_metadata,
            ),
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
    elif given.status is PaymentStatus.CANCELED:
        with transaction():
            on_invoice.cancel_payment(payment, by=actors.API, tells=False)
    else:
        with transaction():
            settling.settle(payment, given.status, by=actors.API)
    return PaymentAnswer.from_payment(payment)


@api.route("payments/refund", Audience.API_TOKEN, "POST")
def refund(token: ApiToken, given: Refund, idempotency_key: str | None) -> PaymentAnswer:
    """Refund an amount. A repeat with the same Idempotency-Key header refunds nothing more."""
    payment = ledger.get(given.variable_symbol.strip())
    key = f"api:{token.id}:{idempotency_key or new_code()}"
    refunding.refund_once(payment, given.amount, key=key, by=actors.API)
    return PaymentAnswer.from_payment(payment)


@api.route("payments/list", Audience.API_TOKEN, "GET")
def list_payments(given: PaymentFilter) -> Payments:
    """List payments, the newest first."""
    query = select(Payment).options(selectinload(Payment.items), selectinload(Payment.user))
    if given.email:
        query = query.join(Payment.user).where(User.email == given.email)
    if given.status:
        query = query.where(Payment.status == given.status)
    if given.variable_symbol:
        query = query.where(ledger.has_symbol(given.variable_symbol.strip()))
    if given.first:
        query = query.where(Payment.created_at >= clock.start_of(given.first))
    if given.to:
        query = query.where(Payment.created_at < clock.start_of(given.to + timedelta(days=1)))
    found = db.session.scalars(
        query.order_by(Payment.id.desc()).limit(given.limit).offset(given.offset)
    )
    return Payments(payments=[ShownPayment.from_payment(each) for each in found])
