"""The shop: the list of offers, and the views that order a plan, a gift or more seats.

Each ordering view builds a form from `order_forms.py` or `subscriber_forms.py`, and hands it to
`checkout`.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from typing import Any

from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from markupsafe import Markup

from portal.accounts.models import User
from portal.billing import cards, gateways
from portal.catalog import fingerprint, lookup, shop_front
from portal.catalog.intro import Intro
from portal.catalog.models import Discount, Sizing, SubscriptionType
from portal.core import clock
from portal.core.errors import Invalid, PortalError
from portal.core.i18n import _
from portal.core.output import formats
from portal.core.settings import settings
from portal.core.transactions import transaction
from portal.family import queries
from portal.family.seating import Line
from portal.gifts import details, scheduling
from portal.http import sessions
from portal.http.audience import Audience, open_to
from portal.http.forms.base import errors_on, wants_saving
from portal.http.protection import csrf
from portal.orders.prices import discounting, plan_changes
from portal.orders.prices.plan_changes import Holding, Preview
from portal.payments import ledger, metadata
from portal.renewals import ending_offer
from portal.subscriptions import periods
from portal.web.shop import buyers, first_timers, offer_links
from portal.web.shop.order_forms import AdditionForm, GiftForm, PurchaseForm
from portal.web.shop.order_prefill import find_replaced_payment, values_of
from portal.web.shop.paying_form import PayingForm
from portal.web.shop.payment_page import go_and_pay
from portal.web.shop.subscriber_forms import (
    ContinuationForm,
    RenewalForm,
    SubscriberForm,
    UpgradeForm,
    suggested_count,
)

blueprint = Blueprint("shop", __name__)
blueprint.before_request(offer_links.note_link)


@blueprint.get("/")
@open_to(Audience.PUBLIC)
def offers() -> str:
    user = sessions.visitor()
    discount = offer_links.find_kept()
    if user or discount:
        types = _render_types(user, discount)
    else:
        types = _types_for_guests(
            fingerprint.read(),
            formats.language(),
            settings.currency,
            settings.home,
            settings.takes_cards,
        )
    # Operators' copies of this template know the types as the shop's customers do.
    return render_template("shop/offers.html", plans=types)


@lru_cache(maxsize=16)
def _types_for_guests(*_all_that_they_depend_on: object) -> Markup:
    """Render the types once for each state of the catalog, language and site."""
    return _render_types(None, None)


def _render_types(user: User | None, discount: Discount | None) -> Markup:
    types = lookup.for_sale()
    plans = plan_changes.holdings_of(user) if user else []
    offered = [each for each in types if discount and discounting.is_for(discount, each)]
    front = shop_front.find()
    intros = {each: intro for each in types if each not in offered and (intro := Intro.of(each))}
    intros = intros if intros and first_timers.is_one(user) else {}
    html = render_template(
        "shop/plans.html",
        discount=discount and discounting.agreement_on(discount),
        discounted=offered,
        front=front,
        intros=intros,
        groups=shop_front.grouped(types, front.recommended if front else None),
        own={plan.type: plan for plan in plans if plan.goes_on},
        previews={each: _preview(user, plans, each, intros.get(each)) for each in types}
        if user
        else {},
    )
    return Markup(html)  # noqa: S704 (The template has escaped it.)


def _preview(
    user: User, plans: list[Holding], offer: SubscriptionType, intro: Intro | None
) -> Preview:
    """Return what ordering the offer would do if the user kept the order form's defaults."""
    option = plan_changes.options(plans, offer)[0]
    count = suggested_count(option.held) if offer.sizing is Sizing.DYNAMIC else None
    listed = plan_changes.price_order(option, offer, [Line(offer, count)])
    priced = plan_changes.complete(user, discounting.apply_intro(listed, intro))
    return plan_changes.preview(user, option, priced)


@blueprint.route("/buy/<code>", methods=["GET", "POST"])
@open_to(Audience.PUBLIC)
def buy(code: str) -> ResponseReturnValue:
    types = [each for each in lookup.for_sale() if each.code == code] or abort(404)
    # A buyer who is changing an order may have picked the wrong type, so offer them all.
    if find_replaced_payment():
        types += [each for each in lookup.for_sale() if each not in types]
    return checkout(
        lambda: (SubscriberForm if sessions.visitor() else PurchaseForm)(types), "shop/buy.html"
    )


@blueprint.route("/gift", methods=["GET", "POST"])
@open_to(Audience.PUBLIC)
def gift() -> ResponseReturnValue:
    if not (types := [each for each in lookup.for_sale() if not each.is_for_organisations]):
        return redirect(url_for(".offers"))
    donor = sessions.visitor()
    discount = offer_links.find_kept()
    first = next((e for e in types if discount and discounting.is_for(discount, e)), types[0])
    values = {"subscription_type": first.code, "gift_from": donor.name if donor else None}
    return checkout(lambda: GiftForm(types, **values | _values_to_give_another()), "shop/gift.html")


def _values_to_give_another() -> dict[str, Any]:
    """Return the donor's own details from the gift that `?like=` names, if it is theirs."""
    payment = ledger.find_by_code(request.args["like"]) if "like" in request.args else None
    if not (payment and buyers.is_buyer(payment) and scheduling.find_by_payment(payment)):
        return {}
    kept = "email billing gateway subscription_type count gift_from gift_zone gift_design".split()
    return {name: value for name, value in values_of(payment).items() if name in kept}


@blueprint.route("/families/<id:family_id>/renew", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def renew(family_id: int) -> ResponseReturnValue:
    family = queries.get_owned(sessions.user(), family_id)
    types = [each for each in lookup.for_sale() if each.family]
    same = family.last_term.subscription.type
    if same.for_sale and not same.family:  # It came with passes, which the catalog does not list.
        return redirect(url_for(".buy", code=same.code))
    if not types:
        return redirect(url_for(".offers"))
    return checkout(lambda: RenewalForm(types, family), "shop/renew.html")


@blueprint.route("/subscriptions/<id:subscription_id>/upgrade", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def upgrade(subscription_id: int) -> ResponseReturnValue:
    held = plan_changes.holding_of(periods.get(subscription_id, of=sessions.user()))
    types = [each for each in held.targets if each.for_sale] or abort(404)
    return checkout(lambda: UpgradeForm(types, held), "shop/upgrade.html")


@blueprint.route("/subscriptions/<id:subscription_id>/continue", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def go_on(subscription_id: int) -> ResponseReturnValue:
    """Order what follows a subscription. The mails about its end lead here."""
    held = periods.held_by(sessions.user(), ended_too=True)
    ending = next((each for each in held if each.id == subscription_id), None)
    family = ending_offer.find_own_families([ending]).get(ending.id) if ending else None
    if family:  # Its owner may read through a seat.
        ending = family.last_term.subscription
    offered = ending_offer.find_type(ending, family) if ending else None
    if not (ending and offered):
        return redirect(url_for(".offers"))
    types = sorted(lookup.for_sale(), key=lambda each: each is not offered)
    return checkout(lambda: ContinuationForm(types, ending), "shop/buy.html")


@blueprint.route("/families/<id:family_id>/add", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def add_seats(family_id: int) -> ResponseReturnValue:
    family = queries.get_owned(sessions.user(), family_id)
    return checkout(lambda: AdditionForm(family), "shop/add_seats.html")


@blueprint.post("/sales-funnel/sales-funnel-frontend/submit")
@open_to(Audience.PUBLIC)
def remp_sales_form() -> ResponseReturnValue:
    """Redirect a post from a REMP sales form to the order form, filled in with its values.

    Any site may post here, so this orders nothing. It redirects instead of showing the form because
    a post from another site comes without the visitor's cookies.
    """
    given = request.form
    code = given.get("subscription_type", "").strip()
    if code not in [each.code for each in lookup.for_sale()]:
        raise lookup.TypeNotFound(lookup.unknown_type(code), field="subscription_type")
    prefix = "payment_metadata["
    meta = {name[len(prefix) : -1]: given[name] for name in given if name.startswith(prefix)}
    filled: dict[str, Any] = {
        "email": given.get("email"),
        "count": given.get("count") or meta.get(metadata.COUNT),
    }
    if given.get("payment_gateway") in gateways.offered():
        filled["gateway"] = given["payment_gateway"]
    if not details.is_gift(meta):
        return redirect(url_for(".buy", code=code, **filled), 303)
    filled |= {name: meta.get(name) for name in ("gift_email", "gift_from", "gift_message")}
    with suppress(Invalid):  # The form then asks for the day.
        start = clock.local(clock.parse(meta.get("gift_starts_at", "")))
        if start > clock.now():  # Otherwise it is sent at once.
            filled |= {
                "gift_day": start.date(),
                "gift_hour": start.time(),
                "gift_zone": start.tzinfo,
            }
    return redirect(url_for(".gift", subscription_type=code, **filled), 303)


csrf.exempt(remp_sales_form)


def checkout(make_form: Callable[[], PayingForm], template: str) -> ResponseReturnValue:
    """Place the order that the form holds, or show the form with what it would cost."""
    if left := buyers.find_left_at_card_page():  # They pressed Back there.
        return redirect(f"{request.path}?replaces={left.code}")
    form = make_form()
    form.look_up_discount()
    if wants_saving() and form.validate():
        with errors_on(form):
            if not form.sign_in_if_needed():
                return _order(form)
    if form.buyer is None and sessions.visitor():  # From here on they order as who they are.
        form = make_form()
        form.look_up_discount()
        if form.needs_a_look:
            flash(_("You are signed in. Nothing is ordered yet, so please check the summary."))
        elif form.validate():
            with errors_on(form):
                return _order(form)
    priced = None
    with errors_on(form):
        priced = form.price_payable_order()
    preview = form.preview(priced) if priced else None
    accepted_terms = form.accepted_terms(priced) if priced else None
    return render_template(
        template, form=form, priced=priced, preview=preview, accepted_terms=accepted_terms
    )


def _order(form: PayingForm) -> ResponseReturnValue:
    with transaction():
        payment = form.place()
    buyers.remember(payment)
    if form.discount:
        offer_links.forget()
    for replaced in form.canceled:
        with suppress(PortalError):  # The worker tries again.
            cards.close_open_checkout(replaced)
    return go_and_pay(payment)
