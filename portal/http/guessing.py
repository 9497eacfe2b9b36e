"""Throttled checks of secrets that could be guessed: passwords, and codes of every kind.

Call these outside a transaction. Each records a wrong guess in a transaction of its own, which must
commit although the request fails.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress

from portal.accounts import mailed_links, passwords, throttles, two_step, users
from portal.accounts.models import MailedLink, User
from portal.accounts.throttles import Throttle
from portal.backoffice import audit
from portal.core import lanes
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.transactions import lock, lock_by_name, transaction
from portal.family import seats
from portal.family.errors import SeatNotFound
from portal.family.inviting import join_links
from portal.family.models import JoinLink, Seat
from portal.gifts import scheduling
from portal.gifts.models import Gift
from portal.http import client, sessions


def check_password(email: str, password: str) -> User:
    """Return the user with this address and password, or raise `WrongPassword` or `Throttled`."""
    # Count by the stored address, since an account's address can be typed in many ways.
    known = users.find(email)
    subjects = {
        throttles.PASSWORDS_BY_ACCOUNT: known.email if known else email.strip().lower(),
        throttles.PASSWORDS_BY_CLIENT: client.address(),
    }
    throttles.check_all(subjects)
    with lanes.PASSWORDS.visit():
        throttles.check_all(subjects)  # Again, since the guesses ahead in the lane count too.
        try:
            return _with_fresh_hash(users.authenticate(email, password), password)
        except users.WrongPassword:
            with transaction():
                _count(subjects)
            raise


def _with_fresh_hash(user: User, password: str) -> User:
    """Replace an imported hash with one of the portal's own, now that the password is known."""
    checked = user.password_hash
    if checked and passwords.is_outdated(checked):
        fresh = passwords.hash_again(password)
        with transaction():
            lock(user)
            if user.password_hash == checked:
                user.password_hash = fresh
        # Meanwhile a double click may have replaced it, or someone may have changed the password.
        if user.password_hash != fresh and not passwords.matches(password, user.password_hash):
            raise users.WrongPassword(field="password")
    return user


def second_step(user: User, code: str) -> None:
    """Verify a two-step code for this sign-in, or raise `WrongCode` or `Throttled`."""
    # There are only a million codes, so the lock makes parallel guesses wait their turn: each is
    # counted before the next is checked.
    with transaction():
        audit.skip_transaction()  # It is a part of signing in.
        lock(user)
        throttles.SECOND_STEPS.check(user.id)
        with suppress(two_step.WrongCode):
            two_step.verify(user, code, sessions.token_digest())
            return
        throttles.SECOND_STEPS.count(user.id)
    raise two_step.WrongCode(field="code")


def six_digits(email: str, link_codes: Sequence[str], digits: str) -> MailedLink:
    """Return the link that was mailed with these digits, or raise `Invalid` or `Throttled`.

    `link_codes` are those of the links that this browser asked for, for this address.
    """
    subjects = {
        throttles.SIX_DIGITS_BY_ADDRESS: email,
        throttles.SIX_DIGITS_IN_A_DAY: email,
        throttles.SIX_DIGITS_BY_CLIENT: client.address(),
    }
    with transaction():
        lock_by_name(f"six-digits/{email}")  # Each guess is counted before the next is checked.
        throttles.check_all(subjects)
        if link := mailed_links.find_by_six_digits(link_codes, digits):
            return link
        _count(subjects)
    raise Invalid(
        _("This code is wrong, or was asked for elsewhere. The link in the newest mail works too."),
        field="code",
    )


@contextmanager
def throttle_code_lookup(code: str, user_id: int | None) -> Iterator[None]:
    """Throttle a block that looks up the code of a seat, a gift or a join link.

    A code that is not found counts as a guess against the client, and against the user if any.
    """
    by_account = {throttles.CODES_BY_ACCOUNT: user_id} if user_id else {}
    subjects = {throttles.CODES_BY_CLIENT: client.address(), **by_account}
    throttles.check_all(subjects)
    try:
        yield
    except (SeatNotFound, scheduling.GiftNotFound):
        # The same wrong code from one client counts once, since a whole office behind one IP
        # address may open the same mangled link.
        with suppress(throttles.Throttled), transaction():
            throttles.SAME_CODE.spend((client.address(), code))
            _count(subjects)
        raise


def seat(text: str, user: User | None) -> Seat:
    """Return the seat with this code. An unknown code counts as a guess, and raises."""
    with throttle_code_lookup(text, user.id if user else None):
        return seats.get(text)


def gift(text: str, user: User | None) -> Gift:
    """Return the gift with this code. An unknown code counts as a guess, and raises."""
    with throttle_code_lookup(text, user.id if user else None):
        return scheduling.get_by_code(text)


def join_link(text: str, user: User | None) -> JoinLink:
    """Return the join link with this code. An unknown code counts as a guess, and raises."""
    with throttle_code_lookup(text, user.id if user else None):
        return join_links.get(text)


def _count(subjects: Mapping[Throttle, object]) -> None:
    for throttle, subject in subjects.items():
        throttle.count(subject)
