"""Things that can be guessed at, behind their throttles. Call these outside a transaction."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress

from portal.accounts import throttles, two_step, users
from portal.accounts.models import User
from portal.accounts.throttles import Throttle
from portal.core.db import lock, transaction
from portal.core.errors import PortalError
from portal.family import joining, seats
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
    with _counting(users.WrongPassword, subjects):
        return users.authenticate(email, password)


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


def seat(code: str, user: User | None) -> Seat:
    with _counting(SeatNotFound, _guesser(user)):
        return seats.get(code)


def gift(code: str, user: User | None) -> Gift:
    with _counting(scheduling.GiftNotFound, _guesser(user)):
        return scheduling.by_code(code)


def join_link(code: str, user: User | None) -> JoinLink:
    with _counting(SeatNotFound, _guesser(user)):
        return joining.get(code)


def _guesser(user: User | None) -> dict[Throttle, object]:
    by_client: dict[Throttle, object] = {throttles.CODES_BY_CLIENT: client.address()}
    return by_client | ({throttles.CODES_BY_ACCOUNT: user.id} if user else {})


@contextmanager
def _counting(failure: type[PortalError], subjects: Mapping[Throttle, object]) -> Iterator[None]:
    for throttle, subject in subjects.items():
        throttle.check(subject)
    try:
        yield
    except failure:
        with transaction():
            for throttle, subject in subjects.items():
                throttle.count(subject)
        raise
