"""The quiet landscape behind calibration and free practice."""

import pygame

from scenes.stages.base import scenery


def draw_backdrop(surface: pygame.Surface) -> None:
    surface.blit(scenery("backdrop"), (0, 0))
