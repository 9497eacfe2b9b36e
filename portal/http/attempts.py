"""Things that can be guessed at, behind their throttles. Call these outside a transaction."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from portal.accounts import throttles, users
from portal.accounts.models import User
from portal.accounts.throttles import Throttle
from portal.core.db import transaction
from portal.core.errors import PortalError
from portal.family import joining, seats
from portal.family.errors import SeatNotFound
from portal.family.models import JoinLink, Seat
from portal.gifts import scheduling
from portal.gifts.models import Gift
from portal.http import client


def password(email: str, password: str) -> User:
    known = users.find(email)  # One account has many spellings.
    subjects = {
        throttles.PASSWORDS_BY_ACCOUNT: known.email if known else email.strip().lower(),
        throttles.PASSWORDS_BY_CLIENT: client.address(),
    }
    with _counting(users.WrongPassword, subjects):
        return users.authenticate(email, password)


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
