"""Keeps NumPy's and SciPy's matrix products on the thread that asks for them."""

from collections.abc import Iterator
from contextlib import contextmanager

from threadpoolctl import threadpool_limits


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Applies to the whole process, and to the libraries that it has loaded so far.

    Our matrices are small, so more threads only compete with each other and with the game. OpenBLAS's threads also spin
    while they wait for the next product, and at ten windows a second they never stop.
    """
    with threadpool_limits(1, user_api="blas"):
        yield
