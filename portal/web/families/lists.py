"""Inviting people to a family from a list, and exporting its seats as a table or as QR cards.

Inviting has these steps, and stores nothing before the last:

- `preview` reads the uploaded or pasted list, and shows who would be invited or removed.
- `choose` reads it again with another sheet, encoding or column, if that is needed.
- `confirm` does what the preview showed. If over half would be removed, it asks once more first.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import IO, Any, cast

from flask import (
    Blueprint,
    Response,
    flash,
    redirect,
    render_template,
    request,
    url_for,
)
from flask.typing import ResponseReturnValue
from flask_wtf.file import FileField
from wtforms import BooleanField, RadioField, TextAreaField

from portal.backoffice import audit
from portal.catalog import lookup
from portal.core import lanes, urls
from portal.core.errors import Invalid
from portal.core.i18n import _, lazy, ngettext
from portal.core.input import decoding, typos
from portal.core.output import formats
from portal.core.settings import settings
from portal.core.sql import read_in_batches
from portal.core.text import without_stand_ins
from portal.core.transactions import transaction
from portal.family import permissions, queries
from portal.family.errors import NotEnoughSeats
from portal.family.inviting import handing_out, invitation_lists, whole_lists
from portal.family.models import OPEN, Family, SeatStatus, activation_path
from portal.http import expired_links, reused_links, sessions, streams
from portal.http.audience import Audience, open_to
from portal.http.forms import packed_files, uploads
from portal.http.forms.base import Form, MessageField, errors_on
from portal.http.protection import takes_file
from portal.http.templating import page_of
from portal.tables import limits
from portal.tables.errors import ChoiceNeeded
from portal.tables.lists import people
from portal.tables.lists.people import Choices, People, Person, Reading
from portal.web.families.list_choices import ChoicesForm
from portal.web.families.list_previews import NOBODY, Preview

blueprint = Blueprint("lists", __name__, url_prefix="/families/<id:family_id>")

blueprint.add_app_template_global(typos.suggest_address)

_CARDS_ON_A_PAGE = 120
_LONGEST_PASTE_SHOWN_AGAIN = 4 * 2**20  # In bytes, if the form is refused.


class ListForm(Form):
    file = FileField(
        lazy("Or a file"),
        description=lazy(
            "Excel (XLSX), ODS, CSV, vCard or text. Exports from Microsoft 365, Google, Outlook "
            "and Thunderbird work as they are."
        ),
    )
    pasted = TextAreaField(
        lazy("Addresses"),
        description=lazy("From a spreadsheet or a mail program, or one address on each line."),
    )
    type_id = RadioField(lazy("What they get"), coerce=int)
    remove_others = BooleanField(
        lazy("This list is everyone"),
        description=lazy("Those who are not on it lose their place. You will see who, first."),
    )
    message = MessageField(lazy("A message (optional)"))

    def __init__(self, family: Family) -> None:
        names = lookup.names(family.current_term.seating.counts)
        super().__init__(type_id=next(iter(family.current_term.seating.counts)))
        self.type_id.choices = list(names.items())
        if not self.pasted.data and (long_text := uploads.long_field("pasted")):
            text = long_text.read(_LONGEST_PASTE_SHOWN_AGAIN + 1)
            if len(text) <= _LONGEST_PASTE_SHOWN_AGAIN:
                self.pasted.data = text.decode(errors="replace")

    def content(self) -> IO[bytes]:
        """Return the list: an upload, the file from the previous page, or pasted text."""
        if self.file.data:
            return cast("IO[bytes]", self.file.data.stream)
        if carried := packed_files.carried(limits.MAX_MEGABYTES):
            return carried
        pasted = uploads.long_field("pasted")
        if pasted is None or all(chunk.isspace() for chunk in decoding.chunks_of(pasted)):
            raise Invalid(_("Choose a file, or paste a list."), field="pasted")
        return pasted

    def examine(self, file: IO[bytes], choices: Choices) -> Reading:
        """Read the list. If it is refused, name the field that it came from in the error."""
        try:
            return people.examine(file, choices)
        except ChoiceNeeded:
            raise
        except Invalid as error:
            is_pasted = not self.file.data and uploads.long_field("pasted") is not None
            raise Invalid(error.message, field="pasted" if is_pasted else "file") from None


def _get_manageable_family(family_id: int) -> Family:
    """Return a family that the signed-in user may manage, with its expired links replaced."""
    family = permissions.get_manageable(sessions.user(), family_id)
    audit.concerns(family)
    expired_links.replace_for(family.owner)
    return family


@blueprint.route("/invite-list", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
@takes_file(limits.MAX_MEGABYTES)
def preview(family_id: int) -> ResponseReturnValue:
    return _next_page(_get_manageable_family(family_id), Choices())


@blueprint.post("/invite-list/choices")
@open_to(Audience.CUSTOMER)
@takes_file(packed_files.form_megabytes(limits.MAX_MEGABYTES))
def choose(family_id: int) -> ResponseReturnValue:
    return _next_page(_get_manageable_family(family_id), ChoicesForm().chosen())


def _next_page(family: Family, choices: Choices) -> ResponseReturnValue:
    """Show the preview of a list, a question about it, or the first form with what is wrong."""
    form = ListForm(family)
    if form.validate_on_submit():
        with errors_on(form), form.content() as file:
            try:
                reading = form.examine(file, choices)
            except ChoiceNeeded as question:
                answered = ChoicesForm(None, sheet_of_columns=choices.sheet, **choices._asdict())
                return _page("list_question", family, form, file, answered, question=question)
            return _preview_or_choices(family, form, file, reading)
    return render_template("families/list.html", family=family, form=form)


def _preview_or_choices(
    family: Family, form: ListForm, file: IO[bytes], reading: Reading
) -> Response:
    """Show who would be invited, or the choices page if it was asked for or seats are too few."""
    choices = ChoicesForm.offering(reading)
    # Choosing has a page of its own, so that nobody sends a list whose new choice was not applied.
    if "change" in request.form:
        return _page("list_choices", family, form, file, choices)
    type_id, others = form.type_id.data, NOBODY
    if form.remove_others.data:
        others = whole_lists.find_absentees(family, type_id, reading.listed, sender=sessions.user())
    try:
        found = invitation_lists.split_into_new_and_skipped(
            family, type_id, reading.listed, invites_former=False, remove=others.seat_ids
        )
    except NotEnoughSeats as error:
        if not choices.offered:
            raise
        # Another sheet or column may fit.
        return _page("list_choices", family, form, file, choices, problem=error.message)
    shown = Preview(family, type_id, form.message.data, found, others).variables()
    return _page("list_preview", family, form, file, choices, **shown)


def _page(
    name: str, family: Family, form: ListForm, file: IO[bytes], choices: ChoicesForm, **more: Any
) -> Response:
    shown = {"family": family, "form": form, "choices": choices, **more}
    return packed_files.page_carrying(
        file,
        lambda packed: render_template(f"families/{name}.html", packed=packed, **shown),
    )


@blueprint.post("/invite-list/confirm")
@open_to(Audience.CUSTOMER)
@takes_file(limits.MAX_MEGABYTES)
def confirm(family_id: int) -> ResponseReturnValue:
    """Invite and remove the people in the signed list that the preview's form carried."""
    family = _get_manageable_family(family_id)
    shown = Preview.from_request(family)
    ticked = set(request.form.getlist("former"))
    chosen = [*shown.found.people, *(each for each in shown.found.former if each.email in ticked)]
    if again := _find_page_to_show_again(shown, chosen):
        return again
    if shown.others.are_over_half and "sure" not in request.form:
        everyone = replace(shown.found, people=chosen, former=[])
        return replace(shown, found=everyone).render("list_second_thought")
    invited = invitation_lists.invite(
        family,
        shown.type_id,
        People(chosen, []),
        message=shown.message,
        by=sessions.customer(),
        remove=shown.others.seat_ids,
    )
    reused_links.report(invited.links_reused)
    count, gone = len(invited.people), invited.removed
    if gone:
        flash(ngettext("%(num)d person was removed.", "%(num)d people were removed.", gone))
    sent = ngettext(
        "%(num)d invitation is on its way.", "%(num)d invitations are on their way.", count
    )
    if count or not gone:
        flash(sent if count else _("Everyone on the list is invited already."))
    return redirect(url_for("families.show", family_id=family.id))


def _find_page_to_show_again(shown: Preview, chosen: list[Person]) -> str | None:
    """Return the preview once more if the ticked people, whom it did not count, change it."""
    if not (chosen or shown.others.people):
        return shown.render(problem=_("Tick someone first."))
    if len(chosen) == len(shown.found.people):
        return None
    try:
        found = invitation_lists.split_into_new_and_skipped(
            shown.family, shown.type_id, People(chosen, []), remove=shown.others.seat_ids
        )
    except NotEnoughSeats as error:
        return shown.render(problem=error.message)
    return replace(shown, found=replace(found, former=[])).render() if found.links_reused else None


@blueprint.get("/seats.<any(csv, xlsx):kind>")
@open_to(Audience.CUSTOMER)
def export_seats(family_id: int, kind: str) -> ResponseReturnValue:
    header = [
        _("Email address"),
        _("Full name"),
        _("Status"),
        _("Access"),
        _("Activation link"),
        _("Member since"),
        _("Note"),
    ]
    family = _get_manageable_family(family_id)
    lanes.DOWNLOADS.enter()  # First, since an export that is refused hands out no link.
    with transaction():
        handing_out.mark_listed(family)
    return streams.download_table("places", kind, header, _export_rows(family))


@blueprint.get("/cards")
@open_to(Audience.CUSTOMER)
def qr_cards(family_id: int) -> str:
    """Show printable cards, each with the QR code of one open seat."""
    family = _get_manageable_family(family_id)
    seats = page_of(queries.current_seats(family).where(OPEN), size=_CARDS_ON_A_PAGE)
    seat_ids = [seat.id for seat in seats]
    page = render_template("families/qr_cards.html", family=family, seats=seats)
    with transaction():
        handing_out.mark_listed(family, seat_ids)
    return page


def _export_rows(family: Family) -> Iterator[list[Any]]:
    """Return the rows of the export. The family is read now, and its seats as they are sent."""
    names = lookup.names({type_id for term in family.terms for type_id in term.seating.counts})
    taken, invited, free = _("Taken"), _("Invited"), _("Open place")
    starts = {
        term.id: ", " + _("from %(start)s", start=formats.day(term.subscription.start_at))
        for term in family.current_term.later_terms
    }
    link_start = urls.absolute(activation_path(""))
    zone = settings.timezone

    def cells(seat: Any) -> list[Any]:
        email, *own_name, invited_name, status, term_id, type_id, code, since, note = seat
        is_taken = status is SeatStatus.ACCEPTED
        return [
            email,
            " ".join(filter(None, own_name)) or invited_name,
            (taken if is_taken else invited if email else free) + starts.get(term_id, ""),
            names[type_id],
            None if is_taken else link_start + code,
            since and since.astimezone(zone).date(),
            without_stand_ins(note),
        ]

    return map(cells, read_in_batches(queries.export_rows(family)))
