"""Scores for every stretch that ends now, from 0.1 s to a whole window. Fluid pace decides on these.

A tangent-space classifier scores trace(W log C). With W = U diag(w) Uᵀ that is close to the sum of w times the log
power along each column of U. Power adds up over time, so all twenty stretches cost little more than one.

The class scores are re-centred like the probabilities. The scores for rest, closed eyes and unfamiliar EEG are taken
against the anchor, which stays where the calibration or the day's rest recording put it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from decoder.features.covariance import TINY, as_matrices
from decoder.foreground import give_way
from decoder.pipelines.bands import FUSED, NARROW, View
from decoder.pipelines.base import WORKING_RATE_HZ, State, substate
from decoder.realtime.decision import UPDATES_PER_S, WINDOW_S, Estimate, Hold
from decoder.recording import Floats

SLICE = round(WORKING_RATE_HZ / UPDATES_PER_S)  # samples
SPANS = round(WINDOW_S * UPDATES_PER_S)
FAR = 3.0  # beyond this many times the limit of familiar EEG, it is unfamiliar even if it looks like closed eyes


class Components:
    """Tangent-space weights (rows, bands * features) as spatial filters, and a weight for each one's log power."""

    def __init__(self, weights: Floats) -> None:
        values, vectors = np.linalg.eigh(as_matrices(weights.reshape(len(weights), len(NARROW), -1)).swapaxes(0, 1))
        self._shape = values.shape  # (bands, rows, channels)
        self._filters = vectors.mT.reshape(len(NARROW), -1, values.shape[-1]).astype(np.float32)
        self._weights = (values[..., None] * np.eye(len(weights))[:, None]).reshape(-1, len(weights)).astype(np.float32)
        self._seen: tuple[View, Floats, Floats] | None = None  # the last view, its filters and its origin

    def powers(self, covs: Floats) -> Floats:
        """(..., components) from whitened covariances (..., bands, channels, channels)."""
        return ((self._filters @ covs) * self._filters).sum(axis=-1).reshape(*covs.shape[:-3], -1)

    def by_span(self, signal: Floats, view: View, live: NDArray[np.bool_]) -> Floats:
        """Log powers (updates, spans, components), against the centre's, of a (bands, channels, samples) signal."""
        if self._seen is None or self._seen[0] is not view:
            origin = self.log_powers(self.powers(view.origin[1:]), 0)
            self._seen = view, np.ascontiguousarray((self._filters @ view.whiteners[1:]).mT), origin
        _, filters, origin = self._seen
        lacking = np.zeros_like(origin)
        if not live.all():
            whiteners, covs = view.without_dead(live)
            filters = (self._filters @ whiteners[1:]).mT.astype(np.float32)
            lacking = np.maximum(self.powers(covs[1:]), 0).astype(np.float32)
        passed = (signal.mT @ filters).reshape(len(signal), -1, SLICE, filters.shape[-1])
        slices = np.einsum("bstc,bstc->sbc", passed, passed).reshape(passed.shape[1], -1)
        windows = slices[np.arange(len(slices) - SPANS + 1)[:, None] + np.arange(SPANS)]
        return self.log_powers(_LAST_MEANS @ windows + lacking) - origin

    def log_powers(self, powers: Floats, shrinkage: float = FUSED.window_shrinkage) -> Floats:
        by_row = powers.reshape(-1, self._shape[-1])
        level = by_row @ np.full((self._shape[-1], 1), shrinkage / self._shape[-1], dtype=powers.dtype)
        return np.log((1 - shrinkage) * by_row + (level + TINY)).reshape(powers.shape)

    def scores(self, log_powers: Floats) -> Floats:
        return log_powers @ self._weights


@dataclass(frozen=True, eq=False)
class Scores:
    """The growing window's scores, in standard deviations. Span `i` covers the last `i + 1` tenths of a second."""

    classes: Floats  # (updates, spans, classes)
    imagery: Floats | None  # (updates, spans)
    doubts: list[Hold | None]

    def estimate(self, at: int, plain: Estimate, classes: Sequence[str]) -> Estimate:
        """The estimate `plain` with the scores of update number `at` added, for fluid pace."""
        scores = dict(zip(classes, self.classes[at].T.tolist(), strict=True))
        imagery = () if self.imagery is None else self.imagery[at].tolist()
        return replace(plain, scores=scores, imagery=imagery, doubt=self.doubts[at])


class GrowingWindow:
    """Applies `Weights.growing`.

    For the classes and for rest, it holds `weights` and each span's `bias` and `noise`.
    """

    def __init__(self, state: State) -> None:
        self._classes, self._rest = substate(state, "classes"), substate(state, "rest")
        self._class_parts, self._rest_parts = Components(self._classes["weights"]), Components(self._rest["weights"])
        self._knows_rest = bool(self._rest["weights"][0].any())
        self.separation = float(self._rest["separation"][0])  # of imagery from rest, in standard deviations

    def __call__(self, signal: Floats, live: NDArray[np.bool_], centre: Floats, anchor: Floats) -> Scores:
        """Score each update at which a whole window of the filtered signal (bands, channels, samples) ends.

        `live` marks the working channels. Class scores are centred on `centre`, and the rest module on `anchor`.
        """
        give_way()
        narrow = signal[1:].astype(np.float32)
        moving = self._class_parts.by_span(narrow, FUSED.view(centre), live)
        give_way()
        fixed = self._rest_parts.by_span(narrow, FUSED.view(anchor), live)
        classes = (self._class_parts.scores(moving) + self._classes["bias"]) / self._classes["noise"]
        against_rest = (
            rest_scores(self._rest_parts.scores(fixed) + self._rest["offsets"]) + self._rest["bias"]
        ) / self._rest["noise"]
        closed_limit, familiar_limit = self._rest["limits"].tolist()
        doubts = [
            _doubt(closed > closed_limit, distance / familiar_limit)
            for closed, distance in zip(against_rest[:, -1, 1].tolist(), distances(fixed[:, -1]).tolist(), strict=True)
        ]
        return Scores(classes, against_rest[..., 0] if self._knows_rest else None, doubts)


def rest_scores(rows: Floats) -> Floats:
    """From the rest module's (..., movements + 1) to (..., 2): the log odds of any movement, and closed eyes."""
    return np.stack([np.logaddexp.reduce(rows[..., :-1], axis=-1), rows[..., -1]], axis=-1)


def distances(log_powers: Floats) -> Floats:
    """About the squared Riemannian distance from the centre, for each band and channel."""
    return (log_powers**2).mean(axis=-1)


def _doubt(closed: bool, strangeness: float) -> Hold | None:
    if closed and strangeness < FAR:
        return Hold.EYES_CLOSED
    return None if strangeness < 1 else Hold.UNFAMILIAR


_LAST_MEANS = (np.tri(SPANS)[:, ::-1] / np.arange(1, SPANS + 1)[:, None] / SLICE).astype(np.float32)
