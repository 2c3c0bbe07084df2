"""Honest estimates of how well a pipeline decodes a person."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from itertools import combinations

import numpy as np

from decoder import metrics
from decoder.dataset import Dataset, prepare
from decoder.decision import WINDOW_S, Thresholds
from decoder.fitting import part_of, tempered
from decoder.folds import FOLDS, Predictions, Split, cross_validate, folds_of
from decoder.messages import Progress, no_progress
from decoder.pipelines.registry import DEFAULT
from decoder.recording import Recording
from decoder.scorecard import ClassScore, Evaluation, PairScore
from decoder.tuning import choose_sharpness, choose_thresholds, measure_control

QUICK_PIPELINE = "tangent-lr"


@dataclass(frozen=True)
class Validation:
    """An evaluation, and the person's settings that came from the same held-out windows."""

    evaluation: Evaluation
    thresholds: Thresholds
    sharpness: float


def evaluate(
    recordings: Sequence[Recording],
    pipeline: str = DEFAULT,
    *,
    classes: Sequence[str] | None = None,
    seed: int = 0,
    progress: Progress = no_progress,
) -> Evaluation:
    """Cross-validate by run, or else by trial."""
    dataset = prepare(recordings, pipeline, classes, part_of(progress, 0, 0.15))
    return validate(dataset, seed, part_of(progress, 0.15, 1)).evaluation


def quick_accuracy(recordings: Sequence[Recording], classes: Sequence[str] | None = None) -> Evaluation:
    """A rough evaluation in a second or two, without the CNN or rest. Too few trials raise `UserError`."""
    dataset = prepare(recordings, QUICK_PIPELINE, classes)
    return validate(dataset.without_rest()).evaluation


def validate(dataset: Dataset, seed: int = 0, progress: Progress = no_progress, folds: int = FOLDS) -> Validation:
    chosen, split = folds_of(dataset, folds)
    predictions = cross_validate(dataset, chosen, seed, progress)
    evaluation = summarise(predictions, dataset.classes, split, len(chosen))
    sharpness = choose_sharpness(predictions)
    predictions = replace(predictions, probabilities=tempered(predictions.probabilities, sharpness))
    thresholds = choose_thresholds(predictions, dataset.classes)
    control = measure_control(predictions, dataset.classes, thresholds)
    return Validation(replace(evaluation, control=control, simulated=dataset.simulated), thresholds, sharpness)


def summarise(predictions: Predictions, classes: tuple[str, ...], split: Split, folds: int) -> Evaluation:
    """Score held-out predictions. Windows of the rest module's class are left out."""
    scored = predictions.labels < len(classes)
    labels, trials = predictions.labels[scored], predictions.trials[scored]
    probabilities = tempered(predictions.probabilities[scored], 1.0)
    confusion = metrics.confusion_matrix(labels, probabilities.argmax(axis=1), len(classes))
    counts = [len(np.unique(trials[labels == at])) for at in range(len(classes))]
    accuracy, effective = metrics.balanced_accuracy(confusion), metrics.effective_trials(counts)
    areas = [metrics.roc_area(p[labels == at], p[labels != at]) for at, p in enumerate(probabilities.T)]
    pairs = list(combinations(range(len(classes)), 2))

    def pair_score(one: int, other: int) -> PairScore:
        inside = np.isin(labels, (one, other))
        second = probabilities[inside, other] > probabilities[inside, one]
        duels = metrics.confusion_matrix(labels[inside] == other, second, 2)
        size = metrics.effective_trials([counts[one], counts[other]])
        threshold = metrics.chance_threshold(size, 2, metrics.ALPHA / len(pairs))
        return PairScore((classes[one], classes[other]), metrics.balanced_accuracy(duels), threshold)

    return Evaluation(
        classes=classes,
        split=split,
        folds=folds,
        accuracy=accuracy,
        interval=metrics.wilson_interval(accuracy, effective),
        chance_threshold=metrics.chance_threshold(effective, len(classes)),
        kappa=metrics.kappa(confusion),
        confusion=tuple(map(tuple, confusion.tolist())),
        per_class=tuple(
            ClassScore(name, counts[at], **asdict(metrics.class_metrics(confusion, at)), roc_area=areas[at])
            for at, name in enumerate(classes)
        ),
        pairs=tuple(pair_score(*pair) for pair in pairs),
        bits_per_min=metrics.bits_per_minute(accuracy, len(classes), WINDOW_S),
    )
