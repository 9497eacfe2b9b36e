"""Things that can be guessed at, behind their throttles. Call these outside a transaction."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress

from portal.accounts import throttles, two_step, users
from portal.accounts.models import User
from portal.accounts.throttles import Throttle
from portal.core.transactions import lock, transaction
from portal.family import join_links, seats
from portal.family.errors import SeatNotFound
from portal.family.models import JoinLink, Seat
from portal.gifts import scheduling
from portal.gifts.models import Gift
from portal.http import client, sessions


def password(email: str, password: str) -> User:
    known = users.find(email)  # One account has many spellings.
    subjects = {
        throttles.PASSWORDS_BY_ACCOUNT: known.email if known else email.strip().lower(),
        throttles.PASSWORDS_BY_CLIENT: client.address(),
    }
    throttles.check_all(subjects)
    try:
        return users.authenticate(email, password)
    except users.WrongPassword:
        with transaction():
            _count(subjects)
        raise


def second_step(user: User, code: str) -> None:
    # A million codes are few, so guesses wait their turn: none slips past the count.
    with transaction():
        lock(user)
        throttles.SECOND_STEPS.check(user.id)
        with suppress(two_step.WrongCode):
            two_step.verify(user, code, sessions.token_digest())
            return
        throttles.SECOND_STEPS.count(user.id)
    raise two_step.WrongCode(field="code")


@contextmanager
def any_code(code: str, user_id: int | None) -> Iterator[None]:
    """For a block that looks up the code of a seat, a gift or a join link."""
    by_account = {throttles.CODES_BY_ACCOUNT: user_id} if user_id else {}
    subjects = {throttles.CODES_BY_CLIENT: client.address(), **by_account}
    throttles.check_all(subjects)
    try:
        yield
    except (SeatNotFound, scheduling.GiftNotFound):
        # A mangled link that a whole office opens is one guess.
        with suppress(throttles.Throttled), transaction():
            throttles.SAME_CODE.spend((client.address(), code))
            _count(subjects)
        raise


def seat(text: str, user: User | None) -> Seat:
    with any_code(text, user.id if user else None):
        return seats.get(text)


def gift(text: str, user: User | None) -> Gift:
    with any_code(text, user.id if user else None):
        return scheduling.get_by_code(text)


def join_link(text: str, user: User | None) -> JoinLink:
    with any_code(text, user.id if user else None):
        return join_links.get(text)


def _count(subjects: Mapping[Throttle, object]) -> None:
    for throttle, subject in subjects.items():
        throttle.count(subject)
