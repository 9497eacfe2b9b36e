"""The receiver of the demo's webhook. It checks the signature, as a newsroom's system would."""

from flask import Blueprint, abort, request
from flask.typing import ResponseReturnValue
from sqlalchemy import select
from standardwebhooks import Webhook, WebhookVerificationError

from portal.core import urls
from portal.core.db import db
from portal.http.audience import Audience, open_to
from portal.http.protection import csrf
from portal.outbox.models import WebhookEndpoint

_PATH = "/demo/newsroom"

blueprint = Blueprint("newsroom", __name__)


def url() -> str:
    return urls.absolute(_PATH)


@blueprint.post(_PATH)
@open_to(Audience.PUBLIC)
def receive() -> ResponseReturnValue:
    own = select(WebhookEndpoint.secret).filter_by(url=url()).order_by(WebhookEndpoint.id)
    try:
        Webhook(db.first_or_404(own)).verify(request.get_data(), dict(request.headers))
    except (WebhookVerificationError, ValueError):
        abort(403)
    return "", 204


csrf.exempt(receive)
