"""From raw samples to filtered windows. Training, evaluation, `decode` and live play all come through here."""

import math
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from decoder.channels import match
from decoder.features.artefacts import ArtefactDetector, eye_channels
from decoder.features.drift import LONG_CUE_S, STEP_S, Anchor, Drift
from decoder.features.intake import SampleCleaner
from decoder.features.resample import Resampler, samples_before
from decoder.foreground import give_way
from decoder.messages import UserError
from decoder.pipelines.base import Features, Pipeline
from decoder.realtime.decision import UPDATES_PER_S, Hold
from decoder.recording import BAD_GAP, Floats, Recording

SLOWEST_HZ, FASTEST_HZ = 64.0, 50_000.0
FLAT_S = 0.2  # a channel that stands still for this long is dead
BLOCK_S = 10.0  # the most that is filtered at once


@dataclass(frozen=True, eq=False)
class Window:
    """One window of filtered signal (..., samples) that ends at update number `tick`.

    `live` marks the working channels. `drift` is the running mean for re-centring, over `drift_s` seconds of signal.
    """

    tick: int
    signal: Floats
    live: NDArray[np.bool_]
    hold: Hold | None
    drift: Floats
    drift_s: float
    tracked: bool  # whether this window went into `drift`
    first: Floats | None = None  # `drift` as it was after the stream's first seconds
    cued: bool = False  # whether some cue is shown

    @property
    def time_s(self) -> float:
        return self.tick / UPDATES_PER_S


def check_rate(rate_hz: float) -> None:
    if not SLOWEST_HZ <= rate_hz <= FASTEST_HZ:
        raise UserError(
            "EEG sampled at {rate:g} Hz cannot be decoded: it takes {low:g} to {high:g} Hz. "
            "If that rate is wrong, give the true one with --rate.",
            rate=rate_hz,
            low=SLOWEST_HZ,
            high=FASTEST_HZ,
        )


def features_of(pipeline: Pipeline, windows: Sequence[Window]) -> Features:
    features = dict(pipeline.describe(np.stack([window.signal for window in windows])))
    features["live"] = np.stack([window.live for window in windows])
    if pipeline.track:
        features["drift"] = np.stack([window.drift for window in windows])
        features["drift_s"] = np.array([window.drift_s for window in windows])
    return features


def chunks_of(recording: Recording) -> Iterator[tuple[Floats, bool]]:
    """A recording as a source would deliver it: samples, and whether they follow a gap. No cue is read."""
    total = recording.data_uv.shape[1]
    gaps = {
        round(time_s * recording.rate_hz)
        for event in recording.events
        if event.name == BAD_GAP
        for time_s in (event.onset_s, event.onset_s + event.duration_s)
    }
    starts = sorted({at for at in gaps if 0 < at < total} | set(range(0, total, int(BLOCK_S * recording.rate_hz))))
    for start, stop in zip(starts, [*starts[1:], total], strict=False):
        yield recording.data_uv[:, start:stop], start in gaps


class WindowStream:
    """Filters a stream and gives a window at every update. The result never depends on the sizes of the chunks."""

    def __init__(
        self,
        pipeline: Pipeline,
        wanted: tuple[str, ...],
        channels: Sequence[str],
        rate_hz: float,
        quiet: Floats | None = None,
        anchor: Anchor | None = None,
    ) -> None:
        check_rate(rate_hz)
        self._pipeline, self._rate_hz, self._count = pipeline, rate_hz, len(wanted)
        self._picks = match(wanted, channels) + eye_channels(channels)
        self._clean = SampleCleaner(len(self._picks))
        self._resample = Resampler(rate_hz, pipeline.rate_hz)
        self._filters = pipeline.filters(wanted, pipeline.rate_hz)
        self.guard = ArtefactDetector(len(wanted), pipeline.rate_hz, pipeline.window_s, quiet)
        self._length = round(pipeline.window_s * pipeline.rate_hz)
        self._waiting: list[Floats] = []
        self._gaps: list[int] = []
        self._pushed = self._taken = self._made = self._tick = 0
        self._signal: Floats | None = None
        self._levels: Floats | None = None
        self._dead_until_s = np.zeros(len(wanted))
        self._gap_until_s = 0.0
        self._anchor = anchor
        self._cue_changes: deque[tuple[float, bool]] = deque()
        self._one_sided_after_s = math.inf
        self._drift: Drift | None = None

    def push(self, data_uv: Floats, after_gap: bool = False) -> None:
        """Take the next (channels, samples). The work is left to `windows`."""
        if after_gap:
            self._gaps.append(self._pushed)
        self._waiting.append(np.asarray(data_uv)[self._picks].astype(np.float64, copy=False))
        self._pushed += data_uv.shape[1]

    def cue_changed(self, time_s: float, shown: bool) -> None:
        """From `time_s` some new cue is shown, or none. Any thread may call this."""
        self._cue_changes.append((time_s, shown))

    def windows(self) -> list[Window]:
        """Every window that has come due since the last call."""
        if self._pushed < samples_before((self._tick + 1) / UPDATES_PER_S, self._rate_hz):
            return []
        waiting, self._waiting = np.concatenate(self._waiting, axis=1), []
        block = int(BLOCK_S * self._rate_hz)
        return [
            window for at in range(0, waiting.shape[1], block) for window in self._take(waiting[:, at : at + block])
        ]

    def _take(self, raw_uv: Floats) -> Iterator[Window]:
        first, self._taken = self._taken, self._taken + raw_uv.shape[1]
        clean_uv, still = self._clean(raw_uv, [at - first for at in self._gaps if first <= at < self._taken])
        flat = still[: self._count] > FLAT_S * self._rate_hz
        give_way()
        self._filter(self._resample(clean_uv))
        give_way()
        while (due := samples_before((self._tick + 1) / UPDATES_PER_S, self._rate_hz)) <= self._taken:
            self._tick += 1
            while self._gaps and self._gaps[0] < due:
                self._gap_until_s = self._gaps.pop(0) / self._rate_hz + self._pipeline.window_s
            if window := self._window(flat[:, due - first - 1]):
                yield window

    def _filter(self, chunk_uv: Floats) -> None:
        if not chunk_uv.shape[1]:
            return
        self._made += chunk_uv.shape[1]
        keep = self._length + int(self._pipeline.rate_hz)
        give_way()
        self._signal = _extended(self._signal, keep, self._filters(chunk_uv[: self._count]))
        self._levels = _extended(self._levels, keep, self.guard.levels(chunk_uv))

    def _window(self, flat: NDArray[np.bool_]) -> Window | None:
        assert self._signal is not None
        assert self._levels is not None
        time_s, rate_hz = self._tick / UPDATES_PER_S, self._pipeline.rate_hz
        self._dead_until_s[flat] = time_s + self._pipeline.window_s + FLAT_S
        live = self._dead_until_s <= time_s
        made = samples_before(time_s, rate_hz)
        end = self._signal.shape[-1] - (self._made - made)
        hold = self.guard.judge(time_s, self._levels[:, max(0, end - int(rate_hz / UPDATES_PER_S)) : end], live)
        if made < self._length:
            return None
        if time_s < self._gap_until_s - 1e-6 or 2 * np.count_nonzero(live) <= len(live):
            hold = Hold.SIGNAL
        signal = self._signal[..., end - self._length : end]
        tracked = self._tick % round(STEP_S * UPDATES_PER_S) == 0 and hold in (None, Hold.BLINK)
        # With no calibration to fall back on, a mean with a dead channel is better than none.
        tracked = tracked and bool(live.all() or (self._anchor and not self._anchor.calibrated))
        drift = self._track(signal, tracked)
        cued = self._one_sided_after_s < math.inf
        return Window(self._tick, signal, live, hold, drift.mean, drift.seen_s, tracked, drift.first, cued)

    def _track(self, signal: Floats, tracked: bool) -> Drift:
        track, describe = self._pipeline.track, self._pipeline.describe
        if self._drift is None:
            self._drift = Drift(track(describe(signal[None])).shape[1] if track else 0, self._anchor)
        time_s = self._tick / UPDATES_PER_S
        while self._cue_changes and self._cue_changes[0][0] < time_s:
            changed_s, shown = self._cue_changes.popleft()
            long_cue_s = self._anchor.long_cue_s if self._anchor else LONG_CUE_S
            self._one_sided_after_s = changed_s + long_cue_s if shown else math.inf
        if track and tracked:
            self._drift.add(track(describe(signal[None]))[0], time_s > self._one_sided_after_s)
        return self._drift


def _extended(past: Floats | None, keep: int, new: Floats) -> Floats:
    return new if past is None else np.concatenate([past[..., -keep:], new], axis=-1)
