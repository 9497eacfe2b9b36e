"""The base classes of a way to pay, and the types and errors in which a card service answers.

A new card gateway is one subclass of `CardGateway`, named in `PORTAL_GATEWAYS`. It only talks to
its service. Transactions, retries and what an answer means for the customer are the same for all
gateways, and are in `cards`, `charging` and `refunding`.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from enum import Enum, auto
from typing import ClassVar

from portal.billing.models import CardAttempt
from portal.core.errors import NotFound, PortalError, TryLater
from portal.core.i18n import _, lazy
from portal.orders.auto_renewal import SavedCard
from portal.payments.models import Payment
from portal.plans.models import Plan


class Unreachable(TryLater):
    """The service gave no usable answer, so whether it acted is unknown."""

    code = "gateway_unreachable"
    status = 503

    def explain(self) -> str:
        return _("The card service does not answer. Please try again in a minute.")


class ServiceError(Unreachable):
    """The service reported an internal error, and would repeat it for the same idempotency key."""


class Rejected(PortalError):
    """The service refused the request, and did nothing.

    A declined card is not this error: it is an `Outcome` with `Result.DECLINED`.
    """

    code = "gateway_rejected"
    status = 409


class Unknown(Rejected):
    """The service does not know the object that the request named.

    This happens when the API keys are for another account, or for test mode instead of live mode.
    """


class Revoked(Rejected):
    """The service refuses a charge since the payer's consent has ended. It counts as a decline."""


class Result(Enum):
    """The state of a card attempt, as the service reports it."""

    WAITING = auto()  # The customer is on the service's page.
    UNCONFIRMED = auto()  # A charge is prepared, and `confirm_intent` has yet to make it.
    PROCESSING = auto()
    DEBITING = auto()  # The money takes days to come, and the period is delivered meanwhile.
    SUCCEEDED = auto()
    DECLINED = auto()  # By the card's bank.
    FAILED = auto()  # For any other reason, such as a page that expired.


@dataclass(frozen=True)
class Outcome:
    """A card service's report of how an attempt stands now. Amounts are in minor units."""

    result: Result
    intent_ref: str | None = None
    amount: int = 0
    currency: str = ""
    card: SavedCard | None = None
    needs_cardholder: bool = False  # The bank wants them to act, as for 3-D Secure.
    refunded: int = 0  # Without refunds that failed.
    charged_back: int = 0  # By disputes that are lost.
    is_disputed: bool = False
    method: str | None = None  # The service's name for the payment method that was used.
    fingerprint: str | None = None  # The same whenever that card or bank account is used.
    is_debit: bool = False  # It fails days later if at all, and the payer can take it back.


@dataclass(frozen=True)
class Page:
    """The id and URL of a page at the card service where the customer enters their card."""

    ref: str
    url: str


@dataclass(frozen=True)
class Charge:
    """A charge that the portal asked for, and that took money or is taking it."""

    intent_ref: str
    attempt_key: str | None
    at: datetime
    amount: int
    currency: str
    description: str = ""  # If it ends with a payment's variable symbol, it is that payment's.
    email: str | None = None
    card_ref: str | None = None
    # Either of these two tells the account better than the address does.
    customer_ref: str | None = None
    user_uuid: str | None = None
    refunded: int = 0


class Gateway:
    """A way to pay. Unless it takes cards, staff record the money and return it themselves."""

    code: ClassVar[str]  # Stored on payments, and used in the API.
    label: ClassVar[str]

    def name_in_shop(self) -> str:
        """Return what the checkout calls this way to pay."""
        return str(self.label)

    def name_of(self, method: str | None) -> str:
        """Return what a payment is said to be paid by, given its outcome's `method`."""
        return str(self.label)

    def is_in_shop(self) -> bool:
        """Tell whether the shop offers this way to pay to customers."""
        return True

    def smallest_amount(self, currency: str) -> int:
        """Return the least amount that the gateway takes, in minor units."""
        return 0

    def step(self, currency: str) -> int:
        """Return the number of minor units that every amount must be a multiple of."""
        return 1


class CardGateway(Gateway, ABC):
    """A service that takes cards on a page of its own, and can charge a saved card later.

    A call that changes something sends `attempt.request_key` as its idempotency key, if the service
    takes one. An *intent* is the service's record of one charge.
    """

    label = lazy("Card")
    # Whether its outcomes have a `fingerprint`. An intro's card is then saved before it is charged.
    has_fingerprints: ClassVar[bool] = False

    @abstractmethod
    def open_checkout(
        self, attempt: CardAttempt, payment: Payment, *, name: str, saves_card: bool
    ) -> Page:
        """Open the page on which the payment is paid. It leads back to `attempt.return_url`."""

    @abstractmethod
    def open_card_form(self, attempt: CardAttempt, renewal: Plan) -> Page:
        """Open a page that saves a card for the renewal, and charges nothing.

        If `attempt.for_payment` is set, that order waits for the card, and `renewal` is not stored.
        """

    @abstractmethod
    def close_checkout(self, attempt: CardAttempt) -> None:
        """Make the attempt's page stop taking money."""

    @abstractmethod
    def create_intent(self, attempt: CardAttempt, payment: Payment, renewal: Plan) -> str:
        """Prepare a charge of the saved card, moving no money. Return the service's id for it."""

    @abstractmethod
    def confirm_intent(self, attempt: CardAttempt) -> None:
        """Make the prepared charge, which can succeed only once. `look_up` tells how it went."""

    @abstractmethod
    def refund(self, attempt: CardAttempt, amount: int, *, key: str) -> None:
        """Refund `amount` on top of any earlier refunds, or raise `Rejected`.

        `key` is the idempotency key to send.
        """

    @abstractmethod
    def look_up(self, attempt: CardAttempt) -> Outcome:
        """Ask the service how the attempt stands now.

        Every change of a card payment follows from this answer.
        """

    def look_up_expiry(self, renewal: Plan) -> date | None:
        """Return the last day on which the saved card is valid. Its bank may have reissued it."""
        return renewal.card_expires_on

    def read_event(self, body: bytes, headers: Mapping[str, str]) -> list[str]:
        """Verify a call to /webhooks/CODE, and return references to the attempts that it is about.

        A reference is an attempt's `key`, `session_ref` or `intent_ref`. Raise an error if the call
        is not genuine. By default a gateway has no webhook.
        """
        raise NotFound(_("There is nothing at this address."))

    def list_changed(self, since: datetime | None) -> Iterator[list[str]]:
        """Yield references to the attempts that were paid, refunded or disputed since that time.

        Each change gives one list, of the kind that `read_event` returns. `since` is None when the
        changes have never been read.
        """
        return iter(())

    def list_charges(self, since: datetime | None) -> Iterator[Charge] | None:
        """Return the charges since that time, to compare with a site that was restored.

        A gateway that cannot list them returns None, and an admin then compares them by hand.
        """
        return None
