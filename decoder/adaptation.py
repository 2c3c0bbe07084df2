"""Keeps a model fit for a person who changes: from day to day, and by learning."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from decoder.classes import REST
from decoder.dataset import Dataset, prepare
from decoder.fitting import Classifier, part_of
from decoder.folds import Fold, cross_validate
from decoder.messages import Message, Progress, UserError, no_progress
from decoder.metrics import balanced_accuracy, confusion_matrix
from decoder.model import Model
from decoder.pipelines import registry
from decoder.recording import Recording
from decoder.training import expected_time_s, train_prepared
from decoder.windows import WindowStream, chunks_of, features_of

HELD_OUT_GROUPS = 3
SHORTEST_REST_S = 10
SLOWEST_TRAINING_S = 300


@dataclass(frozen=True)
class Update:
    """`model` is the one to play with: the new one if it was `kept`, else the old. Accuracies are on held-out runs."""

    model: Model
    kept: bool
    why: Message
    old_accuracy: float | None = None
    new_accuracy: float | None = None


def update(
    model: Model,
    old_recordings: Sequence[Recording],
    new_recordings: Sequence[Recording],
    progress: Progress = no_progress,
) -> Update:
    """Learn from new runs too, if that does at least as well as `model` on new runs that neither has seen.

    The new runs take turns at being held out, so it takes two. One that `model` was trained on counts as old.
    """
    recordings = [*old_recordings, *new_recordings]
    if any(recording.simulated != model.simulated for recording in recordings):
        raise UserError("Simulated and real EEG cannot be mixed in one model. Train a new model on one kind.")
    fresh = [run for run in range(len(old_recordings), len(recordings)) if not model.trained_on(recordings[run])]
    too_few = Update(model, False, Message("The model stays as it is: testing an update takes two new runs."))
    if len(fresh) < 2:
        return too_few
    classes = (*model.classes, REST) if model.has_rest else model.classes
    dataset = prepare(recordings, model.pipeline, classes, part_of(progress, 0, 0.1), model.channels)
    if dataset.classes != model.classes:
        return Update(model, False, Message("The model stays as it is: the recordings lack one of its classes."))
    if (expected_time_s(dataset) or 0) > SLOWEST_TRAINING_S:
        return Update(model, False, Message("The model stays as it is: it is too slow to train between runs."))
    folds = _held_out_runs(dataset.without_rest(), fresh)
    if len(folds) < 2:
        return too_few
    old, new = _accuracies(model, dataset.without_rest(), folds, part_of(progress, 0.1, 0.5))
    if new < old:
        why = Message("The model stays as it is: it scored {old:.0%}, and the update {new:.0%}.", old=old, new=new)
        return Update(model, False, why, old, new)
    candidate = train_prepared(dataset, recordings, model.seed, part_of(progress, 0.5, 1))
    why = Message("The model was updated: it scored {old:.0%}, and the update {new:.0%}.", old=old, new=new)
    return Update(candidate, True, why, old, new)


def _held_out_runs(dataset: Dataset, fresh: list[int]) -> list[Fold]:
    examples = dataset.examples
    runs = [run for run in fresh if run in examples.runs]
    sides = [np.isin(examples.runs, runs[at::HELD_OUT_GROUPS]) for at in range(min(len(runs), HELD_OUT_GROUPS))]
    return [Fold(*(tuple(np.unique(examples.trials[rows]).tolist()) for rows in (~out, out))) for out in sides]


def _accuracies(model: Model, dataset: Dataset, folds: list[Fold], progress: Progress) -> tuple[float, float]:
    """Of the model as it is, and of one that also learned from the other new runs, on the same windows."""
    new = cross_validate(dataset, folds, model.seed, progress)
    held_out = dataset.examples.take(np.isin(dataset.examples.trials, new.trials))
    old = Classifier(registry.build(model.pipeline), model.weights)(held_out.features)[0]
    return (
        balanced_accuracy(confusion_matrix(held_out.labels, old.argmax(axis=1), len(model.classes))),
        balanced_accuracy(confusion_matrix(new.labels, new.probabilities.argmax(axis=1), len(model.classes))),
    )


def recentre(model: Model, rest_recording: Recording) -> Model:
    """The model with re-centring started from today's signal, for a returning person. No labels are used.

    Rest is not the middle of the classes, so where the calibration held rest, only the change since then is applied.
    A pipeline that does not re-centre comes back as it is.
    """
    pipeline, anchor = registry.build(model.pipeline), model.weights.anchor
    if pipeline.track is None or anchor is None:
        return model
    stream = WindowStream(pipeline, model.channels, rest_recording.channels, rest_recording.rate_hz)
    tracked = []
    for data_uv, after_gap in chunks_of(rest_recording):
        stream.push(data_uv, after_gap)
        if windows := [window for window in stream.windows() if window.tracked]:
            tracked += list(pipeline.track(features_of(pipeline, windows)))
    if len(tracked) < SHORTEST_REST_S:
        raise UserError(
            "Adjusting the model takes {seconds} s of clean rest on every channel. Check the electrodes and try again.",
            seconds=SHORTEST_REST_S,
        )
    to_rest = anchor.offsets[-1] if model.has_rest or REST in model.classes else 0.0
    weights = replace(model.weights, anchor=replace(anchor, start=np.mean(tracked, axis=0) - to_rest))
    return replace(model, weights=weights, quiet=stream.guard.usual)
