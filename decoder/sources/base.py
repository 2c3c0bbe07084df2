"""What every source of EEG offers."""

from dataclasses import dataclass
from typing import Protocol, runtime_checkable

from decoder.feed import Origin
from decoder.recording import Floats


@dataclass(frozen=True)
class StreamInfo:
    channels: tuple[str, ...]
    rate_hz: float
    device: str
    origin: Origin
    rail_uv: float | None = None


@dataclass(frozen=True, eq=False)
class Chunk:
    """Samples as (channels, samples).

    `filled` of them stand in for a few lost packets. `after_gap` says that too many were lost before it to fill in.
    """

    data_uv: Floats
    filled: int = 0
    after_gap: bool = False


class Source(Protocol):
    def open(self) -> StreamInfo:
        """Connect, or raise `UserError`. May take seconds. May be called again after `close`."""

    def read(self, dt_s: float) -> list[Chunk]:
        """Without waiting: what a device has delivered, or the next `dt_s` of a simulation or a recording."""

    def close(self) -> None: ...


@runtime_checkable
class Listener(Protocol):
    """A simulated source, which follows the cues as a person would."""

    def hear(self, cue: str | None) -> None: ...
