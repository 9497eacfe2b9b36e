"""Giving a person a seat that was picked by hand, without taking its link from someone else."""

from wtforms import BooleanField

from portal.accounts.actors import Actor
from portal.core.i18n import _, lazy
from portal.family import handing_out, seat_chain
from portal.family.models import Seat
from portal.http import reused_links
from portal.http.forms import Form


class ChosenSeatForm(Form):
    """A form about one seat. If someone may have its link, it asks whether this is that person."""

    has_link = BooleanField(lazy("This is the person who got this link"))

    def __init__(self, chosen: Seat, **defaults: object) -> None:
        super().__init__(**defaults)
        self.chosen = chosen
        self.links_reused = 0
        if not (chosen.is_open and chosen.has_left_the_page):
            del self.has_link
            return
        self._fields["has_link"] = self._fields.pop("has_link")  # After the person's own fields.
        if handing_out.seat_to_use_for(chosen).is_handed_out:
            self.has_link.description = reused_links.warning(1) or ""
        else:
            self.has_link.description = _(
                "This link may have been handed out already. Unless you tick this, it keeps "
                "working, and they get another open place."
            )

    def lock_seat(self, *, by: Actor) -> Seat:
        """Lock the family, and return the seat to use. Set `links_reused` for the next page."""
        chosen = seat_chain.lock_current(self.chosen)
        if self.has_link and self.has_link.data:
            return chosen
        if not (chosen.is_open and chosen.has_left_the_page):
            return chosen
        seat = handing_out.seat_to_use_for(chosen)
        self.links_reused = int(seat.is_handed_out)
        handing_out.report_reuse(seat.family, self.links_reused, by=by)
        return seat
