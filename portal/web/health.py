"""The health check for load balancers and monitors."""

from flask import Blueprint
from flask.typing import ResponseReturnValue
from sqlalchemy.exc import DBAPIError

from portal.http.audience import Audience, open_to
from portal.oversight import attention, worker_status

blueprint = Blueprint("health", __name__)


@blueprint.get("/healthz")
@open_to(Audience.PUBLIC)
def report() -> ResponseReturnValue:
    """Report the state of the database and the worker. Answer 503 only if the database is down."""
    try:
        worker = (
            "quiet" if worker_status.has_stopped() else "failing" if attention.troubles() else "ok"
        )
    except DBAPIError:
        return {"status": "error", "database": "down", "worker": "unknown"}, 503
    # Still 200 without a worker: taking this server out of service would only add to the harm.
    return {"status": "ok" if worker == "ok" else "degraded", "database": "ok", "worker": worker}
