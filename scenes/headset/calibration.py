"""Leads through one calibration: briefing, blocks and breaks, training, verdict."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from decoder.messages import Progress
from game.language import tr
from scenes.headset.breaks import BreakScene
from scenes.headset.briefing import BriefingScene
from scenes.headset.cues import CueScene, Tempo
from scenes.headset.protocols import ProtocolScene
from scenes.headset.returning import player_of
from scenes.headset.signal import SignalScene
from scenes.headset.verdict import VerdictScene
from scenes.player import Player
from scenes.scene import Scene
from scenes.working import Working
from study.calibration.connection import Connection
from study.calibration.protocol import Protocol

if TYPE_CHECKING:
    from scenes.app import App
    from study.calibration.sitting import Result, Sitting


@dataclass(frozen=True)
class Request:
    """Without a `protocol` the user chooses one. `by_itself` is for a demonstration: sped up, with nothing to press."""

    protocol: Protocol | None = None
    seed: int | None = None
    look_back: bool = True
    by_itself: bool = False
    trained: Callable[["Result"], object] | None = None


def start_calibration(app: "App", connection: Connection, request: Request, then: Callable[[Player], object]) -> None:
    base, seed = app.scene, secrets.randbits(32) if request.seed is None else request.seed

    def finish(player: Player) -> None:
        app.back_to(base)
        then(player)

    def begin(protocol: Protocol) -> None:
        def prepare(progress: Progress) -> "Sitting":
            from study.calibration.sitting import Sitting  # takes a second or two, which no frame can spare

            return Sitting(app.store, connection, protocol, seed, look_back=request.look_back)

        app.push(Working(app, tr("Calibration"), prepare, lambda sitting: Flow(app, sitting, request, finish).brief()))

    if request.protocol:
        begin(request.protocol)
    else:
        app.push(ProtocolScene(app, connection.origin, begin))


class Flow:
    """Its screens take turns above the one that is on top when it is made."""

    def __init__(self, app: "App", sitting: "Sitting", request: Request, then: Callable[[Player], object]) -> None:
        self.app, self.sitting = app, sitting
        self.tempo = Tempo(request.by_itself)
        self._trained, self._then, self._base = request.trained, then, app.scene
        self._result: tuple[tuple[int, bool], Result] | None = None

    def brief(self) -> None:
        self._show(BriefingScene(self))

    def record(self) -> None:
        sitting = self.sitting
        number, planned = sitting.blocks_done + 1, sitting.protocol.blocks
        heading = tr("Block {number} of {count}", number=number, count=max(number, planned))
        self.app.sounds.prepare(sitting.protocol.classes)
        self._show(CueScene(self.app, sitting.start_block(), heading, self._after_block, self.tempo))

    def train(self) -> None:
        learned_from = len(self.sitting.blocks), self.sitting.use_earlier

        def trained(result: "Result") -> None:
            self._result = learned_from, result
            if self._trained:
                self._trained(result)
            self.app.push(VerdictScene(self, result))

        if self._result and self._result[0] == learned_from:
            self.app.push(VerdictScene(self, self._result[1]))
        else:
            self.app.push(
                Working(self.app, tr("Training the decoder"), partial(self.sitting.train, apart=True), trained)
            )

    def check_signal(self) -> None:
        self.app.push(SignalScene(self.app, self.sitting.connection, self.app.pop, may_rewire=False))

    def play(self, result: "Result", only: tuple[str, ...] = ()) -> None:
        self._then(player_of(self.sitting.connection, result.model, only))

    def leave(self) -> None:
        self.app.back_to(self._base)
        if self._result is None and not self.tempo.by_itself and any(block.judged for block in self.sitting.blocks):
            self.app.toast(tr("Your trials are saved. The next calibration can go on from them."))

    def _after_block(self) -> None:
        if any(block.judged for block in self.sitting.blocks):
            self._show(BreakScene(self))
        else:
            self.brief()

    def _show(self, scene: Scene) -> None:
        self.app.back_to(self._base)
        self.app.push(scene)
