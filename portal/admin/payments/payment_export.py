"""The rows of the payments' export, which has more columns than their list."""

from functools import cache
from itertools import groupby
from operator import itemgetter

from sqlalchemy.orm import aliased

from portal.admin import export_columns
from portal.admin.base import Cells, Selected
from portal.billing import gateways
from portal.books import invoices, sales
from portal.core import money
from portal.core.sql import read_in_batches
from portal.payments.models import REVENUE, ItemType, Payment, PaymentItem, PaymentStatus


def rows(selected: Selected) -> Cells:
    """Yield a row for each selected payment, with the columns of `PaymentView.column_labels`."""
    gateway_label = cache(gateways.label)
    cent_of = cache(lambda currency: money.major(1, currency))
    for _payment_id, group in groupby(read_in_batches(_with_items(selected)), itemgetter(0)):
        lines = list(group)
        (
            _id,
            symbol,
            customer,
            amount,
            status,
            gateway,
            method,
            created_at,
            paid_at,
            received,
            refunded,
            net,
            revenue,
            currency,
            *billing,
            _item,
        ) = lines[0]
        cent = cent_of(currency)
        yield (
            symbol,
            customer,
            amount * cent,
            status,
            gateway_label(gateway, method),
            created_at,
            paid_at,
            received * cent,
            refunded * cent,
            net * cent,
            (revenue - net) * cent,
            currency,
            *billing,
            ", ".join([line[-1] for line in lines if line[-1] is not None]),
        )


def _with_items(selected: Selected) -> Selected:
    """Select a line for each thing that a payment bought: the payment, and then the item's name."""
    item = aliased(PaymentItem)
    is_bought = item.type.not_in([ItemType.CREDIT, ItemType.DISCOUNT])
    return (
        selected.outerjoin(item, (item.payment_id == Payment.id) & is_bought)
        .order_by(item.id)
        .add_columns(
            Payment.id,
            Payment.variable_symbol,
            export_columns.address_of(Payment.user_id),
            Payment.amount,
            export_columns.label_of(Payment.status, PaymentStatus),
            Payment.gateway,
            Payment.method,
            Payment.created_at,
            Payment.paid_at,
            Payment.received_amount,
            Payment.refunded_amount,
            sales.net_of_payment(),
            REVENUE,
            Payment.currency,
            export_columns.text_in(Payment.billing, "company"),
            export_columns.text_in(Payment.billing, "vat_id"),
            Payment.buyer_reference,
            invoices.CURRENT_NUMBER,
            item.name,
        )
    )
