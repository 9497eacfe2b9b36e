"""The tables of organisations. Each row belongs to one family, whose lock guards it."""

from datetime import date, datetime
from typing import Any

from pydantic import BaseModel, ConfigDict
from sqlalchemy import JSON, ForeignKey, Index, String, UniqueConstraint, false
from sqlalchemy.orm import Mapped, mapped_column, relationship

from portal.accounts import domains, mailboxes
from portal.accounts.models import User
from portal.catalog import lookup
from portal.catalog.models import SubscriptionType
from portal.core import clock, urls
from portal.core.columns import Document
from portal.core.db import Base, Record
from portal.core.text import CODE_LENGTH, EMAIL_LENGTH, NOTE_LENGTH, new_code
from portal.family.models import Family

BY_DIRECTORY, BY_SIGN_IN = "directory", "company"  # The `source` of the accounts that they make.
ID_LENGTH = 256  # Of what a directory calls a person.


class Provider(BaseModel):
    """A company's OpenID provider: what its owner typed, and what the issuer said of itself."""

    model_config = ConfigDict(frozen=True)

    issuer: str
    client_id: str
    client_secret: str
    authorization_endpoint: str
    token_endpoint: str
    jwks_uri: str
    userinfo_endpoint: str | None = None
    token_endpoint_auth_methods_supported: list[str] = ["client_secret_basic"]


class Organisation(Record):
    """A family's settings as an organisation. The row is made when the first of them is set."""

    __tablename__ = "organisations"

    family_id: Mapped[int] = mapped_column(ForeignKey(Family.id), unique=True)
    # In its public URLs, so that nobody can count through the publisher's customers.
    code: Mapped[str] = mapped_column(String(CODE_LENGTH), unique=True, default=new_code)
    # The child type that newcomers and networks get. A term that lacks it gives its own first.
    type_id: Mapped[int] = mapped_column(ForeignKey(SubscriptionType.id))

    provider: Mapped[Provider | None] = mapped_column(Document(Provider))
    # A former owner may run the provider, so it counts only while this user owns the family.
    provider_owner_id: Mapped[int | None] = mapped_column(ForeignKey(User.id), index=True)
    sign_in_error: Mapped[str | None] = mapped_column(String(NOTE_LENGTH))
    sign_in_error_at: Mapped[datetime | None]

    token_digest: Mapped[str | None] = mapped_column(String(64), unique=True)
    # A former owner knows the token, so it works only while this user owns the family.
    token_owner_id: Mapped[int | None] = mapped_column(ForeignKey(User.id), index=True)
    directory_called_at: Mapped[datetime | None]
    directory_error: Mapped[str | None] = mapped_column(String(NOTE_LENGTH))
    directory_error_at: Mapped[datetime | None]
    # When to look for colleagues who lost their seat without going, as to a smaller renewal.
    review_at: Mapped[datetime | None]
    knows_of_waiting: Mapped[bool] = mapped_column(server_default=false())  # The owner was told.

    family: Mapped[Family] = relationship()
    vouched: Mapped[list["VouchedDomain"]] = relationship(
        cascade="all, delete-orphan", order_by="VouchedDomain.id"
    )

    @property
    def domains(self) -> list[str]:
        return [each.entry for each in self.vouched]

    @property
    def has_sign_in(self) -> bool:
        """Whether its provider may sign people in: the present owner stands for it, and may."""
        owner = self.family.owner
        return bool(self.provider) and self.provider_owner_id == owner.id and not owner.is_blocked

    def is_vouched_for(self, email: str) -> bool:
        return domains.covers(self.domains, email)

    @property
    def newcomers_type_id(self) -> int:
        return self.family.current_term.seating.type_or_first(self.type_id)

    @property
    def newcomers_type(self) -> SubscriptionType:
        return lookup.get_by_id(self.newcomers_type_id)

    @property
    def name(self) -> str:
        """What its people know it as. Staff have vouched for a domain, but not for a name."""
        first = domains.without_star(self.domains[0]) if self.vouched else None
        return self.family.name_in_mail or first or self.family.owner_in_mail

    @property
    def sign_in_path(self) -> str:
        return f"/login/company/{self.code}"

    @property
    def return_url(self) -> str:
        """Where its provider sends people back. Each has its own, so none can pose as another."""
        return urls.absolute(f"{self.sign_in_path}/return")

    @property
    def settings_path(self) -> str:
        return f"/families/{self.family_id}/company"


class VouchedDomain(Record):
    """A domain that staff say is the organisation's, written as `accounts.domains` does."""

    __tablename__ = "vouched_domains"
    __table_args__ = (UniqueConstraint("family_id", "entry"),)

    family_id: Mapped[int] = mapped_column(ForeignKey(Organisation.family_id))
    entry: Mapped[str] = mapped_column(String(EMAIL_LENGTH), index=True)


class NetworkBlock(Record):
    """One CIDR block of a licence's network. A network that is a range may take several."""

    __tablename__ = "network_blocks"

    family_id: Mapped[int] = mapped_column(ForeignKey(Organisation.family_id), index=True)
    network: Mapped[str] = mapped_column(String(80))  # As it is shown.
    # IPv6 addresses as 32 hexadecimal digits, so they sort as text. IPv4 is mapped into IPv6.
    first: Mapped[str] = mapped_column(String(32), index=True)
    last: Mapped[str] = mapped_column(String(32))


class DomainMember(Record):
    """Someone who took a seat because of their address at a vouched domain. It gives only one."""

    __tablename__ = "domain_members"
    __table_args__ = (UniqueConstraint("family_id", "mailbox"),)

    family_id: Mapped[int] = mapped_column(ForeignKey(Family.id))
    user_id: Mapped[int] = mapped_column(ForeignKey(User.id), index=True)
    mailbox: Mapped[str] = mapped_column(String(64))  # See `mailboxes.digest`.
    joined_at: Mapped[datetime]
    # When to ask for the address to be confirmed again. None after a company sign-in.
    due_at: Mapped[datetime | None] = mapped_column(index=True)
    is_asked: Mapped[bool] = mapped_column(default=False)

    family: Mapped[Family] = relationship()
    user: Mapped[User] = relationship()


class Colleague(Record):
    """One person in an organisation's directory, as SCIM sent them. It is not their account."""

    __tablename__ = "colleagues"
    __table_args__ = (
        UniqueConstraint("family_id", "user_name"),
        Index(None, "family_id", "id"),
        Index(None, "family_id", "external_id"),
        Index(None, "email", "family_id"),
        Index(None, "family_id", "waits_from"),
    )

    family_id: Mapped[int] = mapped_column(ForeignKey(Organisation.family_id))
    code: Mapped[str] = mapped_column(String(CODE_LENGTH), unique=True, default=new_code)
    user_name: Mapped[str] = mapped_column(String(ID_LENGTH))  # In lower case.
    external_id: Mapped[str | None] = mapped_column(String(ID_LENGTH))
    email: Mapped[str | None] = mapped_column(String(EMAIL_LENGTH))
    # See `mailboxes.digest`. It outlasts an erasure, so that erasing is no way round leaving.
    mailbox: Mapped[str | None] = mapped_column(String(64), index=True)
    resource: Mapped[dict[str, Any]] = mapped_column(JSON)  # What the directory is shown again.
    active_since: Mapped[datetime | None]  # None while they are deactivated.
    # Their place in the queue for a seat. It lies ahead if an invitation could not be sent yet.
    waits_from: Mapped[datetime | None]
    user_id: Mapped[int | None] = mapped_column(ForeignKey(User.id), index=True)  # Once seated.
    created_at: Mapped[datetime] = mapped_column(default=clock.now)
    updated_at: Mapped[datetime] = mapped_column(default=clock.now)

    user: Mapped[User | None] = relationship()

    def move_to(self, email: str | None) -> None:
        if email != self.email:
            self.email, self.mailbox = email, email and mailboxes.digest(email)


class LastRead(Base):
    """The last day on which a member read. Nothing else is kept of one person's reading."""

    __tablename__ = "last_reads"

    family_id: Mapped[int] = mapped_column(ForeignKey(Family.id), primary_key=True)
    user_id: Mapped[int] = mapped_column(ForeignKey(User.id), primary_key=True, index=True)
    day: Mapped[date]


class UsageMonth(Base):
    """How many of a family's members read in one month."""

    __tablename__ = "usage_months"

    family_id: Mapped[int] = mapped_column(ForeignKey(Family.id), primary_key=True)
    first_day: Mapped[date] = mapped_column(primary_key=True)
    readers: Mapped[int]
