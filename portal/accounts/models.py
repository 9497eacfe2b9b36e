"""The tables of users, their former addresses, tokens, mailed links and throttle counts."""

from datetime import datetime
from enum import StrEnum
from uuid import UUID, uuid4

from sqlalchemy import JSON, BigInteger, ForeignKey, Index, String, Text, UniqueConstraint, false
from sqlalchemy.orm import Mapped, mapped_column, relationship

from portal.core import clock
from portal.core.db import Base, Record, enum_column
from portal.core.i18n import _
from portal.core.text import CODE_LENGTH, EMAIL_LENGTH, NAME_LENGTH, NOTE_LENGTH, new_code

SUBJECT_LENGTH = 255  # OpenID Connect Core, section 2.


class Role(StrEnum):
    SUPPORT = "support"
    ADMIN = "admin"


class User(Record):
    """An account, of a customer or of staff. Staff have a `role`."""

    __tablename__ = "users"

    uuid: Mapped[UUID] = mapped_column(unique=True, default=uuid4)
    email: Mapped[str] = mapped_column(String(EMAIL_LENGTH), unique=True)
    password_hash: Mapped[str | None] = mapped_column(String(200))
    password_changed_at: Mapped[datetime | None]
    first_name: Mapped[str | None] = mapped_column(String(NAME_LENGTH))
    last_name: Mapped[str | None] = mapped_column(String(NAME_LENGTH))
    search_text: Mapped[str] = mapped_column(Text)
    locale: Mapped[str | None] = mapped_column(String(10))
    role: Mapped[Role | None]
    source: Mapped[str] = mapped_column(String(NAME_LENGTH))
    created_at: Mapped[datetime] = mapped_column(default=clock.now)
    confirmed_at: Mapped[datetime | None]
    reconfirmed_at: Mapped[datetime | None]  # When it last used a mailed link, after the first.
    signed_in_at: Mapped[datetime | None]
    erased_at: Mapped[datetime | None]
    # Others sent something to this address, so it must be confirmed before it can be changed.
    address_is_relied_on: Mapped[bool] = mapped_column(default=False)
    # Whoever made the account chose how to sign in to it, and has not proved their address.
    is_self_registered: Mapped[bool] = mapped_column(server_default=false())
    # Set while the account is blocked, and kept after its erasure. See `mailboxes.digest`.
    blocked_mailbox: Mapped[str | None] = mapped_column(String(64), index=True)
    # No foreign key: a restore copies rows by id, and the kept account may be the later one.
    merged_into_id: Mapped[int | None] = mapped_column(index=True)
    remp_id: Mapped[int | None] = mapped_column(BigInteger)  # If it was imported from REMP CRM.
    # It got a token with no sign-in here: from REMP CRM, or from the API call that made it.
    signed_in_elsewhere: Mapped[bool] = mapped_column(server_default=false())
    staff_note: Mapped[str | None] = mapped_column(String(NOTE_LENGTH))
    # The terms on which it buys on invoice. Without days of its own, the site's apply.
    days_to_pay: Mapped[int | None]
    invoice_email: Mapped[str | None] = mapped_column(String(EMAIL_LENGTH))
    may_order_on_invoice: Mapped[bool] = mapped_column(server_default=false())
    declines_ending_mail: Mapped[bool] = mapped_column(server_default=false())

    # What Flask-Login asks of a user.
    is_active = True
    is_authenticated = True
    is_anonymous = False

    def get_id(self) -> str:
        return str(self.uuid)

    @property
    def is_only_registered(self) -> bool:
        """Whether the account was self-registered and its address is still unconfirmed.

        Such an account may belong to someone other than the holder of its address. See `addresses`.
        """
        return self.is_self_registered and self.confirmed_at is None

    @property
    def last_proved_at(self) -> datetime | None:
        """When someone in the account last showed that they read its address's mail."""
        return self.confirmed_at and max(
            self.confirmed_at, self.reconfirmed_at or self.confirmed_at
        )

    @property
    def must_confirm(self) -> bool:
        """Whether something under this address is kept from the account until it is confirmed."""
        return self.is_only_registered and self.address_is_relied_on

    @property
    def is_unclaimed(self) -> bool:
        """Whether a guest's order made the account, and nobody has signed in to it."""
        return self.source == "shop" and self.signed_in_at is None

    @property
    def is_blocked(self) -> bool:
        return self.blocked_mailbox is not None

    @property
    def name(self) -> str:
        return " ".join(filter(None, [self.first_name, self.last_name]))

    @property
    def display_name(self) -> str:
        if self.merged_into_id:
            return _("A merged account")
        return _("An erased account") if self.erased_at else self.name or self.email

    @property
    def shown_address(self) -> str:
        return self.display_name if self.erased_at else self.email

    @property
    def name_and_address(self) -> str:
        return f"{self.name} ({self.email})" if self.name else self.shown_address


class Reservable:
    """A mixin for rows that can be reserved for the holder of an address.

    `addresses.reserve` sets `awaits_proof`, and `privacy.reserved_rows` then hides the row.
    """

    awaits_proof: Mapped[bool] = mapped_column(server_default=false())


class FormerAddress(Record):
    """An email address that an account used to have, and when it gave it up."""

    __tablename__ = "former_addresses"

    user_id: Mapped[int] = mapped_column(ForeignKey(User.id), index=True)
    email: Mapped[str] = mapped_column(String(EMAIL_LENGTH), index=True)
    was_confirmed: Mapped[bool]
    given_up_at: Mapped[datetime]

    user: Mapped[User] = relationship()


class Identity(Record):
    """A company's account that opens a user's. Its provider knows it by issuer and subject."""

    __tablename__ = "identities"
    __table_args__ = (UniqueConstraint("issuer", "subject"),)

    user_id: Mapped[int] = mapped_column(ForeignKey(User.id), index=True)
    issuer: Mapped[str] = mapped_column(String(NOTE_LENGTH))
    subject: Mapped[str] = mapped_column(String(SUBJECT_LENGTH))
    email: Mapped[str] = mapped_column(String(EMAIL_LENGTH))  # That it was connected under.
    company: Mapped[str] = mapped_column(String(EMAIL_LENGTH))  # What the user knows it as.
    # The code of the mailed link by which the account's holder is to agree. Until then it is void.
    awaits_link: Mapped[str | None] = mapped_column(String(CODE_LENGTH), index=True)
    created_at: Mapped[datetime] = mapped_column(default=clock.now)

    user: Mapped[User] = relationship()


class UserToken(Base):
    """One sign-in, in a browser or through the API."""

    __tablename__ = "user_tokens"

    digest: Mapped[str] = mapped_column(String(64), primary_key=True)
    user_id: Mapped[int] = mapped_column(ForeignKey(User.id), index=True)
    expires_at: Mapped[datetime]
    passed_two_step: Mapped[bool] = mapped_column(default=False)
    is_from_remp: Mapped[bool] = mapped_column(server_default=false())

    user: Mapped[User] = relationship()


class Purpose(StrEnum):
    """What a mailed link does when it is used."""

    SIGN_IN = "sign_in"
    RESET_PASSWORD = "reset_password"  # noqa: S105
    CONFIRM_ADDRESS = "confirm_address"
    CHANGE_ADDRESS = "change_address"
    INVITATION = "invitation"
    APPROVE_MOVE = "approve_move"  # Staff asked for it. It never signs in.
    COMPANY_SIGN_IN = "company_sign_in"  # It lets an `Identity` open the account.


class MailedLink(Record):
    """A link that works once. Its code is worth nothing without the signature in the mail."""

    __tablename__ = "mailed_links"

    code: Mapped[str] = mapped_column(String(CODE_LENGTH), unique=True, default=new_code)
    purpose: Mapped[Purpose] = mapped_column(enum_column(Purpose, checked=False))
    # An invitation has none: it is for an address, which may have no account yet.
    user_id: Mapped[int | None] = mapped_column(ForeignKey(User.id), index=True)
    email: Mapped[str] = mapped_column(String(EMAIL_LENGTH), index=True)  # Where it was sent.
    leads_to: Mapped[str | None] = mapped_column(String(NOTE_LENGTH))
    payment_id: Mapped[int | None]  # Of the purchase or the gift that its page shows.
    new_email: Mapped[str | None] = mapped_column(String(EMAIL_LENGTH))  # Of a move to approve.
    expires_at: Mapped[datetime]

    user: Mapped[User | None] = relationship()

    @property
    def new_email_to_show(self) -> str | None:
        """The new address, masked for an old one that was never proved and may be a stranger's."""
        if self.new_email is None or (self.user and self.user.confirmed_at):
            return self.new_email
        name, _at, domain = self.new_email.rpartition("@")
        return f"{name[:2]}…@{domain}"

    @staticmethod
    def path_of(code: str) -> str:
        return f"/link/{code}"

    @staticmethod
    def approval_path_of(code: str) -> str:
        return f"/move/{code}"

    @staticmethod
    def agreement_path_of(code: str) -> str:
        return f"/login/company/agree/{code}"

    @property
    def path(self) -> str:
        if self.purpose is Purpose.COMPANY_SIGN_IN:
            return self.agreement_path_of(self.code)
        if self.purpose is Purpose.APPROVE_MOVE:
            return self.approval_path_of(self.code)
        return self.path_of(self.code)


class ApiToken(Record):
    """A key with which another program may call the API endpoints that it was allowed."""

    __tablename__ = "api_tokens"

    name: Mapped[str] = mapped_column(String(NAME_LENGTH))
    digest: Mapped[str] = mapped_column(String(64), unique=True)
    endpoints: Mapped[list[str]] = mapped_column(JSON)
    allows_all: Mapped[bool]
    # A digest of the request that made the token, so that a repeat makes no second one.
    request_key: Mapped[str | None] = mapped_column(String(64), unique=True, index=True)
    used_at: Mapped[datetime | None]
    revoked_at: Mapped[datetime | None]
    created_at: Mapped[datetime] = mapped_column(default=clock.now)

    def allows(self, endpoint: str) -> bool:
        return self.allows_all or endpoint in self.endpoints


class Strike(Record):
    """One event that a throttle counts."""

    __tablename__ = "strikes"
    __table_args__ = (Index(None, "key", "expires_at"),)

    key: Mapped[str] = mapped_column(String(64))
    expires_at: Mapped[datetime] = mapped_column(index=True)
