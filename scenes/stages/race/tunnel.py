"""A tunnel's mouth and walls."""

import math
from collections.abc import Sequence
from itertools import pairwise

import pygame
from pygame import draw

from game.engine.theme import Colour
from scenes.stages.race.shapes import DARK, WHITE, Edge, draw_shape, mix

HALF_WIDTH_M, HEIGHT_M, RIB_M = 5.2, 5.7, 0.14
OUTLINE = ((-5.2, 0.0), (-5.2, 3.9), (-3.4, 5.7), (3.4, 5.7), (5.2, 3.9), (5.2, 0.0))  # metres right and up
FACE_SHADES = (0.1, 0.22, 0.34, 0.22, 0.1)
MOUND = tuple((19 * (1 - step / 12), 9.6 * abs(math.sin(math.pi * step / 24)) ** 0.8) for step in range(25))
FLANK = (*MOUND[:11], (5.5, 6.6), (9.0, 0.0))
RIM = tuple((side_m * 1.13, up_m * 1.12) for side_m, up_m in reversed(OUTLINE))
LAMP = (255, 238, 180)


def opening(edge: Edge) -> pygame.Rect:
    """A box around the tunnel's cross-section."""
    size = 2 * HALF_WIDTH_M * edge.scale, HEIGHT_M * edge.scale
    return pygame.Rect(edge.point(-HALF_WIDTH_M, HEIGHT_M), size).inflate(6, 6)


def draw_walls(surface: pygame.Surface, near: Edge, far: Edge, colour: Colour, shade: float) -> None:
    """A tunnel is straight and level, so each of its faces is one shape from `near` to `far`."""
    wall = mix(colour, WHITE, 0.45)
    faces = zip(pairwise(_placed(near, OUTLINE)), pairwise(_placed(far, OUTLINE)), FACE_SHADES, strict=True)
    for front, back, face_shade in faces:
        draw.polygon(surface, mix(mix(wall, DARK, face_shade), DARK, shade), (*front, back[1], back[0]))


def draw_rib(surface: pygame.Surface, edge: Edge, colour: Colour, shade: float) -> None:
    paint = mix(mix(colour, DARK, 0.2), DARK, shade)
    draw.lines(surface, paint, False, _placed(edge, OUTLINE), max(1, round(RIB_M * edge.scale)))


def draw_lamps(surface: pygame.Surface, near: Edge, far: Edge, shade: float) -> None:
    for side in (-1, 1):
        ends = ((4.2 * side, 4.9), (4.5 * side, 4.6))
        draw.polygon(surface, mix(LAMP, DARK, shade), _placed(near, ends) + _placed(far, ends[::-1]))


def draw_mouth(surface: pygame.Surface, edge: Edge, colour: Colour, rock: Colour, haze: Colour) -> None:
    for corners, paint in ((OUTLINE + MOUND, rock), (FLANK, mix(rock, DARK, 0.12)), (OUTLINE + RIM, colour)):
        draw_shape(surface, _placed(edge, corners), mix(paint, haze, edge.fog))


def _placed(edge: Edge, corners_m: Sequence[tuple[float, float]]) -> list[tuple[float, float]]:
    x, y, scale = edge[:3]
    return [(x + side_m * scale, y - up_m * scale) for side_m, up_m in corners_m]
