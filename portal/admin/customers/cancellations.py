"""The staff's list of notices and withdrawals."""

from flask.typing import ResponseReturnValue
from flask_admin import expose
from sqlalchemy import ColumnElement, or_

from portal.admin import export_columns
from portal.admin.base import Cells, ListView, Selected, choices_of
from portal.core.i18n import _, lazy
from portal.core.sql import read_in_batches
from portal.core.transactions import transaction
from portal.renewals.cancelling.models import ConsumerRequest, RequestKind, RequestState
from portal.subscriptions import periods


class RequestView(ListView[ConsumerRequest]):
    record = ConsumerRequest
    slug = "requests"
    title = lazy("Cancellations")
    search_hint = lazy("Address or name")
    dated_by = "received_at"
    choices = choices_of(ConsumerRequest.state, RequestState)

    column_labels = {
        "email": lazy("Email address"),
        "name": lazy("Full name"),
        "kind": lazy("Kind"),
        "state": lazy("Status"),
        "received_at": lazy("Received"),
    }
    column_sortable_list = ("received_at",)

    def export_rows(self, selected: Selected) -> Cells:
        return read_in_batches(
            selected.add_columns(
                ConsumerRequest.email,
                ConsumerRequest.name,
                export_columns.label_of(ConsumerRequest.kind, RequestKind),
                export_columns.label_of(ConsumerRequest.state, RequestState),
                ConsumerRequest.received_at,
            )
        )

    def matching(self, words: str) -> ColumnElement[bool]:
        columns = (ConsumerRequest.email, ConsumerRequest.name)
        return or_(*(each.icontains(words, autoescape=True) for each in columns))

    @expose("/<id:row_id>")
    def show(self, row_id: int) -> str:
        sent = self.row(row_id)
        held = periods.held_by(sent.user) if sent.user else []
        return self.render("staff/consumer_request.html", sent=sent, subscriptions=held)

    @expose("/<id:row_id>/dealt-with", methods=("POST",))
    def close(self, row_id: int) -> ResponseReturnValue:
        sent = self.row(row_id)
        with transaction():
            if sent.state is not RequestState.TAKEN_BACK:
                sent.state = RequestState.DONE
        return self.done(sent, _("The changes are saved."))
