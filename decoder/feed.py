"""The seam between the game and whatever plays it: keys, a script, or EEG through a model."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import Protocol

from decoder.decision import Estimate, Thresholds
from decoder.messages import Message


class Origin(StrEnum):
    """Who really played. Only `LIVE` is a person using a headset."""

    KEYBOARD = "keyboard"
    SCRIPTED = "scripted"
    SIMULATED = "simulated"
    RECORDED = "recorded"
    LIVE = "live"


@dataclass(frozen=True)
class Profile:
    """What a feed can tell apart, and where its estimates come from."""

    origin: Origin
    classes: tuple[str, ...]
    best_pair: tuple[str, str]
    has_rest: bool = False
    thresholds: Thresholds = field(default_factory=Thresholds)
    device: str = ""
    warnings: tuple[Message, ...] = ()


class Link(StrEnum):
    FLOWING = "flowing"
    STALLED = "stalled"  # no data for a second; reconnecting
    ENDED = "ended"  # a replay has run out
    FAILED = "failed"  # the decoder or the recorder stopped for good


@dataclass(frozen=True)
class Status:
    """The feed's health. `message` says why it is not flowing, or warns of a poor signal while it is."""

    link: Link = Link.FLOWING
    message: Message | None = None


class Feed(Protocol):
    """A stream of estimates with its own clock. Every method returns at once."""

    @property
    def profile(self) -> Profile: ...

    @property
    def time_s(self) -> float:
        """Seconds of signal so far. For EEG this is the sample count over the rate."""

    @property
    def status(self) -> Status: ...

    def poll(self, dt_s: float) -> list[Estimate]:
        """Let `dt_s` pass for a simulated source, and return the estimates made since the last call."""

    def ask(self, cue: str | None, classes: Sequence[str]) -> None:
        """From now on `cue`, one of `classes`, is asked for. Simulated sources and the recorder hear it; no model."""

    def record(self, path: Path | None) -> bool:
        """Write raw EEG to a new file from now on, or stop on None. Return whether a file is being written."""

    def close(self) -> None: ...
