"""Fits a pipeline's learners on some examples, and applies them to others."""

from dataclasses import dataclass, replace

import numpy as np
from threadpoolctl import threadpool_limits

from decoder.classes import REST
from decoder.features.drift import Anchor, fit_anchor
from decoder.messages import Progress, no_progress
from decoder.pipelines.base import Examples, Features, Pipeline, State
from decoder.recording import Floats

BATCH = 256


@dataclass(frozen=True, eq=False)
class Weights:
    """All that a model learned. `rest` is empty without a rest module, and `anchor` None without re-centring."""

    imagery: State
    rest: State
    anchor: Anchor | None


def part_of(progress: Progress, begin: float, end: float) -> Progress:
    """Reports one step's progress as a stretch of the whole."""
    return lambda share, doing: progress(begin + share * (end - begin), doing)


def fit(pipeline: Pipeline, examples: Examples, has_rest: bool, seed: int, progress: Progress = no_progress) -> Weights:
    """With `has_rest` the last class is rest, which gets a module of its own if there are examples of it."""
    resting = np.array(examples.classes)[examples.labels] == REST
    # The matrices are small: more threads would only fight each other and the game.
    with threadpool_limits(1, user_api="blas"):
        examples, anchor = _centred_by_run(pipeline, examples)
        if not has_rest:
            return Weights(pipeline.learner.fit(examples, seed, progress), {}, anchor)
        moving = replace(examples.take(~resting), classes=examples.classes[:-1])
        imagery = pipeline.learner.fit(moving, seed, part_of(progress, 0, 0.8))
        if not resting.any():
            return Weights(imagery, {}, anchor)
        either = replace(examples, labels=resting.astype(int), classes=("imagery", REST))
        learner, lesson = (pipeline.rest_learner, examples) if pipeline.rest_learner else (pipeline.learner, either)
        rest = learner.fit(lesson, seed, part_of(progress, 0.8, 1))
    return Weights(imagery, rest, anchor)


def _centred_by_run(pipeline: Pipeline, examples: Examples) -> tuple[Examples, Anchor | None]:
    """Training knows each run whole. Windows to be decoded, held-out ones too, know only what came before them."""
    if pipeline.track is None or pipeline.align is None:
        return examples, None
    runs = np.unique(examples.runs, return_inverse=True)[1]
    tracked, whole = pipeline.track(examples.features), examples.features["live"].all(axis=1)
    if whole.any():  # a dead channel's statistics would drag the centre far off
        tracked[~whole] = tracked[whole].mean(axis=0)
    anchor, centres = fit_anchor(tracked, examples.labels, runs)
    return replace(examples, features=pipeline.align(examples.features, centres, runs)), anchor


class Classifier:
    """Weights, ready to use."""

    def __init__(self, pipeline: Pipeline, weights: Weights) -> None:
        self._align, self._anchor = pipeline.align, weights.anchor
        self._imagery = pipeline.learner.load(weights.imagery)
        self._rest = (pipeline.rest_learner or pipeline.learner).load(weights.rest) if weights.rest else None

    def __call__(self, features: Features) -> tuple[Floats, Floats]:
        """Class probabilities (windows, classes), and the probability of rest (windows,), 0 without a rest module."""
        imagery, rest = [], []
        for at in range(0, len(features["live"]), BATCH):
            batch: Features = {name: values[at : at + BATCH] for name, values in features.items()}
            if self._align and self._anchor:
                centres = self._anchor.centres(batch["drift"], batch["drift_s"])
                batch = self._align(batch, centres, np.arange(len(centres)))
            imagery.append(self._imagery(batch))
            rest.append(self._rest(batch)[:, -1] if self._rest else np.zeros(len(batch["live"])))
        return np.concatenate(imagery).astype(np.float64), np.concatenate(rest).astype(np.float64)


def tempered(probabilities: Floats, sharpness: float) -> Floats:
    """Each row raised to a power and normalised. The order of the classes stays; a row of NaN becomes even."""
    powers = np.clip(np.nan_to_num(probabilities), 1e-9, 1) ** sharpness
    return powers / powers.sum(axis=1, keepdims=True)
