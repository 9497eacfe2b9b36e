"""Working out a term's seats from REMP's requests, on top of those that an earlier run made.

A seat is a dict of column values here, and nothing is written. A seat only ever moves forward, from
open to taken to canceled, so a later run undoes nothing that has happened here meanwhile.
"""

import hashlib
import hmac
import re
from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from flask import current_app

from portal.core import clock
from portal.core.text import CODE_LENGTH, NOTE_LENGTH, new_code
from portal.family import seats
from portal.family.models import SeatStatus
from portal.family.seating import Seating
from portal.remp.remarks import Remark
from portal.remp.source import Row
from portal.remp.steps import Item, text_of

_ORDER = list(SeatStatus)
_STATUSES = {status.value: status for status in SeatStatus}
_EMPTY = dict.fromkeys(
    (
        "id member_id subscription_id predecessor_id member_since invited_email note opened_at "
        "accepted_at canceled_at expires_at"
    ).split()
) | {"status": SeatStatus.CREATED, "is_closed": False, "has_own_dates": False}
COLUMNS = [*_EMPTY, "term_id", "type_id", "is_pass", "code", "created_at", "updated_at"]


@dataclass
class Draft:
    """A term as it is about to be written."""

    item: Item
    parent: Row  # REMP's.
    period: Any  # The parent subscription here.
    seating: Seating
    seats: list[Row] = field(default_factory=list)
    id: int = 0  # Until it is written.
    family_id: int = 0
    previous: "Draft | None" = None

    @property
    def is_void(self) -> bool:
        return bool(self.period.end_at == self.period.start_at)

    @property
    def has_ended(self) -> bool:
        return not is_unended(self.period)


@dataclass
class Known:
    """What a batch's seats refer to."""

    member_types: dict[int, int]  # By REMP's id of the type.
    children: dict[int, int]  # The ids of subscriptions here, by REMP's.
    periods: dict[int, Any]  # Subscriptions here, by their id.
    erased: set[int]  # The ids of erased accounts.
    taken_codes: set[str]
    seated: set[int]  # The subscriptions that have a seat or are a parent.


def is_unended(period: Any) -> bool:
    return bool(period.end_at > max(period.start_at, clock.now()))


def code_of(request: Row) -> str:
    return (request["code"] or "").strip().lower()


def fill(draft: Draft, known: Known) -> None:
    """Give the draft a seat for each request, and as many open ones as its seating then lacks."""
    present = {seat["code"]: seat for seat in draft.seats}
    requested: dict[str, Row] = {}
    for request in draft.parent["requests"]:
        type_id = known.member_types.get(request["subscription_type_id"])
        if type_id is None:
            draft.item.note(Remark.NEEDS_ROW, _name(request))
            continue
        code = _usable_code(
            draft,
            request,
            present.keys() - requested.keys() if code_of(request) in requested else present,
            known,
        )
        if code not in present:
            present[code] = _new_seat(draft, type_id, code, request["created_at"])
            draft.seats.append(present[code])
        requested[code] = request
        _advance(draft, present[code], request, known)
    members: set[tuple[int, int]] = set()
    for seat in draft.seats:
        _make_consistent(draft, seat, requested.get(seat["code"]), members, known)
    _open_or_cancel_the_rest(draft, requested)


def _name(request: Row | None) -> str:
    return f"family_requests {request['id']}" if request else ""


def _usable_code(draft: Draft, request: Row, own: Any, known: Known) -> str:
    """Return the request's code, or else one that every run derives anew and nobody can guess."""
    code = code_of(request)
    if code in own or (re.fullmatch(seats.CODE_PATTERN, code) and code not in known.taken_codes):
        known.taken_codes.add(code)
        return code
    if request["status"] == "created":
        draft.item.note(Remark.NEW_LINK, _name(request))
    key = current_app.config["SECRET_KEY"].encode()
    return hmac.new(key, _name(request).encode(), hashlib.sha256).hexdigest()[:CODE_LENGTH]


def _new_seat(draft: Draft, type_id: int, code: str, created_at: Any = None) -> Row:
    made = created_at or draft.period.created_at
    own = {
        "type_id": type_id,
        "code": code,
        "is_pass": draft.seating.has_passes,
        "term_id": draft.id,
    }
    return _EMPTY | own | {"created_at": made, "updated_at": made}


def _advance(draft: Draft, seat: Row, request: Row, known: Known) -> None:
    status = _STATUSES.get(request["status"], SeatStatus.CANCELED)
    child = known.periods.get(known.children.get((request["child"] or {}).get("id", 0), 0))
    if _ORDER.index(status) > _ORDER.index(seat["status"]):
        seat |= {"status": status, "canceled_at": request["canceled_at"]}
        if child and child.id not in known.seated:
            known.seated.add(child.id)
            accepted_at = request["accepted_at"] or child.created_at
            seat |= {
                "subscription_id": child.id,
                "accepted_at": accepted_at,
                "member_since": accepted_at,
            }
    elif (
        status is SeatStatus.ACCEPTED and child and seat["subscription_id"] not in (None, child.id)
    ):
        draft.item.note(Remark.CHANGED_HERE, _name(request))
    seat["note"] = text_of(request["note"], NOTE_LENGTH) or seat["note"]
    seat["opened_at"] = seat["opened_at"] or request["opened_at"]
    seat["expires_at"] = request["expires_at"]
    seat["updated_at"] = max(request["updated_at"] or seat["updated_at"], seat["updated_at"])


def _make_consistent(
    draft: Draft, seat: Row, request: Row | None, members: set[tuple[int, int]], known: Known
) -> None:
    """Make the seat obey the portal's rules, without changing anyone's dates.

    Where it cannot hold its member's subscription, that subscription goes on by itself.
    """
    child = known.periods.get(seat["subscription_id"])
    remark = None
    if child:
        seat["member_id"] = child.user_id
    if draft.is_void:
        seat |= {"status": SeatStatus.CANCELED, "is_closed": False}
    elif seat["status"] is SeatStatus.ACCEPTED and child is None:
        seat["status"], remark = SeatStatus.CANCELED, Remark.NO_CHILD
    elif seat["status"] is SeatStatus.ACCEPTED and child:
        remark = _seat_member(draft, seat, child, members, known)
    if seat["status"] is SeatStatus.CANCELED:
        seat["canceled_at"] = seat["canceled_at"] or seat["updated_at"]
        if child and is_unended(child):
            seat["subscription_id"] = None
            remark = remark or Remark.OUTLIVES_SEAT
    if known.erased & {seat["member_id"], draft.period.user_id}:
        seat["note"] = None  # REMP keeps it.
    if remark:
        draft.item.note(remark, _name(request))


def _seat_member(
    draft: Draft, seat: Row, child: Any, members: set[tuple[int, int]], known: Known
) -> Remark | None:
    """Fit a taken seat to its child subscription, and return what the report should say of it."""
    if child.type_id != seat["type_id"] and child.type_id in known.member_types.values():
        _retype(draft, seat, child.type_id)
    dates = (draft.period.start_at, draft.period.end_at)
    seat["has_own_dates"] = seat["is_pass"] or (child.start_at, child.end_at) != dates
    if seat["is_pass"]:
        return None
    if (child.user_id, seat["type_id"]) in members:
        seat |= {"status": SeatStatus.CANCELED, "is_closed": True}
        return Remark.SECOND_SEAT
    members.add((child.user_id, seat["type_id"]))
    still_matters = is_unended(child) or not draft.has_ended
    return Remark.OWN_DATES if seat["has_own_dates"] and still_matters else None


def _retype(draft: Draft, seat: Row, type_id: int) -> None:
    """Give a seat the type that its member's subscription has, which staff changed in REMP."""
    counts = Counter(draft.seating.counts) - Counter([seat["type_id"]]) + Counter([type_id])
    draft.seating = draft.seating.model_copy(update={"counts": dict(counts)})
    seat["type_id"] = type_id


def _open_or_cancel_the_rest(draft: Draft, requested: dict[str, Row]) -> None:
    if draft.is_void:
        return
    in_use = [e for e in draft.seats if e["status"] is not SeatStatus.CANCELED or e["is_closed"]]
    counts = Counter(seat["type_id"] for seat in in_use)
    wanted = Counter(draft.seating.counts)
    # REMP may since have made a request for a place that an earlier run opened by itself.
    spare = [seat for seat in in_use if _is_open(seat) and seat["code"] not in requested]
    for seat in sorted(spare, key=lambda each: bool(each["opened_at"] or each["note"])):
        if counts[seat["type_id"]] > wanted[seat["type_id"]]:
            counts[seat["type_id"]] -= 1
            seat |= {"status": SeatStatus.CANCELED, "canceled_at": clock.now()}
    draft.seats += [_new_seat(draft, key, new_code()) for key in (wanted - counts).elements()]
    draft.seating = draft.seating.model_copy(update={"counts": dict(wanted | counts)})


def _is_open(seat: Row) -> bool:
    return seat["status"] is SeatStatus.CREATED and not seat["invited_email"]


def link(draft: Draft) -> None:
    """Point the seats at the same places in the term before: by member, then open ones in order.

    An ended term's links are dead in REMP, and must not come to life through a successor.
    """
    earlier = draft.previous
    while earlier and earlier.is_void:
        earlier = earlier.previous
    for seat in draft.seats:
        seat["predecessor_id"] = None
    if earlier is None or draft.seating.has_passes or earlier.seating.has_passes:
        return
    waiting: dict[tuple[Any, ...], list[Row]] = {}
    for seat in reversed(earlier.seats):
        is_alive = seat["status"] is SeatStatus.CREATED and not earlier.has_ended
        if is_alive or seat["status"] is SeatStatus.ACCEPTED:
            waiting.setdefault(_place(seat), []).append(seat)
    for seat in draft.seats:
        if seat["status"] is not SeatStatus.CANCELED and (same := waiting.get(_place(seat))):
            before = same.pop()
            seat["predecessor_id"] = before["id"]
            seat["member_since"] = before["member_since"]


def _place(seat: Row) -> tuple[Any, ...]:
    return seat["type_id"], seat["member_id"] or seat["invited_email"]
