"""`PayingForm`, the base class of the shop's order forms, which prices and places an order.

A form says only what the buyer wants: every price comes from the catalog. `checkout.checkout` is
the view logic that drives it.
"""

from dataclasses import replace
from typing import Any

from flask import request
from sqlalchemy import select
from werkzeug.datastructures import MultiDict
from wtforms import (
    BooleanField,
    FormField,
    HiddenField,
    RadioField,
)

from portal.accounts import locks, mailboxes, throttles, users
from portal.accounts.actors import GUEST, Actor
from portal.accounts.models import User
from portal.accounts.postal import Postal
from portal.billing import gateways
from portal.catalog.models import Discount
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Conflict, Invalid
from portal.core.i18n import _, lazy, ngettext
from portal.core.output import formats
from portal.core.settings import settings
from portal.core.text import new_code
from portal.gifts.details import GiftDetails
from portal.http import client, sessions, way_back
from portal.http.forms.base import (
    CheckedEmailField,
    Form,
    NameField,
    Required,
    SecretField,
    submission_key,
    wants_saving,
)
from portal.http.forms.billing_details import BillingFields
from portal.orders import corrections, first_time, on_invoice, paid_time, placing
from portal.orders.placing import Details
from portal.orders.prices import discounting, plan_changes, pricing
from portal.orders.prices.discounting import DiscountInvalid
from portal.orders.prices.plan_changes import Preview
from portal.orders.prices.pricing import PricedOrder
from portal.orders.snapshots import AcceptedTerms
from portal.payments import ledger
from portal.payments.billing_details import BillTo
from portal.payments.models import BANK_TRANSFER, Payment
from portal.plans.dates_and_credit import OrderKind
from portal.plans.models import Plan
from portal.subscriptions.models import Subscription
from portal.web.account.mailed_links import SixDigitsField
from portal.web.shop import buyers, checkout_sign_in, first_timers, offer_links, price_stamps
from portal.web.shop.order_prefill import find_replaced_payment, last_billing, values_of

ON_INVOICE = "on_invoice"  # A choice beside the gateways.


class PayingForm(Form):
    """The base of every order form: who pays, and how.

    A subclass says what is bought by implementing `price_order`. It may also override
    `order_details`, `preview` and `price_list`.
    """

    request_key = HiddenField(default=new_code)
    email = CheckedEmailField(lazy("Your email address"), [Required()])
    password = SecretField(
        lazy("Password (optional)"),
        description=lazy(
            "With one, you can read as soon as you have paid. Choose at least 8 characters, or "
            "enter your account's. Without one, we mail you a link."
        ),
    )
    code = SixDigitsField()
    full_name = NameField(
        lazy("Your name"), description=lazy("Those you share with see who invites them.")
    )
    billing = FormField(BillingFields)
    discount_code = NameField(
        lazy("Discount code"), render_kw={"autocomplete": "off", "autocapitalize": "characters"}
    )
    gateway = RadioField(lazy("Pay by"))
    auto_renew = BooleanField(
        lazy("Renew automatically with this card"),
        description=lazy("You can switch this off at any time, under your subscriptions."),
    )
    again = BooleanField(lazy("Yes, I want to buy it a second time"))
    can_auto_renew = True
    is_for_the_buyer = True
    discount: Discount | None = None
    discount_error: DiscountInvalid | None = None

    def __init__(self, **defaults: Any) -> None:
        offered = list(gateways.offered())
        if request.method == "GET":  # Preselect the first gateway.
            usual = {"gateway": offered[0] if offered else None, "billing": last_billing()}
            defaults = usual | defaults
        self.replaced_payment = find_replaced_payment()
        if self.replaced_payment and request.method == "GET":
            defaults |= values_of(self.replaced_payment)
        self.canceled: list[Payment] = []  # The orders that placing this one has replaced.
        super().__init__(**defaults)
        if request.method == "GET":
            # A link's query arguments may fill in any field but these.
            for name in request.args.keys() & self._fields.keys() - {
                "request_key",
                "billing",
                "postal",
                "auto_renew",
                "again",
                "code",
            }:
                self[name].process(MultiDict(request.args))
        self.buyer = sessions.visitor()
        self.ways_to_pay = self._ways_to_pay(offered)
        self.gateway.choices = self.ways_to_pay
        if not self.is_submitted() and self.gateway.choices and not self.gateway.data:
            self.gateway.data = ON_INVOICE
        if self.buyer:
            del self.email, self.code, self.password
        self.offers_password = self.is_for_the_buyer and bool(way_back.find_article())
        if not self.is_for_the_buyer or (self.buyer and self.buyer.name):
            del self.full_name
        if not db.session.scalar(select(Discount.id).limit(1)):
            del self.discount_code  # An empty box would send people off to look for a code.
        if not self.can_auto_renew or not gateways.for_cards():
            del self.auto_renew

    def _ways_to_pay(self, offered: list[str]) -> list[tuple[str, str]]:
        ways = [(code, gateways.installed()[code].name_in_shop()) for code in offered]
        if self.is_for_the_buyer and on_invoice.is_offered_to(self.buyer):
            days = on_invoice.days_to_pay(self.buyer)
            name = ngettext("Invoice, due in %(num)d day", "Invoice, due in %(num)d days", days)
            ways.append((ON_INVOICE, name))
        return ways

    def price_order(self) -> PricedOrder:
        """Return the items and the price of what the form now asks for."""
        raise NotImplementedError

    @property
    def builds_on(self) -> Subscription | None:
        """The subscription that the order renews, upgrades or adds seats to."""
        return None

    @property
    def agreed_bill_to(self) -> BillTo | None:
        """The reverse charge that staff granted for what this order builds on, which goes on."""
        earlier = self.builds_on and paid_time.bill_to_for(self.builds_on)
        return earlier if earlier and earlier.reverse_charge else None

    @property
    def asks_country(self) -> bool:
        return False

    def postal_address(self) -> Postal | None:
        """Return where the order's paper goes, if it has any, or raise `Invalid`."""
        return None

    def bill_to(self) -> BillTo:
        fields = self.billing.form
        if agreed := self.agreed_bill_to:
            return agreed
        try:
            return BillTo(fields.details(), fields.reference.data)
        except Invalid:
            if wants_saving():
                raise
            return BillTo()  # The details may be half typed, and the total does not depend on them.

    @property
    def is_by_card(self) -> bool:
        return self.gateway.data in [each.code for each in gateways.for_cards()]

    def look_up_discount(self) -> None:
        """Find the discount of the typed code. This may count a guess, so call it first of all."""
        kept = offer_links.find_kept() if request.method == "GET" else None
        if kept and self.discount_code and not self.discount_code.data and self.takes(kept):
            self.discount_code.data = kept.code
        try:
            if self.discount_code and (code := self.discount_code.data):
                self.discount = offer_links.look_up(code)
                if not wants_saving():  # Placing checks this too, once it has freed the old order.
                    discounting.require_valid_now(self.discount, replacing=self.replaced_payment)
        except DiscountInvalid as error:
            self.discount, self.discount_error = None, error

    def takes(self, discount: Discount) -> bool:
        return False

    def accepted_terms(self, priced: PricedOrder) -> AcceptedTerms:
        """Return the terms of the contract, which stand beside the button and go with the order."""
        now = clock.now()
        intro = priced.intro
        length = priced.package.length
        # An order that costs nothing asks for a card only if it is sold for the sake of renewing.
        asks_for_card = priced.total > 0 or intro is not None or self.must_renew(priced)
        has_card = self.present_renewal is not None or (self.is_by_card and asks_for_card)
        renews = self._wants_renewal(priced) and has_card
        outcome = priced.outcome if renews else None
        return AcceptedTerms(
            accepted_at=now,
            locale=formats.language(),
            total=priced.total,
            length=None if priced.adds_to else (intro and intro.trial) or length,
            next_amount=outcome.next_amount if outcome else None,
            next_charge_at=outcome.next_charge_at if outcome else None,
            terms_url=settings.terms_url,
            privacy_url=settings.privacy_url,
            withdrawal_days=settings.withdrawal_days,
            is_trial=bool(intro and intro.trial),
            renewal_length=length if intro else None,
            full_amount=priced.renewal_total if intro else None,
            intro_periods_left=intro.periods_left if intro else 0,
        )

    def must_renew(self, priced: PricedOrder | None) -> bool:
        """Tell whether the order renews automatically without the buyer being asked."""
        return False

    def _wants_renewal(self, priced: PricedOrder) -> bool:
        return self.must_renew(priced) or bool(self.auto_renew and self.auto_renew.data)

    def with_intro(self, priced: PricedOrder) -> PricedOrder:
        """Return the priced order with the trial or introductory price that its buyer gets."""
        return priced

    @property
    def present_renewal(self) -> Plan | None:
        """The automatic renewal of the plan that this order changes."""
        return None

    def price_payable_order(self) -> PricedOrder:
        """Price the order with its discount, and waive what is too small for the gateway."""
        if self.discount_error:
            raise self.discount_error
        priced = discounting.apply_code(self.price_order(), self.discount)
        if priced.kind not in (OrderKind.GIFT, OrderKind.SEATS):
            priced = plan_changes.complete(self.buyer, self.with_intro(priced))
        return pricing.waived(priced) if self._is_too_small(priced) else priced

    def _is_too_small(self, priced: PricedOrder) -> bool:
        """Return whether a prorated or discounted price is less than the gateway can charge."""
        gateway = gateways.offered().get(self.gateway.data)
        smallest = gateway.smallest_amount(settings.currency) if gateway else 0
        is_reduced = bool(priced.adds_to) or priced.total < priced.list_total
        return is_reduced and 0 < priced.total < smallest

    def order_details(self) -> Details:
        """Return what only this kind of form says about its order."""
        return Details()

    def preview(self, priced: PricedOrder) -> Preview | None:
        """Return what the order would do to the buyer's subscriptions, or None to show nothing.

        A guest is shown no preview, because it would reveal what the typed address already has.
        """
        return None

    def price_list(self) -> object:
        """Return the catalog prices that the page shows beside the total, for `price_stamp`."""
        return None

    def price_stamp(self, priced: PricedOrder) -> str:
        """Return a fingerprint of the prices on the page, which the form posts back as `shown`."""
        return price_stamps.make(priced, self.price_list())

    @property
    def asks_for_proof(self) -> bool:
        """Whether the page has the fields with which a guest signs in to their account."""
        return bool(self.code and (self.code.errors or self.code.raw_data))

    @property
    def needs_a_look(self) -> bool:
        """Whether a guest who has just signed in must first see what the order does for them."""
        return False

    def sign_in_if_needed(self) -> bool:
        """Sign a guest in who gave a password, or orders what needs their account. Tell if so.

        Call it outside a transaction.
        """
        if self.buyer:
            return False
        email = self.email.data or ""
        priced = self.price_payable_order()
        wants_renewal = self.accepted_terms(priced).next_amount is not None
        is_once_only = priced.intro or (self.discount and self.discount.once_per_customer)
        needs_account = wants_renewal or is_once_only
        if self.password.data:
            checkout_sign_in.by_password(email, self.password.data)
        elif needs_account and checkout_sign_in.has_account(email):
            mailboxes.require_not_blocked(email)
            checkout_sign_in.by_code(email, self.code.data)
        elif priced.intro and not first_time.is_new_mailbox(email):
            first_timers.note_refusal(email)
        return sessions.visitor() is not None

    def place(self) -> Payment:
        """Place the order, inside the caller's transaction, and return its payment.

        A repeat of the same submission returns the first payment. The buyer's unpaid orders for the
        same thing are canceled, as is the one being changed, and are listed in `canceled`.
        """
        request_key = f"shop:{submission_key()}"
        if first := ledger.find_by_request_key(request_key):
            return first
        if self.buyer:  # Before pricing, since a merge changes the plans that a price builds on.
            locks.hold_in_use(self.buyer)
        priced = self.price_payable_order()
        details = replace(self.order_details(), postal=self.postal_address())
        self._count_order(priced)
        if self.asks_country and not (self.agreed_bill_to or priced.bill_to.country):
            raise Invalid(_("This is required."), field="billing.country")
        is_on_invoice = self.gateway.data == ON_INVOICE
        gateway = BANK_TRANSFER if is_on_invoice else self.gateway.data
        gateways.require_usable(gateway, priced.total, field="gateway")
        price_stamps.require_as_shown(priced, self.price_list())
        buyer = self.buyer or self._guest()
        self._require_not_just_paid(buyer, priced, details.gift)
        as_guest = None if self.buyer else buyers.ordered_here()
        same = corrections.find_same_orders(buyer, priced, details.gift, as_guest=as_guest)
        self.canceled = [*same, *filter(None, [self.replaced_payment])]
        corrections.cancel_replaced(self.canceled)
        auto_renews = self._wants_renewal(priced)
        paying = placing.Paying(gateway, on_invoice=is_on_invoice, auto_renews=auto_renews)
        article_url = way_back.find_article() if self.is_for_the_buyer else None
        details = replace(
            details, accepted_terms=self.accepted_terms(priced), article_url=article_url
        )
        by = Actor.customer(buyer) if self.buyer else GUEST
        payment = placing.place(buyer, priced, paying, details, by=by, request_key=request_key)
        if self.buyer and self._name():  # Last, since it locks the user.
            users.update_profile(buyer, locale=buyer.locale, **self._name())
        return payment

    def _require_not_just_paid(
        self, buyer: User, priced: PricedOrder, gift: GiftDetails | None
    ) -> None:
        """Raise `Conflict` if this browser has just paid for the same, unless that is meant."""
        paid = corrections.find_just_paid(buyer, priced, gift, among=buyers.ordered_here())
        if paid and not self.again.data:
            message = _(
                "You have just paid for this, with payment %(symbol)s. Nothing more is ordered "
                "yet.",
                symbol=paid.variable_symbol,
            )
            if paid.is_open_invoice:
                message = _(
                    "You have just ordered this, with payment %(symbol)s. Nothing more is ordered "
                    "yet.",
                    symbol=paid.variable_symbol,
                )
            raise Conflict(message, field="again")

    def _name(self) -> dict[str, str | None]:
        return (
            users.split_name(self.full_name.data) if self.full_name and self.full_name.data else {}
        )

    def _count_order(self, priced: PricedOrder) -> None:
        """Count the order against the throttles, if its address is unproved or it costs nothing."""
        if self.buyer and not self.buyer.is_only_registered and priced.total:
            return
        throttles.ORDERS_BY_ADDRESS.spend(self.buyer.email if self.buyer else self.email.data)
        if self.gateway.data == BANK_TRANSFER or not priced.total:  # These send mail with no money.
            throttles.MAIL_BY_SENDER.spend(client.sender())

    def _guest(self) -> User:
        """Return the typed address's account. Only a new one gets the typed name."""
        email = self.email.data or ""
        mailboxes.require_not_blocked(email)
        details = {"locale": formats.language(), **self._name()}
        return users.find_or_create(email, source="shop", **details)[0]
