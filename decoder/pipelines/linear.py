"""Linear classifiers: fitted by scikit-learn, stored as two arrays, applied without it."""

from typing import Any

import numpy as np

from decoder.pipelines.base import State
from decoder.recording import Floats


def softmax(scores: Floats) -> Floats:
    powers = np.exp(scores - scores.max(axis=-1, keepdims=True))
    return powers / powers.sum(axis=-1, keepdims=True)


def linear_state(fitted: Any) -> State:
    """The weights (classes, features) and biases of a fitted linear estimator, which keeps one row for two classes."""
    weights, bias = fitted.coef_, fitted.intercept_
    if len(weights) == 1:
        weights, bias = np.concatenate([-weights, weights]) / 2, np.concatenate([-bias, bias]) / 2
    return {"weights": weights.astype(np.float64), "bias": bias.astype(np.float64)}


def linear_probabilities(state: State, vectors: Floats) -> Floats:
    return softmax(vectors @ state["weights"].T + state["bias"])
