"""Fits a pipeline's learners on some examples, and applies them to others."""

from dataclasses import dataclass, replace

import numpy as np
from threadpoolctl import threadpool_limits

from decoder.classes import REST
from decoder.features.drift import centres
from decoder.messages import Progress, no_progress
from decoder.pipelines.base import Examples, Features, Pipeline, State
from decoder.recording import Floats

BATCH = 256


@dataclass(frozen=True, eq=False)
class Weights:
    """All that a model learned. `start` is where re-centring begins, and `resting` the same statistics at rest."""

    imagery: State
    rest: State
    start: Floats
    resting: Floats


def part_of(progress: Progress, begin: float, end: float) -> Progress:
    """Reports one step's progress as a stretch of the whole."""
    return lambda share, doing: progress(begin + share * (end - begin), doing)


def fit(pipeline: Pipeline, examples: Examples, has_rest: bool, seed: int, progress: Progress = no_progress) -> Weights:
    """With `has_rest` the last class is rest, which gets a module of its own if there are examples of it."""
    resting = np.array(examples.classes)[examples.labels] == REST
    start = at_rest = np.zeros(0, dtype=np.float32)
    if pipeline.track:
        tracked = pipeline.track(examples.features)
        start = tracked.mean(axis=0).astype(np.float32)
        at_rest = tracked[resting].mean(axis=0).astype(np.float32) if resting.any() else at_rest
    examples = replace(examples, features=_centred(examples.features, start))
    # The matrices are small: more threads would only fight each other and the game.
    with threadpool_limits(1, user_api="blas"):
        if not has_rest:
            return Weights(pipeline.learner.fit(examples, seed, progress), {}, start, at_rest)
        moving = replace(examples.take(~resting), classes=examples.classes[:-1])
        imagery = pipeline.learner.fit(moving, seed, part_of(progress, 0, 0.8))
        if not resting.any():
            return Weights(imagery, {}, start, at_rest)
        either = replace(examples, labels=resting.astype(int), classes=("imagery", REST))
        rest = (pipeline.rest_learner or pipeline.learner).fit(either, seed, part_of(progress, 0.8, 1))
    return Weights(imagery, rest, start, at_rest)


class Classifier:
    """Weights, ready to use."""

    def __init__(self, pipeline: Pipeline, weights: Weights) -> None:
        self._start = weights.start
        self._imagery = pipeline.learner.load(weights.imagery)
        self._rest = (pipeline.rest_learner or pipeline.learner).load(weights.rest) if weights.rest else None

    def __call__(self, features: Features) -> tuple[Floats, Floats]:
        """Class probabilities (windows, classes), and the probability of rest (windows,), 0 without a rest module."""
        imagery, rest = [], []
        for at in range(0, len(features["live"]), BATCH):
            batch = _centred({name: values[at : at + BATCH] for name, values in features.items()}, self._start)
            imagery.append(self._imagery(batch))
            rest.append(self._rest(batch)[:, 1] if self._rest else np.zeros(len(batch["live"])))
        return np.concatenate(imagery).astype(np.float64), np.concatenate(rest).astype(np.float64)


def _centred(features: Features, start: Floats) -> Features:
    if "drift" not in features:
        return features
    centre = centres(start, features["drift"], features["drift_s"])
    return {**features, "centre": centre, "start": np.broadcast_to(start, centre.shape)}


def tempered(probabilities: Floats, sharpness: float) -> Floats:
    """Each row raised to a power and normalised. The order of the classes stays; a row of NaN becomes even."""
    powers = np.clip(np.nan_to_num(probabilities), 1e-9, 1) ** sharpness
    return powers / powers.sum(axis=1, keepdims=True)
