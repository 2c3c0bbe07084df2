"""Finds the blink component by ICA, without labels or an eye electrode."""

import warnings

import numpy as np

from decoder.recording import Floats

SLOW_HZ = 5.0
SLOW_SHARE = 0.6  # of a blink component's power lies below SLOW_HZ
LEAST_KURTOSIS = 2.0  # excess; rhythms and background stay near 0
MOST_SAMPLES = 12_000
SMALLEST_VARIANCE = 1e-8  # as a share of the largest; a direction with less is a dead or copied channel


def without_blinks(windows: Floats, rate_hz: float, seed: int) -> Floats:
    """The (channels, channels) matrix that removes the blink component of (windows, channels, samples).

    That is the most peaked of the slow components. If none is peaked, the matrix is the identity. Its place on the
    head is not used: a Muse's reference is on the forehead, so its blinks are largest behind the ears.
    """
    from picard import picard
    from scipy.stats import kurtosis

    count, channels, samples = windows.shape
    windows = windows[:: 1 + count * samples // MOST_SAMPLES].astype(np.float64)
    joined = np.concatenate(list(windows), axis=1)
    variances = np.linalg.eigvalsh(np.atleast_2d(np.cov(joined)))
    rank = int(np.count_nonzero(variances > SMALLEST_VARIANCE * variances[-1]))
    if rank < 2:
        return np.eye(channels)
    with warnings.catch_warnings():
        # Components that are close to Gaussian never settle, but a blink separates in the first few rounds.
        warnings.filterwarnings("ignore", "Picard did not converge")
        whitening, rotation, sources = picard(joined, n_components=rank, max_iter=40, tol=1e-3, random_state=seed)
    unmixing = rotation @ whitening
    power = np.square(np.abs(np.fft.rfft(unmixing @ windows))).sum(axis=0)
    slow = power[:, np.fft.rfftfreq(samples, 1 / rate_hz) < SLOW_HZ].sum(axis=1) > SLOW_SHARE * power.sum(axis=1)
    peaked = kurtosis(sources, axis=1) * slow
    if peaked.max() < LEAST_KURTOSIS:
        return np.eye(channels)
    blink = peaked.argmax()
    return np.eye(channels) - np.outer(np.linalg.pinv(unmixing)[:, blink], unmixing[blink])
