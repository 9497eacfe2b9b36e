"""Two-step sign-in for staff: a code from an authenticator app, or a recovery code.

The second step is passed by one sign-in (a `UserToken`), not by the account. A mailed link or a new
password makes a new sign-in, which has not passed it.
"""

from hmac import compare_digest

import pyotp
from sqlalchemy import JSON, ForeignKey, String, delete, update
from sqlalchemy.orm import Mapped, mapped_column

from portal.accounts import tokens
from portal.accounts.models import User, UserToken
from portal.core import clock
from portal.core.db import Base, db
from portal.core.errors import Conflict, Invalid
from portal.core.i18n import _
from portal.core.settings import settings
from portal.core.text import new_code
from portal.core.transactions import lock

_RECOVERY_CODES = 10
_RECOVERY_LENGTH = 12


class WrongCode(Invalid):
    def explain(self) -> str:
        return _("This code is wrong, or has been used already.")


class SecondFactor(Base):
    """A user's authenticator secret and unused recovery codes. With one, two-step sign-in is on."""

    __tablename__ = "second_factors"

    user_id: Mapped[int] = mapped_column(ForeignKey(User.id), primary_key=True)
    secret: Mapped[str] = mapped_column(String(64))
    last_step: Mapped[int]  # The 30-second step of the last code, so that none works twice.
    recovery_digests: Mapped[list[str]] = mapped_column(JSON)


def find_factor(user: User) -> SecondFactor | None:
    return db.session.get(SecondFactor, user.id)


def is_owed(user: User, token_digest: str) -> bool:
    """Tell whether this sign-in must still pass the second step, or first set it up."""
    if find_factor(user) is None:
        return settings.require_two_step
    token = db.session.get(UserToken, token_digest)
    return not (token and token.passed_two_step)


def new_secret() -> str:
    return pyotp.random_base32()


def app_link(user: User, secret: str) -> str:
    """Return the otpauth:// link that gives the secret to an authenticator app."""
    return pyotp.TOTP(secret).provisioning_uri(user.email, issuer_name=settings.site_name)


def set_up(user: User, secret: str, code: str, token_digest: str) -> list[str]:
    """Switch two-step sign-in on, and return the new recovery codes.

    `code` must show that the user's app has the secret. The present sign-in then counts as passed.
    """
    lock(user)
    if find_factor(user):
        raise Conflict(_("Two-step sign-in is on already."))
    step = _step_of(secret, _tidy(code))
    if step is None:
        raise WrongCode(field="code")
    codes = [new_code()[:_RECOVERY_LENGTH] for _each in range(_RECOVERY_CODES)]
    digests = [tokens.digest(each) for each in codes]
    db.session.add(
        SecondFactor(user_id=user.id, secret=secret, last_step=step, recovery_digests=digests)
    )
    _mark_passed(user, token_digest)
    return [f"{each[:4]}-{each[4:8]}-{each[8:]}" for each in codes]


def verify(user: User, code: str, token_digest: str) -> None:
    """Mark this sign-in as having passed the second step, or raise `WrongCode`.

    The code is from the app or is a recovery code. Either works only once.
    """
    lock(user)
    factor = find_factor(user)
    code = _tidy(code)
    if factor is None:
        raise WrongCode(field="code")
    step = _step_of(factor.secret, code)
    digest = tokens.digest(code)
    if step is not None and step > factor.last_step:
        factor.last_step = step
    elif digest in factor.recovery_digests:
        factor.recovery_digests = [each for each in factor.recovery_digests if each != digest]
    else:
        raise WrongCode(field="code")
    _mark_passed(user, token_digest)


def switch_off(user: User) -> None:
    db.session.execute(delete(SecondFactor).filter_by(user_id=user.id))
    db.session.execute(update(UserToken).filter_by(user_id=user.id).values(passed_two_step=False))


def _mark_passed(user: User, token_digest: str) -> None:
    own = update(UserToken).filter_by(user_id=user.id, digest=token_digest)
    db.session.execute(own.values(passed_two_step=True))


def _tidy(code: str) -> str:
    return "".join(filter(str.isalnum, code.lower()))


def _step_of(secret: str, code: str) -> int | None:
    """Return the 30-second time step for which the code is right, or None.

    The steps before and after the present one count too, since a phone's clock may be off.
    """
    totp = pyotp.TOTP(secret)
    now = totp.timecode(clock.now())
    steps = (now + 1, now, now - 1)
    return next(
        (s for s in steps if compare_digest(totp.generate_otp(s).encode(), code.encode())), None
    )
