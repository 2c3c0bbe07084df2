"""The feed that decodes EEG."""

import threading
from collections import deque
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from decoder.channels import match
from decoder.classes import REST
from decoder.features.resample import samples_before
from decoder.foreground import defer_to_frames
from decoder.messages import Message, UserError
from decoder.model import Model
from decoder.realtime import quality
from decoder.realtime.acquisition import Acquisition
from decoder.realtime.decision import UPDATES_PER_S, Estimate
from decoder.realtime.feed import Link, Origin, Profile, Status
from decoder.realtime.stream import StreamDecoder
from decoder.sources.base import Chunk, FromFiles
from decoder.sources.trials import TrialsSource

CHECK_EVERY_S = 1.0
DEFER_S = 0.034  # two frames: the longest that they may hold up a decision
MAX_BEHIND_S = 30.0
MAX_UNREAD = 60 * UPDATES_PER_S
MAX_WINDOWS_AT_ONCE = 5 * UPDATES_PER_S


class EegFeed:
    """A `Feed` of `model`'s estimates. Its clock starts at 0 now. Closing it leaves the acquisition open.

    With `threaded`, a thread decodes the newest chunk's windows and skips any older ones that it had no time for.
    Otherwise `poll` decodes every window itself, which makes a run repeatable.
    """

    def __init__(self, acquisition: Acquisition, model: Model, threaded: bool = True) -> None:
        info = acquisition.info
        self._acquisition = acquisition
        self._decoder = StreamDecoder(model, info.channels, info.rate_hz)
        self._used = [info.channels[at] for at in match(model.channels, info.channels)]
        self._profile = _profile(acquisition, model)
        self._samples = self._pushed = self._next_window = 0
        self._repeated_before = acquisition.source.repeated if isinstance(acquisition.source, TrialsSource) else 0
        self._chunks: deque[Chunk] = deque()
        self._estimates: deque[Estimate] = deque(maxlen=MAX_UNREAD if threaded else None)
        self._arrived = threading.Event()
        self._closed = False
        self._failure: Message | None = None
        self._warning: Message | None = None
        self._checked_s = 0.0
        self._thread = threading.Thread(target=self._keep_decoding, name="decoder", daemon=True) if threaded else None
        acquisition.subscribe(self._receive)
        if self._thread:
            self._thread.start()

    @property
    def profile(self) -> Profile:
        return self._profile

    @property
    def time_s(self) -> float:
        return self._samples / self._acquisition.info.rate_hz

    @property
    def status(self) -> Status:
        if self._failure:
            return Status(Link.FAILED, self._failure)
        status = self._acquisition.status
        return Status(message=self._warning) if status.link is Link.FLOWING else status

    @property
    def repeated_trials(self) -> int:
        source = self._acquisition.source
        return source.repeated - self._repeated_before if isinstance(source, TrialsSource) else 0

    def use(self, model: Model) -> None:
        """Decode with `model` from the next window on. It must have the same pipeline and channels."""
        self._decoder.use(model)
        self._profile = _profile(self._acquisition, model)

    def poll(self, dt_s: float) -> list[Estimate]:
        if not self._closed:
            self._acquisition.tick(dt_s)
        if self._thread is None and self._chunks:
            self._decode()
        return [self._estimates.popleft() for _ in range(len(self._estimates))]

    def ask(self, cue: str | None, classes: Sequence[str]) -> None:
        self._acquisition.ask(cue)
        self._decoder.cue_changed(self.time_s, cue is not None)

    def record(self, path: Path | None) -> bool:
        return self._acquisition.record(path)

    def close(self) -> None:
        if self._closed:
            return
        self._closed = True
        self._acquisition.unsubscribe(self._receive)
        self._acquisition.ask(None)
        self._acquisition.record(None)
        self._arrived.set()
        if self._thread:
            self._thread.join(timeout=1)

    def _receive(self, chunk: Chunk) -> None:
        behind_s = (self._samples - self._pushed) / self._acquisition.info.rate_hz
        self._samples += chunk.data_uv.shape[1]
        if self._thread and behind_s > MAX_BEHIND_S and not self._failure:
            self._failure = Message("The decoder cannot keep up. Close other programs, or train a lighter pipeline.")
        if not self._failure:
            self._chunks.append(chunk)
        if self._failure or self._samples >= self._next_window:  # waking the thread for less would only slow a frame
            tick = int(self.time_s * UPDATES_PER_S + 1e-6) + 1
            self._next_window = samples_before(tick / UPDATES_PER_S, self._acquisition.info.rate_hz)
            self._arrived.set()

    def _keep_decoding(self) -> None:
        while True:
            self._arrived.wait()
            defer_to_frames(DEFER_S)
            self._arrived.clear()  # before looking at `_closed`, so that the wake-up from `close` cannot be missed
            if self._closed or self._failure:
                return
            self._decode()

    def _decode(self) -> None:
        try:
            longest = 0
            for _ in range(len(self._chunks)):
                chunk = self._chunks.popleft()
                self._decoder.push(chunk.data_uv, after_gap=chunk.after_gap)
                self._pushed += chunk.data_uv.shape[1]
                longest = max(longest, chunk.data_uv.shape[1])
            if self._thread is None:
                self._estimates.extend(self._decoder.decode_all())
            else:
                self._decode_newest_chunk(longest / self._acquisition.info.rate_hz)
            self._check_signal()
        except Exception as error:  # whatever went wrong, the game must pause and say why, and the journal go on
            why = error.message if isinstance(error, UserError) else repr(error)
            self._failure = Message("The decoder stopped: {why}", why=why)

    def _decode_newest_chunk(self, chunk_s: float) -> None:
        """Skip a backlog, but decode all of one long chunk: uncued commands build up over consecutive windows."""
        count = max(1, min(round(chunk_s * UPDATES_PER_S), MAX_WINDOWS_AT_ONCE))
        estimates = self._decoder.decode_last(count)
        self._estimates.extend([*(replace(each, superseded=True) for each in estimates[:-1]), *estimates[-1:]])

    def _check_signal(self) -> None:
        if self.time_s - self._checked_s >= CHECK_EVERY_S:
            self._checked_s = self.time_s
            if self._thread:
                defer_to_frames(DEFER_S)
            self._warning = quality.check_acquisition(self._acquisition, self._used).warning


def _profile(acquisition: Acquisition, model: Model) -> Profile:
    info, source = acquisition.info, acquisition.source
    classes, pair, warnings = tuple(model.classes), model.best_pair, list(info.warnings)
    if isinstance(source, TrialsSource):
        classes = tuple(name for name in model.classes if name in source.classes)
        if len(classes) < 2:
            raise UserError(
                "The model knows {known}, but the files hold trials of {held}. Use files with two of its classes.",
                known=", ".join(model.classes),
                held=", ".join(source.classes),
            )
        if missing := [name for name in model.classes if name not in classes and name != REST]:
            warnings.append(Message("The files hold no trials of {names}: left out of play.", names=", ".join(missing)))
        first, second, *_ = sorted(classes, key=lambda name: name not in model.best_pair)
        pair = pair if {first, second} == set(pair) else (first, second)
    return Profile(
        info.origin,
        classes,
        pair,
        has_rest=model.has_rest,
        thresholds=model.thresholds,
        device=info.device,
        warnings=(*warnings, *_doubts(acquisition, model)),
        memory_s=model.window_s,
        pair_accuracy={frozenset(p.classes): p.accuracy for p in model.evaluation.pairs if model.evaluation.trials},
    )


def _doubts(acquisition: Acquisition, model: Model) -> list[Message]:
    """Reasons not to trust a score from this model on this source."""
    info, source, warnings = acquisition.info, acquisition.source, []
    if isinstance(source, FromFiles):
        learned = {each.fingerprint for each in model.training}
        if seen := [name for fingerprint, name in source.fingerprints().items() if fingerprint in learned]:
            warnings.append(
                Message(
                    "The model was trained on {names}, so this score is too good to be true. Use other recordings.",
                    names=", ".join(seen),
                )
            )
        warnings += model.starter_warnings(source.fingerprints())
    if model.simulated and info.origin is not Origin.SIMULATED:
        warnings.append(Message("This model learned from simulated EEG and will not understand a person. Calibrate."))
    if info.origin is Origin.SIMULATED and not model.simulated and model.calibrated:
        warnings.append(Message("This model learned from a real person and may not understand the simulated one."))
    return warnings
