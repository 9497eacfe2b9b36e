"""Giving a person a seat that was picked by hand, without taking its link from someone else."""

from flask import request
from wtforms import BooleanField, HiddenField

from portal.accounts.actors import Actor
from portal.core.i18n import _, lazy
from portal.family import seats
from portal.family.errors import SeatNotFound
from portal.family.inviting import handing_out
from portal.family.models import Seat
from portal.family.renewing import seat_chain
from portal.http import expired_links, reused_links
from portal.http.forms.base import Form


class ChosenSeatForm(Form):
    """A form about one seat. If its link was handed out, it asks whether that was to this person.

    A link that has left the page is spared unless they say so. One that was only shown, or given a
    note, is used unless they say otherwise.
    """

    has_link = BooleanField(lazy("This is the person who got this link"))
    is_with_another = BooleanField(
        lazy("I have sent this place's link to someone else"),
        description=lazy("If you tick this, it keeps working, and they get another open place."),
    )
    # The seat that the page meant to use instead, by which a second click is known.
    spare_code = HiddenField()

    def __init__(self, chosen: Seat, **defaults: object) -> None:
        super().__init__(**defaults)
        self.chosen = chosen
        self.links_reused = 0
        self.remark: str | None = None  # For the page to show, where there is nothing to ask.
        self._promised = self._find_promised()
        self._is_theirs = self.has_link.data
        self._is_with_another = self.is_with_another.data
        if not chosen.link_has_expired:
            expired_links.replace_in([chosen.family])
        question = self.has_link if chosen.has_left_the_page else self.is_with_another
        del self.has_link, self.is_with_another
        if not (chosen.is_open and chosen.is_handed_out):
            return
        spare = handing_out.seat_to_use_for(chosen)
        if spare is chosen and not chosen.has_left_the_page:
            self.remark = _("This place's link will then work for them alone.")
            return
        self._fields[question.short_name] = question  # After the person's own fields.
        self.spare_code.data = spare.code
        if spare.is_handed_out:
            question.description = reused_links.warning(1) or ""
        elif chosen.has_left_the_page:
            question.description = _(
                "This link may have been handed out already. Unless you tick this, it keeps "
                "working, and they get another open place."
            )

    def claim_seat_for(self, email: str, *, by: Actor) -> Seat:
        """Lock the family, and return the seat that the person with this address is to get.

        If that takes a handed-out link from someone else, report it, and set `links_reused`.
        """
        chosen = seat_chain.lock_current(self.chosen)
        promised = self._promised
        if promised and email == (
            promised.member.email if promised.member else promised.invited_email
        ):
            return promised
        if self._is_with_another:
            handing_out.mark_sent(chosen)
        if self._is_theirs or not (chosen.has_left_the_page and (chosen.is_open or promised)):
            return chosen
        seat = handing_out.seat_to_use_for(chosen)
        self.links_reused = int(seat.is_open and seat.is_handed_out)
        handing_out.report_reuse(seat.family, self.links_reused, by=by)
        return seat

    def _find_promised(self) -> Seat | None:
        try:
            promised = seats.get(request.form.get("spare_code", ""))
        except SeatNotFound:
            return None
        return promised if promised.term.family_id == self.chosen.term.family_id else None
