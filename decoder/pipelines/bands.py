"""The front end of the re-centred pipelines: covariances of several bands, whitened by their running means."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from decoder.features import covariance
from decoder.features.filters import Filter, band_pass, bank
from decoder.pipelines.base import Features, Ints
from decoder.recording import Floats

CENTRE_SHRINKAGE = 0.02
WINDOW_SHRINKAGE = 0.05


@dataclass(frozen=True)
class Band:
    low_hz: float
    high_hz: float
    order: int = 2  # a narrow band of higher order answers late


@dataclass(frozen=True)
class Bands:
    """The first band's signal is kept too, for the CNN."""

    bands: tuple[Band, ...]

    def filters(self, channels: tuple[str, ...], rate_hz: float) -> Filter:
        return bank([band_pass(band.low_hz, band.high_hz, rate_hz, band.order) for band in self.bands])

    def describe(self, windows: Floats) -> Features:
        """From (windows, bands, channels, samples)."""
        return {"signal": windows[:, 0].astype(np.float32), "covs": covariance.covariances(windows).astype(np.float32)}

    def track(self, features: Features) -> Floats:
        return covariance.pack(features["covs"]).reshape(len(features["covs"]), -1)

    def align(self, features: Features, centres: Floats, which: Ints) -> Features:
        """Adds `whitened`, the covariances as seen from the centre, their `tangent` vectors, and the first `mixing`.

        A dead channel is replaced by what the live ones predict of it, so it moves the result as little as it can.
        """
        packed = centres.astype(np.float64).reshape(len(centres), len(self.bands), -1)
        mixings = np.stack([_whiteners(centre.tobytes(), len(self.bands)) for centre in packed])[which]
        unexplained = np.zeros_like(mixings)
        for row in np.flatnonzero(~features["live"].all(axis=1)):
            centre = covariance.unpack(packed[which[row]])
            stand_in = covariance.stand_in(centre, features["live"][row])
            unexplained[row] = mixings[row] @ (centre - stand_in @ centre @ stand_in.mT) @ mixings[row]
            mixings[row] = mixings[row] @ stand_in
        whitened = covariance.shrink(mixings @ features["covs"] @ mixings.mT + unexplained, WINDOW_SHRINKAGE)
        tangent = covariance.tangent_vectors(whitened).astype(np.float32)
        return {**features, "whitened": whitened, "tangent": tangent, "mixing": mixings[:, 0]}


@lru_cache(maxsize=4)
def _whiteners(packed: bytes, bands: int) -> Floats:
    """Remembered, since a stream's centre moves only once in ten windows."""
    centres = covariance.unpack(np.frombuffer(packed).reshape(bands, -1))
    return covariance.whitener(centres, CENTRE_SHRINKAGE).astype(np.float32)
