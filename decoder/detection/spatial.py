"""From many electrodes to one signal. Every step is linear, so the result is one weight for each channel."""

import math
import warnings
from collections.abc import Sequence

import numpy as np

from decoder.channels import canonical, is_motor, position
from decoder.messages import UserError
from decoder.recording import Floats

CENTRES = ("C3", "Cz", "C4")
NEIGHBOUR_REACH = 0.5  # a little over one step of the 10-20 system
MANY_CHANNELS = 8  # with fewer, an average reference or ICA removes as much signal as noise
MAX_COMPONENTS = 20
MAX_ICA_S = 300.0
ARTEFACT_KURTOSIS = 5.0
ALPHA_HZ = (8.0, 13.0)


def laplacian_weights(channels: Sequence[str]) -> Floats:
    """The mean of the Laplacians at C3, Cz and C4 after an average reference, as (channels,).

    A Laplacian is the electrode less the mean of its four nearest neighbours, and is left out with fewer than two.
    Without any of the three, other motor electrodes stand in.
    """
    names = [canonical(name) for name in channels]
    centres = [at for at, name in enumerate(names) if name in CENTRES]
    centres = centres or [at for at, name in enumerate(names) if is_motor(name)]
    if not centres:
        raise UserError(
            "Detection needs electrodes over the motor cortex, such as C3, Cz or C4, and this EEG has none.\n"
            "If its inputs are only numbered, name them with --channels."
        )
    weights = np.zeros(len(names))
    for centre in centres:
        weights[centre] += 1
        if len(near := _neighbours(names, centre, centres)) >= 2:
            weights[near] -= 1 / len(near)
    weights /= len(centres)
    return weights - weights.mean() if len(names) >= MANY_CHANNELS else weights


def without_artefacts(weights: Floats, data_uv: Floats, rate_hz: float, seed: int) -> tuple[Floats, int]:
    """`weights` with this run's artefacts projected out by FastICA, and the number of components removed.

    A component is an artefact if it is spiky (excess kurtosis above 5), as blinks and electrode pops are, and has
    less than a fifth of its power in the alpha band, which spares a mu rhythm that comes in bursts. No cue is used.
    """
    from scipy import signal, stats
    from sklearn.decomposition import FastICA
    from sklearn.exceptions import ConvergenceWarning

    if len(weights) < MANY_CHANNELS:
        return weights, 0
    band = signal.butter(4, (1.0, min(40.0, 0.45 * rate_hz)), "bandpass", fs=rate_hz, output="sos")
    step = max(1, int(rate_hz // 100))
    data = signal.sosfiltfilt(band, data_uv[:, : round(MAX_ICA_S * rate_hz)])[:, ::step]
    data = data - data.mean(axis=0)
    variances = np.linalg.eigvalsh(np.cov(data))
    rank = int((variances > 1e-8 * max(variances[-1], 1e-6)).sum())
    if rank < 2:
        return weights, 0
    ica = FastICA(min(MAX_COMPONENTS, rank), random_state=seed, tol=1e-3)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)  # near-Gaussian components never settle; spiky ones do
        with np.errstate(divide="ignore", invalid="ignore"):
            sources = ica.fit_transform(data.T).T
    hz, power = signal.periodogram(sources, rate_hz / step)
    alpha_share = power[:, (hz >= ALPHA_HZ[0]) & (hz <= ALPHA_HZ[1])].sum(axis=1) / power.sum(axis=1)
    bad = (stats.kurtosis(sources, axis=1) > ARTEFACT_KURTOSIS) & (alpha_share < 0.2)
    cleaned = weights - weights @ ica.mixing_[:, bad] @ ica.components_[bad]
    return cleaned - cleaned.mean(), int(bad.sum())


def _neighbours(names: Sequence[str], centre: int, centres: Sequence[int]) -> list[int]:
    middle = position(names[centre])
    places = {at: position(name) for at, name in enumerate(names) if at not in centres}
    away = {at: math.dist(place, middle) for at, place in places.items() if place and middle}
    return sorted((at for at in away if away[at] <= NEIGHBOUR_REACH), key=lambda at: (away[at], names[at]))[:4]
