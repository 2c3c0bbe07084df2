"""Mindlane's pipelines as a scikit-learn classifier of whole trials."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import check_is_fitted, column_or_1d

from decoder.blas import one_blas_thread
from decoder.classes import class_name
from decoder.features.windows import WindowStream, features_of
from decoder.learning.dataset import select_channels
from decoder.learning.fitting import centred_by_run
from decoder.learning.trials import Trial, window_ticks
from decoder.messages import no_progress
from decoder.pipelines import registry
from decoder.pipelines.base import Examples, Features, Pipeline, Prior
from decoder.pipelines.linear import softmax
from decoder.pipelines.transfer import LEAST_PROBABILITY, class_patterns
from decoder.realtime.decision import UPDATES_PER_S, Hold
from decoder.recording import Floats
from decoder.starter.montage import prior_for
from decoder.starter.names import NONE, SHIPPED
from decoder.starter.pooled import find_starter
from mindlane.api.arguments import AnyPath, channels_of, path_of
from mindlane.api.problems import BadArgument
from mindlane.api.trials import Trials, epochs_in, trials_of
from mindlane.training_options import check_starter

USUAL_STEP_UV = 3.0  # from one sample of EEG to the next, within a factor of 30
OTHER_UNIT = 200  # trials this many times larger or smaller than those of training are in another unit


class Classifier(ClassifierMixin, BaseEstimator):
    """A scikit-learn classifier of motor imagery trials.

    `X` is MNE `Epochs`, or an array (trials, channels, samples) in volts that starts at the cue. Microvolts, which
    MOABB passes, are recognised in `fit`. Each trial is filtered by itself, and its windows' probabilities are pooled.

    - `rate_hz`: the array's sampling rate. `Epochs` give their own.
    - `channels`: the array's electrodes, in order. Of `Epochs`, the electrodes to use; by default all good EEG ones.
    - `pipeline`: a name from `mindlane pipelines`, with any settings.
    - `starter`: `"starter"` for the shipped one, a starter's file, or `None`. It is used only where two or more
      labels name its classes, such as `left_hand` and `right_hand`, and the electrodes cover both hand areas.
    - `class_names`: what other labels stand for, such as `{0: "left_hand", 1: "right_hand"}`.
    - `recentre`: centre the trials to predict on their own mean, for another day or person. It reads no
      label, but makes each prediction depend on the batch, which should hold many trials of every class.
    - `random_state`: the same whole number gives the same fit.

    After `fit`, `classes_` has the sorted labels, `channels_` the electrodes in use, and `starter_` the name of the
    starter that was used, or "".
    """

    def __init__(
        self,
        rate_hz: float | None = None,
        channels: Sequence[str] | None = None,
        *,
        pipeline: str = registry.DEFAULT,
        starter: AnyPath | None = SHIPPED,
        class_names: Mapping[Any, str] | None = None,
        recentre: bool = False,
        random_state: int | None = 0,
    ) -> None:
        self.rate_hz = rate_hz
        self.channels = channels
        self.pipeline = pipeline
        self.starter = starter
        self.class_names = class_names
        self.recentre = recentre
        self.random_state = random_state

    def fit(self, X: Any, y: ArrayLike | None = None, runs: ArrayLike | None = None) -> Self:
        """Learn from trials and their labels `y`, which for `Epochs` are by default their event names.

        `runs` may give each trial's run, day or person. Each is then centred on its own mean.
        """
        pipeline, trials = registry.build(self.pipeline), self._training_trials(X)
        classes, labels = _labels(trials, y)
        run_of = np.zeros(len(labels), dtype=int) if runs is None else _numbered(runs, len(labels), "runs")[1]
        channels, names = _choose_channels(pipeline, trials), self._names(classes)
        used, prior = trials.only(channels), self._prior(pipeline, channels, names)
        step = used.step()
        scale_uv = 1000.0 ** round(math.log(USUAL_STEP_UV / step, 1000))
        with one_blas_thread():
            examples = _examples(pipeline, used, scale_uv, labels, run_of, names)
            examples, anchor = centred_by_run(pipeline, replace(examples, prior=prior))
            self.state_ = pipeline.learner.fit(examples, self.random_state or 0, no_progress)
        self.centre_ = anchor.start if anchor else None
        self.classes_, self.channels_, self.starter_ = classes, channels, prior.name if prior else ""
        self.rate_hz_, self.channels_in_, self.n_features_in_ = trials.rate_hz, trials.channels, len(trials.channels)
        self.pipeline_, self.scale_uv_, self.step_ = self.pipeline, scale_uv, step
        return self

    def predict_proba(self, X: Any) -> Floats:
        """(trials, classes) in the order of `classes_`. A trial with no signal gets equal probabilities."""
        check_is_fitted(self)
        pipeline, trials = registry.build(self.pipeline_), trials_of(X, self.rate_hz_, self.channels_in_)
        trials = trials.only(self.channels_)
        if (step := trials.step()) and not 1 / OTHER_UNIT < step / self.step_ < OTHER_UNIT:
            raise BadArgument("X is {ratio:.0e} times the size it was in fit. Use one unit.", ratio=step / self.step_)
        log_probabilities = np.zeros((len(trials.data), len(self.classes_)))
        with one_blas_thread():
            described = _describe(pipeline, trials, self.scale_uv_)
            centre, predict = self._centre(pipeline, described), pipeline.learner.load(self.state_)
            for at, (features, ends_s) in described.items():
                if pipeline.align and centre is not None:
                    features = pipeline.align(features, centre[None], np.zeros(len(ends_s), dtype=int))
                log_probabilities[at] = np.log(np.maximum(predict(features), LEAST_PROBABILITY)).mean(axis=0)
        return softmax(log_probabilities)

    def predict(self, X: Any) -> NDArray[Any]:
        """The most probable label of each trial."""
        best = self.predict_proba(X).argmax(axis=1)
        return self.classes_[best]

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.two_d_array, tags.input_tags.three_d_array = False, True
        return tags

    def _training_trials(self, X: Any) -> Trials:
        named = channels_of(self.channels)
        trials = trials_of(X, self.rate_hz, named)
        if self.rate_hz is not None and not math.isclose(self.rate_hz, trials.rate_hz, rel_tol=1e-3):
            raise BadArgument(
                "rate_hz is {given:g}, but the Epochs have {own:g}.", given=self.rate_hz, own=trials.rate_hz
            )
        return replace(trials.only(named), bad_channels=()) if named and epochs_in(X) else trials

    def _names(self, classes: NDArray[Any]) -> tuple[str, ...]:
        """The class that each label stands for. Labels that differ only in spelling stand for none."""
        if self.class_names and not any(label in self.class_names for label in classes.tolist()):
            raise BadArgument("`class_names` has none of the labels, which are {labels}.", labels=classes.tolist())
        names = tuple(class_name(str((self.class_names or {}).get(label, label))) for label in classes.tolist())
        return names if len(set(names)) == len(names) else tuple(map(str, range(len(names))))

    def _prior(self, pipeline: Pipeline, channels: tuple[str, ...], names: tuple[str, ...]) -> Prior | None:
        which = NONE if self.starter is None else str(path_of(self.starter))
        check_starter(self.pipeline, which)
        starter = find_starter(which) if pipeline.transfer else None
        prior = prior_for(starter, channels) if starter else None
        return prior if class_patterns(prior, names) else None

    def _centre(self, pipeline: Pipeline, described: "Described") -> Floats | None:
        if not self.recentre:
            return self.centre_
        if pipeline.track is None:
            raise BadArgument("The pipeline {name} cannot re-centre. Leave out `recentre`.", name=self.pipeline_)
        whole = [pipeline.track(features).mean(axis=0) for features, _ in described.values() if features["live"].all()]
        if len(whole) < len(self.classes_):
            raise BadArgument("With recentre=True, predict on many trials of every class at once.")
        return np.mean(whole, axis=0)


Described = dict[int, tuple[Features, Floats]]
"""For each trial that holds a signal: the features of its windows, and when they end."""


def _describe(pipeline: Pipeline, trials: Trials, scale_uv: float) -> Described:
    """Each trial goes through the live path as a stream of its own. One shorter than a window is mirrored."""
    untracked, described = replace(pipeline, track=None), {}
    missing = max(0, math.ceil(pipeline.window_s * trials.rate_hz) - trials.data.shape[2])
    length_s = (trials.data.shape[2] + missing) / trials.rate_hz
    ticks = window_ticks(Trial(0, "", 0.0, length_s), pipeline)
    for at, trial in enumerate(trials.data):
        stream = WindowStream(untracked, trials.channels, trials.channels, trials.rate_hz)
        stream.push(np.pad(trial * scale_uv, ((0, 0), (0, missing)), "reflect"))
        if windows := [each for each in stream.windows() if each.tick in ticks and each.hold is not Hold.SIGNAL]:
            described[at] = features_of(untracked, windows), np.array([each.tick / UPDATES_PER_S for each in windows])
    return described


def _examples(
    pipeline: Pipeline,
    trials: Trials,
    scale_uv: float,
    labels: NDArray[Any],
    runs: NDArray[Any],
    names: tuple[str, ...],
) -> Examples:
    described = _describe(pipeline, trials, scale_uv)
    if empty := [name for label, name in enumerate(names) if label not in labels[list(described)]]:
        raise BadArgument("No trial of {name} holds a signal. Check the data.", name=empty[0])
    parts, ends_s = zip(*described.values(), strict=True)
    trial_of = np.repeat(list(described), [len(each) for each in ends_s])
    features = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    return Examples(features, labels[trial_of], names, trial_of, runs[trial_of], np.concatenate(ends_s))


def _labels(trials: Trials, y: ArrayLike | None) -> tuple[NDArray[Any], NDArray[Any]]:
    given = trials.labels if y is None else y
    if given is None:
        raise BadArgument("An array of trials needs labels: fit(X, y).")
    check_classification_targets(given)
    classes, labels = _numbered(given, len(trials.data), "y")
    if len(classes) < 2:
        raise BadArgument("y holds one class, and at least two are needed.")
    return classes, labels


def _numbered(values: ArrayLike, trials: int, name: str) -> tuple[NDArray[Any], NDArray[Any]]:
    """The distinct values in order, and each trial's place among them."""
    column = column_or_1d(values, warn=True)
    if len(column) != trials:
        raise BadArgument("X has {trials} trials, but {name} has {count}.", trials=trials, name=name, count=len(column))
    return np.unique(column, return_inverse=True)


def _choose_channels(pipeline: Pipeline, trials: Trials) -> tuple[str, ...]:
    """From those that are not marked as bad, and that carry a signal in most trials."""
    moving = (np.ptp(trials.data, axis=2) > 0).mean(axis=0) >= 0.5
    usable = [name for name, moves in zip(trials.channels, moving, strict=True) if moves]
    if not (usable := [name for name in usable if name not in trials.bad_channels]):
        raise BadArgument("Every channel is flat or marked as bad. Check the data.")
    return select_channels(pipeline, usable)
