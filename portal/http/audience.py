"""Access control for routes.

Each view declares its audience with `@open_to(...)`, and `enforce` checks it before every request.
A route that declares none is closed to everyone.
"""

from collections.abc import Callable
from enum import Enum, auto
from typing import TypeVar

from flask import abort, current_app, redirect, request, url_for
from werkzeug import Response

from portal.accounts.models import Role
from portal.http import sessions

View = TypeVar("View", bound=Callable[..., object])


class Audience(Enum):
    """Who may use a route. CUSTOMER is anyone who is signed in, and SUPPORT includes admins."""

    PUBLIC = auto()
    CUSTOMER = auto()
    SUPPORT = auto()
    ADMIN = auto()
    # The API checks these itself, since it hands the token's holder to the endpoint.
    USER_TOKEN = auto()
    API_TOKEN = auto()
    DIRECTORY_TOKEN = auto()


_ROLES: dict[Audience, set[Role | None]] = {
    Audience.CUSTOMER: {None, Role.SUPPORT, Role.ADMIN},
    Audience.SUPPORT: {Role.SUPPORT, Role.ADMIN},
    Audience.ADMIN: {Role.ADMIN},
}


def open_to(audience: Audience) -> Callable[[View], View]:
    """Return a decorator that declares a view's audience. It only marks; `enforce` checks."""

    def declare(view: View) -> View:
        vars(view)["audience"] = audience
        return view

    return declare


def audience_of(view: object) -> Audience | None:
    """Return the view's own audience, or else that of the admin view whose method it is."""
    owner = getattr(view, "__self__", None)
    return getattr(view, "audience", None) or getattr(owner, "audience", None)


def admits(audience: Audience) -> bool:
    """Return whether the signed-in user belongs to the CUSTOMER, SUPPORT or ADMIN audience."""
    user = sessions.visitor()
    return user is not None and user.role in _ROLES[audience]


def enforce() -> Response | None:
    """Check the route's audience before a request: let it pass, redirect to sign in, or refuse.

    Staff routes also require the second step of two-step sign-in.
    """
    if request.endpoint is None:
        return None  # No route matched, and Flask is about to say so.
    audience = audience_of(current_app.view_functions[request.endpoint])
    if audience is None:
        abort(403)
    is_a_page = request.blueprint not in (None, "health")
    if audience is Audience.PUBLIC and is_a_page:
        sessions.visitor()  # Before the view's first query, which must hide what is reserved.
    if audience not in _ROLES:
        return None
    back = request.full_path.removesuffix("?") if request.method == "GET" else None
    if sessions.visitor() is None:
        return redirect(url_for("auth.login", next=back))
    if not admits(audience):
        abort(403)
    if audience is not Audience.CUSTOMER and sessions.owes_second_step():
        return redirect(url_for("two_step.prove", next=back))
    return None
