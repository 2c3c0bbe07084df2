"""Labelled windows cut from recordings by the live path."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from decoder.channels import match
from decoder.classes import REST
from decoder.confounds import confounds
from decoder.decision import Hold
from decoder.messages import Message, Progress, UserError, no_progress
from decoder.pipelines import registry
from decoder.pipelines.base import Examples, Features, Pipeline
from decoder.recording import Floats, Recording
from decoder.trials import Trial, choose_classes, find_trials, window_ticks
from decoder.windows import Window, WindowStream, check_rate, chunks_of, features_of

FEWEST_TRIALS = 3
MOST_CHANNELS = 64  # that one model decodes
MOVING_SHARE = 0.1  # of a channel's samples must differ from the one before


@dataclass(frozen=True, eq=False)
class Dataset:
    """`examples.trials` index `trials`, which are the same for every pipeline; some may have no windows."""

    spec: str
    channels: tuple[str, ...]
    trials: tuple[Trial, ...]
    examples: Examples
    quiet: Floats  # the artefact guard's usual levels
    simulated: bool = False
    warnings: tuple[Message, ...] = ()

    @property
    def has_rest(self) -> bool:
        """Whether rest gets a module of its own. Beside a single other class it is a class like any other."""
        return REST in self.examples.classes and len(self.examples.classes) > 2

    @property
    def classes(self) -> tuple[str, ...]:
        return self.examples.classes[:-1] if self.has_rest else self.examples.classes

    def without_rest(self) -> "Dataset":
        """The same, with nothing for a rest module to learn from."""
        imagery = self.examples.take(self.examples.labels < len(self.classes))
        return replace(self, examples=replace(imagery, classes=self.classes))


def prepare(
    recordings: Sequence[Recording],
    spec: str = registry.DEFAULT,
    classes: Sequence[str] | None = None,
    progress: Progress = no_progress,
    channels: tuple[str, ...] | None = None,
    *,
    spread: bool = False,
) -> Dataset:
    """Cut and describe the windows of every trial. Nothing is fitted, so every fold can share the result.

    With `spread`, windows cover the whole trial even for a pipeline that has its own `ends_s`.
    """
    pipeline = replace(registry.build(spec), ends_s=None) if spread else registry.build(spec)
    _check(recordings)
    names = choose_classes(recordings, classes)
    trials = tuple(find_trials(recordings, names))
    channels, warnings = (channels, []) if channels else _choose_channels(recordings, pipeline)
    warnings += confounds(recordings, names)
    parts, rows, quiet = [], [], []
    for run, recording in enumerate(recordings):
        progress(run / len(recordings), Message("Filtering the recordings"))
        ticks = {
            tick: at for at, trial in enumerate(trials) if trial.run == run for tick in window_ticks(trial, pipeline)
        }
        for features, windows, usual in _cut(recording, pipeline, channels, ticks):
            parts.append(features)
            rows += [(ticks[window.tick], window.time_s) for window in windows]
            quiet.append(usual)
    counts = Counter(trials[at].name for at in {at for at, _ in rows})
    if REST in names and len(names) > 2 and not counts[REST]:
        names = names[:-1]
    _check_counts(counts, names, trials, pipeline)
    examples = Examples(
        {name: np.concatenate([part[name] for part in parts]) for name in parts[0]},
        labels=np.array([names.index(trials[at].name) for at, _ in rows]),
        classes=names,
        trials=np.array([at for at, _ in rows]),
        runs=np.array([trials[at].run for at, _ in rows]),
        ends_s=np.array([time_s - trials[at].onset_s for at, time_s in rows]),
    )
    spec, simulated = registry.full_spec(spec), any(recording.simulated for recording in recordings)
    return Dataset(spec, channels, trials, examples, np.median(quiet, axis=0), simulated, tuple(warnings))


def _cut(
    recording: Recording, pipeline: Pipeline, channels: tuple[str, ...], ticks: dict[int, int]
) -> Iterator[tuple[Features, list[Window], Floats]]:
    stream = WindowStream(pipeline, channels, recording.channels, recording.rate_hz)
    for data_uv, after_gap in chunks_of(recording) if ticks else ():
        stream.push(data_uv, after_gap)
        if windows := [w for w in stream.windows() if w.tick in ticks and w.hold in (None, Hold.BLINK)]:
            yield features_of(pipeline, windows), windows, stream.guard.usual.copy()


def _check(recordings: Sequence[Recording]) -> None:
    if not recordings:
        raise UserError("There are no recordings to learn from. Calibrate first, or name some files.")
    seen: dict[str, str] = {}
    for recording in recordings:
        check_rate(recording.rate_hz)
        if (fingerprint := recording.fingerprint()) in seen:
            raise UserError(
                "{first} and {second} hold the same EEG, which would make validation look too good. Give it once.",
                first=seen[fingerprint],
                second=recording.name,
            )
        seen[fingerprint] = recording.name


def _choose_channels(recordings: Sequence[Recording], pipeline: Pipeline) -> tuple[tuple[str, ...], list[Message]]:
    """From the channels that every recording has, and that carry a signal in most of them."""
    shared = [name for name in recordings[0].channels if all(_has(recording, name) for recording in recordings)]
    if not shared:
        raise UserError("The recordings have no channel in common. Train on recordings from one montage.")
    moving = np.mean([_moving(recording)[match(shared, recording.channels)] for recording in recordings], axis=0)
    usable = [name for name, share in zip(shared, moving, strict=True) if share >= 0.5]
    if not usable:
        raise UserError("Every channel is flat or railed. Check the electrodes and record again.")
    chosen = pipeline.select(usable)
    if len(chosen) > MOST_CHANNELS:
        raise UserError(
            "A model can use at most {most} channels. Name the electrodes with --channels, so that those over "
            "the motor cortex can be picked.",
            most=MOST_CHANNELS,
        )
    warnings = []
    if dead := [name for name in shared if name not in usable]:
        warnings.append(
            Message("These channels are flat or railed, and were left out: {names}.", names=", ".join(dead))
        )
    if len(shared) < max(len(recording.channels) for recording in recordings):
        warnings.append(Message("Only the {count} channels that every recording has were used.", count=len(shared)))
    return chosen, warnings


def _has(recording: Recording, channel: str) -> bool:
    try:
        return channel in recording.channels or bool(match([channel], recording.channels))
    except UserError:
        return False


def _moving(recording: Recording) -> Floats:
    moves = [np.count_nonzero(np.isfinite(row[1:]) & (row[1:] != row[:-1])) for row in recording.data_uv]
    return (np.array(moves) > MOVING_SHARE * recording.data_uv.shape[1]).astype(float)


def _check_counts(counts: Counter[str], names: Sequence[str], trials: Sequence[Trial], pipeline: Pipeline) -> None:
    for name in names:
        needed = 1 if name == REST and len(names) > 2 else FEWEST_TRIALS
        if counts[name] >= needed:
            continue
        if sum(trial.name == name and bool(window_ticks(trial, pipeline)) for trial in trials) >= needed:
            raise UserError(
                "Only {count} trials of {name} are free of muscle activity and lost signal, and training needs "
                "{needed}.\nRecord again: imagine the movement without making it, and check the electrodes and units.",
                count=counts[name],
                name=name,
                needed=needed,
            )
        raise UserError(
            "There are {count} usable trials of {name}, and training needs {needed}. Record more.\n"
            "A usable trial lasts at least {window:g} s and is not marked BAD.",
            count=counts[name],
            name=name,
            needed=needed,
            window=pipeline.window_s,
        )
