"""An organisation's usage for its owner and managers, and freeing the places that are not used."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from sqlalchemy.orm import joinedload

from portal.backoffice import audit
from portal.core import clock
from portal.core.i18n import ngettext
from portal.family import permissions, removals_and_swaps
from portal.family.errors import FamilyNotFound
from portal.family.history import Cause
from portal.family.models import Family, Seat
from portal.http import sessions, usage_export
from portal.http.audience import Audience, open_to
from portal.http.templating import page_of
from portal.organisations import usage

blueprint = Blueprint("usage", __name__, url_prefix="/families/<id:family_id>")


def _get_organisations_family(family_id: int) -> Family:
    family = permissions.get_manageable(sessions.user(), family_id)
    if not family.is_organisation:
        raise FamilyNotFound
    audit.concerns(family)
    return family


@blueprint.get("/usage")
@open_to(Audience.CUSTOMER)
def show(family_id: int) -> str:
    family = _get_organisations_family(family_id)
    return render_template(
        "organisations/usage.html",
        family=family,
        months=usage.list_months(family, usage.MONTHS_IN_A_CHART),
        idle_count=len(usage.list_idle_ids(family, sessions.user())),
        known_from=usage.known_since(family) + usage.IDLE_AFTER,
        now=clock.now(),
    )


@blueprint.get("/usage.<any(csv, xlsx):kind>")
@open_to(Audience.CUSTOMER)
def export(family_id: int, kind: str) -> ResponseReturnValue:
    return usage_export.download(_get_organisations_family(family_id), kind)


@blueprint.route("/unused", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def free_unused(family_id: int) -> ResponseReturnValue:
    """Name the members who have not read for 90 days, and on POST remove them.

    The form carries the day of the page, so that nobody goes who has become idle since.
    """
    family, user = _get_organisations_family(family_id), sessions.user()
    if request.method == "POST":
        shown_on = min(clock.parse_day(request.form.get("shown_on", "")), clock.today())
        idle = usage.list_idle_ids(family, user, shown_on)
        count = removals_and_swaps.remove_all(
            family, idle, by=sessions.customer(), cause=Cause.IDLE
        )
        flash(ngettext("%(num)d place was freed.", "%(num)d places were freed.", count))
        return redirect(url_for(".show", family_id=family.id))
    return render_template(
        "organisations/unused.html",
        family=family,
        seats=page_of(usage.select_idle(family, user).options(joinedload(Seat.member)), size=200),
        today=clock.today(),
        obstacle=removals_and_swaps.find_swap_limit(family, usage.list_idle_ids(family, user)),
        has_readers=usage.has_any_reader_of_late(family),
    )
