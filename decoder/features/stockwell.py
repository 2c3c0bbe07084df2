"""The Stockwell transform of a window as one matrix product."""

from functools import cache

import numpy as np

from decoder.recording import Floats


@cache
def stockwell_bank(samples: int, rate_hz: float, frequencies_hz: tuple[float, ...], times: int) -> Floats:
    """Kernels at evenly spread times, laid out as `morlet_bank` lays them: (samples, 2, frequencies, times).

    S(τ, f) = ∫ x(t) f / √(2π) exp(-(t - τ)² f² / 2) exp(-2πi f t) dt, so a tone of amplitude A gives |S| = A / 2.
    """
    time_s = np.arange(samples)[:, None, None] / rate_hz
    centres_s = ((np.arange(times) + 0.5) * samples / times - 0.5) / rate_hz
    hz = np.array(frequencies_hz)[:, None]
    envelope = hz / np.sqrt(2 * np.pi) * np.exp(-0.5 * ((time_s - centres_s) * hz) ** 2) / rate_hz
    envelope[envelope < 1e-12] = 0  # subnormal numbers would slow every product with the bank
    angle = 2 * np.pi * hz * time_s
    return np.stack([envelope * np.cos(angle), -envelope * np.sin(angle)], axis=1).astype(np.float32)
