"""Browser sign-ins: who is signed in, and signing in and out.

Each sign-in rests on a user token, and ends when that token does. The session holds the token's
digest. The token itself goes into the `n_token` cookie, where a paywall can pick it up to call the
API.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from flask import Flask, Response, after_this_request, g, has_request_context, request, session
from flask_login import LoginManager, current_user, login_user, logout_user

from portal.accounts import identities, locks, tokens, two_step
from portal.accounts.actors import Actor
from portal.accounts.mailboxes import Blocked
from portal.accounts.models import User
from portal.accounts.users import WrongPassword
from portal.core.settings import settings
from portal.core.transactions import lock, transaction
from portal.privacy import reserved_rows

TOKEN_COOKIE = "n_token"  # noqa: S105
LINKS_ASKED_FOR = "links_asked_for"  # Until a sign-in: an address, and the codes of its links.
_TOKEN_DIGEST = "token_digest"  # noqa: S105


def init_app(app: Flask) -> None:
    app.config["SESSION_PROTECTION"] = None  # It only tracks a "fresh" flag that nothing reads.
    manager = LoginManager()
    manager.user_loader(_load_user)
    manager.init_app(app)


def visitor() -> User | None:
    """Return the signed-in user or None, as the row itself and not as Flask-Login's proxy."""
    if not has_request_context() or _TOKEN_DIGEST not in session or g.get("is_stranger"):
        return None
    proxy: Any = current_user
    signed_in = g.get("viewed") or proxy._get_current_object()
    return signed_in if isinstance(signed_in, User) else None


@contextmanager
def viewing_as(customer: User) -> Iterator[None]:
    """Make `visitor` return a customer while staff's request renders one of that customer's pages.

    The browser's session and cookies stay those of the member of staff.
    """
    g.viewed = customer
    reserved_rows.hide_from(customer)
    try:
        yield
    finally:
        del g.viewed
        reserved_rows.hide_from(visitor())


def user() -> User:
    """Return the signed-in user, in a route whose audience guarantees one. Else use `visitor`."""
    signed_in = visitor()
    assert signed_in is not None
    return signed_in


def customer() -> Actor:
    """Return the signed-in user as a customer `Actor`, for an operation's `by` argument."""
    return Actor.customer(user())


def staff() -> Actor:
    """Return the signed-in user as a staff `Actor`, for an operation's `by` argument."""
    return Actor.staff(user())


def token_digest() -> str:
    """Return the digest of this sign-in's token, or an empty string if there is none."""
    return str(session.get(_TOKEN_DIGEST, ""))


def owes_second_step() -> bool:
    """Return whether the user has yet to pass or set up two-step sign-in for this sign-in."""
    return two_step.is_owed(user(), token_digest())


def treat_as_stranger() -> None:
    """Treat this request as not signed in, so that the database is not asked who it is from."""
    g.is_stranger = True


@contextmanager
def own_transaction() -> Iterator[None]:
    """Open a transaction for a change that only the account's signed-in user may make.

    It raises `AccountChanged` if the sign-in has ended since the request began, as a merge, an
    erasure, a block and a corrected address all make it.
    """
    signed_in = user()
    with transaction():
        locks.hold(signed_in)
        if tokens.holder_of(token_digest()) is None:
            raise locks.AccountChanged
        yield


def new_token(user: User, *, proved_for: str | None = None, by_company: bool = False) -> str:
    """Issue a token to a user who has just proved who they are. Call it outside a transaction.

    `proved_for` is the address that the account had then. Pass it if a transaction has ended since,
    because the user is then read afresh. `by_company` says that a company's account was the proof.
    """
    checked_address = proved_for or user.email
    checked_password = user.password_hash
    with transaction():
        lock(user)
        if user.email != checked_address:  # A merge and an erasure change it too.
            raise locks.AccountChanged
        if user.password_hash != checked_password:
            raise WrongPassword(field="password")  # It was changed while it was being checked.
        if by_company and not identities.list_of(user):  # As when it has just got a staff role.
            raise locks.AccountChanged
        if user.is_blocked:
            raise Blocked(field="email")
        return tokens.sign_in(user)


def sign_in(user: User, *, proved_for: str | None = None, by_company: bool = False) -> None:
    """Sign the user in, and end this browser's earlier sign-in. Call it outside a transaction."""
    token = new_token(user, proved_for=proved_for, by_company=by_company)
    if _TOKEN_DIGEST in session:
        with transaction():
            tokens.sign_out(session[_TOKEN_DIGEST])
    login_user(user)
    session.pop(LINKS_ASKED_FOR, None)
    reserved_rows.hide_from(user)
    session[_TOKEN_DIGEST] = tokens.digest(token)
    session.permanent = True

    @after_this_request
    def set_token(response: Response) -> Response:
        response.set_cookie(TOKEN_COOKIE, token, tokens.USER_TOKEN_LIFETIME, **_cookie_scope())
        return response


def restore_token_cookie() -> None:
    """Sign the user in afresh if the browser has lost this sign-in's `n_token` cookie.

    Otherwise the publisher's site would send them here to sign in, and be sent them back, forever.
    """
    if tokens.digest(request.cookies.get(TOKEN_COOKIE, "")) != token_digest():
        sign_in(user())


def sign_out() -> None:
    """End this browser's sign-in, and revoke its token. Call it outside a transaction.

    The `n_token` cookie outlives the session, so it may be all that is left of a sign-in.
    """
    digests = [session.pop(_TOKEN_DIGEST, None)]
    digests += map(tokens.digest, request.cookies.getlist(TOKEN_COOKIE))
    if not any(digests):
        return
    with transaction():
        for digest in filter(None, digests):
            tokens.sign_out(digest)
    logout_user()

    @after_this_request
    def forget_token(response: Response) -> Response:
        response.delete_cookie(TOKEN_COOKIE, **_cookie_scope())
        return response


def _load_user(user_id: str) -> User | None:
    """Return the session's user for Flask-Login, as long as the sign-in's token is valid."""
    holder = None if g.get("is_stranger") else tokens.holder_of(token_digest())
    signed_in = holder if holder and holder.get_id() == user_id else None
    reserved_rows.hide_from(signed_in)
    return signed_in


def _cookie_scope() -> dict[str, Any]:
    return {
        "domain": settings.cookie_domain,
        "secure": settings.is_https,
        "httponly": not settings.token_cookie_for_scripts,
        "samesite": "Lax",
    }
