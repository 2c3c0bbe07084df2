"""Descriptive statistics of a window's spectrum and of its wavelet packet."""

import numpy as np
import pywt
from scipy.signal import periodogram
from scipy.special import entr

from decoder.features.covariance import TINY
from decoder.recording import Floats

ALPHA_HZ, BETA_HZ = (8.0, 13.0), (13.0, 30.0)
CROSSING_SHARE = 0.3


def spectrum_statistics(signal: Floats, rate_hz: float) -> Floats:
    """(..., 8) of (..., samples), from the periodogram scaled to sum to 1.

    The beta peak's height and frequency; the mean, deviation and variance over 8-30 Hz; the areas under alpha and
    beta; the entropy of beta in bits.
    """
    hz, power = periodogram(signal, rate_hz)
    power = power / (power.sum(axis=-1, keepdims=True) + TINY)
    in_alpha, in_beta = (hz >= ALPHA_HZ[0]) & (hz < ALPHA_HZ[1]), (hz >= BETA_HZ[0]) & (hz <= BETA_HZ[1])
    beta, both = power[..., in_beta], power[..., in_alpha | in_beta]
    entropy = entr(beta / (beta.sum(axis=-1, keepdims=True) + TINY)).sum(axis=-1) / np.log(2)
    peak = [beta.max(axis=-1), hz[in_beta][beta.argmax(axis=-1)]]
    areas = [power[..., in_alpha].sum(axis=-1), beta.sum(axis=-1)]
    return np.stack([*peak, both.mean(axis=-1), both.std(axis=-1), both.var(axis=-1), *areas, entropy], axis=-1)


def beta_packet(signal: Floats) -> Floats:
    """The db2 packet coefficients for 16-24 Hz of (..., samples) at 128 Hz: the third of eight bands.

    A detail's spectrum is mirrored, so that band is reached by approximation, detail, detail.
    """
    approximation = pywt.dwt(signal, "db2")[0]
    return pywt.dwt(pywt.dwt(approximation, "db2")[1], "db2")[1]


def shape_statistics(values: Floats) -> Floats:
    """(..., 12) of (..., samples).

    Maximum, minimum, mean, mean absolute value, deviation, excess kurtosis, skew, deviation over range, energy a
    sample, mean absolute change, and the crossings of 30 % of the maximum and of the minimum.
    """
    top, bottom, mean, deviation = values.max(-1), values.min(-1), values.mean(-1), values.std(-1)
    scores = (values - mean[..., None]) / (deviation[..., None] + TINY)
    squares = np.square(scores)
    moments = [np.square(squares).mean(-1) - 3, (squares * scores).mean(-1)]
    sizes = [deviation / (top - bottom + TINY), np.square(values).mean(-1), np.abs(np.diff(values)).mean(-1)]
    crossings = [np.diff(values > CROSSING_SHARE * level[..., None]).sum(-1) for level in (top, bottom)]
    return np.stack([top, bottom, mean, np.abs(values).mean(-1), deviation, *moments, *sizes, *crossings], axis=-1)
