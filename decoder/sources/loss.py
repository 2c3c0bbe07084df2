"""Finds the samples that a link has lost, and bridges the short losses."""

from itertools import pairwise

import numpy as np

from decoder.recording import Floats
from decoder.sources.base import Chunk

MAX_FILL_S = 0.1
MAX_PLAUSIBLE_UV = 1e12
STAMP_GAP_S = 0.5
EXACT_FOR_S = 2.0


class PacketCounter:
    """Reads loss from a counter that wraps at `modulus`, rises by `step` and gives each value `repeats` times."""

    def __init__(self, modulus: int, step: int = 1, repeats: int = 1) -> None:
        self._modulus, self._step, self._repeats = modulus, step, repeats
        self._last: int | None = None
        self._stale = 0

    def count(self, values: Floats) -> tuple[np.ndarray, int]:
        """The samples lost before each one, and how many are stale.

        A Daisy that misses half a sample repeats the last counter and the last half; the counter then skips a step.
        """
        lost, stale = np.zeros(len(values), int), 0
        for at, value in enumerate(np.nan_to_num(values).astype(int).tolist()):
            steps = 1 if self._last is None else (value - self._last) % self._modulus // self._step
            self._last = value
            if steps:
                lost[at], self._stale = max(0, (steps - 1) * self._repeats - self._stale), 0
            elif self._step > 1:
                self._stale, stale = self._stale + 1, stale + 1
        return lost, stale


class StampCounter:
    """Reads loss from time stamps. Most senders' stamps jitter, so single samples count only after exact ones."""

    def __init__(self, rate_hz: float) -> None:
        self._rate_hz = rate_hz
        self._last_s: float | None = None
        self._exact = 0

    def count(self, stamps_s: Floats) -> np.ndarray:
        """The samples lost before each one."""
        lost = np.zeros(len(stamps_s), int)
        for at, stamp_s in enumerate(stamps_s.tolist()):
            step_s = 0.0 if self._last_s is None else stamp_s - self._last_s
            periods = step_s * self._rate_hz if abs(step_s) < 3600 else 0.0
            exact = periods > 0.5 and abs(periods - round(periods)) < 0.02
            if periods > STAMP_GAP_S * self._rate_hz or (exact and self._exact >= EXACT_FOR_S * self._rate_hz):
                lost[at] = round(periods) - 1
            self._exact = self._exact + (round(periods) == 1) if exact else 0
            self._last_s = stamp_s
        return lost


class Mender:
    """Bridges up to MAX_FILL_S with a straight line, which keeps time in step, and flags anything longer as a gap.

    A sample with no finite value counts as lost; a single value that is not finite repeats the one before.
    """

    def __init__(self, rate_hz: float) -> None:
        self._max_fill = round(MAX_FILL_S * rate_hz)
        self._last_uv: Floats | None = None
        self._owed = 0

    def mend(self, data_uv: Floats, lost: np.ndarray | None = None, stale: int = 0) -> list[Chunk]:
        """`data_uv` is (channels, samples), `lost` the count before each sample, and `stale` a sender's own fills."""
        data_uv, lost = self._finite(data_uv, np.zeros(data_uv.shape[1], int) if lost is None else lost)
        chunks = []
        for first, end in pairwise(sorted({0, *np.flatnonzero(lost).tolist(), len(lost)})):
            part_uv, missing = data_uv[:, first:end], int(lost[first])
            if self._last_uv is None or not missing:
                chunks.append(Chunk(part_uv, stale))
            elif missing > self._max_fill:
                chunks.append(Chunk(part_uv, stale, after_gap=True, lost=missing))
            else:
                bridge_uv = np.linspace(self._last_uv, part_uv[:, 0], missing + 2, axis=1)[:, 1:-1]
                chunks.append(Chunk(np.concatenate([bridge_uv, part_uv], axis=1), stale + missing))
            self._last_uv, stale = part_uv[:, -1], 0
        return chunks

    def _finite(self, data_uv: Floats, lost: np.ndarray) -> tuple[Floats, np.ndarray]:
        sound = np.abs(data_uv) < MAX_PLAUSIBLE_UV
        kept = sound.any(axis=0)
        missing = self._owed + np.cumsum(lost + ~kept)
        lost = np.diff(missing[kept], prepend=0)
        self._owed = int(missing[-1] - lost.sum()) if len(missing) else self._owed
        data_uv, sound = data_uv[:, kept], sound[:, kept]
        for at in np.flatnonzero(~sound.all(axis=0)):
            before_uv = data_uv[:, at - 1] if at else 0.0 if self._last_uv is None else self._last_uv
            data_uv[:, at] = np.where(sound[:, at], data_uv[:, at], before_uv)
        return data_uv, lost
