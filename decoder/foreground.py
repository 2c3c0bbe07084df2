"""Lets the decoder thread work between the frames of a display.

Python runs one thread at a time, so decoding during a frame lengthens that frame, and its result cannot be shown before
the next one anyway. Live decoding therefore calls `give_way` about every millisecond of work.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager


class _Patience(threading.local):
    until_s = 0.0


_patience = _Patience()
_idle = threading.Event()
_idle.set()


@contextmanager
def busy() -> Iterator[None]:
    """Mark this block as the drawing of a frame."""
    _idle.clear()
    try:
        yield
    finally:
        _idle.set()


def defer_to_frames(for_s: float) -> None:
    """Let frames go before the calling thread, from now and for this long."""
    _patience.until_s = time.perf_counter() + for_s
    give_way()


def give_way() -> None:
    """Wait for the end of the frame that is being drawn, if this thread defers to frames. Hold no lock meanwhile."""
    if not _idle.is_set():
        _idle.wait(max(0.0, _patience.until_s - time.perf_counter()))
