"""The six digits in a sign-in mail, which are made when it is sent and are stored nowhere."""

from portal.core import urls
from portal.outbox.notices import Notice

_WITH_SIX_DIGITS = (Notice.SIGN_IN_LINK, Notice.PASSWORD_RESET)


def variables_of(notice: str, secret_path: str | None) -> dict[str, str]:
    """Return the `sign_in_code` that goes beside this notice's link, if it has one."""
    if secret_path and notice in _WITH_SIX_DIGITS:
        return {"sign_in_code": urls.six_digits_of(secret_path)}
    return {}
