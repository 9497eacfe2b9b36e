"""The page on which an owner or a manager changes who stays after a smaller renewal."""

from collections.abc import Sequence

from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from sqlalchemy import select
from sqlalchemy.orm import joinedload

from portal.core.db import MAX_ID, db
from portal.core.i18n import _
from portal.core.transactions import transaction
from portal.family import permissions, queries
from portal.family.models import HELD, INVITED, Seat, Term
from portal.family.renewing import renewal, staying
from portal.http import sessions
from portal.http.audience import Audience, open_to
from portal.http.forms.base import Form, errors_on

blueprint = Blueprint("staying", __name__)

MOST_SHOWN = 500  # A larger family is searched.


@blueprint.route("/families/<id:family_id>/staying/<id:term_id>", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def choose(family_id: int, term_id: int) -> ResponseReturnValue:
    """List the people of the term before this one, ticked if they stay, and save the ticks."""
    family = permissions.get_manageable(sessions.user(), family_id)
    term = next((each for each in family.terms if each.id == term_id), None) or abort(404)
    form = Form()
    if form.validate_on_submit():
        # Only what the owner changed counts, so a page that was left open undoes nothing.
        ticked, was_ticked = _ids("staying"), _ids("stayed")
        with errors_on(form):
            with transaction():
                staying.choose(
                    term,
                    staying=ticked - was_ticked,
                    going=was_ticked - ticked,
                    by=sessions.customer(),
                )
            flash(_("The changes are saved."))
            return redirect(url_for("families.show", family_id=family.id))
    found = _people_before(term)
    people = found[:MOST_SHOWN]
    stay_now = staying.find_staying(term, [seat.id for seat in people])
    only_then = queries.current_seats(family).where(Seat.term_id == term.id, HELD | INVITED)
    return render_template(
        "families/staying.html",
        term=term,
        form=form,
        people=people,
        newcomers=db.session.scalars(only_then.limit(MOST_SHOWN)).all(),
        is_cut=len(found) > MOST_SHOWN,
        stay_now=stay_now,
        ticked=_ids("staying") if request.method == "POST" else stay_now,
    )


def _people_before(term: Term) -> Sequence[Seat]:
    """Return the members and then the invitees who match the search, and one more than is shown."""
    people = select(Seat).where(Seat.term_id == staying.term_before(term).id, HELD | INVITED)
    people = people.where(renewal.needs_seat_under(term.subscription.type, term.family))
    if words := request.args.get("search", "").strip():
        people = people.where(queries.matching(words))
    people = people.order_by(Seat.member_id.is_(None), Seat.member_since, Seat.id)
    return db.session.scalars(people.options(joinedload(Seat.member)).limit(MOST_SHOWN + 1)).all()


def _ids(name: str) -> set[int]:
    given = request.form.getlist(name, type=int)[:MOST_SHOWN]
    return {each for each in given if 0 < each <= MAX_ID}
