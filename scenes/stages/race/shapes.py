"""Flat shapes on the track, in perspective."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import pygame
from pygame import draw

from game.engine import theme
from game.engine.motion import lerp
from game.engine.theme import Colour

HORIZON_Y, FOCAL_PX = 224, 560
ROAD_M, LANE_M = 4.1, 1.35  # from the middle
WHITE, DARK = (246, 244, 234), (20, 26, 44)
mix = lru_cache(maxsize=8192)(theme.mix)


class Edge(NamedTuple):
    """Where the middle of the road is on the canvas, the pixels to a metre there, and its distance from the eye."""

    x: float
    y: float
    scale: float
    depth_m: float
    fog: float  # from 0 to 1

    def point(self, side_m: float, up_m: float = 0.0) -> tuple[float, float]:
        return self.x + side_m * self.scale, self.y - up_m * self.scale


def between(near: Edge, far: Edge, depth_m: float) -> Edge:
    scale = FOCAL_PX / depth_m
    share = (scale - near.scale) / (far.scale - near.scale)
    return Edge(lerp(near.x, far.x, share), lerp(near.y, far.y, share), scale, depth_m, near.fog)


def draw_strip(surface: pygame.Surface, near: Edge, far: Edge, left_m: float, right_m: float, colour: Colour) -> None:
    draw_shape(surface, (near.point(left_m), far.point(left_m), far.point(right_m), near.point(right_m)), colour)


def draw_chequers(surface: pygame.Surface, near: Edge, far: Edge, veil: tuple[Colour, float]) -> None:
    middle = between(near, far, (near.depth_m + far.depth_m) / 2)
    width_m = 2 * ROAD_M / 10
    for row, edges in enumerate(((near, middle), (middle, far))):
        for square in range(10):
            colour = mix(WHITE if (row + square) % 2 else DARK, *veil)
            draw_strip(surface, *edges, square * width_m - ROAD_M, (square + 1) * width_m - ROAD_M, colour)


def draw_board(
    surface: pygame.Surface, edge: Edge, left_m: float, foot_m: float, width_m: float, height_m: float, colour: Colour
) -> None:
    size = math.ceil(width_m * edge.scale), math.ceil(height_m * edge.scale)
    draw.rect(surface, colour, (edge.point(left_m, foot_m + height_m), size))


def draw_shape(surface: pygame.Surface, corners: Sequence[tuple[float, float]], colour: Colour) -> None:
    draw.polygon(surface, colour, corners)
    draw.aalines(surface, colour, True, corners)
