"""Tells the outputs what the player sees."""

from collections.abc import Callable

from decoder.realtime.decision import Hold
from decoder.realtime.feed import Origin
from game.outputs.base import Grip, Output, Phase
from game.rules.course import Action
from game.rules.snapshot import Snapshot

_GRIPS = {Action.CLOSE: Grip.CLOSE, Action.OPEN: Grip.OPEN, Action.HOLD: Grip.IDLE}


class Announcer:
    """Sends a run's events to the outputs.

    A proportional hand follows `grip_level` if one is given, or else the probability of closing against opening.
    """

    def __init__(self, output: Output, first: Snapshot, origin: Origin, grip_level: Callable[[], float] | None) -> None:
        self._output, self._grip_level = output, grip_level
        self._grips = {name: _GRIPS[action] for name, action in first.actions.items() if action in _GRIPS}
        output.begin(first.classes, origin)
        self._grip: Grip | None = None

    def phase(self, phase: Phase) -> None:
        self._grip = None  # a hand that was opened for safety stays open until the next command
        self._output.phase(phase)

    def cue(self, name: str | None) -> None:
        self._output.cue(name)

    def update(self, now: Snapshot, command: str | None) -> None:
        """Send one update. A miss that help made up for is marked as a miss, but moves the hand as on screen."""
        self._output.probabilities(now.probabilities)
        if self._grip_level:
            self._output.grip_level(self._grip_level())
        elif self._grips and now.hold in (Hold.EYES_CLOSED, Hold.UNFAMILIAR):
            self._output.grip_level(0.0)
        elif self._grips and now.hold is None:
            shares = {grip: now.probabilities[name] for name, grip in self._grips.items()}
            if (either := shares[Grip.CLOSE] + shares[Grip.OPEN]) > shares.get(Grip.IDLE, 0.0):
                self._output.grip_level(shares[Grip.CLOSE] / either)
        if command:
            self._output.command(command, False if now.helped else now.hit)
            self._grip = self._grips.get(now.command or command)
        if self._grip:
            self._output.grip(self._grip)
