"""Bounding the slow work of web requests, so that the paywall always finds a free thread.

Under `portal serve`, each request but the paywall's starts in the ordinary lane. One that turns to
slow work moves to that work's lane, and is told to try again if that is full. The server has more
threads than all the lanes hold. In a job or a command, entering a lane does nothing.
"""

import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.wsgi import ClosingIterator

from portal.core.db import release_connection
from portal.core.errors import Busy

_ORDINARY_AT_ONCE = 4  # More would only compete for Python's lock, and use up connections.
_PATIENCE_SECONDS = 0.2  # How long an ordinary request lets the one before it work alone.
_SPARE_THREADS = 16  # For the paywall, and for requests that wait for the ordinary lane.
_LONGEST_WAIT_SECONDS = 10


class _Request(threading.local):
    """What the request that a thread is serving holds."""

    lane: "Lane | None" = None
    release: Callable[[], None] | None = None

    def leave_lane(self) -> None:
        if self.release:
            self.release()
        self.lane = self.release = None


_request = _Request()
_threads_at_work: set[int] = set()


def is_any_request_at_work() -> bool:
    """Tell whether this process is serving any request that is not urgent."""
    return bool(_threads_at_work)


class Lane:
    """One kind of slow work. A process does `at_once` of it, and lets `waiting` more queue."""

    def __init__(self, *, at_once: int, waiting: int) -> None:
        self.size = at_once + waiting
        self._places = threading.BoundedSemaphore(self.size)
        self._turns = threading.BoundedSemaphore(at_once)

    def enter(self) -> bool:
        """Move the request here until its response is sent, or raise `Busy`.

        A request that is in a slow lane already stays there. Return whether it has moved.
        """
        if threading.get_ident() not in _threads_at_work or _request.lane:
            return False
        if not self._places.acquire(blocking=False):
            raise Busy(seconds=5)
        _request.leave_lane()
        _request.release = self._places.release
        if not (self._turns.acquire(blocking=False) or self._wait_for_turn()):
            _request.leave_lane()
            raise Busy(seconds=5)
        _request.lane, _request.release = self, self._release
        return True

    @contextmanager
    def visit(self) -> Iterator[None]:
        """Be in this lane for the block only, since other slow work may follow."""
        has_moved = self.enter()
        try:
            yield
        finally:
            if has_moved:
                _request.leave_lane()

    def _wait_for_turn(self) -> bool:
        release_connection()
        return self._turns.acquire(timeout=_LONGEST_WAIT_SECONDS)

    def _release(self) -> None:
        self._turns.release()
        self._places.release()


CARD_SERVICE = Lane(at_once=4, waiting=8)
COMPANY_PROVIDERS = Lane(at_once=4, waiting=4)
PASSWORDS = Lane(at_once=1, waiting=15)  # A hash takes several cores, and 64 MB.
PDFS = Lane(at_once=1, waiting=7)
UPLOADS = Lane(at_once=1, waiting=3)
DOWNLOADS = Lane(at_once=2, waiting=2)
WRITE_LOCK = Lane(at_once=16, waiting=0)  # For those who have waited long for SQLite's.

_SLOW_LANES = (CARD_SERVICE, COMPANY_PROVIDERS, PASSWORDS, PDFS, UPLOADS, DOWNLOADS, WRITE_LOCK)
THREADS = _ORDINARY_AT_ONCE + sum(lane.size for lane in _SLOW_LANES) + _SPARE_THREADS


class Line:
    """Lets threads work in the order of their arrival, `at_once` at a time.

    A semaphore lets a newcomer overtake those who wait, which makes the longest waits longer.
    """

    def __init__(self, *, at_once: int) -> None:
        # Each thread holds a lock while it works, and the one `at_once` places behind waits for it.
        self._latest = deque(threading.Lock() for _ in range(at_once))
        self._joining = threading.Lock()
        self._thread = threading.local()

    def __enter__(self) -> None:
        self._thread.lock = threading.Lock()
        self._thread.lock.acquire()
        with self._joining:
            self._latest.append(self._thread.lock)
            ahead = self._latest.popleft()
        ahead.acquire()

    def __exit__(self, *_error: object) -> None:
        self._thread.lock.release()


class Lanes:
    """WSGI middleware that starts each request in the ordinary lane, unless `is_urgent` says so.

    Ordinary requests take turns, and overlap only behind one that is slow. Each thread that
    computes is one more from which the paywall must win back Python's lock.
    """

    def __init__(self, app: WSGIApplication, is_urgent: Callable[[WSGIEnvironment], bool]) -> None:
        self._app, self._is_urgent = app, is_urgent
        self._ordinary = threading.BoundedSemaphore(_ORDINARY_AT_ONCE)
        self._turn = threading.Lock()

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        _end_request()  # In case the server has not closed this thread's last response.
        if self._is_urgent(environ):
            return self._app(environ, start_response)
        self._ordinary.acquire()
        has_turn = self._turn.acquire(timeout=_PATIENCE_SECONDS)
        _threads_at_work.add(threading.get_ident())
        _request.release = partial(self._release, has_turn)
        try:
            response = self._app(environ, start_response)
        except BaseException:
            _end_request()
            raise
        if _request.lane is DOWNLOADS:  # Its work is done while it is sent.
            return ClosingIterator(response, _end_request)
        _end_request()
        return response

    def _release(self, has_turn: bool) -> None:
        if has_turn:
            self._turn.release()
        self._ordinary.release()


def _end_request() -> None:
    _threads_at_work.discard(threading.get_ident())
    _request.leave_lane()
