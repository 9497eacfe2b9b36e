"""The admin's views for webhook endpoints, and for the log of the calls made to them."""

import json

from flask.typing import ResponseReturnValue
from flask_admin import expose
from sqlalchemy import ColumnElement
from wtforms import BooleanField, SelectMultipleField

from portal.admin import export_columns
from portal.admin.base import Cells, ListView, Selected, SetupView, choices_of, shown
from portal.core import clock
from portal.core.i18n import _, lazy
from portal.core.output import formats
from portal.core.sql import read_in_batches
from portal.core.transactions import transaction
from portal.http import labels
from portal.http.audience import Audience
from portal.http.forms.base import Form, NoteField, Required, errors_on
from portal.outbox import webhooks
from portal.outbox.events import Topic
from portal.outbox.models import Delivery, WebhookCall, WebhookEndpoint


class EndpointForm(Form):
    url = NoteField("URL", [Required()])
    topics = SelectMultipleField(lazy("Is told about"), choices=labels.choices(Topic))
    is_on = BooleanField(lazy("Switched on"), default=True)


def _why_waiting(endpoint: WebhookEndpoint) -> str:
    """Return why the endpoint gets no calls now, or an empty string if it does get them."""
    if endpoint.is_gone:
        return _("Switched off, because it answered HTTP 410 Gone.")
    if not endpoint.is_on:
        return _("Switched off by an admin.")
    if endpoint.paused_until and endpoint.paused_until > clock.now():
        return _(
            "Paused until %(when)s, because it is busy or does not answer.",
            when=formats.moment(endpoint.paused_until),
        )
    return ""


class EndpointView(SetupView[WebhookEndpoint]):
    record = WebhookEndpoint
    slug = "webhooks"
    title = lazy("Webhooks")
    new_label = lazy("New webhook")

    column_labels = {
        "url": "URL",
        "topics": lazy("Is told about"),
        "is_on": lazy("Switched on"),
        "status": lazy("Status"),
    }
    column_formatters = {
        "topics": shown(
            lambda endpoint: ", ".join(labels.label(Topic(each)) for each in endpoint.topics)
        ),
        "status": shown(_why_waiting),
    }

    def edit(self, existing: WebhookEndpoint | None) -> ResponseReturnValue:
        form = EndpointForm(obj=existing)
        if form.validate_on_submit():
            with errors_on(form):
                with transaction():
                    saved = webhooks.save(existing, **form.data)
                return self.done(saved, _("The changes are saved."))
        why_waiting = existing and _why_waiting(existing)
        return self.render(
            "staff/webhook.html", form=form, endpoint=existing, why_waiting=why_waiting
        )


class CallView(ListView[WebhookCall]):
    audience = Audience.ADMIN
    section = "setup"
    record = WebhookCall
    slug = "webhook_calls"
    title = lazy("Webhook calls")
    search_hint = lazy("Event")
    choices = choices_of(WebhookCall.status, Delivery)

    column_labels = {
        "event": lazy("Event"),
        "endpoint": "URL",
        "status": lazy("Status"),
        "error": lazy("Error"),
        "created_at": lazy("Created"),
    }
    column_formatters = {"endpoint": shown(lambda call: call.endpoint.url)}

    def export_rows(self, selected: Selected) -> Cells:
        return read_in_batches(
            selected.join(WebhookCall.endpoint).add_columns(
                WebhookCall.event,
                WebhookEndpoint.url,
                export_columns.label_of(WebhookCall.status, Delivery),
                WebhookCall.error,
                WebhookCall.created_at,
            )
        )

    def matching(self, words: str) -> ColumnElement[bool]:
        return WebhookCall.event.contains(words.lower(), autoescape=True)

    @expose("/<id:row_id>")
    def show(self, row_id: int) -> str:
        call = self.row(row_id)
        return self.render(
            "staff/webhook_call.html",
            call=call,
            why_waiting=_why_waiting(call.endpoint),
            data=json.dumps(call.data, indent=2, ensure_ascii=False),
        )

    @expose("/<id:row_id>/retry", methods=("POST",))
    def retry(self, row_id: int) -> ResponseReturnValue:
        call = self.row(row_id)
        with transaction():
            webhooks.send_again(call)
        return self.done(call, _("It will be sent again."))
