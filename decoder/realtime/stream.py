"""A model applied to a stream of samples. It never learns which class is cued."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from decoder.features.windows import Window, WindowStream, chunks_of, features_of
from decoder.foreground import give_way
from decoder.learning.fitting import BATCH, Classifier, tempered
from decoder.messages import Message, Progress, no_progress
from decoder.model import Model
from decoder.pipelines import registry
from decoder.realtime.decision import Estimate
from decoder.realtime.growing import GrowingWindow
from decoder.recording import Floats, Recording

LEAST_SEPARATION = 0.5  # so that the probability of rest still moves where rest is hard to tell


class StreamDecoder:
    """Decodes samples with these channel names at this rate. Times count from the first sample pushed.

    An estimate depends only on the samples before its time: not on chunk sizes, nor on which others were skipped.
    """

    def __init__(self, model: Model, channels: Sequence[str], rate_hz: float) -> None:
        self._pipeline = registry.build(model.pipeline)
        quiet = model.quiet if model.calibrated else None
        self._windows = WindowStream(self._pipeline, model.channels, channels, rate_hz, quiet, model.weights.anchor)
        self.use(model)

    def use(self, model: Model) -> None:
        """Go on with another model of the same pipeline and channels. Any thread may call this."""
        growing = GrowingWindow(model.weights.growing) if model.weights.growing else None
        self._parts = model, Classifier(self._pipeline, model.weights), growing

    def push(self, data_uv: Floats, after_gap: bool = False) -> None:
        """Take the next (channels, samples). Windows that span a gap are held."""
        self._windows.push(data_uv, after_gap)

    def cue_changed(self, time_s: float, shown: bool) -> None:
        """Note that a cue began or ended, but not which.

        This keeps re-centring from absorbing a class cued for minutes.
        """
        self._windows.cue_changed(time_s, shown)

    def decode_all(self) -> list[Estimate]:
        """An estimate for every window that has come due."""
        due = self._windows.windows()
        return [estimate for at in range(0, len(due), BATCH) for estimate in self._decode(due[at : at + BATCH])]

    def decode_newest(self) -> Estimate | None:
        """The newest window that has come due, if any. Older ones are skipped."""
        return next(iter(self.decode_last(1)), None)

    def decode_last(self, count: int) -> list[Estimate]:
        """Estimates for the newest `count` windows that have come due. Older ones are skipped."""
        due = self._windows.windows()
        return self._decode(due[-count:]) if due else []

    def _decode(self, windows: Sequence[Window]) -> list[Estimate]:
        model, classify, growing = self._parts
        give_way()
        features = features_of(self._pipeline, windows)
        give_way()
        probabilities, rest = classify(features)
        rows = tempered(probabilities, model.sharpness).tolist()
        estimates = [
            Estimate(
                w.time_s, dict(zip(model.classes, row, strict=True)), resting, w.hold, window_s=self._pipeline.window_s
            )
            for w, row, resting in zip(windows, rows, rest.tolist(), strict=True)
        ]
        if growing:
            return [self._grown(*pair, model, growing) for pair in zip(estimates, windows, strict=True)]
        if model.has_rest and model.fluid_rules == 1 and model.weights.anchor:
            # Such a model reports rest as it always has, but the policy goes by the anchored value.
            reported = classify.recentred_rest(features).tolist()
            return [replace(e, rest=p, imagery=(0.5 - e.rest,)) for e, p in zip(estimates, reported, strict=True)]
        return estimates

    def _grown(self, estimate: Estimate, window: Window, model: Model, growing: GrowingWindow) -> Estimate:
        anchor = model.weights.anchor
        assert anchor
        assert window.first is not None
        centre = (anchor if window.cued else anchor.slow).centres(window.drift[None], np.array([window.drift_s]))[0]
        scores = growing(window.signal, window.live, centre, anchor.start if anchor.calibrated else window.first)
        estimate = scores.estimate(0, estimate, model.classes)
        if not (model.has_rest and estimate.imagery):
            return estimate
        log_odds = max(growing.separation, LEAST_SEPARATION) * estimate.imagery[-1]
        return replace(estimate, rest=(1 - math.tanh(log_odds / 2)) / 2)


def decode_recording(model: Model, recording: Recording, progress: Progress = no_progress) -> list[Estimate]:
    """Stream a whole recording through the live path."""
    decoder = StreamDecoder(model, recording.channels, recording.rate_hz)
    estimates: list[Estimate] = []
    for data_uv, after_gap in chunks_of(recording):
        decoder.push(data_uv, after_gap)
        estimates += decoder.decode_all()
        progress(estimates[-1].time_s / recording.duration_s if estimates else 0.0, Message("Decoding"))
    return estimates
