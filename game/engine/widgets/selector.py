"""A labelled row that steps through a few values."""

from collections.abc import Callable, Mapping
from typing import Generic, TypeVar

import pygame

from game.engine import art, theme
from game.engine.text import write
from game.engine.widgets.form import CONFIRM_KEYS, Widget

T = TypeVar("T")
ARROW_WIDTH = 36


class Selector(Widget, Generic[T]):
    """Left and right, Enter or a click choose among `options`, which map each value to its text."""

    takes_sideways = True

    def __init__(
        self,
        box: pygame.typing.RectLike,
        label: str,
        options: Mapping[T, str],
        value: T,
        changed: Callable[[T], object],
    ) -> None:
        super().__init__(box, label)
        self._options = options if value in options else {value: str(value), **options}
        self.value, self._changed = value, changed
        self._field = self.box.copy()
        if label:
            self._field.width //= 2
            self._field.right = self.box.right

    def key(self, event: pygame.Event) -> bool:
        if event.type != pygame.KEYDOWN or event.key not in (pygame.K_LEFT, pygame.K_RIGHT, *CONFIRM_KEYS):
            return False
        self._step(-1 if event.key == pygame.K_LEFT else 1)
        return True

    def click(self, position: tuple[int, int]) -> None:
        self._step(-1 if self._field.left <= position[0] < self._field.left + 2 * ARROW_WIDTH else 1)

    def draw(self, surface: pygame.Surface) -> None:
        art.fill(surface, self.box, theme.LINE, self.radius)
        art.fill(surface, self.box.inflate(-4, -4), theme.ACCENT_SOFT if self.hovered else theme.CARD, self.radius - 2)
        if self.label:
            room = self._field.left - self.box.left - 2 * theme.GAP
            write(
                surface,
                self.label,
                (self.box.left + 2 * theme.GAP, self.box.top + 2, room, self.box.height - 4),
                18,
                middle=True,
            )
        ink = theme.ACCENT if self.enabled else theme.MUTED
        middle = self._field.inflate(-2 * ARROW_WIDTH, -4)
        write(surface, self._options[self.value], middle, 18, ink, bold=True, align="center", middle=True)
        for side, x in ((-1, middle.left - ARROW_WIDTH // 2), (1, middle.right + ARROW_WIDTH // 2)):
            for dy in (-7, 7):
                pygame.draw.aaline(surface, ink, (x - 3 * side, middle.centery + dy), (x + 4 * side, middle.centery), 2)

    def _step(self, by: int) -> None:
        values = list(self._options)
        self.value = values[(values.index(self.value) + by) % len(values)]
        self._changed(self.value)
