"""Sets a person's thresholds from held-out windows, by playing those windows through the real policy."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from decoder.decision import UPDATES_PER_S, WINDOW_S, Estimate, Pace, Thresholds
from decoder.fitting import tempered
from decoder.folds import Predictions
from decoder.metrics import roc_area
from decoder.policy import Policy
from decoder.scorecard import Control
from decoder.trials import SPACING_S

SHARPNESS = np.geomspace(0.3, 3.0, 21)
COMMAND_S = 1.0  # how long a typical window's evidence takes to make a command
EVIDENCE_RANGE = (0.05, 0.5)
FALSE_COMMANDS_PER_MIN = 0.5  # in validation; another day gives more
REST_LIMITS = (0.6, 0.5, 0.4, 0.3, 0.2)  # of the way from imagery's mean probability of rest to rest's own
REST_MEMORIES_S = (0.0, 1.5, 4.0, 10.0)
PASSING_SHARE = 0.9  # of imagery should get past the rest module
TICKS = round(SPACING_S * UPDATES_PER_S)  # each validation window stands for this many updates
MOST_WINDOWS = 600  # of one class that are played
LONGEST_WAIT_S = 60.0
STARVED_HITS_PER_MIN = 3.0
PATIENCE_S = 30.0  # which costs up to two false commands a minute


def choose_sharpness(predictions: Predictions) -> float:
    """The power that makes the probabilities mean what they say: it minimises the held-out log loss."""
    scored = predictions.labels < predictions.probabilities.shape[1]
    probabilities, labels = predictions.probabilities[scored], predictions.labels[scored]
    losses = [-np.log(tempered(probabilities, power)[np.arange(len(labels)), labels]).mean() for power in SHARPNESS]
    return float(SHARPNESS[np.argmin(losses)])


def choose_thresholds(predictions: Predictions, classes: tuple[str, ...]) -> Thresholds:
    """Evidence is scaled to the person, so that commands come at a like pace for strong and weak signals.

    If some class would then hardly ever get through, the policy is given patience, so that levels can be finished.
    """
    imagery = predictions.labels < len(classes)
    lead = np.median(predictions.probabilities[imagery].max(axis=1)) - 1 / len(classes)
    thresholds = Thresholds(evidence=float(np.clip(lead * COMMAND_S, *EVIDENCE_RANGE)))
    judged = np.isfinite(predictions.rest)
    if (judged & ~imagery).any() and (judged & imagery).any():
        thresholds = _with_rest(predictions, classes, thresholds)
    for label, name in enumerate(classes):
        rows = np.flatnonzero(predictions.labels == label)[:MOST_WINDOWS]
        hits = sum(command == name for command in _commands(predictions, rows, classes, thresholds))
        if hits * 60 < STARVED_HITS_PER_MIN * len(rows) * SPACING_S:
            return replace(thresholds, patience_s=PATIENCE_S)
    return thresholds


def _with_rest(predictions: Predictions, classes: tuple[str, ...], thresholds: Thresholds) -> Thresholds:
    """The shortest memory, and for it the most lenient threshold, that keep false commands rare and let imagery by."""
    judged = np.isfinite(predictions.rest)
    imagining = predictions.rest[judged & (predictions.labels < len(classes))]
    low, high = imagining.mean(), predictions.rest[judged & (predictions.labels == len(classes))].mean()
    if high <= low:  # the module tells nothing, and must not stop play
        return replace(thresholds, rest=1.0)
    for memory_s in REST_MEMORIES_S:
        for share in REST_LIMITS:
            thresholds = replace(thresholds, rest=float(low + share * (high - low)), rest_memory_s=memory_s)
            if _false_commands(predictions, classes, thresholds)[0] <= FALSE_COMMANDS_PER_MIN:
                break
        windows = min(len(imagining), max(1, round(memory_s / SPACING_S)))
        if np.mean(np.convolve(imagining, np.ones(windows) / windows, "valid") <= thresholds.rest) >= PASSING_SHARE:
            break
    return thresholds


def measure_control(predictions: Predictions, classes: tuple[str, ...], thresholds: Thresholds) -> Control:
    """How fluid pace does when each class's held-out trials are played one after another."""
    waits_s, hits = [], []
    for label, name in enumerate(classes):
        rows = np.flatnonzero(predictions.labels == label)[:MOST_WINDOWS]
        commands = list(_commands(predictions, rows, classes, thresholds))
        hits += [command == name for command in commands if command]
        for start in np.flatnonzero(np.diff(predictions.trials[rows], prepend=-1)):
            onward = np.roll(rows, -start)[: round(LONGEST_WAIT_S / SPACING_S)]
            played = enumerate(_commands(predictions, onward, classes, thresholds))
            waits_s.append(next((WINDOW_S + at / UPDATES_PER_S for at, command in played if command == name), np.inf))
    wait_s = float(np.median(waits_s))
    control = Control(wait_s if np.isfinite(wait_s) else None, float(np.mean(hits)) if hits else None)
    judged, resting = np.isfinite(predictions.rest), predictions.labels == len(classes)
    if not (judged & resting).any():
        return control
    rate, rest_s = _false_commands(predictions, classes, thresholds)
    area = roc_area(predictions.rest[judged & resting], predictions.rest[judged & ~resting])
    return replace(control, false_commands_per_min=rate, rest_s=rest_s, rest_roc_area=area)


def _false_commands(predictions: Predictions, classes: tuple[str, ...], thresholds: Thresholds) -> tuple[float, float]:
    """Commands a minute during rest, and the seconds of rest that this is measured on."""
    rows = np.flatnonzero((predictions.labels == len(classes)) & np.isfinite(predictions.rest))[:MOST_WINDOWS]
    rest_s = len(rows) * TICKS / UPDATES_PER_S
    return sum(map(bool, _commands(predictions, rows, classes, thresholds))) * 60 / rest_s, rest_s


def _commands(
    predictions: Predictions, rows: np.ndarray, classes: tuple[str, ...], thresholds: Thresholds
) -> Iterator[str | None]:
    """The command, or None, of each update from the first full window on."""
    policy = Policy(classes, Pace.FLUID, thresholds)
    for at, row in enumerate(rows):
        probabilities = dict(zip(classes, predictions.probabilities[row].tolist(), strict=True))
        rest = float(predictions.rest[row])
        for tick in range(at * TICKS, (at + 1) * TICKS):
            yield policy.update(Estimate(WINDOW_S + tick / UPDATES_PER_S, probabilities, rest)).command
