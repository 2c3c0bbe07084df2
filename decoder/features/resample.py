"""Causal resampling between any two rates."""

import math

import numpy as np

from decoder.recording import Floats

SPAN = 10  # the kernel's length, in samples of the slower rate
PHASES = 256
KAISER_BETA = 5.0
EPSILON = 1e-7


def samples_before(time_s: float, rate_hz: float) -> int:
    """How many samples come before `time_s`, the first being at 0."""
    return math.ceil(time_s * rate_hz - EPSILON)


class Resampler:
    """Windowed-sinc interpolation that uses past samples only. scipy's resamplers look ahead and keep no state.

    It delays the signal by `SPAN / 2` samples of the slower rate, and is flat to about 0.35 of that rate.
    It filters even where the rates are equal, so that a model sees the same response from every source.
    """

    def __init__(self, from_hz: float, to_hz: float) -> None:
        self._step = from_hz / to_hz
        stretch = max(1.0, self._step)
        self._length = math.ceil(SPAN * stretch) + 1
        ages = np.arange(self._length)[::-1] + np.arange(PHASES)[:, None] / PHASES
        place = ages / stretch - SPAN / 2
        inside = np.clip(1 - (2 * place / SPAN) ** 2, 0, None)
        taps = np.sinc(place) * np.i0(KAISER_BETA * np.sqrt(inside)) * (inside > 0)
        self._taps = taps / taps.sum(axis=1, keepdims=True)
        self._past: Floats | None = None
        self._taken = self._given = 0

    def __call__(self, chunk: Floats) -> Floats:
        """The next (channels, samples) in, and every output sample that they complete."""
        past = np.zeros((len(chunk), self._length - 1)) if self._past is None else self._past
        joined = np.concatenate([past, chunk], axis=1)
        first, self._taken = self._taken, self._taken + chunk.shape[1]
        places = np.arange(self._given, int(self._taken / self._step) + 2) * self._step
        newest, phase = np.divmod(np.floor(places * PHASES + EPSILON).astype(np.int64), PHASES)
        due = newest < self._taken
        self._given += int(due.sum())
        self._past = joined[:, chunk.shape[1] :]
        spans = np.lib.stride_tricks.sliding_window_view(joined, self._length, axis=1)
        return np.einsum("cst,st->cs", spans[:, newest[due] - first], self._taps[phase[due]])
