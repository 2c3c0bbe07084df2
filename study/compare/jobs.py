"""One pipeline on some of one person's folds. A job carries its EEG, so it can run in any process on any machine."""

from dataclasses import dataclass, field
from functools import lru_cache
from time import perf_counter, thread_time

import numpy as np

from decoder.blas import one_blas_thread
from decoder.evaluation.folds import Fold, Predictions
from decoder.features.windows import WindowStream, features_of
from decoder.learning.dataset import Dataset, prepare
from decoder.learning.fitting import Classifier, fit, part_of
from decoder.messages import Cancelled, Progress, UserError, no_progress
from decoder.pipelines import registry
from decoder.pipelines.base import Pipeline
from decoder.realtime.decision import UPDATES_PER_S
from decoder.recording import Recording
from study.compare.people import Runs

TIMED_UPDATES = 9
LEARNING = ("learner", "rest_learner", "fit_time_s")  # the parts of a pipeline that come after its windows


@dataclass(frozen=True)
class Job:
    person: str
    spec: str
    runs: Runs
    data: str  # a digest of `runs`
    folds: dict[int, Fold]  # by their number in the plan
    seed: int


@dataclass(frozen=True, eq=False)
class Tested:
    """One fold's result. `train_s` is processor time; `decide_s` runs from 0.1 s of new samples to probabilities."""

    predictions: Predictions
    train_s: float
    decide_s: float


@dataclass(frozen=True)
class Done:
    """What a job gives back: its folds by number, or in one line why it failed."""

    folds: dict[int, Tested]
    error: str | None = None


def run_job(job: Job, progress: Progress = no_progress) -> Done:
    """Test a job's folds. A failure is returned and not raised, so that the other jobs can go on."""
    try:
        with one_blas_thread():
            return Done(_test_folds(job, progress))
    except Cancelled:
        raise
    except UserError as error:
        return Done({}, " ".join(str(error).split()))
    except Exception as error:
        return Done({}, " ".join(f"{type(error).__name__}: {error}".split())[:400])


@dataclass(frozen=True)
class _FrontEnd:
    """A cache key that is equal for jobs whose pipelines cut the same windows from the same EEG."""

    data: str
    steps: tuple[object, ...]
    job: Job = field(compare=False)


@lru_cache(maxsize=2)
def _windows(front: _FrontEnd) -> tuple[Dataset, Dataset]:
    """The windows to train on, which the pipeline chooses, and those to score, which cover the whole trial."""
    spec, runs = front.job.spec, front.job.runs
    learning = prepare(runs.recordings, spec, runs.classes).without_rest()
    if registry.build(spec).ends_s is None:
        return learning, learning
    scoring = prepare(runs.recordings, spec, runs.classes, channels=learning.channels, spread=True)
    return learning, scoring.without_rest()


def _test_folds(job: Job, progress: Progress) -> dict[int, Tested]:
    pipeline, recordings = registry.build(job.spec), job.runs.recordings
    steps = tuple(step for name, step in vars(pipeline).items() if name not in LEARNING)
    learning, scoring = _windows(_FrontEnd(job.data, steps, job))
    results = {}
    for at, (number, fold) in enumerate(job.folds.items()):
        train = learning.examples.take(np.isin(learning.examples.trials, fold.train))
        test = scoring.examples.take(np.isin(scoring.examples.trials, fold.test))
        if not len(test) or len(np.unique(train.labels)) < len(learning.classes):
            raise UserError("Fold {number} has too few usable trials. Use fewer --folds.", number=number + 1)
        began_s = thread_time()
        weights = fit(
            pipeline, train, False, job.seed, part_of(progress, at / len(job.folds), (at + 1) / len(job.folds))
        )
        train_s, classify = thread_time() - began_s, Classifier(pipeline, weights)
        probabilities = classify(test.features)[0]
        if not np.isfinite(probabilities).all():
            raise UserError("The pipeline gave probabilities that are not numbers.")
        predictions = Predictions(probabilities, np.full(len(test), np.nan), test.labels, test.trials, test.ends_s)
        results[number] = Tested(predictions, train_s, _decision_time_s(pipeline, learning, classify, recordings[0]))
    return results


def _decision_time_s(pipeline: Pipeline, dataset: Dataset, classify: Classifier, recording: Recording) -> float:
    """The time that one live update takes, as the median of a few."""
    stream = WindowStream(pipeline, dataset.channels, recording.channels, recording.rate_hz)
    ends = np.ceil((pipeline.window_s + np.arange(TIMED_UPDATES + 1) / UPDATES_PER_S) * recording.rate_hz).astype(int)
    times_s = []
    for chunk in np.split(recording.data_uv.take(np.arange(ends[-1]), axis=1, mode="wrap"), ends[:-1], axis=1):
        began_s = perf_counter()
        stream.push(chunk)
        if windows := stream.windows():
            classify(features_of(pipeline, windows[-1:]))
            times_s.append(perf_counter() - began_s)
    return float(np.median(times_s))
