"""A passing line at the bottom of the window."""

import pygame

from game.engine import art, theme
from game.engine.text import width_of, write

SHOWN_S = 5.0
WIDEST = 800


class Toast:
    def __init__(self) -> None:
        self.text = ""
        self._left_s = 0.0

    def show(self, text: str) -> None:
        self.text, self._left_s = text, SHOWN_S

    def update(self, dt_s: float) -> None:
        self._left_s -= dt_s

    def draw(self, surface: pygame.Surface) -> None:
        if self._left_s > 0:
            draw_banner(surface, self.text)


def draw_banner(surface: pygame.Surface, text: str, colour: theme.Colour = theme.INK) -> None:
    width = width_of(text, theme.SMALL) + 6 * theme.GAP
    box = pygame.Rect(0, 0, min(WIDEST, width), 36 if width <= WIDEST else 56)
    box.midbottom = theme.WIDTH // 2, theme.HEIGHT - 6
    art.fill(surface, box, colour, 18)
    write(surface, text, box.inflate(-4 * theme.GAP, -4), theme.SMALL, theme.CARD, align="center", middle=True)
