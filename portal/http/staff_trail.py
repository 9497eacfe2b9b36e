"""Puts whatever a staff sign-in changes or downloads into the audit log, on any route.

No view has to ask for it. An entry's action is the route's endpoint, with a prefix if the request
was a download or only opened a page. `admin/system/audit_actions.py` has the words for each.
"""

from flask import Flask, Response, has_request_context, request

from portal.accounts.models import User
from portal.backoffice import audit
from portal.core.transactions import before_each_transaction, transaction
from portal.http import sessions
from portal.http.protection import API_PREFIX

OPENING = "open:"
DOWNLOAD = "download:"


def init_app(app: Flask) -> None:
    app.before_request(_begin)
    app.after_request(_log_download)


def log_for_anyone(action: str, user: User) -> None:
    """Log what this request changes in the user's account, also if the visitor is not staff."""
    actor = _find_staff() or user
    audit.watch(action, actor_id=actor.id)
    audit.concerns(user)


def _begin() -> None:
    # Asked anew for each transaction, since a visitor may sign in halfway through a request. A
    # request that writes nothing thus pays nothing.
    before_each_transaction(_watch_staff)


def _watch_staff() -> None:
    """Start watching if staff are signed in. It goes on if they then sign out or in as another."""
    staff = _find_staff()
    if staff and audit.find_watched_actor_id() != staff.id:
        prefix = OPENING if request.method in ("GET", "HEAD") else ""
        audit.watch(f"{prefix}{request.endpoint}", actor_id=staff.id)


def _log_download(response: Response) -> Response:
    """Log a file that goes to staff. If the entry cannot be written, the file is not sent."""
    is_file = response.headers.get("Content-Disposition", "").startswith("attachment")
    if is_file and request.method != "HEAD" and (staff := _find_staff()):
        audit.watch(f"{DOWNLOAD}{request.endpoint}", actor_id=staff.id)
        try:
            with transaction():
                audit.log_anyway()
        except BaseException:
            response.close()  # A stream has started already, and no server will end it.
            raise
    return response


def _find_staff() -> User | None:
    # The API reads no cookie, and watches its callers itself.
    if not has_request_context() or request.path.startswith(API_PREFIX):
        return None
    user = sessions.visitor()
    return user if user and user.role else None
