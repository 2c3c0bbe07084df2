"""One calibration, from its first block to a stored model."""

import random
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from decoder.apart import run_apart
from decoder.classes import REST
from decoder.dataset import FEWEST_TRIALS
from decoder.evaluation import quick_accuracy
from decoder.fitting import part_of
from decoder.journal import read_journal
from decoder.messages import Message, Progress, UserError, no_progress
from decoder.model import Model
from decoder.patterns import Patterns, scalp_patterns
from decoder.recording import Recording
from decoder.scorecard import Advice, Evaluation
from decoder.training import train
from decoder.trials import find_trials
from decoder.windows import check_rate
from study.calibration.block import Block
from study.calibration.connection import Connection
from study.calibration.protocol import IDLE, IDLE_AS_REST, Protocol
from study.calibration.schedule import block_steps
from study.learning import keep_model
from study.store import Store

KIND = "calibration"
MOST_EARLIER_BLOCKS = 24  # the newest
FLATTERED = Message("Stopping on a good estimate flatters it, since luck helps you stop. Expect a little less in play.")


@dataclass(frozen=True)
class Result:
    """`notes` say how far the model's evaluation can be trusted."""

    model: Model
    patterns: Patterns
    stopped_early: bool
    notes: tuple[Message, ...]


class Sitting:
    """Each block is a recording of its own, so validation can hold whole blocks out.

    With `look_back`, the subject's earlier blocks with these electrodes and classes are found, which reads the disk.
    They are learned from too while `use_earlier` is true.
    """

    def __init__(
        self, store: Store, connection: Connection, protocol: Protocol, seed: int = 0, *, look_back: bool = True
    ) -> None:
        check_rate(connection.acquisition.info.rate_hz)
        self.store, self.connection, self.protocol = store, connection, protocol
        self.blocks: list[Block] = []
        self.estimates: dict[int, Evaluation] = {}  # by the number of blocks recorded
        self.use_earlier = True
        self._seed, self._rng = seed, random.Random(seed)
        self.earlier = list(self._earlier()) if look_back else []
        self.earlier_trials = Counter(trial.name for trial in find_trials(self.earlier, protocol.classes))

    @property
    def good_trials(self) -> Counter[str]:
        today = Counter(trial.name for block in self.blocks for trial in block.judged if not trial.flaw)
        return today + self.earlier_trials if self.use_earlier else today

    @property
    def can_train(self) -> bool:
        counts = self.good_trials
        return all(counts[name] >= FEWEST_TRIALS for name in self.protocol.classes)

    @property
    def spoilt_trials(self) -> int:
        return sum(bool(trial.flaw) for block in self.blocks for trial in block.judged)

    @property
    def blocks_done(self) -> int:
        """A block that was left before its last trial is learned from, but does not count."""
        return sum(not block.trials_left for block in self.blocks)

    @property
    def complete(self) -> bool:
        return self.blocks_done >= self.protocol.blocks

    @property
    def estimate(self) -> Evaluation | None:
        return self.estimates.get(len(self.blocks))

    @property
    def good_enough(self) -> bool:
        return self.estimate is not None and self.estimate.recommendation is Advice.PLAY_ALL

    def start_block(self) -> Block:
        connection, protocol = self.connection, self.protocol
        path = self.store.new_recording(connection.subject, KIND, connection.source, connection.origin)
        self.blocks.append(Block(connection.acquisition, path, block_steps(protocol, self._rng), protocol.spare_trials))
        return self.blocks[-1]

    def recordings(self) -> list[Recording]:
        today = [read_journal(block.path) for block in self.blocks if block.judged]
        # The simulated person repeats a day exactly when given the same seed.
        return list({each.fingerprint(): each for each in (*self.earlier * self.use_earlier, *today)}.values())

    def update_estimate(self) -> None:
        """Takes a second or two. Too few clean trials give no estimate."""
        count = len(self.blocks)
        with suppress(UserError):
            self.estimates[count] = quick_accuracy(self.recordings(), self._classes)

    def train(self, progress: Progress = no_progress, *, apart: bool = False) -> Result:
        """Train, validate, and store the model as the subject's newest. `apart` trains in another process."""
        recordings, protocol = self.recordings(), self.protocol
        early = self.estimate is not None and self.estimate.reliable and not self.complete
        work = partial(train, recordings, protocol.pipeline, classes=self._classes, seed=self._seed)
        training = part_of(progress, 0, 0.95)
        model = run_apart(work, training) if apart else work(progress=training)
        patterns = scalp_patterns(recordings, self._classes)
        progress(1.0, Message("Saving the decoder"))
        keep_model(
            self.store, self.connection.subject, model, f"{protocol.name} calibration" + ", stopped early" * early
        )
        notes = (IDLE_AS_REST,) if any(map(_rests_with_closed_eyes, recordings)) else protocol.notes
        return Result(model, patterns, early, (FLATTERED,) * early + notes)

    @property
    def _classes(self) -> tuple[str, ...]:
        return (*self.protocol.classes, REST)

    def _earlier(self) -> Iterator[Recording]:
        connection = self.connection
        stored = [each for each in self.store.recordings(connection.subject, KIND) if each.origin is connection.origin]
        # A simulated person of another skill is someone else.
        paths = [each.path for each in stored if not connection.simulated or each.source == connection.source]
        for recording in filter(None, map(_readable, paths[-MOST_EARLIER_BLOCKS:])):
            same_electrodes = set(recording.channels) == set(connection.acquisition.info.channels)
            # With some classes missing, the decoder could tell them from the others by the day.
            cued = {trial.name for trial in find_trials([recording], self.protocol.classes)}
            if same_electrodes and cued == set(self.protocol.classes):
                yield recording


def _rests_with_closed_eyes(recording: Recording) -> bool:
    """An earlier block may have, whatever today's protocol says."""
    middles_s = [event.onset_s + event.duration_s / 2 for event in recording.events if event.name == IDLE]
    rests = [event for event in recording.events if event.name == REST]
    return any(0 < middle_s - rest.onset_s < rest.duration_s for middle_s in middles_s for rest in rests)


def _readable(path: Path) -> Recording | None:
    try:
        return read_journal(path)
    except UserError:
        return None
