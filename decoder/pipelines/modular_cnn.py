"""The compact modular CNN: for each pair of classes, CSP6, log Morlet power and a small network; then sgSM voting."""

import numpy as np

from decoder.features.csp import csp_filters
from decoder.features.morlet import morlet_bank, morlet_parts
from decoder.messages import Progress
from decoder.pipelines.base import WORKING_RATE_HZ, Examples, Features, Predictor, State
from decoder.pipelines.linear import softmax
from decoder.pipelines.voting import pairs_of, sgsm_probabilities
from decoder.recording import Floats

ROWS = 6
FREQUENCIES_HZ = tuple(np.geomspace(7.5, 28, 11).tolist())
TIME_BINS = 8
TIMES_PER_BIN = 2
CYCLES = 7.0
CSP_SHRINKAGE = 0.05
POWER_FLOOR = 0.2  # of the whitened signal; deep troughs are noise, which the log would magnify
BATCH = 128


def wavelet_planes(signal: Floats, filters: Floats) -> Floats:
    """Log power (windows, modules, rows, frequencies, bins) of (windows, channels, samples).

    `filters` are (windows, modules, rows, channels). Each channel is transformed once, and all modules mix the result.
    """
    bank = morlet_bank(signal.shape[-1], WORKING_RATE_HZ, FREQUENCIES_HZ, TIME_BINS * TIMES_PER_BIN, CYCLES)
    planes = np.empty((*filters.shape[:3], len(FREQUENCIES_HZ), TIME_BINS), dtype=np.float32)
    pooling = np.full(TIMES_PER_BIN, 1 / TIMES_PER_BIN, dtype=np.float32)
    for at in range(0, len(signal), BATCH):
        parts, mixing = morlet_parts(signal[at : at + BATCH], bank), filters[at : at + BATCH].astype(np.float32)
        rows = mixing.reshape(len(parts), -1, signal.shape[1]) @ parts.reshape(*parts.shape[:2], -1)
        power = (np.square(rows).reshape(-1, TIMES_PER_BIN) @ pooling).reshape(*mixing.shape[:3], 2, -1, TIME_BINS)
        planes[at : at + BATCH] = np.log(power[:, :, :, 0] + power[:, :, :, 1] + POWER_FLOOR)
    return planes


def forward(state: State, planes: Floats) -> Floats:
    """The networks of `compact_network` in numpy, so that playing needs no torch: logits (windows, modules, 2)."""
    hidden = np.ascontiguousarray(planes.transpose(1, 0, 3, 4, 2))
    for layer in ("1", "2"):
        kernel = state["kernel" + layer]
        # Planes come last, so that each patch is copied as three runs of memory.
        patches = np.lib.stride_tricks.sliding_window_view(hidden, (3, 3), axis=(2, 3)).transpose(0, 1, 2, 3, 5, 6, 4)
        taps = kernel.transpose(0, 3, 4, 2, 1).reshape(len(kernel), -1, kernel.shape[1])
        sums = patches.reshape(len(kernel), -1, taps.shape[1]) @ taps
        hidden = np.maximum(sums + state["bias" + layer][:, None], 0).reshape(*patches.shape[:4], -1)
    pooled = hidden.mean(axis=3).mT.reshape(*hidden.shape[:2], -1)
    return (pooled @ state["kernel3"].mT).swapaxes(0, 1) + state["bias3"]


class ModularCnn:
    """Works on the first band of `Bands`."""

    def fit(self, examples: Examples, seed: int, progress: Progress) -> State:
        from decoder.pipelines.compact_network import train_networks

        covs, mixings = examples.features["whitened"][:, 0], examples.features["mixing"]
        labels, pairs = examples.labels, pairs_of(len(examples.classes))
        filters = np.stack([csp_filters(covs[labels == a], covs[labels == b], ROWS, CSP_SHRINKAGE) for a, b in pairs])
        filters /= np.linalg.norm(filters, axis=2, keepdims=True)
        planes = wavelet_planes(examples.features["signal"], filters @ mixings[:, None])
        mean, scale = planes.mean(axis=(0, 4), keepdims=True), planes.std(axis=(0, 4), keepdims=True) + 1e-3
        planes = (planes - mean) / scale
        inside = [np.isin(labels, pair) for pair in pairs]
        networks = train_networks(
            [planes[rows, at] for at, rows in enumerate(inside)],
            [(labels[rows] == pair[1]).astype(int) for pair, rows in zip(pairs, inside, strict=True)],
            seed,
            progress,
        )
        return {"filters": filters, "mean": mean, "scale": scale, **networks}

    def load(self, state: State) -> Predictor:
        classes = int(np.sqrt(2 * len(state["filters"]))) + 1

        def predict(features: Features) -> Floats:
            planes = wavelet_planes(features["signal"], state["filters"] @ features["mixing"][:, None])
            return sgsm_probabilities(softmax(forward(state, (planes - state["mean"]) / state["scale"])), classes)

        return predict
