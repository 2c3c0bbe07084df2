"""Lets the decoder thread work between the frames of a display.

Python runs one thread at a time, so a decision made during a frame lengthens that frame. It could not be shown before
the next frame anyway.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

LONGEST_WAIT_S = 0.02  # so that a display that hangs cannot hold up decoding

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


def wait_until_idle() -> None:
    _idle.wait(LONGEST_WAIT_S)
