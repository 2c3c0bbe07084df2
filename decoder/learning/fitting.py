"""Fits a pipeline's learners on some examples, and applies them to others."""

from dataclasses import dataclass, field, replace

import numpy as np

from decoder.blas import one_blas_thread
from decoder.classes import REST
from decoder.features.drift import QUICK_HALF_WAY_S, Anchor, fit_anchor
from decoder.learning.growing import fit_growing
from decoder.messages import Progress, no_progress
from decoder.pipelines.base import Examples, Features, Pipeline, State
from decoder.recording import Floats

BATCH = 256


@dataclass(frozen=True, eq=False)
class Weights:
    """All that a model learned. `rest` is empty without a rest module, and `anchor` None without re-centring.

    `growing` belongs to the default pipeline: see `decoder.realtime.growing`. It holds that pipeline's rest module.
    """

    imagery: State
    rest: State
    anchor: Anchor | None
    growing: State = field(default_factory=dict)


def part_of(progress: Progress, begin: float, end: float) -> Progress:
    """A `Progress` for one step, which maps its 0 to 1 onto the range from `begin` to `end` of the whole work."""
    return lambda share, doing: progress(begin + share * (end - begin), doing)


def fit(
    pipeline: Pipeline,
    examples: Examples,
    has_rest: bool,
    seed: int,
    progress: Progress = no_progress,
    *,
    cued_only: bool = False,
) -> Weights:
    """Fit a pipeline on labelled windows.

    With `has_rest` the last class is rest, which gets a module of its own if there are examples of it. With
    `cued_only`, the default pipeline uses rest only to find the centre, which halves the time.
    """
    resting = np.array(examples.classes)[examples.labels] == REST
    with one_blas_thread():
        examples, anchor = centred_by_run(pipeline, examples)
        if pipeline.transfer:
            moving = replace(examples.take(~resting), classes=examples.classes[:-1]) if has_rest else examples
            imagery = pipeline.learner.fit(moving, seed, part_of(progress, 0, 0.8))
            return Weights(imagery, {}, anchor, fit_growing(imagery, moving, moving if cued_only else examples))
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


def centred_by_run(pipeline: Pipeline, examples: Examples) -> tuple[Examples, Anchor | None]:
    """Re-centre each run's training windows on that run's own centre, and return the anchor too.

    Only training may see a run whole. Windows that are decoded, held-out ones too, use the causal running mean.
    """
    if pipeline.track is None or pipeline.align is None:
        return examples, None
    runs = np.unique(examples.runs, return_inverse=True)[1]
    tracked, whole = pipeline.track(examples.features), examples.features["live"].all(axis=1)
    if whole.any():  # a dead channel's statistics would drag the centre far off
        tracked[~whole] = tracked[whole].mean(axis=0)
    anchor, centres = fit_anchor(tracked, examples.labels, runs)
    if pipeline.transfer:
        anchor = replace(anchor, half_way_s=QUICK_HALF_WAY_S)
    features = {**pipeline.align(examples.features, centres, runs), "centre": centres.astype(np.float32)[runs]}
    return replace(examples, features=features), anchor


class Classifier:
    """Applies a pipeline's fitted weights to features.

    The rest module reads features centred on the anchor. Centred on the running mean, minutes of imagery would come to
    look like rest.
    """

    def __init__(self, pipeline: Pipeline, weights: Weights) -> None:
        if pipeline.former and not weights.growing:
            pipeline = pipeline.former
        self._align, self._anchor = pipeline.align, weights.anchor
        self._imagery = pipeline.learner.load(weights.imagery)
        self._rest = (pipeline.rest_learner or pipeline.learner).load(weights.rest) if weights.rest else None

    def __call__(self, features: Features) -> tuple[Floats, Floats]:
        """Class probabilities (windows, classes), and the probability of rest (windows,), 0 without a rest module."""
        imagery, rest = [], []
        for at in range(0, len(features["live"]), BATCH):
            batch: Features = {name: values[at : at + BATCH] for name, values in features.items()}
            imagery.append(self._imagery(self._recentred(batch)))
            rest.append(self._rest(self._anchored(batch))[:, -1] if self._rest else np.zeros(len(batch["live"])))
        return np.concatenate(imagery).astype(np.float64), np.concatenate(rest).astype(np.float64)

    def recentred_rest(self, features: Features) -> Floats:
        """The probability of rest as 0.1.0 gave it, from the running mean."""
        return self._rest(self._recentred(features))[:, -1] if self._rest else np.zeros(len(features["live"]))

    def _recentred(self, features: Features) -> Features:
        if not (self._align and self._anchor):
            return features
        centres = self._anchor.centres(features["drift"], features["drift_s"])
        return self._align(features, centres, np.arange(len(centres)))

    def _anchored(self, features: Features) -> Features:
        if not (self._align and self._anchor):
            return features
        return self._align(features, self._anchor.start[None], np.zeros(len(features["live"]), dtype=int))


def tempered(probabilities: Floats, inverse_temperature: float) -> Floats:
    """Temperature scaling of (windows, classes): each row is raised to this power and normalised.

    The order of the classes does not change. A row of NaN becomes uniform.
    """
    powers = np.clip(np.nan_to_num(probabilities), 1e-9, 1) ** inverse_temperature
    return powers / powers.sum(axis=1, keepdims=True)
