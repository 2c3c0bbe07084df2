"""The quiet landscape behind calibration and free practice."""

import pygame

from game.engine import theme


def draw_backdrop(surface: pygame.Surface) -> None:
    surface.fill(theme.PAPER)
