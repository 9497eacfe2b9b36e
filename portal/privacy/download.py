"""Exporting a customer's data as one JSON file, with no secret and nothing about their members."""

import json
from collections.abc import Iterable
from datetime import datetime
from operator import attrgetter

from pydantic_core import to_jsonable_python
from sqlalchemy import select

from portal.accounts import addresses, mailed_links, postal_addresses
from portal.accounts.models import User
from portal.bank import waiting
from portal.billing.models import LostCharge
from portal.books import invoices
from portal.core import clock, money
from portal.core.db import db
from portal.core.output.files import File
from portal.family import permissions
from portal.family.history import HistoryEntry
from portal.family.models import Seat
from portal.gifts import scheduling
from portal.orders import first_time, settling
from portal.orders.quotes import quoting
from portal.organisations import personal_data
from portal.outbox.models import Mail
from portal.outbox.notices import Notice
from portal.payments import movements
from portal.payments.models import Payment
from portal.plans.models import Plan
from portal.renewals import leaving
from portal.renewals.cancelling import requests
from portal.subscriptions import periods

_GIFT = "type.name donor_name recipient_name recipient_email message starts_at sent_at status"


def export_personal_data(user: User) -> File:
    """Return the user's personal data as a JSON file for them to download."""
    # Rows that only name the address, and not the account, are included once it is confirmed.
    email = user.email if user.confirmed_at else ""
    rows = db.session.scalars
    seats = select(Seat).where((Seat.member_id == user.id) | (Seat.invited_email == email))
    mails = select(Mail).where((Mail.user_id == user.id) | (Mail.recipient == email))
    if user.is_only_registered:  # The rest may tell of what others sent.
        mails = mails.where(Mail.notice.in_([Notice.ADDRESS_CONFIRMATION, Notice.ADDRESS_CHANGE]))
    payments = select(Payment).filter_by(user_id=user.id)
    history = select(HistoryEntry).where(
        (HistoryEntry.person_id == user.id) | (HistoryEntry.actor_id == user.id)
    )
    plans = rows(select(Plan).filter_by(user_id=user.id).order_by(Plan.id)).all()
    move = mailed_links.find_waiting_approval(user)
    data = {
        "account": _fields(
            user, "email first_name last_name locale source created_at confirmed_at signed_in_at"
        ),
        "staff_note": None if user.is_only_registered else user.staff_note,
        "postal_address": postal_addresses.find(user),
        "former_addresses": _each(addresses.former_addresses(user), "email given_up_at"),
        "address_awaiting_approval": move.new_email if move else None,
        "subscriptions": _each(
            periods.held_by(user, ended_too=True), "type.name kind is_paid is_trial start_at end_at"
        ),
        "payments": [_payment(each) for each in rows(payments.order_by(Payment.id))],
        "payment_terms": None
        if user.is_only_registered
        else _fields(user, "days_to_pay invoice_email may_order_on_invoice"),
        "quotes": [
            _fields(each, "number type.name status valid_until bill_to note")
            | {"amount": money.plain(each.amount)}
            for each in ([] if user.is_only_registered else quoting.made_for(user))
        ],
        "bank_transfers": _each(
            waiting.list_paid_by(user),
            "day variable_symbol payer_name payer_account",
        ),
        "unrecorded_card_charges": [
            _fields(each, "charged_at currency") | {"amount": money.plain(each.amount)}
            for each in rows(select(LostCharge).filter_by(email=email))
        ],
        "notices_and_withdrawals": _each(
            [] if user.is_only_registered else requests.list_about(user),
            "kind received_at name email variable_symbol is_for_cause reason from_day state",
        ),
        "plans": _each(plans, "type.name state paid_until"),
        "reasons_for_leaving": _each(leaving.list_given_by(user), "reason comment given_at"),
        "declines_ending_mail": user.declines_ending_mail,
        "marks_of_mailboxes_and_cards": first_time.count_marks(user),
        "saved_cards": _each(
            [each for each in plans if each.payment_method],
            "type.name card_label card_expires_on is_on",
        ),
        "families": _each(permissions.list_manageable(user), "title created_at end_at"),
        "seats": _each(
            rows(seats.order_by(Seat.id)),
            "family.title type.name status invited_name invited_at accepted_at canceled_at",
        ),
        **personal_data.describe(user),
        "gifts_given": _each(scheduling.given_by(user), _GIFT),
        "gifts_received": _each(scheduling.received_by(user), _GIFT),
        "history": _each(rows(history.order_by(HistoryEntry.id)), "at change"),
        "mail": _each(rows(mails.order_by(Mail.id)), "notice recipient created_at status"),
    }
    text = json.dumps(data, indent=2, ensure_ascii=False, default=_plain)
    return File("my-data.json", "application/json", text.encode())


def _payment(payment: Payment) -> dict[str, object]:
    names = (
        "variable_symbol email status gateway method currency billing meta note created_at paid_at"
    )
    return _fields(payment, f"{names} buyer_reference is_on_invoice due_on") | {
        **_fields(settling.order_of(payment), "accepted_terms article_url postal"),
        "movements": [
            _fields(each, "day kind gateway reference")
            | {"amount": money.plain(each.amount, payment.currency)}
            for each in movements.list_for(payment)
        ],
        "invoices": [
            _fields(each, "number kind day") | _fields(each.content, "buyer buyer_email")
            for each in invoices.list_for(payment)
        ],
        "amount": money.plain(payment.amount, payment.currency),
        "refunded_amount": money.plain(payment.refunded_amount, payment.currency),
        "items": [
            _fields(item, "name count vat") | {"price": money.plain(item.price, payment.currency)}
            for item in payment.items
        ],
    }


def _each(rows: Iterable[object], names: str) -> list[dict[str, object]]:
    return [_fields(row, names) for row in rows]


def _fields(row: object, names: str) -> dict[str, object]:
    """Return the row's attributes as a dict, given their names with spaces between.

    A dotted name such as "type.name" is followed, and appears under its first part, "type".
    """
    return {name.partition(".")[0]: attrgetter(name)(row) for name in names.split()}


def _plain(value: object) -> object:
    return clock.rfc3339(value) if isinstance(value, datetime) else to_jsonable_python(value)
