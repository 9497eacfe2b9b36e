"""The endpoints that list a user's subscriptions and the access codes, and grant or change one."""

from typing import Self

from flask_babel import force_locale
from pydantic import BaseModel, RootModel
from sqlalchemy import select

from portal import grants
from portal.accounts import actors, tokens, users
from portal.accounts.models import ApiToken
from portal.api.endpoints import Endpoints, NotAuthorized, Ok, bearer
from portal.api.lines import Counted
from portal.catalog import lookup
from portal.catalog.models import SubscriptionType
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.input.fields import Email, Id, ShownTime, Time
from portal.core.settings import settings
from portal.core.transactions import lock_by_name, transaction
from portal.http.audience import Audience
from portal.organisations import read_counter
from portal.plans.packages import package_for
from portal.subscriptions import access, periods
from portal.subscriptions.models import Kind, Subscription
from portal.subscriptions.periods import Dates

api = Endpoints()


class Listing(BaseModel):
    show_finished: bool = False


class NewSubscription(Counted):
    email: Email
    subscription_type_code: str | None = None
    subscription_type_id: Id | None = None
    is_paid: bool
    type: Kind = Kind.REGULAR
    start_time: Time | None = None
    end_time: Time | None = None

    def subscription_type(self) -> SubscriptionType:
        if self.subscription_type_code:
            return lookup.get(self.subscription_type_code)
        if self.subscription_type_id:
            return lookup.get_by_id(self.subscription_type_id)
        raise Invalid(_("This is required."), field="subscription_type_code")


class SubscriptionChange(BaseModel):
    id: Id
    start_time: Time | None = None
    end_time: Time | None = None
    is_paid: bool | None = None
    type: Kind | None = None


class Held(BaseModel):
    """A subscription that the user holds. `code` is its type's, and `access` is what it unlocks."""

    id: int
    start_at: ShownTime
    end_at: ShownTime
    code: str
    access: list[str]
    name: str
    label: str
    type: Kind
    is_paid: bool


class Subscriptions(Ok):
    subscriptions: list[Held]


class AccessCode(BaseModel):
    code: str
    description: str


class AccessList(RootModel[list[AccessCode]]):
    pass


class Period(BaseModel):
    id: int
    start_time: ShownTime
    end_time: ShownTime


class Saved(Ok):
    message: str
    subscriptions: Period

    @classmethod
    def from_subscription(cls, subscription: Subscription, message: str) -> Self:
        period = Period(
            id=subscription.id, start_time=subscription.start_at, end_time=subscription.end_at
        )
        return cls(message=message, subscriptions=period)


@api.route("users/subscriptions", Audience.USER_TOKEN, "GET", "POST")
def list_subscriptions(given: Listing) -> Subscriptions:
    """List the user's running and future subscriptions, latest end first."""
    return of_token(bearer(), ended_too=given.show_finished)


def of_token(token: str, *, ended_too: bool) -> Subscriptions:
    """Return the subscriptions of a user token's holder, or raise `NotAuthorized`.

    Both the ordinary route and `shortcut.py` answer with this.
    """
    held = access.held_by_token(tokens.digest(token), ended_too=ended_too)
    if held is None:
        raise NotAuthorized
    if shared := [each for each in held if each["type"] is Kind.FAMILY]:
        now = clock.now()
        read_counter.note(
            [each["id"] for each in shared if each["start_at"] <= now < each["end_at"]]
        )
    return Subscriptions.model_validate({"subscriptions": held})


@api.route("content-access/list", Audience.API_TOKEN, "GET")
def list_access() -> AccessList:
    """List the access codes that a paywall can lock an article with."""
    with force_locale(settings.locale):
        described = lookup.access_descriptions().items()
    return AccessList([AccessCode(code=code, description=text) for code, text in described])


@api.route("subscriptions/create", Audience.API_TOKEN, "POST")
def create(token: ApiToken, given: NewSubscription, idempotency_key: str | None) -> Saved:
    """Grant a subscription with no payment, and open its seats if it has any.

    A repeat with the same Idempotency-Key header returns the first one.
    """
    key = tokens.digest(f"api:{token.id}:{idempotency_key}") if idempotency_key else None
    with transaction():
        if key:
            lock_by_name(key)  # A repeat that comes at once waits for the first.
            if first := db.session.scalar(select(Subscription).filter_by(request_key=key)):
                return Saved.from_subscription(first, _("Subscription created"))
        subscription_type = given.subscription_type()
        subscription = grants.grant(
            users.get(given.email),
            package_for(subscription_type, given.lines(subscription_type)),
            dates=Dates(given.start_time, given.end_time),
            kind=given.type,
            is_paid=given.is_paid,
            by=actors.API,
        )
        subscription.request_key = key
        return Saved.from_subscription(subscription, _("Subscription created"))


@api.route("subscriptions/update", Audience.API_TOKEN, "POST")
def update(given: SubscriptionChange) -> Saved:
    """Change a subscription's dates, its kind or whether it is paid. Its members' dates follow."""
    with transaction():
        subscription = periods.get(given.id, field="id")
        grants.reschedule(subscription, Dates(given.start_time, given.end_time), by=actors.API)
        grants.relabel(subscription, kind=given.type, is_paid=given.is_paid)
        return Saved.from_subscription(subscription, _("Subscription updated"))
