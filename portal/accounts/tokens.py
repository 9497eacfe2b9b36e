"""User tokens, which each stand for one sign-in, and API tokens for other programs.

Only their digests are stored, so a token can be shown only when it is made.
"""

import hashlib
from collections.abc import Iterable
from datetime import timedelta
from typing import NamedTuple

from sqlalchemy import bindparam, delete, select

from portal.accounts.models import ApiToken, User, UserToken
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Conflict, Invalid
from portal.core.i18n import _
from portal.core.sql import add_unless_taken, first_row
from portal.core.text import NAME_LENGTH, new_code, one_line

USER_TOKEN_LIFETIME = timedelta(days=365)
_IS_LIVE = (UserToken.digest == bindparam("digest")) & (UserToken.expires_at > bindparam("now"))
_HOLDER = select(User).join(UserToken).where(_IS_LIVE)
_CALLER = select(User.id, User.role).join(UserToken).where(_IS_LIVE)
USE_IS_RECORDED_EVERY = timedelta(minutes=1)


class Caller(NamedTuple):
    id: int
    is_staff: bool


class TokenExists(Conflict):
    code = "token_exists"

    def explain(self) -> str:
        return _(
            "This token was created already, and is not shown again. "
            "If you did not copy it, revoke it and make a new one."
        )


def digest(token: str) -> str:
    # Tokens are long and random, so a fast hash leaves nothing to guess.
    return hashlib.sha256(token.encode()).hexdigest()


def issue(user: User) -> str:
    """Create a token for the user and return it, without recording a sign-in."""
    token = new_code()
    expires_at = clock.now() + USER_TOKEN_LIFETIME
    db.session.add(UserToken(digest=digest(token), user_id=user.id, expires_at=expires_at))
    return token


def sign_in(user: User) -> str:
    """Record that the user has signed in, and return a new token for them."""
    user.signed_in_at = clock.now()
    return issue(user)


def sign_out_everywhere(user: User) -> None:
    db.session.execute(delete(UserToken).where(UserToken.user_id == user.id))


def sign_out(token_digest: str) -> None:
    db.session.execute(delete(UserToken).where(UserToken.digest == token_digest))


def holder_of(token_digest: str) -> User | None:
    """Return the user whose unexpired token has this digest, or None."""
    return db.session.scalar(_HOLDER, {"digest": token_digest, "now": clock.now()})


def find_caller(token_digest: str) -> Caller | None:
    """Return who holds the unexpired token with this digest, without loading the user."""
    row = first_row(_CALLER, digest=token_digest, now=clock.now())
    return Caller(row.id, is_staff=row.role is not None) if row else None


def create_api_token(
    name: str,
    endpoints: Iterable[str] = (),
    *,
    allows_all: bool = False,
    request_key: str | None = None,
) -> str:
    """Create an API token for these endpoints, and return its secret value.

    A second call with the same `request_key` raises `TokenExists`.
    """
    name = one_line(name)
    if not 0 < len(name) <= NAME_LENGTH:
        raise Invalid(_("Give a name of 1 to %(max)s characters.", max=NAME_LENGTH), field="name")
    token = new_code()
    row = ApiToken(
        name=name,
        digest=digest(token),
        endpoints=sorted(set(endpoints)),
        allows_all=allows_all,
        request_key=digest(request_key) if request_key else None,
    )
    if not add_unless_taken(row):
        raise TokenExists
    return token


def get_by_request_key(request_key: str) -> ApiToken:
    return db.session.scalars(select(ApiToken).filter_by(request_key=digest(request_key))).one()


def find_api_token(token: str) -> ApiToken | None:
    """Return the API token with this secret value, or None if it is unknown or revoked."""
    return db.session.scalar(select(ApiToken).filter_by(digest=digest(token), revoked_at=None))


def should_record_use(token: ApiToken) -> bool:
    """Tell whether this use of the API token should be recorded with `note_use`.

    A busy token's last use is written once a minute, not on every call.
    """
    return token.used_at is None or clock.now() - token.used_at >= USE_IS_RECORDED_EVERY


def note_use(token: ApiToken) -> None:
    token.used_at = clock.now()


def allow(token: ApiToken, endpoints: Iterable[str], *, allows_all: bool) -> None:
    """Replace the list of endpoints that the API token may call."""
    token.endpoints = sorted(set(endpoints))
    token.allows_all = allows_all


def revoke(token: ApiToken) -> None:
    token.revoked_at = token.revoked_at or clock.now()
