"""The interface of a way to pay, and the words in which a card service answers.

A new card gateway is one subclass of `CardGateway`, named in `PORTAL_GATEWAYS`. It only talks to
its service. Transactions, retries and what an answer means for the customer are the same for all,
and are in `cards`, `charging` and `refunding`.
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
from portal.orders.models import AutoRenewal
from portal.payments.models import Payment


class Unreachable(TryLater):
    """The service gave no usable answer, so whether it acted is unknown."""

    code = "gateway_unreachable"
    status = 503

    def explain(self) -> str:
        return _("The card service does not answer. Please try again in a minute.")


class ServiceError(Unreachable):
    """The service answered with an error of its own, which it would repeat for the same key."""


class Rejected(PortalError):
    """The service answered, and did nothing. A card's own refusal is no such error."""

    code = "gateway_rejected"
    status = 409


class Unknown(Rejected):
    """The service does not know what was named, as when the keys are of another mode or account."""


class Result(Enum):
    WAITING = auto()  # The customer is on the service's page.
    UNCONFIRMED = auto()
    PROCESSING = auto()
    SUCCEEDED = auto()
    DECLINED = auto()  # By the card's bank.
    FAILED = auto()  # For any other reason, such as a page that expired.


@dataclass(frozen=True)
class Outcome:
    """How an attempt stands now. Amounts are in minor units."""

    result: Result
    intent_ref: str | None = None
    amount: int = 0
    currency: str = ""
    card: SavedCard | None = None
    needs_cardholder: bool = False
    refunded: int = 0  # Without refunds that failed.
    charged_back: int = 0  # By disputes that are lost.
    is_disputed: bool = False


@dataclass(frozen=True)
class Page:
    """Where the customer gives their card, and the service's name for that visit."""

    ref: str
    url: str


class Gateway:
    """A way to pay. Unless it takes cards, staff record the money and return it themselves."""

    code: ClassVar[str]  # Stored on payments, and used in the API.
    label: ClassVar[str]

    def is_in_shop(self) -> bool:
        return True

    def smallest_amount(self, currency: str) -> int:
        return 0

    def step(self, currency: str) -> int:
        """What every amount must be a multiple of."""
        return 1


class CardGateway(Gateway, ABC):
    """A service that takes cards on a page of its own, and can charge a saved one later.

    A call that changes something sends `attempt.request_key`, if the service takes such a key.
    """

    label = lazy("Card")

    @abstractmethod
    def open_checkout(
        self, attempt: CardAttempt, payment: Payment, *, name: str, saves_card: bool
    ) -> Page:
        """Open the page on which the payment is paid. It leads back to `attempt.return_url`."""

    @abstractmethod
    def open_card_form(self, attempt: CardAttempt, renewal: AutoRenewal) -> Page:
        """Open a page that only saves a card."""

    @abstractmethod
    def close_checkout(self, attempt: CardAttempt) -> None:
        """Make the attempt's page stop taking money."""

    @abstractmethod
    def create_intent(self, attempt: CardAttempt, payment: Payment, renewal: AutoRenewal) -> str:
        """Prepare a charge of the saved card, and return its name. This moves no money."""

    @abstractmethod
    def confirm_intent(self, attempt: CardAttempt) -> None:
        """Make the prepared charge, which can succeed only once. `look_up` tells how it went."""

    @abstractmethod
    def refund(self, attempt: CardAttempt, amount: int, *, key: str) -> None:
        """Return this much more, or raise `Rejected`."""

    @abstractmethod
    def look_up(self, attempt: CardAttempt) -> Outcome:
        """Ask how the attempt stands now. Every change of a card payment follows from this."""

    def look_up_expiry(self, renewal: AutoRenewal) -> date | None:
        """The last day of the saved card, which its bank may have reissued."""
        return renewal.card_expires_on

    def read_event(self, body: bytes, headers: Mapping[str, str]) -> list[str]:
        """The attempts that a genuine call to /webhooks/CODE is about, by key, page or intent."""
        raise NotFound(_("There is nothing at this address."))

    def list_changed(self, since: datetime | None) -> Iterator[list[str]]:
        """The attempts that were paid, refunded or disputed since then, named as for an event."""
        return iter(())
