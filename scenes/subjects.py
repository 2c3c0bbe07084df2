"""Choosing who plays."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import pygame

from game.engine import theme
from game.engine.text import write
from game.engine.widgets.button import Button, Look
from game.engine.widgets.text_field import TextField
from game.language import tr
from scenes.scene import CONTENT, Page, columns, rows

if TYPE_CHECKING:
    from scenes.app import App

COLUMNS, ROWS = 4, 5
GRID = pygame.Rect(CONTENT.left, CONTENT.top + 128, CONTENT.width, 0)


class SubjectScene(Page):
    """Typing narrows the list, and Enter takes the typed ID. `chosen` decides where to go next."""

    def __init__(self, app: "App", chosen: Callable[[str], object]) -> None:
        super().__init__(app)
        self._chosen = chosen
        self._known: list[str] = []
        self._matches: list[str] = []
        self._fixed = 0

    def title(self) -> str:
        return tr("Who is playing?")

    def subtitle(self) -> str:
        return tr("Use a code such as P01, not a real name.")

    def build(self) -> None:
        newest_first = [subject.id for subject in reversed(self.app.store.subjects())]
        self._known = sorted(newest_first, key=lambda name: name != self.app.subject)
        box, hint = (CONTENT.left, CONTENT.top + 8, 568, 56), tr("Type an ID, new or known")
        self._field = self.form.add(TextField(box, hint, changed=self._list, submitted=self._choose, limit=64))
        beside = pygame.Rect(CONTENT.left + 584, CONTENT.top + 8, 276, 56)
        self._go = self.form.add(Button(beside, tr("Continue"), lambda: self._choose(self._field.text), Look.PRIMARY))
        self.add_back()
        self._fixed = len(self.form.widgets)
        self._list("")

    def paint(self, surface: pygame.Surface) -> None:
        hidden = len(self._matches) - COLUMNS * ROWS
        if self._matches:
            write(
                surface,
                tr("Or choose someone who has played"),
                GRID.move_to(top=GRID.top - 36, height=26),
                18,
                theme.MUTED,
            )
        if hidden > 0:
            more = tr("{count} more: type to find them.", count=hidden)
            write(surface, more, GRID.move_to(top=CONTENT.bottom - 24, height=24), theme.SMALL, theme.MUTED)

    def _list(self, typed: str) -> None:
        typed = typed.strip()
        self._go.enabled = bool(typed)
        self._go.label = tr("Add this player") if typed and typed not in self._known else tr("Continue")
        self._matches = [name for name in self._known if typed.casefold() in name.casefold()]
        del self.form.widgets[self._fixed :]
        cells = [cell for row in rows(GRID, ROWS, 52) for cell in columns(row, COLUMNS)]
        for cell, name in zip(cells, self._matches, strict=False):
            look = Look.CHOSEN if name == self.app.subject else Look.PLAIN
            self.form.add(Button(cell, name, partial(self._choose, name), look))

    def _choose(self, typed: str) -> None:
        if typed.strip():
            self.app.settings.subject = self.app.store.ensure_subject(typed).id
            self.app.save_settings()
            self._chosen(self.app.subject)
