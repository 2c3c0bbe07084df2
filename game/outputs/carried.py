"""What all outputs share: a courier, and deafness to what does not concern them."""

from collections.abc import Mapping
from typing import Any

from decoder.feed import Origin
from decoder.messages import Message
from game.outputs.base import Grip, Phase
from game.outputs.courier import Courier


class Carried:
    """An `Output` with one courier. Subclasses override the events that they send."""

    def __init__(self, courier: Courier[Any] | None) -> None:
        self._courier = courier

    @property
    def warning(self) -> Message | None:
        return self._courier.warning if self._courier else None

    def begin(self, classes: tuple[str, ...], origin: Origin | None = None) -> None: ...

    def phase(self, phase: Phase) -> None: ...

    def cue(self, name: str | None) -> None: ...

    def probabilities(self, shares: Mapping[str, float]) -> None: ...

    def command(self, name: str, hit: bool | None) -> None: ...

    def grip(self, grip: Grip) -> None: ...

    def grip_level(self, level: float) -> None: ...

    def wait(self) -> None:
        if self._courier:
            self._courier.wait()

    def stop(self) -> None:
        """The first half of `close`, which does not wait: several outputs can wind down side by side."""
        if self._courier:
            self._courier.stop()

    def close(self) -> None:
        self.stop()
        if self._courier:
            self._courier.join()
