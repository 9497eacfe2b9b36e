"""Who is acting. Operations take an actor as an argument and never look at the request."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Self

from portal.accounts.models import User


class ActorKind(StrEnum):
    CUSTOMER = "customer"
    STAFF = "staff"
    API = "api"
    SYSTEM = "system"


@dataclass(frozen=True)
class Actor:
    """Whoever performs an operation: a customer, a member of staff, the API or the system."""

    kind: ActorKind
    user_id: int | None = None

    @classmethod
    def customer(cls, user: User) -> Self:
        """Return the actor for a user in their own affairs, even one who also has a staff role."""
        return cls(ActorKind.CUSTOMER, user.id)

    @classmethod
    def staff(cls, user: User) -> Self:
        return cls(ActorKind.STAFF, user.id)


GUEST = Actor(ActorKind.CUSTOMER)  # A visitor who is not signed in.
API = Actor(ActorKind.API)
SYSTEM = Actor(ActorKind.SYSTEM)
