"""The health check for load balancers and monitors."""

from flask import Blueprint
from flask.typing import ResponseReturnValue
from sqlalchemy.exc import DBAPIError

from portal.backoffice import job_troubles, worker_status
from portal.http.audience import Audience, open_to

blueprint = Blueprint("health", __name__)


@blueprint.get("/healthz")
@open_to(Audience.PUBLIC)
def report() -> ResponseReturnValue:
    """Report the state of the database and the worker. Answer 503 only if the database is down."""
    try:
        is_quiet = worker_status.has_stopped()
        found = [] if is_quiet else job_troubles.current()
    except DBAPIError:
        return {"status": "error", "database": "down", "worker": "unknown"}, 503
    # Still 200 without a worker: taking this server out of service would only add to the harm.
    if is_quiet:
        return {"status": "degraded", "database": "ok", "worker": "quiet"}
    if found:
        jobs = {each.job: each.state for each in reversed(found)}
        return {"status": "degraded", "database": "ok", "worker": found[0].state, "jobs": jobs}
    return {"status": "ok", "database": "ok", "worker": "ok"}
