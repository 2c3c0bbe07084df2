"""Lets the decoder thread work between the frames of a display.

Python runs one thread at a time, so a decision made during a frame lengthens that frame. It could not be shown before
the next frame anyway.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_idle = threading.Event()
_idle.set()


@contextmanager
def busy() -> Iterator[None]:
    """Ask background threads to start no work during this block."""
    _idle.clear()
    try:
        yield
    finally:
        done()


def done() -> None:
    """End a `busy` block early."""
    _idle.set()


def wait_until_idle(deadline_s: float) -> None:
    """Wait for the end of the frame, if one is being drawn, but not past this time on `time.perf_counter`'s clock."""
    _idle.wait(max(0.0, deadline_s - time.perf_counter()))
