"""The compact modular CNN: for each pair of classes, CSP6, log Morlet power and a small network; then sgSM voting."""

import numpy as np

from decoder.features.csp import csp_filters
from decoder.features.morlet import morlet_bank, morlet_parts
from decoder.foreground import give_way
from decoder.messages import Progress
from decoder.pipelines.base import WORKING_RATE_HZ, Examples, Features, Ints, Predictor, State
from decoder.pipelines.linear import fit_logistic, softmax
from decoder.pipelines.registry import require_torch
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
OUTPUT_C = 0.01  # how far a person's trials may move a pretrained output layer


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
    return (_last_hidden(state, planes) @ state["kernel3"].mT).swapaxes(0, 1) + state["bias3"]


def _last_hidden(state: State, planes: Floats) -> Floats:
    """What the output layer reads: (modules, windows, units)."""
    give_way()
    hidden = np.ascontiguousarray(planes.transpose(1, 0, 3, 4, 2))
    for layer in ("1", "2"):
        kernel = state["kernel" + layer]
        # Planes come last, so that each patch is copied as three runs of memory.
        patches = np.lib.stride_tricks.sliding_window_view(hidden, (3, 3), axis=(2, 3)).transpose(0, 1, 2, 3, 5, 6, 4)
        taps = kernel.transpose(0, 3, 4, 2, 1).reshape(len(kernel), -1, kernel.shape[1])
        sums = patches.reshape(len(kernel), -1, taps.shape[1]) @ taps
        hidden = np.maximum(sums + state["bias" + layer][:, None], 0).reshape(*patches.shape[:4], -1)
    return hidden.mean(axis=3).mT.reshape(*hidden.shape[:2], -1)


def fit_front(examples: Examples, all_rows: bool = False) -> tuple[State, Floats]:
    """Each pair's CSP rows and the planes' scaling, and the examples' planes as the networks get them.

    With `all_rows`, a montage of under six channels repeats rows, since a pretrained network takes six.
    """
    covs, labels = examples.features["whitened"][:, 0], examples.labels
    pairs = pairs_of(len(examples.classes))
    filters = np.stack([csp_filters(covs[labels == a], covs[labels == b], ROWS, CSP_SHRINKAGE) for a, b in pairs])
    filters /= np.linalg.norm(filters, axis=2, keepdims=True)
    if all_rows:
        filters = filters[:, np.linspace(0, filters.shape[1] - 1, ROWS).round().astype(int)]
    planes = wavelet_planes(examples.features["signal"], filters @ examples.features["mixing"][:, None])
    mean, scale = planes.mean(axis=(0, 4), keepdims=True), planes.std(axis=(0, 4), keepdims=True) + 1e-3
    return {"filters": filters, "mean": mean, "scale": scale}, (planes - mean) / scale


def planes_of(state: State, features: Features) -> Floats:
    give_way()
    planes = wavelet_planes(features["signal"], state["filters"] @ features["mixing"][:, None])
    return (planes - state["mean"]) / state["scale"]


def by_pair(planes: Floats, examples: Examples) -> tuple[list[Floats], list[Ints]]:
    """For each module, the planes of its two classes, and their labels as 0 and 1."""
    labels, pairs = examples.labels, pairs_of(len(examples.classes))
    inside = [np.isin(labels, pair) for pair in pairs]
    return (
        [planes[rows, at] for at, rows in enumerate(inside)],
        [(labels[rows] == pair[1]).astype(int) for pair, rows in zip(pairs, inside, strict=True)],
    )


def _with_own_output(network: State, planes: Floats, labels: Ints) -> State:
    """A pretrained module whose output layer is adjusted to one person and pair. It needs no torch."""
    parts = [_last_hidden(network, planes[at : at + BATCH, None])[0] for at in range(0, len(planes), BATCH)]
    hidden = np.concatenate(parts)
    mean, spread = hidden.mean(axis=0), hidden.std(axis=0).mean() + 1e-6
    pretrained = hidden @ network["kernel3"][0].T + network["bias3"][0]
    fitted = fit_logistic((hidden - mean) / spread, labels, 2, OUTPUT_C, pretrained[None], np.ones(1))
    change = fitted.weights / spread
    kernel = network["kernel3"] * fitted.gains[0] + change
    bias = network["bias3"] * fitted.gains[0] + fitted.bias - change @ mean
    return {**network, "kernel3": kernel.astype(np.float32), "bias3": bias.astype(np.float32)}


class ModularCnn:
    """A learner on the first band of `Bands`.

    It adjusts the starter's network, or without one trains new ones in torch.
    """

    def fit(self, examples: Examples, seed: int, progress: Progress) -> State:
        if examples.prior and (network := examples.prior.network):
            front, planes = fit_front(examples, all_rows=True)
            modules = [_with_own_output(network, *pair) for pair in zip(*by_pair(planes, examples), strict=True)]
            return {**front, **{name: np.concatenate([module[name] for module in modules]) for name in network}}
        require_torch("modular-cnn")
        from decoder.pipelines.compact_network import train_networks

        front, planes = fit_front(examples)
        return {**front, **train_networks(*by_pair(planes, examples), seed, progress)}

    def load(self, state: State) -> Predictor:
        classes = int(np.sqrt(2 * len(state["filters"]))) + 1
        return lambda features: sgsm_probabilities(softmax(forward(state, planes_of(state, features))), classes)
