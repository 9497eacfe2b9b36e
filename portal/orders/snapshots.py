"""What an order remembers: the terms that its buyer accepted, and the plan as it was before."""

from datetime import datetime

from pydantic import BaseModel, ConfigDict

from portal.catalog.intro import Intro
from portal.core.extension import Extension
from portal.core.input.fields import WrittenLength
from portal.family.seating import Seating


class AcceptedTerms(BaseModel):
    """What stood beside the order button, and when the buyer pressed it."""

    model_config = ConfigDict(frozen=True)

    accepted_at: datetime
    locale: str
    total: int
    length: WrittenLength | None  # None for added seats, which end with their term.
    next_amount: int | None  # These two are None unless the order renews.
    next_charge_at: datetime | None
    terms_url: str | None
    privacy_url: str | None
    withdrawal_days: int
    is_trial: bool = False  # `length` is then the trial's.
    # These three are for an order with an intro.
    renewal_length: WrittenLength | None = None
    full_amount: int | None = None
    intro_periods_left: int = 0


class Choice(BaseModel):
    """What a plan was to go on with, before an order chose something else."""

    type_id: int
    length: WrittenLength
    seats: Seating | None
    billed_like_id: int | None
    last_price_id: int
    was_on: bool
    switches: int
    intro: Intro | None = None


class Before(BaseModel):
    """What undoing an order puts back."""

    periods: list[tuple[int, datetime, datetime]] = []  # Those that it ended: id, start and end.
    put_off: list[tuple[int, datetime]] = []  # Free time that it moved back: the id and old start.
    has_decided: bool = False  # Whether it said what the plan goes on with.
    choice: Choice | None = None  # What that was before. None if the plan was new.


class Interruption(BaseModel):
    """What a suspension, a refund or a failed debit ended, so that it can be given back."""

    periods: list[tuple[int, datetime, datetime]] = []  # The id, start and end of each.
    # The later periods that keep their dates meanwhile: the id, start and `queued_by` of each.
    held_back: list[tuple[int, datetime, Extension]] = []
    seats_canceled_at: datetime | None = None  # For added seats.
    is_final: bool = False  # The customer has withdrawn, so nothing is to come back.
