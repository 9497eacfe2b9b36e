"""Things that can be guessed at, behind their throttles. Call these outside a transaction."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from portal.accounts import throttles, users
from portal.accounts.models import User
from portal.accounts.throttles import Throttle
from portal.core.db import transaction
from portal.core.errors import PortalError
from portal.family import seats
from portal.family.errors import SeatNotFound
from portal.family.models import Seat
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
    subjects: dict[Throttle, object] = {throttles.CODES_BY_CLIENT: client.address()}
    if user:
        subjects[throttles.CODES_BY_ACCOUNT] = user.id
    with _counting(SeatNotFound, subjects):
        return seats.get(code)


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
