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
    kind: ActorKind
    user_id: int | None = None

    @classmethod
    def customer(cls, user: User) -> Self:
        """A user in their own affairs, even one who also has a staff role."""
        return cls(ActorKind.CUSTOMER, user.id)

    @classmethod
    def staff(cls, user: User) -> Self:
        return cls(ActorKind.STAFF, user.id)


GUEST = Actor(ActorKind.CUSTOMER)
API = Actor(ActorKind.API)
SYSTEM = Actor(ActorKind.SYSTEM)
