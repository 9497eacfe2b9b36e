"""The tables of families, terms, seats and join links.

A `Family` has one `Term` for each parent subscription, and a term has `Seat` rows. The upper-case
constants, such as `OPEN` and `HELD`, are conditions for queries on those rows.
"""

from datetime import datetime
from enum import StrEnum
from typing import Any

from sqlalchemy import (
    JSON,
    CheckConstraint,
    Column,
    ColumnElement,
    ForeignKey,
    Index,
    String,
    Table,
    Text,
    UniqueConstraint,
    and_,
    case,
    exists,
    false,
    or_,
    text,
)
from sqlalchemy.orm import Mapped, mapped_column, relationship

from portal.accounts import addresses
from portal.accounts.models import Reservable, User
from portal.catalog.models import SubscriptionType
from portal.core import clock, urls
from portal.core.columns import Document
from portal.core.db import Base, Record, always_joined
from portal.core.text import CODE_LENGTH, EMAIL_LENGTH, NAME_LENGTH, NOTE_LENGTH, new_code
from portal.family.seating import Seating, adds_to_parent
from portal.subscriptions.models import Subscription

management = Table(
    "family_managers",
    Base.metadata,
    Column("family_id", ForeignKey("families.id"), primary_key=True),
    Column("user_id", ForeignKey(User.id), primary_key=True, index=True),
    # As the owner typed it. The owner is shown nothing else of the account.
    Column("email", String(EMAIL_LENGTH), nullable=False),
)


class Family(Reservable, Record):
    """One owner's run of terms.

    Lock the family before changing any of its seats.
    """

    __tablename__ = "families"

    owner_id: Mapped[int] = mapped_column(ForeignKey(User.id), index=True)
    plan_id: Mapped[int | None] = mapped_column(ForeignKey("plans.id"), index=True)
    name: Mapped[str | None] = mapped_column(String(NAME_LENGTH))
    offered_to_id: Mapped[int | None] = mapped_column(ForeignKey(User.id), index=True)
    created_at: Mapped[datetime] = mapped_column(default=clock.now)
    # The daily limit on invitations: how many went out, and since when.
    invitations_sent: Mapped[int] = mapped_column(default=0)
    invitations_since: Mapped[datetime | None]
    # Since when its members' reading has been watched, with no break such as a suspension.
    counted_since: Mapped[datetime | None] = mapped_column(default=clock.now)

    owner: Mapped[User] = relationship(foreign_keys=owner_id)
    offered_to: Mapped[User | None] = relationship(foreign_keys=offered_to_id)
    managers: Mapped[list[User]] = relationship(secondary=management, order_by=User.email)
    terms: Mapped[list["Term"]] = relationship(back_populates="family", order_by="Term.id")
    join_links: Mapped[list["JoinLink"]] = relationship(viewonly=True, order_by="JoinLink.id")

    @property
    def valid_terms(self) -> list["Term"]:
        """The terms that are not void, oldest first. Those that have ended are included."""
        return [term for term in self.terms if term.voided_at is None]

    @property
    def last_term(self) -> "Term":
        """The newest term that is not void, or the newest of all if every term is void."""
        return (self.valid_terms or self.terms)[-1]

    @property
    def current_term(self) -> "Term":
        """The running term, else the next one, else the last."""
        return next((term for term in self.valid_terms if not term.has_ended), self.last_term)

    @property
    def title(self) -> str:
        return self.name or self.current_term.subscription.type.title

    @property
    def is_organisation(self) -> bool:
        """Whether it is a company's or a campus's, and not a household's."""
        return self.current_term.is_organisations

    @property
    def sharer(self) -> str:
        """The name that invitees see as the sender: the family's own, else the owner's."""
        return self.name or self.owner.display_name

    @property
    def name_in_mail(self) -> str | None:
        """The family's own name, or None if it has none that may be mailed.

        Mail carries no words chosen by an owner who has only registered their address.
        """
        return addresses.words_in_mail(self.owner, self.name)

    @property
    def title_in_mail(self) -> str:
        return self.name_in_mail or self.current_term.subscription.type.title

    @property
    def owner_in_mail(self) -> str:
        return addresses.name_in_mail(self.owner)

    @property
    def url(self) -> str:
        return urls.absolute(f"/families/{self.id}")

    @property
    def has_ended(self) -> bool:
        return self.current_term.has_ended

    @property
    def end_at(self) -> datetime:
        """The latest end of a valid term. If all are void, the time when the last was voided."""
        ends = [term.subscription.end_at for term in self.valid_terms]
        return max(ends or [term.voided_at for term in self.terms if term.voided_at])


class Term(Record):
    """One parent subscription of a family, with the seating that it was sold with.

    A term is *void* once it was refunded, or stopped before its start. It then gives nothing, and
    does not count towards the family's end. A family's terms are in the order of their ids.
    """

    __tablename__ = "terms"

    family_id: Mapped[int] = mapped_column(ForeignKey(Family.id), index=True)
    subscription_id: Mapped[int] = mapped_column(ForeignKey(Subscription.id), unique=True)
    seating: Mapped[Seating] = mapped_column("plan", Document(Seating))
    # A company's or a campus's. It is stored, so that no edit of the catalog changes it.
    is_organisations: Mapped[bool] = mapped_column(server_default=false())
    # Whether this term takes over the members and invitations of the term before it.
    carries_over: Mapped[bool] = mapped_column(default=True)
    swaps_used: Mapped[int] = mapped_column(default=0)
    seats_opened: Mapped[int] = mapped_column(server_default="0")  # Counted only in a site licence.
    reminded_days_before: Mapped[int | None]  # Which renewal reminder was dealt with last.
    quoted_for: Mapped[datetime | None]  # The end for which the worker has no quote left to draft.
    grace_until: Mapped[datetime | None]  # When members' access ends, if the parent was stopped.
    voided_at: Mapped[datetime | None]  # Refunded, or stopped before its start.

    family: Mapped[Family] = relationship(back_populates="terms")
    subscription: Mapped[Subscription] = always_joined()

    @classmethod
    def of(
        cls, family: Family, parent: Subscription, seating: Seating, *, carries_over: bool = True
    ) -> "Term":
        is_organisations = seating.is_organisations(parent.type)
        return cls(
            family=family,
            subscription=parent,
            seating=seating,
            is_organisations=is_organisations,
            carries_over=carries_over,
        )

    @property
    def has_ended(self) -> bool:
        return self.subscription.has_ended

    @property
    def is_in_grace(self) -> bool:
        return self.grace_until is not None and clock.now() < self.grace_until

    @property
    def awaits_choice_of_people(self) -> bool:
        """Whether the owner can still change which of the previous term's people it takes over."""
        before = self.previous
        is_ahead = self.voided_at is None and not self.subscription.has_started
        return is_ahead and self.carries_over and before is not None and not before.has_ended

    def adds_to_owners_access(self, type_id: int) -> bool:
        """Return whether the owner gains anything by a seat of this type, and so may have one."""
        return not self.seating.has_passes and adds_to_parent(self.subscription.type, type_id)

    @property
    def seats_yet_to_open(self) -> int:
        return self.seating.total - self.seats_opened if self.seating.is_unlimited else 0

    @property
    def has_swaps_left(self) -> bool:
        """Whether `swaps_per_term` lets another member go. It limits only a running term."""
        limit = self.seating.swaps_per_term
        return limit is None or self.swaps_used < limit or not self.subscription.is_running

    @property
    def later_terms(self) -> list["Term"]:
        return [term for term in self.family.valid_terms if term.id > self.id]

    @property
    def onwards(self) -> list["Term"]:
        """This term, followed by the family's later valid terms."""
        return [self, *self.later_terms]

    @property
    def previous(self) -> "Term | None":
        """The nearest earlier term of the family that is not void."""
        return next((term for term in reversed(self.family.valid_terms) if term.id < self.id), None)


_later = Term.__table__.alias().c
IS_RENEWED = exists().where(
    _later.family_id == Term.family_id, _later.id > Term.id, _later.voided_at.is_(None)
)


# An unused seat is CREATED, whether it is open or someone is invited to it.
class SeatStatus(StrEnum):
    CREATED = "created"
    ACCEPTED = "accepted"
    CANCELED = "canceled"


def activation_path(code: str) -> str:
    return f"/activate/{code}"


_IS_HELD = text("status = 'accepted' AND NOT is_pass")  # `held` as SQL, for the index below.


class Seat(Reservable, Record):
    """One place in a term, which is open, reserved by an invitation, taken or canceled.

    A code is never reused. To give a place a new link, `seats.replace` cancels its row and inserts
    another, so one place may have many rows over time.
    """

    __tablename__ = "seats"
    __table_args__ = (
        CheckConstraint(
            "status <> 'accepted' OR (member_id IS NOT NULL AND subscription_id IS NOT NULL)",
            name="accepted",
        ),
        CheckConstraint("status <> 'created' OR member_id IS NULL", name="created"),
        # `overview` lists and counts a term's members by the first, and the rest by the second.
        Index("ix_seats_by_type", "term_id", "status", "type_id", "id"),
        Index("ix_seats_by_invitee", "term_id", "status", "invited_email", "id", "type_id"),
        Index(
            "uq_seats_one_per_member",
            "term_id",
            "type_id",
            "member_id",
            unique=True,
            sqlite_where=_IS_HELD,
            postgresql_where=_IS_HELD,
        ),
        # Copying rows term by term puts each predecessor before the seat that points to it.
        {"info": {"copy_order": ["term_id"]}},
    )

    term_id: Mapped[int] = mapped_column(ForeignKey(Term.id))
    type_id: Mapped[int] = mapped_column(ForeignKey(SubscriptionType.id))
    is_pass: Mapped[bool]
    code: Mapped[str] = mapped_column(String(CODE_LENGTH), unique=True, default=new_code)
    status: Mapped[SeatStatus] = mapped_column(default=SeatStatus.CREATED)
    member_id: Mapped[int | None] = mapped_column(ForeignKey(User.id), index=True)
    subscription_id: Mapped[int | None] = mapped_column(ForeignKey(Subscription.id), unique=True)
    # The same place in an earlier term. This one link keeps terms in step and old links working.
    predecessor_id: Mapped[int | None] = mapped_column(ForeignKey("seats.id"), unique=True)
    member_since: Mapped[datetime | None]  # When the member first joined. Renewals keep it.
    # Canceled and not replaced, because its member left when the term had no swaps left.
    is_closed: Mapped[bool] = mapped_column(default=False)
    # Its member's removal or leaving counted against the term's limit on swaps.
    was_swap: Mapped[bool] = mapped_column(server_default=false())
    # Once in a term, a place that was taken by mistake can be freed without counting as a swap.
    # This says that it has been. The seat that replaces this one inherits the flag.
    was_undone: Mapped[bool] = mapped_column(server_default=false())
    # It was imported with a child subscription that is not dated by the term's rule.
    has_own_dates: Mapped[bool] = mapped_column(server_default=false())
    # Canceled because the owner chose someone else to stay. Its holder was not removed.
    is_left_out: Mapped[bool] = mapped_column(server_default=false())
    invited_email: Mapped[str | None] = mapped_column(String(EMAIL_LENGTH), index=True)
    invited_name: Mapped[str | None] = mapped_column(String(NAME_LENGTH))
    invited_search_text: Mapped[str | None] = mapped_column(Text)
    invitation_message: Mapped[str | None] = mapped_column(String(NOTE_LENGTH))
    invited_at: Mapped[datetime | None]
    mailed_at: Mapped[datetime | None]  # When the invitation or its reminder was last sent.
    times_resent: Mapped[int] = mapped_column(default=0)
    has_bounced: Mapped[bool] = mapped_column(server_default=false())
    remind_at: Mapped[datetime | None] = mapped_column(index=True)
    note: Mapped[str | None] = mapped_column(String(NOTE_LENGTH))
    created_at: Mapped[datetime] = mapped_column(default=clock.now)
    updated_at: Mapped[datetime] = mapped_column(default=clock.now, onupdate=clock.now)
    listed_at: Mapped[datetime | None]  # When its link was last in an export or on a printed card.
    shared_at: Mapped[datetime | None]  # When "Share a place" last showed its link.
    sent_at: Mapped[datetime | None]  # When it was last copied, sent by an app or shown as QR code.
    opened_at: Mapped[datetime | None]
    accepted_at: Mapped[datetime | None]
    canceled_at: Mapped[datetime | None]
    expires_at: Mapped[datetime | None]

    term: Mapped[Term] = relationship()
    type: Mapped[SubscriptionType] = relationship()
    member: Mapped[User | None] = relationship()
    subscription: Mapped[Subscription | None] = relationship()

    @property
    def family(self) -> Family:
        return self.term.family

    @property
    def path(self) -> str:
        return activation_path(self.code)

    @property
    def url(self) -> str:
        return urls.absolute(self.path)

    @property
    def is_open(self) -> bool:
        """Whether the seat is unused and nobody is invited to it."""
        return self.status is SeatStatus.CREATED and self.invited_email is None

    @property
    def is_invited(self) -> bool:
        return self.status is SeatStatus.CREATED and self.invited_email is not None

    @property
    def handed_out_signs(self) -> tuple[bool, ...]:
        """Which of the `HANDED_OUT_SIGNS` it shows. The greater tuple is the surer sign."""
        return tuple(getattr(self, column.key) is not None for column in HANDED_OUT_COLUMNS)

    @property
    def is_handed_out(self) -> bool:
        return any(self.handed_out_signs)

    @property
    def has_left_the_page(self) -> bool:
        """Whether its link was opened, copied or printed, and not only shown or given a note."""
        return bool(self.opened_at or self.sent_at or self.listed_at)

    @property
    def is_sent_singly(self) -> bool:
        """Whether it shows any sign but the weakest, which is to be in a pile of cards."""
        return bool(self.opened_at or self.sent_at or self.note or self.shared_at)

    @property
    def holder_name(self) -> str | None:
        """The member's or invitee's name: their own, else the one that the owner typed."""
        return (self.member and self.member.name) or self.invited_name

    @property
    def link_has_expired(self) -> bool:
        return self.expires_at is not None and self.expires_at <= clock.now()


def link_expired(at: datetime) -> ColumnElement[bool]:
    return and_(Seat.expires_at.is_not(None), Seat.expires_at <= at)


def held(seat: Any) -> ColumnElement[bool]:
    """Return the condition that a seat is taken for the whole term, so its holder is a member.

    A used pass does not match: it is only spent. `seat` is `Seat` or an alias of it.
    """
    return and_(seat.status == SeatStatus.ACCEPTED, ~seat.is_pass)


OPEN = and_(Seat.status == SeatStatus.CREATED, Seat.invited_email.is_(None))
INVITED = and_(Seat.status == SeatStatus.CREATED, Seat.invited_email.is_not(None))
BOUNCED = and_(INVITED, Seat.has_bounced)
TAKEN = Seat.status == SeatStatus.ACCEPTED
HELD = held(Seat)  # TAKEN, less the passes.
# What says that someone was given an unused link, the surest first. See `handing_out`.
HANDED_OUT_COLUMNS = (Seat.opened_at, Seat.sent_at, Seat.note, Seat.shared_at, Seat.listed_at)
# Sorted by these, untouched seats come first.
HANDED_OUT_SIGNS = tuple(column.is_not(None) for column in HANDED_OUT_COLUMNS)
HANDED_OUT = or_(*HANDED_OUT_SIGNS)
# How sure the surest sign is, from 5 down to 0 for an untouched link.
SURENESS = case(
    *((sign, len(HANDED_OUT_SIGNS) - index) for index, sign in enumerate(HANDED_OUT_SIGNS)), else_=0
)


class JoinLink(Record):
    """A link that hands out a family's next open seat of one child type, in its current term."""

    __tablename__ = "join_links"
    __table_args__ = (UniqueConstraint("family_id", "type_id"),)

    family_id: Mapped[int] = mapped_column(ForeignKey(Family.id))
    type_id: Mapped[int] = mapped_column(ForeignKey(SubscriptionType.id))
    code: Mapped[str] = mapped_column(String(CODE_LENGTH), unique=True, default=new_code)
    domains: Mapped[list[str]] = mapped_column(JSON)

    family: Mapped[Family] = relationship()
    type: Mapped[SubscriptionType] = relationship()

    @property
    def path(self) -> str:
        return f"/join/{self.code}"

    @property
    def url(self) -> str:
        return urls.absolute(self.path)


class FormerJoinLink(Base):
    """The code of a join link that was replaced or switched off.

    It is kept so that someone who opens the old link is not taken to be guessing codes.
    """

    __tablename__ = "former_join_links"

    code: Mapped[str] = mapped_column(String(CODE_LENGTH), primary_key=True)
