"""Asking the database each question only once while the customer zone is put together.

The rules about plans and renewals are small functions, and each looks up what it needs. Repeating
those queries would cost that page over a quarter of its rate. Nothing is kept from one request to
the next, and nothing once a transaction has begun, so no answer can be out of date.
"""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import Any, ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")

_answers: ContextVar[dict[Hashable, Any] | None] = ContextVar("answers", default=None)


@contextmanager
def keeping_answers() -> Iterator[None]:
    """Let the `kept` functions remember their answers until this block, which only reads, ends."""
    token = _answers.set({})
    try:
        yield
    finally:
        _answers.reset(token)


def are_kept() -> bool:
    return _answers.get() is not None


def stop() -> None:
    """Forget all answers and keep no more in this block, because the data is about to change."""
    _answers.set(None)


def kept(look_up: Callable[Arguments, Answer]) -> Callable[Arguments, Answer]:
    """Mark a function that only reads, and whose callers do not change what it returns."""

    @wraps(look_up)
    def answer(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Answer:
        answers = _answers.get()
        question = (look_up, args, *kwargs.items())
        if answers is None:
            return look_up(*args, **kwargs)
        if question not in answers:
            answers[question] = look_up(*args, **kwargs)
        known: Answer = answers[question]
        return known

    return answer
