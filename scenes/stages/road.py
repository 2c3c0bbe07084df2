"""A straight country road in perspective. `near` is a thing's scale: 0 at the horizon, 1 at the player's car."""

from functools import cache

import pygame

from game.engine import art, theme
from game.engine.motion import span
from scenes.stages.base import blit_faded, scenery

HORIZON_Y, DEPTH_PX = 190, 296  # as in road.svg
NEAREST = 1.35
PAINT = (244, 241, 226)
TREE_ROWS, TREE_GAP = 7, 1.5  # distances are in units of the way from the eye to the player's car
DASHES, DASH_GAP = 16, 0.5


def ground(side_px: float, near: float) -> tuple[float, float]:
    """Where on the canvas a point of the ground is, given its offset from the centre line at the player's car."""
    return theme.WIDTH / 2 + side_px * near, HORIZON_Y + DEPTH_PX * near


class Standee:
    """A picture that stands on the ground, made ready at every size from the horizon to `NEAREST`."""

    def __init__(self, name: str, size: tuple[int, int], tint: theme.Colour | None = None) -> None:
        largest = art.picture(name, (round(size[0] * NEAREST), round(size[1] * NEAREST)), tint)
        count = largest.get_width() // 2
        self._sizes = [pygame.transform.smoothscale_by(largest, step / count) for step in range(1, count + 1)]

    def draw(self, surface: pygame.Surface, side_px: float, near: float, opacity: float = 1.0) -> None:
        image = self._sizes[min(len(self._sizes) - 1, int(near / NEAREST * len(self._sizes)))]
        blit_faded(surface, image, image.get_rect(midbottom=ground(side_px, near)), opacity)


@cache
def standee(name: str, size: tuple[int, int], tint: theme.Colour | None = None) -> Standee:
    return Standee(name, size, tint)


class Road:
    def __init__(self) -> None:
        self._land = scenery("road")
        self._trees = (standee("tree", (150, 210)), standee("pine", (120, 230)))

    def draw(self, surface: pygame.Surface, travelled: float) -> None:
        surface.blit(self._land, (0, 0))
        for dash in range(DASHES):
            distance = 0.55 + (dash * DASH_GAP - travelled) % (DASHES * DASH_GAP)
            far, near = 1 / distance, 1 / (distance - DASH_GAP * 0.4)
            corners = [ground(-5, far), ground(5, far), ground(5, near), ground(-5, near)]
            pygame.draw.polygon(surface, PAINT, corners)
            pygame.draw.aalines(surface, PAINT, True, corners)
        depth = TREE_ROWS * TREE_GAP
        distances = [((tree * TREE_GAP / 2 - travelled) % depth, tree) for tree in range(2 * TREE_ROWS)]
        for distance, tree in sorted(distances, reverse=True):
            side_px = (570 + tree * 97 % 260) * (1 if tree % 2 else -1)
            self._trees[tree % 3 == 0].draw(surface, side_px, 1 / (distance + 0.75), span(distance, depth, depth - 2))
