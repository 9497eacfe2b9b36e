from typing import Any

from flask_admin import expose
from sqlalchemy import ColumnElement, or_
from sqlalchemy.orm import joinedload

from portal.accounts import users
from portal.admin.base import ListView, choices_of, shown
from portal.core.i18n import lazy
from portal.family import history
from portal.family.models import Family, Seat, SeatStatus, Term
from portal.http.templating import page_of


class SeatView(ListView[Seat]):
    record = Seat
    slug = "seats"
    title = lazy("Seats")
    search_hint = lazy("Code, link, owner or member")
    choices = choices_of(Seat.status, SeatStatus)

    column_labels = {
        "code": lazy("Code"),
        "type": lazy("Child type"),
        "owner": lazy("Owner"),
        "status": lazy("Status"),
        "member": lazy("Member"),
        "updated_at": lazy("Changed"),
    }
    column_list = tuple(column_labels)
    column_sortable_list = ("updated_at",)
    column_formatters = {
        "code": shown(lambda seat: f"{seat.code[:8]}…"),
        "type": shown(lambda seat: seat.type.name),
        "owner": shown(lambda seat: seat.family.owner.email),
        "member": shown(lambda seat: seat.member.email if seat.member else seat.invited_email),
    }

    def get_query(self) -> Any:
        owner = joinedload(Seat.term).joinedload(Term.family).joinedload(Family.owner)
        return super().get_query().options(owner)

    def matching(self, words: str) -> ColumnElement[bool]:
        person = users.matching(words)
        return or_(
            Seat.code == words.rpartition("/")[2].lower(),
            Seat.invited_email == words.lower(),
            Seat.member.has(person),
            Seat.term.has(Term.family.has(Family.owner.has(person))),
        )

    @expose("/<id:row_id>")
    def show(self, row_id: int) -> str:
        seat = self.row(row_id)
        entries = page_of(history.of(seat.family), argument="history")
        return self.render("staff/seat.html", seat=seat, history=entries)
