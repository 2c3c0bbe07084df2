"""The card before a run: the aim, and which movement does what."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

import pygame

from decoder.decision import Pace
from decoder.feed import Origin
from decoder.messages import Message
from game.engine import art, theme
from game.engine.text import write
from game.engine.widgets.button import Button, Look
from game.language import class_label, pick, tr
from game.rules.course import Action
from game.rules.layout import duties
from game.rules.level import Scenario
from game.run import Run
from scenes.dialog import Dialog
from scenes.hud.cue import icon
from scenes.keys import key_label
from scenes.scene import columns

if TYPE_CHECKING:
    from scenes.app import App

_DUTIES = {
    Action.REACH: Message("Reach"),
    Action.LIFT: Message("Lift"),
    Action.CARRY: Message("Carry"),
    Action.RELEASE: Message("Let go"),
    Action.LEFT: Message("Steer left"),
    Action.RIGHT: Message("Steer right"),
    Action.CLOSE: Message("Grasp"),
    Action.HOLD: Message("Keep still"),
    Action.OPEN: Message("Let go"),
}


class HowToScene(Dialog):
    """Choosing a movement plays its sound, so that the sounds can be learned for playing with closed eyes."""

    def __init__(self, app: "App", run: Run, keys: Mapping[str, str], start: Callable[[], object]) -> None:
        super().__init__(app, pick(run.setup.level.titles), (900, 560))
        self._run, self._keys, self._start = run, keys, start
        parts = [(tr(_DUTIES[action]), name) for action, name in duties(run.setup.level, run.casting)]
        self._parts = parts or [("", name) for name in run.snapshot.classes]

    def build(self) -> None:
        width = min(self.inside.width, 220 * len(self._parts))
        row = pygame.Rect(0, self.inside.top + 100, width, 176).move_to(centerx=self.inside.centerx)
        for box, (duty, name) in zip(columns(row, len(self._parts)), self._parts, strict=True):
            self.form.add(MovementCard(box, name, duty, self._keys.get(name, ""), self.app.sounds.cue))
        left, _, right = columns(self.buttons, 3)
        self.form.add(Button(left, tr("Back"), self.back))
        self.form.add(Button(right, tr("Start"), self._begin, Look.PRIMARY), focus=True)

    def paint(self, surface: pygame.Surface) -> None:
        level = self._run.setup.level
        plain = (
            tr("Imagine any movement.")
            if level.scenario is Scenario.TRAINING
            else tr("Imagine the movement that is shown.")
        )
        write(surface, pick(level.how_to) if level.how_to else plain, self.inside.move_to(height=88))
        notes = pygame.Rect(self.inside.left, self.inside.top + 292, self.inside.width, 76)
        if warnings := self._run.profile.warnings:
            write(surface, " ".join(map(tr, warnings)), notes, theme.SMALL, theme.WARNING, bold=True)
        else:
            hint = tr(
                "Each movement has its own sound: select one to hear it. Esc pauses, and C hides the cue picture."
            )
            write(surface, f"{self._advice()}\n{hint}", notes, theme.SMALL, theme.MUTED)

    def back(self) -> None:
        self.app.pop()
        self.app.pop()

    def _advice(self) -> str:
        if self._run.profile.origin is Origin.KEYBOARD:
            return tr("Holding a key stands in for imagining its movement.")
        if self._run.profile.origin is not Origin.LIVE:
            return tr("Nobody is wearing a headset: sit back and watch.")
        if self._run.setup.pace is Pace.CLASSIC:
            return tr("Stay still and feel the movement. A decision is made every two seconds.")
        return tr("Stay still and feel the movement until its bar fills.")

    def _begin(self) -> None:
        self.app.pop()
        self._start()


class MovementCard(Button):
    def __init__(self, box: pygame.Rect, name: str, duty: str, key: str, sound: Callable[[str], object]) -> None:
        super().__init__(box, class_label(name), lambda: sound(name))
        self._name, self._duty, self._key = name, duty, key

    def draw(self, surface: pygame.Surface) -> None:
        self.draw_plate(surface)
        lines = [(self._duty, 24), ("icon", 72), (self.label, 30), (self._key, 30)]
        top = self.box.centery - sum(height for text, height in lines if text) // 2
        line = self.box.inflate(-2 * theme.GAP, 0).move_to(top=top)
        if self._duty:
            write(surface, self._duty, line.move_to(height=24), theme.SMALL, theme.MUTED, align="center")
            line.top += 24
        surface.blit(icon(self._name, 64), (line.centerx - 32, line.top + 4))
        write(surface, self.label, line.move_to(top=line.top + 72, height=28), 18, bold=True, align="center")
        if self._key:
            cap = pygame.Rect(line.centerx - 70, line.top + 102, 140, 26)
            art.fill(surface, cap, theme.ACCENT_SOFT, 8)
            write(surface, key_label(self._key), cap, 14, bold=True, align="center", middle=True)
