"""Choosing where commands and markers go, besides the screen."""

from functools import partial
from typing import TYPE_CHECKING

import pygame

from game.engine import art, theme
from game.engine.task import Task
from game.engine.text import write
from game.engine.widgets.button import Button, Look
from game.engine.widgets.text_field import TextField
from game.language import tr
from game.outputs import check_specs, serial_ports
from scenes.scene import CONTENT, Page, columns, rows

if TYPE_CHECKING:
    from scenes.app import App

OFFERS, CHOSEN = columns(CONTENT, 2, 48)
MOST = 6


class OutputsScene(Page):
    def __init__(self, app: "App") -> None:
        super().__init__(app)
        self._search: Task[list[str]] | None = None
        self._ports: list[str] = []
        self._look()

    def title(self) -> str:
        return tr("Robot hand and other outputs")

    def subtitle(self) -> str:
        return tr("Nothing is sent unless you add it here. The robot hand follows the Robot hand level.")

    def build(self) -> None:
        offers = [(tr("Robot hand"), f"serial:{port}") for port in self._ports[:2]]
        offers += [
            (tr("Robot hand, proportional grip"), f"serial:{port},mode=proportional") for port in self._ports[:1]
        ]
        offers += [
            (tr("Markers and probabilities over LSL"), "lsl"),
            (tr("Markers for EmotivPRO"), "emotiv:lsl"),
            (tr("Commands over UDP, to this computer"), "udp:5005"),
        ]
        specs = self.app.settings.outputs
        for box, (label, spec) in zip(rows(OFFERS.move(0, 44), 6, 62, 4), offers, strict=False):
            free = spec not in specs and len(specs) < MOST
            self.form.add(Button(box, label, partial(self._add, spec), detail=spec, enabled=free))
        box = pygame.Rect(OFFERS.left, OFFERS.bottom - 52, OFFERS.width - 132, 52)
        field = self.form.add(TextField(box, tr("Or type one, such as serial:COM3"), submitted=self._add))
        self.form.add(
            Button((box.right + 12, box.top, 120, 52), tr("Add"), lambda: self._add(field.text), Look.PRIMARY)
        )
        for box, spec in zip(rows(CHOSEN.move(0, 44), MOST, 56), specs, strict=False):
            remove = partial(self._save, [other for other in specs if other != spec])
            self.form.add(Button((box.right - 128, box.top + 8, 120, 40), tr("Remove"), remove))
        self.add_back()
        self.add_action(tr("Look for ports"), self._look, 1).box.right = CONTENT.right

    def update(self, dt_s: float) -> None:
        super().update(dt_s)
        if self._search and self._search.done:
            search, self._search = self._search, None
            if (ports := search.result()) != self._ports:
                self._ports = ports
                self.rebuild(keep_focus=True)

    def paint(self, surface: pygame.Surface) -> None:
        write(surface, tr("Add an output"), OFFERS.move_to(height=32), bold=True)
        write(surface, tr("In use"), CHOSEN.move_to(height=32), bold=True)
        for box, spec in zip(rows(CHOSEN.move(0, 44), MOST, 56), self.app.settings.outputs, strict=False):
            art.card(surface, box)
            write(surface, spec, (box.left + 16, box.top, box.width - 156, box.height), 18, middle=True)
        if not self.app.settings.outputs:
            write(
                surface,
                tr("None. The game sends nothing."),
                CHOSEN.move_to(top=CHOSEN.top + 56, height=30),
                18,
                theme.MUTED,
            )
        if not self._ports:
            hint = tr("No serial port found. For a robot hand, plug in its Arduino and look for ports again.")
            write(surface, hint, (OFFERS.left, OFFERS.top + 252, OFFERS.width, 60), theme.SMALL, theme.MUTED)

    def _look(self) -> None:
        self._search = Task(lambda progress: [port.device for port in serial_ports()])

    def _add(self, spec: str) -> None:
        if spec.strip() and len(self.app.settings.outputs) < MOST:
            specs = [*self.app.settings.outputs, spec.strip()]
            check_specs(specs)
            self._save(specs)

    def _save(self, specs: list[str]) -> None:
        self.app.settings.outputs, self.app.output_specs = specs, None
        self.app.save_settings()
        self.rebuild(keep_focus=True)
