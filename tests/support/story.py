"""What people do, each step through the real operation and in a transaction of its own."""

import re
from contextlib import contextmanager

import pytest
from flask import current_app
from sqlalchemy import event, func, select

from portal import grants
from portal.accounts import actors, passwords, tokens, users
from portal.accounts.actors import Actor, ActorKind
from portal.backoffice import blocking
from portal.bank import allocating
from portal.billing import refunding
from portal.catalog import discounts, editing, lookup
from portal.catalog.spec import DiscountSpec, TypeSpec
from portal.core import clock
from portal.core.db import db
from portal.core.transactions import transaction
from portal.family import activation, queries, removals_and_swaps, seats
from portal.family.inviting import handing_out, invitations
from portal.family.inviting.invitation_mail import Invitee
from portal.family.models import Seat, SeatStatus
from portal.family.seating import Line
from portal.gifts import due as due_gifts
from portal.gifts import scheduling
from portal.gifts.details import GiftDetails
from portal.jobs import worker
from portal.jobs.timetable import all_jobs
from portal.orders import auto_renewal, placing, receipts, seat_orders, settling
from portal.orders.models import Order
from portal.orders.prices import discounting, plan_changes, plan_prices, pricing
from portal.orders.taking_back import refunds
from portal.outbox import rendering
from portal.outbox.models import Mail
from portal.outbox.plain_text import plain_text
from portal.payments.billing_details import BillTo
from portal.payments.models import PaymentStatus
from portal.payments.movements import Origin
from portal.plans import holding
from portal.plans.packages import package_for
from portal.subscriptions import periods
from portal.subscriptions.periods import Dates

PASSWORD = "correct horse"
STAFF = Actor(ActorKind.STAFF)


def at(text):
    return clock.parse(text) if text else None


def period(subscription):
    """The start and the end on the site's clock, to the minute."""
    moments = (subscription.start_at, subscription.end_at)
    return tuple(clock.local(moment).strftime("%Y-%m-%d %H:%M") for moment in moments)


def person(email, password=PASSWORD, **details):
    password = password and passwords.hash_new(password)
    with transaction():
        return users.create(email, source="test", password=password, **details)


def confirm(user):
    with transaction():
        user.confirmed_at = clock.now()
    return user


def block(user):
    with transaction():
        blocking.block(user)


def as_customer(user):
    return Actor.customer(user)


def change_address(browser, email):
    """Through the pages, as someone who reads the new address's mail."""
    browser.get("/account/address").submit("Send the link", email=email, password=PASSWORD)
    return browser.get(link_in("address_change", email)).submit("Use this address")


def people(count):
    return [person(f"person{number}@example.com") for number in range(count)]


def api_token(*endpoints, allows_all=False):
    with transaction():
        return tokens.create_api_token("test", endpoints, allows_all=allows_all)


def edit_type(code, family=None, **changes):
    described = editing.describe(lookup.get(code)) | changes
    if family:
        described["family"] |= family
    with transaction():
        editing.save_types([TypeSpec.model_validate(described)])


def lines(code, count=None, mix=None):
    if mix:
        return [Line(lookup.get(child), number) for child, number in mix.items()]
    return [Line(lookup.get(code), count)]


def order(user, code, count=None, *, mix=None, start=None, end=None, by=actors.API, **options):
    with transaction():
        bill_to = options.pop("bill_to", BillTo(options.pop("billing", None)))
        priced = pricing.price_order(lookup.get(code), lines(code, count, mix), bill_to=bill_to)
        if discount := options.pop("discount", None):
            priced = discounting.apply_code(priced, discounting.get(discount))
        return place(user, priced, dates=Dates(at(start), at(end)), by=by, **options)


def place(user, priced, *, by, request_key=None, **options):
    """Place an order, with the fields of `Paying` and `Details` as keywords."""
    paying = {name: options.pop(name) for name in vars(placing.PAID) if name in options}
    parts = (placing.Paying(**paying), placing.Details(**options))
    return placing.place(user, priced, *parts, by=by, request_key=request_key)


def settle(payment, status="paid"):
    with transaction():
        if status == "refunded":
            refunds.require_refundable(payment, payment.held_amount)
            refunds.record(payment, payment.held_amount, by=STAFF)
        else:
            settling.settle(payment, PaymentStatus(status), by=STAFF)
    return settling.order_of(payment).subscription


def receive(payment, amount, day=None):
    with transaction():
        return receipts.record(payment, amount, Origin(day, "bank_transfer"), by=STAFF)


def reverse(movement):
    with transaction():
        allocating.take_back(movement, by=STAFF)


def decide(operation, payment, **options):
    """Suspend, write off or cancel: an operation of `orders.on_invoice`."""
    with transaction():
        operation(payment, by=STAFF, **options)


def pay_back(payment, amount):
    refunding.refund(payment, amount, refunded_before=payment.refunded_amount, by=STAFF)


def buy(user, code, count=None, **options):
    return settle(order(user, code, count, **options))


def buy_term(user, code="family_year", count=None, **options):
    return queries.find_term_of_parent(buy(user, code, count, **options))


def grant(user, code, start=None, end=None, **options):
    with transaction():
        package = package_for(lookup.get(code))
        return grants.grant(user, package, dates=Dates(at(start), at(end)), by=STAFF, **options)


def seats_of(term, status=None):
    query = select(Seat).where(Seat.term_id == term.id).order_by(Seat.id)
    return db.session.scalars(query.where(Seat.status == status) if status else query).all()


def open_seats(term):
    return [seat for seat in seats_of(term, SeatStatus.CREATED) if not seat.invited_email]


def members_of(term):
    return {seat.member for seat in seats_of(term, SeatStatus.ACCEPTED)}


def activate(seat, user):
    with transaction():
        child = activation.activate(seat, user, by=Actor.customer(user))
    return db.session.get_one(Seat, child.facts.seat_id)


def join(term, user):
    return activate(open_seats(term)[0], user)


def join_for_good(term, user):
    """Join, and be past the day in which that can be undone without counting as a swap."""
    seat = join(term, user)
    with transaction():
        seat.member_since -= removals_and_swaps.UNDO_WITHIN
    return seat


def renew(term, code=None, count=None, **options):
    """Staff enter a paid renewal that names the family."""
    family, code = term.family, code or term.subscription.type.code
    return buy_term(family.owner, code, count, renews=family, by=STAFF, **options)


def as_owner(operation, seat, *arguments, **options):
    with transaction():
        return operation(seat, *arguments, by=Actor.customer(seat.family.owner), **options)


def invite(seat, email, name=None, **options):
    return as_owner(invitations.invite, seat, Invitee(email, name), **options)


def copy(seat):
    """The owner presses "Copy" beside the link."""
    with transaction():
        handing_out.mark_sent(seat)
    return seat


def note(seat, text):
    as_owner(seats.write_note, seat, text)


def set_metadata(payment, **meta):
    with transaction():
        payment.meta = meta


def remove(seat):
    as_owner(removals_and_swaps.release, seat)


def leave(seat):
    with transaction():
        removals_and_swaps.release(seat, by=Actor.customer(seat.member))


def stop(subscription):
    with transaction():
        grants.stop(subscription, by=STAFF)


def move(subscription, start=None, end=None):
    with transaction():
        grants.reschedule(subscription, Dates(at(start), at(end)), by=STAFF)


def refund(subscription):
    bought = db.session.scalars(select(Order).where(Order.subscription == subscription)).one()
    settle(bought.payment, "refunded")


def give(donor, email, code="web_year", when="2027-12-24 18:00", *, paid=True, **details):
    gift = GiftDetails(email, at(when) if email else None, **details)
    return scheduling.find_by_payment(order(donor, code, gift=gift, paid=paid))


def upgrade(old, code, *, paid=True):
    with transaction():
        return place(
            old.user, plan_changes.price_upgrade(old, lookup.get(code)), paid=paid, by=STAFF
        )


def add_seats(term, count=None, *, mix=None, paid=True):
    ordered = term.subscription.type
    with transaction():
        priced = seat_orders.price_order(term.family, ordered, lines(ordered.code, count, mix))
        return place(term.family.owner, priced, paid=paid, by=STAFF)


def bought_by(payment):
    return settling.order_of(payment).subscription


def places(family):
    return db.session.scalars(queries.current_seats(family)).all()


def work():
    """One pass of the worker, and of the thread that stores who has read."""
    current_app.extensions["read_counter"].store()
    return [error for job in all_jobs() if (error := worker.run(job))]


def deliver_gifts():
    for gifts in (due_gifts.WITHOUT_SEATS, due_gifts.WITH_SEATS):
        list(gifts.run())


def work_at(time, moment):
    time.set(moment)
    for job in all_jobs():
        list(job.run())  # Not `work`, which also records each run, for staff to see.


def live_through(time, first_day, days):
    """Jump to a day, and from there let the worker run once on each of so many."""
    time.set(first_day)
    for _ in range(days):
        work_at(time, clock.now())
        time.passes(days=1)


def mails(notice=None, to=None):
    found = db.session.scalars(select(Mail).order_by(Mail.id))
    return [
        mail for mail in found if notice in (None, mail.notice) and to in (None, mail.recipient)
    ]


def text_of(mail):
    rendered = rendering.render(mail, with_secret=True)
    return f"{rendered.subject}\n{plain_text(rendered.body)}"


def link_in(notice, to=None):
    """The link in the latest such mail."""
    return re.search(r"http\S+", text_of(mails(notice, to)[-1]))[0]


def access_of(user, when=None):
    moment = at(when) or clock.now()
    held = periods.held_by(user, ended_too=True)
    return {code for s in held if s.start_at <= moment < s.end_at for code in s.type.access}


def count_of(model):
    return db.session.scalar(select(func.count()).select_from(model))


def everything():
    """Every row but those that only note activity, to show that nothing was written."""
    noting = ("strikes", "pulses", "api_tokens")
    tables = [table for table in db.metadata.sorted_tables if table.name not in noting]
    return {table.name: db.session.execute(table.select()).all() for table in tables}


@contextmanager
def unchanged():
    before = everything()
    yield
    assert everything() == before


@contextmanager
def refused(error, saying=None):
    """For a step of this module, or for a bare operation."""
    with unchanged():
        with pytest.raises(error, match=saying):
            yield
        db.session.rollback()


@contextmanager
def statements():
    seen = []

    def note(_connection, _cursor, statement, *_rest):
        seen.append(statement)

    event.listen(db.engine, "before_cursor_execute", note)
    try:
        yield seen
    finally:
        event.remove(db.engine, "before_cursor_execute", note)


def offer(code="XMAS", **terms):
    """Create or change a discount, of 20% unless it is given another size."""
    size = {} if "amount" in terms else {"percent": 20}
    with transaction():
        return discounts.save(DiscountSpec.model_validate({"code": code} | size | terms))


def save_card(payment):
    """As if the payer had ordered it in the shop, and had ticked automatic renewal."""
    with transaction():
        order = settling.order_of(payment)
        order.by_account = order.auto_renews = True
        plan = order.plan
        plan.prices.append(plan_prices.from_order(order, plan))
        auto_renewal.keep_card(plan, auto_renewal.SavedCard("stripe", "cus_1", "pm_1", "Visa 4242"))
        auto_renewal.turn_on(plan)
        auto_renewal.note_as_told(plan)
    return auto_renewal.list_shown_to(payment.user)[0]


def plans_with_card(user):
    return [each for each in holding.held_by(user) if each.payment_method]


def price_form(admin, code):
    return admin.get(f"/admin/types/{lookup.get(code).id}/renewals")


def term_of(payment):
    return queries.find_term_of_parent(bought_by(payment))
