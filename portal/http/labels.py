"""The translated labels that pages show for the members of the portal's enums."""

from collections.abc import Mapping
from enum import Enum
from typing import Any

from portal.accounts.actors import ActorKind
from portal.accounts.models import Role
from portal.bank.matching import Result
from portal.bank.models import Doubt
from portal.catalog.models import DonationMethod, RenewalMode, Sizing
from portal.core.extension import Extension
from portal.core.i18n import lazy, lazy_in
from portal.family.models import SeatStatus
from portal.gifts.models import Design, GiftStatus
from portal.orders.quotes.models import QuoteStatus
from portal.outbox.events import Topic
from portal.outbox.models import Delivery
from portal.payments.models import STATUS_NAMES, MovementKind, PaymentStatus, Problem
from portal.plans.models import PlanState
from portal.renewals.cancelling.models import RequestKind, RequestState
from portal.renewals.leaving import LeavingReason
from portal.subscriptions.models import Kind
from portal.tables.lists.people import Reason

LABELS: Mapping[type[Enum], Mapping[Any, Any]] = {
    ActorKind: {
        ActorKind.CUSTOMER: lazy("Customer"),
        ActorKind.STAFF: lazy("Customer support"),
        ActorKind.API: lazy("Connected system"),
        ActorKind.SYSTEM: lazy("Automatic"),
    },
    Role: {Role.SUPPORT: lazy("Support"), Role.ADMIN: lazy_in("role", "Admin")},
    Extension: {
        Extension.START_NOW: lazy("At once"),
        Extension.ACTUAL: lazy("After running subscriptions"),
        Extension.SAME_ACTUAL: lazy("After running subscriptions of this type"),
        Extension.LAST_SUBSCRIPTION: lazy("After all subscriptions"),
        Extension.SAME_TYPE: lazy("After all of this type, else after running ones"),
        Extension.SAME_CONTENT_ACCESS: lazy("After all that give the same access"),
        Extension.FAMILY: lazy("After all parent and child subscriptions"),
        Extension.COVERED: lazy("After whatever already gives at least this access"),
        Extension.UNBROKEN: lazy("As soon as nothing else gives this access"),
    },
    DonationMethod: {
        DonationMethod.COPY: lazy("The same dates as the parent"),
        DonationMethod.FIXED_DAYS: lazy("A pass: a number of days from activation"),
        DonationMethod.FIXED_END: lazy("A pass: from activation until a fixed end"),
    },
    Sizing: {
        Sizing.FIXED: lazy("A fixed number"),
        Sizing.DYNAMIC: lazy("As many as are paid for"),
        Sizing.CUSTOM: lazy("Any mix of child types"),
        Sizing.UNLIMITED: lazy("Unlimited: a site licence"),
    },
    RenewalMode: {
        RenewalMode.OPTIONAL: lazy("If the buyer ticks it"),
        RenewalMode.PRESELECTED: lazy("Unless the buyer unticks it"),
        RenewalMode.ALWAYS: lazy("Always"),
    },
    PlanState: {
        PlanState.MANUAL: lazy_in("plan", "Does not renew"),
        PlanState.TRIAL: lazy_in("plan", "In its trial"),
        PlanState.RENEWING: lazy_in("plan", "Renews"),
        PlanState.COVERED: lazy_in("plan", "Renewal waits"),
        PlanState.PAST_DUE: lazy_in("plan", "Payment failing"),
        PlanState.ENDED: lazy_in("plan", "Ended"),
    },
    LeavingReason: {
        LeavingReason.PRICE: lazy("It costs too much"),
        LeavingReason.NO_TIME: lazy("I do not read enough"),
        LeavingReason.CONTENT: lazy("I am not happy with the content"),
        LeavingReason.TROUBLE: lazy("Something did not work"),
        LeavingReason.BY_HAND: lazy("I prefer to renew by hand"),
        LeavingReason.OTHER: lazy("Another reason"),
    },
    Kind: {
        Kind.REGULAR: lazy_in("subscription", "Regular"),
        Kind.FAMILY: lazy_in("subscription", "From a seat"),
        Kind.GIFT: lazy_in("subscription", "Gift"),
        Kind.UPGRADE: lazy_in("subscription", "Upgrade"),
        Kind.FREE: lazy_in("subscription", "Free"),
        Kind.DONATION: lazy_in("subscription", "Donation"),
        Kind.SPECIAL: lazy_in("subscription", "Special"),
        Kind.PREPAID: lazy_in("subscription", "Prepaid"),
    },
    PaymentStatus: STATUS_NAMES,
    QuoteStatus: {
        QuoteStatus.DRAFT: lazy_in("quote", "Draft"),
        QuoteStatus.SENT: lazy_in("quote", "Sent"),
        QuoteStatus.ACCEPTED: lazy_in("quote", "Accepted"),
        QuoteStatus.WITHDRAWN: lazy_in("quote", "Withdrawn"),
    },
    RequestKind: {
        RequestKind.NOTICE: lazy_in("request", "Notice"),
        RequestKind.WITHDRAWAL: lazy_in("request", "Withdrawal"),
    },
    RequestState: {
        RequestState.FOR_STAFF: lazy("Needs attention"),
        RequestState.UNCONFIRMED: lazy_in("request", "Waits for the customer"),
        RequestState.DONE: lazy_in("request", "Done"),
        RequestState.TAKEN_BACK: lazy_in("request", "Taken back"),
    },
    Result: {
        Result.PAID: lazy_in("statement", "Pays"),
        Result.SHORT: lazy_in("statement", "Too little"),
        Result.OVER: lazy_in("statement", "Too much"),
        Result.UNMATCHED: lazy_in("statement", "Waits for you"),
        Result.REVERSED: lazy_in("statement", "Reversal"),
        Result.ALREADY_IMPORTED: lazy_in("statement", "Already recorded"),
        Result.PENDING: lazy_in("statement", "Not booked"),
        Result.IGNORED: lazy_in("statement", "Ignored"),
    },
    Doubt: {
        Doubt.NO_PAYMENT: lazy("It names no payment's variable symbol."),
        Doubt.SEVERAL_PAYMENTS: lazy("It names more than one payment."),
        Doubt.OTHER_CURRENCY: lazy(
            "This is in another currency. Record what it is worth on the payment's page, and "
            "dismiss it here."
        ),
        Doubt.MAYBE_IMPORTED: lazy(
            "An earlier statement may have had the same money. If so, dismiss it."
        ),
        Doubt.REVERSAL: lazy("The bank has taken a credit back."),
        Doubt.MIRRORED: lazy(
            "This debit mirrors a credit. If you returned the money, record the refund on the "
            "payment's page, and dismiss it here."
        ),
        Doubt.RETURNED: lazy("Money that you sent has come back."),
        Doubt.FOR_ANOTHER: lazy(
            "It is more than its payment needs, and the customer has another order to pay."
        ),
        Doubt.REST: lazy("A part of it is assigned, and this is the rest."),
        Doubt.TAKEN_BACK: lazy("It was taken off a payment."),
    },
    MovementKind: {
        MovementKind.RECEIPT: lazy_in("movement", "Receipt"),
        MovementKind.REFUND: lazy_in("movement", "Refund"),
        MovementKind.CHARGEBACK: lazy_in("movement", "Chargeback"),
    },
    Topic: {
        Topic.NOTIFICATION: lazy("Notifications"),
        Topic.FAMILY: lazy("Families"),
        Topic.SEAT: lazy("Seats"),
        Topic.SUBSCRIPTION: lazy("Subscriptions"),
        Topic.PLAN: lazy("Plans"),
        Topic.PAYMENT: lazy("Payments"),
        Topic.INVOICE: lazy("Invoices"),
        Topic.GIFT: lazy("Gifts"),
        Topic.CUSTOMER: lazy("Customers"),
    },
    Reason: {
        Reason.INVALID_ADDRESS: lazy("This is not an email address."),
        Reason.NO_ADDRESS: lazy("The address is missing."),
        Reason.REPEATED: lazy("It is in the list twice, and counts once."),
        Reason.ALREADY_IN: lazy("This address is invited already, or has a place."),
        Reason.DECLINED: lazy("They declined an invitation. You can still invite them singly."),
        Reason.BLOCKED: lazy(
            "This address cannot be used here. Please contact our customer support."
        ),
        Reason.OWNER: lazy("You cannot invite the owner's own address."),
    },
    Problem: {
        Problem.WRONG_AMOUNT: lazy(
            "The card was charged another amount or currency than was ordered."
        ),
        Problem.PAID_TWICE: lazy("This was paid twice. Refund the second payment."),
        Problem.OWED_BACK: lazy("This payment holds money that is owed back. Refund it."),
        Problem.NO_ADDRESS: lazy(
            "An invoice to a business needs the buyer's address. Correct the billing details."
        ),
        Problem.NO_ACCESS_BACK: lazy(
            "A refund was reversed, and there was no access left to give back. Grant some, or "
            "refund it again."
        ),
        Problem.UNDELIVERED: lazy(
            "The money came after 14 days, or after the subscription or the account changed, "
            "so nothing was delivered. Refund it, or agree on a new order with the customer."
        ),
        Problem.BASE_REFUNDED: lazy(
            "What it gave was stopped, as the payment that it built on was refunded."
        ),
        Problem.DISPUTED: lazy("The cardholder disputes this payment. Answer at the card service."),
        Problem.DISPUTE_LOST: lazy(
            "A dispute was lost, and its amount counts as refunded. "
            "Access ends only if that is the whole payment."
        ),
        Problem.DISPUTE_WON_LATE: lazy(
            "A lost dispute was won after all, and the money is back. "
            "If their access had ended, grant it again."
        ),
        Problem.REFUND_FAILED: lazy(
            "A refund failed, and the customer has not got that money. "
            "Return it again or another way."
        ),
        Problem.CHARGED_WHILE_STOPPED: lazy(
            "The renewal was stopped while the card was being charged. Refund this payment, "
            "unless the customer wants the period."
        ),
        Problem.CHARGE_BLOCKED: lazy(
            "The renewal could not be charged, and the card was not declined. "
            "Check the card service's keys and the log. It is tried again every 6 hours."
        ),
        Problem.UNKNOWN_AT_GATEWAY: lazy(
            "The card service does not know this payment. "
            "Its keys may be of another mode or account."
        ),
    },
    GiftStatus: {
        GiftStatus.NOT_SENT: lazy_in("gift", "Waiting"),
        GiftStatus.SENT: lazy_in("gift", "Delivered"),
        GiftStatus.CANCELED: lazy_in("gift", "Canceled"),
    },
    Design: {
        Design.RIBBON: lazy("Ribbon"),
        Design.STARS: lazy("Stars"),
        Design.CONFETTI: lazy("Confetti"),
        Design.CLASSIC: lazy("Classic"),
    },
    Delivery: {
        Delivery.QUEUED: lazy_in("mail", "Waiting"),
        Delivery.SENT: lazy_in("mail", "Sent"),
        Delivery.FAILED: lazy_in("mail", "Failed"),
    },
    SeatStatus: {
        SeatStatus.CREATED: lazy_in("seat", "Open"),
        SeatStatus.ACCEPTED: lazy_in("seat", "Taken"),
        SeatStatus.CANCELED: lazy_in("seat", "Canceled"),
    },
}


def label(member: Enum) -> str:
    return str(LABELS[type(member)][member])


def choices(kind: type[Enum], *, without: Enum | None = None) -> list[tuple[str, Any]]:
    """Return an enum's (value, label) pairs, for a select field."""
    return [(member.value, text) for member, text in LABELS[kind].items() if member is not without]


# The figures of `backoffice.recurring_revenue` and `backoffice.retention`, by their names in JSON.
FIGURES = {
    "opening": lazy_in("revenue", "Opening"),
    "new": lazy_in("revenue", "New"),
    "expansion": lazy_in("revenue", "Expansion"),
    "reactivation": lazy_in("revenue", "Reactivation"),
    "contraction": lazy_in("revenue", "Contraction"),
    "churn": lazy_in("revenue", "Churn"),
    "closing": lazy_in("revenue", "Closing"),
    "trials": lazy("Trials"),
    "members": lazy("Members"),
    "pass_holders": lazy("Pass holders"),
    "gift_recipients": lazy("Gift recipients"),
}
