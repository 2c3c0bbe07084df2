"""The slow, causal, label-free running mean behind re-centring."""

import numpy as np

from decoder.recording import Floats

STEP_S = 1.0  # between the windows that are averaged
MEMORY_S = 240.0  # far longer than any level asks for one class, which would otherwise become the centre
START_S = 30.0  # the calibration's mean counts for this much new signal


class Drift:
    """An exponentially weighted mean, and how many seconds of signal it stands for."""

    def __init__(self, size: int) -> None:
        self.mean: Floats = np.zeros(size, dtype=np.float32)
        self.seen_s = 0.0

    def add(self, values: Floats) -> None:
        self.seen_s = self.seen_s * (1 - STEP_S / MEMORY_S) + STEP_S
        self.mean = (self.mean + (values - self.mean) * (STEP_S / self.seen_s)).astype(np.float32)


def centres(start: Floats, means: Floats, seen_s: Floats) -> Floats:
    """The running means (windows, n) had they begun from `start`, which fades like any old signal."""
    start_s = START_S * (1 - seen_s / MEMORY_S)
    return start + (means - start) * (seen_s / (seen_s + start_s))[:, None].astype(np.float32)
