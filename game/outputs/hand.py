"""The robot hand: one byte a command. firmware/hand/hand.ino is the other end."""

import math
from collections.abc import Mapping

from game.outputs.base import Grip, Phase
from game.outputs.carried import Carried
from game.outputs.courier import Courier
from game.outputs.serial_link import SerialLink
from game.outputs.spec import HandSpec

OPEN = b"\x00"
GRIP_BYTES = {Grip.OPEN: OPEN, Grip.CLOSE: b"\x01", Grip.IDLE: b"\x02"}
LEVEL_ZERO = 128
LEVEL_STEPS = 100
GAME_SILENCE_S = 2.0


def level_byte(level: float) -> bytes:
    """128 for open to 228 for closed. A level that is not a number opens the hand."""
    if not math.isfinite(level):
        return OPEN
    return bytes([LEVEL_ZERO + round(LEVEL_STEPS * min(max(level, 0.0), 1.0))])


class HandOutbox:
    """Holds what the hand should be doing now, never a queue, so it cannot act on a stale command.

    The keep-alive repeats the last command, which any firmware of this protocol understands. It vouches for the
    game, not for the sending thread: when the game goes quiet, the hand opens.
    """

    def __init__(self, gap_s: float, keepalive_s: float) -> None:
        self._gap_s, self._keepalive_s = gap_s, max(keepalive_s, gap_s) if keepalive_s else math.inf
        self._playing = False
        self._owes_open = False
        self._wanted = self._sent = OPEN
        self._sent_s = self._alive_s = -math.inf

    def play(self) -> None:
        self._playing = True

    def make_safe(self) -> None:
        """Open ahead of the rate limit, even if play resumes first, and ignore commands until it does."""
        self._owes_open |= self._playing
        self._playing, self._wanted = False, OPEN

    def want(self, command: bytes, now_s: float) -> None:
        if self._playing:
            self._wanted, self._alive_s = command, now_s

    def alive(self, now_s: float) -> None:
        self._alive_s = now_s

    def connected(self) -> None:
        self._owes_open = True

    def delay_s(self, now_s: float) -> float | None:
        if self._must_open(now_s):
            return 0.0
        if self._current(now_s) == self._sent:
            return None
        return max(0.0, self._sent_s + self._gap_s - now_s)

    def take(self, now_s: float) -> tuple[bytes, float] | None:
        if self._must_open(now_s):
            self._owes_open, self._sent = False, OPEN
        elif self.delay_s(now_s) == 0 or (self._sent != OPEN and now_s - self._sent_s >= self._keepalive_s):
            self._sent = self._current(now_s)
        else:
            return None
        self._sent_s = now_s
        return self._sent, 0.0

    def _is_abandoned(self, now_s: float) -> bool:
        return now_s - self._alive_s > GAME_SILENCE_S

    def _must_open(self, now_s: float) -> bool:
        return self._owes_open or (self._sent != OPEN and self._is_abandoned(now_s))

    def _current(self, now_s: float) -> bytes:
        return OPEN if self._is_abandoned(now_s) else self._wanted


class RobotHand(Carried):
    _courier: Courier[bytes]

    def __init__(self, spec: HandSpec) -> None:
        self._proportional = spec.proportional
        self._outbox = HandOutbox(spec.gap_s, spec.keepalive_s)
        super().__init__(Courier(SerialLink(spec.port, spec.baud, spec.reset_s), self._outbox))

    def phase(self, phase: Phase) -> None:
        with self._courier.posting():
            if phase.is_playing:
                self._outbox.play()
            else:
                self._outbox.make_safe()

    def probabilities(self, shares: Mapping[str, float]) -> None:
        with self._courier.posting() as now_s:
            self._outbox.alive(now_s)

    def grip(self, grip: Grip) -> None:
        if not self._proportional:
            self._want(GRIP_BYTES[grip])

    def grip_level(self, level: float) -> None:
        if self._proportional:
            self._want(level_byte(level))

    def stop(self) -> None:
        self.phase(Phase.END)
        super().stop()

    def _want(self, command: bytes) -> None:
        with self._courier.posting() as now_s:
            self._outbox.want(command, now_s)
