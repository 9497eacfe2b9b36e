"""As a plugin, stops the worker's process half-way through writing its second batch of gifts."""

import os
import signal
from itertools import count

from portal.gifts import scheduling

_announce, _batches = scheduling.emit_event, count(1)


def _announce_or_freeze(gifts, what):
    if next(_batches) == 2:
        os.kill(os.getpid(), signal.SIGSTOP)
    _announce(gifts, what)


scheduling.emit_event = _announce_or_freeze
