"""The front end of the re-centred pipelines: covariances of several bands, whitened by their running means."""

from dataclasses import dataclass

import numpy as np

from decoder.features import covariance
from decoder.features.filters import Filter, band_pass, bank
from decoder.pipelines.base import Features
from decoder.recording import Floats

CENTRE_SHRINKAGE = 1e-3
WINDOW_SHRINKAGE = 0.02


@dataclass(frozen=True)
class View:
    """One covariance: of a band, and of copies of it delayed by so many samples."""

    low_hz: float
    high_hz: float
    delays: tuple[int, ...] = (0,)
    order: int = 4


@dataclass(frozen=True)
class Views:
    """The first view has no delays, and its signal is kept for the CNN."""

    views: tuple[View, ...]

    def filters(self, channels: tuple[str, ...], rate_hz: float) -> Filter:
        return bank([band_pass(view.low_hz, view.high_hz, rate_hz, view.order) for view in self.views])

    def describe(self, windows: Floats) -> Features:
        """From (windows, views, channels, samples)."""
        features = {"signal": windows[:, 0].astype(np.float32)}
        for at, view in enumerate(self.views):
            covs = covariance.covariances(covariance.with_delays(windows[:, at], view.delays))
            features[f"cov{at}"] = covs.astype(np.float32)
        return features

    def track(self, features: Features) -> Floats:
        return np.concatenate([covariance.pack(features[f"cov{at}"]) for at in range(len(self.views))], axis=1)

    def whitened(self, features: Features, at: int, by: str = "centre") -> tuple[Floats, Floats]:
        """One view's covariances as seen from the centre, and the mixing that takes its signal there.

        A dead channel is replaced by what the live ones predict of it, so it moves the result as little as it can.
        """
        sizes = [features[f"cov{view}"].shape[-1] for view in range(at + 1)]
        ends = np.cumsum([0, *(size * (size + 1) // 2 for size in sizes)])
        centres = covariance.shrink(covariance.unpack(features[by][:, ends[-2] : ends[-1]]), CENTRE_SHRINKAGE)
        mixings, unexplained = covariance.inverse_root(centres), np.zeros_like(centres)
        for row in np.flatnonzero(~features["live"].all(axis=1)):
            live = np.tile(features["live"][row], len(self.views[at].delays))
            mixings[row] = mixings[row] @ covariance.stand_in(centres[row], live)
            unexplained[row] = np.eye(len(live)) - mixings[row] @ centres[row] @ mixings[row].T
        covs = mixings @ features[f"cov{at}"] @ mixings.swapaxes(1, 2) + unexplained
        return covariance.shrink(covs, WINDOW_SHRINKAGE), mixings
