"""The `family/*` endpoints, with which a user lists, takes, invites to and frees seats."""

from dataclasses import dataclass
from typing import IO, Annotated, Self

from pydantic import BaseModel, Field

from portal.accounts.actors import Actor, ActorKind
from portal.accounts.models import User
from portal.api.endpoints import Endpoints, Ok
from portal.api.subscriptions import Held
from portal.core.db import MAX_ID, db
from portal.core.input.fields import Email, Id, Message, Name, ShownTime
from portal.core.transactions import transaction
from portal.family import activation, permissions, queries, removals_and_swaps, seats
from portal.family.inviting import invitation_lists, invitations, whole_lists
from portal.family.inviting.invitation_mail import Invitee
from portal.family.models import Family, Seat, SeatStatus
from portal.family.renewing import seat_chain
from portal.http import expired_links, guessing
from portal.http.audience import Audience
from portal.subscriptions.models import Kind
from portal.tables.limits import MAX_COLUMNS
from portal.tables.lists import people
from portal.tables.lists.people import Choices, Reason

api = Endpoints()


class SeatFilter(BaseModel):
    status: SeatStatus | None = None
    family_id: Id | None = None
    limit: Id | None = None
    offset: Annotated[int, Field(ge=0, le=MAX_ID)] = 0


class SeatCode(BaseModel):
    code: str


class Invitation(SeatCode):
    email: Email
    name: Name | None = None
    message: Message | None = None


class Release(SeatCode):
    """With `stays_manager`, an owner removes a member who is a manager and leaves them one."""

    stays_manager: bool = False


class ListOptions(BaseModel):
    """How to read the list. Columns count from 1, and a name column of 0 means none.

    With `remove_others`, members and invitees of the child type who are not on the list go.
    """

    dry_run: bool = False
    remove_others: bool = False
    family_id: Id | None = None
    subscription_type_code: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    email_column: Annotated[int, Field(ge=1, le=MAX_COLUMNS)] | None = None
    name_column: Annotated[int, Field(ge=0, le=MAX_COLUMNS)] | None = None
    last_name_column: Annotated[int, Field(ge=0, le=MAX_COLUMNS)] | None = None


# These two are no models, since a list has many and a model takes several times the memory.
@dataclass(slots=True)
class Invited:
    email: str
    name: str | None


@dataclass(slots=True)
class SkippedRow:
    row: int
    value: str
    reason: Reason


class ListResult(Ok):
    invited: list[Invited]
    skipped: list[SkippedRow]
    # Only with `remove_others`.
    removed: list[Invited] | None = Field(default=None, exclude_if=lambda gone: gone is None)
    # The invited who were removed, left or had an invitation withdrawn. Left out if there are none.
    former: list[str] = Field(default=[], exclude_if=lambda emails: not emails)
    # How many invitations took a link that may have been handed out. Left out if none did.
    links_reused: int = Field(default=0, exclude_if=lambda count: not count)


class ShownSeat(BaseModel):
    """A seat. `master_user_id` is its family's owner, and `slave_user_id` is its member."""

    code: str
    master_user_id: int
    status: SeatStatus
    subscription_type_code: str
    slave_user_id: int | None
    created_at: ShownTime
    updated_at: ShownTime
    opened_at: ShownTime | None
    accepted_at: ShownTime | None
    canceled_at: ShownTime | None
    expires_at: ShownTime | None
    url: str
    family_id: int
    master_subscription_id: int
    invited_email: str | None
    note: str | None

    @classmethod
    def from_seat(cls, seat: Seat) -> Self:
        return cls(
            code=seat.code,
            master_user_id=seat.family.owner_id,
            status=seat.status,
            subscription_type_code=seat.type.code,
            slave_user_id=seat.member_id,
            created_at=seat.created_at,
            updated_at=seat.updated_at,
            opened_at=seat.opened_at,
            accepted_at=seat.accepted_at,
            canceled_at=seat.canceled_at,
            expires_at=seat.expires_at,
            url=seat.url,
            family_id=seat.term.family_id,
            master_subscription_id=seat.term.subscription_id,
            invited_email=seat.invited_email,
            note=seat.note,
        )


class Seats(Ok):
    codes: list[ShownSeat]


class Activated(Ok):
    code: str
    subscription: Held


@api.route("family/list", Audience.USER_TOKEN, "GET")
def list_seats(user: User, given: SeatFilter) -> Seats:
    """List the seats that the user owns, or those of a family they manage, last changed first."""
    expired_links.replace_for(user)
    families = permissions.is_owned_by(user)
    if given.family_id:
        families = Family.id == permissions.get_manageable(user, given.family_id).id
    query = queries.all_seats(families).limit(given.limit).offset(given.offset)
    if given.status:
        query = query.where(Seat.status == given.status)
    return Seats(codes=[ShownSeat.from_seat(seat) for seat in db.session.scalars(query)])


@api.route("family/activate", Audience.USER_TOKEN, "POST")
def activate(user_id: int, given: SeatCode) -> Activated:
    """Take the seat that has this code."""
    with guessing.throttle_code_lookup(given.code, user_id), transaction():
        code = seats.parse_code(given.code)
        child = activation.activate_by_code(code, user_id, by=Actor(ActorKind.CUSTOMER, user_id))
    held = Held(
        id=child.id,
        start_at=child.start_at,
        end_at=child.end_at,
        code=child.facts.type_code,
        access=child.facts.access,
        name=child.facts.type_name,
        label=child.facts.type_name,
        type=Kind.FAMILY,
        is_paid=child.facts.seating.is_paid,
    )
    return Activated(code=code, subscription=held)


@api.route("family/invite", Audience.USER_TOKEN, "POST")
def invite(user: User, given: Invitation) -> ShownSeat:
    """Reserve one of the user's seats for an address, and mail it an invitation."""
    seat = guessing.seat(given.code, user)
    with transaction():
        permissions.require_manageable_seat(user, seat)
        invitee = Invitee(given.email, given.name or None)
        invited = invitations.invite(seat, invitee, message=given.message, by=Actor.customer(user))
        return ShownSeat.from_seat(invited)


@api.route("family/release", Audience.USER_TOKEN, "POST")
def release(user: User, given: Release) -> Ok:
    """Free a seat: remove its member or leave it, withdraw its invitation, or replace its link."""
    seat = guessing.seat(given.code, user)
    with transaction():
        if not permissions.is_own_seat(user, seat_chain.lock_current(seat)):
            permissions.require_manageable_seat(user, seat)
        stays_manager = given.stays_manager and seat.family.owner == user
        removals_and_swaps.free(seat, by=Actor.customer(user), stays_manager=stays_manager)
    return Ok()


@api.route("family/invite-list", Audience.USER_TOKEN, "POST")
def invite_list(user: User, given: ListOptions, file: IO[bytes]) -> ListResult:
    """Invite the people in the request's body: a CSV, TSV, text, XLSX, ODS or vCard file."""
    expired_links.replace_for(user)
    family = (
        permissions.get_manageable(user, given.family_id)
        if given.family_id
        else permissions.get_only_running(user)
    )
    type_id = invitation_lists.child_type_id(family, given.subscription_type_code)
    listed = people.read(file, Choices(**given.model_dump(include=set(Choices._fields))))
    others = (
        whole_lists.find_absentees(family, type_id, listed, sender=user).people
        if given.remove_others
        else []
    )
    going = [each.seat_id for each in others]
    if given.dry_run:
        sorted_out = invitation_lists.split_into_new_and_skipped(
            family, type_id, listed, remove=going
        )
    else:
        sorted_out = invitation_lists.invite(
            family, type_id, listed, message=None, by=Actor.customer(user), remove=going
        )
    return ListResult(
        invited=[Invited(email=each.email, name=each.name) for each in sorted_out.people],
        removed=[Invited(e.email, e.name) for e in others] if given.remove_others else None,
        former=[each.email for each in sorted_out.former],
        links_reused=sorted_out.links_reused,
        skipped=[SkippedRow(**each._asdict()) for each in sorted_out.skipped],
    )
